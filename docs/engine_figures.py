"""Draws the pictures of the engine's words and stages, for figures.py. The loops are those that the package traces."""

from collections.abc import Iterable
from itertools import groupby, pairwise
from typing import Any

import dilated_contours as dc
import numpy as np
from diagram_parts import FILLS, HOLE, IMAGES, OUTER, draw_pixels, draw_ring, parse
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

GREYS, COLOURS = ["white", "#dddddd"], [OUTER, HOLE, "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]
MASK, SEAM = parse("11111../1...1.1/1.1.1../1...1../11111.."), 2.5

Point = tuple[float, float]


def loops_of(mask: NDArray[np.uint8]) -> tuple[list[list[Point]], Any]:
    """The corners of each loop, and the hierarchy."""
    contours, hierarchy = dc.dilatedContours(
        mask, method=dc.CHAIN_APPROX_SIMPLE, offset=(0.5, 0.5), vertices=dc.CONTOUR_CORNERS
    )
    return [[(x, y) for x, y in contour[:, 0].tolist()] for contour in contours], np.asarray(hierarchy)[0]


def legs_of(loop: list[Point]) -> list[tuple[Point, Point]]:
    return list(pairwise([*loop, loop[0]]))


def draw_arrows(axes: Axes, legs: Iterable[tuple[Point, Point]], colour: str) -> None:
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.6, "shrinkA": 0, "shrinkB": 0}
    for start, end in legs:
        axes.annotate("", end, start, arrowprops=style)


def name(axes: Axes, word: str, point: Point, at: Point) -> None:
    pointer = {"arrowstyle": "-", "linewidth": 0.7, "shrinkB": 2}
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.annotate(word, point, at, arrowprops=pointer, bbox=box, ha="center", va="center", fontsize=9)


def draw_seam(axes: Axes, y: float) -> None:
    axes.axhline(y, color="black", linestyle=(0, (4, 3)), linewidth=0.9)


def trails_of(loop: list[Point]) -> list[list[tuple[Point, Point]]]:
    """Its legs, cut where they cross the seam."""
    legs = []
    for start, end in legs_of(loop):
        crosses = min(start[1], end[1]) < SEAM < max(start[1], end[1])
        legs += [(start, (start[0], SEAM)), ((start[0], SEAM), end)] if crosses else [(start, end)]
    trails = [list(group) for _, group in groupby(legs, lambda leg: leg[0][1] + leg[1][1] < 2 * SEAM)]
    return trails if len(trails) == 1 else [trails[-1] + trails[0], *trails[1:-1]]


def draw_stages() -> None:
    loops, hierarchy = loops_of(MASK)
    titles = (
        "1. Scan: the ends of each stretch, in raster order",
        "2. Link: each end with the next in its column",
        "3. Walk: fragments and whole loops, slab by slab",
        "4. Stitch: loops, and the line left of each start",
        "5. Nest: positions in the output, and parents",
        "6. Emit: the midpoint of each edge",
    )
    figure = Figure(figsize=(12, 6.2), layout="constrained")
    scan, link, walk, stitch, nest, emit = panels = figure.subplots(2, 3).ravel()
    for axes, title in zip(panels, titles, strict=True):
        draw_pixels(axes, MASK, title, GREYS, 0.5)
        axes.set(xticks=[], yticks=[], xlim=(-0.5, 7.5), ylim=(5.4, -0.5))

    corners = sorted((corner for loop in loops for corner in loop), key=lambda corner: corner[::-1])
    for axes in scan, link:
        for number, corner in enumerate(corners):
            axes.annotate(str(number), corner, (3, 3), textcoords="offset points", fontsize=9)
    for start, end in (leg for loop in loops for leg in legs_of(loop)):
        is_stretch = start[1] == end[1]
        (scan if is_stretch else link).plot(*zip(start, end, strict=True), "o-", color=OUTER, markersize=4)

    for trail, colour in zip((trail for loop in loops for trail in trails_of(loop)), [*COLOURS, "black"], strict=True):
        draw_arrows(walk, trail, colour)
    for axes in walk, stitch:
        draw_seam(axes, SEAM)

    dilated = dc.dilatedContours(MASK, offset=(0.5, 0.5))[0]
    depths = [0] * len(loops)
    for position, loop in enumerate(loops):
        parent = hierarchy[position][3]
        depths[position] = 0 if parent < 0 else depths[parent] + 1
        colour, (x, y) = HOLE if depths[position] % 2 else OUTER, min(loop, key=lambda corner: corner[::-1])
        draw_arrows(stitch, legs_of(loop), colour)
        stitch.plot(x, y, "o", color=colour)
        lines = np.flatnonzero(np.diff(MASK[int(y), : int(x)], prepend=0))
        if len(lines):
            style = {"arrowstyle": "->", "linestyle": ":", "shrinkA": 0, "shrinkB": 0}
            stitch.annotate("", (lines[-1], y + 0.25), (x, y + 0.25), arrowprops=style)
        nest.plot(*zip(*loop, loop[0], strict=True), color=colour)
        text = f"{position}" if parent < 0 else f"{position} in {parent}"
        nest.text(x + 0.5, y + 0.5, text, color=colour, ha="center", va="center", fontsize=9)
        draw_ring(emit, dilated[position], colour)
    figure.savefig(IMAGES / "stages.png", dpi=100)


