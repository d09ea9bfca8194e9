"""Lemmas 12 to 19 against brute force, and enclosures from rules that are made coarse."""

from functools import cache

import mpmath
import pytest
from flint import acb, arb
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.legendre import Panel, Region, absolute_integral, plan
from precise_ilt.continuum import spectral
from precise_ilt.continuum.filters import (
    absolute_filter,
    coefficient_filter,
    delta_filter,
    log_gamma,
    parseval_filter,
)
from precise_ilt.continuum.spectral import spectral_integral
from precise_ilt.continuum.transforms import (
    CauchyKernels,
    ExponentialTails,
    Points,
    PowerAbove,
    Sampled,
)
from precise_ilt.kernels import sampling
from precise_ilt.kernels.family import Family, Residual, SectorEnvelope
from precise_ilt.kernels.integral import SECTOR, integral, span
from precise_ilt.kernels.named import NAMED, Cauchy
from precise_ilt.kernels.sampling import sample
from precise_ilt.lattice.integral import overlaps
from precise_ilt.lattice.mixture import Mixture
from precise_ilt.lattice.truncation import damped_tails
from precise_ilt.lattice.vectors import Energies, Times
from tests.helpers import as_mpf, assert_encloses, assert_tight
from verification.independent import evaluate

HALF, FIFTH, ONE, ZERO = mpq(1, 2), mpq(1, 5), mpq(1), mpq(0)
SHAPES = {
    "gaussian": lambda x: mpmath.exp(-x * x / 2) / mpmath.sqrt(2 * mpmath.pi),
    "half-gaussian": lambda x: SHAPES["gaussian"](x) / mpmath.ncdf(2.5),
    "cauchy": lambda x: 1 / (mpmath.pi * (1 + x * x)),
    "step": lambda x: 1 / (5 + 5 * mpmath.exp(x)),
}


@pytest.fixture(autouse=True)
def _precision():
    with precision(100), mpmath.workdps(25):
        yield


def kappa(name, omega):
    """The kernel with centre 1/2 and width 1/5."""
    return 5 * SHAPES[name](5 * (omega - 0.5))


def region(low, high, height):
    return Region(arb(low), arb(high), arb(height))


@st.composite
def points_in_regions(draw, lowest, highest, tallest):
    low, length = draw(st.floats(lowest, highest)), draw(st.floats(0, 3))
    height, across, up = draw(st.floats(0, tallest)), draw(st.floats(0, 1)), draw(st.floats(-1, 1))
    return mpmath.mpc(low + across * length, up * height), region(low, low + length, height)


def assert_bounds(bound, value):
    assert not bound.is_finite() or abs(value) <= as_mpf(bound.upper()) * (1 + 1e-12)


def test_lemma_12_is_nearly_attained_by_a_chebyshev_polynomial():
    # On the ellipse with ρ = 2, T₁₂ is at most (ρ¹² + ρ⁻¹²)/2.
    panel = Panel(ZERO, ONE, 6)
    total = sum(w * x.chebyshev_t(12) for x, w in panel.nodes())
    bound = panel.error((arb(2) ** 12 + arb(2) ** -12) / 2, mpq(3, 4))
    assert_tight(abs(as_mpf(total) + mpmath.mpf(2) / 143), as_mpf(bound), 2)


@given(st.floats(0, 6.3), st.sampled_from([mpq(1, 8), ONE, mpq(6)]))
def test_lemma_12_rectangles_cover_the_ellipse(angle, height):
    point = acb(
        3 + 2 * ball(1 + height**2).sqrt() * arb(angle).cos(), 2 * ball(height) * arb(angle).sin()
    )
    inside = acb(3) + (point - 3) * 0.999999

    def indicator(z):
        return arb(int(z.box().contains(inside)))

    assert Panel(mpq(3), mpq(2)).ellipse_bound(indicator, height) == 1


