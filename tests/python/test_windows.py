"""What Windows does differently. Those tests that can run elsewhere do."""

import json
import os
import stat
import subprocess
import sys
from pathlib import Path

import dilated_contours as dc
import numpy as np
import pytest
import rasterio
import tifffile
from command import COMMAND, failure, run
from PIL import Image
from support import ROOT, from_text

pytestmark = pytest.mark.usefixtures("in_empty_folder")
needs_windows = pytest.mark.skipif(os.name != "nt", reason="needs Windows")

LABELS = from_text("111.2.2/1.1..../111..33")
SUFFIXES = sorted(set(dc.FORMATS.values()))
LETTERS = "ü湖"  # no code page of Windows for one of these languages has the other's letter


def save(name):
    if name.endswith(".npy"):
        np.save(name, LABELS)
    elif name.endswith(".map.tif"):
        place = {"crs": "EPSG:32633", "transform": rasterio.Affine(30, 0, 500_000, 0, -30, 4_000_000)}
        with rasterio.open(name, "w", "GTiff", *LABELS.shape[::-1], 1, dtype="uint8", **place) as dataset:
            dataset.write(LABELS, 1)
    else:
        Image.fromarray(LABELS).save(name)


@pytest.mark.parametrize("suffix", [".geojson", ".json", ".txt", ".svg", ".csv"])
def test_text_has_the_same_line_ends_everywhere(suffix):
    dc.polygonize(LABELS).write(f"a{suffix}")
    assert b"\r" not in Path(f"a{suffix}").read_bytes()


def test_the_installed_command_prints_names_that_the_code_page_lacks():
    save(f"{LETTERS}.png")
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([COMMAND, f"{LETTERS}.png", f"{LETTERS}.json"], capture_output=True, env=environment)
    assert (done.returncode, done.stdout.rstrip()) == (0, b"Wrote 4 objects to \xfc\\u6e56.json"), done.stderr
    assert json.loads(Path(f"{LETTERS}.json").read_bytes())["images"][0]["file_name"] == f"{LETTERS}.png"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_full_paths_with_any_letters(suffix):
    (folder := Path(f"a {LETTERS}").absolute()).mkdir()
    save(str(folder / "a.map.tif"))
    for _ in "new", "replaced":
        run(folder / "a.map.tif", folder / f"{LETTERS}{suffix}")
    assert (folder / f"{LETTERS}{suffix}").stat().st_size > 0
    assert {file.stem for file in folder.iterdir()} == {"a.map", LETTERS}


@needs_windows
@pytest.mark.parametrize("name", ["a.npy", "a.png", "a.tif", "a.map.tif"])
def test_an_input_is_closed_after_reading(name):
    save(name)
    polygons = dc.polygonize(dc.read(name))
    run(name, "a.geojson")
    os.remove(name)
    assert len(polygons) == 4


@needs_windows
@pytest.mark.parametrize("suffix", sorted(set(SUFFIXES) - {".gpkg"}))  # SQLite shares its file
def test_an_output_that_is_open_stays_whole(suffix):
    save("a.npy")
    run("a.npy", f"old{suffix}", "--min-area", 2)
    before = {file: file.read_bytes() for file in Path().iterdir()}
    with open(f"old{suffix}", "rb"):
        assert f"Cannot write old{suffix}" in failure("a.npy", f"old{suffix}")
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


@needs_windows
def test_a_read_only_output_leaves_no_folder_behind():
    dc.polygonize(LABELS).write("a.shp")
    os.chmod("a.dbf", stat.S_IREAD)
    before = sorted(os.listdir())
    dc.polygonize(LABELS).write("a.shp")
    assert sorted(os.listdir()) == before


@needs_windows
def test_wildcards_are_expanded():
    Path("m[1]").mkdir()
    for name in "b.png", "a.png", "c.tif":
        save(f"m[1]/{name}")
    run(r"m[1]\*.png", "all.json")
    assert [image["file_name"] for image in json.loads(Path("all.json").read_bytes())["images"]] == ["a.png", "b.png"]
    assert "Cannot read" in failure("*.gif", "none.json")


@needs_windows
def test_inputs_on_two_drives(tmp_path):
    if ROOT.drive == tmp_path.drive:
        pytest.skip("needs the checkout on another drive than the temporary files")
    save("a.png")
    run("a.png", other := ROOT / "docs/images/conventions.png", "all.json", "--level", 1, "--band", 1)
    names = [image["file_name"] for image in json.loads(Path("all.json").read_bytes())["images"]]
    assert names == [path.as_posix().replace(":", "") for path in (tmp_path / "a.png", other)]


# The event goes to every process of a console, so this runs in one of its own.
PRESS_KEY = """
import glob, os, signal, subprocess, sys, time, ctypes
ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
for number in signal.SIGINT, signal.SIGBREAK:
    signal.signal(number, lambda *_: None)
command = subprocess.Popen(sys.argv[2:], stdin=subprocess.DEVNULL, stdout=sys.stdout, stderr=sys.stderr)
while command.poll() is None and not glob.glob(".*.partial/*"):
    time.sleep(0.05)
ctypes.windll.kernel32.GenerateConsoleCtrlEvent(getattr(signal, sys.argv[1]), 0)
sys.exit(command.wait(120))
"""


@needs_windows
@pytest.mark.parametrize(("suffix", "key"), [("gpkg", "CTRL_C_EVENT"), ("geojson", "CTRL_BREAK_EVENT")])
def test_ctrl_c_leaves_nothing(suffix, key):
    tile = np.random.default_rng(1).integers(0, 4, (256, 256), np.uint8)
    tifffile.imwrite("a.tif", np.tile(tile, (32, 16)), tile=tile.shape)
    words = [sys.executable, "-c", PRESS_KEY, key, COMMAND, "a.tif", f"a.{suffix}"]
    done = subprocess.run(words, capture_output=True, creationflags=subprocess.CREATE_NO_WINDOW, timeout=600)
    assert (done.returncode, done.stderr.rstrip()) == (130, b"dilated-contours: interrupted; nothing was written.")
    assert os.listdir() == ["a.tif"]
