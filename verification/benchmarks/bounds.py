"""Proved bounds against the unproved ends that CVXPY with Clarabel finds on a grid."""

import tempfile
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

import precise_ilt as ilt
from verification.benchmarks.measure import Figure, command

PERIOD, TMIN, TMAX, SIGMA, CHI2 = 64, 2, 32, 0.15, 45
ENERGIES = 20
_WORKLOAD = "bounds at 20 energies on 31 times, with proofs"
_GRID = np.linspace(0, 8, 4000)
_TIMED_ENERGIES = "0.4", "0.8"


def _basis(t: Any, omega: Any) -> Any:
    return np.exp(-np.outer(t, omega)) + np.exp(-np.outer(PERIOD - t, omega))


def _samples() -> Any:
    """Like a pseudoscalar meson's: 225 folded configurations, correlated errors near 5e-4."""
    t = np.arange(TMAX + 1)
    exact = _basis(t, [0.416, 1.0, 1.5]) @ [0.048, 0.03, 0.2]
    spread = np.linalg.cholesky(np.exp(-abs(t[:, None] - t) / 12))
    noise = np.random.default_rng(1).standard_normal((225, len(t))) @ spread.T
    return exact * (1 + 0.008 * noise)


def _by_cvxpy(samples: Any, omega: float, sign: int) -> tuple[float, float]:
    """An end and its time. Whitened data and columns of length 1 are the solver's best case."""
    import cvxpy

    start, data = time.perf_counter(), samples[:, TMIN:]
    root = np.linalg.cholesky(np.cov(data.T) / len(data))
    columns = np.linalg.solve(root, _basis(np.arange(TMIN, TMAX + 1), _GRID))
    mean = np.linalg.solve(root, data.mean(axis=0))
    scale = np.linalg.norm(mean) / np.linalg.norm(columns, axis=0)
    kappa = np.exp(-((_GRID - omega) ** 2) / (2 * SIGMA**2)) / (SIGMA * np.sqrt(2 * np.pi))
    solver: Any = cvxpy
    weights = solver.Variable(len(_GRID), nonneg=True)
    fits = solver.norm((columns * scale) @ weights - mean) <= np.sqrt(CHI2)
    problem = solver.Problem(solver.Maximize(sign * (kappa * scale) @ weights), [fits])
    return sign * problem.solve(solver="CLARABEL"), time.perf_counter() - start


def figures() -> Iterator[Figure]:
    samples = _samples()
    options: dict[str, Any] = {"period": PERIOD, "tmin": TMIN, "tmax": TMAX, "chi2": CHI2}
    options |= {"kernel": "gaussian", "sigma": str(SIGMA), "rows": "configurations"}
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder) / "meson.npy", samples)
        words = " ".join(f"--{name} {value}" for name, value in options.items())
        ours = command(f"bound {path} --omega 0.25:1.2:0.05 {words} --jobs 1", repeats=1)
    if find_spec("cvxpy") is None:
        yield Figure(_WORKLOAD, f"{ours}; the peer needs the extra `benchmark`")
        return
    seconds, distances = [], []
    for row in ilt.bound(samples, omega=_TIMED_ENERGIES, **options):
        for sign, proved in (-1, row.lower), (1, row.upper):
            end, its_seconds = _by_cvxpy(samples, float(row.omega), sign)
            seconds.append(its_seconds)
            distances.append(abs(end - float(proved)) / float(row.upper - row.lower))
    peer = 2 * ENERGIES * float(np.median(seconds))
    yield Figure(
        _WORKLOAD,
        f"{ours}; CVXPY {peer:.1f} s; {peer / ours.seconds:.1f}x",
        "1x, under 500 MB",
        ours.seconds <= peer and ours.megabytes < 500,
    )
    furthest = max(distances)
    yield Figure("CVXPY's ends from ours", f"{furthest:.2%} of the width", "2%", furthest <= 0.02)
