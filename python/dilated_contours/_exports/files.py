"""Writes files by their extension, whole or not at all."""

import contextlib
import errno
import os
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from .arrow import write_parquet
from .coco import write_coco
from .gdal import write_with_gdal
from .geojson import write_geojson
from .layer import Layer
from .shapely import write_csv
from .svg import write_svg
from .yolo import write_yolo

WRITERS: dict[str, Callable[[Path, Layer], None]] = {
    ".geojson": write_geojson,
    ".gpkg": write_with_gdal,
    ".fgb": write_with_gdal,
    ".shp": write_with_gdal,
    ".parquet": write_parquet,
    ".json": write_coco,
    ".txt": write_yolo,
    ".svg": write_svg,
    ".csv": write_csv,
}

# Left beside a new file, these would be read as part of it.
_COMPANIONS = {".shp": (".prj", ".cpg", ".qix", ".sbn", ".sbx"), ".gpkg": (".gpkg-wal", ".gpkg-shm", ".gpkg-journal")}


def writer_for(path: Path) -> Callable[[Path, Layer], None]:
    if path.suffix.lower() not in WRITERS:
        raise ValueError(f"The output is {path}, but must end in one of {', '.join(WRITERS)}.")
    return WRITERS[path.suffix.lower()]


def _move_in(written: Path, replaced: Path, folder: Path) -> None:
    """One file is replaced at once. Of several, the old ones are set aside, and come back if a move fails."""
    files = sorted(written.iterdir())
    companions = {file.stem + end for file in files for end in _COMPANIONS.get(file.suffix.lower(), ())}
    old = [folder / name for name in companions | {file.name for file in files} if os.path.lexists(folder / name)]
    for file in old:
        if file.is_dir():
            raise IsADirectoryError(errno.EISDIR, "It is a folder", str(file))
    if len(files) == 1 and all(file.name == files[0].name for file in old):
        files[0].replace(folder / files[0].name)
        return
    with contextlib.ExitStack() as undo:
        for source, target in [(file, replaced) for file in old] + [(file, folder) for file in files]:
            undo.callback(_move_back, target / source.name, source)
            source.replace(target / source.name)
        undo.pop_all()


def _move_back(moved: Path, source: Path) -> None:
    if not os.path.lexists(source):
        moved.replace(source)


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A hidden folder whose files move into `folder` if the block ends well."""
    if not folder.is_dir():
        raise FileNotFoundError(errno.ENOENT, "There is no such folder", str(folder))
    with tempfile.TemporaryDirectory(".partial", ".", folder) as name:
        written, replaced = Path(name, "new"), Path(name, "old")
        written.mkdir()
        replaced.mkdir()
        yield written
        _move_in(written, replaced, folder)


@contextlib.contextmanager
def staged(path: Path) -> Iterator[Path]:
    """Where to write what becomes `path`. A link is written through."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "It is a folder", str(path))
    target = path.resolve() if path.is_symlink() else path
    with staging(target.parent) as folder:
        yield folder / path.name
        if target.name != path.name:
            for file in list(folder.iterdir()):
                file.rename(folder / (target.name if file.name == path.name else target.stem + file.suffix))


def write(path: Path, layer: Layer) -> None:
    writer = writer_for(path)
    with staged(path) as partial:
        writer(partial, layer)
