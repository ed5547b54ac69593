"""Uses every Python function and keyword that release 0.2.0 added. Never edit this file to make a change pass."""

import json
import pickle
from pathlib import Path

import dask.array
import dilated_contours as package
import geopandas
import numpy as np
import pyarrow
import pycocotools.mask
import pytest
import rioxarray  # noqa: F401
import xarray
from rasterio.transform import Affine

WRITTEN = Path(__file__).with_name("written")  # by that release
LABELS = np.array([[1, 1, 1, 0, 2, 0, 2], [1, 0, 1, 0, 0, 0, 0], [1, 1, 1, 0, 0, 3, 3]], np.uint8)
UTM = 30, 0, 500_000, 0, -30, 4_000_000
OPTIONS = {"outline": "corners", "level": None, "connectivity": 8, "min_area": 2, "transform": UTM, "crs": 32633}


def test_version():
    assert tuple(map(int, package.__version__.split(".")[:2])) >= (0, 2)


def test_lossless_contours(dc):
    mask = LABELS.clip(0, 1)
    contours, _ = dc.dilatedContours(mask, method=dc.CHAIN_APPROX_LOSSLESS)
    assert (dc.CHAIN_APPROX_LOSSLESS, len(contours[3]) < 12) == (16, True)
    assert np.array_equal(dc.drawDilatedContours(mask * 0, contours, -1, 1, -1), mask)


@pytest.mark.parametrize("name", ["dilatedIsoContours", "dilatedIsoContoursPacked"])
def test_contours_at_a_level(dc, name):
    trace, heights = getattr(dc, name), np.array([[0, 4, 0]], np.float32)
    options = {"mode": 1, "offset": (1, 0), "connectivity": 8}
    assert np.reshape(trace(heights, 1)[0], (-1, 2)).tolist() == [[0.25, 0], [1, 0.5], [1.75, 0], [1, -0.5]]
    for result in trace(image=heights, level=1, **options), trace(heights, 1, *options.values()):
        assert (np.ravel(result[0])[0], result[-1].shape) == (1.25, (1, 1, 4))
    assert package.to_shapely(trace(heights, 1))[0][0].area == 0.75


def test_polygonize():
    polygons = package.polygonize(LABELS)
    assert isinstance(polygons, package.Polygons)
    assert (len(polygons), polygons.labels.tolist(), polygons.areas.tolist()) == (4, [1, 2, 2, 3], [8, 1, 1, 2])
    assert polygons.boxes.tolist() == [[0, 0, 3, 3], [4, 0, 5, 1], [6, 0, 7, 1], [5, 2, 7, 3]]
    frame = package.polygonize(image=LABELS, background=(0, 3), split=False, **OPTIONS).to_geopandas()
    assert (list(frame), frame.crs, frame.geometry.area.tolist()) == (["label", "area", "geometry"], 32633, [8100])
    assert package.polygonize(LABELS, background=None, split=False).labels.tolist() == [0, 1, 2, 3]
    assert package.polygonize(LABELS, outline="lossless").areas.tolist() == [8, 1, 1, 2]
    assert package.polygonize(LABELS, outline="subpixel", level=2.25).to_shapely()[0].bounds == (5.25, 2.25, 7, 3)
    assert package.polygonize(np.ma.masked_equal(LABELS, 2).astype(float)).labels.tolist() == [1, 3]
    with pytest.raises(ValueError, match="level"):
        package.polygonize(LABELS / 2)


def test_a_data_array_brings_its_place_and_nodata():
    centres = {"y": 3_999_985 - 30 * np.arange(3), "x": 500_015 + 30 * np.arange(7)}
    array = xarray.DataArray(LABELS, centres).rio.write_crs(32633).rio.write_nodata(2)
    frame = package.polygonize(array).to_geopandas()
    assert (frame["label"].tolist(), frame.crs) == ([1, 3], 32633)
    assert frame.total_bounds.tolist() == [500_000, 3_999_910, 500_210, 4_000_000]


