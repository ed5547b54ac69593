"""Uses every Python function, keyword and sample flag of release 0.1.0. Never edit this file to make a change pass."""

import json
import subprocess
import sys
from pathlib import Path

import dilated_contours as package
import numpy as np
import pytest
from PIL import Image

SAMPLES = Path(__file__).parents[3] / "samples"
LABELS = np.array([[1, 1, 1, 0, 2, 0, 2], [1, 0, 1, 0, 0, 0, 0], [1, 1, 1, 0, 0, 3, 3]], np.uint8)
MASK = LABELS.clip(0, 1)
OPTIONS = {"mode": 0, "method": 2, "offset": (0.5, 0.5), "connectivity": 8, "vertices": 1}
DOT = '<path data-label="1" fill="red" fill-rule="evenodd" d="M0,0.5 0.5,1 1,0.5 0.5,0Z"/>'


def test_constants(dc):
    groups = {
        "RETR_": {"EXTERNAL": 0, "LIST": 1, "CCOMP": 2, "TREE": 3, "FLOODFILL": 4},
        "CHAIN_APPROX_": {"NONE": 1, "SIMPLE": 2, "TC89_L1": 3, "TC89_KCOS": 4},
        "CONTOUR_": {"DILATED": 0, "CORNERS": 1, "CENTERS": 2},
        "": {"FILLED": -1, "LINE_4": 4, "LINE_8": 8, "LINE_AA": 16},
    }
    for prefix, values in groups.items():
        assert {name: getattr(dc, prefix + name) for name in values} == values


def test_masks(dc):
    contours, hierarchy = dc.dilatedContours(MASK)
    assert [contour.shape for contour in contours] == [(6, 1, 2), (4, 1, 2), (4, 1, 2), (12, 1, 2), (4, 1, 2)]
    assert (contours[0].dtype, hierarchy.dtype, hierarchy[0, 4].tolist()) == (np.float32, np.int32, [-1, -1, -1, 3])
    for contours, _ in dc.dilatedContours(image=MASK, **OPTIONS), dc.dilatedContours(MASK, *OPTIONS.values()):
        assert contours[0][:, 0].tolist() == [[5, 2], [5, 3], [7, 3], [7, 2]]

    assert dc.dilatedContoursPacked(MASK)[1][:, 0].tolist() == [0, 6, 10, 14, 26, 30]
    for result in dc.dilatedContoursPacked(image=MASK, **OPTIONS), dc.dilatedContoursPacked(MASK, *OPTIONS.values()):
        assert [array.shape for array in result] == [(16, 1, 2), (5, 1), (1, 4, 4)]
    assert dc.dilatedContours(MASK * 0) == ((), None)


@pytest.mark.parametrize(("name", "length"), [("dilatedLabelContours", 3), ("dilatedLabelContoursPacked", 4)])
def test_labels(dc, name, length):
    trace = getattr(dc, name)
    assert len(trace(LABELS)) == length
    assert trace(LABELS)[-1].tolist() == [[1], [1], [2], [2], [3]]
    for result in trace(labels=LABELS, **OPTIONS, background=2), trace(LABELS, *OPTIONS.values(), 2):
        assert result[-1].tolist() == [[0], [0], [1], [3]]
    assert len(getattr(package, name)(LABELS, background=None)[-1]) == 7


def test_find_contours_parallel(dc):
    by_name = dc.findContoursParallel(image=MASK, mode=3, method=2, contours=None, hierarchy=None, offset=(1, 2))
    for contours, hierarchy in by_name, dc.findContoursParallel(MASK, 3, 2, None, None, (1, 2)):
        assert (contours[0].tolist(), contours[0].dtype) == ([[[6, 4]], [[7, 4]]], np.int32)
        assert hierarchy.shape == (1, 5, 4)
    assert len(dc.findContoursParallel(MASK, 0, 4)[0]) == 4
    assert len(package.findContoursParallel(MASK != 0, 1, 1)[0]) == 5


