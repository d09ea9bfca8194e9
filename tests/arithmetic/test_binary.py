"""Rounding to binary, against MPFR and the machine's own numbers."""

import math
import struct

import gmpy2
import pytest
from flint import arb
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from precise_ilt.arithmetic.balls import ball, endpoints, precision
from precise_ilt.arithmetic.binary import BINARY_FORMATS

DOUBLE = BINARY_FORMATS["binary64"]
TWO = mpq(2)


def by_mpfr(value, width):
    """The sign, and the value (None if infinite), that MPFR rounds a rational to."""
    with gmpy2.context(gmpy2.ieee(width)):
        nearest = gmpy2.mpfr(value)
    return gmpy2.is_signed(nearest), mpq(nearest) if gmpy2.is_finite(nearest) else None


@st.composite
def hard_cases(draw):
    """A format, and a number on or near one of its numbers or ties, often an extreme one."""
    binary = draw(st.sampled_from(list(BINARY_FORMATS.values())))
    p, top = binary.precision, binary.max_exponent
    halves = draw(st.integers(1, 8) | st.integers(1, 2 << p) | st.integers((2 << p) - 4, 2 << p))
    exponent = draw(st.sampled_from([1 - top - p, -p, 0, top - p])) + draw(st.integers(-4, 4))
    nudge = draw(st.sampled_from([0, mpq(1, 3**90), mpq(-1, 3**90), mpq(1, 3)]))
    return binary, draw(st.sampled_from([1, -1])) * (halves + nudge) * TWO**exponent


@settings(max_examples=600)
@given(hard_cases())
def test_rationals_and_narrow_balls_round_as_in_mpfr(case):
    binary, value = case
    number = binary.round(value)
    assert (number.negative, number.value) == by_mpfr(value, int(binary.name[6:]))
    assert number.overflow == (number.value is None)
    assert number.underflow == (
        not number.overflow and abs(number.value) < TWO ** (1 - binary.max_exponent)
    )
    with precision(400):
        assert binary.round(ball(value)) == number


@settings(max_examples=400)
@given(hard_cases(), st.integers(-2, 200))
def test_a_ball_is_decided_only_if_both_ends_agree(case, accuracy):
    binary, value = case
    with precision(400):
        wide = ball(value) * (1 + arb(0, 1) / arb(2) ** accuracy)
    if number := binary.round(wide):
        ends = {by_mpfr(end, binary.width) for end in endpoints(wide)}
        assert ends == {(number.negative, number.value)}


@given(st.floats(allow_nan=False, allow_infinity=False).filter(bool))
def test_encoding_and_ulp_are_the_machines(x):
    assert DOUBLE.round(mpq(x)).bits.to_bytes(8) == struct.pack(">d", x)
    assert DOUBLE.ulp(mpq(x)) == mpq(math.ulp(x))


def test_ulp_at_zero_and_below_a_power_of_two():
    assert DOUBLE.ulp(mpq(0)) == DOUBLE.ulp(TWO**-5000) == mpq(math.ulp(0.0))
    assert DOUBLE.ulp(1 - mpq(1, 10**40)) == TWO**-53


def test_extreme_exponents():
    with precision(80):
        tiny, huge = arb(-(10**9)).exp(), arb(10**12).exp()
        assert DOUBLE.round(tiny)[1:] == (0, True)
        assert DOUBLE.round(-tiny)[1:] == (1 << 63, True)
        assert DOUBLE.round(-huge).bits.to_bytes(8) == struct.pack(">d", -math.inf)
        assert DOUBLE.round(arb(1, tiny)).value == 1
        assert DOUBLE.round(arb(1 + arb(2) ** -53, tiny)) is None
        assert DOUBLE.round(arb(tiny, huge)) is None
        assert DOUBLE.round(arb(0, tiny)) is None


@pytest.mark.parametrize("value", [arb.nan(), arb.pos_inf(), arb(1, 1)])
def test_useless_balls_are_undecided(value):
    assert DOUBLE.round(value) is None


@pytest.mark.parametrize("zero", [mpq(0), arb(0)])
def test_zero_is_no_underflow(zero):
    assert DOUBLE.round(zero)[1:] == (0, False)


def test_a_wide_ball_around_an_overflow_may_hold_finite_numbers():
    with precision(80):
        wide = arb(2) ** 1030 * arb(1, 1 - 2**-20)
    assert 0 < endpoints(wide)[0] < TWO**1023
    assert DOUBLE.round(wide) is None
