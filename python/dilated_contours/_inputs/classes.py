"""Which class each value or colour of a mask stands for."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from .._columns import check_text
from .._images import Image, run_starts
from .._messages import InputError, Option, warn
from .channels import pack
from .class_tables import Entry, entries_of, parse_file, parse_words
from .raster import Rows

_USUAL_VOID = 255  # as Pascal VOC and labelme store it
_GREY = 0x010101


def is_left_out(name: str) -> bool:
    return name.strip("_").lower() in ("background", "void") or name == "__ignore__"


def unlisted_error(came: str) -> InputError:
    return InputError(f"it has {came}, which ", Option("classes"), " does not list. Add it, as void to leave it out.")


def _numbered(names: list[str], path: str | None) -> list[Entry]:
    """A list counts from 0, unless it has no class for the background. labelme's begins with -1."""
    has_background = any(map(is_left_out, names))
    first = -1 if names[0] == "__ignore__" else 0 if has_background else 1
    if not is_left_out(names[0]):
        advice = f"If that is wrong, give each class its value, as in {1 - first}={names[0]}."
        warn("the list of classes has no values. ", f"{names[0]} is taken for {first}. ", advice, path=path)
    entries = [Entry(name, value) for value, name in enumerate(names, first)]
    voids = [name for name in names if is_left_out(name) and "background" not in name.lower()]
    return entries + [Entry(name, _USUAL_VOID) for name in voids[:1] if entries[-1].value < _USUAL_VOID]  # type: ignore[operator]


class Classes(Mapping[int, str]):
    """The name of each label, for polygonize and write. A class called background or void is left out.

    Args:
        table: Text such as "1=cat,2=dog"; a list of names; a dict from values or colours to names; or a file with a
            name on each line, alone or with its value or colour. Classes that have only colours get labels from 1.
    """

    __module__ = "dilated_contours"

    def __init__(self, table: "str | os.PathLike[str] | Mapping[Any, Any] | Iterable[str]") -> None:
        self._names: dict[int, str] = {}  # also of the classes that are left out
        self._by_colour: dict[int, int] = {}
        self._path: str | None = None
        if isinstance(table, os.PathLike) or (isinstance(table, str) and _names_a_file(table)):
            self._path = os.fsdecode(table)
        try:
            if self._path is not None:
                with open(self._path, "rb") as file:
                    self._add(parse_file(file.read(), self._path))
            else:
                self._add(parse_words(table) if isinstance(table, str) else entries_of(table))
        except ValueError as error:
            raise InputError(f"Cannot use {self._path or table!s:.200} as ", Option("classes"), f": {error}") from None
        self._kept = {label: name for label, name in self._names.items() if not is_left_out(name)}
        self._voids = tuple(label for label in self._names if label not in self._kept)

    def _add(self, entries: list[Entry]) -> None:
        if all(is_left_out(entry.name) for entry in entries):
            raise ValueError("it has no class to trace.")
        if all(entry.value is None and entry.colour is None for entry in entries):
            entries = _numbered([entry.name for entry in entries], self._path)
        self._has_values = any(entry.value is not None for entry in entries)
        kept_names = list(dict.fromkeys(entry.name for entry in entries if not is_left_out(entry.name)))
        shared_colours = set()
        for name, value, colour in entries:
            check_text(name, "a name")
            if value is None and self._has_values:
                raise ValueError(f"{name} has no value, while other classes have one.")
            label = value if value is not None else 0 if is_left_out(name) else 1 + kept_names.index(name)
            if self._names.setdefault(label, name) != name and self._has_values:
                raise ValueError(f"{self._names[label]} and {name} both have the value {label}.")
            if colour is not None and max(colour) > 255:
                raise ValueError(f"{name} has the colour {colour}, but each part must be from 0 to 255.")
            packed = None if colour is None else int.from_bytes(bytes(colour), "little")
            if packed is not None and self._by_colour.setdefault(packed, label) != label:
                if not self._has_values:
                    raise ValueError(
                        f"{self._names[self._by_colour[packed]]} and {name} both have the colour {colour}."
                    )
                shared_colours.add(packed)
        for packed in shared_colours:  # those classes are told apart by their values only
            del self._by_colour[packed]

    def __getitem__(self, label: int) -> str:
        return self._kept[label]

    def __iter__(self) -> Iterator[int]:
        return iter(self._kept)

    def __len__(self) -> int:
        return len(self._kept)

    def __repr__(self) -> str:
        return f"Classes({self._kept})"

    def _left_out(self, with_zero: bool) -> tuple[int, ...]:
        zero = (0,) if with_zero and 0 not in self._names else ()
        return zero + self._voids

    def _label_of(self, value: int, rows: Rows, backgrounds: tuple[float, ...]) -> int:
        """A palette is read by its colours. A grey may be a value or a colour, whichever way the file stores it."""
        colour = None
        if self._by_colour and rows.palette is not None:
            colour = int(pack(rows.palette[value])) if value < len(rows.palette) else 0
        elif self._by_colour and (rows.are_colours or not self._has_values):
            is_grey = not rows.are_colours and 0 <= value <= 255
            colour = value * _GREY * (255 if rows.is_bilevel else 1) if is_grey else value
        if colour in self._by_colour:
            return self._by_colour[colour]
        stored = value if colour is None else colour // _GREY if rows.are_colours and colour % _GREY == 0 else None
        if stored is not None and stored in self._names and self._has_values:
            return stored
        if colour == 0 and 0 in backgrounds:
            return 0
        if value in backgrounds and (colour is None or value != 0):
            return value
        if colour is None and not rows.are_colours:
            came = f"the value {value}"
        else:
            came = "the colour {},{},{}".format(
                *(value if colour is None else colour).to_bytes(8, "little", signed=True)
            )
        raise unlisted_error(came)

    def _relabel(self, image: Image, rows: Rows, backgrounds: tuple[float, ...]) -> Image:
        """Of integers. It looks at runs, and by values it only checks them."""
        flat = image.values.ravel()
        masked = None if image.masked is None else image.masked.ravel()
        starts = run_starts(flat) if masked is None else run_starts(flat, masked)
        runs = flat[starts]
        values = np.unique(runs if masked is None else runs[~masked[starts]])
        labels = [self._label_of(int(value), rows, backgrounds) for value in values.tolist()]
        if not self._by_colour:
            return image
        table = np.array([*labels, 0], np.result_type(*map(np.min_scalar_type, self._extremes(backgrounds))))
        relabelled = np.repeat(table[np.searchsorted(values, runs)], np.diff(starts, append=len(flat)))
        return Image(relabelled.reshape(image.values.shape), image.masked)

    def _extremes(self, backgrounds: tuple[float, ...]) -> tuple[int, int]:
        labels = [0, *self._names, *(int(value) for value in backgrounds if abs(value) < 2**31)]
        return min(labels), max(labels)


def _names_a_file(text: str) -> bool:
    return os.path.exists(text) or bool(re.fullmatch(r"[^=,]*\.\w{1,5}", text))
