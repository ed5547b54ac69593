"""What the pip package promises beyond cv2."""

import importlib.metadata
import inspect
import multiprocessing
import subprocess
import sys
import threading
import tracemalloc
from pathlib import Path

import cv2
import dilated_contours as package
import numpy as np
import pytest
from PIL import Image
from support import assert_same, from_text, needs_posix, random_masks

RING = from_text("###/#.#/###")
LARGE = (np.random.default_rng(1).random((1000, 1000)) < 0.5).astype(np.uint8)


@pytest.fixture
def two_threads():
    package.setNumThreads(2)
    yield
    package.setNumThreads(-1)


class ArrayLike:
    def __array__(self, dtype=None, copy=None):
        return RING


@pytest.mark.parametrize("image", [ArrayLike(), RING.tolist(), Image.fromarray(RING), Image.fromarray(RING != 0)])
def test_anything_that_numpy_converts(image):
    assert_same(package.dilatedContours(image), package.dilatedContours(RING))


@pytest.mark.parametrize("image", [LARGE, LARGE != 0, LARGE[::-1], LARGE[::2, 10:], LARGE.astype(">i8")])
def test_numpy_copies_neither_the_input_nor_the_output(image):
    tracemalloc.start()
    points, _, _ = package.dilatedContoursPacked(image)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 10_000 < min(image.nbytes, points.nbytes)


def test_a_contour_outlives_the_others():
    hole = package.dilatedContours(RING)[0][1]
    package.dilatedContours(1 - RING)
    assert hole[:, 0].tolist() == [[0.5, 1], [1, 0.5], [1.5, 1], [1, 1.5]]


@pytest.mark.parametrize("dtype", [np.uint32, np.int64, np.uint64])
def test_wide_labels_and_backgrounds(dtype):
    labels = np.array([[np.iinfo(dtype).min, 1, np.iinfo(dtype).max]], dtype)
    assert_same(package.dilatedLabelContours(labels, background=None)[2], labels.T)
    assert_same(package.dilatedLabelContours(labels, background=-1)[2], labels.T)
    assert_same(package.dilatedLabelContoursPacked(labels, background=np.iinfo(dtype).max)[3], labels.T[:2])


@pytest.mark.parametrize(
    ("image", "options", "error", "words"),
    [
        (None, {}, TypeError, "None"),
        ("mask.png", {}, TypeError, "str"),
        (RING.astype(complex), {}, TypeError, "complex128"),
        (RING[0], {}, ValueError, r"\(3,\)"),
        (RING, {"mode": "tree"}, TypeError, "mode is 'tree'"),
        (RING, {"method": 2**40}, ValueError, "method is 1099511627776"),
        (RING, {"connectivity": 4.0}, TypeError, "connectivity is 4.0"),
        (RING, {"connectivity": 5}, ValueError, "5"),
        (RING, {"offset": 1}, TypeError, "offset is 1"),
        (RING, {"offset": (1, 2, 3)}, ValueError, r"offset is \(1, 2, 3\)"),
    ],
)
def test_errors_name_what_came(image, options, error, words):
    with pytest.raises(error, match=words):
        package.dilatedContours(image, **options)


@pytest.mark.parametrize("dtype", ["?", "u1", "f2", ">i4", "u4", "i8"])
def test_drawing_in_place_on_any_dtype_and_layout(dtype):
    canvas = np.zeros((3, 6), dtype)
    package.drawDilatedContours(canvas[:, ::2], package.dilatedContours(RING)[0], -1, 1, package.FILLED)
    assert np.array_equal(canvas, from_text("#.#.#./#...#./#.#.#."))


@pytest.mark.parametrize("dtype", ["u1", "i2", ">i4", "i4", "u4", "i8", "u8"])
def test_colours_round_and_saturate_on_every_integer(dtype):
    lowest, highest = np.iinfo(dtype).min, np.iinfo(dtype).max
    square = package.dilatedContours([[1]])[0]
    for colour, expected in (1.6, 2), (2.5, 2), (1e30, highest), (-1e30, lowest), (highest - 1, highest - 1):
        assert package.drawDilatedContours(np.zeros((1, 1), dtype), square, -1, colour, -1).item() == expected


def test_drawing_on_a_batch_of_one():
    canvas = np.zeros((1, 1, 3, 5), np.uint8)
    package.drawDilatedContours(canvas, package.dilatedContours(RING)[0], -1, 1, package.FILLED)
    assert np.array_equal(canvas[0, 0, :, :3], RING)


