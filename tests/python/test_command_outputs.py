"""--layer, --to-crs and --page all, and the side files that the command must spare."""

import json
from pathlib import Path

import consumers
import numpy as np
import pyogrio
import pytest
import rasterio
import roifile
import tifffile
from command import convert, failure, run
from PIL import Image
from support import from_text

pytestmark = pytest.mark.usefixtures("in_empty_folder")

LABELS = from_text("111.2.2/1.1..../111..33")
STACK = np.stack([LABELS, LABELS * 0, LABELS[::-1] * 2, LABELS // 3, LABELS // 2])


@pytest.fixture
def grid(in_empty_folder):
    place = {"transform": rasterio.Affine(30, 0, 500_000, 0, -30, 4_000_000), "crs": "EPSG:32633"}
    with rasterio.open("cover.asc", "w", "AAIGrid", 7, 3, 1, dtype="uint8", **place) as file:
        file.write(LABELS, 1)


@pytest.mark.usefixtures("grid")
def test_layers_and_reprojecting():
    run("cover.asc", "all.gpkg")
    run("cover.asc", "all.gpkg", "--layer", "web", "--to-crs", "4326")
    layers = {name: pyogrio.read_info("all.gpkg", layer=name)["crs"] for name, _ in pyogrio.list_layers("all.gpkg")}
    assert layers == {"all": "EPSG:32633", "web": "EPSG:4326"}
    assert "use --to-crs" in failure("cover.asc", "a.gpkg", "--crs", "EPSG:4326")
    assert "--to-crs needs" in failure("cover.asc", "a.gpkg", "--to-crs", "4326", "--transform", "none")


@pytest.mark.usefixtures("grid")
def test_the_prj_of_the_input_never_changes():
    before = Path("cover.prj").read_bytes()
    for _ in "without a Shapefile", "with one":
        for words in ["--transform", "none"], ["--crs", "32634"], ["--to-crs", "4326"]:
            assert "cover.prj" in failure("cover.asc", "cover.shp", *words)
        assert convert("cover.asc", output="cover.shp").crs == 32633
        assert Path("cover.prj").read_bytes() == before


@pytest.mark.usefixtures("grid")
@pytest.mark.parametrize("words", ["--layer a", "--to-crs 4326", "--page all"])
def test_what_an_svg_cannot_do_is_said(words, capsys):
    run("cover.asc", "a.svg", *words.split())
    (note,) = capsys.readouterr().err.splitlines()
    assert words.split()[0] in note
    assert np.array_equal(consumers.render_svg(Path("a.svg").read_text()), LABELS)


@pytest.mark.parametrize("name", ["imagej.tif", "plain.tif", "a.npz", "a.png"])
def test_all_pages(name, capsys):
    if name == "a.npz":
        np.savez(name, *STACK)
    elif name == "a.png":
        Image.fromarray(STACK[0]).save(name, save_all=True, append_images=[Image.fromarray(one) for one in STACK[1:]])
    else:
        tifffile.imwrite(name, STACK, imagej=name == "imagej.tif")
    assert "--page all" in failure(name, "a.parquet")
    frame = convert(name, "--page", "all", output="a.parquet")
    pages = [frame[frame["page"] == page] for page in range(1, 6)]
    assert np.array_equal([consumers.burn(one.geometry, one["label"], LABELS.shape) for one in pages], STACK)
    run(name, "a.zip", "--page", "all")
    assert [roi.position for roi in roifile.roiread("a.zip")] == frame["page"].tolist()
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(("name", "axes"), [("a.tif", "TZ"), ("a.ome.tif", "ZT"), ("a.tif", "TC")])
def test_qupath_gets_the_depth_and_the_time_of_a_hyperstack(name, axes):
    stack = np.arange(1, 41, dtype=np.uint8).reshape(5, 8, 1, 1) * np.ones((2, 6), np.uint8)
    tifffile.imwrite(name, stack, imagej=name == "a.tif", metadata={"axes": f"{axes}YX"})
    run(name, "a.geojson", "--page", "all", "--classes", ",".join(f"{label}=cell" for label in range(1, 41)))
    features = json.loads(Path("a.geojson").read_text())["features"]
    assert len(features) == 40
    for one in features:
        place = dict(zip(axes, divmod(one["properties"]["label"] - 1, 8), strict=True))
        assert one["geometry"]["plane"] == {"c": -1, "z": place.get("Z", 0), "t": place["T"]}
        assert one["properties"]["classification"] == {"name": "cell"}
