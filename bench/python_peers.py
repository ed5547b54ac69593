"""Times the functions with cv2's shapes beside their Python peers.

Each peer gets the array already padded and in the dtype that it wants. Its output must enclose the right pixel count.
"""

import importlib.util
from collections.abc import Iterable, Iterator
from typing import Any

import contourpy
import cv2
import dilated_contours as dc
import numpy as np
import rasterio.features
import scipy.ndimage
import skimage.measure
from numpy.typing import NDArray
from racing import Contender, Inputs, Times, mean_speedup, race, start
from tables import Row, print_table

METHODS = dc.CHAIN_APPROX_NONE, dc.CHAIN_APPROX_SIMPLE


def enclosed(rings: Iterable[Any], cut_corners: float) -> float:
    """The pixels inside rings whose outlines and holes run opposite ways."""
    areas = [cv2.contourArea(np.asarray(ring, np.float32), oriented=True) for ring in rings]
    return float(abs(np.sum(areas + cut_corners * np.sign(areas))))


def unpack(points: NDArray[Any], starts: NDArray[Any]) -> list[NDArray[Any]]:
    return np.split(points, starts.ravel()[1:-1])


def enclosed_by_shapes(shapes: list[Any]) -> float:
    return enclosed((ring for geometry, _ in shapes for ring in geometry["coordinates"]), 0)


def mask_contenders(mask: NDArray[np.uint8], method: int) -> dict[str, Contender]:
    pixels, padded, is_set = np.count_nonzero(mask), np.pad(mask != 0, 1).astype(float), mask != 0
    count = len(dc.dilatedContours(mask, connectivity=8)[0])
    return {
        "separate": Contender(
            lambda: dc.dilatedContours(mask, dc.RETR_TREE, method, connectivity=8),
            lambda result: enclosed(result[0], 0.5) == pixels,
        ),
        "packed": Contender(
            lambda: dc.dilatedContoursPacked(mask, dc.RETR_TREE, method, connectivity=8),
            lambda result: enclosed(unpack(*result[:2]), 0.5) == pixels,
        ),
        "cv2": Contender(lambda: cv2.findContours(mask, cv2.RETR_LIST, method), lambda result: len(result[0]) == count),
        "scikit-image": Contender(
            lambda: skimage.measure.find_contours(padded, 0.5, "high"), lambda rings: enclosed(rings, 0.5) == pixels
        ),
        "contourpy": Contender(
            lambda: contourpy.contour_generator(z=padded, line_type="ChunkCombinedOffset").lines(0.5),
            lambda lines: enclosed(unpack(lines[0][0], lines[1][0]), 0.5) == pixels,
        ),
        "rasterio": Contender(
            lambda: list(rasterio.features.shapes(mask, is_set)), lambda shapes: enclosed_by_shapes(shapes) == pixels
        ),
    }


def trace_crops(labels: NDArray[Any], method: int) -> list[Any]:
    contours: list[Any] = []
    for label, box in enumerate(scipy.ndimage.find_objects(labels), 1):
        if box:
            crop = (labels[box] == label).view(np.uint8)
            contours += cv2.findContours(crop, cv2.RETR_LIST, method, offset=(box[1].start, box[0].start))[0]
    return contours


def label_contenders(labels: NDArray[Any], method: int) -> dict[str, Contender]:
    pixels, wide, is_set = np.count_nonzero(labels), labels.astype(np.uint32), labels != 0
    joined = len(dc.dilatedLabelContours(labels, connectivity=8)[0])
    pieces = len(dc.dilatedLabelContours(labels, dc.RETR_CCOMP)[0])
    contenders = {
        "packed": Contender(
            lambda: dc.dilatedLabelContoursPacked(labels, dc.RETR_TREE, method),
            lambda result: enclosed(unpack(*result[:2]), 0.5) == pixels and len(result[3]) == pieces,
        ),
        "crops": Contender(lambda: trace_crops(labels, method), lambda contours: len(contours) == joined),
        "rasterio": Contender(
            lambda: list(rasterio.features.shapes(labels, is_set)), lambda shapes: enclosed_by_shapes(shapes) == pixels
        ),
    }
    if importlib.util.find_spec("fastlabelcontours"):
        import fastlabelcontours

        contenders["fastlabelcontours"] = Contender(
            lambda: fastlabelcontours.contours(wide),
            lambda result: enclosed(unpack(result.points, result.contour_offsets), 0) == pixels,
        )
    if importlib.util.find_spec("contourrs"):
        import contourrs

        shapes = contourrs.shapes(labels, nodata=0)
        contenders["contourrs"] = Contender(
            lambda: contourrs.shapes_arrow(labels, nodata=0),
            lambda table: len(table) == len(shapes) and enclosed_by_shapes(shapes) == pixels,
        )
    return contenders


