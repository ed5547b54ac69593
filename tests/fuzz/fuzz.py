"""Usage: fuzz.py TARGET [LIBFUZZER_ARGUMENT...]. `./run fuzz` starts it with the sanitized extension.

A target turns bytes into an input. The package may refuse that with a ValueError or a TypeError; any other exception,
a sanitizer's report, a wrong result, a hang and running out of memory are faults.
"""

import importlib
import sys

import atheris

with atheris.instrument_imports(include=["dilated_contours"]):
    import dilated_contours as dc

MODULES = {"rle_text": "run_lengths", "rle_counts": "run_lengths"}

if __name__ == "__main__":
    name = sys.argv.pop(1)
    target = getattr(importlib.import_module(MODULES.get(name, name)), f"fuzz_{name}")
    dc.setNumThreads(1)
    atheris.Setup(sys.argv, lambda data: target(atheris.FuzzedDataProvider(data)))
    atheris.Fuzz()
