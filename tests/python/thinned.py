"""What approxContours and epsilon promise of the rings that they thin, judged by GEOS."""

import numpy as np
import shapely

ROUNDING = 1e-9


def kept_indices(exact, thinned):
    """Where the thinned vertices are among the exact ones. Fails unless they are a subset, in order."""
    remaining = iter(enumerate(map(tuple, exact.tolist())))
    indices = [
        next((index for index, one in remaining if one == point), None) for point in map(tuple, thinned.tolist())
    ]
    assert None not in indices
    return np.array(indices)


def sides_of(rings):
    return shapely.linestrings(np.concatenate([np.stack([ring, np.roll(ring, -1, 0)], 1) for ring in rings]))


def assert_within(exact, thinned, epsilon):
    """Each vertex is near the very chord that skips it, which bounds the distance between the rings both ways."""
    chords, count = [], 0
    for ring, fewer in zip(exact, thinned, strict=True):
        kept = kept_indices(ring, fewer)
        chords.append(count + (np.searchsorted(kept, np.arange(len(ring)), "right") - 1) % len(kept))
        count += len(kept)
    distances = shapely.distance(shapely.points(np.concatenate(exact)), sides_of(thinned)[np.concatenate(chords)])
    assert distances.max() <= epsilon + ROUNDING


def contacts(rings):
    """The pairs of rings that meet, each with the dimension of what they have in common."""
    sides, owners = sides_of(rings), np.repeat(np.arange(len(rings)), list(map(len, rings)))
    one, other = shapely.STRtree(sides).query(sides, "intersects")
    one, other = (index[owners[one] < owners[other]] for index in (one, other))
    relations = shapely.relate(sides[one], sides[other]).astype("U1")  # of their interiors
    assert "0" not in relations, "two rings cross"
    pairs = list(zip(owners[one].tolist(), owners[other].tolist(), strict=True))
    return dict.fromkeys(pairs, 0) | {pair: 1 for pair, how in zip(pairs, relations, strict=True) if how == "1"}


def assert_nothing_broke(exact, thinned, epsilon):
    """Takes open rings of shape (N, 2) that do not cross."""
    assert len(thinned) == len(exact)
    if not exact:
        return
    assert_within(exact, thinned, epsilon)
    assert min(map(len, thinned)) >= 3
    before, after = ([shapely.LinearRing(ring) for ring in rings] for rings in (exact, thinned))
    assert np.array_equal(shapely.is_simple(after), shapely.is_simple(before))
    assert np.array_equal(shapely.is_ccw(after), shapely.is_ccw(before))
    assert contacts(thinned) == contacts(exact)
