"""Export to Arrow, and through it to GeoParquet."""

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


def _projjson(frame: Frame) -> Any:
    return None if frame.crs is None else parse_crs(frame.crs).to_json_dict()


def make_batch(objects: Objects, *, all_multi: bool = False) -> Any:
    """The geometry is WKB, which can mix polygons with multipolygons and is what GDAL and GeoParquet take."""
    pa = require("pyarrow", "Arrow")

    def allocate(size: int) -> NDArray[np.uint8]:  # Arrow's pool keeps its pages between calls
        return np.frombuffer(pa.allocate_buffer(size), np.uint8)

    wkb = _core.to_wkb(objects.geometry, objects.frame.transform, all_multi, allocate)
    count, crs = len(objects.labels), _projjson(objects.frame)
    metadata = {
        "ARROW:extension:name": "geoarrow.wkb",
        "ARROW:extension:metadata": json.dumps({"crs": crs} if crs else {}),
    }
    label_type = pa.from_numpy_dtype(objects.labels.dtype)
    fields = [("label", label_type), ("area", pa.int64()), pa.field("geometry", pa.large_binary(), metadata=metadata)]
    schema = pa.schema(fields)
    columns = [
        pa.Array.from_buffers(field.type, count, [None, *map(pa.py_buffer, buffers)])
        for field, buffers in zip(schema, ([objects.labels.copy()], [objects.areas.copy()], wkb), strict=True)
    ]
    return pa.RecordBatch.from_arrays(columns, schema=schema)


def write_parquet_batches(path: Path, schema: Any, batches: Any, frame: Frame, has_multipolygons: bool) -> None:
    parquet = require("pyarrow.parquet", "GeoParquet")
    # A null CRS means unknown, where a missing one would mean longitude and latitude.
    column = {"encoding": "WKB", "geometry_types": [] if has_multipolygons else ["Polygon"], "crs": _projjson(frame)}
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
        path, make_batch(first.select(np.arange(0))).schema, batches, first.frame, layer.has_multipolygons
    )
