"""NumPy's .npy and .npz. Pickled objects are never loaded."""

import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .source import Source, block_starts, check_size, choose


def _read_header(file: Any) -> tuple[int, ...]:
    version = np.lib.format.read_magic(file)
    read = np.lib.format.read_array_header_1_0 if version == (1, 0) else np.lib.format.read_array_header_2_0
    shape, _, dtype = read(file)
    if dtype.kind not in "biuf":
        raise ValueError(f"it holds {dtype}, not real numbers. Save a plain array; pickled objects are never loaded.")
    return shape


def _as_source(shape: tuple[int, ...], load: Callable[[], NDArray[Any]], page: int | None, band: int | None) -> Source:
    """The last two axes are the rows and the columns, unless a band is asked for or the last is short."""
    while len(shape) > 2 and shape[0] == 1 and (len(shape) > 3 or shape[2] > 1):
        shape = shape[1:]
    if len(shape) not in (2, 3):
        raise ValueError(f"it has shape {shape}. Save an array of two or three dimensions.")
    if len(shape) == 3 and shape[2] > 1 and page is None and band is None:
        raise ValueError(
            f"it has shape {shape}. Choose a slice along the first axis with --page, or the last with --band."
        )
    full = (1, *shape, 1) if len(shape) == 2 else (1, *shape) if page is None else (*shape, 1)
    check_size(*full[1:3])
    index, starts = choose(full[0], page, "page"), block_starts(*full[1:3])

    def read() -> Iterator[NDArray[Any]]:
        for top in starts:  # each from a new mapping, so that the pages that were read do not add up
            yield np.array(load().reshape(full)[index, top : top + starts.step], order="C")

    return Source((full[1], full[2], full[3]), read)


def open_npy(path: Path, page: int | None, band: int | None) -> Source:
    with path.open("rb") as file:
        shape = _read_header(file)
    return _as_source(shape, lambda: np.load(path, "r", allow_pickle=False), page, band)


def open_npz(path: Path, page: int | None, band: int | None) -> Source:
    """Several arrays are its pages."""
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.endswith(".npy")]
        if not names:
            raise ValueError("it is a ZIP archive without NumPy arrays. Unpack it first.")
        name, page = (names[choose(len(names), page, "page")], None) if len(names) > 1 else (names[0], page)
        with archive.open(name) as file:
            shape = _read_header(file)
            check_size(int(np.prod(shape[:-1], dtype=object)), shape[-1] if shape else 0, at_once=True)
            file.seek(0)
            array = np.lib.format.read_array(file, allow_pickle=False)
    return _as_source(shape, lambda: array, page, band)
