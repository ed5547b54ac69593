"""What a sieve promises, judged by SciPy."""

import numpy as np
import scipy.ndimage


def _structure(connectivity):
    return scipy.ndimage.generate_binary_structure(2, connectivity // 4)


def pieces_of(labels, connectivity, takes_part):
    """A number from 1 for each piece, and 0 for what is left out."""
    pieces, count = np.zeros(labels.shape, np.int64), 0
    numbered = np.where(takes_part, np.unique(labels, return_inverse=True)[1].reshape(labels.shape) + 1, 0)
    for number, box in enumerate(scipy.ndimage.find_objects(numbered), 1):
        if box is not None:
            own, found = scipy.ndimage.label(numbered[box] == number, _structure(connectivity))
            pieces[box] += np.where(own > 0, own + count, 0)
            count += found
    return pieces


def assert_is_sieved(labels, sieved, limit, connectivity=4, takes_part=True):
    before, after = (pieces_of(image, connectivity, takes_part) for image in (labels, sieved))
    may_change = (before > 0) & (np.bincount(before.ravel()) < limit)[before]
    assert np.array_equal(sieved[~may_change], labels[~may_change])

    is_small = (after > 0) & (np.bincount(after.ravel()) < limit)[after]
    if is_small.any():
        # A piece without a neighbour is all of an island of the pixels that take part.
        islands = scipy.ndimage.label(after > 0, _structure(connectivity))[0]
        assert np.array_equal(
            np.bincount(islands.ravel())[islands[is_small]], np.bincount(after.ravel())[after[is_small]]
        )


def speckled(shape, seed, count=4):
    """Patches of every size from one pixel up."""
    rng = np.random.default_rng(seed)
    rows, columns = np.indices(shape)
    patches = rng.integers(0, count, shape)[rows // 7, (columns + rows // 3) // 5 % shape[1]]
    return np.where(rng.random(shape) < 0.15, rng.integers(0, count, shape), patches).astype(np.uint8)
