"""The Mellin basis u_s(t) of eq. (6), and the factors by which the Laplace transform acts on it."""

import math

from flint import acb, arb
from gmpy2 import fac, mpq

from precise_ilt.arithmetic.balls import ball, log2_size, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real

# A phase such as s log t, or an exponent such as πs, stays below 2^32.
PHASE_BITS = 32


def smallness_bits(x: Rational) -> float:
    """Heuristic: the bits lost where terms of order 1 cancel to order x."""
    return max(0.0, -log2_size(ball(x))) if x else 0.0


def eigenvalue(s: Rational) -> arb:
    """|λ_s|² = π/cosh πs, of eq. (8)."""
    with precision(working_bits() + PHASE_BITS):
        return arb.pi() / (arb.pi() * ball(s)).cosh()


def factor(s: Rational, p: Rational) -> tuple[Real, Real]:
    """The real and imaginary parts of λ_{s,p} = Γ(p + 1/2 + is) of eq. (17), off its poles."""
    x = p + mpq(1, 2)
    if s == 0 and x.denominator == 1:
        return mpq(fac(x.numerator - 1)), mpq(0)
    to_pole = abs(x - min(0, math.floor(x + mpq(1, 2))))
    with precision(working_bits() + PHASE_BITS + smallness_bits(s) + smallness_bits(to_pole)):
        if s == 0:
            return ball(x).gamma(), mpq(0)
        value = acb(ball(x), ball(s)).gamma()
        return value.real, value.imag


def basis(s: Rational, t: Rational) -> tuple[Real, Real]:
    """The real and imaginary parts of u_s(t) = e^(is log t)/√(2πt), eq. (6)."""
    return _wave(s, t, 2 * t)


def cosine(s: Rational, t: Rational) -> Real:
    """u_s⁺(t) = cos(s log t)/√(πt), eq. (S3)."""
    return _wave(s, t, t)[0]


def sine(s: Rational, t: Rational) -> Real:
    """u_s⁻(t) = sin(s log t)/√(πt), eq. (S4)."""
    return _wave(s, t, t)[1]


def _wave(s: Rational, t: Rational, scale: Rational) -> tuple[Real, Real]:
    """The parts of e^(is log t)/√(π·scale). Lemma 20 lists their zeros."""
    with precision(working_bits() + PHASE_BITS):
        size = (arb.pi() * ball(scale)).rsqrt()
        if s == 0 or t == 1:
            return size, mpq(0)
        logarithm = ball(t - 1).log1p() if 2 * t > 1 else ball(t).log()
        sin, cos = (ball(s) * logarithm).sin_cos()
        return size * cos, size * sin
