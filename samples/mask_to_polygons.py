"""Turn a mask or label image into polygons. Needs the dilated-contours package, Pillow and tifffile.

The output's extension chooses the format: .geojson, .json (COCO), .svg, or .csv (a label and the WKT from shapely on
each line). A label is a pixel's value or palette index; for a colour it is red + 256 green + 65536 blue. The
dilated-contours command has more formats and options, and streams large files.
"""

import argparse
import sys
from pathlib import Path

import dilated_contours as dc
import label_file
import numpy as np

FORMATS = ".geojson", ".json", ".svg", ".csv"


def label_or_none(text: str) -> int | None:
    return None if text.lower() == "none" else int(text)


def parse_command_line() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("image", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument(
        "--background", type=label_or_none, default=argparse.SUPPRESS, help="the label to leave out (0), or none"
    )
    parser.add_argument("--connectivity", type=int, choices=(4, 8), default=4, help="8 joins pixels at their corners")
    parser.add_argument("--split", action="store_true", help="make each connected piece an object of its own")
    label_file.add_arguments(parser)
    options = parser.parse_args()
    if options.output.suffix.lower() not in FORMATS:
        parser.error(f"the output is {options.output}, but must end in one of {', '.join(FORMATS)}")
    if options.output.exists() and options.image.exists() and options.output.samefile(options.image):
        parser.error(f"the output would replace the image {options.image}; choose another name")
    return options


def main() -> None:
    options = parse_command_line()
    labels, background, transform, crs = label_file.read_labels(options)
    background = getattr(options, "background", background)
    polygons = dc.polygonize(
        labels,
        background=background,
        connectivity=options.connectivity,
        split=options.split,
        transform=transform,
        crs=crs,
    )
    try:
        dc.write({options.image.name: polygons}, options.output, columns=["label"])
    except (OSError, ImportError) as error:
        sys.exit(f"Cannot write {options.output}: {getattr(error, 'strerror', error)}")

    contours = polygons.to_svg().count("Z")  # which closes each
    print(f"Wrote {options.output}: {len(np.unique(polygons.labels))} labels, {contours} contours.")
    if background is not None and (left_out := np.count_nonzero(labels.compressed() == background)):
        print(f"Label {background}, with {left_out} pixels, is background. --background none traces it too.")


if __name__ == "__main__":
    main()
