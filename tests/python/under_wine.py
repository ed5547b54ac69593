"""A plugin of pytest for `./run test-windows`. It skips what Wine 8 cannot run, though Windows can."""

import re
import sys

import pytest

REASONS = {  # by a pattern in the test's name
    r"netcdf_4|test_every_driver\[(BAG|HDF5|KEA|netCDF|S1\d\d)": "needs HDF5, and Wine 8 lacks feholdexcept",
    "CTRL_BREAK": "Wine 8 ends a process at Ctrl-Break without calling its handler",
}


class SkipLinearAlgebra:
    """Importing it would end the process."""

    @staticmethod
    def find_spec(name, *_):
        if name == "scipy.linalg":
            pytest.skip("needs scipy.linalg, and Wine 8 lacks crealf", allow_module_level=True)


def pytest_runtest_setup(item):
    for pattern, reason in REASONS.items():
        if re.search(pattern, item.name):
            pytest.skip(reason)


sys.meta_path.insert(0, SkipLinearAlgebra)
