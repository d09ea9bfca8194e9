import warnings
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from precise_ilt import InexactFloatWarning, InputError, lattice_coefficients
from precise_ilt.arithmetic.exact import as_text, rational
from precise_ilt.catalogue.grids import parse_grid


@pytest.mark.parametrize(
    "number",
    [
        *("-0.375", "-3/8", "-375e-3", " -.375 ", "−3.75E-1", "1.5/-4", -0.375),
        *(Fraction(-3, 8), Decimal("-0.375"), gmpy2.mpq(-3, 8), gmpy2.mpfr("-0.375")),
        *(mpmath.mpf("-0.375"), sympy.Rational(-3, 8), sympy.Float("-0.375")),
        *(np.float32(-0.375), np.float64(-0.375), np.longdouble(-0.375)),
    ],
    ids=repr,
)
def test_every_spelling_is_the_same_rational(number):
    assert rational(number) == Fraction(-3, 8)


@pytest.mark.parametrize("kind", [int, np.int8, gmpy2.mpz, gmpy2.mpfr, mpmath.mpf, sympy.Integer])
def test_integers_and_zero(kind):
    assert (rational(kind(7)), rational(kind(0))) == (7, 0)


@pytest.mark.parametrize(
    "number",
    [
        *("", ".", "nan", "inf", "1/0", "1e999999999", "1e-999999999", "0x10", "1_0", "2**3", "١"),
        *("1/2/3", "1" * 30_000, True, None, 1j, float("nan"), float("inf"), Decimal("NaN")),
        *(Decimal("1e999999999"), mpmath.mpf("1e999999999"), mpmath.inf, mpmath.nan, mpmath.pi),
        *(gmpy2.mpfr("inf"), gmpy2.mpfr("1e99999999"), sympy.pi, sympy.oo, sympy.Symbol("x")),
    ],
    ids=lambda number: repr(number)[:20],
)
def test_what_is_not_an_exact_number_is_refused(number):
    with pytest.raises(InputError):
        rational(number)


def test_a_float_is_its_binary_value_and_warns_at_the_callers_line():
    with pytest.warns(InexactFloatWarning, match="'0.1'"):
        assert rational(0.1) == Fraction(3602879701896397, 2**55)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        lattice_coefficients(t=1, omega=0.1, alpha=1, digits=3)
    assert [warning.filename for warning in caught] == [__file__]


def test_numbers_longer_than_pythons_limit_on_int_and_str():
    text = "0." + "3" * 6000
    assert as_text(rational(text)) == text


@given(st.fractions(), st.integers(-40, 40))
def test_printed_parameters_read_back(fraction, exponent):
    value = fraction * Fraction(10) ** exponent
    text = as_text(rational(value))
    assert Fraction(text) == value
    assert ("/" in text) == (10**400 % value.denominator != 0)


@pytest.mark.parametrize(
    ("grid", "expected"),
    [
        ("0.1:0.3:0.1", "0.1 0.2 0.3"),
        ("-1:1", "-1 0 1"),
        ("3:1:-1", "3 2 1"),
        ("0:1:0.4", "0 0.4 0.8"),
        ("2:2", "2"),
        ("1, 1/3,5:6", "1 1/3 5 6"),
        ("log:1e-2:1e2:5", "0.01 0.1 1 10 100"),
        ("log:10:1:3", "10 3.162 1"),
        (range(1, 6, 2), "1 3 5"),
        (np.array([1, 2]), "1 2"),
        (np.array(2), "2"),
        (iter(["0.1", 2]), "0.1 2"),
    ],
)
def test_grids(grid, expected):
    assert list(parse_grid(grid)) == [Fraction(x) for x in expected.split()]


def test_a_fine_logarithmic_grid_keeps_its_points_apart():
    points = list(parse_grid("log:1:1.001:2000"))
    assert points == sorted(set(points))


@pytest.mark.parametrize(
    "grid",
    [
        *("", [], "2:1", "1:2:0", "1:1e15", "1,,2", "1:2:3:4", "log:0:1:5", "log:1:2", "log:1:2:0"),
        *("log:1:2:1e15", "log:1:2:2.5", "1:1e7,2", range(10**30), range(0), b"1"),
    ],
    ids=repr,
)
def test_bad_grids(grid):
    with pytest.raises(InputError):
        parse_grid(grid)
