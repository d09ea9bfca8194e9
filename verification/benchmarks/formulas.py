"""Kernels as formulas, against the named kernel and against their best spelling."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from verification.benchmarks.measure import Figure, in_turns, ratio

_TAU = "(1+2*(w/c)^2)*(1-(w/c)^2)^2/(w/c)/(1+exp((w/c-1)/sigma))"
_SPELLINGS = "sigma/pi/(w^2-2*c*w+c^2+sigma^2)", "sigma/pi/((w-c)^2+sigma^2)"
_TIMES = 48
_MEGABYTES = 500


def _tau_decay() -> Figure:
    times = range(_TIMES)
    rows = (" ".join(f"{0.7 ** (abs(n - m) + n + m) / 1e6:.15e}" for m in times) for n in times)
    alphas = ",".join(f"1e-{k}" for k in range(25))
    with tempfile.TemporaryDirectory() as folder:
        covariance = Path(folder, "covariance.txt")
        covariance.write_text("\n".join(rows), encoding="utf-8")
        line = (
            f"table finite-coefficients --t 1:{_TIMES} --tmax {_TIMES} --period {2 * _TIMES} "
            "--omega 0.7 --sigma 0.01 --threshold 0.035 --ceiling 4 --weight 3.99 "
            f"--alpha {alphas} --covariance {covariance} --kernel "
        )
        formula, named = in_turns([line + _TAU, line + "step"])
    figure = ratio("48 x 25 with a covariance, the tau kernel", formula, named, "step", 3)
    return replace(
        figure,
        target=f"{figure.target}, under {_MEGABYTES} MB",
        met=figure.met and formula.megabytes < _MEGABYTES,
    )


def figures() -> Iterator[Figure]:
    yield _tau_decay()
    for family, extent in ("finite", " --tmax 16"), ("lattice", ""):
        line = f"table {family}-coefficients --t 1:16 --omega 0.7 --alpha 1e-8 --sigma 1e-4{extent}"
        expanded, factored = in_turns([f"{line} --kernel {text}" for text in _SPELLINGS])
        yield ratio(f"{family}, a narrow Cauchy kernel expanded", expanded, factored, "factored", 3)
