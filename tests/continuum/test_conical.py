"""A first time, a last time and a threshold: lemmas 54 to 61."""

import mpmath
import pytest
from flint import arb
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.continuum.conical import bessel, integral, reflected, smearing
from precise_ilt.continuum.conical.coefficients import coefficients
from precise_ilt.continuum.conical.factors import at_points
from precise_ilt.continuum.conical.legendre import Conical, Stieltjes
from precise_ilt.quantities.smearing import KERNEL
from precise_ilt.tables.request import Request
from tests.helpers import (
    as_mpf,
    assert_correctly_rounded,
    assert_encloses,
    reference_lines,
    rounded,
)
from verification.independent import evaluate

NO_END = {"tmin": mpq(0), "tmax": None, "threshold": mpq(0)}


def conical(s, y):
    return mp.legenp(-0.5 + 1j * s, 0, y, type=3 if y > 1 else 2)


def laplace(s, x):
    return mp.sqrt(2 / (mp.pi * x)) * mp.besselk(1j * s, x)


def last_time(s, x):
    with mp.workdps(40 + int(x)):
        mu = mp.mpc(0.5) + 1j * s
        gammas = (
            mp.gamma((k + mu) / 2) * mp.gamma((k + 1 - mu) / 2) for k in range(40 + 4 * int(x))
        )
        terms = ((-2 * mp.mpf(x)) ** k * g / mp.factorial(k) ** 2 for k, g in enumerate(gammas))
        return sum(terms) / (2 * mp.sqrt(mp.pi))


def is_conical(line):
    ends = {"tmin", "tmax", "threshold"}
    return not isinstance(line, dict) or (
        line["quantity"] == "continuum-coefficients" and ends & set(line["args"])
    )


@pytest.mark.parametrize("line", list(filter(is_conical, reference_lines("domains.jsonl"))))
def test_reference_values(line):
    result = ilt.continuum_coefficients(**line["args"], digits=line["digits"])
    assert result.as_decimal() == rounded(line["value"], line["digits"])


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("conical-basis", {"s": 40, "y": 1}),
        ("conical-basis", {"s": 200, "y": "1.19"}),
        ("conical-basis", {"s": "1e-20", "y": "1e20"}),
        ("bessel-basis", {"s": "1e-20", "x": "1e-30"}),
        ("bessel-basis", {"s": 200, "x": "0.5"}),
        ("bessel-basis", {"s": 3, "x": "1e5"}),
        ("last-time-energy-basis", {"s": 0, "x": 300}),
        ("last-time-energy-basis", {"s": "1e-20", "x": 1000}),
        ("last-time-energy-basis", {"s": 60, "x": 1000}),
    ],
)
def test_bases_at_the_ends(name, arguments):
    assert_correctly_rounded(name, 30, **arguments)


def test_the_normalised_bases_vanish_at_zero():
    assert ilt.conical_basis(0, 2).as_decimal() == ilt.bessel_basis(0, 2).as_decimal() == 0


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.floats(0.01, 20), st.floats(0, 4), st.floats(-6, 2))
def test_bounds_in_the_complex_plane(gap, height, log_x):
    x = float(mp.exp(log_x))
    cases = [
        (Conical(), conical, 1 + x),
        (Stieltjes(), lambda s, y: mp.pi * conical(s, y) / mp.cosh(mp.pi * s), x),
        (bessel.Bessel(), laplace, x),
        (reflected.ReflectedLaplace(), last_time, x),
    ]
    for family, function, argument in cases:
        with precision(64):
            size, rate = family.fall(arb(argument), arb(argument), arb(gap), arb(height))
            size = float(size * family.scale(arb(argument))) * (1 + 1e-9)
        for further in 0, 2:
            value = abs(function(mp.mpc(gap + further, height), argument))
            assert value <= size * mp.exp(-float(rate) * further) < mp.inf


def test_the_bound_on_j_is_infinite_at_its_pole():
    with precision(64):
        fall = reflected.ReflectedLaplace().fall(arb(1), arb(1), arb(0), arb(0.5))
        assert not fall.size.is_finite()
        assert not Stieltjes().fall(arb(1), arb(1), arb(0), arb(0.5)).size.is_finite()


@pytest.mark.parametrize("alpha", ["1e-4", "3", "100"])
@pytest.mark.parametrize(("real", "height"), [(0, 0.5), (3.5, 0.95), (9, 3)])
def test_the_weights_obey_their_majorants(alpha, real, height):
    s = mp.mpc(real, height)
    numerator = abs(s * mp.sinh(mp.pi * s))
    with precision(64):
        region = Region(arb(real), arb(real), arb(height))
        smooth = integral.TikhonovWeight.of(mpq(alpha)).majorant(region)
        sharp = integral.CutoffWeight(mpq(alpha)).majorant(region)
    assert numerator / abs(mp.pi + mp.mpf(alpha) * mp.cosh(mp.pi * s)) <= float(smooth.upper())
    assert numerator / mp.pi <= float(sharp) * (1 + 1e-12)


@pytest.mark.parametrize("rule", [(0.5, 30, 1.2), (0.05, 40, 1.5)], ids=["strip", "tail"])
def test_a_coarse_trapezoid_rule_encloses_k(rule):
    rule = bessel.Trapezoid(*rule)
    with precision(100), mp.workdps(30):
        value = (bessel.cosines([arb(2)], rule) * bessel.exponentials([arb(1)], rule))[0, 0]
        assert_encloses(value, laplace(2, 1).real, 0.02)