@pytest.mark.parametrize("bits", [4, 12, 40])
def test_a_coarse_plan_still_encloses(bits):
    kernel = Cauchy(HALF, mpq(1, 100))
    rule = plan(kernel.majorant, ZERO, mpq(4), -bits)
    total = sum(w * kernel(x) for x, w in rule.nodes())
    truth = (mpmath.atan(350) + mpmath.atan(50)) / mpmath.pi
    assert_tight(abs(as_mpf(total) - truth), as_mpf(rule.error), 1e7)
    assert_tight(truth, as_mpf(absolute_integral(kernel.majorant, ZERO, mpq(4))), 10)
    above = 0.5 + mpmath.atan(25) / mpmath.pi
    assert_encloses(integral(kernel, mpq(1, 4), bits - 16), above, 2.0 ** (8 - bits))


@pytest.mark.parametrize("name", NAMED)
@given(points_in_regions(-1, 3, 0.8), st.floats(0.51, 5), st.floats(1, 3))
def test_lemma_13(name, place, start, factor):
    kernel, (omega, around) = NAMED[name](HALF, FIFTH), place
    assert_bounds(kernel.majorant(around), kappa(name, omega))
    size, power = kernel.decay(arb(start))
    assert_bounds(size * arb(factor) ** -power, kappa(name, mpmath.mpf(start) * factor))


@pytest.mark.parametrize("name", NAMED)
def test_lemma_13_is_nearly_tight(name):
    kernel = NAMED[name](HALF, FIFTH)
    bound = kernel.majorant(region(2, 3, 0.1))
    assert_tight(abs(kappa(name, mpmath.mpc(2, 0.1))) * (1 - 1e-12), as_mpf(bound), 1.1)
    assert_tight(kappa(name, mpmath.mpf(3)) * (1 - 1e-12), as_mpf(kernel.decay(arb(3)).size), 1.1)
    assert kernel.majorant(region(0, 1, 0.7)).is_finite() == ("gaussian" in name)


@pytest.mark.parametrize("name", ["gaussian", "cauchy", "step"])
@pytest.mark.parametrize("bits", [6, 30])
def test_lemma_14_with_few_peaks(name, bits):
    side = Sampled(sample([NAMED[name](HALF, FIFTH)], HALF, ZERO, bits), ONE)
    for s in 0, 3:
        truth = mpmath.quad(
            lambda u, s=s: kappa(name, mpmath.exp(u)) * mpmath.exp(u * mpmath.mpc(0.5, -s)),
            [*range(-60, -4, 4), *mpmath.arange(-4, 2, 0.5), *range(2, 24, 2)],
            method="gauss-legendre",
        )
        value = side.at([arb(s)])[0, 0]
        bound = side.error * side.scales()[0] * arb(SECTOR * s).exp()
        assert abs(mpmath.mpc(as_mpf(value.real), as_mpf(value.imag)) - truth) <= as_mpf(bound)
        assert abs(truth) <= as_mpf(side.scales()[0]) <= 100
    assert side.error < 2.0 ** (4 - bits)


@cache
def residual(name, a):
    envelope = SectorEnvelope(a, a)
    family = Family([NAMED[name](HALF, FIFTH)], [arb(1)], envelope)
    return Residual(family, mpq(1, 8), 50, a or mpq(8), 3 * a or mpq(8))


@settings(max_examples=200)
@given(
    st.sampled_from(["gaussian", "cauchy", "step"]),
    st.sampled_from([ZERO, ONE, mpq(3)]),
    st.floats(-0.5, 3),
    st.floats(-0.5, 0.5),
)
def test_lemma_14_bounds_what_the_exponentials_leave(name, a, x, y):
    with precision(400), mpmath.workdps(120):
        rest, omega = residual(name, a), mpmath.mpc(x, y)
        terms = zip(rest.amplitudes().entries(), rest.rates, strict=True)
        exponentials = sum(as_mpf(c) * mpmath.exp(-as_mpf(rate) * omega) for c, rate in terms)
        assert_bounds(rest.majorant(region(x, x, abs(y))), kappa(name, omega) - exponentials)


