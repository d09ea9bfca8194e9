"""∫₀^∞ ds s tanh πs · A(s) B(s)/(|λ_s|² + α), or its sharp cut, as a matrix product (lemma 60)."""

import math
from dataclasses import dataclass

from flint import acb, arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    chunks,
    largest,
    log2_size,
    plus_minus,
    precision,
    scaled_rows,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region, plan
from precise_ilt.continuum.conical.factors import Factor
from precise_ilt.continuum.tikhonov import branches, collision_bits


@dataclass(frozen=True)
class TikhonovWeight:
    """s sinh πs/(π + α cosh πs). The variable of the rule is s itself."""

    alpha: Rational
    root: acb

    @classmethod
    def of(cls, alpha: Rational) -> "TikhonovWeight":
        return cls(alpha, _root(alpha))

    def unit(self) -> arb:
        return arb(1)

    def __call__(self, s: arb) -> arb:
        sinh, cosh = (arb.pi() * s).sinh_cosh()
        return s * sinh / (arb.pi() + ball(self.alpha) * cosh)

    def majorant(self, region: Region) -> arb:
        half_pi, total = arb.pi() / 2, arb(0)
        height = region.height + abs(self.root.imag)
        cosine = (half_pi * height).cos().lower().max(0) if height < 1 else arb(0)
        for place in self.root.real, -self.root.real:
            sinh = (half_pi * region.distance(place)).sinh().lower()
            floor = sinh * sinh + cosine * cosine
            total += (1 + 1 / floor).sqrt() if floor > 0 else arb.pos_inf()
        return _modulus(region) * total / (2 * ball(self.alpha))

    def cut(self, left: Factor, right: Factor, bits: float) -> tuple[Rational, arb]:
        """Where the rule ends, and a bound on the integral beyond."""
        stop = 4
        while True:
            one, two = (factor.fall(arb(stop), arb(0)) for factor in (left, right))
            rate = one.rate + two.rate
            tail = one.size * two.size * (stop + 1 / rate) / (rate * ball(self.alpha))
            if log2_size(tail) < -bits or not tail.is_finite():
                return mpq(stop), tail
            stop += 1 + stop // 32


@dataclass(frozen=True)
class CutoffWeight:
    """s sinh(πs)/π up to s₀, for α < π. The variable of the rule is s/s₀."""

    alpha: Rational

    def unit(self) -> arb:
        return _root(self.alpha).real

    def __call__(self, s: arb) -> arb:
        return s * (arb.pi() * s).sinh() / arb.pi()

    def majorant(self, region: Region) -> arb:
        reach = arb.pi() * largest([region.low, region.high])
        sinh = reach.cosh().min((arb.pi() * _modulus(region)).sinh())
        return _modulus(region) * sinh / arb.pi()

    def cut(self, left: Factor, right: Factor, bits: float) -> tuple[Rational, arb]:
        return mpq(1), arb(0)


def _modulus(region: Region) -> arb:
    return largest([region.low, region.high]) + region.height


def _root(alpha: Rational) -> acb:
    with precision(working_bits() + collision_bits(alpha)):
        return branches(alpha)[0][0]


def keeps_no_mode(alpha: Rational, regulator: str) -> bool:
    with precision(ESTIMATE_BITS):
        return regulator == "cutoff" and _root(alpha).real.is_zero()


def conical_integral(
    alpha: Rational, regulator: str, left: Factor, right: Factor, bits: float
) -> arb_mat:
    """A row for each function of `left` and a column for `right`, to 2^(−bits) of their scales."""
    with precision(ESTIMATE_BITS):
        sharp = regulator == "cutoff"
        weight = CutoffWeight(alpha) if sharp else TikhonovWeight.of(alpha)
        unit = weight.unit()
        bits -= 3 * min(0.0, log2_size(unit))  # near α = π a sharp cut leaves only s₀³

    def majorant(variable: Region) -> arb:
        region = Region(*(unit * x for x in variable))
        bound = unit * weight.majorant(region)
        if not bound.is_finite():
            return bound
        gap, height = region.distance(arb(0)), region.height.upper()
        return bound * left.fall(gap, height).size * right.fall(gap, height).size

    with precision(ESTIMATE_BITS):
        stop, tail = weight.cut(left, right, bits)
        rule = plan(majorant, mpq(0), stop, -bits - 4, int(bits))
        column = arb_mat([[plus_minus((tail + rule.error) * u)] for u in left.scales])
        total = column * arb_mat([right.scales])
        largest_s = float(unit * ball(stop))
        # Heuristic: the factors have absolute errors, which the weight's integral magnifies.
        sizes = [factor.fall(arb(0), arb(0)).size.max(1) for factor in (left, right)]
        terms = weight(arb(largest_s)) * largest_s * sizes[0] * sizes[1]
        working = max(bits + log2_size(terms), ESTIMATE_BITS) + 4
        lost = max(factor.cancelling_bits(largest_s, working) for factor in (left, right))
    with precision(working + lost + rule.extra_bits() + 64):
        unit = weight.unit()
        nodes = sorted(((unit * u, unit * w) for u, w in rule.nodes()), key=lambda n: n[0].mid())
        on_left, on_right = left.evaluator(), right.evaluator()
    width = len(left.scales) + len(right.scales) + math.ceil(200 * ((working + lost) / 400) ** 2)
    with precision(working + 32):
        for run in chunks(nodes, width):
            points = [s for s, _ in run]
            weighted = scaled_rows(on_left(points, working), [w * weight(s) for s, w in run])
            total += weighted.transpose() * on_right(points, working)
        return total
