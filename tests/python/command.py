"""Runs the dilated-contours command in this process, which saves importing its libraries each time."""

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
    """The message. Nothing may have been written."""
    before = sorted(Path().rglob("*"))
    with pytest.raises(SystemExit) as raised:
        run(*words)
    assert sorted(Path().rglob("*")) == before
    return raised.value.code
