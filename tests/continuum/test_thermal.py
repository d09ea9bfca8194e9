"""Finite temperature: values by other routes, and each error term of lemmas 51 to 53."""

from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.continuum import thermal, thermal_sources
from precise_ilt.continuum.convolutions import Sharp, Tikhonov
from precise_ilt.continuum.thermal_basis import Circle, gauss_series
from precise_ilt.kernels.named import Cauchy, Gaussian
from precise_ilt.kernels.sampling import sample
from tests.helpers import (
    PI_60,
    as_mpf,
    assert_correctly_rounded,
    assert_tight,
    reference_lines,
    rounded,
)
from verification.independent import evaluate

POINT = {"t": 3, "omega": "0.5", "period": 16}
HALF, FIFTH = mpq(1, 2), mpq(1, 5)


def thermal_lines():
    lines = reference_lines("domains.jsonl")
    return [x for x in lines if not isinstance(x, dict) or "period" in x["args"]]


@pytest.mark.parametrize("line", thermal_lines())
def test_reference_values(line):
    value = ilt.continuum_coefficients(**line["args"], digits=16)
    assert value.as_decimal() == rounded(line["value"], 16)


@pytest.mark.parametrize(
    "options",
    [
        {"alpha": "1e-4", "t": 8},
        {"alpha": "1e4", "parity": "odd", "t": "7.99"},
        {"alpha": "1e-2", "parity": "odd", "kernel": "step", "sigma": "0.1"},
        {"alpha": "1e-2", "regulator": "cutoff"},
    ],
    ids=str,
)
def test_against_the_independent_solution(options):
    assert_correctly_rounded("continuum-coefficients", 8, guard=4, **POINT | options)


@pytest.mark.parametrize("parity", ["even", "odd"])
@pytest.mark.parametrize(
    "options",
    [
        {"alpha": "1e-30", "digits": 45},
        {"alpha": PI_60, "digits": 30},
    ],
    ids=str,
)
def test_a_long_period_gives_the_papers_coefficients(parity, options):
    cold = ilt.continuum_coefficients(3, "0.5", period="1e30", parity=parity, **options)
    assert str(cold) == str(ilt.continuum_coefficients(3, "0.5", **options))


def test_and_so_it_does_with_a_formula():
    options = {"alpha": "1e-2", "kernel": "w^2*exp(-w)", "digits": 8}
    cold = ilt.continuum_coefficients(3, "0.5", period="1e8", **options)
    assert str(cold) == str(ilt.continuum_coefficients(3, "0.5", **options))


@settings(max_examples=8)
@given(st.integers(1, 999), st.integers(-25, 25), st.sampled_from(["even", "odd"]))
def test_a_large_regulator_leaves_f_over_alpha(thousandths, exponent, parity):
    omega = Fraction(10) ** exponent
    t = min(1, 1 / omega) * Fraction(thousandths, 1000)
    g = ilt.continuum_coefficients(t, omega, "1e20", period=2, parity=parity, digits=15)
    with mpmath.workdps(60):
        t, omega = as_mpf(t), as_mpf(omega)
        mirror = (1 if parity == "even" else -1) * mpmath.exp(-(2 - t) * omega)
        f = (mpmath.exp(-t * omega) + mirror) / (1 + mpmath.exp(-4 * omega))
        assert abs(mpmath.mpf(str(g)) * 1e20 / f - 1) < 1e-14


def test_a_table_has_its_single_values_and_an_exact_zero():
    options = {"alpha": "1e-4", "period": 16, "parity": "odd", "digits": 6}
    options |= {"kernel": "gaussian", "sigma": "0.1"}
    table = ilt.table("continuum-coefficients", t="0.1,3,8", omega="0.5,2", **options)
    values = [str(row.value) for row in table]
    assert values[4:] == ["0", "0"]
    assert values[1] == str(ilt.continuum_coefficients("0.1", 2, **options))
    assert values[2] == str(ilt.continuum_coefficients(3, "0.5", **options))


@pytest.mark.parametrize("parity", ["even", "odd"])
def test_the_bases(parity):
    assert_correctly_rounded("thermal-time-basis", 30, s=40, t="7.9999", period=16, parity=parity)
    for s, omega in ("1.3", "0.5"), ("1e-9", "1e-9"), (9, "1e9"):
        point = {"s": s, "omega": omega, "period": 16, "parity": parity}
        assert_correctly_rounded("thermal-energy-basis", 10, guard=4, **point)


def test_the_series_of_the_energy_basis_has_its_tail():
    with precision(64):
        value = gauss_series(acb(0.5, 2), acb(1, 0.25), 8).real
    truth = mpmath.hyp2f1(0.5 + 2j, 0.5 + 2j, 1 + 0.25j, 0.5).real
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), 30)


