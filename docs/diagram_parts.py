"""What the diagrams share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from numpy.typing import NDArray

IMAGES = Path(__file__).with_name("images")
OUTER, HOLE = "#005eb2", "#d55e00"
FILLS = ["white", "#cfe3f5", "#fbe0c8", "#d3eedd"]


def parse(text: str) -> NDArray[np.uint8]:
    return np.array([list(map(int, row)) for row in text.replace(".", "0").split("/")], np.uint8)


def draw_pixels(axes: Axes, image: NDArray[Any], title: str, fills: Sequence[str], first_centre: float) -> None:
    xs, ys = (np.arange(size + 1) + first_centre - 0.5 for size in image.shape[::-1])
    axes.pcolormesh(xs, ys, image, cmap=ListedColormap(list(fills)), edgecolors="#bbbbbb", linewidth=0.4)
    axes.set(aspect=1, xticks=range(image.shape[1]), yticks=range(image.shape[0]), frame_on=False)
    axes.set(xlim=(xs[0] - 0.2, xs[-1] + 0.2), ylim=(ys[-1] + 0.2, ys[0] - 0.2))
    axes.set_title(title, fontsize=10)
    axes.tick_params(labelsize=7)


def draw_ring(axes: Axes, points: Any, colour: str) -> None:
    ring = np.reshape(points, (-1, 2))
    axes.plot(*np.vstack([ring, ring[:1]]).T, ".-", color=colour, linewidth=1.3, markersize=4)
