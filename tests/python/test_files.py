"""The same mask, as GDAL, ImageJ, Pillow, tifffile and NumPy save it, through the command."""

import struct
import sys
import zlib
from pathlib import Path

import consumers
import cv2
import numpy as np
import pytest
import rasterio
import rasterio.shutil
import tifffile
from command import convert, failure
from files import LABELS, MASK, UTM, gdal, palette
from PIL import Image
from rasterio.control import GroundControlPoint
from rasterio.transform import Affine
from support import read

pytestmark = [
    pytest.mark.usefixtures("in_empty_folder"),
    pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning"),
]

ORIENTED = {"extratags": [(274, "H", 1, 6, True)]}


def traced(name, *options, transform=None):
    frame = convert(name, *options)
    assert frame.crs.is_engineering if transform is None else frame.crs.to_epsg() == 32633
    return consumers.burn(frame.geometry, frame.get("label"), LABELS.shape, transform=transform or Affine.identity())


TIFF_OPTIONS = [
    {},
    {"byteorder": ">", "bigtiff": True},
    {"photometric": "miniswhite"},
    {"imagej": True},
    {"ome": True},
    {"compression": "zlib", "predictor": True, "rowsperstrip": 4},
    {"compression": "lzw", "tile": (16, 16)},
    {"compression": "zstd"},
    {"compression": "lerc"},
    {"compression": "jpeg2000"},
    {"compression": "png"},
    {"colormap": np.full((3, 256), 9999, np.uint16)},
    ORIENTED,
    ORIENTED | {"compression": "lzw"},
]


@pytest.mark.parametrize("options", TIFF_OPTIONS, ids=str)
def test_tifffile(options):
    tifffile.imwrite("a.tif", LABELS, **options)
    assert np.array_equal(traced("a.tif"), LABELS)


@pytest.mark.parametrize("dtype", ["?", "i1", ">u2", "i4", "u8", "f2", ">f4"])
@pytest.mark.parametrize("compression", [None, "zlib"])
def test_tiff_sample_types(dtype, compression):
    tifffile.imwrite("a.tif", LABELS.astype(dtype), compression=compression)
    assert np.array_equal(traced("a.tif"), LABELS.astype(dtype))


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("photometric", ["minisblack", "miniswhite"])
def test_a_tiff_that_only_pillow_can_decode(monkeypatch, orientation, photometric):
    tags = [(274, "H", 1, orientation, True)]
    tifffile.imwrite("a.tif", LABELS, compression="lzw", photometric=photometric, extratags=tags)
    monkeypatch.setattr(tifffile.TIFF, "DECOMPRESSORS", {})
    assert np.array_equal(traced("a.tif"), LABELS)


def test_pyramids_are_read_at_full_resolution():
    with tifffile.TiffWriter("marked.tif") as marked, tifffile.TiffWriter("slide.tif") as slide:
        for step in 1, 2, 4:
            marked.write(LABELS[::step, ::step], subfiletype=int(step > 1))
            slide.write(LABELS[::step, ::step], tile=(16, 16), metadata=None)
    assert np.array_equal(traced("marked.tif"), LABELS)
    assert np.array_equal(traced("slide.tif"), LABELS)
    rasterio.shutil.copy(gdal("a.tif"), "cog.tif", driver="COG", overview_count=2)
    assert np.array_equal(traced("cog.tif", transform=UTM), LABELS)


@pytest.mark.parametrize(
    "options",
    [
        {"imagej": True},
        {"imagej": True, "truncate": True},
        {"compression": "zlib"},
        {"volumetric": True, "tile": (2, 16, 16)},
    ],
    ids=str,
)
def test_slices_are_asked_for(options):
    tifffile.imwrite("a.tif", np.stack([MASK, MASK, MASK, LABELS, MASK]), **options)
    assert "5 pages. Choose one with --page" in failure("a.tif", "a.svg")
    assert "from 1 to 5" in failure("a.tif", "a.svg", "--page", "6")
    assert np.array_equal(traced("a.tif", "--page", "4"), LABELS)


