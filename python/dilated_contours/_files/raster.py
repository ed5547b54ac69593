"""Opens a file of any format as one band of values, with its place."""

import contextlib
import logging
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import maps
from .arrays import open_npy, open_npz
from .channels import plan_reading
from .pictures import NotForPillowError, open_picture
from .source import Source
from .tiff import open_tiff

SUFFIXES = frozenset(
    [
        ".asc",
        ".avif",
        ".bil",
        ".bmp",
        ".gif",
        ".img",
        ".j2k",
        ".jp2",
        ".jpeg",
        ".jpg",
        ".nc",
        ".npy",
        ".npz",
        ".pbm",
        ".pgm",
        ".png",
        ".ppm",
        ".svs",
        ".tif",
        ".tiff",
        ".btf",
        ".vrt",
        ".webp",
    ]
)
_TIFF_MARKS = b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"

# What matters becomes an exception.
logging.getLogger("tifffile").addHandler(logging.NullHandler())


class UnreadableError(Exception):
    """Its message names the file, the cause and, if there is one, the option of the command that resolves it."""


class Choice(NamedTuple):
    page: int | None = None
    band: int | None = None
    level: float | None = None
    needs_transform: bool = True
    needs_crs: bool = True


class Raster(NamedTuple):
    """Pixels are as they are stored: no orientation tag, palette or inversion is applied."""

    shape: tuple[int, int]
    read: Callable[[], Iterator[NDArray[Any]]]  # blocks of rows from the top, masked where the file hides pixels
    transform: tuple[float, ...] | None
    crs: str | None
    nodata: tuple[float, ...]
    has_transparency: bool  # then that is the background, and 0 is a label
    is_fax: bool
    note: str | None

    def read_whole(self) -> NDArray[Any]:
        return join_blocks(self.read())


def join_blocks(blocks: Iterator[NDArray[Any]]) -> NDArray[Any]:
    rows = list(blocks)
    return (np.ma if any(map(np.ma.isMaskedArray, rows)) else np).concatenate(rows)  # type: ignore[no-any-return]


@contextlib.contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # each decoder has its own kinds for a damaged file
        cause = error.__cause__ if type(error).__module__.startswith("rasterio") and error.__cause__ else error
        text = "there is not enough memory." if isinstance(error, MemoryError) else getattr(cause, "strerror", None)
        raise UnreadableError(f"Cannot read {path}: {text or str(cause) or 'it is damaged.'}") from error


def _open_source(path: Path, choice: Choice) -> tuple[Source, Path | str]:
    with path.open("rb") as file:
        mark = file.read(6)
    if not mark:
        raise ValueError("it is empty.")
    if mark[:2] in (b"\xff\xfe", b"\xfe\xff") or (mark[:3] == b"\xef\xbb\xbf" and mark[3:4] != b"<"):
        raise ValueError("it is text with a byte-order mark, which GDAL does not read. Save it as plain ASCII.")
    if mark[:4] in _TIFF_MARKS:
        return open_tiff(path, choice.page), path
    if mark == b"\x93NUMPY" or mark[:2] == b"PK":
        return (open_npz if mark[:2] == b"PK" else open_npy)(path, choice.page, choice.band), path
    if path.suffix.lower() != ".vrt":
        with contextlib.suppress(NotForPillowError):
            return open_picture(path, choice.page, choice.band, has_level=choice.level is not None), path
    return maps.open_map(path, choice.page)


def _check_level(source: Source, level: float | None) -> None:
    if source.lossy and level is None:
        raise ValueError(
            f"it is compressed with {source.lossy}, which blurs values. Pass --level 127, or use the original."
        )
    if source.is_bilevel and level is not None and not 0 <= level < 1:
        raise ValueError(f"its values run from 0 to 1, so --level {level:g} puts all on one side. Leave it out.")


def open_raster(path: Path, choice: Choice) -> Raster:
    with _naming(path):
        source, name = _open_source(path, choice)
        _check_level(source, choice.level)
        place = maps.Place()
        if source.is_for_gdal or maps.has_sidecars(path):
            needs = {"needs_transform": choice.needs_transform, "needs_crs": choice.needs_crs}
            place = maps.find_place(path, name, (choice.band or 1) - 1, **needs)
        nodata = place.nodata if source.nodata is None else source.nodata
        if source.transparent or (source.nodata is None and nodata != nodata):
            nodata = None  # GDAL calls a transparent colour nodata too
        elif nodata is not None and source.channels == "colours" and source.shape[2] >= 3 and choice.band is None:
            source, nodata = source._replace(transparent=() if source.has_alpha else (nodata,)), None
        is_map = place.transform is not None or source.is_for_gdal
        reading = plan_reading(source, choice.band, has_level=choice.level is not None, is_map=is_map)

    def read() -> Iterator[NDArray[Any]]:
        with _naming(path):
            blocks = map(reading.convert, source.read())
            yield from maps.with_masks(name, blocks) if place.has_mask and not source.transparent else blocks

    nodatas = () if nodata is None else (nodata,)
    return Raster(
        source.shape[:2],
        read,
        place.transform,
        place.crs,
        nodatas,
        reading.has_transparency,
        source.is_fax,
        reading.note,
    )
