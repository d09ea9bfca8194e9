"""The coefficients of a kernel as a superposition of exponentials, against the integral over s."""

from functools import cache

import pytest
from flint import acb, arb
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.continuum import superposition
from precise_ilt.continuum.coefficients import coefficients
from precise_ilt.continuum.superposition import GaussianLine, Rule, StepLine, choose_rule

ZERO, ONE = mpq(0), mpq(1)


@cache
def over_s(kernel, omegas, sigma, ts, alpha):
    with pytest.MonkeyPatch.context() as patch, precision(64):
        patch.setattr(superposition, "_MOST_NODES", 0)
        options = {"alpha": alpha, "p": ZERO, "q": ZERO, "kernel": kernel, "sigma": sigma}
        return coefficients(omegas, ts, bits=24, **options)


@settings(max_examples=3)
@given(
    kernel=st.sampled_from(["half-gaussian", "step", "gaussian"]),
    sigma=st.sampled_from([mpq(1, 5), mpq(1, 30), ONE]),
    alpha=st.sampled_from([mpq(50), mpq(1, 10**6), mpq(314159, 100000)]),
)
def test_against_the_integral_over_s(kernel, sigma, alpha):
    point = kernel, (ZERO, mpq(2, 3)), sigma, (mpq(1, 10), 1 / (2 * sigma), mpq(20)), alpha
    rows = superposition.coefficients(*point, choose_rule(*point, 60))
    for row, truths in zip(rows, over_s(*point), strict=True):
        for value, truth in zip(row, truths, strict=True):
            assert value.overlaps(truth)
            assert value.rel_accuracy_bits() >= 60
            assert truth.rel_accuracy_bits() >= 16


@pytest.mark.parametrize(
    ("kernel", "rule"),
    [
        ("gaussian", Rule(GaussianLine(ONE), mpq(1, 2), 30, 64)),
        ("gaussian", Rule(GaussianLine(ONE), mpq(1, 8), 24, 64)),
        ("step", Rule(StepLine(), mpq(1, 4), 60, 64)),
        ("step", Rule(StepLine(), mpq(1, 16), 32, 64)),
    ],
    ids=["long step", "early stop"] * 2,
)
def test_a_coarse_rule_still_encloses(kernel, rule):
    point = kernel, (ONE,), ONE, (ONE,), mpq(1, 2)
    ((truth,),) = over_s(*point)
    ((value,),) = superposition.coefficients(*point, rule)
    assert value.contains(truth)
    assert value.rad() < 0.02
    assert not truth.contains(value.mid())


@pytest.mark.parametrize("line", [GaussianLine(ONE), StepLine()])
def test_the_bounds_on_a_weight(line):
    def integral(real, start):
        nodes = (acb(ball(real), start + (j + 0.5) / 200) for j in range(2000))
        return sum(abs(line.weight(k)) for k in nodes) / 100

    with precision(53):
        on_edge = integral(line.gamma * (1 + superposition._STRIP), 0)
        assert on_edge / 1.001 < line.mass() < 8 * on_edge
        tail = integral(line.gamma, 2)
        assert tail < line.tail(arb(2)) < 1.01 * tail


def test_a_very_narrow_kernel_is_left_to_the_integral_over_s():
    assert choose_rule("step", [ONE], mpq(1, 10**6), [ONE], ONE, 100) is None
