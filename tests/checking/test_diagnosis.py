"""Programs with a known mistake get it named, and noise gets nothing."""

import math
import random
import re
from fractions import Fraction
from functools import cache

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import precise_ilt as ilt

OMEGAS, ALPHA = ("0.3", "0.7"), Fraction(1, 1000)


@cache
def solve(omega, alpha, tmax, a=1):
    """Least squares by mpmath."""
    with mpmath.workdps(60):
        omega, alpha, a = (
            mpmath.mpf(Fraction(x).numerator) / Fraction(x).denominator for x in (omega, alpha, a)
        )
        matrix = mpmath.matrix(
            [[mpmath.mpf(1) / (n + m + 2) for m in range(tmax)] for n in range(tmax)]
        )
        f = [mpmath.exp(-(n + 1) * a * omega) for n in range(tmax)]
        return list(mpmath.lu_solve(matrix + alpha * mpmath.eye(tmax), f))


def diagnose(program, quantity="finite-coefficients", times=range(1, 9), printed=40, **options):
    points = [(t, omega) for t in times for omega in OMEGAS]
    with mpmath.workdps(60):
        values = [mpmath.nstr(mpmath.mpf(program(*point)), printed) for point in points]
    data = {"t": [t for t, _ in points], "omega": [w for _, w in points], "value": values}
    defaults = {"alpha": ALPHA, "digits": 30} | ({"tmax": 12} if "finite" in quantity else {})
    report = ilt.check(data, quantity, **defaults | options)
    return (
        " ".join(f"{code}: {message}" for code, message in report.diagnosis) if not report else None
    )


def right(t, omega):
    return solve(omega, ALPHA, 12)[t - 1]


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        (lambda t, w: right(t + 1, w), "time-shift.* t \\+ a. Then 39 digits"),
        (lambda t, w: right(t - 1, w) if t > 1 else 0, "time-shift.* t - a. Then 39"),
        (lambda t, w: -right(t, w), "constant-factor.*factor -1\\. Then 39"),
        (lambda t, w: right(t, w) * mpmath.pi, "factor pi\\."),
        (lambda t, w: right(t, w) / math.sqrt(2 * math.pi), r"1/sqrt\(2 pi\)\. Then 1[56] "),
        (lambda t, w: right(t, w) * mpmath.mpf("1.37"), r"factor 1.370*\. Then 3"),
        (lambda t, w: solve(w, ALPHA / (1 - ALPHA), 12)[t - 1], r"lambda-convention.*\(1 - alpha"),
        (lambda t, w: solve(w, ALPHA / (1 + ALPHA), 12)[t - 1], r"lambda-convention.*\(1 \+ alpha"),
        (lambda t, w: solve(float(w), 1e-3, 12)[t - 1], "input-rounding.*Then 39"),
        (lambda t, w: solve(*(float(np.float32(x)) for x in (w, 1e-3)), 12)[t - 1], "binary32"),
        (lambda t, w: 0, "^$"),
        (lambda t, w: ilt.lattice_coefficients(t, w, ALPHA), "infinite-for-finite"),
        (lambda t, w: right(t, w) * (1 + (-1) ** t * mpmath.mpf(30) ** (t - 10)), "as t grows"),
    ],
)
def test_mistakes(program, expected):
    assert re.search(expected, diagnose(program))


def test_factors_that_depend_on_the_parameters():
    half = Fraction(1, 2)
    times = [half * n for n in range(1, 5)]
    found = diagnose(
        lambda t, w: solve(w, ALPHA, 12, half)[int(2 * t) - 1] / 2, times=times, a=half, tmax=6
    )
    assert "factor a." in found
    smeared = {"kernel": "gaussian", "sigma": "0.4", "threshold": "0.1", "weight": 1}

    def g(t, w, **changes):
        return mpmath.mpf(ilt.finite_coefficients(t, w, ALPHA, 12, **smeared | changes))

    assert "exp(weight*threshold)" in diagnose(lambda t, w: g(t, w) * math.exp(0.1), **smeared)
    assert "1/(the half-line" in diagnose(lambda t, w: g(t, w, kernel="half-gaussian"), **smeared)


def test_the_wrong_family():
    on_lattice = {"quantity": "lattice-coefficients", "times": range(1, 13), "printed": 15}
    assert "finite-for-infinite" in (found := diagnose(right, **on_lattice))
    assert "tmax = 12" in found
    continuum = diagnose(lambda t, w: ilt.continuum_coefficients(t, w, ALPHA), **on_lattice)
    assert "continuum-on-lattice" in continuum


@pytest.mark.parametrize(
    ("quantity", "options"),
    [
        ("lattice-coefficients", {"tmin": 2, "weight": 1}),
        ("lattice-coefficients", {"regulator": "cutoff"}),
        ("continuum-coefficients", {"tmin": 1}),
        ("continuum-coefficients", {"period": 16, "parity": "odd"}),
        ("finite-coefficients", {"tmin": 2, "period": 24, "threshold": "0.1", "ceiling": 3}),
        ("finite-coefficients", {"tmin": 0, "weight": -1, "staggered": "yes"}),
    ],
    ids=str,
)
def test_noise_on_any_domain_fails_with_no_cause(quantity, options):
    noise = random.Random(1)
    assert diagnose(lambda t, w: noise.gauss(0, 1), quantity, range(2, 6), **options) == ""


def test_precision_that_runs_out_with_alpha():
    matrix, f = 1 / (np.add.outer(*[np.arange(16)] * 2) + 2), np.exp(-0.5 * np.arange(1, 17))
    alphas = np.logspace(-2, -14, 5)
    values = np.array([np.linalg.solve(matrix + alpha * np.eye(16), f) for alpha in alphas])
    data = {"t": np.arange(1, 17), "alpha": alphas, "value": values}
    (found,) = ilt.check(data, "finite-coefficients", omega=0.5, tmax=16).diagnosis
    assert found.code == "precision-loss"
    assert "alpha falls" in found.message


def test_right_values_and_short_ones():
    assert diagnose(right) is None
    assert "too-few-digits" in diagnose(right, printed=8)


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.integers(0, 25), st.booleans(), st.integers(1, 12))
def test_noise_gets_no_cause(seed, digits, relative, count):
    chance = random.Random(seed)

    def noisy(t, omega):
        value = right(t, omega)
        return value + mpmath.mpf(chance.gauss(0, 1)) / 10**digits * (value if relative else 1)

    assert diagnose(noisy, times=range(1, count + 1)) == ""


@pytest.mark.parametrize("factor", [-1, 3.7, 0])
def test_one_bad_row_gets_no_cause(factor):
    assert diagnose(lambda t, w: right(t, w) * (factor if (t, w) == (3, "0.3") else 1)) == ""
