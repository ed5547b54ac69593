"""Runs the dilated-contours command in this process, which saves importing its libraries each time."""

import os
import sysconfig
from pathlib import Path

import consumers
import pytest
from dilated_contours._command.main import main

COMMAND = Path(sysconfig.get_path("scripts"), "dilated-contours")


def run(*words):
    main(list(map(str, words)))


def convert(*words, output="out.geojson"):
    run(*words, output)
    return consumers.read_table(output)


def failure(*words):
    """The message, with / in its paths. Nothing may have been written."""
    before = sorted(Path().rglob("*"))
    with pytest.raises(SystemExit) as raised:
        run(*words)
    assert sorted(Path().rglob("*")) == before
    code = raised.value.code
    return code.replace(os.sep, "/") if isinstance(code, str) else code
