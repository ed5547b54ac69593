"""The result of polygonize."""

import os
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._arguments import as_float
from .._exports import arrow, coco, files, geojson, shapely, svg, yolo
from .._exports.layer import Layer
from .._frame import Frame
from .._objects import Objects

# What the objects are to each other: all neighbours, some of them, or free to overlap.
Relation = Literal["coverage", "batch", "separate"]

_PICKLE_VERSION = 1


class Polygons:
    """Objects with a label each, in a few flat arrays. The polygonize functions make it.

    Indexing with a number, a slice, indices or a boolean array selects objects. shapely, GeoPandas, Arrow, GeoJSON and
    the GIS files get map coordinates if there is a transform. COCO, YOLO and SVG stay in pixels.
    """

    __module__ = "dilated_contours"  # pickles name it

    def __init__(self, objects: Objects, relation: Relation) -> None:
        self._objects, self._relation = objects, relation

    @property
    def labels(self) -> NDArray[np.integer[Any]]:
        """The label of each object. They may be changed in place, for instance to give masks their classes."""
        return self._objects.labels

    @property
    def areas(self) -> NDArray[np.int64]:
        """The number of pixels of each object."""
        return self._objects.areas

    @property
    def boxes(self) -> NDArray[np.int64]:
        """The left, top, right and bottom edge of each object's pixels: (N, 4), in pixels."""
        return self._objects.boxes

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, selection: Any) -> "Polygons":
        if isinstance(selection, int | np.integer | slice) and not isinstance(selection, bool):
            chosen = np.array(range(len(self))[selection], np.int64, ndmin=1)
        else:
            index = np.asarray(selection)
            if isinstance(selection, tuple) or index.ndim != 1 or (index.size and index.dtype.kind not in "biu"):
                raise TypeError(f"The selection is {selection!r:.80}. Use a slice, indices, or a bool for each object.")
            chosen = np.arange(len(self))[index if index.size or index.dtype == bool else slice(0)]
        return Polygons(self._objects.select(chosen), self._relation)

    def __iter__(self) -> Iterator["Polygons"]:
        return (self[index] for index in range(len(self)))

    def simplify(self, tolerance: float) -> "Polygons":
        """Thin the borders with GEOS's coverage_simplify, so that neighbours still share them.

        The tolerance is in pixels. The objects of polygonize_masks are simplified each on its own. `areas` and `boxes`
        stay those of the pixels.
        """
        pixels = as_float(tolerance, "tolerance")
        if self._relation == "batch" and len(self):
            warnings.warn(
                "These polygons are one batch of polygonize_strips. Simplified, they no longer match their neighbours "
                'in other batches; outline="lossless" does.',
                stacklevel=2,
            )
        simplified = shapely.simplify(self._objects, pixels, each_alone=self._relation == "separate")
        return Polygons(simplified._replace(labels=self.labels.copy()), self._relation)

    def to_shapely(self) -> NDArray[np.object_]:
        """Return an array with a valid Polygon or MultiPolygon for each object."""
        return shapely.make_geometries(self._objects)

    def to_geopandas(self) -> Any:
        """Return a GeoDataFrame with the columns label, area (in pixels) and geometry."""
        return shapely.make_data_frame(self._objects)

    def to_coco(self, rle: bool = False) -> list[dict[str, Any]]:
        """Return "segmentation", "area", "bbox", "iscrowd" and "label" for each object.

        Holes are joined to their outline by bridges of zero width. Readers that fill with cv2.fillPoly, such as
        supervision, paint too many pixels: give them `rle=True`, COCO's compressed run lengths.
        """
        return coco.make_annotations(self._objects, as_rle=rle)

    def to_yolo(self) -> list[str]:
        """Return a line for each object: its label, and one ring within 0 to 1 in which all its parts are bridged."""
        return yolo.make_lines(self._objects)

    def to_svg(self, *, fill: str | None = None) -> str:
        """Return a document that lies exactly over the image, with a path and a data-label for each object."""
        return svg.make_document(self._objects, fill)

    def write(self, path: str | os.PathLike[str], *, rle: bool = False, image_name: str | None = None) -> None:
        """Write a file, whole or not at all, in the format that its extension names.

        Args:
            path: Ends in .geojson, .gpkg, .fgb, .shp, .parquet (GeoParquet), .json (COCO), .txt (YOLO), .svg or .csv.
            rle: For COCO, as in to_coco.
            image_name: For COCO, the image's file name; by default that of `path`, with .png.
        """
        file = Path(path)
        if (rle or image_name is not None) and file.suffix.lower() != ".json":
            raise ValueError(f"rle and image_name are for COCO, but the output is {file}. Let it end in .json.")
        name = f"{file.stem}.png" if image_name is None else os.fspath(image_name)
        files.write(file, Layer(self._objects.in_parts(), name, self._objects.has_multipolygons, as_rle=rle))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return geojson.make_collection(self._objects, with_areas=True)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return arrow.make_batch(self._objects).__arrow_c_stream__(requested_schema)

    def _repr_svg_(self) -> str:
        return svg.make_preview(self._objects)

    def __repr__(self) -> str:
        rings = len(self._objects.ring_starts) - 1
        return f"<Polygons: {len(self)} objects, {rings} rings, {len(self._objects.points) - rings} vertices>"

    def __getstate__(self) -> dict[str, Any]:
        state = self._objects._asdict()
        del state["frame"]
        return state | self._objects.frame._asdict() | {"relation": self._relation, "version": _PICKLE_VERSION}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _PICKLE_VERSION:
            raise ValueError("These Polygons were pickled by a later release: pip install --upgrade dilated-contours.")
        frame = Frame(*(state[name] for name in Frame._fields))
        self._objects = Objects.from_arrays([state[name] for name in Objects._fields[:-1]], frame)
        self._relation = state["relation"]
