"""Kernels that are SymPy expressions."""

import pickle
import re
import subprocess
import sys

import pytest
import sympy
from flint import arb
from gmpy2 import mpq
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st
from mpmath import mp
from sympy import atan, cos, cosh, erf, erfc, exp, log, pi, sin, sinh, sqrt, tanh

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.kernels import laplace_quadrature
from precise_ilt.kernels.choice import kernel_at
from precise_ilt.kernels.formulas.decay import growth
from precise_ilt.kernels.formulas.growth import UnboundedError
from precise_ilt.kernels.formulas.kernel import ExpressionKernel
from precise_ilt.kernels.formulas.tree import ENERGY
from precise_ilt.quantities import smearing
from tests.helpers import as_mpf, assert_encloses

energy, c, sigma = sympy.symbols("energy c sigma", positive=True)
x, w = (energy - c) / sigma, ENERGY
GAUSSIAN = exp(-(x**2) / 2) / (sigma * sqrt(2 * pi))
POINT = {"t": 2, "omega": "0.5", "alpha": 0, "tmax": 6, "sigma": "0.2", "digits": 15}


def value(kernel, **changes):
    return str(ilt.finite_coefficients(**POINT | changes, kernel=kernel))


@pytest.mark.parametrize(
    ("name", "expression", "changes"),
    [
        ("gaussian", GAUSSIAN, {"sigma": "0.0005"}),
        ("gaussian", GAUSSIAN, {"sigma": 5, "weight": "1.9"}),
        ("half-gaussian", 2 * GAUSSIAN / (1 + erf(c / sigma / sqrt(2))), {"period": "13.5"}),
        ("cauchy", 1 / (pi * sigma * (1 + x**2)), {"weight": 1, "threshold": "0.3"}),
        ("step", 1 / (1 + exp(x)), {"sigma": "0.0005", "alpha": "1e-6"}),
        ("step", (1 - tanh(x / 2)) / 2, {"sigma": 2, "weight": "1.4"}),
        ("step", 1 - 1 / (1 + exp(-x)), {"threshold": 2}),
    ],
)
def test_the_named_kernels_as_expressions(name, expression, changes):
    assert value(expression, **changes) == value(name, **changes)


@pytest.mark.parametrize(
    "kernel",
    [
        (1 + energy**3) * GAUSSIAN + energy / (1 + exp(x)),
        (1 - erf(x)) / 3,
        (pi / 2 - atan(x)) / (2 + cos(energy)),
        log(2 + energy) / cosh(x) + 2**-energy,
        1 / sqrt(1 + x**2),
        log(1 + exp(-20 * x)),
    ],
)
def test_lemma_27(kernel):
    rates, threshold = [mpq(2), mpq(9, 2), mpq(7)], mpq(1, 10)
    profile = kernel_at(smearing.KERNEL.parse(kernel), mpq(1, 2), mpq(1, 2))
    with precision(20):
        values = laplace_quadrature.by_quadrature(profile, rates, threshold)
    f = sympy.lambdify(energy, kernel.subs({c: sympy.S.Half, sigma: sympy.S.Half}), "mpmath")
    with mp.workdps(20):
        for rate, enclosure in zip(map(as_mpf, rates), values, strict=True):
            truth = mp.quad(
                lambda y, r=rate: f(y) * mp.exp(-r * y), [mp.one / 10, 0.4, 0.5, 0.6, 1, 3, 8, 30]
            )
            assert_encloses(enclosure, truth, 1e-6)


