"""The basis that makes the thermal metric diagonal, and its Laplace transform (lemmas 49, 50)."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, arb
from gmpy2 import is_square, isqrt, mpq

from precise_ilt.arithmetic.balls import ball, complex_plus_minus, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.continuum.mellin import PHASE_BITS, smallness_bits

# The only rational values of sin πr for rational r in (0, 1/2], by Niven's theorem.
_RATIONAL_SINES = {mpq(1, 2): mpq(1), mpq(1, 6): mpq(1, 2)}


@dataclass(frozen=True)
class Circle:
    """Times of period β, for correlators that t → β − t multiplies by a sign."""

    period: Rational
    sign: int

    @classmethod
    def of(cls, period: Rational, parity: str) -> "Circle":
        return cls(period, -1 if parity == "odd" else 1)

    def vanishes_at(self, t: Rational) -> bool:
        return self.sign < 0 and 2 * t == self.period

    def coordinate(self, t: Rational) -> arb:
        """y = log tan(πt/2β), which is negative below β/2."""
        return -(ball(mpq(1, 2) - t / self.period).sin_pi() / self.sine(t)).asinh()

    def sine(self, t: Rational) -> arb:
        """sin(πt/β) = 1/cosh y"""
        return ball(t / self.period).sin_pi()

    def time(self, y: arb) -> arb:
        return 2 * ball(self.period) * y.exp().atan() / arb.pi()

    def decays(self, t: arb, omegas: Sequence[arb]) -> list[arb]:
        """b_t(ω) = e^(−tω) ± e^(−(β − t)ω)"""
        forward, backward = -t, t - ball(self.period)
        combine = arb.__add__ if self.sign > 0 else arb.__sub__
        return [combine((forward * x).exp(), (backward * x).exp()) for x in omegas]


def time_basis(s: Rational, t: Rational, period: Rational, parity: str) -> Real:
    """φ_s(t) = √(2/(β sin(πt/β))) cos sy, or with sin sy if odd."""
    circle = Circle.of(period, parity)
    if s == 0 or 2 * t == period:
        if circle.sign < 0:
            return mpq(0)
        # A rational value may be a rounding tie, which no ball decides.
        if sine := _RATIONAL_SINES.get(t / period):
            square = 2 / (period * sine)
            if is_square(square.numerator) and is_square(square.denominator):
                return mpq(isqrt(square.numerator), isqrt(square.denominator))
    with precision(working_bits() + PHASE_BITS):
        phase = ball(s) * circle.coordinate(t)
        wave = phase.cos() if circle.sign > 0 else phase.sin()
        return wave * (2 / (ball(period) * circle.sine(t))).sqrt()


def energy_basis(s: Rational, omega: Rational, period: Rational, parity: str) -> Real:
    """ψ_s(ω) = ∫ dt b_t(ω) φ_s(t) up to β/2, in the closed form of lemma 50."""
    odd, x = parity == "odd", period * omega
    if odd and s == 0:
        return mpq(0)
    # Heuristic: the series cancel for large s, log Γ(k) is large for large βω, and odd is small.
    lost = 3 * abs(s) + smallness_bits(1 / x) + odd * (smallness_bits(s) + smallness_bits(x))
    with precision(working_bits() + PHASE_BITS + float(lost)):
        mu, k = acb(0.5, ball(s)), acb(0.5, ball(x) / arb.pi())
        forward = (mu / 2).exp_pi_i() * _incomplete(mu, k)
        backward = ((mu - 1) / 2).exp_pi_i() * _incomplete(1 - mu, k)
        total = forward + ball(-x).exp() * backward
        return 2 * ball(period).sqrt() / arb.pi() * (total.imag if odd else total.real)


def _incomplete(m: acb, k: acb) -> acb:
    """L(m) = 2^(−m) B(m, k) ₂F₁(m, m; m + k; 1/2)"""
    logarithm = m.lgamma() + k.lgamma() - (m + k).lgamma() - m * arb.const_log2()
    return logarithm.exp() * gauss_series(m, m + k, working_bits())


def gauss_series(m: acb, c: acb, bits: int) -> acb:
    """₂F₁(m, m; c; 1/2) for Re m = 1/2 and Re c = 1. Arb's bound on the tail fails for large c."""
    total, term, n = acb(0), acb(1), 0
    small, steady = arb(2) ** -bits, 2 * abs(m.imag)
    while not n + 1 > steady or abs(term) > small:
        total += term
        term *= (m + n) * (m + n) / ((c + n) * (2 * n + 2))
        n += 1
    return total + complex_plus_minus(3 * abs(term))  # lemma 50
