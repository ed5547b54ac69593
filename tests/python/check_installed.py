"""Run on a fresh installation. The arguments are its extras, `bare` or `all`, and its OpenCV, `system` or `static`."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import dilated_contours as dc
import numpy as np

RING = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], np.uint8)

assert Path(dc.__file__).is_relative_to(sys.prefix)
assert Path(dc.__file__).with_name("py.typed").exists()
assert dc.to_coco(dc.dilatedContours(RING))[0]["area"] == 8
assert ("libopencv" in Path("/proc/self/maps").read_text()) == (sys.argv[2] == "system")
assert dc.getNumThreads() > 1 or len(os.sched_getaffinity(0)) == 1

# These two reach OpenCV's own findContours and line.
assert len(dc.findContoursParallel(RING.astype(np.int32), dc.RETR_CCOMP, dc.CHAIN_APPROX_NONE)[0]) > 0
assert dc.drawDilatedContours(np.zeros((9, 9), np.uint8), dc.dilatedContours(RING)[0], -1, 1, 3).any()

with tempfile.TemporaryDirectory() as folder:

    def convert(source, suffix):
        command = [Path(sys.prefix, "bin", "dilated-contours"), source, f"out.{suffix}"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        return done.stdout + done.stderr

    if sys.argv[1] == "bare":
        np.save(Path(folder, "ring.npy"), RING)
        for suffix in "geojson", "json", "txt", "svg":
            assert convert("ring.npy", suffix) == f"Wrote 1 object to out.{suffix}\n"
        for suffix in "gpkg", "parquet", "csv":
            assert "pip install" in convert("ring.npy", suffix)
    else:
        import rioxarray
        import xarray

        image = xarray.DataArray(RING, {"y": [50, 30, 10], "x": [10, 30, 50]}).rio.write_crs(32633)
        image.rio.to_raster(Path(folder, "ring.tif"), compress="lzw")
        for suffix in "geojson", "gpkg", "parquet", "json", "csv":
            assert convert("ring.tif", suffix) == f"Wrote 1 object to out.{suffix}\n"
        with rioxarray.open_rasterio(Path(folder, "ring.tif"), chunks=2) as chunked:
            assert dc.polygonize_dask(chunked, outline="corners").compute().area.tolist() == [8 * 400]
