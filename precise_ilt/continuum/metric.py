"""Carleman's kernel, the overlap of two exponentials on a half line or up to tmax."""

from precise_ilt.arithmetic.balls import ball, log2_size, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real, beside


def metric(omega: Rational, omega2: Rational, tmax: Rational | None) -> Real:
    """Eq. (30), or eq. (5) if there is no tmax."""
    total = omega + omega2
    if tmax is None:
        return 1 / total
    if tmax * total > 1:
        with precision(working_bits() + log2_size(ball(tmax * total))):
            return beside(1 / total, -ball(-tmax * total).exp() / ball(total))
    return -ball(-tmax * total).expm1() / ball(total) if total else tmax