@pytest.mark.parametrize("method", [0, package.CHAIN_APPROX_TC89_L1, package.CHAIN_APPROX_TC89_KCOS, 5])
def test_other_methods_give_what_the_installed_cv2_gives(method):
    for mask in random_masks(100):
        assert_same(package.findContoursParallel(mask, 2, method), cv2.findContours(mask, 2, method))
    contours, _ = package.findContoursParallel(cv2.UMat(RING), 1, 1)
    assert_same(contours[0].get(), cv2.findContours(RING, 1, 1)[0][0])


def test_other_methods_without_cv2(monkeypatch):
    with pytest.raises(ValueError, match="method 9"):
        package.findContoursParallel(RING, 3, 9)
    monkeypatch.setitem(sys.modules, "cv2", None)
    assert len(package.findContoursParallel(RING, 3, package.CHAIN_APPROX_TC89_L1)[0]) == 2
    for method in 0, 9:
        with pytest.raises(ValueError, match=f"method is {method}"):
            package.findContoursParallel(RING, 3, method)


def test_find_contours_parallel_with_arguments_that_are_not_plain():
    expected = cv2.findContours(RING, 3, 2, offset=(1, 2))
    assert_same(package.findContoursParallel(RING.T, np.int64(3), 2, offset=[1, np.int32(2)]), expected)
    with pytest.raises(TypeError, match="mode is None"):
        package.findContoursParallel(RING, None, 2)


def test_the_version():
    assert package.__version__ == importlib.metadata.version("dilated-contours")


def test_a_call_from_atexit():
    program = "import atexit, dilated_contours as dc; f = lambda: print(len(dc.dilatedContours([[1]])[0])); f(); "
    done = subprocess.run([sys.executable, "-c", program + "atexit.register(f)"], capture_output=True, check=True)
    assert done.stdout.split() == [b"1", b"1"]


def test_python_can_exit_while_a_daemon_thread_traces():
    program = """
import threading, numpy, dilated_contours as dc
mask, began = numpy.eye(50, dtype="u1"), threading.Event()
def trace():
    while dc.dilatedContoursPacked(mask):
        began.set()
threading.Thread(target=trace, daemon=True).start()
began.wait()
"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


def test_another_python_thread_runs_during_a_call():
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: go.wait() and ran.append(True))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # from here on, only releasing the GIL lets the other thread run
    go.set()
    ran_during_a_call = any(package.dilatedContoursPacked(LARGE) and ran for _ in range(1000))
    sys.setswitchinterval(interval)
    other.join()
    assert ran_during_a_call


@pytest.mark.usefixtures("two_threads")
def test_the_thread_count_can_be_set():
    assert package.getNumThreads() == 2
    threaded = package.dilatedContoursPacked(LARGE)
    package.setNumThreads(1)
    assert package.getNumThreads() == 1
    assert_same(package.dilatedContoursPacked(LARGE), threaded)


@pytest.mark.usefixtures("two_threads")
@pytest.mark.parametrize("start", [pytest.param("fork", marks=needs_posix), "spawn"])
def test_worker_processes_after_use_in_the_parent(start):
    expected = package.dilatedContoursPacked(LARGE)
    with multiprocessing.get_context(start).Pool(2, package.setNumThreads, (3,)) as pool:
        for result in pool.map_async(package.dilatedContoursPacked, [LARGE] * 2).get(120):
            assert_same(result, expected)


@needs_posix
def test_a_forked_child_can_exit_normally():
    program = """
import os, signal, sys, numpy, dilated_contours as dc
dc.setNumThreads(2)
dc.dilatedContours(numpy.eye(2000))
if os.fork() == 0:
    signal.alarm(60)
    sys.exit(len(dc.dilatedContours(numpy.eye(2000), connectivity=8)[0]) + 6)
sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 7


def test_types_and_docstrings_are_shipped():
    assert {"py.typed", "_core.pyi"} <= {file.name for file in Path(package.__file__).parent.iterdir()}
    functions = dict(inspect.getmembers(package, inspect.isfunction))
    assert {"polygonize", "read", "write"} <= functions.keys() <= set(package.__all__)
    assert all(function.__doc__ and "return" in function.__annotations__ for function in functions.values())
