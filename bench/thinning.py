"""Counts the vertices and the wrong pixels of each way to thin contours."""

import statistics
from collections.abc import Iterator
from typing import Any

import cv2
import dilated_contours as dc
import numpy as np
import pycocotools.mask
from numpy.typing import NDArray
from racing import start
from tables import Row, print_table


def wrong_in_coco(polygons: list[Any], mask: NDArray[np.uint8]) -> int:
    """Each ring is decoded by pycocotools, and they are combined by the even-odd rule."""
    parity = np.zeros_like(mask)
    for ring in polygons:
        points = np.reshape(ring, (-1, 2))
        if len(points) > 2:
            runs = pycocotools.mask.frPyObjects([points.ravel().tolist()], *mask.shape)[0]
            left, top, width, height = map(int, pycocotools.mask.toBbox(runs))
            local = pycocotools.mask.frPyObjects([(points - (left, top)).ravel().tolist()], height, width)
            parity[top : top + height, left : left + width] ^= pycocotools.mask.decode(local)[:, :, 0]
    return int(np.count_nonzero(parity != mask))


def mask_rows(masks: dict[str, NDArray[Any]]) -> Iterator[Row]:
    shares = []
    for name, mask in masks.items():
        simple = cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]
        thinned = [cv2.approxPolyDP(contour, 1, True) for contour in simple]
        lossless = dc.dilatedContours(mask, dc.RETR_LIST, dc.CHAIN_APPROX_LOSSLESS, (0.5, 0.5), 8)[0]
        count, wrong = (
            sum(map(len, simple)),
            np.count_nonzero(cv2.drawContours(mask * 0, thinned, -1, (1,), -1) != mask),
        )
        shares.append([sum(map(len, contours)) / count for contours in (lossless, thinned)])
        in_coco = (f"{wrong_in_coco(list(contours), mask):,}" for contours in (lossless, simple))
        yield name, f"{mask.sum():,}", f"{count:,}", *(f"{share:.2f}" for share in shares[-1]), f"{wrong:,}", *in_coco
    yield (
        "geometric mean",
        "",
        "",
        *(f"{statistics.geometric_mean(one):.3f}" for one in zip(*shares, strict=True)),
        "",
        "",
        "",
    )


def disc_rows() -> Iterator[Row]:
    rng, radii = np.random.default_rng(1), np.arange(5, 101)
    for name, centres in (
        ("anywhere", rng.random((96, 2))),
        ("a pixel corner", [(0.5, 0.5)] * 96),
        ("a pixel centre", [(0, 0)] * 96),
    ):
        y, x = np.indices((205, 205)) - 102
        discs = [
            np.hypot(x - centre[0], y - centre[1]) <= radius for centre, radius in zip(centres, radii, strict=True)
        ]
        lengths = [
            cv2.arcLength(dc.dilatedContours(disc, method=dc.CHAIN_APPROX_LOSSLESS)[0][0], True) for disc in discs
        ]
        errors = np.abs(lengths / (2 * np.pi * radii) - 1)
        over = radii[errors > 0.01]
        yield (
            name,
            f"{errors.mean():.2%}",
            f"{errors.max():.1%}",
            f"{len(over)} of 96" + (f", up to radius {over.max()}" if len(over) else ""),
        )


if __name__ == "__main__":
    inputs = start(__doc__, "opencv-python-headless", "pycocotools")
    header = "Mask|Pixels|findContours' vertices|Lossless, share|approxPolyDP, share|approxPolyDP, wrong pixels"
    print_table(
        "Thinning", f"{header}|pycocotools: lossless|pycocotools: findContours", mask_rows(inputs.images("binary"))
    )
    print_table("The perimeter of discs of radius 5 to 100", "Centre|Mean error|Largest|Over 1%", disc_rows())
