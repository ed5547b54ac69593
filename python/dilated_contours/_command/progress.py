"""What the command tells while it runs."""

import shutil
import sys
import time

_SECONDS_BETWEEN_LINES = 0.2


def printable(text: str) -> str:
    """A file name cannot then move the cursor, or break the line."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


class Progress:
    """One line that rewrites itself, on a terminal only."""

    def __init__(self, file_count: int) -> None:
        self.objects = 0
        self._file_count, self._file_number, self._name = file_count, 0, ""
        self._rows, self._done_rows = 1, 0
        self._shown_at = -_SECONDS_BETWEEN_LINES

    def begin(self, name: str, rows: int, note: str | None) -> None:
        self._file_number += 1
        self._name, self._rows, self._done_rows = name, rows, 0
        if note and self._file_count == 1:
            print(printable(f"Note on {name}: {note}"), file=sys.stderr)
        self._show()

    def add_rows(self, count: int) -> None:
        self._done_rows += count

    def add_objects(self, count: int) -> None:
        self.objects += count
        self._show()

    def _show(self) -> None:
        if time.monotonic() - self._shown_at >= _SECONDS_BETWEEN_LINES:
            self._shown_at = time.monotonic()
            share = (self._file_number - 1 + self._done_rows / self._rows) / self._file_count
            self._rewrite(f"{share:4.0%}  {self.objects:,} objects  {printable(self._name)}")

    def clear(self) -> None:
        self._rewrite("")

    @staticmethod
    def _rewrite(line: str) -> None:
        if sys.stderr.isatty():
            print(f"\r\x1b[K{line[: shutil.get_terminal_size().columns - 1]}", end="", file=sys.stderr, flush=True)