def test_masks():
    runs = pycocotools.mask.encode(np.asfortranarray(LABELS == 2, np.uint8))
    found = package.polygonize_masks([LABELS == 3, LABELS == 9, runs, {"size": [3, 7], "counts": [20, 1]}])
    assert (found.labels.tolist(), found.areas.tolist()) == ([0, 2, 3], [2, 2, 1])
    found.labels[:] = [17, 4, 5]
    assert [line.split()[0] for line in found.to_yolo()] == ["17", "4", "5"]
    stack = np.stack([LABELS, LABELS // 3])[:, np.newaxis]
    assert package.polygonize_masks(masks=stack, split=True, **OPTIONS).areas.tolist() == [9, 2, 2]
    assert package.polygonize_masks(stack, level=1.5).areas.tolist() == [4]


def test_strips_and_dask():
    assert [one.labels.tolist() for one in package.polygonize_strips([LABELS[:2], LABELS[2:]])] == [[2, 2], [], [1, 3]]
    batches = package.polygonize_strips(strips=iter(LABELS[:, np.newaxis]), background=0, split=True, **OPTIONS)
    assert [geometry.area for batch in batches for geometry in batch.to_shapely()] == [8100, 1800]
    lazy = package.polygonize_dask(array=dask.array.from_array(LABELS, chunks=2), background=0, split=True, **OPTIONS)
    frame = lazy.compute()
    assert (list(frame), sorted(frame["area"]), frame.crs) == (["label", "area", "geometry"], [2, 9], 32633)


def test_members_of_polygons():
    polygons = package.polygonize(LABELS)
    selections = 3, slice(3, None), [-1], polygons.labels == 3
    assert [polygons[selection].areas.tolist() for selection in selections] == [[2]] * 4
    assert [one.labels.tolist() for one in polygons] == [[1], [2], [2], [3]]
    assert [geometry.area for geometry in polygons.to_shapely()] == [8, 0.5, 0.5, 1.5]
    assert len(polygons.simplify(tolerance=1).to_shapely()[0].exterior.coords) < 9

    outline = [5, 2.5, 5.5, 3, 6.5, 3, 7, 2.5, 6.5, 2, 5.5, 2]
    last = {"segmentation": [outline], "area": 2, "bbox": [5, 2, 2, 1], "iscrowd": 0, "label": 3}
    assert polygons.to_coco()[3] == last
    for annotations in polygons.to_coco(True), polygons.to_coco(rle=True):
        assert np.array_equal(pycocotools.mask.decode(annotations[3]["segmentation"]), LABELS == 3)
    assert polygons.to_yolo() == (WRITTEN / "labels.txt").read_text().splitlines()
    assert polygons.to_svg() == (WRITTEN / "labels.svg").read_text()
    assert polygons.to_svg(fill="red").count('fill="red"') == polygons._repr_svg_().count("<path") == 4
    assert polygons.__geo_interface__["features"][0]["properties"] == {"label": 1, "area": 8}
    assert pyarrow.table(polygons).column_names == ["label", "area", "geometry"]
    assert "4 objects" in repr(polygons)


@pytest.mark.parametrize("suffix", ["geojson", "json", "txt", "svg", "csv"])
def test_text_files(tmp_path, suffix):
    package.polygonize(LABELS).write(path := tmp_path / f"labels.{suffix}")
    parse = json.loads if suffix.endswith("json") else str
    assert parse(path.read_text()) == parse((WRITTEN / path.name).read_text())


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "fgb", "shp", "parquet"])
def test_maps(tmp_path, suffix):
    path = str(tmp_path / f"a.{suffix}")
    package.polygonize(LABELS, transform=Affine(*UTM), crs="EPSG:32633").write(path=path)
    frame = (geopandas.read_parquet if suffix == "parquet" else geopandas.read_file)(path)
    assert (list(frame), frame.crs, set(frame.geom_type)) == (["label", "area", "geometry"], 32633, {"Polygon"})
    rows = zip(frame["label"], frame["area"], frame.geometry.area, strict=True)
    assert sorted(rows) == [(1, 8, 7200), (2, 1, 450), (2, 1, 450), (3, 2, 1350)]


def test_options_of_coco_files(tmp_path):
    package.polygonize(LABELS).write(tmp_path / "a.json", rle=True, image_name="photo.jpg")
    dataset = json.loads((tmp_path / "a.json").read_text())
    assert (dataset["images"][0]["file_name"], dataset["annotations"][0]["segmentation"]["size"]) == (
        "photo.jpg",
        [3, 7],
    )


def test_a_pickle_opens_whole():
    stored = pickle.loads((WRITTEN / "polygons.pickle").read_bytes())
    made = package.polygonize(LABELS, split=False, transform=UTM, crs="EPSG:32633")
    for polygons in stored, pickle.loads(pickle.dumps(stored)):
        assert (polygons.labels.tolist(), polygons.areas.tolist()) == ([1, 2, 3], [8, 2, 2])
        assert polygons.boxes.tolist() == [[0, 0, 3, 3], [4, 0, 7, 1], [5, 2, 7, 3]]
        assert (polygons.to_geopandas().crs, polygons.__geo_interface__) == (32633, made.__geo_interface__)
        assert polygons.to_coco(rle=True) == made.to_coco(rle=True)
        assert len(polygons.simplify(1)) == 3
