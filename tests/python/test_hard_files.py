"""Files that one library or another misreads: their stored values, their masks and their places."""

import gzip
import sys
from pathlib import Path

import dilated_contours as dc
import numpy as np
import pytest
import rasterio
import rasterio.shutil
import tifffile
from command import convert, failure
from files import LABELS, MASK, UTM, gdal, palette
from PIL import Image

pytestmark = [
    pytest.mark.usefixtures("in_empty_folder"),
    pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning"),
]

VALID = LABELS != 3
COLOURS = [(0, 0, 0), (200, 0, 0), (0, 200, 0), (0, 0, 200)]


def assert_reads(name, values, valid=True, **choice):
    found = dc.read(name, **choice).to_numpy()
    assert np.array_equal(~np.ma.getmaskarray(found), np.broadcast_to(valid, found.shape))
    assert np.array_equal(found.filled(0), np.where(valid, values, 0))


@pytest.mark.parametrize("has_rasterio", [True, False])
@pytest.mark.parametrize(("dtype", "bits"), [("u1", 4), ("u1", 8), ("u2", 12), ("u2", 15), ("i2", 16), ("u4", 24)])
def test_jpeg_2000_keeps_its_values(monkeypatch, dtype, bits, has_rasterio):
    labels = LABELS.astype(dtype) - (dtype == "i2")
    gdal("a.jp2", labels, driver="JP2OpenJPEG", reversible="yes", quality=100, nbits=bits)
    if not has_rasterio:
        monkeypatch.setitem(sys.modules, "rasterio", None)
    if has_rasterio or bits <= 16:
        assert_reads("a.jp2", labels)
    else:
        assert "pip install rasterio" in failure("a.jp2", "a.svg")


@pytest.mark.parametrize(
    ("data", "values"),
    [
        (b"P2 4 1 3 0 1 2 3", [0, 1, 2, 3]),
        (b"P5 4 1 3\n\0\1\2\3", [0, 1, 2, 3]),
        (b"P2 4 1 1000 1 2 3 1000", [1, 2, 3, 1000]),
        (b"P5 2 1 1000\n\0\1\3\xe7", [1, 999]),
        (b"P5 2 1 65535\n\0\1\3\xe7", [1, 999]),
        (b"P1 4 1 0 0 0 1", [0, 0, 0, 1]),
        (b"P4 4 1\n\x10", [0, 0, 0, 1]),
        (b"P3 2 1 7 1 2 3 0 0 7", [1 + 2 * 256 + 3 * 65536, 7 * 65536]),
    ],
)
def test_netpbm_keeps_its_values(monkeypatch, data, values):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    Path("a.pnm").write_bytes(data)
    assert_reads("a.pnm", [values])


def test_netcdf_4_and_its_variables():
    rasterio.shutil.copy(gdal("a.tif"), "one.nc", driver="netCDF", format="NC4")
    assert_reads("one.nc", LABELS)
    assert dc.read("one.nc").transform == UTM[:6]
    rasterio.shutil.copy(gdal("b.tif", np.stack([MASK, LABELS])), "two.nc", driver="netCDF", format="NC4")
    assert "--page, from 1 to 2: 1 is Band1, 2 is Band2." in failure("two.nc", "a.svg")
    assert_reads("two.nc", LABELS, page=2)
    Path("two.nc").rename("two.h5")
    assert dc.read("two.h5", page=2).pages == 2


@pytest.mark.parametrize("first", [10, 1, -2, int.from_bytes(b"BM", "little"), int.from_bytes(b"PK", "little")])
def test_raw_numbers_are_read_by_their_header(first):
    values = np.full(LABELS.shape, first, "i2")
    assert_reads(gdal("a.bil", values, driver="EHdr"), values)


@pytest.mark.parametrize(("dtype", "nodata"), [("i2", 32767), ("f4", float(np.finfo("f4").min))])
def test_missing_tiles_are_left_out(dtype, nodata):
    profile = {"tiled": True, "blockxsize": 16, "blockysize": 16, "sparse_ok": True, "nodata": nodata}
    values = np.pad(np.ones((16, 16), dtype), (0, 16), constant_values=nodata)
    frame = convert(gdal("a.tif", values, **profile), "--background", "none")
    assert frame[["label", "area"]].values.tolist() == [[1, 256]]


def test_nan_in_lerc_is_left_out():
    gdal("a.tif", np.where(VALID, LABELS, np.nan).astype("f4"), compress="lerc", nodata=np.nan)
    assert convert("a.tif", "--level", "-5")["area"].sum() == VALID.sum()


