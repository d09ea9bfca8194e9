"""Timing whole processes, and recording each figure against its target."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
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


def process(words: Sequence[str], repeats: int = 3, cores: int = 1) -> Cost:
    """The fastest of some runs of Python with these arguments, and its peak memory."""

    def pin() -> None:
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])

    costs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            child = subprocess.Popen(
                [sys.executable, *words], stdout=output, stderr=subprocess.DEVNULL, preexec_fn=pin
            )
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, words)
        unit = 1e6 if sys.platform == "darwin" else 1e3
        costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss / unit))
    return min(costs, key=lambda cost: cost.seconds)


def command(line: str, repeats: int = 3, cores: int = 1) -> Cost:
    return process(["-m", "precise_ilt", *line.split()], repeats, cores)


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
