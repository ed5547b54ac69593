"""TIFF, through tifffile, one row of strips or tiles at a time."""

import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._optional import if_installed, require
from .pictures import open_in_pillow
from .source import Source, block_starts, check_size, choose, is_lossy_jpeg2000, is_lossy_webp

_GEO_TAGS = 33550, 33922, 34264, 34735, 50844  # scale, tie points, matrix, keys and RPCs
_NODATA_TAG, _ORIENTATION_TAG = 42113, 274
_WHITE_IS_ZERO, _PALETTE, _COLOURS = 0, 3, (2, 6)  # photometric interpretations; the last are RGB and YCbCr
_ALPHAS = 1, 2
_FAX = 2, 3, 4


def _full_pages(tiff: Any) -> list[Any]:
    """Without overviews and masks. Slides do not always mark their overviews, but those shrink in proportion."""
    first, *others = [page for page in tiff.pages if not (page.is_reduced or page.is_mask)] or [tiff.pages.first]

    def is_overview(page: Any) -> bool:
        factor = first.imagewidth / page.imagewidth
        return bool(
            factor > 1.4 and abs(first.imagelength / factor - page.imagelength) <= 1 + factor and first.is_tiled
        )

    return [first, *(page for page in others if not is_overview(page))]


def _lossy(page: Any) -> str | None:
    name = getattr(page.compression, "name", "")
    tests = {"WEBP": is_lossy_webp, "2000": is_lossy_jpeg2000, "JP2": is_lossy_jpeg2000}
    for word, is_lossy in tests.items():
        if word in name:
            page.parent.filehandle.seek(max(zip(page.databytecounts, page.dataoffsets, strict=True))[1])
            return f"lossy {name}" if is_lossy(page.parent.filehandle.read(1 << 16)) else None
    return name if "JPEG" in name else None


def _nodata(page: Any) -> float | None:
    text = str(page.tags.valueof(_NODATA_TAG, "")).strip("\0 ").replace(",", ".")
    return None if not text else int(text) if text.lstrip("-").isdigit() else float(text)


def _read_plain(page: Any, slice_index: int) -> Iterator[NDArray[Any]]:
    """Uncompressed rows that follow each other, as ImageJ writes a whole stack behind one page."""
    rows, columns, channels = page.imagelength, page.imagewidth, page.samplesperpixel
    dtype = page.dtype.newbyteorder(page.parent.byteorder)
    page.parent.filehandle.seek(page.dataoffsets[0] + slice_index * rows * columns * channels * dtype.itemsize)
    starts = block_starts(rows, columns)
    for top in starts:
        count = min(starts.step, rows - top) * columns * channels
        yield page.parent.filehandle.read_array(dtype, count).reshape(-1, columns, channels)


