"""Prints Markdown tables."""

from collections.abc import Iterable, Sequence

Row = Sequence[str]


def print_table(title: str, header: str, rows: Iterable[Row]) -> None:
    columns = header.split("|")
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
