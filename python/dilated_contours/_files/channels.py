"""Makes one value of the channels of each pixel."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .source import Source, choose

_OPAQUE_BLACK = 255  # its label, where it is all that shows


class Survey(NamedTuple):
    is_grey: bool = True
    hides_some: bool = False
    has_one_colour: bool = False  # where it is not hidden
    has_soft_alpha: bool = False


class Reading(NamedTuple):
    convert: Callable[[NDArray[Any]], NDArray[Any]]  # masks what is hidden
    has_transparency: bool = False
    note: str | None = None


def _colours(source: Source, block: NDArray[Any]) -> NDArray[Any]:
    return block[:, :, :-1] if source.has_alpha else block


def _hidden(source: Source, block: NDArray[Any]) -> NDArray[np.bool_]:
    if source.transparent:
        return np.asarray((block == source.transparent[0]).all(axis=2))
    return np.asarray(block[:, :, -1] == 0) if source.has_alpha else np.zeros(block.shape[:2], bool)


def _survey(source: Source) -> Survey:
    """This reads the whole image, unless it is opaque and shows a colour early."""
    is_grey, hides_some, has_one_colour = True, False, True
    alphas: set[Any] = set()
    first = None  # the first colour that is not hidden
    for block in source.read():
        hidden, colours = _hidden(source, block), _colours(source, block)
        is_grey &= all(((colours[:, :, 0] == other) | hidden).all() for other in np.moveaxis(colours, 2, 0)[1:])
        if not source.has_alpha and not source.transparent:
            if not is_grey:
                break
            continue
        hides_some |= bool(hidden.any())
        if not hidden.all():
            first = colours[np.unravel_index(hidden.argmin(), hidden.shape)] if first is None else first
            has_one_colour &= bool(((colours == first).all(axis=2) | hidden).all())
        if source.has_alpha:
            alpha = block[:, :, -1]
            alphas |= {alpha.min(), alpha.max(), alpha.min(where=~hidden, initial=alpha.max())}
    if first is None and source.has_alpha and not source.is_for_gdal:  # some writers leave the alpha at 0
        return _survey(source._replace(read=lambda: (block[:, :, :-1] for block in source.read()), has_alpha=False))
    return Survey(is_grey, hides_some or len(alphas) > 1, has_one_colour, len(alphas - {0}) > 1)


def _pack(colours: NDArray[Any]) -> NDArray[np.int32]:
    """As the segment ids of COCO's panoptic files."""
    if colours.dtype != np.uint8:
        raise ValueError(f"it has colours of {8 * colours.itemsize} bits. Choose a channel with --band.")
    red, green, blue = np.moveaxis(colours.astype(np.int32), 2, 0)
    return np.asarray(red | green << 8 | blue << 16)


def plan_reading(source: Source, band: int | None, *, has_level: bool, is_map: bool) -> Reading:
    """With a level, the value of a colour is its brightest channel."""
    count = source.shape[2]
    if band is not None or source.channels == "bands":
        index = choose(count if band else count - source.has_alpha, band, "band")
        if index == count - 1 and not source.transparent:
            return Reading(lambda block: block[:, :, index])
        kept = [index, count - 1] if source.has_alpha else [index]
        if source.transparent and count > 1:
            return Reading(lambda block: np.ma.array(block[:, :, index], mask=_hidden(source, block)))
        narrowed = source._replace(
            shape=(*source.shape[:2], len(kept)),
            read=lambda: (block[:, :, kept] for block in source.read()),
            channels="colours",
        )
        reading = plan_reading(narrowed, None, has_level=has_level, is_map=is_map)
        return reading._replace(convert=lambda block: reading.convert(block[:, :, kept]))

    survey = _survey(source) if count > 1 or source.transparent else Survey()
    if source.has_alpha and survey.hides_some and not is_map and (has_level or survey.has_one_colour):
        if survey.has_soft_alpha and not has_level:
            raise ValueError("its only colour fades out, which is no label. Pass --level 127 to cut the alpha there.")
        return Reading(lambda block: block[:, :, -1], note="it is partly transparent, so its alpha is the mask.")

    def convert(block: NDArray[Any]) -> NDArray[Any]:
        colours = _colours(source, block)
        values = colours[:, :, 0] if survey.is_grey else colours.max(axis=2) if has_level else _pack(colours)
        if survey.hides_some and survey.has_one_colour and not is_map and not has_level:
            values = np.where(values == 0, _OPAQUE_BLACK, values)
        return np.ma.array(values, mask=_hidden(source, block)) if survey.hides_some else values

    return Reading(convert, survey.hides_some and not is_map)
