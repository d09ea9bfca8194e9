"""The route with no eigenfunction, and the eigenfunctions that the sharp cut's route uses."""

import json

import pytest
from mpmath import mp

from tests.helpers import SHARED
from verification.independent import evaluate
from verification.independent.modes import modes

REFERENCE = SHARED / "reference" / "domains.jsonl"
LINES = REFERENCE.read_text(encoding="utf-8").splitlines() if REFERENCE.exists() else []


@pytest.mark.parametrize("case", [json.loads(line) for line in LINES])
def test_the_reference_values(case):
    value = evaluate(case["quantity"], 11, **case["args"])
    assert float(value) == pytest.approx(float(case["value"]), rel=1e-11)


@pytest.mark.parametrize("alpha", ["1e-13", "100"])
def test_the_direct_solve_gives_the_papers_integral(alpha):
    point = {"t": 2, "omega": 1, "alpha": alpha}
    solved = evaluate("lattice-coefficients", 8, directly=True, **point)
    assert abs(solved / evaluate("lattice-coefficients", 8, **point) - 1) < 1e-8


@pytest.mark.parametrize(
    "where",
    [
        {},
        {"tmin": 0.5},
        {"tmax": 3},
        {"threshold": 0.25},
        {"period": 5},
        {"period": 5, "parity": "odd"},
        {"a": 0.5, "tmin": 1, "weight": 0.75},
    ],
    ids=str,
)
def test_the_eigenfunctions_give_the_direct_solve(where):
    basis, t, omega = modes(**where), 2, 0.75

    def integrand(s):
        product = (basis.time(s, t) * basis.energy(s, omega)).real
        return basis.norm(s) * product * basis.weight(omega) / (mp.pi / mp.cosh(mp.pi * s) + 1)

    with mp.workdps(20):
        integral = mp.fsum(integrand(mp.mpf(k + 0.5) / 6) for k in range(72)) / 6
    quantity = "lattice-coefficients" if "a" in where else "continuum-coefficients"
    solved = evaluate(quantity, 6, directly=True, t=t, omega=omega, alpha=1, **where)
    assert abs(integral / solved - 1) < 1e-5
