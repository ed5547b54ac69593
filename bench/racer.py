"""One side of against.py for polygonize, run once with each commit's package. It talks as racer.cpp does."""

import sys
import zlib
from functools import partial
from pathlib import Path

import dilated_contours as dc
import numpy as np
import pyarrow
from racing import Inputs, take_turn


def checksum_of(polygons: dc.Polygons) -> int:
    geometry = b"".join(pyarrow.table(polygons)["geometry"].to_pylist())
    return zlib.crc32(geometry + np.column_stack([polygons.labels, polygons.areas, polygons.boxes]).tobytes())


if __name__ == "__main__":
    inputs = Inputs(Path(sys.argv[1]) if sys.argv[1] else None, "")
    images = {f"{kind}/{name}": image for kind in ("labels", "binary") for name, image in inputs.images(kind).items()}
    print(*images, flush=True)
    checksums: dict[str, int] = {}
    for line in sys.stdin:
        name, outline, threads = line.split()
        dc.setNumThreads(int(threads))
        call = partial(dc.polygonize, images[name], outline=outline)  # type: ignore[arg-type]
        if line not in checksums:
            checksums[line] = checksum_of(call())
        print(take_turn(call), checksums[line], flush=True)
