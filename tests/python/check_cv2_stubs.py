"""Run by `./run test-cv2`: OpenCV's generator drops all type stubs, with only a warning, if it fails on one."""

from pathlib import Path

import cv2

stubs = Path(cv2.__file__).with_name("__init__.pyi").read_text()
for name in "dilatedContours", "dilatedLabelContoursPacked", "dilatedIsoContours", "findContoursParallel":
    assert f"def {name}(" in stubs, name
assert "CHAIN_APPROX_LOSSLESS: int" in stubs
