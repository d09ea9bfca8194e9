"""The bounds of docs/error-bounds.md against brute force, where they are nearly tight."""

from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.series import GaussSeries, tail_factor
from precise_ilt.arithmetic.trapezoid import Envelope, Rule
from precise_ilt.continuum.residues import ascending_series, descending_series
from precise_ilt.continuum.tikhonov import branches
from precise_ilt.lattice.generating import generating_majorant, generating_matrix
from precise_ilt.lattice.hahn import hahn_majorant, hahn_matrix
from precise_ilt.lattice.hilbert import PAPER
from precise_ilt.lattice.resolvent import resolvent_by_rule
from precise_ilt.lattice.vectors import Energies, Times
from tests.helpers import as_mpf, assert_encloses, assert_tight
from verification.independent import evaluate


@pytest.fixture(autouse=True)
def _precision(mp):
    with precision(130):
        yield


def hahn(n, s):
    with mpmath.workdps(200):
        return mpmath.hyp3f2(-n, 0.5 + 1j * s, 0.5 - 1j * s, 1, 2, 1)


def generating(s, x):
    z = 1 / mpmath.expm1(x)
    return z * mpmath.hyp2f1(0.5 + 1j * s, 0.5 - 1j * s, 2, -z)


def assert_complex_encloses(value, truth, relative):
    assert_encloses(value.real, mpmath.re(truth), relative * abs(truth))
    if abs(mpmath.im(truth)) > 1e-50 * abs(truth):
        assert_encloses(value.imag, mpmath.im(truth), relative * abs(truth))


def continuum(x, alpha):
    return evaluate("continuum-coefficients", digits=25, t=x, omega=1, alpha=alpha)


@pytest.mark.parametrize("alpha", ["1e-8", "3.14", "3.15", "1e4"])
def test_lemma_2_gives_both_zeros(alpha):
    roots = branches(mpq(alpha))
    assert sum(count for _, count in roots) == 2
    for root, _ in roots:
        s = mpmath.mpc(as_mpf(root.real), as_mpf(root.imag) + 3)
        assert abs(mpmath.pi + mpmath.mpf(alpha) * mpmath.cosh(mpmath.pi * s)) < 1e-30


@pytest.mark.parametrize(
    ("x", "alpha", "terms", "within"),
    [("2.4", "1", 1, 10), ("3", "0.01", 3, 8), ("2", "100", 2, 30)],
)
def test_lemma_3_with_few_terms(x, alpha, terms, within):
    value, truth = ascending_series(mpq(alpha), terms)(arb(x)), continuum(x, alpha)
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), within)


def test_lemma_3_refuses_terms_that_still_grow():
    assert not ascending_series(mpq(1), 1)(arb("2.5")).is_finite()


@pytest.mark.parametrize(
    ("x", "alpha", "terms"), [("2", "1e4", 1), ("6", "10", 3), ("20", "1", 10)]
)
def test_lemma_4_with_few_terms(x, alpha, terms):
    value, truth = descending_series(mpq(alpha), terms)(arb(x)), continuum(x, alpha)
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), 40)


def test_lemma_5_corrects_a_pole_and_bounds_the_rest():
    # The Gaussian's phase is stationary on the line Im s = π/h, so the bound is nearly attained.
    rule = Rule(mpq(3, 4), 40, 4)
    h, d = mpmath.mpf(0.75), rule.depth

    def f(s):
        return s * s * mpmath.exp(-s * s) / (s * s + 1)

    weight = rule.pole_weight(acb(0, 1))
    residue = -mpmath.e / 2j
    correction = (mpmath.mpc(as_mpf(weight.real), as_mpf(weight.imag)) * residue).real
    total = h * mpmath.fsum(f(as_mpf(s)) for s in rule.nodes()) + correction
    error = abs(total - mpmath.quad(f, [0, 1, 4, 20]))
    half_mass = mpmath.quad(lambda x: abs(f(x + 1j * d)), [0, 1, 4, 20])
    # An envelope whose integral from 0 is half the mass on the edge.
    envelope = Envelope(arb(str(half_mass / 27)), arb(0), arb(1))
    assert_tight(error, as_mpf(rule.strip_error(envelope)), 1.1)


def test_lemma_6():
    envelope, rule = Envelope(arb(2), arb(0.5), arb(1.5)), Rule(mpq(1, 64), 64 * 60, 2)

    def f(s):
        return 2 * (s + 0.5) ** 3 * mpmath.exp(-1.5 * s)

    assert_tight(mpmath.quad(f, [60, 70, 200]), as_mpf(envelope.integral(arb(60))), 1.1)
    omitted = mpmath.fsum(f(mpmath.mpf(j) / 64) for j in range(rule.count + 1, 64 * 100)) / 64
    assert_tight(omitted, as_mpf(rule.tail_error(envelope)), 1.1)
    assert not envelope.times(arb(1), arb(1.5)).integral(arb(0)).is_finite()


@pytest.mark.parametrize(("sigma", "depth"), [(100, 0), (300, 2), (1000, 8)])
def test_lemma_7(sigma, depth):
    s, alpha, pi = mpmath.mpc(sigma, depth), 3, mpmath.pi
    weight = 2 * pi * s * (s * s + 0.25) * mpmath.tanh(pi * s) / (pi + alpha * mpmath.cosh(pi * s))
    e = PAPER.weight_envelope(depth)
    bound = e.size * (sigma + e.offset) ** 3 * (-e.rate * sigma).exp()
    assert_tight(alpha * abs(weight), as_mpf(bound), 1.05)