@given(
    points_in_regions(-2, 40, 3), st.sampled_from([(0, 0), (3, 3), (-0.25, 2)]), st.integers(-9, 2)
)
def test_lemma_16(place, powers, exponent):
    (s, around), (p, q), alpha = place, powers, mpq(10) ** exponent
    bound = coefficient_filter(alpha, mpq(p), mpq(q)).majorant(around)
    if bound.is_finite():
        one, two = mpmath.gamma(0.5 + p + 1j * s), mpmath.gamma(0.5 + q - 1j * s)
        assert_bounds(bound, one / (one * two + as_mpf(alpha)))
        assert_bounds(log_gamma(mpq(p) + HALF, around).bound(), one)
        w = one * two / (one * two + as_mpf(alpha))
        assert_bounds(delta_filter(alpha, mpq(p), mpq(q)).majorant(around), w)
        if p == 0:
            assert_bounds(parseval_filter(alpha).majorant(around), w * (2 - w))


def test_lemma_16_is_nearly_tight_and_sees_poles():
    weight = absolute_filter(ONE)

    def f(s):
        return mpmath.sqrt(mpmath.pi * mpmath.cosh(mpmath.pi * s)) / (
            mpmath.pi + mpmath.cosh(mpmath.pi * s)
        )

    assert_tight(f(mpmath.mpf(20)), as_mpf(weight.majorant(region(20, 21, 0))), 1.2)
    assert_tight(mpmath.quad(f, [20, 30, 60]), as_mpf(weight.tail(arb(20))), 1.05)
    root = float(mpmath.acosh(mpmath.pi / 1e-8) / mpmath.pi)
    weight = coefficient_filter(mpq(1, 10**8), ZERO, ZERO)
    assert not weight.majorant(region(root - 1e-9, root + 1e-9, 1.001)).is_finite()
    assert weight.majorant(region(root - 1e-9, root + 1e-9, 0.5)).is_finite()


@given(points_in_regions(0, 9, 2))
def test_lemma_17_majorants(place):
    s, around = place
    nu, c, sigma = 0.5 - 1j * s, mpmath.mpf(0.5), mpmath.mpf(1) / 5
    powers = mpmath.mpc(-c, -sigma) ** (nu - 1) - mpmath.mpc(-c, sigma) ** (nu - 1)
    for side, projection in [
        (Points([mpq(7)], ONE), lambda: 7 ** (nu - 1)),
        (CauchyKernels([Cauchy(HALF, FIFTH)], ONE), lambda: powers / (2j * mpmath.sinpi(nu))),
        (PowerAbove(-ONE, mpq(3), ONE), lambda: 3 ** (nu - 1) / (1 - nu)),
        (ExponentialTails(HALF, [mpq(3)], ONE), lambda: 2**nu * mpmath.gammainc(nu, 1.5)),
    ]:
        if (bound := side.majorant(around) * side.scales()[0]).is_finite():
            assert_bounds(bound, projection())


@pytest.mark.parametrize(("sampled", "bits"), [(12, 60), (70, 5)])
def test_a_coarse_continuum_integral_still_encloses(sampled, bits):
    left = Sampled(sample([NAMED["step"](HALF, FIFTH)], HALF, ZERO, sampled), ONE)
    value = spectral_integral(
        coefficient_filter(ONE, ZERO, ZERO), left, Points([mpq(2)], ONE), bits
    )[0, 0]
    truth = evaluate(
        "continuum-coefficients", 15, t=2, omega="0.5", alpha=1, kernel="step", sigma="0.2"
    )
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), 1e7)


