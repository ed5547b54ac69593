"""From masks and label images to contours."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._arguments import INT_MAX, as_background, as_int, as_labels, as_mask, as_matrix, as_numbers
from .constants import (
    CHAIN_APPROX_NONE,
    CHAIN_APPROX_SIMPLE,
    CONTOUR_CENTERS,
    CONTOUR_DILATED,
    RETR_CCOMP,
    RETR_EXTERNAL,
    RETR_FLOODFILL,
    RETR_TREE,
)

Contours: TypeAlias = tuple[NDArray[Any], ...]
Points: TypeAlias = NDArray[np.float32] | None
Starts: TypeAlias = NDArray[np.int32]
Hierarchy: TypeAlias = NDArray[np.int32] | None
Labels: TypeAlias = NDArray[np.integer[Any]] | None


def _options(
    mode: int, method: int, offset: Sequence[float], connectivity: int, vertices: int
) -> tuple[int, int, tuple[float, ...], int, int]:
    return (
        as_int(mode, "mode"),
        as_int(method, "method"),
        as_numbers(offset, "offset", (2,)),
        as_int(connectivity, "connectivity"),
        as_int(vertices, "vertices"),
    )


def dilatedContours(
    image: ArrayLike,
    mode: int = RETR_TREE,
    method: int = CHAIN_APPROX_NONE,
    offset: Sequence[float] = (0, 0),
    connectivity: int = 4,
    vertices: int = CONTOUR_DILATED,
) -> tuple[Contours, Hierarchy]:
    """Find the closed contours through the midpoints of the pixel edges of a mask.

    Args:
        image: (H, W) or (H, W, 1) of bool, integers or floats. Non-zero is foreground.
        mode: RETR_EXTERNAL, RETR_LIST, RETR_CCOMP or RETR_TREE.
        method: CHAIN_APPROX_NONE, CHAIN_APPROX_SIMPLE or, no longer exact, one of the two CHAIN_APPROX_TC89.
        offset: (x, y), added to every vertex. Without it, (0, 0) is the centre of the top-left pixel.
        connectivity: 4 keeps pixels that meet at a corner apart; 8 joins them, as findContours does.
        vertices: CONTOUR_DILATED, CONTOUR_CORNERS or CONTOUR_CENTERS.

    Returns:
        A tuple of (N, 1, 2) arrays and a (1, count, 4) int32 hierarchy, or ((), None). The points are float32, or
        int32 for CONTOUR_CENTERS with a whole offset. The contours are views of one array, which lives as long as any
        of them.
    """
    options = _options(mode, method, offset, connectivity, vertices)
    contours, _, hierarchy, _ = _core.trace(as_mask(image), *options, False, False, None)
    return contours, hierarchy


def dilatedContoursPacked(
    image: ArrayLike,
    mode: int = RETR_TREE,
    method: int = CHAIN_APPROX_NONE,
    offset: Sequence[float] = (0, 0),
    connectivity: int = 4,
    vertices: int = CONTOUR_DILATED,
) -> tuple[Points, Starts, Hierarchy]:
    """Do what dilatedContours does, without making an array for each contour.

    Returns:
        (N, 1, 2) float32 points, (count + 1, 1) int32 starts and the hierarchy. Contour i is
        points[starts[i, 0]:starts[i + 1, 0]]. Without contours, points and hierarchy are None, as in cv2.
    """
    options = _options(mode, method, offset, connectivity, vertices)
    return _core.trace(as_mask(image), *options, True, False, None)[:3]


def dilatedLabelContours(
    labels: ArrayLike,
    mode: int = RETR_TREE,
    method: int = CHAIN_APPROX_NONE,
    offset: Sequence[float] = (0, 0),
    connectivity: int = 4,
    vertices: int = CONTOUR_DILATED,
    background: int | None = 0,
) -> tuple[Contours, Hierarchy, Labels]:
    """Find, in one pass, what dilatedContours gives for `labels == label`, for each label in ascending order.

    Args:
        labels: (H, W) or (H, W, 1) integers of any size.
        background: The label that is not traced. None, or a value that does not occur, traces all.

    Returns:
        The contours, one hierarchy for them all, and the (count, 1) label of each contour: int32, unless the input
        is uint32, int64 or uint64, which are kept.
    """
    array, options = as_labels(labels), _options(mode, method, offset, connectivity, vertices)
    contours, _, hierarchy, found = _core.trace(array, *options, False, True, as_background(background, array))
    return contours, hierarchy, found


def dilatedLabelContoursPacked(
    labels: ArrayLike,
    mode: int = RETR_TREE,
    method: int = CHAIN_APPROX_NONE,
    offset: Sequence[float] = (0, 0),
    connectivity: int = 4,
    vertices: int = CONTOUR_DILATED,
    background: int | None = 0,
) -> tuple[Points, Starts, Hierarchy, Labels]:
    """Do what dilatedLabelContours does, with the points and starts of dilatedContoursPacked."""
    array, options = as_labels(labels), _options(mode, method, offset, connectivity, vertices)
    return _core.trace(array, *options, True, True, as_background(background, array))


def findContoursParallel(
    image: ArrayLike,
    mode: int,
    method: int,
    contours: object = None,
    hierarchy: object = None,
    offset: Sequence[int] = (0, 0),
) -> tuple[Contours, Hierarchy]:
    """Give exactly what cv2.findContours gives, faster.

    A uint8 or bool image with CHAIN_APPROX_NONE or CHAIN_APPROX_SIMPLE runs on this package's engine. Other methods,
    and int32 labels, go to the findContours of the OpenCV that the package was built with. `contours` and `hierarchy`
    only hold the places that they have in cv2.
    """
    array, mode, method = as_matrix(image, "image"), as_int(mode, "mode"), as_int(method, "method")
    as_numbers(offset, "offset", (2,))
    shift = tuple(as_int(value, "each coordinate of offset") for value in offset)
    if array.dtype == np.bool_:
        array = array.view(np.uint8)
    if array.dtype != np.uint8 and (array.dtype != np.int32 or mode not in (RETR_CCOMP, RETR_FLOODFILL)):
        raise TypeError(
            f"image has dtype {array.dtype}, but findContours takes uint8, or int32 with RETR_CCOMP or RETR_FLOODFILL. "
            "Pass `image != 0`, or call dilatedContours."
        )

    # The same result as the extension's general path, without an allocation for each contour.
    is_common = RETR_EXTERNAL <= mode <= RETR_TREE and method in (CHAIN_APPROX_NONE, CHAIN_APPROX_SIMPLE)
    if array.dtype == np.uint8 and is_common and max(map(abs, shift)) + max(array.shape) < INT_MAX:
        return dilatedContours(array, mode, method, shift, 8, CONTOUR_CENTERS)
    return _core.find_contours(np.ascontiguousarray(array)[:, :, np.newaxis], mode, method, shift)
