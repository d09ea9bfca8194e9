"""Chebyshev coefficients against closed forms, mpmath and lemma 37."""

from fractions import Fraction

import mpmath
import pytest
from flint import arb
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.finite import chebyshev
from precise_ilt.kernels.choice import kernel_at
from precise_ilt.quantities.smearing import KERNEL
from verification.comparisons.quantities import rounds_to
from verification.independent import evaluate


def values(kernel, k, omega=1, **others):
    table = ilt.table("chebyshev-coefficients", k=k, omega=omega, kernel=kernel, jobs=1, **others)
    return [row.value for row in table]


def integrand(kernel, order):
    function = kernel_at(KERNEL.parse(kernel), mpq(1), mpq(1, 5), decaying=False)
    return chebyshev.Integrand(function, mpq(1), mpq(0), order)


def of_power(nu, k):
    """Of exp(−nu·ω), from Euler's beta integral."""
    return 2 * mpmath.binomial(2 * nu, nu + k) / 4**nu


@pytest.mark.parametrize(
    "point",
    [
        {"k": 5, "kernel": "step", "sigma": "0.1"},
        {"k": 9, "kernel": "cauchy", "sigma": "1e-4", "a": "0.5", "threshold": "0.4"},
        {"k": 3, "kernel": "gaussian", "sigma": "0.01", "threshold": "3"},
        {"k": 0, "kernel": "w^3"},
        {"k": 4, "kernel": "sqrt(1-0.09/w^2)", "a": "0.5", "threshold": "0.3"},
        {"k": 2, "kernel": "1/(w-0.1)^2", "threshold": "0.2"},
        {"k": 1, "kernel": "(c-w)*exp(-w)+w", "a": "0.5", "threshold": "0.2"},
        {"k": 7, "kernel": "w*exp(-w)/pi", "a": "0.5", "threshold": "0.2"},
    ],
)
def test_against_mpmath(point):
    ours = ilt.chebyshev_coefficients(omega="0.6", digits=12, **point)
    assert rounds_to(ours, evaluate("chebyshev-coefficients", 15, omega="0.6", **point))


@pytest.mark.parametrize("nu", ["-0.4", "2.5"])
def test_every_order_of_a_power(nu):
    with mpmath.workdps(50):
        for k, value in enumerate(values(f"exp(-({nu})*w)", "0:200", digits=20)):
            assert rounds_to(value, of_power(mpmath.mpf(nu), k))


def test_a_tiny_coefficient_has_its_digits():
    with mpmath.workdps(50):
        truth = 2 * mpmath.exp(0.5) * mpmath.besseli(24, 0.5)
    assert rounds_to(ilt.chebyshev_coefficients(24, 1, "exp(exp(-w))", digits=15), truth)


@pytest.mark.parametrize(
    ("kernel", "others", "expected"),
    [
        ("exp(-w)", {}, "1 1/2 0 0"),
        ("exp(-2*w)", {}, "3/4 1/2 1/8 0"),
        ("exp(c-w)", {"a": "0.5", "threshold": 1}, "3/4 1/2 1/8 0"),
        ("(2*exp(-w)-1)^3", {}, "0 3/4 0 1/4"),
        ("1", {}, "2 0 0 0"),
    ],
)
def test_polynomials_are_exact(kernel, others, expected):
    found = values(kernel, "0:3", **others)
    assert [Fraction(str(x)) for x in found] == list(map(Fraction, expected.split()))


def test_zeros_and_ties_are_decided():
    assert [float(x) for x in values("exp(-w)/pi", "1,2,200", digits=3)] == [0.159, 0, 0]
    assert float(ilt.chebyshev_coefficients(8, 1, "w", digits=1)) == 0.2  # 1/4, to even


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ({"kernel": "exp(w/2)"}, "more slowly than"),
        ({"kernel": "1/(w-2)"}, "energy 2"),
        ({"kernel": "step"}, "needs sigma"),
        ({"kernel": "1/sqrt(w)"}, "diverge"),
        ({"k": 201}, "from 0 to 200"),
        ({"threshold": 1e5}, "a\\*threshold"),
    ],
)
def test_refusals(point, message):
    with pytest.raises(ilt.InputError, match=message):
        ilt.chebyshev_coefficients(**{"k": 1, "omega": 1, "kernel": "w"} | point)


@pytest.mark.parametrize("bits", [-10, 0, 10])
@pytest.mark.parametrize("nu", ["-0.4", "0.3"])
def test_a_coarse_rule_encloses_the_truth(nu, bits):
    found = chebyshev.by_quadrature(integrand(f"exp(-({nu})*w)", 30), bits)
    for k, value in enumerate(found):
        assert value.contains(arb(str(of_power(mpmath.mpf(nu), k))))
        assert 1e-14 < value.rad() < 100


@pytest.mark.parametrize("bits", [0, 60])
@pytest.mark.parametrize("nu", ["1/2", "-1/3"])
def test_a_power_at_the_threshold(nu, bits):
    """1 − e^(−ω) is e^(−ω) at π − θ."""
    found = chebyshev.by_quadrature(integrand(f"(1-exp(-w))^({nu})", 5), bits)
    with mpmath.workdps(40), precision(130):
        for k, value in enumerate(found):
            assert value.contains((-1) ** k * arb(str(of_power(mpmath.mpf(nu), k))))
            assert value.rad() < 2.0**-bits


def test_the_tail_is_part_of_the_error(monkeypatch):
    monkeypatch.setattr(chebyshev, "span", lambda *_: mpq(2))
    (value,) = chebyshev.by_quadrature(integrand("exp(-0.3*w)", 0), 40)
    assert value.contains(arb(str(of_power(mpmath.mpf("0.3"), 0))))
    assert value.rad() < 1e-4


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.floats(-1, 4), st.floats(0, 1), st.floats(0, 3), st.floats(0, 1), st.integers(0, 20))
def test_the_majorant_holds(low, width, height, part, k):
    u = mpmath.mpc(low + part * width, height)
    with precision(64):
        region = Region(arb(low), arb(low + width), arb(height))
        bound = integrand("sin(3*w)*exp(-w)", k).majorant(region)
    # The branch of log cosh u that is real on the real axis.
    right = u if u.real >= 0 else -u
    omega = 2 * (right + mpmath.log((1 + mpmath.exp(-2 * right)) / 2))
    sech = mpmath.sech(u)
    size = abs(mpmath.sin(3 * omega) * sech**3 * mpmath.chebyt(k, 2 * sech**2 - 1))
    assert not bound < float(size) * (1 - 1e-9) - 1e-12


def test_a_wrong_file_gets_a_report(tmp_path):
    path = tmp_path / "halved.csv"
    path.write_text("k,value\n0,0.375\n1,0.5\n2,0.125\n3,1e-17\n")
    report = ilt.check(path, "chebyshev-coefficients", omega=1, kernel="exp(-2*w)", digits=10)
    assert (report.passed, report.failed_rows) == (False, 2)
