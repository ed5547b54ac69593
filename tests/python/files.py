"""A small label image, and ways of saving it."""

import numpy as np
import rasterio
from PIL import Image
from rasterio.transform import Affine
from support import from_text

LABELS = from_text("111.2.2/1.1..../111..33").repeat(7, 0).repeat(5, 1)
MASK = LABELS.clip(0, 1)
UTM = Affine(30, 0, 500_000, 0, -30, 4_000_000)


def gdal(name, values=LABELS, finish=None, **profile):
    bands = values.reshape(-1, *values.shape[-2:])
    layout = {"count": len(bands), "height": bands.shape[1], "width": bands.shape[2], "dtype": bands.dtype}
    with rasterio.open(name, "w", **layout | {"crs": "EPSG:32633", "transform": UTM} | profile) as dataset:
        dataset.write(bands)
        if finish:
            finish(dataset)
    return name


def palette(indices, colours):
    image = Image.fromarray(indices.astype(np.uint8))
    image.putpalette(np.ravel(colours).tolist())
    return image
