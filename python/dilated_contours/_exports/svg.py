"""Export to SVG."""

import colorsys
from collections.abc import Sequence
from xml.sax.saxutils import quoteattr

from .._arguments import as_int
from .objects import Result, group, split_list

_GOLDEN_TURN = 0.381966  # hues this far apart stay distinct for the longest


def _colour(index: int) -> str:
    return "#" + "".join(
        f"{round(255 * part):02x}" for part in colorsys.hsv_to_rgb(index * _GOLDEN_TURN % 1, 0.65, 0.85)
    )


def to_svg(result: Result, shape: Sequence[int], *, fill: str | None = None, split: bool = False) -> str:
    """Turn traced contours into an SVG document that lies exactly over the image.

    Args:
        result: The whole tuple from any of the four tracing functions, of this package or of cv2.
        shape: The image's shape: (height, width).
        fill: An SVG colour for all objects. Without one, each gets its own.
        split: Make each connected piece a path, rather than each label. A mask has the one label 1.

    Returns:
        The document, with one path for each object and its label in the attribute data-label.
    """
    if not isinstance(shape, Sequence) or len(shape) not in (2, 3) or min(shape) < 0:
        raise ValueError(f"shape is {shape!r:.80}, but must be the image's (height, width).")
    if fill is not None and not (isinstance(fill, str) and fill.isprintable()):
        raise ValueError(f"fill is {fill!r}, but must be a colour such as 'red' or '#ff0000'.")
    height, width = as_int(shape[0], "the height"), as_int(shape[1], "the width")
    objects = group(result, split)
    pairs = [f"{x:.15g},{y:.15g}" for x, y in objects.points.tolist()]
    rings = [f"M{' '.join(ring)}Z" for ring in split_list(pairs, objects.ring_starts)]

    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">'
    ]
    for index, (label, pieces) in enumerate(zip(objects.labels.tolist(), objects.nest(rings), strict=True)):
        data = "".join(ring for piece in pieces for ring in piece)
        colour = quoteattr(_colour(index) if fill is None else fill)
        lines.append(f'<path data-label={quoteattr(str(label))} fill={colour} fill-rule="evenodd" d="{data}"/>')
    return "\n".join([*lines, "</svg>", ""])
