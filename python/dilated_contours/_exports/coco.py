"""Export to COCO, whose polygons cannot have holes."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from .. import _core
from .._objects import Objects, split_list
from .._optional import if_installed
from .layer import Layer

_MOST_RLE_PIXELS = 2**32 - 1  # pycocotools counts in 32 bits


def _segmentations(objects: Objects, as_rle: bool) -> list[Any]:
    if not as_rle:
        points, starts = _core.bridge(objects.geometry, False)
        return split_list(split_list(points.ravel().tolist(), 2 * starts), objects.object_starts)
    height, width = objects.frame.known_shape("RLE")
    if height * width > _MOST_RLE_PIXELS:
        raise ValueError(f"The image has {height * width} pixels, more than COCO's RLE can count. Use polygons.")
    return [
        {"size": [height, width], "counts": text} for text in _core.to_run_lengths(objects.geometry, (height, width))
    ]


def make_annotations(objects: Objects, *, as_rle: bool = False) -> list[dict[str, Any]]:
    boxes = np.hstack([objects.boxes[:, :2], objects.boxes[:, 2:] - objects.boxes[:, :2]])
    columns = _segmentations(objects, as_rle), objects.areas.tolist(), boxes.tolist(), objects.labels.tolist()
    return [
        {"segmentation": segmentation, "area": area, "bbox": box, "iscrowd": 0, "label": label}
        for segmentation, area, box, label in zip(*columns, strict=True)
    ]


def write_dataset(path: Path, layers: Iterable[Layer]) -> None:
    """An image for each layer, and a category for each label."""
    orjson = if_installed("orjson")
    images: list[dict[str, Any]] = []
    labels: set[int] = set()
    count = 0
    with path.open("wb") as file:
        file.write(b'{"info": {}, "annotations": [')
        for image_id, layer in enumerate(layers, 1):
            for objects in layer.batches:
                height, width = objects.frame.known_shape("A COCO file")
                annotations = make_annotations(objects, as_rle=layer.as_rle)
                for number, annotation in enumerate(annotations, count + 1):
                    annotation.update(id=number, image_id=image_id, category_id=annotation.pop("label"))
                text = orjson.dumps(annotations) if orjson else json.dumps(annotations).encode()
                file.writelines([b"," if count and annotations else b"", memoryview(text)[1:-1]])
                count += len(annotations)
                labels.update(objects.labels.tolist())
            images.append({"id": image_id, "file_name": layer.image_name, "height": height, "width": width})
        categories = [{"id": label, "name": str(label)} for label in sorted(labels)]
        file.write(f'], "images": {json.dumps(images)}, "categories": {json.dumps(categories)}}}\n'.encode())


def write_coco(path: Path, layer: Layer) -> None:
    write_dataset(path, [layer])
