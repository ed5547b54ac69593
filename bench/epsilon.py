"""Times epsilon beside GEOS's coverage_simplify, and on hard shapes at two sizes."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import dilated_contours as dc
import numpy as np
import shapely
from numpy.typing import NDArray
from racing import Contender, Inputs, race, start
from tables import Row, print_table

EPSILON = 2


def count_vertices(polygons: dc.Polygons) -> int:
    geometries = polygons.to_shapely()
    return int(shapely.get_num_coordinates(geometries).sum() - len(shapely.get_rings(shapely.get_parts(geometries))))


def race_simplify(name: str, image: NDArray[Any], connectivity: int) -> tuple[float, float, int, int]:
    """The seconds of each, and then their vertices."""
    polygonize = partial(dc.polygonize, image, connectivity=connectivity)
    counts: list[int] = []

    def is_valid(polygons: dc.Polygons) -> bool:
        counts.append(count_vertices(polygons))
        return bool(shapely.is_valid(polygons.to_shapely()).all())

    contenders = {
        "epsilon": Contender(lambda: polygonize(epsilon=EPSILON), is_valid),
        "simplify": Contender(lambda: polygonize().simplify(EPSILON), is_valid),
    }
    times = race(name, contenders)
    return times["epsilon"], times["simplify"], counts[0], counts[1]


def real_rows(inputs: Inputs) -> Iterator[Row]:
    ratios: dict[str, list[tuple[float, float]]] = {}
    for kind, connectivity in ("labels", 4), ("binary", 8):
        for name, image in inputs.images(kind).items():
            our_time, their_time, ours, theirs = race_simplify(name, image, connectivity)
            speedup, share = their_time / our_time, ours / theirs
            ratios.setdefault(kind, []).append((speedup, share))
            times = f"{1000 * our_time:.2f}", f"{1000 * their_time:,.1f}", f"{speedup:.0f}x"
            yield f"{kind}/{name}", *times, f"{ours:,}", f"{share:.2f}"
    ratios["all"] = [pair for pairs in ratios.values() for pair in pairs]
    for kind in filter(ratios.get, ratios):
        speedup, share = map(statistics.geometric_mean, zip(*ratios[kind], strict=True))
        yield f"mean of {kind}", "", "", f"{speedup:.0f}x", "", f"{share:.2f}"


def spiral(pixels: int) -> NDArray[np.bool_]:
    """One round arm, three pixels wide and three apart."""
    side = round(pixels**0.5)
    y, x = np.indices((side, side)) - side / 2
    radius = np.hypot(x, y)
    return np.asarray(((radius / 6 + np.arctan2(y, x) / (2 * np.pi)) % 1 < 0.5) & (radius < side / 2 - 1))


def zigzag(pixels: int) -> NDArray[np.bool_]:
    """One long bar with equal teeth, so that the farthest vertex is always the next one."""
    y, x = np.indices((10, pixels // 10))
    return np.asarray(np.abs(y - 2 - np.abs(x % 10 - 5)) < 2)


def noise(pixels: int) -> NDArray[np.bool_]:
    side = round(pixels**0.5)
    return np.random.default_rng(1).random((side, side)) < 0.5


def noisy_labels(pixels: int) -> NDArray[np.uint8]:
    side = round(pixels**0.5)
    return np.random.default_rng(1).integers(0, 4, (side // 2, side // 2), np.uint8).repeat(2, 0).repeat(2, 1)


def thinning_calls(image: NDArray[Any], epsilon: float) -> tuple[int, dict[str, Callable[[], Any]]]:
    """The number of vertices, and the two ways to thin them."""
    contours = dc.dilatedLabelContours(image, dc.RETR_LIST, dc.CHAIN_APPROX_SIMPLE)[0]
    return sum(map(len, contours)), {
        "approxContours": partial(dc.approxContours, contours, epsilon),
        "polygonize": partial(dc.polygonize, image, epsilon=epsilon),
    }


def growth_rows() -> Iterator[Row]:
    for make in spiral, zigzag, noise, noisy_labels:
        images = make(100_000), make(1_000_000)
        for epsilon in EPSILON, 1000:
            (few, small), (many, large) = (thinning_calls(image, epsilon) for image in images)
            cells = []
            for function in small:
                calls = {"small": small[function], "large": large[function]}
                times = race(function, {size: Contender(call, bool) for size, call in calls.items()})
                cells.append(f"{times['large'] / many / (times['small'] / few):.2f}x")
            allowed = f"{np.log(many) / np.log(few):.2f}x"
            yield make.__name__.replace("_", " "), f"{epsilon:,}", f"{many:,}", *cells, allowed


if __name__ == "__main__":
    chosen = start(__doc__, "shapely")
    header = "Input|epsilon, ms|simplify, ms|Speed-up|Vertices|Share of simplify's"
    print_table(f"polygonize with an epsilon of {EPSILON}", header, real_rows(chosen))
    if not chosen.pattern:
        header = "Input|Epsilon|Vertices|approxContours|polygonize|n log n"
        print_table("Time per vertex at a megapixel, over that at a tenth", header, growth_rows())