def test_what_gdal_masks_is_left_out():
    stated = '<PAMDataset><PAMRasterBand band="1"><NoDataValue>3</NoDataValue></PAMRasterBand></PAMDataset>'
    Path(f"{gdal('overridden.tif', nodata=2)}.aux.xml").write_text(stated)
    rasterio.shutil.copy(gdal("masked.tif", finish=lambda one: one.write_mask(VALID)), "masked.vrt", driver="VRT")
    lowest = np.where(VALID, LABELS, np.finfo("f4").min).astype("f4")
    Path(f"{gdal('rounded.tif', lowest)}.aux.xml").write_text(stated.replace(">3<", ">-3.402823e+38<"))
    for name in "overridden.tif", "masked.vrt", "rounded.tif":
        assert_reads(name, LABELS, VALID)


def test_a_map_in_pixels_has_the_same_objects():
    placed, plain = convert(gdal("a.png", nodata=2)), convert("a.png", "--transform", "none")
    assert placed["label"].tolist() == plain["label"].tolist() == [1, 3]


def test_nodata_needs_no_rasterio(monkeypatch):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    tifffile.imwrite("a.tif", LABELS, extratags=[(42113, "s", 0, "3", True)])
    assert_reads("a.tif", LABELS, VALID)


def test_stored_statistics_do_not_make_a_map_of_a_picture():
    Image.fromarray(np.where(MASK, 0, 9).astype("u1")).save("a.png", transparency=9)
    stated = '<PAMRasterBand band="1"><Metadata><MDI key="STATISTICS_MEAN">1</MDI></Metadata></PAMRasterBand>'
    Path("a.png.aux.xml").write_text(f"<PAMDataset>{stated}</PAMDataset>")
    assert convert("a.png")["area"].sum() == MASK.sum()


@pytest.mark.parametrize("masks", [(VALID, MASK > 0), (None, VALID), (VALID, None)])
def test_each_page_has_its_own_place_and_mask(masks):
    with tifffile.TiffWriter("a.tif") as tiff:
        for index, mask in enumerate(masks):
            place = [(33550, "d", 3, (1 + index, 1, 0)), (33922, "d", 6, (0, 0, 0, 100 * index, 50, 0))]
            tiff.write(LABELS + index, metadata=None, subfiletype=2, extratags=place)
            if mask is not None:
                tiff.write(mask, metadata=None, subfiletype=6, photometric="mask")
    for index, mask in enumerate(masks):
        assert_reads("a.tif", LABELS + index, True if mask is None else mask, page=index + 1)
        assert dc.read("a.tif", page=index + 1).transform == (1 + index, 0, 100 * index, 0, -1, 50)


@pytest.mark.parametrize("options", [{}, {"truncate": True, "imagej": True}])
def test_a_stack_may_state_its_place_once(options):
    place = [(33550, "d", 3, (2, 2, 0), True), (33922, "d", 6, (0, 0, 0, 100, 50, 0), True)]
    tifffile.imwrite("a.tif", np.stack([MASK, LABELS]), extratags=place, **options)
    assert_reads("a.tif", LABELS, page=2)
    assert dc.read("a.tif", page=2).transform == (2, 0, 100, 0, -2, 50)


@pytest.mark.parametrize("options", [{}, {"optimize": False}, {"palette": bytes(np.ravel(COLOURS).tolist())}], ids=str)
def test_every_page_of_a_gif_gives_indices(options):
    pages = [LABELS, LABELS[::-1], 3 * MASK]
    first, *others = (palette(page, COLOURS) for page in pages)
    first.save("a.gif", save_all=True, append_images=others, **options)
    for number, page in enumerate(pages, 1):
        assert_reads("a.gif", page, page=number)


def test_inexact_lerc_and_jpeg_2000_need_a_level():
    labels = np.arange(64, dtype="u1").reshape(8, 8).repeat(8, 0).repeat(8, 1)
    names = [gdal(f"{codec}.tif", labels, compress=codec, max_z_error=2) for codec in ("lerc", "lerc_zstd")]
    tifffile.imwrite("plain.tif", labels, compression="lerc", compressionargs={"level": 2})
    gdal("a.jp2", labels, driver="JP2OpenJPEG", reversible="yes", quality=5, write_metadata=False)
    for name in *names, "plain.tif", "a.jp2":
        assert "--level" in failure(name, "a.svg")


@pytest.mark.parametrize("shape", [(21, 35), (64, 64), (40, 700, 3), (21, 35, 4), (21, 35, 2)])
@pytest.mark.parametrize("dtype", ["u1", "u2"])
def test_jpeg_xl_is_read_if_it_is_exact(shape, dtype):
    values = np.random.default_rng(1).integers(1, 200, shape, dtype)
    layout = {"planarconfig": "contig", "extrasamples": [2] * (shape[2] != 3)} if len(shape) > 2 else {}
    tifffile.imwrite("a.tif", values, compression="jpegxl", compressionargs={"lossless": True}, **layout)
    assert_reads("a.tif", np.atleast_3d(values)[:, :, 0], band=1)
    tifffile.imwrite(
        "a.tif", values, compression="jpegxl", compressionargs={"distance": 2, "lossless": False}, **layout
    )
    assert "--level" in failure("a.tif", "a.svg", "--band", "1")


