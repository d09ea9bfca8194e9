"""The zeros of π + α cosh πs, which are the poles of 1/(|λ_s|² + α) (lemma 2)."""

from flint import acb, arb

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, ball, log2_size, precision
from precise_ilt.arithmetic.exact import Rational


def branches(alpha: Rational) -> list[tuple[acb, int]]:
    """The roots ±s₀ of cosh πs₀ = π/α, each with a count.

    The zeros are root + i(2k + 1). A real sum over both roots is the real part of the sum over
    this list, times the counts: for α < π the two terms are conjugate, and one is enough.
    """
    ratio = arb.pi() / ball(alpha)
    if ratio > 1:
        return [(acb(ratio.acosh() / arb.pi()), 2)]
    root = acb(0, ratio.acos() / arb.pi())  # NaN if the precision cannot tell α from π
    return [(root, 1), (-root, 1)]


def collision_bits(alpha: Rational) -> float:
    """Heuristic: the bits that cancel because poles meet, as α nears π or grows."""
    bits = ESTIMATE_BITS
    while True:
        with precision(bits):
            gap = arb.pi() / ball(alpha) - 1
            if gap.rel_accuracy_bits() > 2:
                return max(0.0, -log2_size(gap)) + max(0.0, log2_size(ball(alpha)))
        bits *= 2