def test_bands_are_asked_for():
    gdal("two.tif", np.stack([MASK, LABELS]))
    gdal("planes.tif", np.stack([MASK, LABELS, MASK]).astype("u2"), interleave="band")
    tifffile.imwrite("stack.tif", np.stack([MASK, LABELS, MASK]), photometric="rgb", planarconfig="separate")
    cv2.imwrite("deep.png", np.dstack([MASK, LABELS, MASK]).astype("u2"))
    np.save("last.npy", np.dstack([MASK, LABELS]))
    for name in "two.tif", "planes.tif", "stack.tif", "deep.png", "last.npy":
        assert "--band" in failure(name, "a.svg")
        assert np.array_equal(traced(name, "--band", "2", "--transform", "none"), LABELS)


WITH_NODATA = np.where(LABELS == 3, 255, LABELS).astype(np.uint8)
VALID = LABELS != 3


def vrt():
    rasterio.shutil.copy(gdal("a.tif", WITH_NODATA, nodata=255), "a.vrt", driver="VRT")
    return "a.vrt"


def world_file(text="30\r\n0\r\n0\r\n-30\r\n500015\r\n3999985\r\n", encoding="ascii"):
    Image.fromarray(LABELS * VALID).save("a.png")
    Path("a.pgw").write_text(text, encoding)
    Path("a.prj").write_text(rasterio.CRS.from_epsg(32633).to_wkt(version="WKT1_ESRI"), "utf-8-sig")
    return "a.png"


def control_points(error=0):
    corners = [(0, 0), (0, 30), (20, 0), (20, 30)]
    points = [GroundControlPoint(y, x, *(UTM * (x + error * (x * y > 0), y))) for y, x in corners]
    return gdal("a.tif", LABELS * VALID, transform=None, gcps=points)


MAPS = {
    "nodata": lambda: gdal("a.tif", WITH_NODATA, nodata=255),
    "lerc": lambda: gdal("a.tif", WITH_NODATA, nodata=255, compress="lerc_zstd"),
    "two_bits": lambda: gdal("a.tif", nodata=3, nbits=2),
    "sparse": lambda: gdal("a.tif", LABELS * VALID, tiled=True, blockxsize=16, blockysize=16, sparse_ok=True),
    "nan": lambda: gdal("a.tif", np.where(VALID, LABELS, np.nan).astype("f4"), nodata=np.nan),
    "lowest_float": lambda: gdal("a.tif", np.where(VALID, LABELS, -3.4e38).astype("f4"), nodata=-3.4e38),
    "mask_band": lambda: gdal("a.tif", finish=lambda dataset: dataset.write_mask(VALID)),
    "alpha": lambda: gdal("a.tif", np.stack([LABELS, VALID * np.uint8(255)]), alpha="yes"),
    "colours_with_nodata": lambda: gdal("a.tif", np.stack([WITH_NODATA] * 3), nodata=255),
    "palette": lambda: gdal("a.tif", nodata=3, finish=lambda one: one.write_colormap(1, {0: (255,) * 3, 1: (0,) * 3})),
    "sidecar": lambda: gdal("a.tif", WITH_NODATA, nodata=255, profile="BASELINE"),
    "png": lambda: gdal("a.png", WITH_NODATA, nodata=255),
    "jp2": lambda: gdal("a.jp2", LABELS * VALID, driver="JP2OpenJPEG", reversible="yes", quality=100),
    "erdas": lambda: gdal("a.img", WITH_NODATA, nodata=255, driver="HFA"),
    "ascii": lambda: gdal("a.asc", WITH_NODATA, nodata=255),
    "vrt": vrt,
    "world_file": world_file,
    "world_file_from_notepad": lambda: world_file(encoding="utf-16"),
    "control_points": control_points,
}


@pytest.mark.parametrize("write", MAPS.values(), ids=MAPS)
def test_place_and_nodata_carry_over(write):
    name = write()
    assert np.array_equal(traced(name, transform=UTM), LABELS * VALID)
    assert 0 not in convert(name)["label"].tolist()


