"""What the Python benchmarks share: their options, their inputs, and taking turns."""

import argparse
import importlib.metadata
import re
import statistics
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import dilated_contours as dc
import numpy as np
import scipy.ndimage
from numpy.typing import NDArray

ROUNDS, ENOUGH_SECONDS, TURN_SECONDS, LONG_CALL_SECONDS = 9, 4, 0.003, 0.03

Times = dict[str, float]


class Contender(NamedTuple):
    call: Callable[[], Any]
    is_right: Callable[[Any], bool]


def seconds_for(call: Callable[[], Any]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def take_turn(call: Callable[[], Any]) -> float:
    """As in speed.cpp, the first call counts only if it is long."""
    if (first := seconds_for(call)) > LONG_CALL_SECONDS:
        return first
    return statistics.median(seconds_for(call) for _ in range(1 + int(TURN_SECONDS / first)))


def race(name: str, contenders: dict[str, Contender]) -> Times:
    for key, (call, is_right) in contenders.items():
        if not is_right(call()):
            raise SystemExit(f"{key} disagrees with the others on {name}")
    rounds: list[Times] = []
    deadline = time.perf_counter() + ENOUGH_SECONDS
    while len(rounds) < 3 or (len(rounds) < ROUNDS and time.perf_counter() < deadline):
        rounds.append({key: take_turn(contender.call) for key, contender in contenders.items()})
    return {key: statistics.median(turns[key] for turns in rounds) for key in contenders}


def mean_speedup(races: Iterable[Times], ours: str, *peers: str) -> str:
    """Over the fastest of those peers that were measured."""
    ratios = [min(times[peer] for peer in peers if peer in times) / times[ours] for times in races]
    return f"{statistics.geometric_mean(ratios):.1f}x" if ratios else ""


def _all_images(folder: Path | None, kind: str) -> dict[str, NDArray[Any]]:
    if folder is None:
        fields = {
            size: cv2.GaussianBlur(np.random.default_rng(1).random((1024, 1024)), (0, 0), size) for size in (2, 8)
        }
        blobs = {f"blobs{size}": np.asarray(field > 0.5, np.uint8) for size, field in fields.items()}
        return blobs if kind == "binary" else {name: scipy.ndimage.label(mask)[0] for name, mask in blobs.items()}
    source = folder if kind == "binary" and not (folder / kind).is_dir() else folder / kind
    images = {
        file.stem: np.asarray(cv2.imread(str(file), cv2.IMREAD_ANYDEPTH)) for file in sorted(source.glob("*.png"))
    }
    return {name: np.asarray(image != 0, np.uint8) if kind == "binary" else image for name, image in images.items()}


class Inputs(NamedTuple):
    folder: Path | None
    pattern: str

    def images(self, kind: str) -> dict[str, NDArray[Any]]:
        return {name: image for name, image in _all_images(self.folder, kind).items() if re.search(self.pattern, name)}


def start(description: str | None, *peers: str) -> Inputs:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--masks", type=Path, help="a folder with binary/ and labels/; by default, generated images")
    parser.add_argument("--inputs", default="", help="a regular expression for their names")
    options = parser.parse_args()
    dc.setNumThreads(2)
    installed = {package.name.lower(): package.version for package in importlib.metadata.distributions()}
    print("\nPeers:", ", ".join(f"{name} {installed.get(name, 'not installed')}" for name in peers))
    return Inputs(options.masks, options.inputs)
