"""Export to GeoJSON."""

from typing import Any

import numpy as np

from .._arguments import as_numbers
from .objects import Result, group, split_list

_IDENTITY = (1, 0, 0, 0, 1, 0)


def _coefficients(transform: Any) -> tuple[float, ...]:
    given = [getattr(transform, name) for name in "abcdef"] if hasattr(transform, "a") else transform
    a, b, c, d, e, f, *last_row = as_numbers(given, "transform", (6, 9))
    if not np.isfinite([a, b, c, d, e, f]).all() or a * e == b * d or last_row not in ([], [0, 0, 1]):
        raise ValueError(
            f"transform is {transform!r}, which is not an invertible affine map. Pass rasterio's (a, b, c, d, e, f); "
            "for GDAL's order, use Affine.from_gdal."
        )
    return a, b, c, d, e, f


def to_geojson(result: Result, transform: Any = None, *, split: bool = False) -> dict[str, Any]:
    """Turn traced contours into a FeatureCollection for json.dump, with closed rings and RFC 7946 winding.

    Args:
        result: The whole tuple from any of the four tracing functions, of this package or of cv2.
        transform: An Affine as rasterio gives it, or its (a, b, c, d, e, f). Without one, coordinates are pixels from
            the top-left corner of the image.
        split: Make each connected piece a feature, rather than each label. A mask has the one label 1.

    Returns:
        One Polygon or MultiPolygon feature for each object, with the property "label".
    """
    a, b, c, d, e, f = _coefficients(_IDENTITY if transform is None else transform)
    objects = group(result, split)
    points, ring_starts = objects.closed_rings()
    x, y = points.T
    rings = split_list(np.column_stack([a * x + b * y + c, d * x + e * y + f]).tolist(), ring_starts)
    if a * e > b * d:  # outlines are counterclockwise on screen, so in numbers only once a map turns y over
        rings = [ring[::-1] for ring in rings]

    features = []
    for label, pieces in zip(objects.labels.tolist(), objects.nest(rings), strict=True):
        kind, coordinates = ("Polygon", pieces[0]) if len(pieces) == 1 else ("MultiPolygon", pieces)
        geometry = {"type": kind, "coordinates": coordinates}
        features.append({"type": "Feature", "properties": {"label": label}, "geometry": geometry})
    return {"type": "FeatureCollection", "features": features}
