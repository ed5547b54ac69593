"""The pip package draws alike on every dtype and layout, and reads no more than it draws."""

import tracemalloc

import dilated_contours as dc
import numpy as np
import pytest
from support import from_text, random_masks

RING = from_text("###/#.#/###")
STYLES = (dc.FILLED, dc.LINE_8), (1, dc.LINE_4), (1, dc.LINE_8), (1, dc.LINE_AA), (4, dc.LINE_8), (7, dc.LINE_AA)
LAYOUTS = {
    "plain": lambda array: array,
    "crop": lambda array: array[3:-2, 1:-4],
    "every other column": lambda array: array[:, ::2],
    "upside down": lambda array: array[::-1],
    "transposed": lambda array: array.swapaxes(0, 1),
    "channels reversed": lambda array: array[:, :, ::-1],
    "one channel": lambda array: array[:, :, 1],
    "two channels": lambda array: array[:, :, :2],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("dtype", ["?", "u1", "i1", ">u2", "f2", "u4", "i8", "f8", ">f8", "g"])
def test_every_canvas_gets_the_pixels_of_a_plain_one(dtype, layout):
    rng = np.random.default_rng(1)
    for mask, (thickness, line_type) in zip(random_masks(3 * len(STYLES)), STYLES * 3, strict=True):
        whole = rng.integers(0, 2, (60, 70, 3)).astype(dtype)
        expected, canvas = whole.copy(), LAYOUTS[layout](whole)
        plain = np.array(canvas, np.uint8 if dtype == "u1" else np.int32, order="C")
        offset = tuple((rng.integers(-40, 200, 2) / 4).tolist())
        for image in plain, canvas:
            dc.drawDilatedContours(
                image, dc.dilatedContours(mask)[0], -1, (99, 0, 7), thickness, line_type, offset=offset
            )
        LAYOUTS[layout](expected)[...] = plain
        assert np.array_equal(whole, expected)


@pytest.mark.parametrize(
    ("dtype", "color"), [("?", True), ("u4", 2**32 - 2), ("i8", -(2**52) + 1), (">u8", 2**64 - 2), (">f4", 0.1)]
)
@pytest.mark.parametrize("channels", [1, 2, 4])
def test_wide_colours_keep_every_bit(dtype, color, channels):
    canvas = np.zeros((3, 3, channels), dtype)
    dc.drawDilatedContours(canvas, dc.dilatedContours(RING)[0], -1, [color] * channels, dc.FILLED)
    assert (canvas[RING == 1] == np.array(color, dtype)).all()
    assert not canvas[1, 1].any()


@pytest.mark.parametrize(("dtype", "channels", "step"), [("?", 1, 1), ("i8", 1, 1), ("i8", 3, 1), ("u1", 3, -1)])
def test_a_small_contour_takes_no_memory_for_a_large_canvas(dtype, channels, step):
    canvas, contours = np.zeros((4000, 4000, channels), dtype)[:, ::step], dc.dilatedContours(RING)[0]
    tracemalloc.start()
    dc.drawDilatedContours(canvas, contours, -1, 1, dc.FILLED, offset=(2000, 3000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000
    assert np.array_equal(canvas[2999:3004, 1999:2004, 0], np.pad(RING, 1))


def test_contours_and_options_in_every_form():
    contours, hierarchy = dc.dilatedContours(RING, offset=(0.5, 0.5), vertices=dc.CONTOUR_CORNERS)

    def unaligned(contour):
        return np.frombuffer(b" " + contour.tobytes(), contour.dtype, offset=1).reshape(-1, 2)

    forms = [np.ndarray.tolist, np.asfortranarray, unaligned, np.ma.array, lambda contour: contour[::-1, 0]]
    forms += [lambda contour, dtype=dtype: contour.astype(dtype) for dtype in ("u1", "i4", "i8", "f2", ">f4", "f8")]
    for form in forms:
        for given in [*map(form, contours), [], np.zeros((0, 2), np.int32)], map(form, contours):
            assert np.array_equal(dc.drawDilatedContours(RING * 0, given, -1, 1, -1, offset=(-0.5, -0.5)), RING)
    options = np.int64(0), np.uint8(1), np.int8(-1), 8, hierarchy[0].tolist(), True, np.array([-0.5, -0.5])
    assert np.array_equal(dc.drawDilatedContours(RING * 0, contours, *options), RING)


def test_only_the_chosen_contours_are_read():
    outline, hole = dc.dilatedContours(RING)[0]
    assert np.array_equal(dc.drawDilatedContours(RING * 0, ["text", hole], 1, 1, dc.FILLED), 1 - RING)
    for dtype in "u1", "g":
        canvas = np.zeros((3, 3, 3), dtype)
        with pytest.raises(TypeError, match="contour 1 has dtype"):
            dc.drawDilatedContours(canvas, [outline, "text"], -1, 1)
        with pytest.raises(ValueError, match=r"contour 1 has shape \(2, 3\)"):
            dc.drawDilatedContours(canvas, [outline, np.zeros((2, 3))], 1, 1)
        with pytest.raises(ValueError, match="Point 0 of contour 1"):
            dc.drawDilatedContours(canvas, [outline, hole * np.nan], 1, 1)
        assert not canvas.any()


@pytest.mark.parametrize(
    ("changed", "error", "words"),
    [
        ({"image": None}, TypeError, "NoneType"),
        ({"image": np.broadcast_to(RING, (3, 3))}, ValueError, "read-only"),
        ({"image": np.zeros((3, 3, 5), np.uint8)}, ValueError, r"\(3, 3, 5\)"),
        ({"contourIdx": 2}, ValueError, "contourIdx is 2"),
        ({"contourIdx": 2**40}, ValueError, "contourIdx"),
        ({"color": "red"}, TypeError, "color"),
        ({"color": (1, 2, 3, 4, 5)}, ValueError, "color"),
        ({"thickness": 1.0}, TypeError, "thickness is 1.0"),
        ({"lineType": 3}, ValueError, "lineType is 3"),
        ({"hierarchy": np.zeros((1, 2, 3), np.int32)}, ValueError, "hierarchy"),
        ({"offset": (1,)}, ValueError, "offset"),
    ],
)
def test_wrong_arguments_are_named(changed, error, words):
    arguments = {"image": RING * 0, "contours": dc.dilatedContours(RING)[0], "contourIdx": -1, "color": 1}
    with pytest.raises(error, match=words):
        dc.drawDilatedContours(**arguments | changed)