@pytest.mark.parametrize("name", NAMED)
@given(points_in_regions(-1, 3, 0.15))
def test_neighbouring_kernels_share_a_majorant(name, place):
    (omega, around), centres = place, [mpq(1, 4), mpq(3, 8), HALF]
    family = Family([NAMED[name](c, FIFTH) for c in centres], [arb(4), arb(4), arb(1)], ZERO)
    assert_bounds(family.majorant(around), kappa(name, omega))


def plan_at(log2_error):
    return lambda majorant, start, stop, _: plan(majorant, start, stop, log2_error)


@pytest.mark.parametrize(
    ("name", "coarse"),
    [("Filter.cut", lambda self, _: (mpq(6), self.tail(arb(6)))), ("plan", plan_at(-6))],
)
def test_each_error_of_the_continuum_integral_counts(monkeypatch, name, coarse):
    monkeypatch.setattr(f"{spectral.__name__}.{name}", coarse)
    sides = Points([HALF], ONE), Points([mpq(2)], ONE)
    value = spectral_integral(coefficient_filter(ONE, ZERO, ZERO), *sides, 70)[0, 0]
    truth = evaluate("continuum-coefficients", 20, t=2, omega="0.5", alpha=1)
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), 1e7)


@pytest.mark.parametrize(("bits", "rule_bits"), [(3, 60), (90, 4)], ids=["lowest", "quadrature"])
def test_each_error_of_a_sampling_counts(monkeypatch, bits, rule_bits):
    monkeypatch.setattr(sampling, "plan", plan_at(-rule_bits))
    monkeypatch.setattr(sampling, "span", lambda tail, origin, _: span(tail, origin, -90))
    side = Sampled(sample([NAMED["step"](HALF, FIFTH)], HALF, ZERO, bits), ONE)
    truth = mpmath.quad(lambda u: 2 * kappa("step", u * u), [0, 0.5, 1, 2, 4])
    bound = as_mpf(side.error * side.scales()[0])
    assert 1e-20 < abs(as_mpf(side.at([arb(0)])[0, 0].real) - truth) <= bound


@pytest.mark.parametrize("s", [0.5, 9, 1 + 3j])
@pytest.mark.parametrize("length", [2, 12])
def test_lemma_69_with_few_components(s, length):
    mixture = Mixture(sample([NAMED["cauchy"](HALF, FIFTH)], HALF, ONE, 12), ONE)
    xs, weights, _ = mixture.sampling.samples()
    high = sorted((j for j, x in enumerate(xs) if 1 < x < 9), key=lambda j: float(xs[j]))
    sums = mixture.sums(xs, weights, [(j, length) for j in high])
    value = mixture.by_components([acb(s)], sums)[0, 0]
    mu, truth = 0.5 + 1j * mpmath.mpmathify(s), 0
    for j in high:
        z = 1 / mpmath.expm1(as_mpf(xs[j]))
        truth += as_mpf(weights[j, 0]) * z * mpmath.hyp2f1(mu, 1 - mu, 2, -z)
    assert_tight(abs(as_mpf(value.real) - truth.real), as_mpf(value.real.rad()), 1e6)


def test_lemma_18_with_few_peaks():
    left = Mixture(sample([NAMED["gaussian"](HALF, FIFTH)], HALF, HALF, 12), HALF)
    value = overlaps([ONE], left, Times([0]), 80)[0][0, 0]
    point = {
        "t": "0.5",
        "omega": "0.5",
        "alpha": 1,
        "a": "0.5",
        "kernel": "gaussian",
        "sigma": "0.2",
    }
    assert_tight(
        abs(as_mpf(value) - evaluate("lattice-coefficients", 15, **point)), as_mpf(value.rad()), 1e7
    )


def test_lemma_19_with_few_terms():
    ((value,),) = damped_tails(Energies([mpq(1, 10)]), mpq(1000), [1], mpq(2), 1, 60)
    truth = evaluate("lattice-truncation-bound", 12, omega="0.1", alpha=1000, tmax=1, mass=2)
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), 4)
