"""The command line."""

import argparse
import re
from pathlib import Path

from .._core import __version__
from .._exports.formats import WRITERS
from .._polygons.options import OUTLINES

FORMATS = [suffix[1:] for suffix in WRITERS]

_DESCRIPTION = """Turn masks, label images and maps into valid polygons.

OUTPUT's extension chooses the format: .geojson, .gpkg, .fgb, .shp, .parquet,
.json (COCO), .txt (YOLO), .svg or .csv. A folder or several files give one COCO
file, or a folder of outputs. Labels are the stored values or palette indices;
a colour is red + 256 green + 65536 blue. Georeferencing and nodata carry over."""


def _numbers(text: str) -> tuple[float, ...]:
    if text.strip().lower() == "none":
        return ()
    try:
        return tuple(int(word) if re.fullmatch(r"\s*[-+]?\d+\s*", word) else float(word) for word in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not numbers between commas, or none") from None


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "dilated-contours", description=_DESCRIPTION, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # so that -1,0 and -3e38 are values
    parser.add_argument(
        "inputs", nargs="+", type=Path, metavar="INPUT", help="an image, a map, a NumPy file, or a folder"
    )
    parser.add_argument("output", metavar="OUTPUT", help="a file, or a folder")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")

    add = parser.add_argument_group("what is traced").add_argument
    add("--band", type=int, metavar="N", help="the band or channel, from 1")
    add("--page", type=int, metavar="N", help="the page or slice, from 1")
    add("--level", type=float, metavar="VALUE", help="trace what is above it, as label 1")
    add("--invert", action="store_true", help="trace what is 0, or not above the level, as label 1")
    add(
        "--background",
        type=_numbers,
        action="extend",
        metavar="A,B|none",
        help="labels to leave out (default: 0, or only what is transparent)",
    )

    add = parser.add_argument_group("the polygons").add_argument
    add("--outline", choices=OUTLINES, default="dilated", help="corners is what GDAL gives; subpixel needs --level")
    add("--connectivity", type=int, choices=(4, 8), default=4, help="8 joins pixels at their corners (default: 4)")
    add("--min-area", type=float, default=0, metavar="PIXELS", help="drop smaller specks and fill smaller holes")
    add(
        "--split",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="an object is a connected piece, not a whole label",
    )
    add(
        "--simplify",
        type=float,
        metavar="PIXELS",
        help="thin the shared borders; like --no-split, this holds all polygons in memory",
    )

    add = parser.add_argument_group("the output").add_argument
    add("--transform", type=_numbers, metavar="A,B,C,D,E,F|none", help="in rasterio's order, in place of the file's")
    add("--crs", help="such as EPSG:32633, in place of the file's; nothing is reprojected")
    add("--format", choices=FORMATS, help="of the files in a folder of outputs (default: geojson)")
    add("--rle", action="store_true", help="write COCO's run lengths in place of its polygons")
    return parser
