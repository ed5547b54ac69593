"""What the Python samples add to dilated_contours.read: their flags, and their notes."""

import argparse
import importlib.util
import math
import sys
import warnings
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import numpy as np

if importlib.util.find_spec("dilated_contours") is None:
    # With a cv2 that has the module, the package need not be built. It reads from the checkout, without its extension.
    sys.path.append(str(Path(__file__).parents[1] / "python"))
    sys.modules["dilated_contours._core"] = mock.MagicMock(__version__="")

import dilated_contours as dc


class LabelFile(NamedTuple):
    labels: Any  # a masked array of integers
    background: int | None  # None if what is transparent is the background
    transform: tuple[float, ...] | None
    crs: str | None


def note(text: str) -> None:
    print(f"Note: {text}", file=sys.stderr)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threshold", type=float, help="make a mask of what is above this value, in any channel")
    parser.add_argument("--invert", action="store_true", help="make a mask of what is 0, or not above the threshold")
    parser.add_argument("--band", type=int, help="the band or channel, from 1")
    parser.add_argument("--page", type=int, help="the page or slice, from 1")


def _flag(keyword: str, value: Any) -> str:
    flag = "--threshold" if keyword == "level" else f"--{keyword}"
    return flag if value is ... else f"{flag} {value or 'none'}"


def _is_fax(path: Path) -> bool:
    """Whether it is a scan that stores its black ink as 1."""
    with path.open("rb") as file:
        if file.read(2) not in (b"II", b"MM"):
            return False
    with importlib.import_module("tifffile").TiffFile(path) as tiff:
        page = tiff.pages.first
        return bool(page.compression in (2, 3, 4) and page.photometric == 0)  # CCITT, and white is zero


def _read_values(options: argparse.Namespace) -> LabelFile:
    try:
        with warnings.catch_warnings(record=True) as caught:
            raster = dc.read(options.image, page=options.page, band=options.band)
            values: Any = raster.to_numpy(level=options.threshold)
        background = raster.background if options.threshold is None and not options.invert else 0
        transform, crs = raster.transform, raster.crs if raster.transform else None
    except (OSError, ImportError) as error:
        sys.exit(f"Cannot read {options.image}: {getattr(error, 'strerror', error)}")
    except dc.InputError as error:
        sys.exit(error.spell(_flag))
    for one in caught:
        if isinstance(one.message, dc.InputWarning):
            note(one.message.spell(_flag))
    if (is_fax := _is_fax(options.image)) or values.dtype == bool:
        values = values.astype(np.uint8) ^ is_fax  # the samples take a scan as it is shown: the ink is 0
    return LabelFile(values, background, transform, crs)


def read_labels(options: argparse.Namespace) -> LabelFile:
    """The label of each pixel, or 0 and 1 with a threshold or invert. Exits with a message on failure."""
    file = _read_values(options)
    values, shown, threshold = file.labels, file.labels.compressed(), options.threshold
    low, high = (shown.min(), shown.max()) if shown.size else (0, 0)
    if threshold is not None:
        if math.isnan(threshold) or (low != high and not low <= threshold < high):
            sys.exit(f"--threshold {threshold:g} puts all pixels on one side: the values run from {low:g} to {high:g}.")
        values = (values > threshold).astype(np.uint8)
    elif values.dtype.kind == "f":
        if not max(-float(low), float(high)) < 2**63 or (shown % 1).any():
            sys.exit(
                f"Cannot read {options.image}: it holds fractions or infinities, which are no labels. Pass --threshold."
            )
        values = np.ma.array(values.filled(0).astype(np.int64), mask=values.mask)
    if options.invert:
        return file._replace(labels=(values == 0).astype(np.uint8))

    labels = values.filled(0)
    share = np.count_nonzero(labels) / labels.size
    if low == high and shown.size == labels.size:
        note(f"every pixel of the image is {low:g}.")
    elif 0.5 < share < 1 and np.isin(labels, (0, labels.max())).all():
        note(f"{share:.0%} is foreground. If the objects are dark, pass --invert.")
    return file._replace(labels=values)
