"""Export to SVG."""

import colorsys
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np

from .._objects import Objects, split_list
from .layer import Layer

_OPENING = '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="{} {} {} {}">\n'
_GOLDEN_TURN = 0.381966  # hues this far apart stay distinct for the longest


def _colour(index: int) -> str:
    return "#" + "".join(
        f"{round(255 * part):02x}" for part in colorsys.hsv_to_rgb(index * _GOLDEN_TURN % 1, 0.65, 0.85)
    )


def _paths(objects: Objects, fill: str | None, first_index: int) -> Iterator[str]:
    rings = split_list(objects.points.ravel().tolist(), 2 * objects.ring_starts)
    texts = [("M" + " ".join(["%.15g,%.15g"] * (len(ring) // 2 - 1)) + "Z") % tuple(ring[:-2]) for ring in rings]
    grouped = split_list(texts, objects.polygon_starts[objects.object_starts])
    for index, (label, data) in enumerate(zip(objects.labels.tolist(), grouped, strict=True), first_index):
        colour = quoteattr(_colour(index) if fill is None else fill)
        yield f'<path data-label="{label}" fill={colour} fill-rule="evenodd" d="{"".join(data)}"/>\n'


def _lines(batches: Iterable[Objects], fill: str | None) -> Iterator[str]:
    count = 0
    for number, objects in enumerate(batches):
        if number == 0:
            height, width = objects.frame.shape or objects.boxes[:, :1:-1].max(axis=0, initial=0).tolist()
            yield _OPENING.format(width, height, 0, 0, width, height)
        yield from _paths(objects, fill, count)
        count += len(objects.labels)
    yield "</svg>\n"


def make_document(objects: Objects, fill: str | None) -> str:
    if fill is not None and not (isinstance(fill, str) and fill.isprintable()):
        raise ValueError(f"fill is {fill!r}, but must be a colour such as 'red' or '#ff0000'.")
    return "".join(_lines([objects], fill))


def make_preview(objects: Objects) -> str:
    """A picture of a fixed size, with no more of the largest objects than a browser shows at once."""
    side, most_points = 400, 300_000
    if not len(objects.labels):
        return _OPENING.format(0, 0, 0, 0, 1, 1) + "</svg>\n"
    (left, top), (right, bottom) = objects.boxes[:, :2].min(axis=0), objects.boxes[:, 2:].max(axis=0)
    scale = side / max(right - left, bottom - top)
    opening = _OPENING.format(scale * (right - left), scale * (bottom - top), left, top, right - left, bottom - top)
    if len(objects.points) > most_points:
        order = np.argsort(-objects.areas, kind="stable")
        sizes = np.diff(objects.ring_starts[objects.polygon_starts[objects.object_starts]])[order]
        objects = objects.select(order[: 1 + np.searchsorted(np.cumsum(sizes), most_points)])
        opening += f"<title>The {len(objects.labels)} largest of {len(order)} objects</title>\n"
    return "".join([opening, *_paths(objects, None, 0), "</svg>\n"])


def write_svg(path: Path, layer: Layer) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(_lines(layer.batches, None))
