"""What a decoder tells about one image of a file."""

from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

from numpy.typing import NDArray

MOST_PIXELS = 2**39  # ten times a whole slide, or a continent at 10 m
MOST_PIXELS_AT_ONCE = 2**32  # of what can only be decoded whole
MOST_COLUMNS = 2**24
BLOCK_PIXELS = 2**22


class Source(NamedTuple):
    shape: tuple[int, int, int]  # rows, columns and channels
    read: Callable[[], Iterator[NDArray[Any]]]  # blocks of whole rows with all channels, from the top, as stored
    channels: Literal["bands", "colours"] = "bands"  # apart from alpha
    has_alpha: bool = False
    transparent: tuple[Any, ...] = ()  # values, or colours as tuples
    nodata: float | None = None
    lossy: str | None = None  # the name of the compression
    is_bilevel: bool = False
    is_fax: bool = False  # 1 is black ink
    is_for_gdal: bool = False  # it may have a place on a map, or a mask band


def check_size(rows: int, columns: int, *, at_once: bool = False) -> None:
    if min(rows, columns) < 1:
        raise ValueError(f"it has {rows} rows and {columns} columns, so no pixel.")
    if at_once and rows * columns > MOST_PIXELS_AT_ONCE:
        raise ValueError(
            f"it claims {rows} rows and {columns} columns that must be decoded at once, and the limit for that is "
            f"{MOST_PIXELS_AT_ONCE:,} pixels. If it is not damaged, save it as a tiled TIFF."
        )
    if rows * columns > MOST_PIXELS or columns > MOST_COLUMNS:
        raise ValueError(
            f"it claims {rows} rows and {columns} columns, and the limit is {MOST_PIXELS:,} pixels and "
            f"{MOST_COLUMNS:,} columns. If it is not damaged, cut it into parts, or call polygonize_dask."
        )


def choose(count: int, number: int | None, kind: str) -> int:
    """The index of a page or band, whose numbers count from 1."""
    if number is None and count > 1:
        raise ValueError(f"it has {count} {kind}s. Choose one with --{kind}, from 1 to {count}.")
    if number is not None and not 1 <= number <= count:
        raise ValueError(f"--{kind} is {number}, but must be from 1 to {count} for this file.")
    return (number or 1) - 1


def block_starts(rows: int, columns: int, multiple: int = 1) -> range:
    return range(0, rows, max(BLOCK_PIXELS // columns // multiple, 1) * multiple)


def is_lossy_webp(data: bytes) -> bool:
    """Its pixels are in a chunk VP8 if lossy, or VP8L; an animation has them inside its frames."""
    at = 12
    while at < len(data) and data[at : at + 4] not in (b"VP8 ", b"VP8L"):
        size = 16 if data[at : at + 4] == b"ANMF" else int.from_bytes(data[at + 4 : at + 8], "little")
        at += 8 + size + size % 2
    return data[at : at + 4] != b"VP8L"


def is_lossy_jpeg2000(data: bytes) -> bool:
    """The coding style marker names the wavelet: 0 is the irreversible one."""
    at = data.find(b"\xff\x4f\xff\x51") + 2
    while at + 14 <= len(data) and data[at : at + 2] != b"\xff\x52":
        at += 2 + int.from_bytes(data[at + 2 : at + 4], "big")
    return data[at + 13 : at + 14] == b"\0"
