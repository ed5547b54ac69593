"""Polygons from a Dask array: strips of rows are traced apart, and joined in a tree."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import accumulate
from operator import getitem
from typing import Any

import numpy as np

from .. import _core
from .._exports.shapely import make_data_frame
from .._frame import Frame
from .._images import as_image, plane_index, without
from .._inputs.data_arrays import place_of, unwrap
from .._objects import Objects
from .._optional import require
from .options import Background, Options, Outline, make_options
from .pixels import prepare
from .strips import refuse_epsilon, require_split

# A strip is at least so high that its seam is a small part of it, unless that makes it too large for a worker.
_FEWEST_ROWS, _FEWEST_PIXELS, _MOST_PIXELS = 64, 2**12, 2**26


def _strip_heights(chunks: tuple[int, ...], width: int) -> Iterator[int]:
    """Cut where the chunks are, as far as possible, so that few are read by two strips."""
    most = max(_MOST_PIXELS // width, 1)
    height = 0
    for chunk in chunks:
        height += chunk
        if height >= most or (height >= _FEWEST_ROWS and height * width >= _FEWEST_PIXELS):
            parts = math.ceil(height / most)
            yield from (height * (part + 1) // parts - height * part // parts for part in range(parts))
            height = 0
    if height:
        yield height


def _trace(options: Options, nodata: tuple[float, ...], first_row: int, is_last: bool, rows: Any) -> Any:
    pixels = prepare(without(as_image(rows, "A chunk"), nodata), options)
    return _core.trace_strip(*pixels, options.params(), first_row, is_last)


def _join(options: Options, is_last: bool, upper: bytes, lower: bytes) -> Any:
    return _core.join_strips(upper, lower, options.params(), is_last)


def _as_partition(empty: Any, frame: Frame, dtype: np.dtype[Any], step: Any) -> Any:
    """Unpickling `empty` imports GeoPandas before the task runs. Two threads that import it at once see half of it."""
    objects = Objects.from_arrays(step[0], frame, dtype)
    return make_data_frame(objects) if len(objects.labels) else empty.copy()


def _plan(
    strips: Any, options: Options, nodata: tuple[float, ...], as_partition: Any, token: str
) -> tuple[Any, list[Any]]:
    """The graph, and the keys of the partitions: one for each strip and one for each join."""
    graph, partitions = dict(strips.__dask_graph__()), []
    first_rows = [0, *accumulate(strips.chunks[0])]

    def add(begin: int, end: int) -> Any:
        is_last, middle = end - begin == strips.numblocks[0], (begin + end) // 2
        step = (f"polygonize-{'trace' if middle == begin else 'join'}-{token}", begin, end)
        if middle == begin:
            graph[step] = partial(_trace, options, nodata, first_rows[begin], is_last), (strips.name, begin, 0)
        else:
            graph[step] = partial(_join, options, is_last), add(begin, middle), add(middle, end)
        partitions.append((f"polygonize-closed-{token}", begin, end))
        graph[partitions[-1]] = as_partition, step
        still_open = (f"polygonize-open-{token}", begin, end)
        graph[still_open] = getitem, step, 1
        return still_open

    add(0, strips.numblocks[0])
    return graph, partitions


def polygonize_dask(
    array: Any,
    *,
    outline: Outline = "dilated",
    level: float | None = None,
    background: Background = 0,
    connectivity: int = 4,
    min_area: float = 0,
    epsilon: float = 0,
    split: bool = True,
    transform: Any = None,
    crs: Any = None,
) -> Any:
    """Do what polygonize does for a Dask array, or a DataArray over one, in any chunks.

    The arguments are those of polygonize. `split` must be true, and `epsilon` 0.

    Returns:
        A lazy dask_geopandas.GeoDataFrame with the columns label, area and geometry, and the objects of polygonize in
        another order. All tracing and joining runs on the workers.
    """
    require_split(split, "polygonize_dask")
    options = make_options(
        outline=outline,
        level=level,
        background=background,
        connectivity=connectivity,
        min_area=min_area,
        epsilon=epsilon,
        transform=transform,
        crs=crs,
    )
    refuse_epsilon(options, "polygonize_dask")
    dask_geopandas = require("dask_geopandas", "polygonize_dask")
    dask_array, dataframe, base = (
        require(f"dask.{name}", "polygonize_dask") for name in ("array", "dataframe", "base")
    )
    pixels, nodata = unwrap(array)
    if not isinstance(pixels, dask_array.Array):
        raise TypeError(f"array holds a {type(pixels).__name__}, not a Dask array. Call polygonize, or chunk it.")
    if any(map(math.isnan, pixels.shape)):
        raise ValueError("array has chunks of unknown size. Call its compute_chunk_sizes() first.")
    pixels = pixels[plane_index(pixels.shape, "array")]
    frame = options.frame_of(place_of(array), pixels.shape)

    nothing = prepare(as_image(np.empty((0, 0), pixels.dtype), "array"), options)
    empty = make_data_frame(Objects.from_arrays(_core.polygonize(*nothing, options.params()), frame, pixels.dtype))
    if not pixels.size:
        return dask_geopandas.from_geopandas(empty, npartitions=1)
    strips = pixels.rechunk((tuple(_strip_heights(pixels.chunks[0], pixels.shape[1])), -1))
    (strips,) = base.optimize(strips)
    as_partition = partial(_as_partition, empty, frame, pixels.dtype)
    graph, partitions = _plan(strips, options, nodata, as_partition, base.tokenize(strips.name, options, nodata, frame))
    return dataframe.from_graph(graph, empty, (None,) * (len(partitions) + 1), partitions, "polygonize")
