"""The series for the coefficients under a Gaussian, against the quadrature over s."""

from functools import cache

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from precise_ilt.arithmetic.balls import precision
from precise_ilt.continuum import gaussian
from precise_ilt.continuum.coefficients import coefficients
from precise_ilt.kernels.named import NAMED, Gaussian

ZERO, ONE = mpq(0), mpq(1)


@cache
def by_quadrature(kernel, omegas, sigma, ts, alpha):
    with pytest.MonkeyPatch.context() as patch, precision(64):
        patch.setattr(gaussian, "KERNELS", ())
        options = {"alpha": alpha, "p": ZERO, "q": ZERO, "kernel": kernel, "sigma": sigma}
        return coefficients(omegas, ts, bits=40, **options)


def assert_same(rows, truths):
    for row, truth in zip(rows, truths, strict=True):
        for x, y in zip(row, truth, strict=True):
            assert x.overlaps(y)
            assert x.rel_accuracy_bits() >= 60
            assert y.rel_accuracy_bits() >= 20


@settings(max_examples=3)
@given(
    kernel=st.sampled_from(gaussian.KERNELS),
    centre=st.sampled_from([ZERO, mpq(1, 3), mpq(2)]),
    sigma=st.sampled_from([mpq(1, 1000), mpq(1, 5), ONE]),
    alpha=st.sampled_from([mpq(1, 10**8), mpq(314159, 100000), mpq(50)]),
)
def test_against_the_quadrature(kernel, centre, sigma, alpha):
    ts = mpq(1, 100), ONE, mpq(11, 10), mpq(12)
    rows = gaussian.coefficients([NAMED[kernel](centre, sigma)], ts, alpha, 60)
    assert_same(rows, by_quadrature(kernel, (centre,), sigma, ts, alpha))


def test_a_table_in_parts(monkeypatch):
    monkeypatch.setattr(gaussian, "_MATRIX_BYTES", 1)
    omegas, ts, alpha = (mpq(1, 2), ONE), (mpq(9), mpq(1, 2), mpq(8)), mpq(4)
    rows = gaussian.coefficients([Gaussian(x, mpq(1, 2)) for x in omegas], ts, alpha, 60)
    assert_same(rows, by_quadrature("gaussian", omegas, mpq(1, 2), ts, alpha))


@pytest.mark.parametrize("terms", [1, 2, 4, 8])
def test_a_short_series_encloses_the_truth_or_is_no_number(terms):
    taus, alpha = (mpq(1, 4), ONE), mpq(1, 100)
    (truths,) = by_quadrature("gaussian", (ONE,), ONE, taus, alpha)
    with precision(100):
        (row,) = gaussian.series([ONE], [gaussian.Band(taus, terms, 100)], alpha)
        for value, truth in zip(row, truths, strict=True):
            value *= Gaussian(ONE, ONE).height()
            assert value.is_finite() == (terms > 1)
            assert value.contains(truth) or value.rad() < 1e-9
            assert value.overlaps(truth)
            assert terms == 1 or value.rad() < 200 / terms**4
