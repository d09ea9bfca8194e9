"""Kernels that are good only between a threshold and a ceiling (lemmas 32 to 36)."""

import pytest
import sympy
from flint import acb, arb
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

import precise_ilt as ilt
from precise_ilt.arithmetic import legendre
from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.kernels import laplace_quadrature
from precise_ilt.kernels.choice import kernel_at
from precise_ilt.kernels.exact_laplace import exact_laplace
from precise_ilt.kernels.formulas.majorant import enclosure
from precise_ilt.kernels.formulas.tree import ENERGY
from precise_ilt.kernels.laplace import converges, laplace
from precise_ilt.kernels.norm import squared_norm
from precise_ilt.quantities.smearing import KERNEL
from tests.helpers import as_mpf, assert_encloses

C, SIGMA = mpq(3, 4), mpq(1, 4)
SHAPES = {
    "gaussian": lambda x: 4 * mp.npdf(x),
    "half-gaussian": lambda x: 4 * mp.npdf(x) / mp.ncdf(3),
    "cauchy": lambda x: 4 / mp.pi / (1 + x * x),
    "step": lambda x: 1 / (1 + mp.exp(x)),
}


def on_range(text, threshold=0, ceiling=None, sigma=SIGMA):
    ends = mpq(threshold), ceiling and mpq(ceiling)
    return kernel_at(KERNEL.parse(text), C, sigma, *ends, decaying=False), *ends


def by_mpmath(text):
    formula = sympy.sympify(text, rational=True).subs({"c": "3/4", "sigma": "1/4"})
    return sympy.lambdify(ENERGY, formula, "mpmath")


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("ceiling", ["0.5", "3"])
def test_lemma_32(name, ceiling):
    kernel, low, high = on_range(name, "0.125", ceiling)
    with mp.workdps(24), precision(30):
        points = mp.linspace(as_mpf(low), as_mpf(high), 4)
        for rate in -4, -3, 0, 2:
            truth = mp.quad(
                lambda w, r=rate: SHAPES[name](4 * w - 3) * mp.exp(-r * w),
                points,
                method="gauss-legendre",
            )
            assert_encloses(laplace(kernel, [mpq(rate)], low, high)[0], truth, truth * 1e-8)
        truth = mp.quad(lambda w: SHAPES[name](4 * w - 3) ** 2, points)
        # The closed form has more digits than mpmath's quadrature.
        assert_encloses(+squared_norm(kernel, C, low, high), truth, truth * 1e-8)


def test_a_gaussian_far_above_the_ceiling():
    kernel, low, high = on_range("gaussian", 0, "0.25", sigma=mpq(1, 1024))
    with mp.workdps(40), precision(60):
        truth = mp.ncdf(-512) - mp.ncdf(-768)
        assert_encloses(laplace(kernel, [mpq(0)], low, high)[0], truth, truth * 1e-15)


@pytest.mark.parametrize(
    ("text", "good", "bad"),
    [("cauchy", 0, "-0.01"), ("step", "-3.9", -4), ("w^3", "0.01", 0), ("exp(2*w)", "2.1", 2)],
)
def test_divergent_integrals(text, good, bad):
    kernel, low, _ = on_range(text)
    assert converges(kernel, mpq(good))
    with pytest.raises(ilt.InputError, match=r"diverges.*give a ceiling"):
        laplace(kernel, [mpq(bad), mpq(5)], low)


