"""From contours back to pixels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._arguments import INT_MAX, as_hierarchy, as_int, as_numbers, as_points
from .constants import LINE_8

_OPENCV_DTYPES = tuple(np.dtype(name) for name in ("u1", "i1", "u2", "i2", "i4", "f2", "f4", "f8"))


def _check_canvas(image: NDArray[Any]) -> None:
    if not isinstance(image, np.ndarray):
        raise TypeError(f"image is {type(image).__name__}, but must be a numpy array to draw on.")
    if image.dtype.kind not in "biuf":
        raise TypeError(f"image has dtype {image.dtype}, but must hold bool, integers or floats.")
    if image.ndim != 2 and image.shape[2:] not in ((1,), (2,), (3,), (4,)):
        raise ValueError(f"image has shape {image.shape}, but must have shape (H, W) or (H, W, C) with C up to 4.")
    if not image.flags.writeable:
        raise ValueError("image is read-only. Draw on image.copy().")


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
    _check_canvas(image)
    given: Any = [color] if np.ndim(color) == 0 else color
    channels = (*as_numbers(np.asarray(given).tolist(), "color", (1, 2, 3, 4)), 0, 0, 0)[:4]
    polygons = [as_points(contour, f"contour {index}") for index, contour in enumerate(contours)]
    index = as_int(contourIdx, "contourIdx")
    style = (
        as_int(thickness, "thickness"),
        as_int(lineType, "lineType"),
        as_hierarchy(hierarchy),
        as_int(maxLevel, "maxLevel"),
        as_numbers(offset, "offset", (2,)),
    )

    pixels = np.atleast_3d(image)
    if pixels.dtype in _OPENCV_DTYPES:
        canvas = np.require(pixels, requirements=["C", "A"])
        _core.draw(canvas, polygons, index, channels, *style)
        if canvas is not pixels:
            pixels[...] = canvas
    else:
        paint = np.array([*given, 0, 0, 0][: pixels.shape[2]], pixels.dtype)  # 64-bit values stay exact
        stencil = np.zeros((*pixels.shape[:2], 1), np.uint16)  # not 8 bits, so there is no antialiasing to lose
        _core.draw(stencil, polygons, index, (1, 0, 0, 0), *style)
        np.copyto(pixels, paint, where=stencil != 0)
    return image
