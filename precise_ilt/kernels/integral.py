"""∫ f(ω) dω from a threshold to infinity, by Gauss–Legendre quadrature in u = log ω."""

import math
from collections.abc import Callable
from typing import TypeAlias

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    log2_size,
    plus_minus,
    precision,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Majorant, Region, absolute_integral, plan
from precise_ilt.errors import CertificationError
from precise_ilt.kernels.function import EnergyFunction

SECTOR = 1.375
"""Quadratures in log ω look at complex ω no further than this from the real axis in angle."""

Tail: TypeAlias = Callable[[arb], arb]
"""Bounds the integral of |f| from a point on."""

MARGIN = mpq(1, 10)
"""An integrand must fall like ω^(−1−MARGIN) or faster: the nodes grow with 1/MARGIN."""

_MAX_SPAN = 2**16


def in_logarithm(majorant: Majorant, origin: Rational) -> Majorant:
    """From a majorant of f(ω), one of ω f(ω) as a function of u = log(ω/origin)."""

    def bound(u: Region) -> arb:
        if not u.height < SECTOR:
            return arb.pos_inf()
        inner, outer = ball(origin) * u.low.exp(), ball(origin) * u.high.exp()
        sine, cosine = u.height.sin_cos()
        return outer * majorant(Region(inner * cosine, outer, outer * sine))

    return bound


def span(tail: Tail, origin: Rational, log2_error: float) -> Rational:
    """Heuristic: about the least u ≥ 0 from which on the tail is below 2^log2_error."""

    def enough(u: Rational) -> bool:
        return log2_size(tail(ball(origin) * ball(u).exp())) < log2_error

    low, high = mpq(0), mpq(1)
    while not enough(high):
        low, high = high, 2 * high
        if high > _MAX_SPAN:
            raise CertificationError("the integrand falls off too slowly at large energies")
    while high - low > max(mpq(1, 16), high / 256):
        middle = (low + high) / 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high


def mass(majorant: Majorant, tail: Tail, origin: Rational) -> arb:
    """At least ∫|f| from origin on, and not much more."""
    bound = in_logarithm(majorant, origin)
    stop = span(tail, origin, math.inf)
    body = absolute_integral(bound, mpq(0), stop)
    if (further := span(tail, origin, log2_size(body))) > stop:
        body, stop = body + absolute_integral(bound, stop, further), further
    return body + tail(ball(origin) * ball(stop).exp())


def integral(f: EnergyFunction, threshold: Rational, bits: float) -> arb:
    """∫ f from a threshold > 0 on, to `bits` bits of ∫|f|."""

    def tail(start: arb) -> arb:
        return f.decay(start).integral(start)

    with precision(ESTIMATE_BITS):
        log2_error = log2_size(mass(f.majorant, tail, threshold)) - bits - 16
        stop = span(tail, threshold, log2_error)
        rule = plan(in_logarithm(f.majorant, threshold), mpq(0), stop, log2_error)
        error = rule.error + tail(ball(threshold) * ball(stop).exp())
    with precision(bits + 64 + rule.extra_bits()):
        nodes = ((ball(threshold) * u.exp(), weight) for u, weight in rule.nodes())
        return sum((weight * omega * f(omega) for omega, weight in nodes), plus_minus(error))


def integral_from_zero(f: EnergyFunction, typical: Rational, bits: float) -> arb:
    """∫₀^∞ f, for a function that is analytic at 0 and varies on the scale `typical`."""
    above = integral(f, typical, bits)
    with precision(ESTIMATE_BITS):
        size = abs(above) + absolute_integral(f.majorant, mpq(0), typical)
        rule = plan(f.majorant, mpq(0), typical, log2_size(size) - bits - 16)
    with precision(bits + 64 + rule.extra_bits()):
        return sum((weight * f(x) for x, weight in rule.nodes()), above + plus_minus(rule.error))