@pytest.mark.parametrize(
    ("kernel", "message"),
    [
        (1 / (energy - 1000), "has a pole at the energy 1000. "),
        (GAUSSIAN / (energy - pi) ** 2, "at the energy 3.14159. "),
        (GAUSSIAN / cos(energy), "at the energy 1.5708. "),
        (GAUSSIAN / energy, "pole.* at the energy 0. "),
        (GAUSSIAN * log(3 - energy), "complex just above the energy 3. "),
        (GAUSSIAN * sin(1 / (energy - 7)), "at the energy 7. "),
        (exp(energy), "weight must be so small"),
        (exp(-abs(x)), "Abs"),
        (sympy.Piecewise((1, energy < 1), (0, True)), "Piecewise"),
        (sympy.I * GAUSSIAN, "must be real"),
        (log(c - 1) * GAUSSIAN, "must be real"),
        (sympy.Function("exp")(energy), "not known to be"),
        (GAUSSIAN * sympy.Symbol("m"), "it has 'energy, m'"),
        (c, "it has none"),
        ((2 * c - 5 * sigma) * exp(-energy), "must not be 0"),
        ((sin(energy) ** 2 + cos(energy) ** 2 - 1) * GAUSSIAN, "must not be 0"),
        ((energy + 1) ** 2 - energy * (energy + 2) - 1, "must not be 0"),
        (GAUSSIAN * c**10**9, "at most 1000"),
        (sympy.Add(*(exp(-k * energy) for k in range(200))), "at most 400"),
        ("gausian", "unknown kernel"),
    ],
)
def test_refusals(kernel, message):
    with pytest.raises(ilt.InputError, match=message):
        value(kernel)


@pytest.mark.parametrize("kernel", [1 / sqrt(1 + energy), tanh(x), exp(energy)])
def test_without_a_range_a_kernel_must_fall(kernel):
    with pytest.raises(ilt.InputError, match="fall at least like 1/omega"):
        ilt.lattice_coefficients(1, 1, "1e-4", kernel=kernel, sigma=1)


def test_conditions_on_other_parameters():
    with pytest.raises(ilt.InputError, match="needs sigma"):
        value(GAUSSIAN, sigma=None)
    with pytest.raises(ilt.InputError, match="weight must be so small"):
        value(1 / (1 + energy), weight=1)
    with pytest.raises(ilt.InputError, match="weight must be so small"):
        value((1 + energy) ** sympy.Rational(-1001, 1000), weight=1)
    with pytest.raises(ilt.InputError, match="weight must be so small"):
        value(1 / (1 + exp(x)), sigma=2, weight="1.5")


def test_a_kernel_may_vanish_at_its_centre_and_at_0():
    # With one time, g = 2 ∫ κ e^(−ω) = 2 (2/2³ − c/2²).
    assert value(energy * (energy - c) * exp(-energy), t=1, tmax=1, digits=2) == "2.5e-1"


@pytest.mark.parametrize(("steps", "a", "digits"), [(1, 1, 30), (2, sympy.S.Half, 12)])
def test_a_kernel_that_is_one_of_the_lattice_exponentials(steps, a, digits):
    """Nothing of it is left to sample. Here g = (H + α)⁻¹ H eₘ/a, with m = steps − 1."""
    kernel = exp(-steps * a * energy)
    result = ilt.lattice_coefficients(3 * a, "0.5", "1e-4", a=a, kernel=kernel, digits=digits)

    def integrand(s):
        left, right = (mp.hyp3f2(-n, 0.5 + 1j * s, 0.5 - 1j * s, 1, 2, 1) for n in (2, steps - 1))
        weight = 2 * s * (s * s + 0.25) * mp.tanh(mp.pi * s) * mp.pi / mp.cosh(mp.pi * s)
        return weight * (left * right).real * mp.pi / (mp.pi + mp.cosh(mp.pi * s) / 10**4)

    with mp.workdps(18):
        truth = mp.quad(integrand, [0, 1, 2, 3, 4, 6, 12], method="gauss-legendre") / float(a)
        assert abs(mp.mpf(result) / truth - 1) < 1e-11


def test_floats_are_exact():
    with pytest.warns(ilt.InexactFloatWarning):
        inexact = value(exp(-0.1 * energy), digits=25)
    assert inexact == value(exp(-sympy.Rational(0.1) * energy), digits=25)
    assert inexact != value(exp(-energy / 10), digits=25)


@pytest.mark.parametrize("threshold", [0, "0.3"])
@pytest.mark.parametrize("period", [None, 13])
def test_a_basis_function_is_reproduced_exactly(threshold, period):
    kernel = 5 * exp(-3 * energy) + (5 * exp(-10 * energy) if period else 0)
    arguments = POINT | {"t": "1:6", "digits": 1, "threshold": threshold, "period": period}
    lines = ilt.table("finite-coefficients", kernel=kernel, **arguments).to_csv().splitlines()
    assert [line[-4:] for line in lines[-6:]] == [",0,0"] * 2 + [",5,0"] + [",0,0"] * 3