def small_mask_contenders(mask: NDArray[np.uint8], method: int) -> dict[str, Contender]:
    """A hundred calls, since one is too short for the clock."""
    small = cv2.resize(mask * 255, (28, 28), interpolation=cv2.INTER_AREA)
    small = np.asarray(small > np.median(small), np.uint8)
    expected = cv2.findContours(small, cv2.RETR_TREE, method)[0]

    def repeated(find: Any) -> Contender:
        return Contender(
            lambda: [find(small, cv2.RETR_TREE, method) for _ in range(100)],
            lambda results: all(map(np.array_equal, results[0][0], expected)),
        )

    return {"ours": repeated(dc.findContoursParallel), "cv2": repeated(cv2.findContours)}


def level_contenders(mask: NDArray[np.uint8], _method: int) -> dict[str, Contender]:
    """Both get the doubles that contourpy wants; we also get the floats that models give."""
    single = np.pad(cv2.GaussianBlur(mask.astype(np.float32), (0, 0), 1.5), 1)
    double = single.astype(float)
    count = len(np.asarray(dc.dilatedContoursPacked(single > 0.5)[0]))
    return {
        "float64": Contender(lambda: dc.dilatedIsoContoursPacked(double, 0.5), lambda result: len(result[0]) == count),
        "float32": Contender(lambda: dc.dilatedIsoContoursPacked(single, 0.5), lambda result: len(result[0]) == count),
        "contourpy": Contender(
            lambda: contourpy.contour_generator(z=double, line_type="ChunkCombinedOffset").lines(0.5),
            lambda lines: len(lines[0][0]) - len(lines[1][0]) + 1 == count,
        ),
    }


def rows(inputs: Inputs) -> Iterator[Row]:
    def run(kind: str, contenders: Any, methods: Iterable[int] = METHODS) -> list[list[Times]]:
        return [
            [race(name, contenders(image, method)) for name, image in inputs.images(kind).items()] for method in methods
        ]

    def row(title: str, against: str, races: list[list[Times]], ours: str, *peers: str) -> Row:
        return title, against, " / ".join(mean_speedup(of_method, ours, *peers) for of_method in races)

    races = run("binary", mask_contenders)
    yield row("dilatedContours", "cv2.findContours", races, "separate", "cv2")
    peers = "scikit-image", "contourpy", "rasterio"
    yield row("dilatedContoursPacked", f"fastest of {', '.join(peers)}", races, "packed", *peers)
    yield row("findContoursParallel, 28x28", "cv2.findContours", run("binary", small_mask_contenders), "ours", "cv2")
    races = run("labels", label_contenders)
    peers = "fastlabelcontours", "contourrs", "rasterio"
    yield row("dilatedLabelContoursPacked", f"fastest of {', '.join(peers)}", races, "packed", *peers)
    yield row("dilatedLabelContoursPacked", "cv2.findContours on each label's crop", races, "packed", "crops")
    races = run("binary", level_contenders, METHODS[:1])
    for dtype in "float32", "float64":
        yield row(f"dilatedIsoContoursPacked, {dtype}", "contourpy", races, dtype, "contourpy")


if __name__ == "__main__":
    packages = "opencv-python-headless", "scikit-image", "contourpy", "rasterio", "fastlabelcontours", "contourrs"
    print_table("Contours from Python", "Ours|Against|NONE / SIMPLE", rows(start(__doc__, *packages)))
