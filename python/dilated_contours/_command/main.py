"""Decides which files are read and written, and reports the outcome."""

import argparse
import contextlib
import ctypes
import math
import os
import platform
import re
import signal
import sys
from collections import Counter
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import Any

from .._files.raster import SUFFIXES, UnreadableError
from .._polygons.write import write
from .arguments import make_parser
from .convert import layer_of, open_input, options_of, read_ahead
from .progress import Progress, printable

_PIXEL_FORMATS = ".json", ".txt", ".svg", ".zip"


def _list_inputs(given: Sequence[Path]) -> list[Path]:
    found = []
    for path in given:
        inside = sorted(path.iterdir()) if path.is_dir() else []
        images = [one for one in inside if one.suffix.lower() in SUFFIXES and one.name[0] != "." and not one.is_dir()]
        if path.is_dir() and not images:
            raise ValueError(
                f"The folder {path} holds no images. Name the files, or the folder that they lie in directly."
            )
        found += images or [path]
    return list(dict.fromkeys(found))


def _choose_suffix(arguments: argparse.Namespace, is_several: bool) -> tuple[str, bool]:
    """And whether the output is a folder."""
    output = Path(arguments.output)
    own = output.suffix.lower()
    if output.is_dir() or arguments.output.endswith(("/", os.sep)) or (not own and (is_several or arguments.format)):
        return f".{arguments.format or 'geojson'}", True
    if arguments.format not in (None, own[1:]):
        raise ValueError(f"--format is {arguments.format}, but the output is the file {output}. Leave --format out.")
    if is_several and own != ".json":
        raise ValueError(
            f"Several inputs cannot go into {output}. Give one .json (COCO), or a folder with --format {own[1:]}."
        )
    return own, False


def _check(arguments: argparse.Namespace, inputs: list[Path], suffix: str, is_folder: bool) -> None:
    options_of(arguments)
    if arguments.simplify is not None and not 0 <= arguments.simplify < math.inf:
        raise ValueError(f"--simplify is {arguments.simplify}, but must be a number of pixels from 0 up.")
    if arguments.rle and suffix != ".json":
        raise ValueError(f"--rle is for COCO, but the output is {suffix}. Let it end in .json.")
    output = Path(arguments.output)
    names = Counter(path.stem.lower() for path in inputs)
    if is_folder and (twins := [str(path) for path in inputs if names[path.stem.lower()] > 1]):
        raise ValueError(f"{' and '.join(twins[:2])} would give outputs of one name. Convert them in separate runs.")
    for path in inputs:
        target = output / (path.stem + suffix) if is_folder else output
        if target.exists() and path.exists() and target.samefile(path):
            raise ValueError(f"The output would replace the input {path}. Choose another name.")


def _layers(inputs: list[Path], arguments: argparse.Namespace, progress: Progress) -> Generator[Any, None, None]:
    """The next file is opened, which for most formats decodes it, while this one is written."""
    common = os.path.commonpath([path.absolute().parent for path in inputs])
    with contextlib.closing(read_ahead(open_input(path, arguments) for path in inputs)) as rasters:
        for path, raster in zip(inputs, rasters, strict=True):
            with layer_of(path, path.absolute().relative_to(common).as_posix(), raster, arguments, progress) as layer:
                yield layer


def _write(inputs: list[Path], arguments: argparse.Namespace, suffix: str, is_folder: bool) -> int:
    output, progress = Path(arguments.output), Progress(len(inputs))
    layers = _layers(inputs, arguments, progress)
    try:
        with contextlib.closing(layers):
            images = ((Path(name).name, batches) for name, batches in layers) if is_folder else layers
            write(images, output, format=suffix[1:] if is_folder else None, rle=arguments.rle)
    finally:
        progress.clear()
    return progress.objects


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _run(arguments: argparse.Namespace) -> str:
    inputs = _list_inputs(arguments.inputs)
    suffix, is_folder = _choose_suffix(arguments, inputs != arguments.inputs[:1] or len(arguments.inputs) > 1)
    _check(arguments, inputs, suffix, is_folder)
    if suffix in _PIXEL_FORMATS:
        arguments.transform, arguments.crs = (), None
    objects = _counted(_write(inputs, arguments, suffix, is_folder), "object")
    if is_folder:
        return f"Wrote {objects} to {_counted(len(inputs), f'{suffix} file')} in {arguments.output}"
    return f"Wrote {objects}{f' of {len(inputs):,} images' if len(inputs) > 1 else ''} to {arguments.output}"


def _share_one_heap() -> None:
    """glibc gives each thread a heap, and each keeps its own peak, though the threads pass their batches on."""
    m_arena_max = -8
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(m_arena_max, 1)


def main(words: Sequence[str] | None = None) -> None:
    arguments = make_parser().parse_intermixed_args(words)
    _share_one_heap()
    for name in "SIGTERM", "SIGHUP":
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        print(printable(_run(arguments)))
    except KeyboardInterrupt:
        print("dilated-contours: interrupted; nothing was written.", file=sys.stderr)
        sys.exit(130)
    except (OSError, MemoryError) as error:
        cause = getattr(error, "strerror", None) or str(error) or "there is not enough memory."
        sys.exit(printable(f"dilated-contours: Cannot write {arguments.output}: {cause}"))
    except (UnreadableError, ImportError, TypeError, ValueError) as error:
        message = re.sub(r"\b(as|Give) (level|background)\b", r"\1 --\2", str(error)).replace("min_area", "--min-area")
        sys.exit(printable(f"dilated-contours: {message}"))
