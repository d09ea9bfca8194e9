"""The χ² within which the true correlator lies with a given probability (lemma 47)."""

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import round_up

_DIGITS = 6


def chi2_at_level(level: Rational, times: int, bins: int | None) -> Rational:
    """Rounded up. `bins` is None if the covariance is known, and not estimated from the bins."""

    def is_enough(chi2: Rational) -> bool:
        if bins is None:
            probability = ball(chi2 / 2).gamma_lower(arb(times) / 2, regularized=1)
        else:
            share = ball(chi2 / (chi2 + bins - 1))
            probability = share.beta_lower(arb(times) / 2, arb(bins - times) / 2, regularized=1)
        return bool(probability > ball(level))

    with precision(256 + 8 * times):
        low, high = mpq(0), mpq(times)
        while not is_enough(high):
            low, high = high, 2 * high
        while high - low > high / 10 ** (_DIGITS + 1):
            middle = (low + high) / 2
            low, high = (low, middle) if is_enough(middle) else (middle, high)
    return round_up(high, _DIGITS)
