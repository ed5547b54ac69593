"""Whatever the installed GDAL writes, the command gives the pixels, the mask and the place that rasterio reads."""

import itertools
import json
import random
from pathlib import Path

import numpy as np
import pyproj
import pytest
import rasterio
import rasterio.features
import rasterio.shutil
from command import failure, run
from rasterio.transform import Affine

pytestmark = [
    pytest.mark.exhaustive,
    pytest.mark.usefixtures("in_empty_folder"),
    pytest.mark.filterwarnings("ignore::rasterio.errors.NodataShadowWarning"),
    pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning"),
]

TYPES = ["uint8", "int8", "uint16", "int16", "uint32", "int32", "int64", "uint64", "float32", "float64"]
NODATA = ["none", "tag", "extreme", "nan", "mask", "side_mask", "side_tag", "alpha"]
NO_FILE = {"MEM", "Memory", "WMS", "WMTS", "NGW", "PostGISRaster", "DERIVED"}  # in memory, or on a server
FOLDERS = {"Zarr", "MFF2", "MVT"}
EXTENSIONS = {driver: extension for extension, driver in rasterio.drivers.raster_driver_extensions().items()} | {
    "GTiff": "tif",
    "COG": "tif",
    "JP2OpenJPEG": "jp2",
    "EHdr": "bil",
    "ENVI": "dat",
    "SAGA": "sdat",
    "PNM": "pgm",
    "GPKG": "gpkg",
}
TILED = {"tiled": True, "blockxsize": 16, "blockysize": 16}
CODECS = ["lzw", "deflate", "zstd", "lzma", "packbits", "lerc", "lerc_deflate", "lerc_zstd"]
EXACT_JP2 = {"reversible": True, "quality": 100}
OPTIONS = {
    "GTiff": [
        {},
        {"endianness": "big", "bigtiff": "yes"},
        {"profile": "baseline", "tfw": True},
        {"sparse_ok": True, "blockysize": 4},
        TILED | {"sparse_ok": True},
        TILED | {"sparse_ok": True, "compress": "deflate", "predictor": 2},
        *({"compress": codec} | layout for codec in CODECS for layout in ({}, TILED)),
        *({"nbits": bits} for bits in (3, 4, 12, 16, 24)),
    ],
    "COG": [{"blocksize": 16, "sparse_ok": True}, {"compress": "lerc", "overview_count": 1}],
    "JP2OpenJPEG": [EXACT_JP2, *(EXACT_JP2 | {"nbits": bits} for bits in (4, 12, 15, 24))],
    "PNG": [{}, {"nbits": 4}, {"worldfile": True}],
    "netCDF": [{}, {"format": "nc4", "compress": "deflate"}],
    "HFA": [{}, {"compressed": True}, {"nbits": 4}],
    "ENVI": [{}, {"interleave": "bil"}],
    "EHdr": [{}, {"nbits": 4}],
    "WEBP": [{"lossless": True}],
    "MRF": [{}, {"compress": "lerc"}, {"compress": "deflate"}],
    "GPKG": [{"tile_format": "png"}],
}
PLACES = {"EPSG:32633": Affine(30, 0, 500_010, 0, -30, 4_000_020), "EPSG:4326": Affine(0.25, 0, 10, 0, -0.25, 50)}


def writable_drivers():
    with rasterio.Env() as environment:
        drivers = set(environment.drivers()) - NO_FILE - FOLDERS
        return sorted(driver for driver in drivers if rasterio.io.get_writer_for_driver(driver))


def write_original(dtype, nodata, crs, count):
    """Labels 0 to 3. A corner of whole tiles, and some single pixels, are no data."""
    rng = np.random.default_rng(1)
    labels = rng.integers(0, 4, (5, 6)).repeat(8, 0).repeat(8, 1).astype(dtype)
    is_valid = rng.random(labels.shape) > 0.01
    is_valid[:16, :32] = False
    limits = (np.finfo if "float" in dtype else np.iinfo)(dtype)
    value = {"tag": 7, "side_tag": 7, "extreme": limits.min or limits.max, "nan": np.nan}.get(nodata)
    if value is not None:
        labels[~is_valid] = value
    bands = np.stack([labels] * count + [is_valid.astype(dtype) * 127] * (nodata == "alpha"))
    profile = {"crs": crs, "transform": PLACES[crs], "nodata": 2 if nodata == "side_tag" else value}
    profile |= {"alpha": "yes"} if nodata == "alpha" else {}
    with rasterio.open("original.tif", "w", "GTiff", 48, 40, len(bands), dtype=dtype, **profile) as dataset:
        dataset.write(bands)
        if "mask" in nodata:
            dataset.write_mask(is_valid)


