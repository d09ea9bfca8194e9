"""Filters: the factors under the integrals over s that hold the regulator α (lemma 16).

The word is that of regularisation theory, where |λ_s|²/(|λ_s|² + α) is Tikhonov's filter.
The other regulator is the sharp cut (lemma 48).
"""

from dataclasses import dataclass
from typing import NamedTuple

from flint import acb, arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    complex_plus_minus,
    endpoints,
    largest,
    log2_size,
    precision,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.continuum.tikhonov import branches, collision_bits

_ZERO, _HALF = mpq(0), mpq(1, 2)
_I = acb(0, 1)


class LogGamma(NamedTuple):
    """On a region, the function lies in middle + slope · offset."""

    middle: acb
    slope: acb
    offset: acb

    def conjugate(self) -> "LogGamma":
        """The same for Γ(x − is)."""
        return LogGamma(self.middle.conjugate(), self.slope.conjugate(), self.offset)

    def combine(self, factor: Rational, other: "LogGamma", other_factor: Rational) -> acb:
        one, two = ball(factor), ball(other_factor)
        slope = one * self.slope + two * other.slope
        return one * self.middle + two * other.middle + slope * self.offset

    def bound(self) -> arb:
        """At least |Γ|."""
        return (self.middle + self.slope * self.offset).real.upper().exp()


def log_gamma(x: Rational, region: Region) -> LogGamma:
    """log Γ(x + is) for x > 0, on a region of s. Arb's own enclosure fails on wide balls."""
    box, centre = region.box(), ball(x)
    gap, left = region.distance(arb(0)), (centre - region.height).lower()
    nearest = (gap * gap + left.max(0) * left.max(0)).sqrt()
    farthest = abs(acb(centre + region.height, largest([region.low, region.high])))
    corners = [
        arb.atan2(y, centre + side * region.height)
        for y in (region.low, region.high)
        for side in (-1, 1)
    ]
    angle = corners[0].union(corners[1]).union(corners[2]).union(corners[3])
    digamma = acb(nearest.log().union(farthest.log()), angle)
    digamma += complex_plus_minus(arb.pi() / (nearest * (2 if left > 0 else 1)))
    middle = box.real.mid()
    return LogGamma(acb(centre, middle).lgamma(), _I * digamma, box - middle)


@dataclass(frozen=True)
class Filter:
    """λ_{s,p}^power_p · λ*_{s,q}^power_q / (λ_{s,p} λ*_{s,q} + α)

    Below, log_p and log_q are log λ_{s,p} and log λ*_{s,q}.
    """

    alpha: Rational
    power_p: Rational
    power_q: Rational
    p: Rational = _ZERO
    q: Rational = _ZERO

    def __call__(self, s: arb) -> acb:
        log_p = acb(ball(self.p + _HALF), s).lgamma()
        log_q = log_p.conjugate() if self.p == self.q else acb(ball(self.q + _HALF), -s).lgamma()
        top = (ball(self.power_p) * log_p + ball(self.power_q) * log_q).exp()
        return top / ((log_p + log_q).exp() + ball(self.alpha))

    def majorant(self, region: Region) -> arb:
        """Finite only where the denominator is proved not to vanish."""
        log_p = log_gamma(self.p + _HALF, region)
        log_q = (log_p if self.p == self.q else log_gamma(self.q + _HALF, region)).conjugate()
        product, alpha = log_p.combine(mpq(1), log_q, mpq(1)), ball(self.alpha)
        least, most = product.real.lower().exp(), product.real.upper().exp()
        by_angle = (least + alpha) * (product.imag / 2).cos().abs_lower()
        floor = (alpha - most).lower().max((least - alpha).lower()).max(by_angle.lower())
        top = log_p.combine(self.power_p, log_q, self.power_q).real.upper().exp()
        return top / floor if floor > 0 else arb.pos_inf()

    def tail(self, start: arb) -> arb:
        """At least the integral of the absolute value over s ≥ start > 0."""
        p, q = ball(self.p + _HALF), ball(self.q + _HALF)
        log_p, log_q = acb(p, start).lgamma().real, acb(q, start).lgamma().real
        floor = ball(self.alpha) - (log_p + log_q).exp()
        rate = ball(self.power_p) * (start / p).atan() + ball(self.power_q) * (start / q).atan()
        top = (ball(self.power_p) * log_p + ball(self.power_q) * log_q).exp()
        return top / (floor * rate) if floor > 0 else arb.pos_inf()

    def cut(self, bits: float) -> tuple[Rational, arb]:
        """Where a quadrature may stop, and the `tail` from there, which is about 2^(−bits)."""
        stop = 4
        while not log2_size(self.tail(arb(stop))) < -bits:
            stop += 1 + stop // 32
        return mpq(stop), self.tail(arb(stop))


