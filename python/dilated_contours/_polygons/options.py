"""The options that all forms of polygonize share, and the pixels that they ask the engine for."""

import math
import numbers
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._arguments import as_int, as_level
from .._frame import Frame, as_crs, as_transform, make_frame
from .._images import Image, as_labels, as_values, as_whole_number, can_hold, is_above, with_contiguous_rows
from .._messages import InputError, Option
from .data_arrays import find_place

Outline = Literal["dilated", "corners", "lossless", "subpixel"]
Background = float | Iterable[float] | None

OUTLINES = "dilated", "corners", "lossless", "subpixel"  # in the order of the C++ PolygonOutlines


class Pixels(NamedTuple):
    values: NDArray[Any]
    mask: NDArray[np.bool_] | None = None  # false where a pixel is left out


class Options(NamedTuple):
    outline: str
    connectivity: int
    min_area: int
    level: float | None
    backgrounds: tuple[float, ...]
    transform: tuple[float, ...] | None
    crs: str | None

    @property
    def is_subpixel(self) -> bool:
        return self.outline == "subpixel"

    @property
    def module_level(self) -> float | None:
        """The level, if the module compares with it. With another background than 0, prepare does."""
        return self.level if self.backgrounds == (0,) or self.is_subpixel else None

    @property
    def module_background(self) -> int | None:
        """The one background that the module leaves out. prepare masks the others."""
        whole = (int(value) for value in self.backgrounds if abs(value) < 2**24 and value == int(value))
        return next(whole, None)

    def params(self, split: bool = True) -> _core.Params:
        """The module checks the options here."""
        try:
            return _core.Params(
                outline=OUTLINES.index(self.outline),
                level=self.module_level,
                background=self.module_background,
                connectivity=self.connectivity,
                min_area=self.min_area,
                split=bool(split),
            )
        except ValueError as fault:
            option, complaint = fault.args
            raise InputError(Option({"minArea": "min_area"}.get(option, option)), f" {complaint}") from None

    def frame_of(self, image: Any, shape: tuple[int, ...] | None) -> Frame:
        transform, crs = find_place(image, self.transform, self.crs)
        return make_frame(shape, transform, crs)


def _as_backgrounds(background: Any) -> tuple[float, ...]:
    is_several = isinstance(background, Iterable) and not isinstance(background, str | bytes)
    values = list(background) if is_several and getattr(background, "ndim", None) != 0 else [background]
    plain = [value.item() if isinstance(value, np.generic | np.ndarray) else value for value in values]
    if not all(value is None or isinstance(value, numbers.Real) for value in plain):
        raise TypeError(f"background is {background!r:.80}, but must be a number, several, or None.")
    return tuple(dict.fromkeys(value for value in plain if value is not None and value == value))


def make_options(
    outline: str, level: Any, background: Any, connectivity: int, min_area: Any, transform: Any, crs: Any
) -> Options:
    if not isinstance(outline, str) or outline not in OUTLINES:
        raise ValueError(f"outline is {outline!r:.80}, but must be one of {', '.join(map(repr, OUTLINES))}.")
    if not isinstance(min_area, numbers.Real) or not math.isfinite(min_area):
        raise ValueError(f"min_area is {min_area!r:.80}, but must be a number of pixels from 0 up.")
    backgrounds = _as_backgrounds(background)
    if level is not None and not set(backgrounds) <= {0, 1}:
        raise ValueError(
            f"background is {background!r:.80}, but with a level the labels are 0 and 1. To leave values out, pass "
            "numpy.ma.masked_equal(image, value)."
        )
    pixels = math.ceil(min_area) if min_area >= 0 else math.floor(min_area)
    options = Options(
        outline,
        as_int(connectivity, "connectivity"),
        max(-(2**63), min(pixels, 2**63 - 1)),
        None if level is None else as_level(level),
        backgrounds,
        as_transform(transform),
        as_crs(crs),
    )
    options.params()
    if options.is_subpixel and backgrounds != (0,):
        raise InputError(Option("outline", outline), " takes one ", Option("background"), " only, which is 0.")
    return options


def _and_masked(image: Image, more: NDArray[np.bool_]) -> Image:
    return Image(image.values, more if image.masked is None else more | image.masked) if more.any() else image


def _integers_in(values: NDArray[Any], candidates: Iterable[float]) -> list[int]:
    whole = [int(value) for value in candidates if math.isfinite(value) and value == int(value)]
    return [value for value in whole if can_hold(values.view(np.uint8) if values.dtype == bool else values, value)]


def without(image: Image, left_out: Iterable[float]) -> Image:
    """Masks those values. Floats are compared in the image's precision, since files state their nodata rounded."""
    values = image.values
    with np.errstate(over="ignore"):
        for value in left_out if values.dtype.kind == "f" else _integers_in(values, left_out):
            image = _and_masked(image, values == values.dtype.type(value) if values.dtype != bool else values == value)
    return image


def without_nan(image: Image) -> Image:
    return _and_masked(image, np.isnan(image.values)) if image.values.dtype.kind == "f" else image


def as_whole(image: Image) -> Image:
    """Integers in place of floats, with NaN masked."""
    if image.values.dtype.kind != "f":
        return image
    values, masked = without_nan(image)
    if masked is not None:
        values = np.where(masked, 0, values)
    largest = max(-float(values.min(initial=0)), float(values.max(initial=0)))
    if largest >= 2**63:
        raise ValueError(
            f"The image holds {values.flat[np.abs(values).argmax()]}, which is no label. If it stands for no data, "
            "pass it as background. To trace what is above a value, pass that as level."
        )
    integers = values.astype(np.int32 if largest < 2**31 else np.int64)
    if (is_fraction := integers != values).any():
        raise ValueError(
            f"The image holds fractions such as {values.flat[is_fraction.argmax()]:g}, which are no labels. To trace "
            "what is above a value, pass that as level: 0.5 for probabilities, 0 for logits."
        )
    return Image(integers, masked)


def _pixels(values: NDArray[Any], masked: NDArray[np.bool_] | None) -> Pixels:
    return Pixels(with_contiguous_rows(values), None if masked is None else with_contiguous_rows(~masked))


def prepare(image: Image, options: Options, nodata: tuple[float, ...]) -> Pixels:
    image = without(image, nodata)
    if options.module_level is not None:
        return _pixels(as_values(Image(image.values, None), options.module_level), image.masked)
    if options.level is not None:
        image = Image(is_above(image.values, options.level), without_nan(image).masked)
    if image.values.dtype == bool and options.backgrounds == (0,):
        return _pixels(*image)
    if image.values.dtype.kind != "f":
        for value in options.backgrounds:
            as_whole_number(value, "background")
    image = as_whole(without(image, [value for value in options.backgrounds if value != options.module_background]))
    return _pixels(as_labels(Image(image.values, None), None)[0], image.masked)