def write_and_read(name, driver, options, dtype, nodata):
    """What rasterio reads, or None if the driver cannot hold such a map."""
    for count, crs in itertools.product((1, 3), PLACES):
        try:
            write_original(dtype, nodata, crs, count)
            with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=nodata != "side_mask"):
                rasterio.shutil.copy("original.tif", name, driver=driver, **options)
            if nodata == "side_tag" and not Path(f"{name}.aux.xml").exists():
                stated = '<PAMRasterBand band="1"><NoDataValue>7</NoDataValue></PAMRasterBand>'
                Path(f"{name}.aux.xml").write_text(f"<PAMDataset>{stated}</PAMDataset>")
            with rasterio.open(name) as dataset:
                if dataset.crs and dataset.crs.is_geographic and crs != "EPSG:4326":
                    continue  # the format knows only degrees
                values = dataset.read(1, masked=True)
                if dataset.colorinterp[-1].name == "alpha" and dataset.count > 1:
                    values[dataset.read(dataset.count) == 0] = np.ma.masked
                transform = dataset.transform if dataset.transform.determinant else Affine.identity()
                return np.ma.masked_where(np.isnan(values.data), values), transform, dataset.crs
        except Exception:  # each driver refuses in its own way
            continue
    return None


def check(name, values, transform, crs):
    words = name, "out.geojson", "--band", "1", "--outline", "corners", "--background", "none"
    shown = values.compressed()
    if shown.dtype.kind == "f" and ((np.abs(shown) >= 2**63).any() or (shown % 1).any()):
        assert "--level" in failure(*words)
        return
    run(*words)
    collection = json.loads(Path("out.geojson").read_text())
    shapes = [(feature["geometry"], number) for number, feature in enumerate(collection["features"], 1)]
    numbers = rasterio.features.rasterize(shapes, values.shape, transform=transform) if shapes else values.mask * 0
    labels = [feature["properties"]["label"] for feature in collection["features"]]
    assert np.array_equal(numbers == 0, np.ma.getmaskarray(values))
    assert [labels[number - 1] for number in numbers[numbers > 0]] == shown.tolist()
    assert sum(feature["properties"]["area"] for feature in collection["features"]) == len(shown)
    if crs and not transform.is_identity:
        stated = collection["crs"]["properties"]["name"] if "crs" in collection else "EPSG:4326"
        expected = pyproj.CRS(crs.to_wkt())
        assert pyproj.CRS(stated).equals(expected, ignore_axis_order=True) or pyproj.CRS(
            stated
        ).to_epsg() == expected.to_epsg(90)


def cases_of(driver, is_exhaustive):
    """And how many of them are wanted."""
    if not is_exhaustive and driver not in OPTIONS:
        return [({}, "uint8", "tag"), ({}, "float32", "tag")], 1
    combined = itertools.product(OPTIONS.get(driver, [{}]), TYPES, NODATA)
    cases = [(options, dtype, nodata) for options, dtype, nodata in combined if nodata != "nan" or "float" in dtype]
    random.Random(driver).shuffle(cases)
    return cases, len(cases) if is_exhaustive else 24 if driver == "GTiff" else 3


@pytest.mark.parametrize("driver", writable_drivers())
def test_every_driver(driver, pytestconfig, tmp_path, monkeypatch):
    cases, wanted = cases_of(driver, pytestconfig.getoption("exhaustive"))
    checked, faults = 0, []
    for number, case in enumerate(cases):
        (tmp_path / str(number)).mkdir()
        monkeypatch.chdir(tmp_path / str(number))
        name = f"map.{EXTENSIONS.get(driver, 'bin')}"
        if (expected := write_and_read(name, driver, *case)) is None:
            continue
        try:
            if driver == "JPEG":
                assert "--level" in failure(name, "out.geojson", "--band", "1")
            else:
                check(name, *expected)
        except (Exception, SystemExit, pytest.fail.Exception) as error:
            faults.append(f"{case}: {error!s:.200}")
        if (checked := checked + 1) == wanted:
            break
    print(f"{driver}: {checked} of {len(cases)} cases")
    assert not faults, "\n".join(faults)
    if not checked:
        assert driver not in OPTIONS
        pytest.skip("it holds no such map")
