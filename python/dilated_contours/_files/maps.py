"""What GDAL knows of a file, through rasterio: its place, what is no data, and the pixels of its own formats."""

import contextlib
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._optional import require
from .source import Source, block_starts, check_size, choose

_CACHE_BYTES = 64 << 20  # GDAL's default grows with the machine, and every block is read once
_MOST_GCP_ERROR = 0.5  # pixels


class Place(NamedTuple):
    transform: tuple[float, ...] | None = None
    crs: str | None = None
    nodata: float | None = None
    has_mask: bool = False


@contextlib.contextmanager
def _open(path: Path | str) -> Iterator[Any]:
    rasterio = require("rasterio", "Reading a map")
    rasterio.env.set_gdal_config("GDAL_CACHEMAX", _CACHE_BYTES)
    # For good, since threads share the filters.
    warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
    with rasterio.open(path.absolute() if isinstance(path, Path) else path) as dataset:
        yield dataset


def _beside(path: Path, *endings: str) -> list[Path]:
    names = {name + end for name in (path.name, path.stem) for ending in endings for end in (ending, ending.upper())}
    return [file for name in sorted(names) if (file := path.with_name(name)).is_file()]


def _world_files(path: Path) -> list[Path]:
    suffix = path.suffix.lower()
    return _beside(path, ".wld", f"{suffix}w", f"{suffix[:2]}{suffix[-1:]}w")


def has_sidecars(path: Path) -> bool:
    return bool(_world_files(path) or _beside(path, ".aux.xml", ".aux", ".msk", ".tab"))


def _fit_control_points(points: list[Any]) -> tuple[float, ...]:
    pixels, places = np.array([(one.col, one.row, 1) for one in points]), np.array([(one.x, one.y) for one in points])
    fitted, _, rank, _ = np.linalg.lstsq(pixels, places, rcond=None)
    if rank < 3 or np.abs(np.linalg.solve(fitted[:2].T, (pixels @ fitted - places).T)).max() > _MOST_GCP_ERROR:
        raise ValueError("no affine map fits its control points. Warp it with gdalwarp, or pass --transform none.")
    return tuple(fitted.T.ravel().tolist())


def _read_text(file: Path) -> str:
    """GDAL does not read past a byte-order mark."""
    data = file.read_bytes()
    return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace").strip()


def _read_world_file(file: Path) -> tuple[float, ...]:
    try:
        return tuple(require("affine", "Reading a map").loadsw(_read_text(file).replace(",", ".")))[:6]
    except ValueError:
        raise ValueError(f"{file.name} is not six lines of plain numbers. Correct it, or pass --transform.") from None


def _read_prj(file: Path) -> str:
    try:
        return str(require("rasterio", "Reading a map").crs.CRS.from_wkt(_read_text(file)).to_wkt())
    except ValueError:
        raise ValueError(f"{file.name} holds no CRS in WKT. Pass --crs, or --transform none.") from None


def _transform_of(dataset: Any, path: Path) -> tuple[float, ...] | None:
    if not dataset.transform.is_identity:
        return tuple(dataset.transform)[:6]
    if dataset.gcps[0]:
        return _fit_control_points(dataset.gcps[0])
    if dataset.rpcs:
        raise ValueError("it is placed by a sensor model (RPC). Warp it with gdalwarp, or pass --transform none.")
    return next(map(_read_world_file, _world_files(path)), None)


def find_place(path: Path, name: Path | str, band: int, *, needs_transform: bool, needs_crs: bool) -> Place:
    """`name` is what GDAL opens: the file, or a part of it."""
    with _open(name) as dataset:
        band = min(band, dataset.count - 1)
        flags = {flag.name for flag in dataset.mask_flag_enums[band]}
        transform = _transform_of(dataset, path) if needs_transform else None
        stated = dataset.crs or dataset.gcps[1]
        crs = stated.to_wkt() if stated and needs_crs else None
        if needs_crs and not stated:
            crs = next(map(_read_prj, _beside(path, ".prj")), None)
        return Place(transform, crs, dataset.nodatavals[band], "per_dataset" in flags and "alpha" not in flags)


def with_masks(name: Path | str, blocks: Iterator[NDArray[Any]]) -> Iterator[NDArray[Any]]:
    """Masks what the file's mask band hides."""
    with _open(name) as dataset:
        top = 0
        for block in blocks:
            is_hidden = dataset.read_masks(1, window=((top, top + len(block)), (0, dataset.width))) == 0
            yield np.ma.array(block, mask=is_hidden)
            top += len(block)


def _read(name: Path | str) -> Iterator[NDArray[Any]]:
    with _open(name) as dataset:
        height = dataset.block_shapes[0][0]
        starts = block_starts(dataset.height, dataset.width, height if height * dataset.width < 2**26 else 1)
        for top in starts:
            window = (top, min(top + starts.step, dataset.height)), (0, dataset.width)
            yield np.moveaxis(dataset.read(window=window), 0, 2)


def _lossy(dataset: Any) -> str | None:
    structure = dataset.tags(ns="IMAGE_STRUCTURE")
    compression = structure.get("COMPRESSION", dataset.driver)
    is_lossy = structure.get("COMPRESSION_REVERSIBILITY", "LOSSY" if "JPEG" in compression else "").startswith("LOSSY")
    if dataset.driver == "VRT" and len(dataset.files) > 1 and Path(dataset.files[1]).is_file():
        with contextlib.suppress(OSError), _open(dataset.files[1]) as first:
            return _lossy(first) if first.driver != "VRT" else None
    return str(compression) if is_lossy else None


def open_map(path: Path, page: int | None) -> tuple[Source, Path | str]:
    """And what GDAL opens. The parts of a netCDF or HDF file are its pages."""
    try:
        with _open(path) as dataset:
            parts = [path] if dataset.count else dataset.subdatasets or [path]
    except OSError:
        raise ValueError("it is in no format that is known here, or is damaged. Save it as PNG or TIFF.") from None
    name = parts[choose(len(parts), page, "page")]
    with _open(name) as dataset:
        check_size(dataset.height, dataset.width)
        if not dataset.count or "complex" in dataset.dtypes[0]:
            raise ValueError("it has no band of real numbers.")
        kinds = [kind.name for kind in dataset.colorinterp]
        has_alpha = len(kinds) > 1 and kinds[-1] == "alpha"
        return Source(
            (dataset.height, dataset.width, dataset.count),
            partial(_read, name),
            "colours" if kinds[: len(kinds) - has_alpha] == ["red", "green", "blue"] else "bands",
            has_alpha=has_alpha,
            lossy=_lossy(dataset),
            is_for_gdal=True,
        ), name
