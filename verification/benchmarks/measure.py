"""Timing whole processes, and recording each figure against its target."""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from precise_ilt.catalogue.quantity import DEFAULT_DIGITS
from precise_ilt.tables.request import Request


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


@dataclass(frozen=True)
class Figure:
    workload: str
    measured: str
    target: str = ""
    met: bool = True


# A child starts with its parent's peak memory, so a small process stands between.
_LAUNCHER = """
import os, subprocess, sys, time
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-int(sys.argv[1]):])
start = time.perf_counter()
child = subprocess.Popen([sys.executable, *sys.argv[2:]], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
sys.exit(bool(status))
"""


def process(
    words: Sequence[str], repeats: int = 3, cores: int = 1, folder: Path | None = None
) -> Cost:
    """The fastest of some runs of Python with these arguments, and its peak memory.

    A package in `folder` comes before an installed one.
    """
    line = [sys.executable, "-S", "-c", _LAUNCHER, str(cores), *words]
    runs = (
        subprocess.run(line, capture_output=True, check=True, cwd=folder) for _ in range(repeats)
    )
    return min(Cost(*map(float, run.stdout.split())) for run in runs)


def in_turns(lines: Sequence[str], repeats: int = 3) -> list[Cost]:
    """For commands that are compared: a shared machine's speed drifts, so they take turns."""
    rounds = [[command(line, 1) for line in lines] for _ in range(repeats)]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def command(line: str, repeats: int = 3, cores: int = 1, folder: Path | None = None) -> Cost:
    return process(["-m", "precise_ilt", *line.split()], repeats, cores, folder)


def mean_seconds(function: Callable[..., object], points: Sequence[Sequence[object]]) -> float:
    start = time.perf_counter()
    for point in points:
        function(*point)
    return (time.perf_counter() - start) / len(points)


def speedup(workload: str, ours: Cost, peer: float, factor: int, megabytes: int = 500) -> Figure:
    """`peer` is the time in seconds that the peer takes for the same work."""
    ratio = peer / ours.seconds
    return Figure(
        workload,
        f"{ours}; peer {peer:,.1f} s; {ratio:,.0f}x",
        f"{factor:,}x, under {megabytes:,} MB",
        ratio >= factor and ours.megabytes < megabytes,
    )


def ratio(workload: str, ours: Cost, base: Cost, name: str, most: float) -> Figure:
    factor = ours.seconds / base.seconds
    return Figure(workload, f"{ours}; {factor:.2f}x {name}", f"at most {most}x", factor <= most)


@cache
def _start_seconds() -> float:
    return command("--help").seconds


def estimate(line: str, cost: Cost) -> Figure:
    """The estimated cost of a `table` command against its time, less the start of Python."""
    _, quantity, *words = line.split()
    grids = {flag[2:]: grid for flag, grid in zip(words[::2], words[1::2], strict=True)}
    digits = grids.pop("digits", DEFAULT_DIGITS)
    seconds = Request.parse(quantity, grids, digits).seconds()
    factor = seconds / (cost.seconds - _start_seconds())
    measured = f"{seconds:.2f} s; {factor:.2f}x the time"
    return Figure("its estimated cost", measured, "0.5x to 2x", 0.5 <= factor <= 2)
