"""Arrays and numbers as rasterio, Pillow and models hand them over, on either route."""

import numpy as np
import pytest
from support import area, assert_same, from_text

RING = from_text("###/#.#/###")
NODATA = np.array([[1, 1, 255], [1, 1, 255]], np.uint8)


def labels_and_pixels(result):
    return [(label, area(contour) + 0.5) for contour, label in zip(result[0], result[2][:, 0].tolist(), strict=True)]


@pytest.mark.parametrize("dtype", ["u1", ">i2", "i4", "u4", "i8", "f4"])
def test_masked_pixels_are_background_in_masks(dc, dtype):
    masked, plain = np.ma.masked_equal(NODATA.astype(dtype), 255), (NODATA == 1).astype(np.uint8)
    assert_same(dc.dilatedContours(masked), dc.dilatedContours(plain))
    assert_same(dc.dilatedContoursPacked(masked[np.newaxis]), dc.dilatedContoursPacked(plain))
    assert_same(dc.findContoursParallel(masked.astype("u1"), 3, 1), dc.findContoursParallel(plain, 3, 1))
    assert np.array_equal(masked.data, NODATA)


@pytest.mark.parametrize("dtype", ["u1", ">i2", "i4", "u4", "i8"])
@pytest.mark.parametrize("background", [0, -1, 7, 1000, np.nan, 2.0**40])
def test_masked_pixels_are_never_a_label(dc, dtype, background):
    masked = np.ma.masked_equal(NODATA.astype(dtype), 255)
    assert labels_and_pixels(dc.dilatedLabelContours(masked, background=background)) == [(1, 4)]
    assert dc.dilatedLabelContoursPacked(masked, background=background)[3].tolist() == [[1]]
    assert np.array_equal(masked.data, NODATA)


def test_masked_pixels_among_labels_that_use_the_extremes(dc):
    for values in np.arange(256, dtype=np.uint8), np.array([-(2**31), 1 - 2**31, 0, 2**31 - 1], np.int32):
        labels = np.ma.array([[*values, 0]], values.dtype, mask=[[False] * len(values) + [True]])
        assert labels_and_pixels(dc.dilatedLabelContours(labels, background=np.nan)) == [(one, 1) for one in values]


def test_true_is_label_1_whatever_its_byte(dc):
    booleans = np.array([[255, 1, 0]], np.uint8).view(bool)
    assert labels_and_pixels(dc.dilatedLabelContours(booleans)) == [(1, 2)]
    assert labels_and_pixels(dc.dilatedLabelContours(booleans, background=1)) == [(0, 1)]


def test_a_background_that_comes_as_a_float(dc, refusal):
    labels = np.array([[-9999, 0, 4]], np.int16)
    for nodata in -9999.0, np.float32(-9999), np.int64(-9999):
        assert labels_and_pixels(dc.dilatedLabelContours(labels, background=nodata)) == [(0, 1), (4, 1)]
    for nodata in np.nan, -3.4e38:
        assert len(dc.dilatedLabelContours(labels, background=nodata)[0]) == 3
    with pytest.raises(refusal, match=r"background is 0\.5"):
        dc.dilatedLabelContours(labels, background=0.5)


@pytest.mark.parametrize("shape", [(1, 3, 3), (1, 1, 3, 3), (1, 3, 3, 1)])
def test_axes_of_length_one(dc, shape):
    for name in "dilatedContours", "dilatedContoursPacked", "dilatedLabelContours", "dilatedLabelContoursPacked":
        assert_same(getattr(dc, name)(RING.reshape(shape)), getattr(dc, name)(RING))
    assert_same(dc.findContoursParallel(RING.reshape(shape), 3, 2), dc.findContoursParallel(RING, 3, 2))


def test_one_row_with_a_channel_axis_stays_a_row(dc):
    assert_same(dc.dilatedContours(np.ones((1, 5, 1), np.uint8)), dc.dilatedContours(np.ones((1, 5), np.uint8)))


def test_a_kept_contour_holds_only_itself(dc):
    contours, _ = dc.findContoursParallel(np.tile(np.pad(RING, 1), (100, 100)), 1, 1)
    assert all(contour.flags.owndata and contour.base is None for contour in contours)


def test_no_error_advises_a_conversion_that_corrupts(dc, refusal):
    with pytest.raises(refusal, match="NaN") as raised:
        dc.dilatedLabelContours(np.array([[1, 0, np.nan]]))
    assert "astype" not in str(raised.value)