@pytest.mark.parametrize(
    ("text", "threshold", "ceiling", "transform"),
    [
        ("1/w^2", 1, None, lambda r: mp.expint(2, r)),
        ("w^(-1/2)", 0, None, lambda r: mp.sqrt(mp.pi / r)),
        ("w^(-0.99)", 0, None, lambda r: mp.gamma(mp.one / 100) / mp.root(r, 100)),
        ("(1-exp(-w))/w", 0, None, lambda r: mp.log(1 + 1 / r)),
        ("(1-cos(w))/w^2", 0, None, lambda r: mp.atan(1 / r) - r * mp.log(1 + r**-2) / 2),
        ("sin(sqrt(w))/w", 0, None, lambda r: mp.pi * mp.erf(1 / mp.sqrt(4 * r))),
        ("1/sqrt(exp(w)-1)", 0, None, lambda r: mp.beta(r + 0.5, 0.5)),
        ("sqrt(w^2-1)", 1, None, lambda r: mp.besselk(1, r) / r),
        ("1/sqrt(w*(2-w))", 0, 2, lambda r: mp.pi * mp.exp(-r) * mp.besseli(0, r)),
        ("(1-w)^(2/3)", 0, 1, lambda r: mp.hyp1f1(1, mp.mpf(8) / 3, -r) * 3 / 5),
    ],
)
def test_transforms_with_closed_forms(text, threshold, ceiling, transform):
    kernel, low, high = on_range(text, threshold, ceiling)
    rates = [mpq(n) for n in (3, 1, 2, 4, "9/2", "11/2", 9, 10, 11)]
    with mp.workdps(50), precision(50):
        for rate, value in zip(rates, laplace(kernel, rates, low, high), strict=True):
            assert_encloses(value, transform(as_mpf(rate)), 1e-13)


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(1-1/(16*w^2))/w + w",
        "sin(pi*(w-c)/sigma)/(w-c)",
        "(1-sin(w-c)/(w-c))/(w-c)^2",
        "(w-c)/sinh((w-c)/sigma)",
        "sin(2*pi*w)/((w-1/2)*(w^2-1))",
        "1/(1+exp(-sinh((c-w)/sigma)))",
    ],
)
def test_transforms_by_mpmath(text):
    (kernel, low, high), f = on_range(text, "0.25", 2), by_mpmath(text)

    def integrand(t):
        with mp.workdps(60):
            w = 0.25 + t * t
            return 2 * t * f(w) * mp.exp(w)

    with mp.workdps(20), precision(30):
        truth = mp.quad(integrand, mp.linspace(0, mp.sqrt(1.75), 4), method="gauss-legendre")
        assert_encloses(laplace(kernel, [mpq(-1)], low, high)[0], truth, 1e-8)


@pytest.mark.parametrize("rate", [-30, 0, 30])
def test_lemma_34_with_a_coarse_rule(monkeypatch, rate):
    monkeypatch.setattr(
        laplace_quadrature, "plan", lambda f, a, b, error, bits: legendre.plan(f, a, b, error + 28)
    )
    kernel, low, high = on_range("1/sqrt(w*(2-w))", 0, 2)
    with mp.workdps(40), precision(24):
        truth = mp.pi * mp.exp(-rate) * mp.besseli(0, rate)
        assert_encloses(laplace(kernel, [mpq(rate)], low, high)[0], truth, truth / 20)


def test_the_bound_at_an_end_is_that_of_the_density():
    kernel, *_ = on_range("exp(w)*(1-w)^(2/3)", 0, 1)
    with precision(64):  # with w = 1 − t³ the density is 3 t⁴ exp(1 − t³)
        bound = kernel.ends[0].majorant(Region(arb(2), arb(2), arb(0)))
        assert abs(bound / (48 * arb(-7).exp()) - 1) < 1e-6


@pytest.mark.parametrize(
    ("text", "limit"),
    [("sin(3*(w-c))/(w-c)", 3), ("(1-cos(w-c))/(w-c)^2", 0.5), ("6*(1-sin(w-c)/(w-c))/(w-c)^2", 1)],
)
def test_values_at_and_near_a_removable_place(text, limit):
    kernel, *_ = on_range(text)
    with precision(200):
        for gap in 0, mpq(1, 10**55):
            assert abs(kernel(ball(C + gap)) - limit) < 1e-50
        assert kernel(arb(0.75, 0.01)).contains(limit)


@settings(max_examples=80, deadline=None, derandomize=True)
@given(
    st.sampled_from(
        [
            "sin(9*(w-c))/(w-c)",
            "(w-c)/(exp(4*(w-c))-1)",
            "(1-sin(w-c)/(w-c))/(w-c)^2",
            "1/(w^2-2*c*w+c^2+1/1000)",
            "1/(1.001-cos(w)*cos(c)-sin(w)*sin(c))",
            "exp(-9*w^2)*exp(18*c*w)",
            "1/(1+exp(-sinh(4*(c-w))))",
            "1/(1+exp(3-cosh(2*w)))",
            "exp(-exp(20*w-15))",
        ]
    ),
    st.sampled_from([-0.25, 0.51, 0.74, 0.8]),
    st.sampled_from([0.02, 0.3, 1.1]),
    st.sampled_from([0, 0.01, 0.2, 0.7]),
)
def test_lemmas_33_35_and_36(text, low, width, height):
    (kernel, *_), f = on_range(text, 0, 2), by_mpmath(text)
    with precision(64):
        bound = kernel.majorant(Region(arb(low), arb(low) + width, arb(height)))
    if bound < 1e100:
        with mp.workdps(60):
            points = [
                mp.mpc(low + mp.mpf(width) * i / 7, height * j / 2)
                for i in range(8)
                for j in range(3)
            ]
            assert max(abs(f(z)) for z in points) <= mp.ldexp(*map(int, bound.upper().man_exp()))


