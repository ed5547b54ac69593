"""Export to GeoPackage, FlatGeobuf and Shapefile, through pyogrio."""

import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from .._frame import Frame
from .._objects import Objects
from .._optional import require
from .arrow import make_batch, make_schema
from .layer import Layer

_DRIVERS = {".gpkg": "GPKG", ".fgb": "FlatGeobuf", ".shp": "ESRI Shapefile"}


def _with_signed_labels(objects: Objects, suffix: str) -> Objects:
    lowest, highest = (1 - 10**17, 10**18 - 1) if suffix == ".shp" else (-(2**63), 2**63 - 1)
    if len(objects.labels) and not lowest <= int(objects.labels.min()) <= int(objects.labels.max()) <= highest:
        raise ValueError(f"A {suffix} file holds labels from {lowest} to {highest}. Write .parquet, or renumber them.")
    return objects._replace(labels=objects.labels.astype(np.int64))


def _layer_name(path: Path) -> str:
    """GeoPackage keeps some beginnings for itself."""
    return path.stem if re.match(r"(?!gpkg|sqlite_|rtree_)[^\W_]", path.stem, re.IGNORECASE) else f"layer {path.stem}"


def write_gdal_batches(path: Path, schema: Any, batches: Iterable[Any], frame: Frame, has_multipolygons: bool) -> None:
    suffix = path.suffix.lower()
    pa, pyogrio = require("pyarrow", f"A {suffix} file"), require("pyogrio", f"A {suffix} file")
    failures: list[BaseException] = []
    count = 0

    def guarded() -> Iterator[Any]:  # GDAL would reduce an exception, Ctrl-C too, to a message
        nonlocal count
        try:
            for batch in batches:
                count += batch.num_rows
                yield batch
        except BaseException as error:
            failures.append(error)

    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            pyogrio.write_arrow(
                pa.RecordBatchReader.from_batches(schema, guarded()),
                path,
                layer=_layer_name(path),
                driver=_DRIVERS[suffix],
                geometry_name="geometry",
                geometry_type="MultiPolygon" if has_multipolygons else "Polygon",
                crs=frame.crs,
            )
        if not failures:
            _check_is_whole(pyogrio, path, count)
    except RuntimeError as error:
        failures.append(OSError(f"GDAL failed; is the disk full? {error}"))
    if failures:
        raise failures[0]


def _check_is_whole(pyogrio: Any, path: Path, count: int) -> None:
    """GDAL does not report every write that fails while it closes a file."""
    geometries = pyogrio.raw.read(path, skip_features=max(count - 1, 0))[2]
    lacks_index = path.suffix.lower() == ".gpkg" and not pyogrio.read_info(path)["capabilities"]["fast_spatial_filter"]
    if len(geometries) != min(count, 1) or not all(geometries) or lacks_index:
        raise RuntimeError("The file was cut short.")


def write_with_gdal(path: Path, layer: Layer) -> None:
    def convert(objects: Objects) -> Any:
        return make_batch(_with_signed_labels(objects, path.suffix.lower()), all_multi=layer.has_multipolygons)

    first = next(layer.batches)
    batches = map(convert, chain([first], layer.batches))
    written = path.with_suffix(path.suffix.lower())  # as GDAL would name a Shapefile anyway
    write_gdal_batches(
        written, make_schema(np.dtype(np.int64), first.frame.crs), batches, first.frame, layer.has_multipolygons
    )
    written.rename(path)
