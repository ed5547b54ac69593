"""Times drawDilatedContours beside cv2.drawContours. Each draws its own contours of the mask, on one thread."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import cv2
import dilated_contours as dc
import numpy as np
from numpy.typing import NDArray
from racing import Contender, Inputs, mean_speedup, race, start, take_turn
from tables import Row, print_table

METHODS = dc.CHAIN_APPROX_NONE, dc.CHAIN_APPROX_SIMPLE
MOST_INDICES = 20  # cv2 converts all contours in each call, so a whole loop over them would take minutes


def drawing(
    draw: Callable[..., Any], contours: Sequence[Any], mask: NDArray[np.uint8], thickness: int, by_index: bool
) -> Contender:
    canvas = np.zeros_like(mask)
    indices = range(0, len(contours), -(-len(contours) // MOST_INDICES)) if by_index else [-1]

    def call() -> None:
        for index in indices:
            draw(canvas, contours, index, 1, thickness)

    def is_right(_: None) -> bool:
        if thickness == dc.FILLED:
            return bool(canvas.any()) if by_index else np.array_equal(canvas, mask)
        padded, square = np.pad(mask, 2), np.ones((5, 5), np.uint8)
        is_near_a_border = cv2.morphologyEx(padded, cv2.MORPH_GRADIENT, square)[2:-2, 2:-2]
        return bool(canvas.any() and (canvas <= is_near_a_border).all())

    return Contender(call, is_right)


def contenders(mask: NDArray[np.uint8], method: int, thickness: int, by_index: bool) -> dict[str, Contender]:
    ours = dc.dilatedContours(mask, dc.RETR_LIST, method, connectivity=8)[0]
    theirs = cv2.findContours(mask, cv2.RETR_LIST, method)[0]
    return {
        "ours": drawing(dc.drawDilatedContours, ours, mask, thickness, by_index),
        "cv2": drawing(cv2.drawContours, theirs, mask, thickness, by_index),
    }


def rows(inputs: Inputs) -> Iterator[Row]:
    masks = inputs.images("binary")
    for by_index in False, True:
        for style, thickness in ("one pixel wide", 1), ("filled", dc.FILLED):
            races = [
                [race(name, contenders(mask, method, thickness, by_index)) for name, mask in masks.items()]
                for method in METHODS
            ]
            yield (
                f"{style}, {'by index' if by_index else 'all at once'}",
                " / ".join(mean_speedup(of_method, "ours", "cv2") for of_method in races),
                " / ".join(f"{min(one['cv2'] / one['ours'] for one in of_method):.1f}x" for of_method in races),
            )


def microseconds_for_a_square(side: int, dtype: str) -> str:
    canvas, contours = np.zeros((side, side), dtype), dc.dilatedContours(np.ones((3, 3), bool), offset=(5, 5))[0]
    return f"{1e6 * take_turn(lambda: dc.drawDilatedContours(canvas, contours, -1, 1, dc.FILLED)):.1f}"


if __name__ == "__main__":
    header = "Over cv2.drawContours|Mean, NONE / SIMPLE|Closest mask"
    print_table("Drawing from Python", header, rows(start(__doc__, "opencv-python-headless")))
    print_table(
        "Microseconds to fill 3x3 pixels",
        "Canvas|16x16|4000x4000",
        (
            [dtype, *(microseconds_for_a_square(side, dtype) for side in (16, 4000))]
            for dtype in ("uint8", "bool", "int64")
        ),
    )