def draw_words_for_rows(axes: Axes) -> None:
    for column, (word, count) in enumerate((("strip", 2), ("section", 4), ("slab", 12))):
        for top, bottom in pairwise(np.linspace(0, 12, count + 1)):
            axes.bar(column, bottom - top, 0.9, top, color=FILLS[column + 1], edgecolor="#666666", linewidth=0.7)
        axes.text(column, 6 / count, word, ha="center", va="center", fontsize=9)
    name(axes, "seam", (2.45, 4), (3, 4))
    axes.set(xlim=(-0.6, 3.3), ylim=(12.3, -0.3))
    axes.set_title("The rows of an image", fontsize=10)
    axes.set_axis_off()


def draw_words_for_loops(axes: Axes) -> None:
    mask = parse("1111../1111../11..../11..../..1.../......")
    draw_pixels(axes, mask, "A mask with two pieces", GREYS, 0.5)
    for loop in loops_of(mask)[0]:
        for trail, colour in zip(trails_of(loop) if len(loop) > 4 else [legs_of(loop)], (OUTER, HOLE), strict=False):
            draw_arrows(axes, trail, colour)
    draw_seam(axes, SEAM)
    name(axes, "corner", (4, 0), (5.2, 0.3))
    name(axes, "line", (4, 1.2), (5.2, 1.2))
    name(axes, "stretch", (3, 2), (3.8, 3.1))
    name(axes, "seam", (5.4, SEAM), (5.4, 3.3))
    name(axes, "saddle", (2, 4), (3.9, 3.9))
    name(axes, "two trails\nof one loop", (0, 1.5), (1.4, 0.9))
    name(axes, "edge", (2.5, 5), (3.9, 5.5))


def draw_words_for_labels(axes: Axes) -> None:
    labels = parse("111222/121222/112222/111333/11.333/...33.")
    draw_pixels(axes, labels, "A label image", FILLS, 0.5)
    for geometry in dc.polygonize(labels, outline="corners").to_shapely():
        for ring in geometry.exterior, *geometry.interiors:
            draw_ring(axes, ring.coords, "black")
    name(axes, "double pinch", (2, 2), (1.3, 0.45))
    name(axes, "node", (3, 3), (4.3, 2.2))
    name(axes, "arc", (4.6, 3), (4.6, 3.8))
    name(axes, "junction", (2, 4), (1, 3.4))


def draw_words() -> None:
    figure = Figure(figsize=(11, 3.8), layout="constrained")
    for axes, draw in zip(
        figure.subplots(1, 3), (draw_words_for_rows, draw_words_for_loops, draw_words_for_labels), strict=True
    ):
        draw(axes)
        axes.set(xticks=[], yticks=[])
    figure.savefig(IMAGES / "words.png", dpi=100)
