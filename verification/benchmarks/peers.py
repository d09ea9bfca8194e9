"""Least squares against lsdensities, the continuum against mpmath, and the start of a command."""

import runpy
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mpmath import mp

from verification.benchmarks.measure import Figure, command, mean_seconds, process, ratio, speedup

_AUDIT = Path(__file__).parents[2] / "docs" / "examples" / "audit_lsdensities.py"


def _by_lsdensities() -> float:
    coefficients = runpy.run_path(str(_AUDIT))["coefficients"]
    with mp.workdps(150):
        return mean_seconds(coefficients, [([f"{k / 50:.2f}" for k in range(1, 101)], 64)])


def _by_mpmath(t: str) -> Any:
    with mp.workdps(55):
        x, alpha = mp.mpf(t) / 2, mp.mpf("1e-8")

        def integrand(s: Any) -> Any:
            mu = mp.mpc(0.5, s)
            return (x**-mu * mp.gamma(mu)).real / (mp.pi / mp.cosh(mp.pi * s) + alpha)

        return mp.quad(integrand, mp.linspace(0, 88, 45), method="gauss-legendre") / mp.pi


def figures() -> Iterator[Figure]:
    finite = command(
        "table finite-coefficients --t 1:64 --tmax 64 --omega 0.02:2:0.02 --alpha 0 "
        "--kernel gaussian --sigma 0.2"
    )
    yield speedup("6,400 least-squares values", finite, _by_lsdensities(), 60)
    continuum = command(
        "table continuum-coefficients --t log:1e-4:1e4:10000 --omega 0.5 --alpha 1e-8 --digits 50"
    )
    _by_mpmath("1")  # its nodes are computed once
    peer = 10_000 * mean_seconds(_by_mpmath, [(f"1e{k}",) for k in range(-4, 5, 2)])
    yield speedup("10,000 continuum values", continuum, peer, 2_000)
    imports = process(["-c", "import mpmath, flint"], 7)
    for line in "--help", "list":
        yield ratio(f"`{line}`", command(line, 7), imports, "importing mpmath and flint", 3)
