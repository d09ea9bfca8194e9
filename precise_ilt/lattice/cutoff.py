"""The sharp cut: only the modes with |λ_s|² ≥ α are inverted, those with s ≤ s₀ (lemma 62).

    ⟨b|R|b′⟩ = ∫₀^s₀ ds M(s) A(s) B(s)/|λ_s|²,        cosh πs₀ = π/α

Without the 1/|λ_s|² it is ⟨b|RH|b′⟩, the projection on those modes.
"""

from flint import acb, arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    chunks,
    largest,
    largest_ratio,
    log2_size,
    plus_minus,
    precision,
    scaled_rows,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import GaussRule, Majorant, Region, absolute_integral, plan
from precise_ilt.continuum.tikhonov import collision_bits
from precise_ilt.lattice.hahn import recurrence_loss
from precise_ilt.lattice.vectors import Vectors


def is_below_pi(alpha: Rational) -> bool:
    with precision(ESTIMATE_BITS):
        bits = ESTIMATE_BITS + collision_bits(alpha)
    with precision(2 * bits):
        return bool(not ball(alpha) > arb.pi())


def last_mode(alpha: Rational) -> arb:
    """s₀, for α < π."""
    return (arb.pi() / ball(alpha)).acosh() / arb.pi()


def cut_inverse(
    alpha: Rational, left: Vectors, right: Vectors, bits: float, projection: bool = False
) -> arb_mat:
    """A row for each vector of `left`, and a column for `right`. The rule is in u = s/s₀."""
    near_pi = collision_bits(alpha)
    with precision(ESTIMATE_BITS + near_pi):
        end = last_mode(alpha)
        majorant = _majorant(left, right, end, projection)
        # Just below π few modes are left, and the result falls like s₀³.
        goal = bits + 8 - 3 * min(0.0, log2_size(end))
        rule = plan(majorant, mpq(0), mpq(1), -goal)
        terms = max(0.0, log2_size(absolute_integral(majorant, mpq(0), mpq(1))))
    with precision(goal + terms + left.matrix.guard_bits + 32):
        return by_rule(alpha, left, right, rule, projection, near_pi + 3 * (goal + terms))


def by_rule(
    alpha: Rational,
    left: Vectors,
    right: Vectors,
    rule: GaussRule,
    projection: bool,
    node_bits: float,
) -> arb_mat:
    """An enclosure, if the rule's error holds for `_majorant`."""
    with precision(ESTIMATE_BITS):
        error = arb_mat([[plus_minus(rule.error * u)] for u in left.scales()])
        total = error * arb_mat([right.scales()])
        end = last_mode(alpha)
        node_bits += recurrence_loss(acb(end if end.is_finite() else 1), 20_000)
    with precision(node_bits):  # the recurrence for F_n magnifies the radius of a node
        end = last_mode(alpha)
        nodes = [(end * u, end * weight) for u, weight in rule.nodes()]
    for chunk in chunks(nodes, left.width() + right.width()):
        points = [acb(s) for s, _ in chunk]
        weights = [
            weight * left.matrix.numerator(s) / ((arb.pi() * s).cosh() if projection else arb.pi())
            for s, weight in chunk
        ]
        weighted = scaled_rows(left.transforms(points).real, weights)
        total += weighted.transpose() * right.transforms(points).real
    return total


def _majorant(left: Vectors, right: Vectors, end: arb, projection: bool) -> Majorant:
    """Of the integrand over u, in units of the scales of the two vectors."""
    reach, scales = float(end) + 1, (left.scales(), right.scales())
    known: dict[int, tuple[arb, arb]] = {}

    def transforms(quarters: int) -> tuple[arb, arb]:
        """Size and growth of both, up to a height that is rounded up so that it can be kept."""
        if quarters not in known:
            size, growth = arb(1), arb(0)
            for vectors, units in zip((left, right), scales, strict=True):
                sizes, its_growth = vectors.majorants(quarters / 4, reach)
                size *= largest_ratio(sizes, units)
                growth += its_growth
            known[quarters] = size, growth
        return known[quarters]

    def majorant(u: Region) -> arb:
        region = Region(end * u.low, end * u.high, end * u.height)
        bound = left.matrix.numerator_majorant(region)
        if projection:
            bound /= _least_cosh(region)
        if not bound.is_finite():
            return arb.pos_inf()
        size, growth = transforms(int(4 * float(region.height.upper())) + 2)
        return end * bound * size * (growth * largest([region.low, region.high])).exp()

    return majorant


def _least_cosh(region: Region) -> arb:
    """|cosh πs|² = sinh² π Re s + cos² π Im s"""
    floor = (arb.pi() * region.distance(arb(0))).sinh().lower()
    return floor.max(region.height.cos_pi().lower()) if region.height < 0.5 else floor
