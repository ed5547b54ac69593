"""Export to the segmentation labels of YOLO, which have one ring for each object."""

from pathlib import Path

import numpy as np

from .. import _core
from .._objects import Objects, split_list
from .layer import Layer


def make_lines(objects: Objects) -> list[str]:
    if not len(objects.labels):
        return []
    height, width = objects.frame.known_shape("YOLO")
    if (lowest := objects.labels.min()) < 0:
        raise ValueError(f"A label is {lowest}, but YOLO's classes are from 0 up. Renumber the labels.")
    points, starts = _core.bridge(objects.geometry, True)
    rings = split_list((points / np.array([width, height])).ravel().tolist(), 2 * starts)
    return [
        ("%d" + " %.10g" * len(ring)) % (label, *ring)
        for label, ring in zip(objects.labels.tolist(), rings, strict=True)
    ]


def write_yolo(path: Path, layer: Layer) -> None:
    with path.open("w", encoding="ascii", newline="") as file:
        for objects in layer.batches:
            file.writelines(f"{line}\n" for line in make_lines(objects))
