"""What an xarray DataArray says about its pixels."""

import contextlib
import numbers
import os
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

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


def _centres(image: Any, rows: Any, columns: Any) -> NDArray[np.float64] | None:
    """Of the first pixel, and of the last of the first row and column."""
    picks = [{rows: 0, columns: 0}, {rows: 0, columns: -1}, {rows: -1, columns: 0}]
    if "xc" in image.coords and "yc" in image.coords:
        return np.array([[float(image[name].isel(pick)) for name in ("xc", "yc")] for pick in picks])
    if rows not in image.coords or columns not in image.coords:
        return None
    for name in rows, columns:
        steps = np.diff(np.asarray(image[name], float))
        if len(steps) and np.abs(steps - steps.mean()).max() > abs(steps.mean()) / 4:
            raise ValueError(f"The DataArray's {name} is not evenly spaced. Resample it, or pass its .data.")
    return np.array([[float(image[name][pick[name]]) for name in (columns, rows)] for pick in picks])


def _check_is_not_sliced(image: Any) -> None:
    if os.path.isfile(source := image.encoding.get("source", "")):
        with contextlib.suppress(OSError), require("rasterio", "A georeferenced DataArray").open(source) as dataset:
            if dataset.count and dataset.shape != image.rio.shape and dataset.transform == image.rio.transform():
                raise ValueError("The DataArray was sliced, and has no coordinates to tell where. Pass transform.")


def _transform_of(image: Any) -> Any:
    """From the coordinates, since the stored transform is that from before any slicing. That is more exact."""
    rows, columns = image.rio.y_dim, image.rio.x_dim
    stored = np.reshape(tuple(image.rio.transform())[:6], (2, 3)).T  # a step across, a step down, and the origin
    centres = _centres(image, rows, columns) if image.size else None
    if centres is None:
        _check_is_not_sliced(image)
        return stored.T.ravel()
    tolerance, fitted = 1e-3 * np.hypot(*stored[:2].T).min(), stored.copy()
    for axis, count in enumerate((image.sizes[columns] - 1, image.sizes[rows] - 1)):
        if np.abs((way := centres[axis + 1] - centres[0]) - count * stored[axis]).max() > tolerance:
            fitted[axis] = way / count
    origin = centres[0] - fitted[:2].sum(axis=0) / 2
    fitted[2] = origin if np.abs(origin - stored[2]).max() > tolerance else stored[2]
    return fitted.T.ravel()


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