def _read_segments(page: Any, slice_index: int) -> Iterator[NDArray[Any]]:
    planes, _, rows, columns, samples = page.shaped
    height, width = (page.tilelength, page.tilewidth) if page.is_tiled else (min(page.rowsperstrip, rows), columns)
    check_size(height, max(width, columns), at_once=True)
    depth = page.tiledepth if page.is_tiled else 1
    grid = planes, math.ceil(page.imagedepth / depth), math.ceil(rows / height), math.ceil(columns / width)
    if min(len(page.dataoffsets), len(page.databytecounts)) < math.prod(grid):
        raise ValueError(f"it is damaged: {rows} rows and {columns} columns need more strips or tiles than it has.")
    indices = np.arange(math.prod(grid)).reshape(grid)[:, slice_index // depth]
    file, starts = page.parent.filehandle, block_starts(rows, columns, height)
    for top in starts:
        block = np.full((min(starts.step, rows - top), columns, planes * samples), page.nodata, page.dtype)
        for index in indices[:, top // height : (top + starts.step) // height].ravel().tolist():
            if not page.databytecounts[index]:  # sparse
                continue
            file.seek(page.dataoffsets[index])
            if len(data := file.read(min(page.databytecounts[index], file.size))) < page.databytecounts[index]:
                raise ValueError("it is truncated.")
            segment, (plane, _, y, x, _), _ = page.decode(data, index, jpegtables=page.jpegtables)
            part = block[y - top : y - top + height, x : x + width, plane * samples : (plane + 1) * samples]
            part[...] = segment[slice_index % depth, : len(part), : part.shape[1]]
        yield block


def _read_with_pillow(path: Path, page: Any) -> Iterator[NDArray[Any]]:
    """For codecs that tifffile lacks. Pillow gives what is shown, which is turned back into what is stored."""
    with open_in_pillow(path) as image:
        image.seek(page.index)
        pixels = np.atleast_3d(np.asarray(image))
        is_stretched = image.mode == "L"
    highest = 2**page.bitspersample - 1
    if page.bitspersample == 1:
        pixels = pixels.view(np.uint8).clip(0, 1)
    elif page.bitspersample < 8 and is_stretched:
        pixels = pixels // (255 // highest)
    if page.photometric == _WHITE_IS_ZERO and page.bitspersample <= 8:
        pixels = highest - pixels
    turn = int(page.tags.valueof(_ORIENTATION_TAG, 1))
    pixels = pixels[:: -1 if turn in (3, 4, 7, 8) else 1, :: -1 if turn in (2, 3, 6, 7) else 1]
    yield pixels.swapaxes(0, 1) if 5 <= turn <= 8 else pixels


def _read(path: Path, index: int, slice_index: int) -> Iterator[NDArray[Any]]:
    tifffile = require("tifffile", "Reading TIFF")
    with tifffile.TiffFile(path) as tiff:
        page = tiff.pages[index]
        is_packed = page.bitspersample not in (1, 8, 16, 32, 64) and not if_installed("imagecodecs")
        if page.is_final and page.shaped[0] == 1:
            yield from _read_plain(page, slice_index)
        elif page.compression in tifffile.TIFF.DECOMPRESSORS and not is_packed:
            yield from _read_segments(page, slice_index)
        elif page.dtype.kind in "bu" and page.bitspersample <= (16 if page.samplesperpixel == 1 else 8):
            yield from _read_with_pillow(path, page)
        else:
            require("imagecodecs", "The compression of this TIFF")
            raise ValueError(f"its compression, {page.compression!r}, is unknown. Save it with Deflate.")


def open_tiff(path: Path, page_number: int | None) -> Source:
    with require("tifffile", "Reading TIFF").TiffFile(path) as tiff:
        if not tiff.pages:
            raise ValueError("it is truncated, or has no image.")
        check_size(tiff.pages.first.imagelength, tiff.pages.first.imagewidth)
        pages = _full_pages(tiff)
        page, slices = pages[0], pages[0].imagedepth
        if len(pages) == 1 and page.is_final and (tiff.is_imagej or tiff.is_shaped):
            slices *= max(tiff.series[0].size // page.size, 1)
        # tifffile saves a stack of three or four slices as the planes of one colour image.
        is_stack = tiff.is_shaped and page.shaped[0] > 1
        page_index, slice_index = divmod(choose(len(pages) * slices, page_number, "page"), slices)
        page = pages[page_index]
        check_size(page.imagelength, page.imagewidth)
        if page.dtype is None or page.dtype.kind not in "biuf":
            raise ValueError(f"its pixels are {page.dtype}, not real numbers.")
        has_alpha = not is_stack and bool(page.extrasamples) and page.extrasamples[-1] in _ALPHAS
        is_coloured = page.photometric in _COLOURS and page.samplesperpixel == 3 + has_alpha and not is_stack
        source = Source(
            (page.imagelength, page.imagewidth, page.samplesperpixel),
            partial(_read, path, page.index, slice_index),
            "colours" if is_coloured else "bands",
            has_alpha=has_alpha,
            nodata=_nodata(page),
            lossy=_lossy(page),
            is_bilevel=page.bitspersample == 1,
            is_fax=page.compression in _FAX and page.photometric == _WHITE_IS_ZERO,
            is_for_gdal=any(tag in pages[0].tags for tag in _GEO_TAGS) or any(one.is_mask for one in tiff.pages),
        )
        colours = page.colormap if page.photometric == _PALETTE and page.bitspersample > 1 else None
    # As in other pictures, the encoder chose the indices of a palette that is only white and then black.
    is_white_first = colours is not None and (colours[:, 0] >= 0xFF00).all() and not colours[:, 1:].any()
    if is_white_first and not source.is_for_gdal and all(block.max() <= 1 for block in source.read()):
        return source._replace(read=lambda: (1 - block for block in source.read()), is_bilevel=True)
    return source