def test_drawing(dc):
    contours, hierarchy = dc.dilatedContours(MASK, offset=(1, 1))
    arguments = {"contours": contours, "contourIdx": -1, "color": 1, "thickness": -1, "lineType": 8}
    arguments |= {"hierarchy": hierarchy, "maxLevel": 1, "offset": (-1, -1)}
    assert np.array_equal(dc.drawDilatedContours(image=MASK * 0, **arguments), MASK)
    assert np.array_equal(dc.drawDilatedContours(MASK * 0, *arguments.values()), MASK)
    assert dc.drawDilatedContours(MASK * 0, [np.array([[[0, 0]], [[4, 0]]], np.int32)], 0, 7).sum() == 35


def test_threads():
    package.setNumThreads(nthreads=1)
    assert package.getNumThreads() == 1
    package.setNumThreads(-1)


@pytest.mark.parametrize("name", ["dilatedLabelContours", "dilatedLabelContoursPacked"])
def test_exports(dc, name):
    result = getattr(dc, name)(LABELS)
    geometries, labels = package.to_shapely(result)
    assert [(one.geom_type, one.area) for one in geometries] == [("Polygon", 8), ("MultiPolygon", 1), ("Polygon", 1.5)]
    assert (labels.tolist(), labels.dtype) == ([1, 2, 3], np.int32)
    assert package.to_shapely(result=result, split=True)[1].tolist() == [1, 2, 2, 3]

    outline = [5, 2.5, 5.5, 3, 6.5, 3, 7, 2.5, 6.5, 2, 5.5, 2]
    last = {"segmentation": [outline], "area": 2, "bbox": [5, 2, 2, 1], "iscrowd": 0, "label": 3}
    assert package.to_coco(result)[2] == last
    assert [one["area"] for one in package.to_coco(result=result, split=True)] == [8, 1, 1, 2]

    assert [one["properties"] for one in package.to_geojson(result)["features"]] == [{"label": n} for n in (1, 2, 3)]
    collection = package.to_geojson(result=result, transform=(2, 0, 10, 0, -2, 20), split=True)
    ring = [[22, 19], [23, 18], [24, 19], [23, 20], [22, 19]]
    assert json.loads(json.dumps(collection))["features"][1]["geometry"] == {"type": "Polygon", "coordinates": [ring]}
    assert package.to_geojson(result, (2, 0, 10, 0, -2, 20), split=True) == collection

    assert package.to_svg(result, LABELS.shape).count("<path") == 3
    document = package.to_svg(result=dc.dilatedContours(MASK[:1, :1]), shape=(1, 2), fill="red", split=True)
    opening = '<svg xmlns="http://www.w3.org/2000/svg" width="2" height="1" viewBox="0 0 2 1">'
    assert document == f"{opening}\n{DOT}\n</svg>\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.fromarray(LABELS).save("labels.png")
    return lambda *command: subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_mask_to_polygons(run):
    def convert(output, *flags):
        run(sys.executable, SAMPLES / "mask_to_polygons.py", "labels.png", output, *flags)
        return Path(output).read_text()

    def labels_with(*flags):
        return [one["properties"]["label"] for one in json.loads(convert("out.geojson", *flags))["features"]]

    assert labels_with() == [1, 2, 3]
    assert labels_with("--split", "--background", "none", "--connectivity", "8") == [0, 0, 1, 2, 2, 3]
    assert labels_with("--background=1") == [0, 2, 3]
    dataset = json.loads(convert("out.json", "--threshold", "1", "--invert"))
    assert dataset["images"] == [{"id": 1, "file_name": "labels.png", "height": 3, "width": 7}]
    assert [(one["category_id"], one["area"]) for one in dataset["annotations"]] == [(1, 17)]
    assert convert("out.svg").count("data-label") == 3
    assert convert("out.csv").startswith('label,WKT\n1,"POLYGON ((')


def test_compare_find_contours_py(run):
    flags = "--threshold", "1.5", "--invert", "--connectivity", "8"
    assert " 17 foreground pixels" in run(sys.executable, SAMPLES / "compare_find_contours.py", "labels.png", *flags)


def test_compare_find_contours_cpp(run, pytestconfig):
    program = pytestconfig.getoption("cpp_sample") or pytest.skip("needs --cpp-sample")
    flags = "--threshold", "1.5", "--invert", "--connectivity", "8", "--region", "0,0,3,3", "--output", "picture.png"
    assert " 17 foreground pixels" in run(program, "labels.png", *flags)
    assert Path("picture.png").exists()
    assert "--region" in run(program, "--help")
