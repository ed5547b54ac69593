"""Polygons from an image that comes in strips."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from .. import _core
from .._frame import Frame
from .._images import as_image
from .._objects import Objects
from .data_arrays import unwrap
from .options import Background, Options, Outline, make_options, prepare
from .polygons import Polygons


def require_split(split: bool, function: str) -> None:
    if not split:
        raise ValueError(
            f"split is false, but {function} hands on each piece before its label is whole. Call polygonize, or "
            "dissolve the result by label."
        )


class Batches(Iterator[Objects]):
    """One for each strip, and one at the end. Unlike a generator, it can go on after an error."""

    def __init__(self, strips: Iterable[Any], options: Options) -> None:
        self._strips, self._options = iter(strips), options
        self._stream: _core.Stream | None = _core.Stream(options.params())
        self._dtype: np.dtype[Any] | None = None
        self._frame: Frame | None = None

    def __next__(self) -> Objects:
        if self._stream is None:
            raise StopIteration
        try:
            strip = next(self._strips)
        except StopIteration:
            stream, self._stream = self._stream, None
            return Objects.from_arrays(stream.finish(), self._frame or self._options.frame_of(None, None), self._dtype)
        array, nodata = unwrap(strip)
        image = as_image(array, "The strip")
        dtype = image.values.dtype.newbyteorder("=")
        if self._dtype is not None and dtype != self._dtype:
            raise TypeError(
                f"The strip has the dtype {dtype}, and those before it {self._dtype}. Pass rows of one image."
            )
        frame = self._frame or self._options.frame_of(strip, None)
        arrays = self._stream.add(*prepare(image, self._options, nodata))
        if image.values.size:
            self._dtype, self._frame = dtype, frame
        return Objects.from_arrays(arrays, frame, dtype)


def polygonize_strips(
    strips: Iterable[Any],
    *,
    outline: Outline = "dilated",
    level: float | None = None,
    background: Background = 0,
    connectivity: int = 4,
    min_area: float = 0,
    split: bool = True,
    transform: Any = None,
    crs: Any = None,
) -> Iterator[Polygons]:
    """Do what polygonize does for an image that comes in strips of whole rows, from the top.

    After each strip, it yields the objects that have closed, and at the end the rest. However the image is cut, they
    are those of polygonize, vertex for vertex, in another order. Memory follows one strip and the objects that are
    still open. A strip of another width or dtype is an error, after which the iterator goes on with the next.

    The arguments are those of polygonize. `split` must be true, and `transform` is that of the whole image.
    """
    require_split(split, "polygonize_strips")
    if getattr(strips, "ndim", None) == 2 or not isinstance(strips, Iterable):
        raise TypeError(f"strips is one {type(strips).__name__}. Pass an iterable of strips, or call polygonize.")
    options = make_options(outline, level, background, connectivity, min_area, transform, crs)
    return map(partial(Polygons, relation="batch"), Batches(strips, options))
