"""What the Python samples add to the file reader of the dilated-contours command: their flags, and their notes."""

import argparse
import importlib.util
import math
import sys
import types
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

if importlib.util.find_spec("dilated_contours") is None:
    # With a cv2 that has the module, the package need not be installed. Its reader runs from the checkout.
    sys.modules["dilated_contours"] = types.ModuleType("dilated_contours")
    sys.modules["dilated_contours"].__path__ = [str(Path(__file__).parents[1] / "python" / "dilated_contours")]

from dilated_contours._files.raster import Choice, Raster, UnreadableError, open_raster
from dilated_contours._images import as_image
from dilated_contours._polygons.options import as_whole, without, without_nan


class LabelFile(NamedTuple):
    labels: Any  # a masked array of integers
    raster: Raster


def note(text: str) -> None:
    print(f"Note: {text}", file=sys.stderr)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threshold", type=float, help="make a mask of what is above this value, in any channel")
    parser.add_argument("--invert", action="store_true", help="make a mask of what is 0, or not above the threshold")
    parser.add_argument("--band", type=int, help="the band or channel, from 1")
    parser.add_argument("--page", type=int, help="the page or slice, from 1")


def _read_values(options: argparse.Namespace) -> LabelFile:
    try:
        raster = open_raster(options.image, Choice(options.page, options.band, options.threshold))
        values: Any = np.ma.asarray(raster.read_whole())
    except UnreadableError as error:
        sys.exit(str(error).replace("--level", "--threshold"))
    if raster.note:
        note(raster.note)
    if values.dtype == bool or raster.is_fax:
        values = values.astype(np.uint8) ^ raster.is_fax  # the samples take a scan as it is shown: the ink is 0
    image = without_nan(without(as_image(values, "The image"), raster.nodata))
    return LabelFile(np.ma.asarray(image.to_array()), raster)


def read_labels(options: argparse.Namespace) -> LabelFile:
    """The label of each pixel, or 0 and 1 with a threshold or invert. Exits with a message on failure."""
    values, raster = _read_values(options)
    shown, threshold = values.compressed(), options.threshold
    low, high = (shown.min(), shown.max()) if shown.size else (0, 0)
    if threshold is not None:
        if math.isnan(threshold) or (low != high and not low <= threshold < high):
            sys.exit(f"--threshold {threshold:g} puts all pixels on one side: the values run from {low:g} to {high:g}.")
        values = (values > threshold).astype(np.uint8)
    else:
        try:
            values = np.ma.asarray(as_whole(as_image(values, "The image")).to_array())
        except ValueError:
            sys.exit(
                f"Cannot read {options.image}: it holds fractions or infinities, which are no labels. Pass --threshold."
            )
    if threshold is not None or options.invert:
        raster = raster._replace(has_transparency=False)
    if options.invert:
        return LabelFile((values == 0).astype(np.uint8), raster)

    labels = values.filled(0)
    share = np.count_nonzero(labels) / labels.size
    if low == high and shown.size == labels.size:
        note(f"every pixel of the image is {low:g}.")
    elif 0.5 < share < 1 and np.isin(labels, (0, labels.max())).all():
        note(f"{share:.0%} is foreground. If the objects are dark, pass --invert.")
    return LabelFile(values, raster)
