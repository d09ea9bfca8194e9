"""Kernels, p and q, the δ functions and the bounds, against the independent implementation."""

from fractions import Fraction

import mpmath
import pytest

import precise_ilt as ilt
from tests.helpers import PI_60, assert_correctly_rounded

POINT = {"omega": "0.5", "alpha": "1e-3"}


@pytest.mark.parametrize("name", ["continuum-coefficients", "lattice-coefficients"])
@pytest.mark.parametrize(
    ("kernel", "sigma"),
    [("gaussian", "0.0005"), ("half-gaussian", "5"), ("cauchy", "0.0005"), ("step", "0.1")],
)
def test_smeared_coefficients(name, kernel, sigma):
    assert_correctly_rounded(name, 8, 4, t=3, kernel=kernel, sigma=sigma, **POINT)


@pytest.mark.parametrize(
    "more",
    [
        {"p": "-0.49", "q": "-0.49"},
        {"p": 0, "q": 3},
        {"p": "2.5", "q": "-0.25"},
        {"p": 3, "q": 3, "kernel": "gaussian", "sigma": "0.2"},
    ],
    ids=str,
)
def test_regulated_coefficients(more):
    assert_correctly_rounded("continuum-coefficients", 8, 4, t="0.7", **POINT, **more)


def test_a_pole_that_crosses_the_contour_adds_its_residue():
    # For p = 0 and q = 3 the denominator vanishes at s = √23/2 when α is critical.
    with mpmath.workdps(160):
        s = mpmath.sqrt(23) / 2
        critical = 24 * mpmath.pi / mpmath.cosh(mpmath.pi * s)

        def g(shift):
            alpha = mpmath.nstr(critical + shift, 150)
            return ilt.continuum_coefficients(t=1, omega=1, alpha=alpha, q=3, digits=8)

        with pytest.raises(ilt.CertificationError, match=r"vanishes at s = 2\.39791.*not exist"):
            g(0)
        slope = mpmath.diff(lambda x: mpmath.gamma(0.5 + 1j * x) * mpmath.gamma(3.5 - 1j * x), s)
        jump = 2 * (mpmath.gamma(0.5 + 1j * s) / slope).imag
        assert abs(float(g(1e-9)) - float(g(-1e-9))) == pytest.approx(abs(float(jump)), rel=1e-5)


@pytest.mark.parametrize("name", ["continuum-delta", "lattice-delta", "regular-inverse"])
@pytest.mark.parametrize(("omega2", "alpha"), [("0.5", "1e-12"), ("3", PI_60), ("0.01", "40")])
def test_deltas(name, omega2, alpha):
    assert_correctly_rounded(name, 10, 5, omega="0.5", omega2=omega2, alpha=alpha)


@pytest.mark.parametrize(
    ("name", "more"), [("continuum-delta", {}), ("lattice-delta", {"a": "0.25"})]
)
def test_the_kernel_that_is_really_applied(name, more):
    assert_correctly_rounded(name, 8, 4, omega2="0.6", kernel="step", sigma="0.2", **POINT, **more)


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("truncation-bound", {"tmax": 7, "mass": "0.01"}),
        ("truncation-error", {"tmax": 70, "mass": "1.5"}),
        ("truncation-error", {"tmax": "0.1", "mass": "0.1"}),
        ("lattice-truncation-bound", {"tmax": 4, "mass": 2, "a": "0.5"}),
        ("lattice-truncation-bound", {"tmax": 4, "mass": 2, "kernel": "cauchy", "sigma": 1}),
        ("regulator-bound", {"kernel": "cauchy", "sigma": "0.001"}),
        ("regulator-bound", {"kernel": "step", "sigma": "2"}),
    ],
    ids=str,
)
def test_bounds(name, more):
    assert_correctly_rounded(name, 8, 4, **POINT, **more)


@pytest.mark.parametrize("name", ["continuum-coefficients", "lattice-coefficients"])
def test_a_value_does_not_depend_on_its_table(name):
    fixed = {"alpha": "1e-4", "kernel": "gaussian", "sigma": "0.1", "digits": 12}
    table = ilt.table(name, t="1,9", omega="0.05,0.6,4", **fixed)
    for row in table[1], table[5]:
        assert ilt.table(name, t=row.t, omega=row.omega, **fixed).values == [row.value]


def test_plain_and_regulated_rows_share_a_table():
    table = ilt.table(
        ilt.continuum_coefficients, t="1,2", q=[0, Fraction(1, 10**30)], **POINT, digits=20
    )
    assert table.values[0] == table.values[1] != table.values[2] == table.values[3]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"p": "-0.5"}, "p must be above -0.5 .*diverges"),
        ({"q": -1}, "q must be above -0.5"),
        ({"kernel": "gaussian"}, "needs sigma"),
        ({"sigma": 1}, "add kernel"),
        ({"kernel": "gauss", "sigma": 1}, "Did you mean gaussian"),
        ({"kernel": "step", "sigma": 0}, "sigma must be"),
        ({"kernel": "step", "sigma": "1e-9"}, "sigma/omega must be"),
        ({"p": 1, "omega": "1e40"}, r"omega\*t, with a kernel or with p and q, must be"),
    ],
)
def test_a_broken_condition_is_named(more, message):
    with pytest.raises(ilt.InputError, match=message):
        ilt.continuum_coefficients(t=1, **(POINT | more))
