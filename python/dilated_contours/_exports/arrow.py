"""Export to Arrow, and through it to GeoParquet."""

import functools
import json
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._frame import Frame, parse_crs
from .._objects import Objects
from .._optional import require
from .layer import Layer


def _projjson(crs: str | None) -> Any:
    return None if crs is None else parse_crs(crs).to_json_dict()


@functools.lru_cache(16)
def make_schema(label_dtype: np.dtype[Any], crs: str | None) -> Any:
    """The geometry is WKB, which can mix polygons with multipolygons and is what GDAL and GeoParquet take."""
    pa = require("pyarrow", "Arrow")
    extension = json.dumps({"crs": _projjson(crs)} if crs else {})
    metadata = {"ARROW:extension:name": "geoarrow.wkb", "ARROW:extension:metadata": extension}
    geometry = pa.field("geometry", pa.large_binary(), metadata=metadata)
    return pa.schema([("label", pa.from_numpy_dtype(label_dtype)), ("area", pa.int64()), geometry])


def make_batch(objects: Objects, *, all_multi: bool = False) -> Any:
    pa, schema = require("pyarrow", "Arrow"), make_schema(objects.labels.dtype, objects.frame.crs)

    def allocate(size: int) -> NDArray[np.uint8]:  # Arrow's pool keeps its pages between calls
        return np.frombuffer(pa.allocate_buffer(size), np.uint8)

    wkb = _core.to_wkb(objects.geometry, objects.frame.transform, all_multi, allocate)
    columns = [
        pa.Array.from_buffers(kind, len(objects.labels), [None, *map(pa.py_buffer, buffers)])
        for kind, buffers in zip(schema.types, ([objects.labels.copy()], [objects.areas.copy()], wkb), strict=True)
    ]
    return pa.RecordBatch.from_arrays(columns, schema=schema)


def write_parquet_batches(path: Path, schema: Any, batches: Any, frame: Frame, has_multipolygons: bool) -> None:
    parquet = require("pyarrow.parquet", "GeoParquet")
    # A null CRS means unknown, where a missing one would mean longitude and latitude.
    column = {
        "encoding": "WKB",
        "geometry_types": [] if has_multipolygons else ["Polygon"],
        "crs": _projjson(frame.crs),
    }
    geo = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": column}}
    schema, numbers = schema.with_metadata({"geo": json.dumps(geo)}), ["label", "area"]
    with parquet.ParquetWriter(path, schema, use_dictionary=numbers, write_statistics=numbers) as writer:
        for batch in batches:
            if batch.num_rows:
                writer.write_batch(batch)


def write_parquet(path: Path, layer: Layer) -> None:
    first = next(layer.batches)
    batches = map(make_batch, chain([first], layer.batches))
    write_parquet_batches(
        path, make_schema(first.labels.dtype, first.frame.crs), batches, first.frame, layer.has_multipolygons
    )