class _SharpFilter(Filter):
    """The filter at α = 0 up to s₀, where |λ_s|² = α, and 0 beyond (lemma 48). It has p = q = 0.

    The value and the majorant are those of the first piece, since quadratures stay below `cut`.
    """

    def __call__(self, s: arb) -> acb:
        log = acb(0.5, s).lgamma()
        return (ball(self.power_p - 1) * log + ball(self.power_q - 1) * log.conjugate()).exp()

    def majorant(self, region: Region) -> arb:
        if self.power_p == self.power_q == 1:
            return arb(1)
        log = log_gamma(_HALF, region)
        return log.combine(self.power_p - 1, log.conjugate(), self.power_q - 1).real.upper().exp()

    def tail(self, start: arb) -> arb:
        largest_value = ball(self.alpha) ** ball((self.power_p + self.power_q) / 2 - 1)
        return largest_value * (last_mode(self.alpha) - start).upper().max(0)

    def cut(self, bits: float) -> tuple[Rational, arb]:
        with precision(max(bits, ESTIMATE_BITS) + abs(log2_size(ball(self.alpha))) + 16):
            stop, _ = endpoints(last_mode(self.alpha))
            with precision(working_bits() + ESTIMATE_BITS):
                return stop, self.tail(ball(stop))


def last_mode(alpha: Rational) -> arb:
    """The s₀ at which |λ_s|² = α, to the working precision. Above α = π it is exactly 0."""
    with precision(working_bits() + collision_bits(alpha) + 32):
        root, _ = branches(alpha)[0]
        return root.real


class _ParsevalFilter(Filter):
    """1 − (1 − w)² = w(2 − w), for w = |λ_s|²/(|λ_s|² + α) and so 1 − w = α/(|λ_s|² + α)."""

    def __call__(self, s: arb) -> acb:
        w = super().__call__(s)
        return w * (2 - w)

    def majorant(self, region: Region) -> arb:
        w = super().majorant(region)
        return w * (2 + w)

    def tail(self, start: arb) -> arb:
        return 2 * super().tail(start)


_REGULATORS = {"tikhonov": Filter, "cutoff": _SharpFilter}


def coefficient_filter(
    alpha: Rational, p: Rational = _ZERO, q: Rational = _ZERO, regulator: str = "tikhonov"
) -> Filter:
    """λ_{s,p}/(λ_{s,p} λ*_{s,q} + α) of eq. (18)."""
    return _REGULATORS[regulator](alpha, power_p=mpq(1), power_q=_ZERO, p=p, q=q)


def absolute_filter(alpha: Rational, regulator: str = "tikhonov") -> Filter:
    """|λ_s|/(|λ_s|² + α) of eq. (S12)."""
    return _REGULATORS[regulator](alpha, _HALF, _HALF)


def delta_filter(
    alpha: Rational, p: Rational = _ZERO, q: Rational = _ZERO, regulator: str = "tikhonov"
) -> Filter:
    """|λ_s|²/(|λ_s|² + α) of eq. (12), and its form with p and q."""
    return _REGULATORS[regulator](alpha, power_p=mpq(1), power_q=mpq(1), p=p, q=q)


def parseval_filter(alpha: Rational) -> Filter:
    """1 − α²/(|λ_s|² + α)², the complement of the factor in eq. (31)."""
    return _ParsevalFilter(alpha, mpq(1), mpq(1))