def test_the_bases_know_their_exact_values():
    assert str(ilt.thermal_time_basis(2, 8, 16, parity="odd")) == "0"
    assert str(ilt.thermal_energy_basis(0, 1, 16, parity="odd")) == "0"
    assert float(ilt.thermal_time_basis(2, 16, 32, digits=1)) == 0.2  # the tie 1/4
    assert float(ilt.thermal_time_basis(0, "32/3", 64, digits=1)) == 0.2


@settings(max_examples=6)
@given(st.sampled_from(["1e-6", "3", "50"]), st.floats(0.01, 12), st.booleans())
def test_the_convolutions_and_their_bounds(alpha, distance, sharp):
    """Lemma 51, against the integral over s."""
    regulator, pi = float(alpha), mpmath.pi
    with mpmath.workdps(12), precision(64):
        end = float(mpmath.acosh(pi / regulator).real / pi) if sharp else 20

        def integral(factor, power=1):
            def integrand(s):
                cosh = mpmath.cosh(pi * s)
                return (cosh / pi if sharp else pi / (pi + regulator * cosh)) ** power * factor(s)

            edges = mpmath.linspace(0, end, 12)
            return float(mpmath.quad(integrand, edges, method="gauss-legendre") / pi)

        r = (Sharp if sharp else Tikhonov)(mpq(alpha))
        value, slack = integral(lambda s: mpmath.cos(s * distance)), 1e-8 * float(r.bound(0))
        assert abs(float(r.function()(arb(distance))) - value) <= slack
        assert abs(value) <= float(r.bound_beyond(arb(distance))) + slack
        assert float(r.bound(1.5)) == pytest.approx(integral(lambda s: mpmath.cosh(1.5 * s)))
        assert integral(lambda _: 1, 2) <= float(r.norm()) ** 2


@given(st.floats(-2, 2), st.floats(0, 3))
def test_the_weights_majorant(x, y):
    with precision(64):
        bound = thermal_sources.Weight(HALF).majorant(Region(arb(x), arb(x) + 1, arb(y)))
        assert not abs(1 / (1 + (-acb(x, y)).exp())) > bound


def enclosure(regulator="tikhonov", kernel=None, sigma=None):
    fixed = {"period": mpq(16), "parity": "even", "alpha": mpq(1), "bits": 50}
    with precision(50):
        rows = thermal.coefficients(
            [HALF], [mpq(3)], regulator=regulator, kernel=kernel, sigma=sigma, **fixed
        )
    return rows[0][0]


@pytest.mark.parametrize("regulator", ["tikhonov", "cutoff"])
@pytest.mark.parametrize("rule", [(mpq(1), 200), (mpq(1, 8), 64)], ids=["strip", "tail"])
def test_each_error_of_the_rule_counts(monkeypatch, regulator, rule):
    monkeypatch.setattr(thermal, "choose_rule", lambda *_: thermal.Rule(*rule))
    value = enclosure(regulator)
    truth = evaluate("continuum-coefficients", 9, alpha=1, regulator=regulator, **POINT)
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), 1e4)


def test_a_coarse_sampling_counts_in_the_convolution(monkeypatch):
    fine = enclosure("cutoff", "gaussian", FIFTH)
    monkeypatch.setattr(thermal_sources, "sample", lambda *x: sample(*x[:3], 6))
    coarse = enclosure("cutoff", "gaussian", FIFTH)
    assert_tight(abs(as_mpf(coarse) - as_mpf(fine)), as_mpf(coarse.rad()), 1e7)


@pytest.mark.parametrize(
    ("kernel", "bits", "truncations"),
    [(Gaussian, 6, (40, 99)), (Cauchy, 40, (4, 99)), (Cauchy, 40, (40, 3))],
    ids=["sampling", "series", "cut"],
)
def test_each_error_of_the_right_side_counts(monkeypatch, kernel, bits, truncations):
    monkeypatch.setattr(thermal_sources, "truncations", lambda _: truncations)
    with precision(100):
        source = thermal_sources.Smeared(Circle(mpq(16), -1), [kernel(HALF, FIFTH)], [HALF], bits)
        value = source.at([mpq(3)])[0, 0]

    def integrand(x):
        kappa = mpmath.npdf(x, 0.5, 0.2) if bits == 6 else 0.2 / ((x - 0.5) ** 2 + 0.04) / mpmath.pi
        return kappa * (mpmath.exp(-3 * x) - mpmath.exp(-13 * x)) / (1 + mpmath.exp(-32 * x))

    truth = mpmath.quad(integrand, [0, 0.2, 0.5, 1, 3, 15])
    assert_tight(abs(as_mpf(value) - truth), as_mpf(value.rad()), 1e8)
