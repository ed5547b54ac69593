"""RoiSets, read back by roifile and, where Debian's imagej and a JDK are installed, measured by ImageJ itself."""

import base64
import shutil
import subprocess
import zipfile
from pathlib import Path

import dilated_contours as dc
import numpy as np
import pytest
import roifile
from support import from_text, patchy_labels

pytestmark = pytest.mark.usefixtures("in_empty_folder")

IMAGEJ = Path("/usr/share/java/ij.jar")
NAME = "../a=b: ü🐈\n\\ "


def measure(path, shape):
    if not (IMAGEJ.exists() and shutil.which("javac")):
        pytest.skip("needs Debian's imagej and default-jdk-headless")
    program = Path(__file__).with_name("MeasureRois.java")
    command = ["java", "-Djava.awt.headless=true", "-cp", IMAGEJ, program, path, *map(str, shape[::-1])]
    return [line.split("\t") for line in subprocess.check_output(command, errors="replace").splitlines()]


def test_a_roi_for_each_object_with_its_holes_and_its_slice():
    dc.polygonize(from_text("111.2.2/1.1..../111..33"), split=False).assign(page=[1, 2, 2], name=NAME).write("a.zip")
    rois = roifile.roiread("a.zip")
    assert [(roi.position, len(roi.coordinates(multi=True))) for roi in rois] == [(1, 2), (2, 2), (2, 1)]
    assert rois[2].coordinates().tolist() == [[5, 2.5], [5.5, 3], [6.5, 3], [7, 2.5], [6.5, 2], [5.5, 2]]
    with zipfile.ZipFile("a.zip") as archive:
        assert archive.namelist() == [f"000{number}-___a_b_ ü___ .roi" for number in (1, 2, 3)]


@pytest.mark.exhaustive
def test_imagej_measures_exactly_the_pixels():
    pages, batches = [], []
    for index, labels in enumerate(patchy_labels(24)):
        for outline in "dilated", "corners", "lossless":
            pages.append(labels)
            polygons = dc.polygonize(
                np.pad(labels, [(0, 30 - side) for side in labels.shape]),
                outline=outline,
                connectivity=4 + index % 2 * 4,
                split=index % 3 > 0,
            )
            batches.append(polygons.assign(page=len(pages), name=NAME))
    dc.write(batches, "a.zip")
    rows = measure("a.zip", (30, 30))
    assert [int(row[4]) for row in rows] == [area for polygons in batches for area in polygons.areas]
    painted = [np.zeros_like(labels) for labels in pages]
    for _, page, label, name, _, pixels in rows:
        x, y = np.array(pixels.split(), int).reshape(-1, 2).T
        painted[int(page) - 1][y, x] += int(label)
        assert base64.b64decode(name).decode("utf-16-be") == NAME
    assert all(map(np.array_equal, painted, pages))


@pytest.mark.exhaustive
def test_imagej_finds_objects_beyond_16_bits():
    labels = np.zeros((3, 70_000), np.uint8)
    labels[:2, 40_000:40_002], labels[1, 69_998:] = 1, 2
    dc.polygonize(labels).write("a.zip")
    rows = measure("a.zip", labels.shape)
    assert [(row[0], row[4], row[5].split()[:2]) for row in rows] == [
        ("0001-1", "4", ["40000", "0"]),
        ("0002-2", "2", ["69998", "1"]),
    ]
