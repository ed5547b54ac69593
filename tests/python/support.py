import contextlib
import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).parents[2]

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


def make_link(name, target):
    """Windows allows this only to some users, and Wine only pretends."""
    with contextlib.suppress(OSError):
        os.symlink(target, name)
    if not os.path.islink(name) and os.name == "nt":
        pytest.skip("needs symbolic links")
    assert os.path.islink(name)


def from_text(text):
    """`/` separates rows, `.` is 0, `#` is 1 and a digit is itself."""
    return np.array([list(map(int, row)) for row in text.replace(".", "0").replace("#", "1").split("/")], np.uint8)


def read(path):
    return np.asarray(Image.open(path))


def random_masks(count, largest=24):
    rng = np.random.default_rng(1)
    return [(rng.random(rng.integers(1, largest, 2)) < rng.random()).astype(np.uint8) for _ in range(count)]


def random_labels(count):
    """Noise of a few labels, one of which is common enough to have holes."""
    rng = np.random.default_rng(2)
    shares = [rng.dirichlet([1, 3, 0.5, 0.5]) for _ in range(count)]
    return [rng.choice(np.array([0, 7, -3, 70000], np.int32), rng.integers(1, 20, 2), p=share) for share in shares]


def area(contour):
    x, y = np.asarray(contour, float).reshape(-1, 2).T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def assert_same(actual, expected):
    """Results, or tuples of contours, are equal in values, shapes and dtypes."""
    assert type(actual) is type(expected)
    if isinstance(expected, tuple):
        for one, other in zip(actual, expected, strict=True):
            assert_same(one, other)
    elif expected is not None:
        assert actual.dtype == expected.dtype
        assert np.array_equal(actual, expected)


def patchy_labels(count):
    """Patches of a few labels and background, with noise of any density, so that borders are both long and tangled."""
    rng = np.random.default_rng(4)
    for _ in range(count):
        shape, scale = rng.integers(1, 30, 2), rng.integers(1, 7)
        rows, columns = np.indices(shape) + rng.integers(0, 2) * np.indices(shape)[::-1] // 3
        patches = rng.integers(0, 4, (50, 50))[rows // scale, columns // scale]
        yield np.where(rng.random(shape) < rng.random() ** 3, rng.integers(0, 4, shape), patches).astype(np.uint8)


def described(*batches):
    """The objects of some Polygons, vertex for vertex and in no order."""
    columns = [(one.labels.tolist(), one.areas.tolist(), one.boxes.tolist(), one.to_shapely()) for one in batches]
    rows = (row for batch in columns for row in zip(*batch, strict=True))
    return sorted((label, pixels, box, geometry.wkb) for label, pixels, box, geometry in rows)
