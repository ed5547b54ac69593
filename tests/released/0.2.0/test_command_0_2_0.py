"""Uses every flag that release 0.2.0 gave the command and the samples. Never edit this file to make a change pass."""

import json
import signal
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path

import geopandas
import numpy as np
import pyogrio
import pytest
import rasterio
import tifffile
from PIL import Image

SAMPLES = Path(__file__).parents[3] / "samples"
WRITTEN = Path(__file__).with_name("written")  # by that release
LABELS = np.array([[1, 1, 1, 0, 2, 0, 2], [1, 0, 1, 0, 0, 0, 0], [1, 1, 1, 0, 0, 3, 3]], np.uint8)
TEXT_FORMATS = ["geojson", "json", "txt", "svg", "csv"]
MAP_FORMATS = ["geojson", "gpkg", "fgb", "shp", "parquet"]


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("masks").mkdir()
    for name, labels in ("labels.png", LABELS), ("masks/a.png", LABELS), ("masks/b.bmp", LABELS.T * 2):
        Image.fromarray(labels).save(name)
    np.save("labels.npy", LABELS)
    np.savez("labels.npz", LABELS)
    tifffile.imwrite("stack.tif", np.stack([LABELS, LABELS * 2]), photometric="minisblack", metadata={"axes": "ZYX"})
    place = {"transform": rasterio.Affine(30, 0, 500_000, 0, -30, 4_000_000), "crs": "EPSG:32633"}
    with rasterio.open("map.tif", "w", "GTiff", 7, 3, 2, dtype="uint8", nodata=2, **place) as file:
        file.write(np.stack([LABELS, LABELS * 3]))


@pytest.fixture
def run(capsys, monkeypatch):
    """Calls what the installed script calls, in this process, which saves importing the libraries each time."""
    (script,) = entry_points(group="console_scripts", name="dilated-contours")

    def run(line):
        monkeypatch.setattr(sys, "argv", [script.name, *line.split()])
        assert not script.load()()
        return capsys.readouterr().out

    handler = signal.getsignal(signal.SIGTERM)
    yield run
    signal.signal(signal.SIGTERM, handler)


def start(*command):
    return subprocess.run([sys.executable, *command], capture_output=True, text=True)


def read_table(name):
    return (geopandas.read_parquet if name.endswith(".parquet") else geopandas.read_file)(name)


@pytest.mark.parametrize("suffix", TEXT_FORMATS)
def test_text_files(run, suffix):
    name, parse = f"labels.{suffix}", json.loads if suffix.endswith("json") else str
    assert run(f"labels.png {name}") == f"Wrote 4 objects to {name}\n"
    assert parse(Path(name).read_text()) == parse((WRITTEN / name).read_text())


@pytest.mark.parametrize("suffix", MAP_FORMATS)
def test_maps_keep_their_place_and_lose_their_nodata(run, suffix):
    run(f"map.tif a.{suffix} --band 1")
    frame = read_table(f"a.{suffix}")
    assert (list(frame), frame.crs, sorted(frame["label"])) == (["label", "area", "geometry"], 32633, [1, 3])
    assert frame.total_bounds.tolist() == [500_000, 3_999_910, 500_210, 4_000_000]


@pytest.mark.parametrize(("flags", "kind"), [("", "Polygon"), ("--connectivity 8", "MultiPolygon")])
def test_the_layer_of_a_geopackage(run, flags, kind):
    run(f"labels.png cover.gpkg {flags}")
    assert pyogrio.list_layers("cover.gpkg").tolist() == [["cover", kind]]


@pytest.mark.parametrize(
    ("line", "labels", "areas"),
    [
        ("labels.npy --split --outline dilated --connectivity 4", [1, 2, 2, 3], [8, 0.5, 0.5, 1.5]),
        ("labels.npz --no-split --outline corners", [1, 2, 3], [8, 2, 2]),
        ("labels.png --outline corners --min-area 2 --connectivity 8", [1, 3], [9, 2]),
        ("labels.png --outline corners --background 0,1 --background 2", [3], [2]),
        ("labels.png --outline corners --background none --no-split", [0, 1, 2, 3], [9, 8, 2, 2]),
        ("labels.png --outline corners --level 2", [1], [2]),
        ("labels.png --outline corners --invert --no-split", [1], [9]),
        ("labels.png --outline corners --invert --level 1", [1], [17]),
        ("labels.png --outline corners --level 2 --simplify 0.1", [1], [2]),
        ("labels.png --outline subpixel --level 1.5 --min-area 2", [1], [1.5]),
        ("labels.png --outline corners --level 2 --transform -2,0,7,0,3,9 --crs EPSG:3857", [1], [12]),
        ("stack.tif --outline corners --page 2", [2, 4, 4, 6], [8, 1, 1, 2]),
        ("map.tif --outline corners --band 2 --transform none", [3, 6, 6, 9], [8, 1, 1, 2]),
    ],
)
def test_flags(run, line, labels, areas):
    run(f"{line} a.parquet")
    frame = read_table("a.parquet")
    assert (frame["label"].tolist(), frame.geometry.area.tolist()) == (labels, areas)
    assert frame.crs == (3857 if "--crs" in line else None)


def test_lossless_outlines_as_run_lengths(run):
    run("labels.png a.json --outline lossless --rle")
    assert json.loads(Path("a.json").read_text())["annotations"][3]["segmentation"] == {
        "size": [3, 7],
        "counts": "a0120",
    }


@pytest.mark.parametrize("inputs_given", ["masks", "masks/a.png masks/b.bmp"])
def test_several_images_give_one_coco_file(run, inputs_given):
    assert run(f"{inputs_given} all.json") == "Wrote 8 objects of 2 images to all.json\n"
    assert json.loads(Path("all.json").read_text()) == json.loads((WRITTEN / "all.json").read_text())


@pytest.mark.parametrize("suffix", sorted({*TEXT_FORMATS, *MAP_FORMATS}))
def test_a_folder_of_outputs(run, suffix):
    assert run(f"masks out --format {suffix}") == f"Wrote 8 objects to 2 .{suffix} files in out\n"
    assert {path.stem for path in Path("out").iterdir()} == {"a", "b"}
    assert Path(f"out/a.{suffix}").exists()


def test_a_folder_gets_geojson_by_default(run):
    run("labels.png out/")
    assert Path("out/labels.geojson").read_text() == (WRITTEN / "labels.geojson").read_text()


def test_help_version_and_exit_status():
    lines = "--help", "--version", "missing.png a.svg", "--no-such-flag"
    helped, versioned, *_ = results = [start("-m", "dilated_contours", *line.split()) for line in lines]
    assert [result.returncode for result in results] == [0, 0, 1, 2]
    assert "--outline" in helped.stdout
    assert versioned.stdout.startswith("dilated-contours 0.")


@pytest.mark.parametrize(("line", "labels"), [("stack.tif --page 2", [2, 4, 6]), ("map.tif --band 2", [3, 6, 9])])
def test_the_samples_take_a_page_or_a_band(line, labels):
    assert start(SAMPLES / "mask_to_polygons.py", *line.split(), "a.geojson").returncode == 0
    frame = read_table("a.geojson")
    assert (frame["label"].tolist(), "area" in frame) == (labels, False)
    assert (frame.crs == 32633) == line.startswith("map")
    compared = start(SAMPLES / "compare_find_contours.py", *line.split()).stdout
    assert " 12 foreground pixels" in compared
    assert "CHAIN_APPROX_LOSSLESS" in compared
