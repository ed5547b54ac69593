"""write(to_crs=), judged by GeoPandas and GEOS."""

import json
from pathlib import Path

import consumers
import dilated_contours as dc
import numpy as np
import pytest
import shapely
from rasterio.transform import Affine
from support import from_text, patchy_labels

pytestmark = pytest.mark.usefixtures("in_empty_folder")

LABELS = from_text("111.2.2/1.1..../111..33")
UTM = Affine(30, 0, 500_000, 0, -30, 4_000_000)


@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "fgb", "shp", "parquet"])
def test_vertices_are_those_of_geopandas(suffix):
    polygons = dc.polygonize(LABELS, transform=UTM, crs=32633).assign(row=range(4))
    polygons.write(f"a.{suffix}", to_crs="EPSG:4326")
    frame, expected = consumers.read_table(f"a.{suffix}").sort_values("row"), polygons.to_geopandas().to_crs(4326)
    assert frame.crs == 4326
    assert shapely.equals_exact(frame.normalize().values, expected.normalize().values, 1e-12).all()
    polygons[:0].write(f"empty.{suffix}", to_crs=4326)


@pytest.mark.parametrize("transform", [UTM, Affine(30, 0, 500_000, 0, 30, 4_000_000)])
def test_geojson_is_that_of_the_rfc(transform):
    dc.polygonize(LABELS, transform=transform, crs=32633).write("a.geojson", to_crs=4326)
    collection = json.loads(Path("a.geojson").read_text())
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in collection["features"]]
    assert "crs" not in collection
    assert [shape.exterior.is_ccw for shape in shapes] == [True] * 4
    assert shapes[0].bounds[:2] == pytest.approx((15, 36.144), abs=0.002)


def test_borders_stay_shared_between_batches_and_long_sides_follow_their_curve():
    transform = Affine(0.05, 0, -20, 0, -0.05, 75)
    for labels in patchy_labels(8):
        labels = labels.repeat(9, 0).repeat(30, 1)
        labels[1::9, ::7] = 4  # specks that a chord would cut
        strips = np.array_split(labels, 3)
        batches = dc.polygonize_strips(strips, outline="corners", background=None, transform=transform, crs=4326)
        dc.write(batches, "a.parquet", to_crs=3413)
        frame = consumers.read_table("a.parquet")
        assert shapely.is_valid(frame.geometry.values).all()
        assert shapely.coverage_is_valid(frame.geometry.values)
        back = frame.segmentize(1000).to_crs(4326)
        assert np.array_equal(
            consumers.burn(back.make_valid(), frame["label"], labels.shape, transform=transform), labels
        )


@pytest.mark.parametrize(
    ("place", "output", "to_crs", "words"),
    [
        ({}, "a.gpkg", 4326, "have none"),
        ({"transform": UTM}, "a.gpkg", 4326, "have none"),
        ({"transform": UTM, "crs": 32633}, "a.svg", 4326, "map coordinates"),
        ({"transform": UTM, "crs": 32633}, "a.gpkg", "nowhere", "to_crs is 'nowhere'"),
        ({"transform": UTM, "crs": 32633}, "a.gpkg", "+proj=ortho +lon_0=-165 +lat_0=-36", "outside the area"),
        ({"transform": (1e5, 0, 7e5, 0, -1e5, 1e6), "crs": 32660}, "a.gpkg", 4326, "longitude 180"),
        ({"transform": (1e5, 0, 7e5, 0, -1e5, 1e6), "crs": 32660}, "a.gpkg", 3857, "longitude 180"),
        ({"transform": (1e3, 0, -1.4e3, 0, -1e3, 1.4e3), "crs": 3413}, "a.gpkg", 4326, "a pole"),
    ],
)
def test_what_cannot_be_reprojected(place, output, to_crs, words):
    with pytest.raises(ValueError, match=words):
        dc.polygonize(LABELS, **place).write(output, to_crs=to_crs)
    assert not list(Path().iterdir())