@given(st.integers(0, 60), st.floats(0, 40), st.integers(0, 12), st.floats(0.05, 0.99))
def test_lemma_8_holds(n, sigma, depth, root):
    s = mpmath.mpc(sigma, depth)
    bound = hahn_majorant(n, depth, arb(root)) * (2 * sigma * arb(root).atan()).exp()
    assert abs(hahn(n, s)) <= as_mpf(bound)
    assert abs(generating(s, n / 8 + 0.01)) <= as_mpf(generating_majorant(arb(n / 8 + 0.01), depth))


def test_lemma_8_is_nearly_tight():
    assert_tight(
        abs(generating(mpmath.mpc(0, 2), 12)), as_mpf(generating_majorant(arb(12), 2)), 1.02
    )
    assert_tight(abs(generating(mpmath.mpc(0, 6), 1)), as_mpf(generating_majorant(arb(1), 6)), 200)
    assert_tight(1, as_mpf(hahn_majorant(0, 2, arb(0.001))), 1.01)
    # Here F_n is 1e30, and the bound is off only by the width of the saddle.
    bound = hahn_majorant(20, 0, arb(0.125)) * (320 * arb(0.125).atan()).exp()
    assert_tight(abs(hahn(20, mpmath.mpf(160))), as_mpf(bound), 30_000)


@pytest.mark.parametrize("s", [1.25, 30, 2.5j, 1.5 + 3j])
def test_lemma_8_recurrence(s):
    for n, value in zip([0, 1, 70], hahn_matrix([acb(s)], [0, 1, 70]).entries(), strict=True):
        assert_complex_encloses(value, hahn(n, mpmath.mpmathify(s)), 1e-30)


def test_lemma_9():
    # With a = 1 and b = c the series is geometric, and the bound is attained.
    assert_encloses(tail_factor(acb(1), acb(3), acb(3), arb(0.25), 5), mpmath.mpf(4) / 3, 1e-30)
    assert not tail_factor(acb(1), acb(3), acb(-7.5), arb(0.01), 5).is_finite()
    assert not tail_factor(acb(50), acb(3), acb(3), arb(0.25), 5).is_finite()
    (values,) = GaussSeries([arb(0.25)] * 3).truncated([(acb(2.5), acb(4), acb(2))], [[6]])
    truth = mpmath.hyp2f1(2.5, 4, 2, 0.25)
    assert_tight(abs(as_mpf(values[0].real) - truth), as_mpf(values[0].real.rad()), 1.1)


@pytest.mark.parametrize("s", [0.125, 7, 60, 3.5j, 0.75j, 2 + 9j])
@pytest.mark.parametrize("xs", [[2**-14, 0.5, 1, 2.375, 2.5, 3, 20], [1], [3]])
def test_lemma_10(s, xs):
    for x, value in zip(
        xs, generating_matrix([acb(s)], [arb(x) for x in xs]).entries(), strict=True
    ):
        assert_complex_encloses(value, generating(mpmath.mpmathify(s), x), 1e-17)


@pytest.mark.parametrize("alpha", ["1e-3", "50"])
@pytest.mark.parametrize(
    ("rule", "narrowest", "widest"),
    [
        (Rule(mpq(1, 4), 160, 2), 1e-22, 1e-5),  # too wide a step
        (Rule(mpq(1, 8), 112, 4), 1e-15, 1),  # cut off too soon
        (Rule(mpq(1, 2), 80, 8), 1e-40, 1e-20),  # so good that every pole matters
        (Rule(mpq(1, 8), 400, 2), 1e-45, 1e-27),  # the last pole too
    ],
)
def test_a_coarse_rule_still_encloses(rule, narrowest, widest, alpha):
    (matrix,) = resolvent_by_rule([mpq(alpha)], Energies([mpq(1, 2)]), Times([4]), rule, 130)
    truth = evaluate("lattice-coefficients", digits=45, t=5, omega=Fraction(1, 2), alpha=alpha)
    assert_encloses(matrix[0, 0], truth, widest)
    assert matrix[0, 0].rad() > ball(mpq(narrowest))


def test_a_short_rule_still_encloses_at_a_tiny_regulator():
    rule = Rule(mpq(1, 8), 96, 4)
    (matrix,) = resolvent_by_rule([mpq("1e-12")], Energies([mpq(1, 2)]), Times([4]), rule, 130)
    truth = evaluate("lattice-coefficients", digits=15, t=5, omega=Fraction(1, 2), alpha="1e-12")
    assert_tight(abs(as_mpf(matrix[0, 0]) - truth), as_mpf(matrix[0, 0].rad()), 1e9)


@pytest.mark.parametrize(("sigma", "depth", "reach"), [(40, 0, 40), (90, 0, 20), (30, 6, 200)])
def test_the_envelope_of_the_times_grows_with_them(mp, sigma, depth, reach):
    indices, mu = [0, 5, 60], mp.mpc(0.5 - depth, sigma)
    with precision(64):
        sizes, growth = Times(indices).majorants(depth, reach)
    for n, size in zip(indices, sizes, strict=True):
        bound = as_mpf(size) * mp.exp(as_mpf(growth) * sigma)
        assert abs(mp.hyp3f2(-n, mu, 1 - mu, 1, 2, 1)) <= bound
