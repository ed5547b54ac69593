"""PNG, GIF, BMP, JPEG, WebP and the like, through Pillow."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._optional import if_installed, require
from .source import Source, check_size, choose, is_lossy_jpeg2000, is_lossy_webp

_NOT_DECODED_BY_PILLOW = "BUFR", "EPS", "GRIB", "HDF5", "WMF"
_GREY_SCALES = {"L;2": 85, "L;4": 17}  # Pillow stretches grey of fewer than 8 bits
_HEADER_BYTES = 1 << 22


class NotForPillowError(Exception):
    pass


@contextlib.contextmanager
def open_in_pillow(path: Path) -> Iterator[Any]:
    """Without Pillow's own limit on the size, which whole slides exceed."""
    pillow = require("PIL.Image", f"Reading {path.suffix or 'such'} files")
    limit, pillow.MAX_IMAGE_PIXELS = pillow.MAX_IMAGE_PIXELS, None
    try:
        with pillow.open(path) as image:
            check_size(image.height, image.width, at_once=True)
            yield image
    except pillow.UnidentifiedImageError:
        raise NotForPillowError from None
    finally:
        pillow.MAX_IMAGE_PIXELS = limit


def _lossy(image: Any, path: Path) -> str | None:
    if image.format in ("JPEG", "MPO", "AVIF", "HEIF"):
        return "JPEG" if image.format == "MPO" else str(image.format)
    tests = {"WEBP": ("lossy WebP", is_lossy_webp), "JPEG2000": ("lossy JPEG 2000", is_lossy_jpeg2000)}
    if image.format not in tests:
        return None
    with path.open("rb") as file:
        name, is_lossy = tests[image.format]
        return name if is_lossy(file.read(_HEADER_BYTES)) else None


def _stored_mode(image: Any) -> str:
    layout = image.tile[0][3] if image.tile else ""
    return str(layout[0] if isinstance(layout, tuple) and layout else layout)


def _values_of_palette(image: Any, hidden: list[int], has_level: bool) -> tuple[NDArray[np.uint8], bool]:
    """What each index stands for, and whether that is 0 or 1.

    It is the index itself, unless the encoder chose that: for black and white, and for greys in a GIF or at a level.
    """
    palette, indices = image.getpalette("RGB") or [], np.arange(256, dtype=np.uint8)
    colours = np.zeros((256, 3), np.uint8)
    colours.flat[: len(palette)] = palette
    greys, is_grey = colours[:, 0], (colours == colours[:, :1]).all(axis=1)
    used = np.setdiff1d(np.flatnonzero(image.histogram()[:256]), hidden)
    is_inverted_table = np.array_equal(greys, indices[::-1])  # as ImageJ shows its masks
    if is_inverted_table or not is_grey[used].all() or len(set(greys[used])) < len(used):
        return indices, False
    # A blank tile of a palette of classes has one colour too, so there the whole palette counts.
    offered = np.arange(len(palette) // 3) if len(used) == 1 and not hidden else used
    if not is_grey[offered].all():
        return indices, False
    if np.isin(greys[offered], (0, 255)).all() and (offered.max(initial=0) <= 1 or greys[0] != 0):
        return (greys == 255).astype(np.uint8), True
    return greys if image.format == "GIF" or has_level else indices, False


def _from_palette(image: Any, has_level: bool) -> Source:
    transparency = image.info.get("transparency", b"")
    if image.palette.mode == "RGBA":
        transparency = bytes(image.getpalette("RGBA")[3::4])
    hidden = [transparency] if isinstance(transparency, int) else [i for i, one in enumerate(transparency) if not one]
    values, is_bilevel = _values_of_palette(image, hidden, has_level)
    indices = np.atleast_3d(np.asarray(image))[:, :, :1]
    table = values.astype(np.int16 if hidden else np.uint8)
    table[hidden] = -1 if hidden else 0
    pixels = table[indices]
    return Source(pixels.shape, lambda: iter([pixels]), transparent=(-1,) if hidden else (), is_bilevel=is_bilevel)


def open_picture(path: Path, page: int | None, band: int | None, *, has_level: bool) -> Source:
    with open_in_pillow(path) as image:
        stored, lossy = _stored_mode(image), _lossy(image, path)
        if image.format in _NOT_DECODED_BY_PILLOW:
            raise NotForPillowError
        if len(image.getbands()) > 1 and ";16" in stored and image.format != "BMP":
            if band is None:
                raise ValueError("it has several channels of 16 bits. Choose one with --band.")
            raise NotForPillowError  # which would cut them to 8
        image.seek(choose(1 if image.format == "MPO" else getattr(image, "n_frames", 1), page, "page"))
        image.load()
        if image.mode == "P":
            return _from_palette(image, has_level)
        mode, key = image.mode, image.info.get("transparency")
        is_jpeg2000 = image.format == "JPEG2000" and if_installed("rasterio") is not None  # it can hold a place
        plain = {"CMYK": "RGB", "YCbCr": "RGB", "PA": "RGBA"}.get(mode)
        pixels = np.atleast_3d(np.asarray(image.convert(plain) if plain else image))
    if stored[:3] in _GREY_SCALES:
        pixels = pixels // _GREY_SCALES[stored[:3]]
    if mode == "1":
        pixels, key = pixels.view(np.uint8) != 0, key and 1
    return Source(
        pixels.shape,
        lambda: iter([pixels]),
        "colours",
        has_alpha=mode in ("LA", "PA", "RGBA"),
        transparent=() if key is None else (key,),
        lossy=lossy,
        is_bilevel=mode == "1",
        is_for_gdal=is_jpeg2000,
    )
