"""Groups traced contours into objects, pieces and rings, in the frame that other tools use."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arguments import as_hierarchy

Result: TypeAlias = Sequence[Any]
Indices: TypeAlias = NDArray[np.intp]
Coordinates: TypeAlias = NDArray[np.float64]

MASK_LABEL = 1


@dataclass(frozen=True)
class Objects:
    """Each level is a run of the one before: ring i is points[ring_starts[i]:ring_starts[i + 1]], and so on.

    A piece is an outline followed by its holes. Rings are open and run as they were traced, and (0, 0) is the top-left
    corner of the image.
    """

    points: Coordinates
    ring_starts: Indices
    piece_starts: Indices
    object_starts: Indices
    labels: NDArray[np.integer[Any]]

    def closed_rings(self) -> tuple[Coordinates, Indices]:
        """The points and ring starts, with the first point of each ring repeated at its end."""
        starts = self.ring_starts
        return np.insert(self.points, starts[1:], self.points[starts[:-1]], axis=0), starts + np.arange(len(starts))

    def nest(self, rings: list[Any]) -> list[list[list[Any]]]:
        """Group one item for each ring by piece, and the pieces by object."""
        return split_list(split_list(rings, self.piece_starts), self.object_starts)


def split_list(items: list[Any], starts: Indices) -> list[list[Any]]:
    return [items[begin:end] for begin, end in pairwise(starts.tolist())]


def running_sum(counts: NDArray[Any]) -> Indices:
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.intp)


def concatenated_ranges(begins: NDArray[Any], counts: NDArray[Any]) -> Indices:
    """range(begin, begin + count) for each pair, one after the other."""
    starts = running_sum(counts)
    return np.asarray(np.arange(starts[-1]) + np.repeat(begins - starts[:-1], counts), np.intp)


def following_points(ring_starts: Indices) -> Indices:
    """The index of the point after each point, around its ring."""
    following = np.arange(1, ring_starts[-1] + 1)
    following[ring_starts[1:] - 1] = ring_starts[:-1]
    return following


def _unpack(result: Result) -> tuple[NDArray[Any], Indices, Any, Any]:
    """The points, starts, hierarchy and labels of any of the four tracing functions' results."""
    is_tuple = isinstance(result, tuple | list) and len(result) > 1
    if is_tuple and isinstance(result[0], tuple | list) and len(result) <= 3:
        contours, hierarchy, labels = (*result, None)[:3]
        rings = [np.reshape(contour, (-1, 2)) for contour in contours]
        points = np.concatenate(rings) if rings else np.empty((0, 2))
        return points, running_sum(np.array([len(ring) for ring in rings])), hierarchy, labels
    if is_tuple and len(result) in (3, 4) and np.shape(result[1])[1:] == (1,):
        points, starts, hierarchy, labels = (*result, None)[:4]
        points = np.empty((0, 2)) if points is None else np.reshape(points, (-1, 2))
        return points, np.ravel(starts).astype(np.intp), hierarchy, labels
    raise TypeError(
        f"result is a {type(result).__name__} that no tracing function returns. "
        "Pass the whole tuple from dilatedContours, dilatedLabelContours or their Packed forms."
    )


def _has_diagonals_on_the_grid(points: NDArray[Any], starts: Indices) -> bool:
    """Dilated vertices are never whole in both axes, and corners never move along both."""
    return bool((points == np.floor(points)).all() and (points != points[following_points(starts)]).all(axis=1).any())


def _check(points: NDArray[Any], starts: Indices, parents: NDArray[Any], labels: NDArray[Any]) -> None:
    count = len(starts) - 1
    if len(parents) != count or len(labels) != count or starts[0] != 0 or starts[-1] != len(points):
        raise ValueError(
            f"result has {count} contours, {len(parents)} hierarchy entries and {len(labels)} labels, "
            "or starts that do not cover its points. Pass it as it was returned."
        )
    if points.dtype.kind != "f" or (np.diff(starts) < 3).any() or _has_diagonals_on_the_grid(points, starts):
        raise ValueError(
            "result has contours through pixel centres, or thinned corners, which may not be polygons. "
            "Trace with CONTOUR_DILATED."
        )
    if not np.isfinite(points).all() or (parents >= count).any():
        raise ValueError(
            "result has a coordinate that is not finite or a parent out of range. Pass it as it was returned."
        )


def _to_corner_frame(points: Coordinates, starts: Indices) -> Coordinates:
    """A contour's bounding box runs along pixel edges, so whole numbers show that offset=(0.5, 0.5) was given."""
    boxes = np.stack([np.minimum.reduceat(points, starts[:-1]), np.maximum.reduceat(points, starts[:-1])])
    return points if (boxes == np.floor(boxes)).all() else points + 0.5


def _find_holes(points: Coordinates, starts: Indices) -> NDArray[np.bool_]:
    relative = points - np.repeat(points[starts[:-1]], np.diff(starts), axis=0)  # keeps the products exact
    ahead = relative[following_points(starts)]
    return np.asarray(np.add.reduceat(relative[:, 0] * ahead[:, 1] - relative[:, 1] * ahead[:, 0], starts[:-1]) > 0)


def group(result: Result, split: bool) -> Objects:
    """An object is a label, or all of a mask; if `split`, each of their connected pieces is one."""
    points, starts, hierarchy, found = _unpack(result)
    count = len(starts) - 1
    parents = as_hierarchy(hierarchy)[0, :, 3]
    labels = np.full(count, MASK_LABEL, np.int32) if found is None else np.ravel(found)
    _check(points, starts, parents, labels)
    points = _to_corner_frame(points.astype(np.float64), starts)

    is_hole = _find_holes(points, starts)
    outlines = np.where(is_hole, parents, np.arange(count))
    if (outlines < 0).any() or is_hole[outlines].any():
        raise ValueError("result has holes without an outline, as RETR_LIST gives. Trace with RETR_CCOMP or RETR_TREE.")

    order = np.lexsort((is_hole, outlines, labels))
    lengths = np.diff(starts)[order]
    first_rings = np.flatnonzero(~is_hole[order])
    piece_labels = labels[order][first_rings]
    first_pieces = np.arange(len(first_rings)) if split else np.unique(piece_labels, return_index=True)[1]
    return Objects(
        points[concatenated_ranges(starts[order], lengths)],
        running_sum(lengths),
        np.append(first_rings, count),
        np.append(first_pieces, len(first_rings)),
        piece_labels[first_pieces],
    )
