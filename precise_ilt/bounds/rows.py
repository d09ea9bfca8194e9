"""The bounds at one energy, rounded outward. Each depends on nothing but its own energy."""

import math
from typing import NamedTuple

from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, endpoints, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import decimal_exponent, round_rational
from precise_ilt.bounds.certificate import Row
from precise_ilt.finite.positivity.claims import Data, is_at_most
from precise_ilt.finite.positivity.extremes import End, extremes
from precise_ilt.kernels.choice import KernelChoice


class Found(NamedTuple):
    row: Row
    gap: float
    """The further of the ends from a density that fits, as a share of the width."""
    reasons: tuple[str, str]
    """Why the lower and the upper end are infinite, where they are."""


def bounds_at(
    data: Data,
    chi2: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    digits: int,
    omega: Rational,
) -> Found:
    centre, step = float(omega), float(sigma or omega / 8) / 2
    features = [centre + k * step for k in range(-12, 13)] + [centre * k / 8 for k in range(1, 25)]
    low, high = extremes(data, chi2, data.basis.kernel(kernel, omega, sigma), features)
    tops = [_top(data, chi2, end) for end in (low, high)]
    width = sum(
        end.attained if top is None else top for top, end in zip(tops, (low, high), strict=True)
    )
    unit = mpq(10) ** (decimal_exponent(round_rational(abs(width), 3)[0]) + 1 - digits)
    # The gap is that of the proved ends. Rounding them adds up to a unit to each.
    gaps = [
        top - end.attained for top, end in zip(tops, (low, high), strict=True) if top is not None
    ]
    tops = [None if top is None else math.ceil(top / unit) * unit for top in tops]
    for top, end in zip(tops, (low, high), strict=True):
        if end.g is not None and not is_at_most(data, chi2, end.g, top):
            raise AssertionError("an end was rounded inward")
    lower = None if tops[0] is None else -tops[0]
    row = Row(omega, lower, tops[1], low.g and [-x for x in low.g], high.g)
    gap = float(max(0, *gaps) / width) if gaps and width > 0 else 0.0
    return Found(row, gap, (low.reason, high.reason))


def _top(data: Data, chi2: Rational, end: End) -> Rational | None:
    """At least g·C + √(χ² gᵀΣg)."""
    if end.g is None:
        return None
    central, variance = data.moments(end.g)
    with precision(128):
        return central + endpoints(ball(chi2 * variance).sqrt())[1]
