"""What an xarray DataArray says about its pixels."""

import numbers
import sys
from typing import Any

import numpy as np

from .._frame import as_crs, as_transform
from .._optional import require

_NODATA_ATTRIBUTES = "_FillValue", "missing_value", "fill_value", "nodata", "nodatavals"
_COLUMN_NAMES, _ROW_NAMES = ("x", "lon", "longitude"), ("y", "lat", "latitude")


def _is_data_array(image: Any) -> bool:
    xarray = sys.modules.get("xarray")
    if xarray and isinstance(image, xarray.Dataset):
        raise TypeError(f"The image is a Dataset. Pick one of its variables: {', '.join(map(str, image.data_vars))}.")
    return xarray is not None and isinstance(image, xarray.DataArray)


def _spatial_dimensions(image: Any) -> list[Any]:
    """Those of the rows and of the columns, as far as their names tell."""
    return [name for names in (_ROW_NAMES, _COLUMN_NAMES) for name in image.dims if str(name).lower() in names]


def unwrap(image: Any) -> tuple[Any, tuple[float, ...]]:
    """The array, with its rows before its columns, and the values that stand for no data."""
    if not _is_data_array(image):
        return image, ()
    if len(spatial := _spatial_dimensions(image)) == 2:
        image = image.transpose(..., *spatial)
    stated = [value for name in _NODATA_ATTRIBUTES for value in np.ravel(image.attrs.get(name, ())).tolist()]
    return image.data, tuple(value for value in stated if isinstance(value, numbers.Real) and value == value)  # type: ignore[misc]


def _is_georeferenced(image: Any) -> bool:
    marks = {"crs_wkt", "spatial_ref", "GeoTransform", "grid_mapping_name"}
    return bool({"crs", "transform"} & set(image.attrs)) or any(marks & set(one.attrs) for one in image.coords.values())


def _transform_of(image: Any) -> Any:
    """From the coordinates where there are some, since the stored transform is that from before any slicing."""
    rows, columns = image.rio.y_dim, image.rio.x_dim
    if "xc" in image.coords and "yc" in image.coords and min(image.sizes[rows], image.sizes[columns]) > 1:
        terms = []
        for name in "xc", "yc":
            (first, right), (below, _) = np.asarray(image[name].transpose(rows, columns)[:2, :2]).tolist()
            terms += [right - first, below - first, 2 * first - (right + below) / 2]
        return terms
    for name in rows, columns:
        steps = np.diff(np.asarray(image[name], float))
        if len(steps) and np.abs(steps - steps.mean()).max() > abs(steps.mean()) / 4:
            raise ValueError(f"The DataArray's {name} is not evenly spaced. Resample it, or pass its .data.")
    stored = image.rio.transform()
    if stored.b or stored.d or min(image.sizes[rows], image.sizes[columns]) < 2:
        return stored
    fitted = image.rio.transform(recalc=True)
    drift = abs(fitted.a - stored.a) * image.sizes[columns] / abs(stored.a) + abs(fitted.e - stored.e) * image.sizes[
        rows
    ] / abs(stored.e)
    return stored if drift < 1e-3 else fitted


def find_place(image: Any, transform: Any, crs: str | None) -> tuple[Any, str | None]:
    """Completes what was given. An image in pixel coordinates has no transform."""
    if (transform is not None and crs is not None) or not _is_data_array(image) or not _is_georeferenced(image):
        return transform, crs
    require("rioxarray", "A georeferenced DataArray")
    if len(spatial := _spatial_dimensions(image)) == 2:
        image = image.copy(deep=False).rio.set_spatial_dims(x_dim=spatial[1], y_dim=spatial[0])
    if transform is None:
        transform = as_transform(_transform_of(image))
        transform = None if transform == (1, 0, 0, 0, 1, 0) else transform
    return transform, crs or as_crs(image.rio.crs)
