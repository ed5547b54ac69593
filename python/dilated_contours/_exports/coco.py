"""Export to COCO, whose polygons cannot have holes."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .objects import Coordinates, Indices, Objects, Result, concatenated_ranges, following_points, group, split_list


@dataclass(frozen=True)
class _Crossings:
    """Where the rings cross the rows of pixel centres, ordered by piece, then y, then x."""

    points: Coordinates
    rings: Indices
    pieces: Indices
    places: NDArray[np.float64]  # along the ring: the index of a point, plus the share of the way to the next
    is_entry: NDArray[np.bool_]  # the object is on the right


class _Stop(NamedTuple):
    """A point on a ring where a bridge ends."""

    ring: int
    place: float
    point: list[float]


def _find_crossings(objects: Objects) -> _Crossings:
    begin = objects.points
    end = begin[following_points(objects.ring_starts)]
    rows = np.sort(np.ceil(np.column_stack([begin[:, 1], end[:, 1]]) - 0.5).astype(np.intp))
    counts = rows[:, 1] - rows[:, 0]
    sides = np.repeat(np.arange(len(begin)), counts)
    y = concatenated_ranges(rows[:, 0], counts) + 0.5
    run, rise = (end - begin)[sides].T
    x = begin[sides, 0] + (y - begin[sides, 1]) * run / rise

    rings = np.searchsorted(objects.ring_starts, sides, "right") - 1
    pieces = np.searchsorted(objects.piece_starts, rings, "right") - 1
    places = sides - objects.ring_starts[rings] + (y - begin[sides, 1]) / rise
    order = np.lexsort((x, y, pieces))
    return _Crossings(np.column_stack([x, y])[order], rings[order], pieces[order], places[order], rise[order] > 0)


def _find_bridges(objects: Objects, crossings: _Crossings) -> dict[int, list[tuple[_Stop, _Stop]]]:
    """By the ring that they leave, bridges to every hole.

    A bridge runs from a hole's first crossing to the crossing on its left. So it lies inside the object, meets no other
    ring, and ends on one that began earlier, which rules out cycles.
    """

    def stop(at: int) -> _Stop:
        return _Stop(int(crossings.rings[at]), float(crossings.places[at]), crossings.points[at].tolist())

    def first_point(ring: int) -> _Stop:
        return _Stop(ring, 0, objects.points[objects.ring_starts[ring]].tolist())

    first_crossings = dict(zip(*(part.tolist() for part in np.unique(crossings.rings, return_index=True)), strict=True))
    bridges = defaultdict(list)
    for piece in np.flatnonzero(np.diff(objects.piece_starts) > 1).tolist():
        outline, end = objects.piece_starts[piece : piece + 2].tolist()
        for hole in range(outline + 1, end):
            at = first_crossings.get(hole, 0)
            # Only a thinned hole can lack a crossing, or stick out of its outline.
            is_inside = at > 0 and crossings.pieces[at - 1] == piece
            leaves, arrives = (stop(at - 1), stop(at)) if is_inside else (first_point(outline), first_point(hole))
            bridges[leaves.ring].append((leaves, arrives))
    return bridges


def _join(outline: int, rings: list[list[list[float]]], bridges: dict[int, list[tuple[_Stop, _Stop]]]) -> list[float]:
    """Walk around an outline, and over each bridge and around its hole on the way. Holes can be too deep to recurse."""
    path: list[list[float]] = []
    pending: list[_Stop | list[list[float]]] = [_Stop(outline, 0, rings[outline][0])]
    while pending:
        item = pending.pop()
        if not isinstance(item, _Stop):
            path += item
            continue
        count, twice = len(rings[item.ring]), rings[item.ring] * 2
        exits = [(leaves.place + count * (leaves.place < item.place), leaves, to) for leaves, to in bridges[item.ring]]
        parts: list[_Stop | list[list[float]]] = [[item.point]]
        done = int(item.place)
        for place, leaves, arrives in sorted(exits):
            parts += [[*twice[done + 1 : int(place) + 1], leaves.point], arrives, [leaves.point]]
            done = int(place)
        parts.append([*twice[done + 1 : int(item.place) + count + 1], item.point])
        pending += reversed(parts)
    return [value for point, after in pairwise(path) if point != after for value in point]


def to_coco(result: Result, *, split: bool = False) -> list[dict[str, Any]]:
    """Turn traced contours into COCO annotations that pycocotools decodes to exactly the object's pixels.

    Args:
        result: The whole tuple from any of the four tracing functions, of this package or of cv2.
        split: Make each connected piece an annotation, rather than each label. A mask has the one label 1.

    Returns:
        For each object: "segmentation", a polygon for each piece with its holes joined by zero-width bridges; "area",
        the number of pixels; "bbox"; "iscrowd"; and "label". The caller adds "id", "image_id" and "category_id".
    """
    objects = group(result, split)
    crossings = _find_crossings(objects)
    bridges = _find_bridges(objects, crossings)
    rings = split_list(objects.points.tolist(), objects.ring_starts)
    polygons = [_join(outline, rings, bridges) for outline in objects.piece_starts[:-1].tolist()]

    columns = np.ceil(crossings.points[:, 0] - 0.5)
    piece_areas = np.bincount(crossings.pieces, np.where(crossings.is_entry, -columns, columns), len(polygons))
    areas = np.add.reduceat(piece_areas, objects.object_starts[:-1]).astype(np.int64)
    first_points = objects.ring_starts[objects.piece_starts[objects.object_starts[:-1]]]
    corners = np.minimum.reduceat(objects.points, first_points)
    boxes = np.hstack([corners, np.maximum.reduceat(objects.points, first_points) - corners])
    return [
        {"segmentation": segmentation, "area": area, "bbox": box, "iscrowd": 0, "label": label}
        for segmentation, area, box, label in zip(
            split_list(polygons, objects.object_starts),
            areas.tolist(),
            boxes.tolist(),
            objects.labels.tolist(),
            strict=True,
        )
    ]