def test_short_series_enclose():
    with precision(100), mp.workdps(30):
        points = [arb(2)]
        assert_encloses(bessel.by_series(points, [arb(0.5)], 2)[0, 0], laplace(2, 0.5).real, 1e-3)
        ascending = reflected.moments(points, 5) * reflected.taylor_terms([arb(0.5)], 5)
        assert_encloses(ascending[0, 0], last_time(2, 0.5).real, 1e-3)
        descending = reflected.Descending(points, 3)([arb(30)], 3)
        assert_encloses(descending[0, 0], last_time(2, 30).real, 1e-4)


@pytest.fixture(scope="module")
def first_time_value():
    return evaluate("continuum-coefficients", 10, t=3, omega="0.5", alpha="0.5", tmin=1)


@pytest.mark.parametrize("coarse", ["tail", "rule"])
def test_a_coarse_integral_encloses(coarse, first_time_value, monkeypatch):
    plan, cut = integral.plan, integral.TikhonovWeight.cut
    if coarse == "rule":
        monkeypatch.setattr(integral, "plan", lambda f, start, stop, *_: plan(f, start, stop, -6))
    else:
        monkeypatch.setattr(integral.TikhonovWeight, "cut", lambda *given: cut(*given[:3], 4))
    factors = at_points(bessel.Bessel(), [mpq(1, 2)]), at_points(Conical(), [mpq(3)])
    value = integral.conical_integral(mpq(1, 2), "tikhonov", *factors, 50)[0, 0]
    assert_encloses(value, first_time_value, 0.2)


def smeared(end, kernel, bits, regulator="tikhonov", alpha="1/10"):
    ends = NO_END | {name: mpq(x) for name, x in end.items()}
    options = {"kernel": KERNEL.parse(kernel), "sigma": mpq(1, 4), "regulator": regulator}
    with precision(64):
        return coefficients([mpq(1)], [mpq(2)], alpha=mpq(alpha), bits=bits, **ends, **options)[0][
            0
        ]


@pytest.mark.parametrize("end", [{"tmin": 1}, {"tmax": 3}, {"threshold": "1/2"}])
def test_a_kernel_and_its_coarse_sampling(end, monkeypatch):
    point = {"t": 2, "omega": 1, "alpha": "0.1", "kernel": "gaussian", "sigma": "0.25"}
    truth = evaluate("continuum-coefficients", 9, **point, **end)
    value = smeared(end, "gaussian", 14)
    assert float(value.rad()) < 1e-5
    assert abs(as_mpf(value) - truth) <= float(value.rad()) + 1e-9
    exact = smearing.smeared
    monkeypatch.setattr(smearing, "smeared", lambda *given: exact(*given[:-1], 1))
    assert_encloses(smeared(end, "gaussian", 14), truth, 20)


def test_a_root_at_the_threshold():
    """The sharp cut, by mpmath in u with ω = 1 + u²."""
    with mp.workdps(9):

        def integrand(s):
            transform = mp.quad(
                lambda u: 2 * mp.exp(-1 - u * u) * conical(s, 1 + u * u),
                [0, 4.5],
                method="gauss-legendre",
            )
            return s * mp.sinh(mp.pi * s) / mp.pi * (transform * laplace(s, 2)).real

        nodes = mpmath.calculus.quadrature.GaussLegendre(mp).calc_nodes(2, 53)
        half = mp.acosh(mp.pi / 2.5) / mp.pi / 2
        truth = half * sum(w * integrand(half * (1 + x)) for x, w in nodes)
    value = smeared({"threshold": 1}, "exp(-w)/sqrt(w-1)", 24, "cutoff", "5/2")
    assert abs(as_mpf(value) / truth - 1) < 1e-7
    assert value.rel_accuracy_bits() > 20


def test_a_sharp_cut_above_the_spectrum_is_zero():
    assert ilt.continuum_coefficients(3, 1, 4, tmax=5, regulator="cutoff").as_decimal() == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"t": 1, "omega": "2e4", "tmin": 1}, r"omega\*tmin"),
        ({"t": "1e31", "omega": "1e-9", "tmin": 1}, "t/tmin"),
        ({"t": "1e-31", "omega": 1, "tmax": 1}, "t/tmax"),
        ({"t": "2e4", "omega": 1, "threshold": 1}, r"t\*threshold"),
        ({"t": 400, "omega": 1, "threshold": 1, "kernel": "step", "sigma": 1}, "with a kernel"),
        ({"t": 2, "omega": 1, "tmin": 1, "digits": 2000}, "cost"),
    ],
)
def test_limits(arguments, cause):
    with pytest.raises(ilt.InputError, match=cause):
        ilt.continuum_coefficients(alpha="1e-4", **arguments)


@pytest.mark.parametrize("end", [{"tmax": 10}, {"threshold": "0.25"}])
def test_the_cost_knows_that_a_slow_tail_is_dear(end):
    """Measured: five times that with a first time."""
    point = {"t": "1:4", "omega": "0.5", "alpha": "1e-4", "kernel": "cauchy", "sigma": "0.2"}
    slow, fast = (
        Request.parse("continuum-coefficients", point | x, 30).seconds() for x in (end, {"tmin": 1})
    )
    assert 3 < slow / fast < 8
