"""The formats of files, by their extensions."""

from collections.abc import Callable, Mapping
from pathlib import Path
from types import MappingProxyType

from .arrow import write_parquet
from .coco import write_coco
from .gdal import write_with_gdal
from .geojson import write_geojson
from .imagej import write_roi_set
from .layer import Layer
from .shapely import write_csv
from .svg import write_svg
from .yolo import write_yolo

WRITERS: dict[str, Callable[[Path, Layer], None]] = {
    ".geojson": write_geojson,
    ".gpkg": write_with_gdal,
    ".fgb": write_with_gdal,
    ".shp": write_with_gdal,
    ".parquet": write_parquet,
    ".json": write_coco,
    ".txt": write_yolo,
    ".svg": write_svg,
    ".csv": write_csv,
    ".zip": write_roi_set,
}
COCO, YOLO = ".json", ".txt"
IN_PIXELS = COCO, YOLO, ".svg", ".zip"

FORMATS: Mapping[str, str] = MappingProxyType({suffix[1:]: suffix for suffix in WRITERS} | {"coco": COCO, "yolo": YOLO})
