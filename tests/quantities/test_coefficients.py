"""The three families of coefficients, against values from independent routes."""

from fractions import Fraction

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.catalogue.quantity import CATALOGUE
from tests.helpers import PI_60, assert_correctly_rounded, reference_lines, rounded

ABOVE_PI = PI_60 + "6"


@pytest.mark.parametrize("line", reference_lines("values.jsonl"), ids=lambda x: x and x["quantity"])
def test_reference_values(line):
    result = CATALOGUE[line["quantity"]].function(digits=line["digits"], **line["args"])
    parts = (
        {"value": result} if "value" in line else {"value_re": result.real, "value_im": result.imag}
    )
    for key, part in parts.items():
        assert part.as_decimal() == rounded(line[key], line["digits"])


@pytest.mark.parametrize("alpha", ["1e-60", "1e-8", PI_60, ABOVE_PI, "1e4"], ids=lambda x: x[-5:])
@pytest.mark.parametrize("x", ["1e-12", "7", "150", "1e6"])
def test_continuum_at_the_edges(x, alpha):
    assert_correctly_rounded("continuum-coefficients", 15, t=x, omega=1, alpha=alpha)


@pytest.mark.parametrize(
    ("t", "omega", "alpha"),
    [
        (1, "1e-4", "1e-60"),
        (70, "20", "1e-60"),
        (2, "2.4", PI_60),
        (9, "0.3", ABOVE_PI),
        (300, "1e-4", "1e4"),
    ],
)
def test_lattice_at_the_edges(t, omega, alpha):
    assert_correctly_rounded("lattice-coefficients", 12, t=t, omega=omega, alpha=alpha)


@pytest.mark.parametrize("alpha", ["0", "1e-60", "1e4"])
@pytest.mark.parametrize(("t", "omega", "tmax"), [(1, "20", 1), (17, "1e-4", 40)])
def test_finite_at_the_edges(t, omega, tmax, alpha):
    assert_correctly_rounded("finite-coefficients", 40, t=t, omega=omega, alpha=alpha, tmax=tmax)


@settings(max_examples=8)
@given(st.integers(1, 30), st.integers(1, 400), st.integers(-12, 3), st.integers(1, 14))
def test_random_points(steps, energy, exponent, digits):
    a = Fraction(1, 3)
    point = {"t": steps * a, "omega": Fraction(energy, 40), "alpha": Fraction(10) ** exponent}
    assert_correctly_rounded("continuum-coefficients", digits, **point)
    assert_correctly_rounded("lattice-coefficients", digits, a=a, **point)
    assert_correctly_rounded("finite-coefficients", digits, a=a, tmax=10, **point)


def test_200_digits_at_the_last_time_obey_the_recurrence():
    # Lemma 8: a difference in n acts on F_n, and a derivative in ω on G, as the same factor −y.
    # The second difference in ω loses 120 of the 200 digits.
    n, step = 4094, Fraction(1, 10**60)
    energies = [Fraction(1, 2) + k * step for k in (-1, 0, 1)]
    times = [n, n + 1, n + 2]
    table = ilt.table(ilt.lattice_coefficients, t=times, omega=energies, alpha="1e-8", digits=200)
    with mpmath.workdps(220):
        g = mpmath.matrix([[mpmath.mpf(x) for x in table.values[i : i + 3]] for i in (0, 3, 6)])
        in_time = (n + 1) * ((n + 2) * (g[2, 1] - g[1, 1]) - n * (g[1, 1] - g[0, 1]))
        q, h = mpmath.exp(-0.5), mpmath.mpf(10) ** -60
        slope, bend = (g[1, 2] - g[1, 0]) / (2 * h), (g[1, 2] - 2 * g[1, 1] + g[1, 0]) / h**2
        in_energy = (1 - q) ** 2 * (bend + slope) / q + 2 * (1 - q) * slope
        assert abs(in_time / in_energy - 1) < 1e-70


def test_1000_digits_of_the_continuum():
    with mpmath.workdps(1100):
        alpha, x = mpmath.mpf("1e-8"), mpmath.mpf(12)
        root = mpmath.acosh(mpmath.pi / alpha) / mpmath.pi
        beta = 0.5 - 1j * root
        total = x**beta * mpmath.hyp1f2(1, (beta + 1) / 2, beta / 2 + 1, x * x / 4)
        truth = 2 * (total * mpmath.rgamma(beta + 1)).imag / (alpha * mpmath.sinh(mpmath.pi * root))
    result = ilt.continuum_coefficients(t=12, omega=1, alpha="1e-8", digits=1000)
    assert result.as_decimal() == rounded(truth, 1000)


def test_a_value_next_to_a_zero_crossing():
    # g for tmax = 2 at α = 0 is 18q − 24q², which vanishes at ω = log(4/3).
    with mpmath.workdps(200):
        omega = mpmath.nstr(mpmath.log(mpmath.mpf(4) / 3), 100)
        q = mpmath.exp(-mpmath.mpf(omega))
        truth = 18 * q - 24 * q * q
    result = ilt.finite_coefficients(t=1, omega=omega, alpha=0, tmax=2, digits=20)
    assert result.as_decimal() == rounded(truth, 20)


def test_a_pole_at_a_quarter_of_a_whole_height():
    assert_correctly_rounded(
        "lattice-coefficients", 12, t=1, omega="0.5", alpha="4.442882938158366"
    )