@pytest.mark.parametrize(
    "divisor",
    [ENERGY**2 - 2 * ENERGY + 1, sympy.exp(2 * ENERGY - 2) - 2 * sympy.exp(ENERGY - 1) + 1],
)
def test_a_divisor_whose_terms_cancel_needs_no_tiny_boxes(divisor):
    with precision(64):
        values = enclosure(divisor + sympy.Rational(1, 10**12))(acb(arb(1, 1e-7)))
        assert 0.9e-12 < values.least < 1e-12 < values.most < 1.1e-12


def test_a_double_exponential_needs_no_ceiling():
    kernel, *_ = on_range("1/(1+exp(-sinh((c-w)/sigma)))", sigma=mpq(1, 250))
    assert converges(kernel, mpq(-5))
    with precision(64):
        assert abs(kernel(arb(4))) < 1e-300


@pytest.mark.parametrize(
    ("text", "threshold", "ceiling", "message"),
    [
        ("1/w", 0, None, "a pole, which is not integrable, at the energy 0\\."),
        ("(1-w)^(-3/2)", 0, 1, "the power -3/2, which is not integrable, at the energy 1\\."),
        ("sin(w-c)/(w-c)^2", 0, 2, "has a pole at the energy 0.75"),
        ("sin(w-c+1e-70)/(w-c)", 0, 2, "has a pole at the energy 0.75"),
        ("(exp(w-c)-cos(1e-70))/(w-c)", 0, 2, "at the energy 0.75"),
        ("sqrt((w-c)^2)", 0, 2, "has a branch point at the energy 0.75"),
        ("sqrt(1-1/w^2)", "0.9", None, "complex just above the energy 0.9"),
        ("sqrt(2-w^2)", 0, 2, "complex just above the energy 1.41421"),
        ("sqrt(c-w)", "0.75", 2, "complex just above the energy 0.75"),
        ("log(w)", 0, 2, "logarithmic branch point at the energy 0\\."),
        ("1/cos(w)", 0, 2, r"divides by 'cos\(w\)'.* at the energy 1.5708"),
        ("w^0.0001", 0, 2, "denominator is above 1000"),
    ],
)
def test_refusals(text, threshold, ceiling, message):
    with pytest.raises(ilt.InputError, match=message):
        on_range(text, threshold, ceiling)


def test_a_root_at_0_needs_a_quantity_with_a_range():
    with pytest.raises(ilt.InputError, match=r"branch point at the energy 0.*finite-coefficients"):
        ilt.lattice_coefficients(1, 1, "1e-4", kernel="sqrt(w)*exp(-w)")


def test_an_oscillating_tail_is_refused_in_the_continuum():
    with pytest.raises(ilt.InputError, match="oscillates"):
        ilt.continuum_coefficients(1, 1, "1e-4", kernel="sin(w)/w")


def test_a_removable_singularity_on_the_lattice():
    def value(kernel):
        return str(ilt.lattice_coefficients(2, "0.5", "1e-3", kernel=kernel, digits=8))

    assert value("exp(-w)*sinh(w-c)/sinh((w-c)/2)") == value("2*exp(-w)*cosh((w-c)/2)")


def test_squared_norms():
    def norm(text, threshold, ceiling):
        kernel, low, high = on_range(text, threshold, ceiling)
        return squared_norm(kernel, C, low, high)

    with precision(40):
        assert_encloses(norm("w^(-1/4)", 0, 4), 4, 1e-10)
        assert_encloses(norm("1/w", 2, None), 0.5, 1e-10)
        assert norm("w^(-1/2)", 0, 4) == norm("w", 0, None) == arb.pos_inf()


def test_exact_transforms_with_a_ceiling():
    def exact(text, rate, threshold, ceiling):
        kernel, low, high = on_range(text, threshold, ceiling)
        return exact_laplace(kernel, mpq(rate), low, high)

    assert exact("w^2*exp(w)", 1, 1, 4) == {0: 21}
    assert exact("w", -1, 0, 2) == {0: 1, 2: 1}
    assert exact("cauchy", 0, "0.5", 1) == {0: mpq(1, 2)}
    assert exact("w", 0, 0, None) is None
