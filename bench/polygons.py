"""Times polygonize from the array to what its user wanted, beside rasterio, contourrs and a loop of findContours."""

import importlib.util
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import cv2
import dilated_contours as dc
import numpy as np
import orjson
import pyarrow
import rasterio.features
import shapely
from numpy.typing import NDArray
from racing import Contender, Inputs, mean_speedup, race, start
from tables import Row, print_table


def geometries_of(shapes: list[Any]) -> Any:
    """The quickest way that we know from GeoJSON-like dicts, several times as fast as shapely.geometry.shape."""
    polygons = [geometry["coordinates"] for geometry, _ in shapes]
    rings = list(chain.from_iterable(polygons))
    points = np.fromiter(chain.from_iterable(chain.from_iterable(rings)), float).reshape(-1, 2)
    offsets = [np.cumsum([0, *map(len, level)]) for level in (rings, polygons)]
    return shapely.from_ragged_array(shapely.GeometryType.POLYGON, points, offsets)


def table_of(shapes: list[Any]) -> Any:
    return pyarrow.table(
        {"label": [int(value) for _, value in shapes], "geometry": shapely.to_wkb(geometries_of(shapes))}
    )


def write_shapes(shapes: Iterable[Any], file: Path) -> None:
    features = [{"type": "Feature", "properties": {"label": value}, "geometry": geometry} for geometry, value in shapes]
    file.write_bytes(orjson.dumps({"type": "FeatureCollection", "features": features}))


def label_contenders(labels: NDArray[Any], file: Path) -> dict[str, Contender]:
    is_set, count = labels != 0, len(dc.polygonize(labels))

    def by_rasterio() -> list[Any]:
        return list(rasterio.features.shapes(labels, is_set))

    calls: dict[str, Callable[[], Any]] = {
        "ours/Polygons": lambda: dc.polygonize(labels),
        "ours/shapely": lambda: dc.polygonize(labels).to_shapely(),
        "ours/Arrow": lambda: pyarrow.table(dc.polygonize(labels)),
        "ours/GeoJSON": lambda: dc.polygonize(labels).write(file),
        "rasterio/shapely": lambda: geometries_of(by_rasterio()),
        "rasterio/Arrow": lambda: table_of(by_rasterio()),
        "rasterio/GeoJSON": lambda: write_shapes(by_rasterio(), file),
    }
    if importlib.util.find_spec("contourrs"):
        import contourrs

        calls["contourrs/shapely"] = lambda: shapely.from_wkb(
            np.asarray(contourrs.shapes_arrow(labels, nodata=0)["geometry"])
        )
        calls["contourrs/Arrow"] = lambda: contourrs.shapes_arrow(labels, nodata=0)
        calls["contourrs/GeoJSON"] = lambda: write_shapes(contourrs.shapes(labels, nodata=0), file)

    def is_right(result: Any) -> bool:
        return len(orjson.loads(file.read_bytes())["features"] if result is None else result) == count

    return {key: Contender(call, is_right) for key, call in calls.items()}


def label_rows(inputs: Inputs, folder: Path) -> Iterator[Row]:
    goals, races = ("shapely", "Arrow", "GeoJSON"), []
    for name, labels in inputs.images("labels").items():
        races.append(times := race(name, label_contenders(labels, folder / "out.geojson")))
        cells = [f"{1000 * times[f'ours/{goal}']:.2f} ({mean_speedup([times], *_keys(goal))})" for goal in goals]
        yield name, f"{len(dc.polygonize(labels)):,}", f"{1000 * times['ours/Polygons']:.2f}", *cells
    yield "geometric mean", "", "", *(mean_speedup(races, *_keys(goal)) for goal in goals)


def _keys(goal: str) -> list[str]:
    return [f"{who}/{goal}" for who in ("ours", "rasterio", "contourrs")]


def instance_masks() -> NDArray[np.uint8]:
    """A hundred ragged objects of 40 to 500 pixels across, each in a frame of 1080p."""
    rng, masks = np.random.default_rng(1), np.zeros((100, 1080, 1920), np.uint8)
    for mask in masks:
        side = int(rng.integers(40, 500))
        noise = cv2.resize(rng.normal(0, 0.15, (12, 12)), (side, side), interpolation=cv2.INTER_CUBIC)
        top, left = rng.integers(0, 1080 - side), rng.integers(0, 1920 - side)
        mask[top : top + side, left : left + side] = np.hypot(*(np.indices(noise.shape) / side * 2 - 1)) + noise < 0.7
    return masks


def mask_rows() -> Iterator[Row]:
    masks = instance_masks()

    def loop() -> list[Any]:
        return [cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0] for mask in masks]

    calls: dict[str, Callable[[], Any]] = {
        "Polygons": lambda: dc.polygonize_masks(masks),
        "COCO annotations": lambda: dc.polygonize_masks(masks).to_coco(),
        "loop": loop,
        "loop to lists": lambda: [[contour.ravel().tolist() for contour in contours] for contours in loop()],
    }
    times = race("masks", {key: Contender(call, lambda result: len(result) == 100) for key, call in calls.items()})
    for ours, peer in ("Polygons", "loop"), ("COCO annotations", "loop to lists"):
        yield ours, f"{1000 * times[ours]:.1f}", f"{1000 * times[peer]:.1f}", mean_speedup([times], ours, peer)


def growth_rows() -> Iterator[Row]:
    def sieve(side: int) -> NDArray[np.uint8]:
        return np.asarray((np.indices((side, side)) % 2 == 0).any(axis=0), np.uint8)

    def patches(side: int) -> NDArray[np.uint8]:
        return np.random.default_rng(1).integers(0, 6, (side // 4, side // 4), np.uint8).repeat(4, 0).repeat(4, 1)

    steps: dict[str, Callable[[Any], Any]] = {
        "Polygons": dc.polygonize,
        "shapely": lambda image: dc.polygonize(image).to_shapely(),
        "COCO": lambda image: dc.polygonize(image).to_coco(),
        "strips": lambda image: list(dc.polygonize_strips(np.array_split(image, len(image) // 8))),
    }
    for name, make in ("one polygon with 0.1 and 1 million holes", sieve), ("patches of five labels", patches):
        small, large = make(633), make(2001)
        cells = []
        for step in steps.values():
            times = race(
                name,
                {
                    str(one.size): Contender(partial(step, one), lambda result: len(result) > 0)
                    for one in (small, large)
                },
            )
            cells.append(f"{times[str(large.size)] / large.size / times[str(small.size)] * small.size:.2f}x")
        yield name, *cells


if __name__ == "__main__":
    chosen = start(__doc__, "rasterio", "contourrs", "shapely", "pyarrow", "orjson", "opencv-python-headless")
    with tempfile.TemporaryDirectory() as scratch:
        header = "Labels|Objects|Polygons|shapely|Arrow table|GeoJSON file"
        print_table(
            "Milliseconds from an array, and the speed-up over the faster peer",
            header,
            label_rows(chosen, Path(scratch)),
        )
    if not chosen.pattern:
        print_table("100 masks of 1080p", "To|Ours, ms|A loop of cv2.findContours, ms|Speed-up", mask_rows())
        print_table(
            "Time per pixel at 4 megapixels, over that at 0.4",
            "Input|Polygons|shapely|COCO|Strips of 8 rows",
            growth_rows(),
        )
