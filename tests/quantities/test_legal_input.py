"""Legal input gets its value, where terms cancel, beside a tie, and at an exact zero."""

from fractions import Fraction

import mpmath
import pytest
from flint import arb
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.arithmetic import rounding
from precise_ilt.arithmetic.balls import precision
from precise_ilt.arithmetic.binary import BINARY_FORMATS
from precise_ilt.arithmetic.rounding import beside, round_decimal, round_rational
from precise_ilt.catalogue.quantity import find
from tests.helpers import rounded
from verification.independent import evaluate


def test_a_kernel_that_is_nearly_in_the_span():
    value = ilt.finite_coefficients(64, 1, 0, 64, kernel="step", sigma=1, threshold=50)
    assert str(value) == "-6.23514908081161688280381923397e+27"


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize(
    ("name", "point"),
    [
        ("continuum-coefficients", {"t": 2}),
        ("lattice-coefficients", {"t": 2}),
        ("continuum-delta", {"omega2": "0.7"}),
        ("lattice-delta", {"omega2": "0.7"}),
    ],
)
def test_alpha_within_2600_decimals_of_pi(name, point, side):
    with mpmath.workdps(2700):
        alpha = Fraction(int(mpmath.pi * 10**2600) + side, 10**2600)
    value = find(name).function(omega="0.5", alpha=alpha, digits=8, **point)
    truth = evaluate(name, 12, omega="0.5", alpha="3.1415926535897932", **point)
    assert value.as_decimal() == rounded(truth, 8)


def test_beside_a_tie():
    assert str(ilt.continuum_metric("0.5", "0.3", tmax="1e6", digits=2)) == "1.2"
    assert str(ilt.continuum_metric("0.2", "1/15", tmax="1e90", digits=2)) == "3.7"
    step = {"kernel": "step", "sigma": "1e-5", "digits": 2}
    assert str(ilt.model_density("peaks", 1, peaks="1.35@0.5", **step)) == "1.3"
    assert str(ilt.model_density("peaks", 1, peaks="1.25@0.5,1@1.2", **step)) == "1.3"


@given(st.integers(-3000, 3000).filter(bool), st.sampled_from([1, 7, 8, 1000]), st.booleans())
def test_a_known_side_decides_the_rounding(top, bottom, above):
    limit, sign = mpq(top, bottom), 1 if above else -1
    with precision(40):
        value = beside(limit, sign * arb(-1e6).exp())
        assert round_decimal(value, 2) == (round_rational(limit + mpq(sign, 10**50), 2)[0], False)
        tie = beside(1 + mpq(1, 2**24), sign * arb(-1e6).exp())
        assert BINARY_FORMATS["binary32"].round(tie).value == 1 + above * mpq(1, 2**23)


def test_lemma_1_needs_its_bound_on_the_significand(monkeypatch):
    """With a power of ten that is too wide, 123 would pass for a number of two digits."""
    wide = {2: arb(100, 30), 1: arb(10), 0: arb(1)}
    monkeypatch.setattr(rounding, "_power_of_ten", lambda exponent, _: wide[exponent])
    with precision(30):
        assert round_decimal(arb("12.6 +/- 0.01"), 2) is None
        assert round_decimal(arb("10.4 +/- 0.01"), 2) is None


@pytest.mark.parametrize(
    ("kernel", "options", "expected"),
    [
        ("exp(-w)", {"tmax": 257}, ["1.000", "0", "0"]),
        ("pi*exp(-w)", {"tmax": 600}, ["3.142", "0", "0"]),
        ("exp(1-w)+sqrt(2)*(exp(-2*w)+pi*exp(-w))", {"tmax": 300}, ["7.161", "1.414", "0"]),
        ("log(2)*exp(-w)+3*exp(-2*w)", {"tmax": 8, "threshold": 1}, ["6.931e-1", "3.000", "0"]),
        ("pi*exp(-w)", {"tmax": 8, "constraint": "area"}, ["3.142", "0", "0"]),
        ("exp(-w)", {"tmax": 300, "staggered": True, "t": "1,3"}, ["5.000e-1", "0"]),
    ],
)
def test_exact_zeros(kernel, options, expected):
    point = {"t": "1:3", "omega": 1, "alpha": 0, "kernel": kernel, "digits": 4} | options
    assert list(map(str, ilt.table("finite-coefficients", **point).values)) == expected


def test_exact_zeros_of_chebyshev():
    table = ilt.table("chebyshev-coefficients", k="0:2", omega=1, kernel="pi*exp(-w)", digits=4)
    assert list(map(str, table.values)) == ["3.142", "1.571", "0"]


def test_check_refuses_by_cost(cli, tmp_path):
    rows = "".join(f"20000,{1 + k / 1000},1e-{k + 1},1.{'1' * 900}\n" for k in range(100))
    (path := tmp_path / "g.csv").write_text("t,omega,alpha,value\n" + rows)
    status, _, message = cli("check --quantity lattice-coefficients", path)
    assert status == 2 and "--force" in message
