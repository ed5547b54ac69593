"""Converts a folder of PNG masks to COCO and YOLO, against the time that Pillow takes to decode them."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image
from racing import seconds_for, start
from tables import Row, print_table

COUNT, WIDTH, HEIGHT, ROUNDS = 2000, 640, 480, 3
OUTPUTS = {"COCO": ["all.json"], "YOLO": ["labels", "--format", "yolo"]}
OUTPUTS["YOLO, with --classes"] = [*OUTPUTS["YOLO"], "--classes", ",".join(f"{one}=c{one}" for one in range(1, 256))]
WITH_PEAK = """
import sys
from dilated_contours._command.main import main
main(sys.argv[1:])
print(next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1])
"""


def write_masks(labels: NDArray[Any], folder: Path) -> list[Path]:
    """Each is a different window of the labels, scaled to the usual size, as a palette PNG."""
    rng, files = np.random.default_rng(1), [folder / f"{number:04}.png" for number in range(COUNT)]
    indices = np.asarray(np.unique(labels, return_inverse=True)[1].reshape(labels.shape) % 256, np.uint8)
    colours = rng.integers(0, 256, 768, np.uint8).tobytes()
    height, width = min(HEIGHT, len(labels) * 9 // 10), min(WIDTH, labels.shape[1] * 9 // 10)
    folder.mkdir()
    for file in files:
        top, left = rng.integers(0, np.subtract(labels.shape, (height, width)) + 1)
        window = indices[top : top + height, left : left + width]
        image = Image.fromarray(cv2.resize(window, (WIDTH, HEIGHT), interpolation=cv2.INTER_NEAREST))
        image.putpalette(colours)
        image.save(file)
    return files


def decode(files: list[Path]) -> None:
    for file in files:
        with Image.open(file) as image:
            image.load()


def convert(inputs: list[Path], output: list[str], scratch: Path) -> tuple[float, str, float]:
    """The seconds of the whole process, its objects, and its peak in MB."""
    (folder := scratch / "output").mkdir()
    begin = time.perf_counter()
    printed = subprocess.check_output([sys.executable, "-c", WITH_PEAK, *inputs, *output], cwd=folder, text=True)
    seconds = time.perf_counter() - begin
    shutil.rmtree(folder)
    return seconds, printed.split()[1], int(printed.split()[-1]) * 1024 / 1e6


def rows(name: str, labels: NDArray[Any]) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        files = write_masks(labels, masks := Path(scratch, "masks"))
        for title, output in OUTPUTS.items():
            turns = [
                (seconds_for(lambda: decode(files)), *convert([masks], output, Path(scratch))) for _ in range(ROUNDS)
            ]
            theirs, ours = (statistics.median(float(turn[column]) for turn in turns) for column in (0, 1))
            peaks = convert(files[: COUNT // 10], output, Path(scratch))[2], turns[0][3]
            times = f"{theirs:.2f}", f"{ours:.2f}", f"{ours / theirs:.1f}x"
            yield name, title, turns[0][2], *times, " / ".join(f"{peak:.0f}" for peak in peaks)


if __name__ == "__main__":
    inputs = start(__doc__, "pillow")
    images = inputs._replace(pattern=inputs.pattern or "coco|nuclei|blobs8").images("labels")
    header = f"Labels|To|Objects|Pillow, seconds|The command|Ratio|Peak with {COUNT // 10} / {COUNT} files, MB"
    found = (row for name, labels in images.items() for row in rows(name, labels))
    print_table(f"{COUNT:,} masks of {WIDTH}x{HEIGHT}", header, found)