def test_a_place_that_is_not_affine_or_not_readable_is_refused():
    assert "gdalwarp" in failure(control_points(5), "a.gpkg")
    assert np.array_equal(traced("a.tif", "--transform", "none"), LABELS * VALID)
    assert "a.pgw" in failure(world_file("30 m\n"), "a.gpkg")


def test_a_map_is_not_read_as_pixels_for_want_of_rasterio(monkeypatch):
    gdal("a.tif")
    monkeypatch.setitem(sys.modules, "rasterio", None)
    assert "pip install rasterio" in failure("a.tif", "a.geojson")


def test_the_published_land_cover(published):
    frame = convert(published / "nlcd2011.tif", "--outline", "corners", output="a.parquet")
    with rasterio.open(published / "nlcd2011.tif") as dataset:
        assert (rasterio.CRS.from_wkt(frame.crs.to_wkt()).to_epsg(), frame["area"].sum()) == (
            6367,
            dataset.read(1, masked=True).count(),
        )
        assert frame.total_bounds == pytest.approx(dataset.bounds)
    assert convert(published / "lucasta_g4.tif")["area"].sum() == (read(published / "lucasta_g4.tif") == 0).sum()


WHITE, BLACK = (255, 255, 255), (0, 0, 0)
TURNED = Image.Exif()
TURNED[274] = 6
PICTURES = {
    "white_first.png": (palette(1 - MASK, [WHITE, BLACK]), {}, MASK),
    "white_first.gif": (palette(1 - MASK, [WHITE, BLACK]), {}, MASK),
    "white_first.bmp": (palette(1 - MASK, [WHITE, BLACK]), {}, MASK),
    "white_first.tif": (palette(1 - MASK, [WHITE, BLACK]), {}, MASK),
    "imagej_inverted.png": (palette(255 * MASK, np.arange(255, -1, -1).repeat(3)), {}, 255 * MASK),
    "imagej_inverted.tif": (palette(255 * MASK, np.arange(255, -1, -1).repeat(3)), {}, 255 * MASK),
    "imagej.png": (palette(255 * MASK, np.arange(256).repeat(3)), {}, 255 * MASK),
    "bits.gif": (Image.fromarray(MASK > 0), {}, 255 * MASK),
    "greys.gif": (Image.fromarray(LABELS * 50), {}, LABELS * 50),
    "bits.pbm": (Image.fromarray(MASK == 0), {}, MASK),
    "fax.tif": (Image.fromarray(MASK > 0), {"compression": "group4"}, MASK),
    "lossless.webp": (Image.fromarray(LABELS), {"lossless": True}, LABELS),
    "lossless.jp2": (Image.fromarray(LABELS), {}, LABELS),
    "turned.png": (Image.fromarray(LABELS), {"exif": TURNED}, LABELS),
    "grey_key.png": (Image.fromarray(np.where(MASK, LABELS, 9).astype("u1")), {"transparency": 9}, LABELS),
    "index_key.png": (palette(np.where(MASK, LABELS, 4), [(9, 8, 7)] * 5), {"transparency": 4}, LABELS),
    "colour_key.png": (Image.fromarray(255 - 255 * MASK).convert("RGB"), {"transparency": WHITE}, 255 * MASK),
    "black_on_nothing.gif": (palette(1 - MASK, [BLACK, WHITE]), {"transparency": 1}, 255 * MASK),
    "black_on_nothing.png": (Image.fromarray(np.dstack([0 * MASK] * 3 + [255 * MASK])), {}, 255 * MASK),
}


@pytest.mark.parametrize("name", PICTURES)
def test_pictures(name):
    image, options, expected = PICTURES[name]
    image.save(name, **options)
    assert np.array_equal(traced(name), expected)
    assert convert(name)["area"].sum() == MASK.sum()


def test_opaque_black_among_other_colours_is_label_0():
    Image.fromarray(np.dstack([LABELS - MASK] * 3 + [255 * MASK])).save("a.png")
    assert convert("a.png", "--no-split")[["label", "area"]].values.tolist() == [[0, 280], [1, 70], [2, 70]]


