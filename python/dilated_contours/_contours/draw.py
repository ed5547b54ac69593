"""From contours back to pixels."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._arguments import INT_MAX, as_hierarchy, as_int, as_numbers, as_points
from .constants import LINE_8

_CHANNEL_AXES = (1,), (2,), (3,), (4,)
_OPENCV_DTYPES = tuple(np.dtype(name) for name in ("u1", "i1", "u2", "i2", "i4", "f2", "f4", "f8"))


def _as_canvas(image: NDArray[Any]) -> NDArray[Any]:
    """A view of shape (H, W, C)."""
    if not isinstance(image, np.ndarray):
        raise TypeError(f"image is {type(image).__name__}, but must be a numpy array to draw on.")
    if image.dtype.kind not in "biuf":
        raise TypeError(f"image has dtype {image.dtype}, but must hold bool, integers or floats.")
    if not image.flags.writeable:
        raise ValueError("image is read-only. Draw on image.copy().")
    pixels = np.asarray(image)
    while pixels.ndim > 2 and len(pixels) == 1 and pixels.shape[2:] not in _CHANNEL_AXES:
        pixels = pixels[0]
    if pixels.ndim != 2 and pixels.shape[2:] not in _CHANNEL_AXES:
        raise ValueError(f"image has shape {image.shape}, but must have shape (H, W) or (H, W, C) with C up to 4.")
    return np.atleast_3d(pixels)


def _as_paint(color: Any, pixels: NDArray[Any]) -> NDArray[Any]:
    """One pixel, rounded and saturated as OpenCV does for bytes. 64-bit values stay exact."""
    given = np.array([color] if np.ndim(color) == 0 else color, object).tolist()
    values = [value.item() if isinstance(value, np.generic) else value for value in given]
    as_numbers(values, "color", (1, 2, 3, 4))
    if pixels.dtype.kind in "iu":
        limits = np.iinfo(pixels.dtype)
        values = [0 if math.isnan(value) else round(min(max(value, limits.min), limits.max)) for value in values]
    return np.array([*values, 0, 0, 0][: pixels.shape[2]], pixels.dtype)


def drawDilatedContours(
    image: NDArray[Any],
    contours: Sequence[ArrayLike],
    contourIdx: int,
    color: float | Sequence[float],
    thickness: int = 1,
    lineType: int = LINE_8,
    hierarchy: ArrayLike | None = None,
    maxLevel: int = INT_MAX,
    offset: Sequence[float] = (0, 0),
) -> NDArray[Any]:
    """Draw or fill contours whose vertices lie between pixels, in place, and return the image.

    The arguments are those of cv2.drawContours. thickness=FILLED sets exactly the pixels whose centres are inside, so
    filling the contours of a mask gives back the mask.
    """
    pixels = _as_canvas(image)
    paint = _as_paint(color, pixels)
    polygons = [as_points(contour, f"contour {index}") for index, contour in enumerate(contours)]
    index = as_int(contourIdx, "contourIdx")
    style = (
        as_int(thickness, "thickness"),
        as_int(lineType, "lineType"),
        as_hierarchy(hierarchy),
        as_int(maxLevel, "maxLevel"),
        as_numbers(offset, "offset", (2,)),
    )

    if pixels.dtype in _OPENCV_DTYPES:
        canvas = np.require(pixels, requirements=["C", "A"])
        _core.draw(canvas, polygons, index, (*paint.tolist(), 0, 0, 0)[:4], *style)
        if canvas is not pixels:
            pixels[...] = canvas
    else:
        stencil = np.zeros((*pixels.shape[:2], 1), np.uint16)  # not 8 bits, so there is no antialiasing to lose
        _core.draw(stencil, polygons, index, (1, 0, 0, 0), *style)
        np.copyto(pixels, paint, where=stencil != 0)
    return image
