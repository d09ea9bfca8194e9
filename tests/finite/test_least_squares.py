"""Least squares with kernels, period, threshold and weight."""

from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.arithmetic.exact import rational
from precise_ilt.finite.cauchy_matrix import cauchy_factors
from precise_ilt.kernels.laplace import _reciprocal, laplace
from precise_ilt.kernels.named import NAMED
from tests.helpers import as_mpf, assert_encloses, reference_lines, rounded
from verification.independent import finite
from verification.independent.kernels import Kernel

POINT = {"t": 2, "omega": "0.5", "alpha": 0, "tmax": 8}


def assert_matches_oracle(**arguments):
    with mp.workdps(150):
        numbers = {
            name: x if name == "kernel" or x is None else as_mpf(rational(x))
            for name, x in arguments.items()
        }
        truth = rounded(finite.coefficients(**numbers), 25)
    assert Decimal(str(ilt.finite_coefficients(**arguments, digits=25))) == truth


def test_reference_values():
    lines = [line for line in reference_lines("values.jsonl") if isinstance(line, dict)]
    if not lines:
        pytest.skip("no reference values")
    ours = [line for line in lines if line["quantity"] == "finite-coefficients"]
    assert ours
    for line in ours:
        value = ilt.finite_coefficients(**line["args"], digits=line["digits"])
        assert Decimal(str(value)) == rounded(line["value"], line["digits"])


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    kernel=st.sampled_from([None, *NAMED]),
    sigma=st.sampled_from(["0.01", "0.2", "1", "7"]),
    alpha=st.sampled_from(["0", "1e-12", "3"]),
    period=st.sampled_from([None, "6", "7.3", "40"]),
    threshold=st.sampled_from(["0", "0.1", "0.65"]),
    weight=st.sampled_from(["0", "-2.5", "0.5", "1/3"]),
    n=st.integers(1, 6),
)
def test_against_the_oracle(kernel, sigma, n, **others):
    smearing = {"kernel": kernel, "sigma": sigma} if kernel else {}
    assert_matches_oracle(t=Fraction(n, 2), omega="0.7", tmax=3, a="0.5", **smearing, **others)


@pytest.mark.parametrize(
    "changes",
    [
        {"kernel": "cauchy", "sigma": "0.0005", "weight": 1, "threshold": 2},
        {"kernel": "step", "sigma": "2", "weight": "1.499"},
        {"kernel": "step", "sigma": "0.25", "threshold": "0.5"},
        {"kernel": "gaussian", "sigma": "5", "weight": "1.999"},
        {"kernel": "half-gaussian", "sigma": "0.0005", "tmax": 40},
        {"period": "8.25", "alpha": "1e-20", "weight": "0.4"},
        {"omega": 31, "threshold": 30, "alpha": "1e-8"},
    ],
)
def test_at_the_edges(changes):
    assert_matches_oracle(**POINT | changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"period": 8, "alpha": 1}, "tmax must be less than period"),
        ({"period": "15.9"}, "at most period/2"),
        ({"period": "1e10"}, "period must be at most"),
        ({"threshold": "0.5"}, "omega must be above threshold"),
        ({"threshold": -1}, "threshold must be"),
        ({"threshold": "1e5"}, r"a\*threshold must be"),
        ({"weight": 2}, "less than 2 tau = 2"),
        ({"weight": "-1e7"}, "weight must be at least"),
        ({"weight": "0.5", "period": "8.25", "alpha": 1}, "less than 2 tau = 0.5"),
        ({"weight": "1.01", "kernel": "cauchy", "sigma": 1}, "at most tau"),
        ({"weight": "1.5", "kernel": "step", "sigma": 2}, r"tau \+ 1/sigma = 1.5"),
        ({"kernel": "step"}, "needs sigma"),
        ({"sigma": 1}, "add kernel"),
    ],
)
def test_domain(changes, message):
    with pytest.raises(ilt.InputError, match=message):
        ilt.finite_coefficients(**POINT | changes)


@pytest.mark.parametrize("name", NAMED)
@pytest.mark.parametrize("threshold", ["0", "0.5", "0.9"])
def test_lemma_25(name, threshold):
    rates = [mpq(0), mpq(5), mpq(7, 3)]
    with precision(60):
        values = laplace(NAMED[name](mpq(1, 2), mpq(1, 5)), rates, rational(threshold))
    with mp.workdps(50):
        kernel, lower = Kernel(name, mp.mpf("0.5"), mp.mpf("0.2")), mp.mpf(threshold)
        for rate, value in zip(map(as_mpf, rates), values, strict=True):
            assert_encloses(value, truth := kernel.laplace(rate, lower), truth * 2**-60)
    with mp.workdps(20):
        direct = mp.quad(lambda x: kernel(x) * mp.exp(-rate * x), [lower, 1, 3, 40])
        assert mp.almosteq(direct, truth, 1e-12)


@pytest.mark.parametrize("name", NAMED)
@pytest.mark.parametrize("sigma", ["1e-6", "1e6"])
@pytest.mark.parametrize("threshold", [0, 3])
def test_transforms_keep_their_relative_accuracy(name, sigma, threshold):
    rates = [mpq(10) ** k for k in (-100, 0, 2, 6, 100)]
    with precision(100):
        values = laplace(NAMED[name](mpq(1), rational(sigma)), rates, mpq(threshold))
    assert all(value > 0 and value.rel_accuracy_bits() >= 100 for value in values)


def test_lemma_26():
    with precision(200):
        terms, error = _reciprocal.__wrapped__(30)
    with mp.workdps(50):
        polynomial = [as_mpf(term) for term in reversed(terms)]
        worst = max(abs(mp.polyval(polynomial, y) * (1 + y) - 1) for y in mp.linspace(0, 1, 200))
        assert mp.almosteq(worst, as_mpf(error), 1e-20)
        assert worst < 2**-29


@pytest.mark.parametrize("shift", ["0", "-19/10", "7/3"])
def test_lemma_11(shift):
    u, s = [sympy.Rational(str(x)) for x in cauchy_factors(7, mpq(shift))], sympy.Rational(shift)
    matrix = sympy.Matrix(7, 7, lambda n, m: 1 / (n + m + 2 + s))
    assert sympy.Matrix(7, 7, lambda n, m: u[n] * u[m] * matrix[n, m]) * matrix == sympy.eye(7)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"weight": 1}, "1.00"),
        ({"weight": 1, "alpha": 7}, "1.25e-1"),
        ({"threshold": "0.25"}, "2.00"),
        ({"weight": 1, "period": 2}, "5.00e-1"),
        ({"weight": 1, "kernel": "cauchy", "sigma": "0.5"}, "7.50e-1"),
        ({"weight": 1, "kernel": "half-gaussian", "sigma": 3}, "1.00"),
        ({"omega": 2, "threshold": "0.75", "kernel": "gaussian", "sigma": 1}, None),
        ({"omega": "2.5", "threshold": "1.5", "kernel": "gaussian", "sigma": 1}, None),
        ({"omega": "1.5", "threshold": "0.5", "kernel": "gaussian", "sigma": 1}, "1.00"),
    ],
)
def test_lemma_28(changes, expected):
    arguments = POINT | {"t": 1, "tmax": 1} | changes
    *_, value, radius = ilt.table("finite-coefficients", digits=3, **arguments).to_csv().split(",")
    assert (value if radius == "0\n" else None) == expected
    assert_matches_oracle(**arguments)