def test_exact_values_agree_with_quadrature():
    kernel = (1 + energy) ** 2 * exp(-energy / 2)
    disguised = kernel * (sin(energy) ** 2 + cos(energy) ** 2)
    assert value(kernel, alpha="1e-3", weight=-1) == value(disguised, alpha="1e-3", weight=-1)


def test_the_cell_is_plain_text(tmp_path):
    kernel = -exp(-sympy.Symbol('=ω,"#') / 3)
    parsed = smearing.KERNEL.parse(kernel)
    assert pickle.loads(pickle.dumps(parsed)) in {parsed}
    table = ilt.table("finite-coefficients", kernel=[kernel, "step"], **POINT)
    assert re.fullmatch(r"[a-z][\w()*/+-]*", table[0].kernel, re.ASCII)
    table.save(tmp_path / "g.csv")
    assert ilt.read_table(tmp_path / "g.csv") == table


def test_named_kernels_do_not_import_sympy():
    code = (
        "import sys, precise_ilt; "
        "precise_ilt.finite_coefficients(1, 1, 0, 4, kernel='step', sigma=1); "
        "sys.exit('sympy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


UNARY = [log, sin, cos, tanh, erf, erfc, atan, sqrt, lambda f: 1 / f, lambda f: f**2, lambda f: -f]
LEAVES = [w, w - 3, 1 / w, 2 - w, exp(-w), exp(w / 3), exp(-(w**2) / 9), sinh(w), cosh(w - 1)]
TREES = st.recursive(
    st.sampled_from([*LEAVES, exp(-sqrt(w)), w ** (1 / w), sympy.S.One, -pi / 2]),
    lambda trees: st.one_of(
        st.builds(lambda function, f: function(f), st.sampled_from(UNARY), trees),
        st.builds(sympy.Add, trees, trees),
        st.builds(sympy.Mul, trees, trees),
    ),
    max_leaves=5,
)


def upper(bound):
    """Not by way of a rational, since the exponent may be huge."""
    return mp.ldexp(*map(int, bound.upper().man_exp()))


def kernel_and_function(tree):
    assume(tree.has(w))
    try:
        return ExpressionKernel(tree, mpq(1)), sympy.lambdify(w, tree, "mpmath")
    except ilt.InputError:
        return assume(False)


@settings(max_examples=200, deadline=None, derandomize=True)
@given(
    TREES, st.sampled_from([0.25, 2, 5]), st.sampled_from([0.125, 3]), st.sampled_from([0, 0.5, 2])
)
def test_lemma_29(tree, low, width, height):
    kernel, f = kernel_and_function(tree)
    with precision(64):
        bound = kernel.majorant(Region(arb(low), arb(low + width), arb(height)))
    if bound < 1e100:
        with mp.workdps(60):
            points = [
                mp.mpc(low + width * i / 3, height * j / 2) for i in range(4) for j in range(3)
            ]
            assert max(abs(f(z)) for z in points) <= upper(bound) + 1e-40


@settings(max_examples=300, deadline=None, derandomize=True)
@given(TREES, st.sampled_from([0.5, 4, 9]))
@example(1 - tanh(w), 4)
@example(erfc(w), 4)
@example(pi / 2 - atan(w), 9)
@example(1 / w + w**-2, 4)
@example(log(w) / w**2, 0.5)
def test_lemma_30(tree, start):
    kernel, f = kernel_and_function(tree)
    with precision(64):
        try:
            sign = growth(tree, arb(start)).factor.sign()
        except UnboundedError:
            return
        size, power = kernel.decay(arb(start))
    with mp.workdps(120):
        for ratio in map(mp.mpf, (1, 1.125, 2, 3)):
            truth = f(start * ratio)
            assert mp.im(truth) == 0
            assert sign * truth >= -1e-100
            if size.is_finite():
                assert abs(truth) <= upper(size) * ratio ** upper(-power) + 1e-100
