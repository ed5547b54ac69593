"""Where an image lies: its size, and its place on a map."""

import functools
import math
from typing import Any, NamedTuple

from ._arguments import as_numbers
from ._optional import if_installed, require


class Frame(NamedTuple):
    shape: tuple[int, ...] | None = None  # None while more rows may come
    transform: tuple[float, ...] | None = None
    crs: str | None = None

    def known_shape(self, purpose: str) -> tuple[int, ...]:
        if self.shape is None:
            raise ValueError(
                f"{purpose} needs the height of the image, which polygonize_strips does not know. Call polygonize, or "
                "the dilated-contours command."
            )
        return self.shape


def _skew(a: float, b: float, c: float, d: float) -> float:
    """1 for square pixels, and more for long or slanted ones."""
    return (a * a + b * b + c * c + d * d) / (2 * abs(a * d - b * c)) if a * d != b * c else math.inf


def as_transform(transform: Any) -> tuple[float, ...] | None:
    if transform is None:
        return None
    is_affine = hasattr(transform, "a")
    given = [getattr(transform, name) for name in "abcdef"] if is_affine else transform
    a, b, c, d, e, f, *last_row = as_numbers(given, "transform", (6, 9))
    is_north_up_in_gdal = c == e == 0 and b > 0 > f and not is_affine
    if not last_row and (is_north_up_in_gdal or (b != 0 and 10 * _skew(b, c, e, f) < _skew(a, b, d, e))):
        raise ValueError(
            f"transform is {(a, b, c, d, e, f)}, which is in GDAL's order. In rasterio's, which is needed, it is "
            f"{(b, c, a, e, f, d)}."
        )
    if not all(map(math.isfinite, (a, b, c, d, e, f))) or a * e == b * d or last_row not in ([], [0, 0, 1]):
        raise ValueError(
            f"transform is {transform!r}, which is not an invertible affine map. It must give "
            "x = a column + b row + c and y = d column + e row + f."
        )
    return a, b, c, d, e, f


@functools.lru_cache(16)
def parse_crs(crs: str) -> Any:
    pyproj = require("pyproj", "A CRS")
    try:
        return pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError:
        raise ValueError(f"crs is {crs!r:.80}, which PROJ does not know. Pass one such as 'EPSG:32633'.") from None


def as_crs(crs: Any) -> str | None:
    if crs is None or hasattr(crs, "to_wkt"):
        return None if crs is None else crs.to_wkt() or None
    text = f"EPSG:{crs}" if str(crs).isdigit() else crs
    if not isinstance(text, str):
        raise TypeError(f"crs is {crs!r:.80}, but must be an EPSG code, text, or a CRS of pyproj or rasterio.")
    if if_installed("pyproj"):
        parse_crs(text)
    return text


def make_frame(shape: tuple[int, ...] | None, transform: tuple[float, ...] | None, crs: str | None) -> Frame:
    if crs is not None and transform is None:
        raise ValueError("A crs is given without a transform, so pixel coordinates would pass for it. Give both.")
    return Frame(shape, transform, crs)
