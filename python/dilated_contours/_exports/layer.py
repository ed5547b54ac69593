"""What a file is written from."""

from collections.abc import Iterator
from typing import NamedTuple

from .._objects import Objects


class Layer(NamedTuple):
    """The objects of one image. There is at least one batch, and they can be read once."""

    batches: Iterator[Objects]
    image_name: str
    has_multipolygons: bool  # or may have
    with_areas: bool = True
    as_rle: bool = False
