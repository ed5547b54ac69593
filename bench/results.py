"""Reads what `./run bench` measured."""

import json
import statistics
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

METHODS = "NONE", "SIMPLE"
Times = dict[str, float]
Ratio = Callable[[Times], float]


@dataclass(frozen=True)
class Run:
    """One process's measurements. Only times from the same run may be compared."""

    context: dict[str, Any]
    times: dict[tuple[str, str], Times]  # by input and method

    @staticmethod
    def read(file: Path) -> "Run":
        content = json.loads(file.read_text())
        times = {}
        for benchmark in content["benchmarks"]:
            group, name, method = benchmark["name"].split("/")[:3]
            times[f"{group}/{name}", method] = benchmark
        return Run(content["context"], times)

    def inputs(self) -> list[str]:
        return list(dict.fromkeys(name for name, _ in self.times))

    def mean(self, inputs: Iterable[str], method: str, ratio: Ratio) -> float:
        return statistics.geometric_mean(ratio(self.times[name, method]) for name in inputs)


def speedup(ours: str, *peers: str) -> Ratio:
    """Over the fastest of those peers that were measured."""
    return lambda times: min(times[peer] for peer in peers if peer in times) / times[ours]
