"""A plugin of pytest for `./run test-windows`. It skips what Wine 8 cannot run, though Windows can."""

import sys

import pytest

NO_COMPLEX_NUMBERS = "Wine 8 lacks C's functions of complex numbers"


class SkipLinearAlgebra:
    """Importing it would end the process."""

    @staticmethod
    def find_spec(name, *_):
        if name == "scipy.linalg":
            pytest.skip(f"needs scipy.linalg, and {NO_COMPLEX_NUMBERS}", allow_module_level=True)


sys.meta_path.insert(0, SkipLinearAlgebra)
