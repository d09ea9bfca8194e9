"""⟨b|(H + α)⁻¹|b′⟩ for the infinite Hilbert matrix H = 1/(n + m + λ), as an integral over s.

With the transforms A(s) and B(s) of the two vectors it is ∫₀^∞ W A B ds, where

    W = M/(|λ_s|² + α) = M cosh πs/(π + α cosh πs),

with the measure M of `hilbert.py`. For the paper's λ = 2, M cosh πs = 2π s (s² + 1/4) tanh πs.
On the nodes of a rule this is a matrix product.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from operator import mul
from typing import TypeAlias

from flint import acb, acb_mat, arb, arb_mat

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    chunks,
    largest_ratio,
    log2_size,
    plus_minus,
    precision,
    scaled_rows,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.trapezoid import Envelope, Rule, choose_rule
from precise_ilt.continuum.tikhonov import branches, collision_bits
from precise_ilt.lattice.hilbert import Hilbert
from precise_ilt.lattice.vectors import Vectors

_Node: TypeAlias = tuple[acb, arb]
_RUNS, _SHORTEST_RUN = 5, 40
_ROUNDING_BITS = 4


def resolvent(
    alphas: Sequence[Rational], left: Vectors, right: Vectors, bits: float
) -> list[arb_mat]:
    """For each α, a matrix with a row for each vector of `left`, and a column for `right`."""
    with precision(ESTIMATE_BITS):
        rule, working = plan(alphas, left, right, bits)
    with precision(working):
        return resolvent_by_rule(alphas, left, right, rule, working)


def resolvent_by_rule(
    alphas: Sequence[Rational], left: Vectors, right: Vectors, rule: Rule, bits: float
) -> list[arb_mat]:
    """Enclosures from any rule of even depth: a poor one only makes them wide."""
    nodes = _fixed_nodes(rule, left.matrix, bits)
    with precision(ESTIMATE_BITS):
        error, decay = _error_times_alpha(left, right, rule)
    poles = _pole_terms(alphas, left, right, rule, bits)
    totals = [error / ball(alpha) + terms for alpha, terms in zip(alphas, poles, strict=True)]
    size = len(left.scales())
    stacked = arb_mat(len(alphas) * size, len(right.scales()))
    width = left.width() + right.width() + (len(alphas) - 1) * size
    for chunk, excess in _runs(nodes, rule, width, decay):
        points = [s for s, _ in chunk]
        with precision(min(bits, max(ESTIMATE_BITS, excess + 8) + left.matrix.guard_bits)):
            on_left, on_right = left.transforms(points).real, right.transforms(points).real
        fractions = [(numerator, (arb.pi() * s).cosh().real) for s, numerator in chunk]
        weights = [
            [numerator / (arb.pi() + alpha * cosh) for numerator, cosh in fractions]
            for alpha in map(ball, alphas)
        ]
        vectors = on_left.transpose().tolist()
        # W·A at the nodes, in a row for each α and each vector of `left`.
        entries = [x for row in weights for vector in vectors for x in map(mul, row, vector)]
        stacked += arb_mat(len(alphas) * size, len(chunk), entries) * on_right
    rows = stacked.tolist()
    return [total + arb_mat(rows[i * size : (i + 1) * size]) for i, total in enumerate(totals)]


def _runs(
    nodes: Sequence[_Node], rule: Rule, width: int, decay: Envelope
) -> Iterator[tuple[Sequence[_Node], float]]:
    """Runs of nodes, each with the bits by which its terms may exceed those that are left out."""
    length = max(_SHORTEST_RUN, math.ceil(rule.count / _RUNS))
    for start in range(0, rule.count, length):
        with precision(ESTIMATE_BITS):
            ratio = decay.integral(ball(start * rule.step)) / rule.tail_error(decay)
        for chunk in chunks(nodes[start : min(start + length, rule.count)], width):
            yield chunk, log2_size(ratio)
    for chunk in chunks(nodes[rule.count :], width):
        yield chunk, math.inf


def regulator_bits(alphas: Sequence[Rational]) -> float:
    """Heuristic: error bounds go as 1/α, and results as 1/α² once α is large."""
    return max(abs(log2_size(ball(alpha))) for alpha in alphas)


def _fixed_nodes(rule: Rule, matrix: Hilbert, bits: float) -> list[_Node]:
    """The points that do not move with α, each with its weight times π + α cosh πs."""
    nodes = [(acb(s), ball(rule.step) * matrix.numerator(s)) for s in rule.nodes()]
    with precision(8 * bits):  # the recurrence for F_n magnifies the radius of a pole
        poles = matrix.poles(rule.depth)
    return nodes + [(pole, (rule.pole_weight(pole) * residue).real) for pole, residue in poles]


def _pole_terms(
    alphas: Sequence[Rational], left: Vectors, right: Vectors, rule: Rule, bits: float
) -> list[arb_mat]:
    """Lemma 7: at the zeros of π + α cosh πs, W has the residue 2s·gammas/(πα)."""
    bits += max(map(collision_bits, alphas))
    totals = []
    for run in chunks(alphas, rule.depth * (left.width() + right.width())):
        with precision(8 * bits):  # the recurrence for F_n magnifies the radius of a pole
            poles_by_alpha = [_regulator_poles(alpha, rule.depth) for alpha in run]
        with precision(bits):
            points = [s for poles in poles_by_alpha for s, _ in poles]
            on_left, on_right = left.transforms(points).tolist(), right.transforms(points).tolist()
            start = 0
            for alpha, poles in zip(run, poles_by_alpha, strict=True):
                stop = start + len(poles)
                factor = 2 / (arb.pi() * ball(alpha))
                residues = [count * factor * s * left.matrix.gammas(s) for s, count in poles]
                weights = [
                    rule.pole_weight(s) * x for (s, _), x in zip(poles, residues, strict=True)
                ]
                one = scaled_rows(acb_mat(on_left[start:stop]), weights).transpose()
                two = acb_mat(on_right[start:stop])
                totals.append(one.real * two.real - one.imag * two.imag)  # Re(one · two)
                start = stop
    return totals


def _regulator_poles(alpha: Rational, depth: int) -> list[tuple[acb, int]]:
    """Lemma 2: the zeros ±s₀ + i(2k + 1) below Im s = depth, each with how often it counts."""
    heights = range(1, depth, 2)
    return [(root + acb(0, height), count) for root, count in branches(alpha) for height in heights]


def _error_times_alpha(left: Vectors, right: Vectors, rule: Rule) -> tuple[arb_mat, Envelope]:
    """Balls around 0 for the strip and the tail, each of rank one, and the envelope on the axis."""
    reach = rule.tuned_to or float(rule.count * rule.step)
    by_left, by_right = [], []
    for depth, error in ((rule.depth, rule.strip_error), (0, rule.tail_error)):
        us, left_growth = left.majorants(depth, reach)
        vs, right_growth = right.majorants(depth, reach)
        envelope = left.matrix.weight_envelope(depth).times(arb(1), left_growth + right_growth)
        unit = error(envelope)
        by_left.append([plus_minus(unit * u) for u in us])
        by_right.append(vs)
    return arb_mat(by_left).transpose() * arb_mat(by_right), envelope


def plan(
    alphas: Sequence[Rational], left: Vectors, right: Vectors, bits: float
) -> tuple[Rule, float]:
    """Heuristic: a rule and a precision that leave `bits` bits of a result of the usual size."""
    goal = bits + regulator_bits(alphas)
    sides = (left, left.scales()), (right, right.scales())

    def envelope(reach: float, depth: int) -> Envelope:
        result = left.matrix.weight_envelope(depth)
        for vectors, scales in sides:
            sizes, growth = vectors.majorants(depth, reach)
            result = result.times(largest_ratio(sizes, scales), growth)
        return result

    # The bounds are tightest near one σ, which should be the cut that they lead to.
    reach, cuts = goal / 3 + 10, {}
    for _ in range(5):
        cuts[reach] = envelope(reach, 0).reach(-goal)
        reach = math.sqrt(reach * cuts[reach])
    reach = min(cuts, key=cuts.__getitem__)
    rule = choose_rule(partial(envelope, reach), -goal, len(alphas))
    terms = sum(_term_bits(vectors, scales, reach) for vectors, scales in sides)
    # The terms are tiny where a sampling's exponentials leave nothing of its kernel.
    working = max(bits, goal + terms + _ROUNDING_BITS)
    return replace(rule, tuned_to=reach), working + left.matrix.guard_bits


def _term_bits(vectors: Vectors, scales: Sequence[arb], reach: float) -> float:
    """Heuristic: a side's factor in the terms. A bound that grows with s is far above the norm."""
    sizes, growth = vectors.majorants(0, reach)
    return log2_size(largest_ratio(vectors.norms() if growth > 0 else sizes, scales))
