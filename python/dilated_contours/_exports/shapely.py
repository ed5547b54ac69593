"""Export to shapely."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .objects import Result, group


def to_shapely(result: Result, *, split: bool = False) -> tuple[NDArray[np.object_], NDArray[np.integer[Any]]]:
    """Turn traced contours into valid geometries, with (0, 0) at the top-left corner of the image.

    Args:
        result: The whole tuple from any of the four tracing functions, of this package or of cv2.
        split: Make each connected piece an object, rather than each label. A mask has the one label 1.

    Returns:
        An array with a Polygon or MultiPolygon for each object, and an array of their labels.
    """
    try:
        import shapely
    except ImportError as error:
        raise ImportError("to_shapely needs shapely: pip install 'dilated-contours[shapely]'") from error

    objects = group(result, split)
    if not len(objects.labels):
        return np.empty(0, object), objects.labels
    points, ring_starts = objects.closed_rings()
    offsets = (ring_starts, objects.piece_starts, objects.object_starts)
    geometries = shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, points, offsets)

    # Dilated contours are valid as they are, but CONTOUR_CORNERS may touch itself and TC89 may cross.
    invalid = ~shapely.is_valid(geometries)
    geometries[invalid] = shapely.make_valid(geometries[invalid], method="structure", keep_collapsed=False)
    single = shapely.get_num_geometries(geometries) == 1
    geometries[single] = shapely.get_geometry(geometries[single], 0)
    return geometries, objects.labels
