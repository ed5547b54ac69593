"""Polygons from one image in memory."""

from typing import Any

from .. import _core
from .._images import as_image
from .._objects import Objects
from .data_arrays import unwrap
from .options import Background, Options, Outline, make_options, prepare
from .polygons import Polygons


def trace_image(image: Any, options: Options, split: bool) -> Objects:
    array, nodata = unwrap(image)
    plane = as_image(array, "image")
    frame = options.frame_of(image, plane.values.shape)
    arrays = _core.polygonize(*prepare(plane, options, nodata), options.params(split))
    return Objects.from_arrays(arrays, frame, plane.values.dtype)


def polygonize(
    image: Any,
    *,
    outline: Outline = "dilated",
    level: float | None = None,
    background: Background = 0,
    connectivity: int = 4,
    min_area: float = 0,
    split: bool = True,
    transform: Any = None,
    crs: Any = None,
) -> Polygons:
    """Turn a mask, a label image or what is above a level into valid polygons that share their borders.

    Args:
        image: (H, W) of bool, integers or whole floats: an array, masked or not, a DataArray, or anything with
            __array__ or DLPack on the CPU. Further axes of length 1 are ignored.
        outline: "dilated", through the midpoints of the pixel edges; "corners", along them, as GDAL gives; "lossless",
            few of the dilated vertices; or "subpixel", where the values meet the level.
        level: What is above it is the one label 1. Floats with fractions need it.
        background: The label that is not traced, several, or None. Masked pixels, NaN and a DataArray's nodata are
            always left out.
        connectivity: 8 joins pixels that meet at a corner into one object.
        min_area: Drops each contour that encloses fewer pixels: a speck goes, and a small hole is filled, with all that
            is in it.
        split: An object is a connected piece; if false, a whole label.
        transform: From pixels to the map: rasterio's Affine, or its six numbers. By default that of a georeferenced
            DataArray. Without one, (0, 0) is the top-left corner of the image.
        crs: That of the map, as an EPSG code, text or CRS object. By default that of the DataArray.

    Returns:
        The objects by ascending label, and then in raster order.
    """
    options = make_options(outline, level, background, connectivity, min_area, transform, crs)
    return Polygons(trace_image(image, options, split), "coverage")