def test_one_band_of_a_vrt_of_mixed_types():
    source = '<SimpleSource><SourceFilename relativeToVRT="1">a.tif</SourceFilename></SimpleSource>'
    bands = "".join(f'<VRTRasterBand dataType="{kind}">{source}</VRTRasterBand>' for kind in ("Byte", "Float32"))
    Path("a.vrt").write_text(f'<VRTDataset rasterXSize="35" rasterYSize="21">{bands}</VRTDataset>')
    gdal("a.tif")
    assert_reads("a.vrt", LABELS, band=1)


def test_an_unrelated_table_beside_a_file():
    np.save("m.npy", LABELS)
    Image.fromarray(LABELS).save("m.png")
    Path("m.tab").write_text("cell\tarea\n1\t8\n")
    assert_reads("m.npy", LABELS)
    assert_reads("m.png", LABELS)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_ascii_grid_from_notepad(encoding):
    grid = Path(gdal("a.asc", nodata=3))
    grid.write_text(grid.read_text(), encoding)
    assert_reads(grid, LABELS, VALID)
    frame = convert(grid)
    assert (frame.crs.to_epsg(), frame.total_bounds[0]) == (32633, 500_000)


def test_formats_that_are_left_to_other_libraries_are_named():
    nifti = (348).to_bytes(4, "little") + bytes(340) + b"n+1\0" + bytes(99)
    files = {"a.nii": nifti, "a.nii.gz": gzip.compress(nifti), "a.nrrd": b"NRRD0004\n", "a": bytes(128) + b"DICM"}
    for name, data in files.items():
        Path(name).write_bytes(data)
    Path("a.zarr").mkdir()
    Path("a.zarr/.zarray").write_text("{}")
    np.save("a_seg.npy", {"masks": LABELS})
    for name, words in zip(
        [*files, "a.zarr", "a_seg.npy"], ["NIfTI", "NIfTI", "NRRD", "DICOM", "Zarr", "cellpose"], strict=True
    ):
        message = failure(name, "a.svg")
        assert words in message
        assert "polygonize" in message


@pytest.mark.parametrize(
    "stated",
    [
        "<CategoryNames><Category/><Category>Forest</Category><Category>Water</Category></CategoryNames>",
        """<GDALRasterAttributeTable>
        <FieldDefn index="0"><Name>Value</Name><Type>0</Type><Usage>5</Usage></FieldDefn>
        <FieldDefn index="1"><Name>Cover</Name><Type>2</Type><Usage>2</Usage></FieldDefn>
        <Row index="0"><F>2</F><F>Water</F></Row><Row index="1"><F>1</F><F>Forest</F></Row>
        </GDALRasterAttributeTable>""",
        '<Metadata><MDI key="flag_values">{1,2}</MDI><MDI key="flag_meanings">Forest Water</MDI></Metadata>',
    ],
    ids=["categories", "table", "flags"],
)
def test_a_map_brings_its_own_names(stated):
    Path(f"{gdal('a.tif')}.aux.xml").write_text(
        f'<PAMDataset><PAMRasterBand band="1">{stated}</PAMRasterBand></PAMDataset>'
    )
    assert dc.read("a.tif").names == {1: "Forest", 2: "Water"}
    assert convert("a.tif", output="a.gpkg")["name"].tolist() == ["Forest", "Water", "Water", "3"]
    assert "name" not in convert("a.tif", "--level", "1", output="b.gpkg")


def test_reading_changes_no_setting_of_its_libraries():
    before = rasterio.env.get_gdal_config("GDAL_CACHEMAX"), Image.MAX_IMAGE_PIXELS
    Image.fromarray(LABELS).save("a.png")
    assert len(dc.polygonize(dc.read(gdal("a.tif")))) == len(dc.polygonize(dc.read("a.png"))) == 4
    assert (rasterio.env.get_gdal_config("GDAL_CACHEMAX"), Image.MAX_IMAGE_PIXELS) == before


@pytest.mark.parametrize("suffix", ["png", "gif", "bmp", "tif"])
@pytest.mark.parametrize("is_white_first", [False, True])
def test_a_world_file_changes_no_label(suffix, is_white_first):
    colours = [(0, 0, 0), (255, 255, 255)]
    palette(MASK ^ is_white_first, colours[:: -1 if is_white_first else 1]).save(name := f"a.{suffix}")
    assert_reads(name, MASK)
    Path("a.wld").write_text("30\n0\n0\n-30\n500015\n3999985\n")
    assert_reads(name, MASK)
    assert dc.read(name).transform == UTM[:6]
