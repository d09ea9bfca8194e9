"""Kernels as text: their meaning, their mistakes, and their cells in every kind of file."""

import subprocess
import sys
import warnings
from contextlib import suppress

import mpmath
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.cli.main import main
from precise_ilt.quantities.smearing import KERNEL
from precise_ilt.testing import assert_matches
from verification.independent.formulas import formula

w, c, sigma = sympy.symbols("w c sigma")
TAU = "(1-(w/c)^2)^2/(1+exp((w/c-1)/sigma))"
PEAK = {"model": "peaks", "peaks": "1@0.75", "omega": "0.75"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1*w + 1e-3", w / 10 + sympy.Rational(1, 1000)),
        ("-w^2", -(w**2)),
        ("w**2^3", w**8),
        ("2^-w*3", 3 * 2**-w),
        ("1/2/w - -c", 1 / (2 * w) + c),
        ("w-c-sigma", w - c - sigma),
        ("e^(−ω·π/σ)", sympy.exp(-w * sympy.pi / sigma)),
        ("ln(w)*tan(w)", sympy.log(w) * sympy.sin(w) / sympy.cos(w)),
        (" kappa(E*sqrt(w))\n", sympy.E * sympy.sqrt(w)),
        ("w", w),
    ],
)
def test_meaning(text, expected):
    assert KERNEL.parse(text) == expected


def test_a_long_exponent_is_not_worked_out():
    value = KERNEL.parse("(24*w)^0.999999999*(w/24)^0.1234567").subs(w, 2).evalf(20)
    assert float(value) == pytest.approx(48**0.999999999 / 12**0.1234567, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2w", "'2>>>w', column 2: an operator is missing"),
        ("1/(1+exq(w))", "column 6: unknown name 'exq'. Did you mean exp"),
        ("exp(-omega)", "column 6: .* The energy is w"),
        ("gausian", "Did you mean gaussian"),
        ("w*gaussian", "column 3: gaussian is a named kernel"),
        ("exp(-w", "column 4: this '.' is never closed"),
        ("exp(-w))", "column 8: .* closes nothing"),
        ("exp(-0,5*w)", "column 7: .* a decimal is written 0.5"),
        ("exp[w]", "column 4: exp needs brackets"),
        ("w*", "column 3: .* the formula ends"),
        ("w²", "column 2: '²' is no operator"),
        ("__import__('os')", "column 1: unknown name"),
        ("exp(-c)", "it has none"),
        ("w+1/(1/0)", "column 7: .* divides by 0"),
        ("w+0*log(0)", "column 5: .* log.0."),
        ("w*sqrt(-1)^2", "column 3: .* negative number"),
        ("w*(-8)^(1/3)", "column 7: .* negative number"),
        ("w*9^9^9", "column 4: .* at most 1000"),
        ("(w^1000)^1000", "at most 1000"),
        ("w*(9^1000)^1000", "too many digits"),
        ("w*exp(1e9*log(9))", "too many digits"),
        ("exp(w*(1+1e12*log(2)))", "too many digits"),
        ("w*(2^(1e9*pi))^(1/pi)", "too many digits"),
        ("w*sin(exp(exp(100)))", "argument"),
        ("1e9999*w", "4,000 digits"),
        ("1e999999999*w", "exponent beyond"),
        pytest.param("(" * 500 + "w" + ")" * 500, "40 deep", id="deep"),
        pytest.param("w+" * 1500 + "w", "2,000 numbers", id="many"),
        pytest.param("1" * 20_000, "10,000 characters", id="long"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(ilt.InputError, match=message):
        KERNEL.grid(text)


formulas = st.recursive(
    st.sampled_from(["w", "w", "c", "sigma", "pi", "2", "0.75", "1e-3"]),
    lambda inner: st.one_of(
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("{}({})".format, st.sampled_from(["exp", "sin", "erfc", "atan", "-"]), inner),
        st.builds("{}(1+({})^2)".format, st.sampled_from(["sqrt", "log", "1/"]), inner),
        st.builds("(2+sin({}))^{}".format, inner, st.sampled_from(["-2", "0.3", "w", "-c"])),
    ),
    max_leaves=5,
)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(formulas)
def test_a_formula_and_its_cell_are_the_function_that_was_written(text):
    tree = None
    with suppress(ilt.InputError):
        tree = KERNEL.parse(text := f"w*{text}")
    assume(tree is not None)
    cell = KERNEL.text(tree)
    assert cell.startswith("kappa(")
    assert not set(cell) & set(" ,\"'#$\\")
    point = {w: sympy.Rational(5, 8), c: sympy.Rational(7, 4), sigma: sympy.Rational(3, 8)}
    with mpmath.workdps(60):
        truth = formula(text, mpmath.mpf(1.75), mpmath.mpf(0.375))(mpmath.mpf(0.625))
        for found in tree, KERNEL.parse(cell):
            assert mpmath.almosteq(mpmath.mpf(found.subs(point).evalf(50)), truth, 1e-40, 1e-40)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"w0129.e+-*/^(), ", "log(", "sqrt(", "exp("]), max_size=12))