def test_lossy_files_need_a_level():
    image, colours = Image.fromarray(MASK * 255), np.dstack([MASK * 255] * 3)
    image.save("a.jpg", quality=90)
    image.save("a.webp", quality=90)
    image.save("a.jp2", irreversible=True)
    tifffile.imwrite("jpeg.tif", colours, compression="jpeg")
    tifffile.imwrite("webp.tif", colours, compression="webp", compressionargs={"lossless": False, "level": 90})
    tifffile.imwrite("j2k.tif", MASK * 255, compression="jpeg2000", compressionargs={"reversible": False})
    rasterio.shutil.copy("jpeg.tif", "a.vrt", driver="VRT")
    for name in "a.jpg", "a.webp", "a.jp2", "jpeg.tif", "webp.tif", "j2k.tif", "a.vrt":
        assert "--level" in failure(name, "a.svg")
        assert np.array_equal(traced(name, "--level", "127"), MASK)


def test_a_level_compares_the_greys_of_a_palette():
    palette(LABELS, np.repeat([90, 200, 20, 130], 3)).save("a.png")
    assert np.array_equal(traced("a.png", "--level", "127"), LABELS % 2)
    assert np.array_equal(traced("a.png"), LABELS)


def test_a_level_that_a_bilevel_file_cannot_reach():
    Image.fromarray(MASK > 0).save("a.png")
    assert "from 0 to 1" in failure("a.png", "a.svg", "--level", "127")


def test_numpy_files():
    np.save("plain.npy", np.asfortranarray(LABELS.astype(">f4")))
    np.save("batch.npy", LABELS[np.newaxis, np.newaxis])
    np.savez_compressed("one.npz", LABELS)
    for name in "plain.npy", "batch.npy", "one.npz":
        assert np.array_equal(traced(name), LABELS)
    np.save("stack.npy", np.stack([MASK, LABELS]))
    np.savez("two.npz", MASK, LABELS)
    for name in "stack.npy", "two.npz":
        assert "--page" in failure(name, "a.svg")
        assert np.array_equal(traced(name, "--page", "2"), LABELS)
    np.save("objects.npy", np.array([{"masks": LABELS}]))
    assert "pickled" in failure("objects.npy", "a.svg")


def test_absurd_sizes_are_refused_at_once():
    for side in 10**5, 2**31 - 1:
        header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0)
        chunks = [
            struct.pack(">I", len(one) - 4) + one + struct.pack(">I", zlib.crc32(one)) for one in (header, b"IDAT")
        ]
        Path("a.png").write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(chunks))
        assert "the limit" in failure("a.png", "a.svg")
    for side, words in (10**6, "the limit"), (10**5, "damaged|truncated"):
        tifffile.imwrite("a.tif", LABELS, tile=(16, 16), metadata=None)
        with tifffile.TiffFile("a.tif", mode="r+b") as tiff:
            for name in "ImageWidth", "ImageLength":
                tiff.pages.first.tags[name].overwrite(side, dtype="I")
        assert any(word in failure("a.tif", "a.svg") for word in words.split("|"))
    Path("a.vrt").write_text('<VRTDataset rasterXSize="2000000" rasterYSize="2000000"><VRTRasterBand/></VRTDataset>')
    with open("a.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "u1", "fortran_order": False, "shape": (10**7, 10**7)})
    assert "the limit" in failure("a.vrt", "a.svg")
    assert "the limit" in failure("a.npy", "a.svg")


def test_files_that_are_cut_short_are_refused():
    noise = np.random.default_rng(1).integers(0, 4, (64, 64), np.uint8)
    tifffile.imwrite("plain.tif", noise)
    tifffile.imwrite("tiles.tif", noise, tile=(16, 16), compression="zlib")
    Image.fromarray(noise).save("a.png")
    np.save("a.npy", noise)
    for file in map(Path, ["plain.tif", "tiles.tif", "a.png", "a.npy"]):
        data = file.read_bytes()
        for length in 0, 9, len(data) * 3 // 4:
            file.write_bytes(data[:length])
            assert f"Cannot read {file}" in failure(file, "a.svg")
