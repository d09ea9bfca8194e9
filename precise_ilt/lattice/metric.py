"""The overlap of two exponentials on the times a, 2a, …"""

from flint import arb

from precise_ilt.arithmetic.balls import ball, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.mellin import PHASE_BITS


def metric(omega: Rational, omega2: Rational, a: Rational) -> arb:
    """H̄_a of eq. (21)."""
    with precision(working_bits() + PHASE_BITS):
        return ball(a) / ball(a * (omega + omega2)).expm1()
