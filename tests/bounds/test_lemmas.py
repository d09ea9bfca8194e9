"""Lemmas 42 to 46, each on a case that is true and on one that is just false."""

from dataclasses import replace

import pytest
from flint import arb, arb_poly
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.legendre import Panel
from precise_ilt.finite.basis import Basis
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.positivity import inequality
from precise_ilt.finite.positivity.claims import Data, is_at_most, violation
from precise_ilt.kernels.one_sided import top_beyond
from precise_ilt.quantities.smearing import KERNEL

THREE = Basis(range(1, 4), mpq(1))
ODD = Basis(range(1, 3), mpq(1), period=mpq(6), odd=True)
TINY = mpq(1, 10**30)


def kernel(text, basis=THREE):
    return basis.kernel(KERNEL.parse(text), mpq(1), mpq(1, 2))


def test_42_the_end_is_exact():
    data = Data(Basis(range(1, 2), mpq(1)), (mpq(5),), Covariance([[mpq(9)]]))
    assert is_at_most(data, mpq(4), [mpq(1)], mpq(11))
    assert not is_at_most(data, mpq(4), [mpq(1)], 11 - TINY)
    assert not is_at_most(data, mpq(4), [mpq(1)], mpq(-11))


def test_42_oscillating_states_need_their_own_inequality():
    staggered, even, odd = replace(THREE, staggered=True), [0, mpq(1), 0], [0, 0, mpq(1)]
    assert violation(THREE, even, None, 1) is None
    assert violation(staggered, odd, None, 1) is None
    assert violation(staggered, even, None, 1) is not None


@pytest.mark.parametrize("root", [mpq(1, 3), mpq(9, 10), mpq(1, 10**6)])
def test_43_a_dip_of_1e_minus_30_is_seen(root):
    """The sum is x((x − root)² ± tiny), with x = e^(−ω)."""
    assert violation(THREE, [root**2 + TINY, -2 * root, mpq(1)], None, 1) is None
    assert violation(THREE, [root**2 - TINY, -2 * root, mpq(1)], None, 1) is not None


def test_43_a_spike_between_the_nodes_is_seen():
    spike = kernel("exp(-2*w)/2 + exp(-((w - 0.37)*1000)**2)")
    with precision(320):
        slack, panel = inequality.Slack(THREE, [mpq(1), 0, 0], spike, 1), Panel(*[mpq(1, 2)] * 2)
        assert slack(arb("0.37")) < 0
        assert not inequality._is_proved(slack, panel, slack(arb(0.5)))


@pytest.mark.parametrize("root", [mpq(-2, 3), mpq(2, 3)])
def test_44_both_halves_count(root):
    with precision(320):
        for shift in TINY, -TINY:
            square = arb_poly([ball(root**2 + shift), ball(-2 * root), 1])
            assert inequality._is_positive(square) == (shift > 0)


@given(
    st.sampled_from(["gaussian", "cauchy", "step", "(w-3)*exp(-2*w)", "w", "1/cosh(w-1)"]),
    st.sampled_from([-1, 1]),
)
def test_45_the_top_holds_from_its_start_on(text, sign):
    kappa = kernel(text)
    with precision(128):
        for start in mpq(1, 4), mpq(9, 8), mpq(2), mpq(8):
            for rate in map(mpq, range(4)):
                top = top_beyond(kappa, sign, start, rate)
                assert not top.is_nan()
                for gap in (mpq(k * k, 16) for k in range(20)):
                    assert not sign * kappa(ball(start + gap)) * ball(rate * gap).exp() > top


def test_45_the_later_terms_and_the_kernel_count_in_the_tail():
    with precision(128):
        for g, kappa in ([1, -8, 0], None), ([1, 0, 0], kernel("8*exp(-2*w)")):
            slack = inequality.Slack(THREE, [mpq(x) for x in g], kappa, 1)
            assert not slack.is_positive_beyond(mpq(2))  # e² < 8
            assert slack.is_positive_beyond(mpq(4))


def test_46_the_slope_at_zero_decides():
    """b_1 and b_2 start with the slopes 4 and 2."""
    assert violation(ODD, [mpq(1), -2 + mpq(1, 10**9)], None, 1) is None
    assert violation(ODD, [mpq(1), -2 - mpq(1, 10**9)], None, 1) is not None


def test_46_a_root_outgrows_any_slope():
    g = [mpq(10**6), mpq(0)]
    assert violation(ODD, g, kernel("w*sqrt(w)*exp(-2*w)", ODD), 1) is None
    assert violation(ODD, g, kernel("sqrt(w)*exp(-2*w)", ODD), 1) is not None
