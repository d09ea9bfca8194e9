"""The second implementation against mpmath's own quadrature and solver."""

import pytest
from mpmath import mp

from verification.independent import evaluate
from verification.independent.formulas import formula
from verification.independent.moments import laplace


def test_moments_with_a_root_and_a_slow_tail():
    with mp.workdps(30):
        kappa = formula("sqrt(w - 0.1)/(w + 0.9)^2", None, None)
        (area,) = laplace(kappa, [0], [mp.mpf("0.1"), mp.mpf(3)], mp.inf)
        assert abs(area - mp.pi / 2) < 1e-12


def test_the_area_constraint_solves_the_bordered_system():
    system = mp.matrix([[2, 5 / 6, 1], [5 / 6, 5 / 4, 1 / 2], [1, 1 / 2, 0]])
    expected = mp.lu_solve(system, [mp.exp(-1), mp.exp(-2), 1])[1]
    options = {"covariance": [["1.5", "0.5"], ["0.5", 1]], "constraint": "area"}
    value = evaluate("finite-coefficients", t=2, tmax=2, omega=1, alpha=1, **options)
    assert float(value) == pytest.approx(float(expected), rel=1e-13)
