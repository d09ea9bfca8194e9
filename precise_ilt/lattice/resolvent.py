"""⟨b|(H + α)⁻¹|b′⟩ for the infinite Hilbert matrix H = 1/(n + m + 2), as an integral over s.

With the transforms A(s) and B(s) of the two vectors it is ∫₀^∞ W A B ds, where
W = 2π s (s² + 1/4) tanh πs / (π + α cosh πs). On the nodes of a rule this is a matrix product.
"""

from collections.abc import Sequence
from operator import mul

from flint import acb, acb_mat, arb, arb_mat

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    chunks,
    largest,
    log2_size,
    plus_minus,
    precision,
    scaled_rows,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.trapezoid import Envelope, Rule, choose_rule
from precise_ilt.continuum.tikhonov import branches, collision_bits
from precise_ilt.lattice.sides import Side


def resolvent(alphas: Sequence[Rational], left: Side, right: Side, bits: float) -> list[arb_mat]:
    """For each α, a matrix with a row for each vector of `left`, and a column for `right`."""
    with precision(ESTIMATE_BITS):
        rule, working = plan(alphas, left, right, bits)
    with precision(working):
        return resolvent_by_rule(alphas, left, right, rule, working)


def resolvent_by_rule(
    alphas: Sequence[Rational], left: Side, right: Side, rule: Rule, bits: float
) -> list[arb_mat]:
    """Enclosures from any rule of even depth: a poor one only makes them wide."""
    nodes = _fixed_nodes(rule)
    with precision(ESTIMATE_BITS):
        error = _error_times_alpha(left, right, rule)
    poles = _pole_terms(alphas, left, right, rule, bits)
    totals = [error / ball(alpha) + terms for alpha, terms in zip(alphas, poles, strict=True)]
    size = len(left.scales())
    stacked = arb_mat(len(alphas) * size, len(right.scales()))
    for chunk in chunks(nodes, left.width() + right.width() + (len(alphas) - 1) * size):
        points = [s for s, _ in chunk]
        on_left, on_right = left.transforms(points).real, right.transforms(points).real
        fractions = [(top, (arb.pi() * s).cosh().real) for s, top in chunk]
        weights = [[top / (arb.pi() + ball(x) * cosh) for top, cosh in fractions] for x in alphas]
        vectors = on_left.transpose().tolist()
        entries = [x for row in weights for vector in vectors for x in map(mul, row, vector)]
        stacked += arb_mat(len(alphas) * size, len(chunk), entries) * on_right
    rows = stacked.tolist()
    return [total + arb_mat(rows[i * size : (i + 1) * size]) for i, total in enumerate(totals)]


def regulator_bits(alphas: Sequence[Rational]) -> float:
    """Heuristic: error bounds go as 1/α, and results as 1/α² once α is large."""
    return max(abs(log2_size(ball(alpha))) for alpha in alphas)


def weight_envelope(depth: int) -> Envelope:
    """Lemma 7: a bound on α|W| along the line Im s = depth, for an even depth."""
    if depth % 2:
        raise ValueError("lemma 7 needs an even depth")
    return Envelope(4 * arb.pi(), arb(depth) + 0.5, arb.pi())


def _fixed_nodes(rule: Rule) -> list[tuple[acb, arb]]:
    """The points that do not move with α, each with its weight times π + α cosh πs."""
    pi = arb.pi()
    points = [acb(s) for s in rule.nodes()]
    weights = [
        ball(rule.step) * 2 * pi * s * (s * s + 0.25) * (pi * s).tanh() for s in rule.nodes()
    ]
    for k in range(1, rule.depth):  # lemma 7: the poles of tanh πs, whose residue is 1/π
        pole = acb(0, k + 0.5)
        points.append(pole)
        weights.append((rule.pole_weight(pole) * 2 * pole * (pole * pole + 0.25)).real)
    return list(zip(points, weights, strict=True))


def _pole_terms(
    alphas: Sequence[Rational], left: Side, right: Side, rule: Rule, bits: float
) -> list[arb_mat]:
    """Lemma 7: at the zeros of π + α cosh πs, W has the residue −2s(s² + 1/4)/π."""
    bits += max(map(collision_bits, alphas))
    totals = []
    for run in chunks(alphas, rule.depth * (left.width() + right.width())):
        with precision(8 * bits):  # the recurrence for F_n magnifies the radius of a pole
            heights = range(1, rule.depth, 2)
            poles = [[(s + acb(0, h), n) for s, n in branches(x) for h in heights] for x in run]
        with precision(bits):
            points = [s for its in poles for s, _ in its]
            on_left, on_right = (iter(x.transforms(points).tolist()) for x in (left, right))
            for its in poles:
                weights = [-2 * n * rule.pole_weight(s) * s * (s * s + 0.25) for s, n in its]
                one, two = (acb_mat([next(rows) for _ in its]) for rows in (on_left, on_right))
                one = scaled_rows(one, [weight / arb.pi() for weight in weights]).transpose()
                totals.append(one.real * two.real - one.imag * two.imag)
    return totals


def _error_times_alpha(left: Side, right: Side, rule: Rule) -> arb_mat:
    """Balls around 0 for the strip and the tail. Each of the two has rank one."""
    reach = float(rule.count * rule.step)
    by_left, by_right = [], []
    for depth, error in ((rule.depth, rule.strip_error), (0, rule.tail_error)):
        (us, left_growth), (vs, right_growth) = (s.majorants(depth, reach) for s in (left, right))
        unit = error(weight_envelope(depth).times(arb(1), left_growth + right_growth))
        by_left.append([plus_minus(unit * u) for u in us])
        by_right.append(vs)
    return arb_mat(by_left).transpose() * arb_mat(by_right)


def plan(alphas: Sequence[Rational], left: Side, right: Side, bits: float) -> tuple[Rule, float]:
    """Heuristic: a rule and a precision that leave `bits` bits of a result of the usual size."""
    goal = bits + regulator_bits(alphas)
    reach = goal / 3 + 10
    scales = left.scales(), right.scales()

    def envelope(depth: int) -> Envelope:
        result = weight_envelope(depth)
        for side, side_scales in zip((left, right), scales, strict=True):
            sizes, growth = side.majorants(depth, reach)
            size = largest(u / scale for u, scale in zip(sizes, side_scales, strict=True))
            result = result.times(size, growth)
        return result

    reach = envelope(0).reach(-goal)
    # The terms are tiny where a sampling's exponentials leave nothing of its kernel.
    working = max(bits, goal + log2_size(envelope(0).integral(arb(0))))
    return choose_rule(envelope, -goal), working
