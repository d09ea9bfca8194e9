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
    kappa = data.basis.kernel(kernel, omega, sigma)
    low, high = ends = extremes(data, chi2, kappa, float(omega), float(sigma or omega / 8))
    tops = [_top(data, chi2, end) for end in ends]
    width = sum(end.attained if top is None else top for top, end in zip(tops, ends, strict=True))
    gap, rounded = 0.0, []
    for top, end in zip(tops, ends, strict=True):
        if end.reason == "search":
            gap = 1.0
        if top is not None and end.g is not None:
            scale = end.scale or abs(width) or abs(top) or mpq(1)
            # The gap is that of the proved end. Rounding adds up to a unit.
            measure = width if end.scale is None or None not in tops else end.scale
            gap = max(gap, float(min(1, (top - end.attained) / measure)) if measure > 0 else 0.0)
            unit = mpq(10) ** (decimal_exponent(round_rational(scale, 3)[0]) + 1 - digits)
            top = math.ceil(top / unit) * unit
            if not is_at_most(data, chi2, end.g, top):
                raise AssertionError("an end was rounded inward")
        rounded.append(top)
    lower = None if rounded[0] is None else -rounded[0]
    row = Row(omega, lower, rounded[1], low.g and [-x for x in low.g], high.g)
    return Found(row, gap, (low.reason, high.reason))


def _top(data: Data, chi2: Rational, end: End) -> Rational | None:
    """At least g·C + √(χ² gᵀΣg)."""
    if end.g is None:
        return None
    central, variance = data.moments(end.g)
    with precision(128):
        return central + endpoints(ball(chi2 * variance).sqrt())[1]