def test_any_text_is_a_kernel_or_an_input_error(pieces):
    with suppress(ilt.InputError):
        assert all(KERNEL.text(x).isascii() for x in KERNEL.grid("".join(pieces)))


def test_text_is_exact_where_a_float_warns():
    value = ilt.model_density(kernel="1/(1+exp((w-0.75)/2**-10))", **PEAK)
    assert str(value) == "5." + "0" * 29 + "e-1"
    for kernel in 1 / (1 + sympy.exp((w - 0.75) / 2**-10)), sympy.exp(-sympy.Float(2, 50) * w):
        with pytest.warns(ilt.InexactFloatWarning, match="pass the formula as text"):
            ilt.model_density(kernel=kernel, **PEAK)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ilt.model_density(kernel=sympy.exp(-w / 2), **PEAK)


def test_assert_matches_takes_formulas_and_warns_of_floats():
    assert assert_matches(
        lambda **_: 0.75**3 * mpmath.exp(-3), "model-density", **PEAK, kernel="w^3*exp(-4*w)"
    ).passed
    with pytest.warns(ilt.InexactFloatWarning):
        assert_matches(
            lambda **_: mpmath.exp(-0.375), "model-density", **PEAK, kernel=sympy.exp(-0.5 * w)
        )


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_a_table_is_checked_from_its_file_alone(tmp_path, suffix):
    path = tmp_path / f"table.{suffix}"
    words = "table chebyshev-coefficients --k 0:2 --omega 1 --sigma 0.2 --digits 8 --kernel"
    assert main([*words.split(), f"-w*exp(-w), step,{TAU}", "-o", str(path)]) == 0
    report = ilt.check(path)
    assert (report.passed, report.rows) == (True, 9)


def test_an_export_computes_the_digits_that_it_lacks(tmp_path):
    path = tmp_path / "table.h"
    ilt.table("model-density", kernel="exp(-w/3)", digits=3, **PEAK).save(path)
    assert float(mpmath.exp(-0.25)).hex().rstrip("0") in path.read_text()
    assert '"kappa(exp(-w/3))"' in path.read_text()


@pytest.mark.parametrize(
    "row",
    [
        "{},{},{}",
        '"{}",{},{}',
        "{};{};{}",
        "{}\t{}\t{}",
        '"{}" {} {}',
    ],
)
def test_somebody_else_s_column_of_formulas(tmp_path, row):
    rows = [
        ("kernel", "k", "value"),
        ("(1 - exp(-w))*(2)", 1, -1.0),
        ("-exp(-2*w)", 2, -0.125),
        ("e^-w + 1", 0, 3.0),
    ]
    path = tmp_path / "theirs.txt"
    path.write_text("".join(row.format(*cells) + "\n" for cells in rows))
    report = ilt.check(path, "chebyshev-coefficients", omega=1, digits=15)
    assert (report.passed, report.rows) == (True, 3)


def test_help_and_named_kernels_need_no_sympy():
    code = (
        "import sys; from precise_ilt.cli.main import main\n"
        "for words in 'list', 'table chebyshev-coefficients --help', 'reconstruct --help', "
        "'table chebyshev-coefficients --k 1 --omega 1 --kernel step --sigma 1 --digits 3':\n"
        "    assert main(words.split()) == 0\n"
        "assert 'sympy' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_sigma_is_needed_only_if_it_occurs():
    point = {"omega": 1, "alpha": 1, "digits": 3}
    without = ilt.regulator_bound(kernel="exp(-2*w)", **point)
    assert str(without) == str(ilt.regulator_bound(kernel="exp(-w/sigma)", sigma="0.5", **point))
    with pytest.raises(ilt.InputError, match="needs sigma"):
        ilt.regulator_bound(kernel="exp(-w/sigma)", **point)
