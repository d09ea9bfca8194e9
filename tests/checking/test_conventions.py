"""A code with another convention gets it named. The second implementation plays that code."""

import random
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp, mpf

import precise_ilt as ilt
from verification.independent import evaluate, finite
from verification.independent.finite import Problem, all_backus_gilbert, all_coefficients

SIZE = 10
COVARIANCE = [
    [f"{0.8 ** abs(i - j) * 0.7 ** (i + j) * 1e-6:.6e}" for i in range(SIZE)] for j in range(SIZE)
]
DIAGONAL = [[x if i == j else "0" for i, x in enumerate(row)] for j, row in enumerate(COVARIANCE)]
SMEARED = {"kernel": "gaussian", "sigma": "0.3"}
WITH_COVARIANCE = SMEARED | {"covariance": COVARIANCE}


def norm(omega, threshold=0, weight=0):
    """A₀"""
    ends = [mpf(threshold), omega, 2, 6]
    return mp.quad(lambda w: mp.npdf(w, omega, mpf("0.3")) ** 2 * mp.exp(weight * w), ends)


def solve(omega, alpha, quantity, covariance=None, threshold=0, a=1, sigma=None, **options):
    matrix = covariance and [list(map(mpf, row)) for row in covariance]
    problem = Problem(SIZE * mpf(a), mpf(a), threshold=mpf(threshold), covariance=matrix)
    if quantity.startswith("backus"):
        return all_backus_gilbert(problem, omega, alpha)
    from_zero = options.pop("area_from_zero", False)
    g = all_coefficients(problem, omega, alpha, sigma=sigma and mpf(sigma), **options)
    if not from_zero:
        return g
    areas = [1 / mpf(t) for t in problem.steps]
    along = finite.solve(problem.matrix(problem.integral, alpha), areas)
    multiple = (mp.ncdf(omega / mpf(sigma)) - mp.fdot(areas, g)) / mp.fdot(areas, along)
    return [x + multiple * y for x, y in zip(g, along, strict=True)]


def diagnose(law, stated, used=None, omegas=("0.4", "0.9"), lambdas=("0.3",), good=16, **options):
    """Of a code that turns λ into law(λ, ω), and has `used` where `stated` is claimed."""
    quantity = options.pop("quantity", "finite-coefficients")
    chance, data, a = random.Random(1), {"t": [], "omega": [], "alpha": [], "value": []}, 1
    with mp.workdps(30):
        for omega in omegas:
            for lambda_ in lambdas:
                alpha = law(mpf(lambda_), mpf(omega))
                values = solve(mpf(omega), alpha, quantity, **stated | (used or {}))
                a = stated.get("a", 1)
                data["t"] += [str(a * n) for n in range(1, SIZE + 1)]
                data["omega"] += [omega] * SIZE
                data["alpha"] += [lambda_] * SIZE
                noise = [1 + mpf(chance.uniform(-1, 1)) / 10**good for _ in values]
                data["value"] += [mp.nstr(x * y, 17) for x, y in zip(values, noise, strict=True)]
    report = ilt.check(data, quantity, tmax=str(SIZE * a), **stated)
    return " | ".join(f"{code}: {message}" for code, message in report.diagnosis)


@pytest.mark.parametrize("good", [6, 16])
@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (lambda x, w: x * norm(w), r"that is lambda \* A0\."),
        (lambda x, w: x / norm(w), r"that is lambda / A0\."),
        (lambda x, w: x / (1 - x) * norm(w), r"that is lambda/\(1 - lambda\) \* A0\."),
        (lambda x, w: x * 37, r"alpha = 11\.1 in place of 0\.3.* 37 \* lambda\. .* 37 config"),
        (lambda x, w: x / 199, r"1/199 \* lambda\. .*cannot confirm"),
        (lambda x, w: x * mp.exp(-1), r"0\.3678\d* \* lambda\. .*cannot show.*C\(0\)\^2"),
        (
            lambda x, w: x * norm(w) * w**2 * mp.exp(12),
            r"(162\d+\.?\d*|1\.627\d*e\+05) \* lambda \* A0 \* omega\^2\.",
        ),
        (lambda x, w: x * mp.exp(-20 * w), r"= 0\.0001006\d* .* = 4\.56\d*e-09 in .*0\.9\. Then"),
    ],
)
def test_the_factor_is_named(law, expected, good):
    assert re.match(f"other-alpha: .*{expected}", diagnose(law, SMEARED, good=good))


