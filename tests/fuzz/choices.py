"""What the targets draw from the fuzzer's bytes."""

import contextlib
import math

import numpy as np

LABELS = np.array([[1, 1, 1, 1, 0, 2], [1, 0, 1, 1, 2, 0], [1, 1, 3, 1, 0, 1], [1, 1, 1, 0, 3, 3]], np.uint8)

_JUNK = None, -1, 0, 2**70, 1.5, math.nan, "", "text", b"\xff", (), (1,), (2, -3), [[1], []], {}, (2**40, 2**40)
_DTYPES = "?", "u1", "i4", "i8", ">i8", "u8", "f4", "f8", ">f8", "c16", "O", "U2", "M8[s]"


def refusals():
    return contextlib.suppress(ValueError, TypeError)


def any_integer(source):
    """Mostly small, or beside a power of two, where overflows are."""
    near = source.ConsumeIntInRange(-2, 13)
    if source.ConsumeIntInRange(0, 3) < 3:
        return near
    return max(min(near + source.PickValueInList([1, -1]) * 2 ** source.ConsumeIntInRange(0, 63), 2**63 - 1), -(2**63))


def any_float(source):
    if source.ConsumeIntInRange(0, 7) < 7:
        return any_integer(source) / 2
    return source.PickValueInList([math.nan, math.inf, -1e300, 1e-300, 0.3, 2.5000001])


def damaged(source, value):
    """Mostly a copy with one item changed; otherwise another dtype, shape or kind of thing."""
    way = source.ConsumeIntInRange(0, 15)
    if (
        way == 15
        or not isinstance(value, np.ndarray)
        or value.size == 0
        or value.ndim == 0
        or value.dtype.kind not in "iuf"
    ):
        if isinstance(value, tuple) and way < 12:
            number = any_integer if source.ConsumeBool() else any_float
            return tuple(number(source) if source.ConsumeBool() else item for item in value)
        return source.PickValueInList(list(_JUNK))
    with np.errstate(all="ignore"):
        if way == 14:
            return value.astype(source.PickValueInList(list(_DTYPES)))
        if way == 13:
            forms = value.ravel(), value.T, value[::-1], value[np.newaxis], np.tile(value, 2), value.tolist()
            return forms[source.ConsumeIntInRange(0, len(forms) - 1)]
        if way == 12:
            return np.delete(value, source.ConsumeIntInRange(0, len(value) - 1), axis=0)
        number = any_float(source) if value.dtype.kind == "f" else any_integer(source)
        copy = value.copy()
        copy.flat[source.ConsumeIntInRange(0, value.size - 1)] = np.array(number).astype(value.dtype)
        return copy
