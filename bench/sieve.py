"""Races sieveLabels against rasterio's sieve, and shows how its time and its memory grow."""

import math
import multiprocessing
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import dilated_contours as dc
import numpy as np
import rasterio.features
import skimage.measure
from numpy.typing import NDArray
from racing import Contender, Inputs, Times, mean_speedup, race, start
from tables import Row, print_table

LIMIT = 20


def areas_at(labels: NDArray[Any]) -> NDArray[Any]:
    """For each pixel, the area of its piece."""
    pieces = skimage.measure.label(labels.astype(np.int32) + 1, connectivity=1)
    return np.asarray(np.bincount(pieces.ravel())[pieces])


def keeps_large_pieces(labels: NDArray[Any], limit: int, sieved: NDArray[Any]) -> bool:
    return bool((areas_at(labels)[sieved != labels] < limit).all())


def is_sieved(labels: NDArray[Any], limit: int, sieved: NDArray[Any]) -> bool:
    return keeps_large_pieces(labels, limit, sieved) and areas_at(sieved).min() >= limit


def on_threads(count: int, labels: NDArray[Any], limit: int) -> Contender:
    def call() -> NDArray[Any]:
        if dc.getNumThreads() != count:
            dc.setNumThreads(count)
        return dc.sieveLabels(labels, limit)

    return Contender(call, partial(is_sieved, labels, limit))


def race_rows(images: dict[str, NDArray[Any]]) -> Iterator[Row]:
    races: list[Times] = []
    for name, labels in images.items():
        peer = Contender(partial(rasterio.features.sieve, labels, LIMIT), partial(keeps_large_pieces, labels, LIMIT))
        contenders = {"one": on_threads(1, labels, LIMIT), "two": on_threads(2, labels, LIMIT), "rasterio": peer}
        races.append(times := race(name, contenders))
        ours, theirs = dc.sieveLabels(labels, LIMIT), peer.call()
        yield (
            name,
            f"{times['rasterio'] * 1e3:.1f}",
            *(f"{times[key] * 1e3:.2f} ({times['rasterio'] / times[key]:.1f}x)" for key in ("one", "two")),
            " / ".join(f"{np.count_nonzero(sieved != labels):,}" for sieved in (ours, theirs)),
            " / ".join(f"{np.count_nonzero(areas_at(sieved) < LIMIT):,}" for sieved in (ours, theirs)),
        )
    yield "mean", "", mean_speedup(races, "one", "rasterio"), mean_speedup(races, "two", "rasterio"), "", ""


def noise(side: int) -> NDArray[Any]:
    return np.random.default_rng(1).integers(0, 4, (side, side), np.uint8)


def spiral(side: int) -> NDArray[Any]:
    """Two arms, each one pixel wide, with a speck for every hundred pixels."""
    y, x = np.indices((side, side))
    depth = np.minimum(np.minimum(x, y), side - 1 - np.maximum(x, y))
    return with_specks((depth + (y == x + 1) * (2 * y < side)) % 2)


def zigzag(side: int) -> NDArray[Any]:
    """Teeth two pixels wide, with specks likewise."""
    y, x = np.indices((side, side))
    return with_specks((x + np.abs(y % 16 - 8)) // 2 % 2)


def with_specks(labels: NDArray[Any]) -> NDArray[Any]:
    return np.where(np.random.default_rng(1).random(labels.shape) < 0.01, 2, labels).astype(np.uint8)


def all_different(side: int) -> NDArray[Any]:
    return np.arange(side * side, dtype=np.int32).reshape(side, side)


def growth_rows(inputs: Inputs) -> Iterator[Row]:
    scenes: list[Callable[[int], NDArray[Any]]] = [noise, spiral, zigzag, all_different]
    for scene in (scene for scene in scenes if re.search(inputs.pattern, scene.__name__)):
        small, large = scene(1000), scene(round(1000 * math.sqrt(10)))
        cells = []
        for limit in LIMIT, 1000:
            times = race(scene.__name__, {"small": on_threads(1, small, limit), "large": on_threads(1, large, limit)})
            each = times["small"] / small.size, times["large"] / large.size
            cells += [f"{each[0] * 1e9:.1f}", f"{each[1] / each[0]:.2f}x"]
        yield scene.__name__.replace("_", " "), *cells


def peak_megabytes() -> float:
    """Of this process. Unlike getrusage, it does not begin with that of the parent."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def stream_megabytes(rows: int, limit: int) -> float:
    rng = np.random.default_rng(1)
    strip = with_specks(rng.integers(0, 4, (5, 200), np.uint8).repeat(20, 0).repeat(20, 1))
    dc.setNumThreads(2)
    before = peak_megabytes()
    strips = (strip + np.uint8(4 * (index % 2)) for index in range(rows // len(strip)))
    batches = dc.polygonize_strips(strips, sieve=limit, background=None)
    if sum(int(batch.areas.sum()) for batch in batches) != rows * strip.shape[1]:
        raise SystemExit("The polygons of the stream do not cover it")
    return peak_megabytes() - before


def memory_rows(inputs: Inputs) -> Iterator[Row]:
    for limit in (0, LIMIT, 1000) if re.search(inputs.pattern, "stream") else ():
        cells = []
        for rows in 8_000, 80_000:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                cells.append(f"{fresh.submit(stream_megabytes, rows, limit).result():.0f}")
        yield f"{limit:,}", *cells


if __name__ == "__main__":
    inputs = start(__doc__, "rasterio")
    header = "rasterio, ms|1 thread, ms|2 threads, ms|Pixels changed, ours / its|Left in small pieces, ours / its"
    print_table(f"The sieve at {LIMIT} pixels", f"Labels|{header}", race_rows(inputs.images("labels")))
    print_table(f"The sieve at {LIMIT} pixels, on masks", f"Mask|{header}", race_rows(inputs.images("binary")))
    header = f"Input|Limit {LIMIT}: ns for each of 1 million pixels|At 10 million|Limit 1,000: ns|At 10 million"
    print_table("The growth of the sieve, on one thread", header, growth_rows(inputs))
    print_table("Peak MB of a stream of 4,000 columns", "sieve|8,000 rows|80,000 rows", memory_rows(inputs))
