"""The parts of JSON that the extension puts between its numbers. Each member and each item follows a comma."""

import functools
import json
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any


def as_members(name: str, values: list[Any], wrap: Callable[[Any], Any] | None = None) -> list[bytes]:
    """None gives no member, since QuPath refuses a null name. JSON has no NaN or infinity, so those become null."""
    key = f",{json.dumps(name)}:"

    @functools.cache
    def member(value: Any) -> bytes:
        if isinstance(value, float) and not math.isfinite(value):
            return f"{key}null".encode()
        return b"" if value is None else (key + json.dumps(wrap(value) if wrap else value)).encode()

    return list(map(member, values))


def join_members(columns: Sequence[list[bytes]]) -> tuple[bytes, ...]:
    return tuple(columns[0] if len(columns) == 1 else map(b"".join, zip(*columns, strict=True)))


def without_first_comma(parts: Iterable[Any]) -> Iterator[memoryview]:
    skipped = 1
    for part in parts:
        if len(part):
            yield part.data[skipped:]
            skipped = 0
