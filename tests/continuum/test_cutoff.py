"""The sharp cut on the paper's domain (lemma 48)."""

import mpmath
import pytest
from flint import arb
from gmpy2 import mpq

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.continuum import filters
from precise_ilt.continuum.spectral import spectral_integral
from precise_ilt.continuum.transforms import ONE
from tests.helpers import PI_60, as_mpf, assert_tight, rounded


def over_kept_modes(integrand, alpha):
    s0 = mpmath.acosh(mpmath.pi / mpmath.mpf(alpha)) / mpmath.pi
    with mpmath.workdps(25):
        edges = mpmath.linspace(0, 1, 2 + int(s0 / 4))
        return s0 * mpmath.quad(lambda u: integrand(u * s0), edges, method="gauss-legendre")


@pytest.mark.parametrize("alpha", ["1e-30", "1e-4", PI_60])
def test_coefficients_and_delta_are_integrals_over_the_kept_modes(alpha):
    with mpmath.workdps(90):
        g = over_kept_modes(
            lambda s: (1.5 ** -mpmath.mpc(0.5, s) * mpmath.rgamma(mpmath.mpc(0.5, -s))).real, alpha
        )
        delta = over_kept_modes(lambda s: mpmath.cos(s * mpmath.log(4)), alpha)
        g, delta = rounded(g / mpmath.pi, 15), rounded(delta / mpmath.pi, 15)
    options = {"alpha": alpha, "regulator": "cutoff", "digits": 15}
    assert ilt.continuum_coefficients(3, "0.5", **options).as_decimal() == g
    assert ilt.continuum_delta("0.5", 2, **options).as_decimal() == delta


@pytest.mark.parametrize("kernel", [{}, {"kernel": "gaussian", "sigma": "0.2"}])
def test_above_the_spectrum_nothing_is_kept(kernel):
    options = {"alpha": "3.1415926535898", "regulator": "cutoff", **kernel}
    assert str(ilt.continuum_coefficients(3, "0.5", **options)) == "0"
    assert str(ilt.continuum_coefficients(3, "0.5", period=8, **options)) == "0"
    assert str(ilt.continuum_delta("0.5", 2, **options)) == "0"


def test_the_modes_between_the_rule_and_the_cut_count(monkeypatch):
    exact = filters.last_mode
    monkeypatch.setattr(filters, "last_mode", lambda alpha: exact(alpha) + arb(0, 1e-3))
    with precision(80):
        weight = filters.absolute_filter(mpq(1, 100), "cutoff")
        value = spectral_integral(weight, ONE, ONE, 60)[0, 0] * arb.pi()
    truth = over_kept_modes(lambda s: mpmath.sqrt(mpmath.cosh(mpmath.pi * s) / mpmath.pi), "0.01")
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), 3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"regulator": "cutoff", "q": 1}, "take regulator tikhonov"),
        ({"tmin": 1, "period": 8}, "tmin and period together .* finite-coefficients"),
        ({"tmax": 5, "p": 1}, "p and q must be 0"),
        ({"tmin": 4}, "at least tmin = 4"),
        ({"tmax": 2}, "at most tmax = 2"),
        ({"threshold": 1}, "at least threshold = 1"),
        ({"parity": "odd"}, "give period"),
        ({"period": 5}, "at most period/2"),
        ({"period": "1e31"}, "t/period must be from 1e-30"),
    ],
)
def test_what_has_no_solution_is_refused(options, message):
    with pytest.raises(ilt.InputError, match=message):
        ilt.continuum_coefficients(3, "0.5", "1e-4", **options)


def test_the_papers_ends_may_be_named():
    named = ilt.continuum_coefficients(3, "0.5", "1e-4", tmin=0, tmax="inf", threshold=0)
    assert str(named) == str(ilt.continuum_coefficients(3, "0.5", "1e-4"))
