"""From one file to a layer of polygons, in batches."""

import argparse
import contextlib
import math
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._exports.shapely import simplify
from .._files.raster import Choice, Raster, UnreadableError, join_blocks, open_raster
from .._frame import make_frame
from .._images import Image, as_image, as_values, is_above
from .._objects import Objects, concatenate
from .._polygons.image import trace_image
from .._polygons.options import Options, as_whole, make_options, without, without_nan
from .._polygons.polygons import Polygons
from .._polygons.strips import Batches
from .progress import Progress

Item = TypeVar("Item")

_WHOLE_PIXELS = 2**21  # so small an image is traced at once, which also sorts its objects
_FEWEST_PIXELS, _MOST_PIXELS, _POINTS_PER_BATCH = 2**17, 2**24, 2**19


def read_ahead(items: Iterator[Item]) -> Generator[Item, None, None]:
    """Another thread makes the next item while this one is used."""
    with ThreadPoolExecutor(1) as worker:
        pending: Future[list[Item]] = worker.submit(list, islice(items, 1))
        while found := pending.result():
            pending = worker.submit(list, islice(items, 1))
            yield found.pop()


def options_of(arguments: argparse.Namespace, raster: Raster | None = None) -> Options:
    """What the command line does not say comes from the file."""
    background, transform, crs = arguments.background, arguments.transform, arguments.crs
    if background is None:
        is_plain = arguments.level is None and not arguments.invert
        background = None if raster and raster.has_transparency and is_plain else 0
    if raster and transform is None:
        transform = raster.transform
    if raster and crs is None and transform:
        crs = raster.crs
    style = arguments.connectivity, arguments.min_area
    return make_options(arguments.outline, arguments.level, background, *style, transform or None, crs)


def _invert(image: Image, options: Options) -> Image:
    """What is left out stays out. With a level, the result is above `_inverted(options).level`."""
    if options.level is None:
        values, masked = as_whole(image)
        return Image(values == 0, masked)
    if options.is_subpixel:
        return Image(-as_values(image, options.level).astype(np.float64), None)
    return Image(~is_above(image.values, options.level), without_nan(image).masked)


def _inverted(options: Options) -> Options:
    if options.level is None or not options.is_subpixel:
        return options._replace(level=None)
    return options._replace(level=math.nextafter(-options.level, -math.inf))


def _blocks(raster: Raster, options: Options, inverts: bool) -> Iterator[NDArray[Any]]:
    for block in raster.read():
        image = without(as_image(block, "The image"), raster.nodata)
        yield (_invert(image, options) if inverts else image).to_array()


def _stream(blocks: Iterator[NDArray[Any]], options: Options, on_rows: Callable[[int], None]) -> Iterator[Objects]:
    """Strips are as high as gives batches of about the same number of points, which bounds the memory."""
    pixels = float(_FEWEST_PIXELS)

    def strips() -> Iterator[NDArray[Any]]:
        for block in blocks:
            while len(block):
                count = math.ceil(len(block) / math.ceil(block.size / pixels))
                yield block[:count]
                on_rows(count)
                block = block[count:]

    for objects in Batches(strips(), options):
        wanted = pixels * min(_POINTS_PER_BATCH / max(len(objects.points), 1), 2)
        pixels = min(max(wanted, _FEWEST_PIXELS), _MOST_PIXELS)
        yield objects


def _trace(
    path: Path, raster: Raster, arguments: argparse.Namespace, progress: Progress
) -> Generator[Objects, None, None]:
    try:
        options = options_of(arguments, raster)
        frame = make_frame(raster.shape, options.transform, options.crs)
        with contextlib.ExitStack() as threads:
            blocks = _blocks(raster, options, arguments.invert)
            options = _inverted(options) if arguments.invert else options
            if math.prod(raster.shape) <= _WHOLE_PIXELS:
                batches = iter([trace_image(join_blocks(blocks), options, True)])
            else:
                ahead = threads.enter_context(contextlib.closing(read_ahead(blocks)))
                batches = threads.enter_context(
                    contextlib.closing(read_ahead(_stream(ahead, options, progress.add_rows)))
                )
            if not arguments.split or arguments.simplify is not None:
                whole = concatenate(list(batches))
                whole = whole if arguments.split else whole.merge_labels()
                batches = iter(
                    [whole if arguments.simplify is None else simplify(whole, arguments.simplify, each_alone=False)]
                )
            for objects in batches:
                progress.add_objects(len(objects.labels))
                yield from objects._replace(frame=frame).in_parts()
    except (TypeError, ValueError) as error:
        raise UnreadableError(f"Cannot trace {path}: {error}") from error


def open_input(path: Path, arguments: argparse.Namespace) -> Raster:
    needs_crs = arguments.crs is None and arguments.transform != ()
    return open_raster(
        path, Choice(arguments.page, arguments.band, arguments.level, arguments.transform is None, needs_crs)
    )


@contextlib.contextmanager
def layer_of(
    path: Path, name: str, raster: Raster, arguments: argparse.Namespace, progress: Progress
) -> Iterator[tuple[str, Iterator[Polygons]]]:
    """Leaving the block stops the threads that work ahead."""
    progress.begin(name, raster.shape[0], raster.note)
    with contextlib.closing(_trace(path, raster, arguments, progress)) as batches:
        yield name, (Polygons(one, "batch", arguments.connectivity == 8 or not arguments.split) for one in batches)
