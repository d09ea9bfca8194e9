"""Smeared tables against the independent mpmath implementation, one value at a time."""

from collections.abc import Iterator
from functools import partial

from precise_ilt.kernels.named import NAMED
from verification.benchmarks.measure import Figure, command, mean_seconds, speedup
from verification.independent import evaluate

_ROWS = 64 * 50


def _by_mpmath(family: str, kernel: str, t: int, omega: str) -> None:
    extent = 64 if family == "finite" else None
    point = {"t": t, "omega": omega, "alpha": "1e-8", "kernel": kernel, "sigma": "0.2"}
    evaluate(f"{family}-coefficients", 30, tmax=extent, **point)


def figures() -> Iterator[Figure]:
    for family in "continuum", "lattice", "finite":
        for kernel in NAMED:
            line = (
                f"table {family}-coefficients --t 1:64 --omega 0.04:2:0.04 --alpha 1e-8 "
                f"--kernel {kernel} --sigma 0.2{' --tmax 64' if family == 'finite' else ''}"
            )
            peer = _ROWS * mean_seconds(partial(_by_mpmath, family, kernel), [(32, "1")])
            yield speedup(f"64 x 50 {family}, {kernel}", command(line, 1), peer, 200, 1000)
