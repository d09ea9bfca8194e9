import decimal
from decimal import Decimal

import pytest
from flint import arb, ctx
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from precise_ilt import CertificationError
from precise_ilt.arithmetic.balls import ball, endpoints, largest, plus_minus, precision
from precise_ilt.arithmetic.refine import refine
from precise_ilt.arithmetic.rounding import round_decimal


@given(st.fractions(), st.integers(-300, 300), st.integers(1, 40))
def test_lemma_1_agrees_with_the_decimal_module(fraction, exponent, digits):
    value = mpq(fraction) * mpq(10) ** exponent
    context = decimal.Context(digits, decimal.ROUND_HALF_EVEN)
    expected = context.divide(int(value.numerator), int(value.denominator))
    text, exact = round_decimal(value, digits)
    assert (Decimal(text), exact) == (expected, not context.flags[decimal.Inexact])
    assert value == 0 or len(Decimal(text).as_tuple().digits) == digits
    with precision(300):
        from_ball = round_decimal(ball(value), digits)
    is_tie = not exact and round_decimal(value, digits + 1)[1]
    assert (from_ball is None and is_tie) or from_ball[0] == text


@pytest.mark.parametrize(
    ("middle", "radius", "expected"),
    [
        ("1.2349", "0.00009", "1.23"),
        ("1.2349", "0.00011", None),
        ("-1.2351", "0.00009", "-1.24"),
        ("-1.2351", "0.00011", None),
        ("10", "0.0049", "1.00e+1"),
        ("10", "0.0051", None),
        ("10.03", "0.019", "1.00e+1"),
        ("0", "1e-50", None),
        ("nan", "0", None),
        ("inf", "0", None),
        ("1.005e-1000000000", "1e-1000000009", None),
        ("1.006e-1000000000", "1e-1000000009", "1.01e-1000000000"),
    ],
)
def test_lemma_1_at_its_edges(middle, radius, expected):
    with precision(100):
        assert round_decimal(arb(middle, radius), 3) == (expected and (expected, False))


def test_ties_go_to_even():
    texts = [round_decimal(mpq(n, 2), 1)[0] for n in (5, 7, -5, 19)]
    assert texts == ["2", "4", "-2", "1e+1"]


def _refine(values, passes):
    def enclose(items, bits):
        passes.append(list(items))
        return [ball(item) for item in items]

    return refine(
        values,
        enclose,
        lambda _, x: round_decimal(x, 1),
        bits=4,
        spare_bits=lambda _: 500,
        describe=str,
    )


def test_precision_rises_for_the_undecided_rows_only():
    hard, passes = mpq(15, 100) + mpq(1, 10**60), []
    assert _refine([mpq(1, 3), hard], passes) == [("3e-1", False), ("2e-1", False)]
    assert len(passes) > 2
    assert all(items == [hard] for items in passes[1:])


def test_a_tie_that_only_balls_know_is_an_error_that_names_the_row():
    with pytest.raises(CertificationError, match="3/20"):
        _refine([mpq(1, 3), mpq(3, 20)], [])


def test_endpoints_are_exact_at_any_precision():
    with precision(200):
        third = ball(mpq(1, 3))
    with precision(10):
        low, high = endpoints(third)
    assert low < mpq(1, 3) < high < low + mpq(1, 2**195)


def test_a_failed_bound_spoils_the_result():
    assert not plus_minus(arb.nan()).is_finite()
    assert not plus_minus(arb.pos_inf()).is_finite()
    assert not largest([arb(1), arb.nan(), arb(2)]).is_finite()
    assert endpoints(plus_minus(arb(-1, 0.5)))[1] >= mpq(3, 2)


def test_precision_is_restored_after_an_error():
    before = ctx.prec
    with pytest.raises(KeyError), precision(999):
        raise KeyError
    assert ctx.prec == before