def test_several_lambdas_show_their_law_beside_a_constant():
    lambdas = "0.01", "0.2", "0.7"
    found = diagnose(lambda x, w: x / (1 - x) * norm(w) / mp.pi**9, SMEARED, lambdas=lambdas)
    assert "3.35468035721e-05 * lambda/(1 - lambda) * A0." in found


def test_one_curve_does_not_show_what_a_constant_holds():
    found = diagnose(lambda x, w: x * norm(w) / mp.pi**9, SMEARED, omegas=["0.4"])
    assert "cannot tell it from a factor with A0 or omega^2" in found


def test_the_norm_has_the_weight_and_the_threshold():
    stated = SMEARED | {"threshold": "0.2", "weight": 1}
    assert "is lambda * A0." in diagnose(lambda x, w: x * norm(w, "0.2", 1), stated)


def test_the_spacing():
    assert "is lambda * 1/a." in diagnose(lambda x, w: x / 0.75, {"a": 0.75}, lambdas=["1e-5"])


def test_backus_gilbert():
    found = diagnose(lambda x, w: x * 50, {}, quantity="backus-gilbert-coefficients")
    assert "alpha = 15 in place of 0.3" in found


@pytest.mark.parametrize("quantity", ["lattice-coefficients", "continuum-coefficients"])
def test_the_other_families(quantity):
    values = [
        mp.nstr(evaluate(quantity, 7, t=t, omega="0.5", alpha="0.0037"), 7) for t in (1, 2, 3)
    ]
    report = ilt.check({"t": [1, 2, 3], "value": values}, quantity, omega="0.5", alpha="1e-6")
    assert re.match(r"other-alpha .*alpha = 0\.003(7|69999)", " ".join(report.diagnosis[0]))


@pytest.mark.parametrize(
    ("stated", "used", "factor", "codes"),
    [
        ({}, {"covariance": DIAGONAL}, 1, "diagonal-covariance"),
        ({}, {"constraint": "area"}, 1, "other-constraint"),
        ({"constraint": "area"}, {"constraint": "none"}, 1, "other-constraint"),
        ({"threshold": "0.1"}, {"threshold": 0}, 1, "other-threshold"),
        (
            {"threshold": "0.1", "constraint": "area"},
            {"constraint": "none", "area_from_zero": True},
            1,
            "other-threshold",
        ),
        ({}, {}, 10**5, "other-alpha"),
        (
            {},
            {"covariance": DIAGONAL, "constraint": "area"},
            225,
            "diagonal-covariance other-constraint other-alpha",
        ),
    ],
)
def test_another_problem(stated, used, factor, codes):
    found = diagnose(lambda x, w: x * factor, WITH_COVARIANCE | stated, used, good=8)
    assert [part.partition(":")[0] for part in found.split(" | ")] == codes.split()


@settings(max_examples=8)
@given(st.integers(0, 11), st.sampled_from(["1e-12", "1e-6", "0.3"]))
def test_noise_gets_no_alpha(good, lambda_):
    assert diagnose(lambda x, w: x, {}, lambdas=[lambda_], good=good) == ""


@pytest.mark.parametrize("size", range(6, 15, 2))
@pytest.mark.parametrize("alpha", [0, 1e-13])
def test_the_errors_of_a_solve_in_doubles_get_no_alpha(size, alpha):
    t = np.arange(1, size + 1)
    values = np.linalg.solve(1 / np.add.outer(t, t) + alpha * np.eye(size), np.exp(-t / 2))
    report = ilt.check(
        {"t": t, "value": values}, "finite-coefficients", omega=0.5, alpha=str(alpha), tmax=size
    )
    assert "other-alpha" not in [found.code for found in report.diagnosis]
