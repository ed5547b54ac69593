"""Export to GeoJSON."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from .. import _core
from .._frame import Frame, parse_crs
from .._objects import Objects
from .._optional import if_installed
from .layer import Layer

# Readers take coordinates without a CRS for longitude and latitude.
_NO_PLACE_ON_EARTH = 'LOCAL_CS["{}",UNIT["unknown",1],AXIS["X",OTHER],AXIS["Y",OTHER]]'


def _crs_member(frame: Frame) -> str:
    if frame.crs is None:
        name = _NO_PLACE_ON_EARTH.format("pixels" if frame.transform is None else "unknown")
    elif (authority := parse_crs(frame.crs).to_authority(min_confidence=90)) in (("EPSG", "4326"), ("OGC", "CRS84")):
        return ""
    else:
        name = "urn:ogc:def:crs:{}::{}".format(*authority) if authority else parse_crs(frame.crs).to_wkt()
    return f'"crs":{json.dumps({"type": "name", "properties": {"name": name}})},'


def _text(batches: Iterable[Objects], members: str, with_areas: bool, with_names: bool) -> Iterator[Any]:
    yield f'{{"type":"FeatureCollection",{members}"features":['.encode()
    commas_to_skip = 1
    for objects in batches:
        labels = objects.labels.astype(np.uint64 if objects.labels.dtype.kind == "u" else np.int64)
        areas = objects.areas if with_areas else None
        for part in _core.to_features(objects.geometry, objects.frame.transform, labels, areas, with_names):
            if len(part):
                yield part.data[commas_to_skip:]
                commas_to_skip = 0
    yield b"\n]}\n"


def make_collection(objects: Objects, *, with_areas: bool) -> dict[str, Any]:
    text = b"".join(_text([objects], "", with_areas, False))
    collection: dict[str, Any] = (if_installed("orjson") or json).loads(text)
    return collection


def write_geojson(path: Path, layer: Layer) -> None:
    first = next(layer.batches)
    is_for_qupath = first.frame.transform is None  # which reads pixels, and of the properties only `name`
    with path.open("wb") as file:
        batches = chain([first], layer.batches)
        file.writelines(_text(batches, _crs_member(first.frame), layer.with_areas, is_for_qupath))
