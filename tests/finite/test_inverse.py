"""The enclosures of linear systems, and the work that similar requests share."""

import pytest
from flint import arb, arb_mat, fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import as_mpq, endpoints, precision, working_bits
from precise_ilt.finite import coefficients
from precise_ilt.finite.basis import Basis
from precise_ilt.finite.inverse import certified_inverse, certified_solution, inverse
from tests.helpers import assert_correctly_rounded

ENTRIES = st.lists(st.integers(-9, 9), min_size=9, max_size=9).map(lambda x: fmpq_mat(3, 3, x))
MATRIX = fmpq_mat.hilbert(3, 3) + fmpq_mat([[1, 0, 0], [0, 1, 0], [0, 0, 1]]) / 50


def assert_holds(balls, truth):
    for ball, x in zip(balls.entries(), truth.entries(), strict=True):
        assert ball.is_finite()
        low, high = endpoints(ball)
        assert low <= as_mpq(x) <= high


@given(ENTRIES, ENTRIES, st.lists(st.integers(1, 4), min_size=3, max_size=3))
def test_a_coarse_inverse_still_encloses(noise, right, scales):
    with precision(64):
        coarse = arb_mat(MATRIX.inv() + noise / 200)
        found = certified_inverse(arb_mat(MATRIX), coarse, list(map(arb, scales)))
        assert_holds(found.times(arb_mat(right)), MATRIX.solve(right))


def test_the_bound_of_an_inverse_is_reached():
    with precision(64):
        one = arb_mat([[1]])
        g = certified_inverse(one, one / 4, [arb(8)]).times(one)
        assert_holds(g, fmpq_mat([[1]]))
        assert g[0, 0] < 1.001
        assert not certified_inverse(one, one * 3, [arb(1)]).times(one)[0, 0].is_finite()


def test_too_few_bits_give_no_number():
    with precision(32):
        found = inverse(arb_mat.hilbert(30, 30), [arb(1)] * 30)
        assert not any(x.is_finite() for x in found.times(arb_mat(30, 1, [1] * 30)).entries())


@given(ENTRIES, ENTRIES)
def test_a_coarse_solution_still_encloses(noise, right):
    truth = MATRIX.solve(right)
    with precision(64):
        guess = arb_mat(truth + noise / 1000)
        g = certified_solution(arb_mat(MATRIX), arb(fmpq(1, 50)), arb_mat(right), guess)
    assert_holds(g, truth)
    assert all(x.rad() < 3 for x in g.entries())


def test_the_bound_of_a_residual_is_reached():
    with precision(64):
        g = certified_solution(arb_mat([[0.25]]), arb(0.25), arb_mat([[1]]), arb_mat([[0]]))
    assert_holds(g, fmpq_mat([[4]]))
    assert g[0, 0] < 4.001


@pytest.fixture
def passes(monkeypatch):
    """The precision of each right side that is computed."""
    found, projections = [], Basis.projections

    def counted(basis, targets):
        found.append(working_bits())
        return projections(basis, targets)

    coefficients._in_balls.cache_clear()
    monkeypatch.setattr(Basis, "projections", counted)
    return found


@pytest.mark.parametrize("period", [48, 54, 72, 200])
def test_a_table_takes_one_pass(passes, period):
    grids = {"t": "1:24", "omega": "0.1,1", "alpha": "0,1e-20,1e-3", "tmax": 24, "period": period}
    ilt.table("finite-coefficients", kernel="gaussian", sigma="0.1", **grids)
    assert len(passes) == 1


def test_a_miss_is_made_up_in_one_step(passes):
    """So far above its centre the step is e^(c − ω) − e^(2c − 2ω) + …, nearly in the span."""
    point = {"omega": 1, "alpha": 0, "tmax": 12, "kernel": "step", "sigma": 1, "threshold": 100}
    value = ilt.finite_coefficients(t=12, digits=15, **point)
    assert float(value) == pytest.approx(-(2.718281828459045**12), rel=1e-13)
    assert len(passes) == 2


def test_a_loop_over_t_solves_once(passes):
    point = {"omega": "0.6", "alpha": "1e-6", "tmax": 5, "kernel": "gaussian", "sigma": "0.3"}
    for t in range(1, 6):
        assert_correctly_rounded("finite-coefficients", 12, t=t, **point)
    assert len(passes) == 1
