"""The coefficients at finite temperature, for 0 < t ≤ β/2.

In y = log tan(πt/2β) the metric is a convolution with the paper's eigenvalues (lemma 49). So is its
regulated inverse, whose integral over s has a closed form R (lemma 51). What remains is

    g(t) = √cosh y · ∫ dy′ R(y − y′) f(t′)/√cosh y′,

which a trapezoid rule turns into a matrix product over its nodes (lemma 52).
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    LN2,
    ball,
    largest,
    log2_size,
    plus_minus,
    precision,
    scaled_rows,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.convolutions import Convolution, Sharp, Tikhonov
from precise_ilt.continuum.mellin import smallness_bits
from precise_ilt.continuum.thermal_basis import Circle
from precise_ilt.continuum.thermal_sources import Peaks, Smeared, Sources
from precise_ilt.kernels.choice import KernelChoice, groups, kernel_at

_STRIP = 1.5
"""How far from the real line the error bound looks. At π/2, cosh y vanishes."""
_RUN_LENGTH, _RUN_NODES = 2, 128


def coefficients(
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    period: Rational,
    parity: str,
    alpha: Rational,
    regulator: str,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[list[arb]]:
    """The solution of (A + α) g = f, in a row for each ω and a column for each t."""
    circle = Circle.of(period, parity)
    inverse = Sharp(alpha) if regulator == "cutoff" else Tikhonov(alpha)
    live = [t for t in ts if not circle.vanishes_at(t)]
    if not live or inverse.bound(0).is_zero():
        return [[arb(0)] * len(ts) for _ in omegas]
    results = []
    for group in [omegas] if kernel is None else groups(omegas):
        energies = [omega + (sigma or 0) for omega in group]
        goal = bits + _lost_bits(circle, live, energies, alpha)
        if kernel is None:
            sources: Sources = Peaks(circle, group)
        else:
            kernels = [kernel_at(kernel, omega, sigma) for omega in group]
            sources = Smeared(circle, kernels, energies, goal)
        for row in _solve(circle, inverse, sources, live, goal + sources.excess_bits):
            values = dict(zip(live, row, strict=True))
            results.append([values.get(t, arb(0)) for t in ts])
    return results


def _lost_bits(
    circle: Circle, ts: Sequence[Rational], energies: Sequence[Rational], alpha: Rational
) -> float:
    """Heuristic: how far the results lie below the terms of their sums."""
    low, high = (circle.period * energy for energy in (min(energies), max(energies)))
    first, last = min(ts) / circle.period, max(ts) / circle.period
    # In y, f has its bulk near t = min(β, 1/ω), and g falls off to both sides.
    apart = max(smallness_bits(first * max(low, 1)), smallness_bits(1 / (last * high)))
    lost = 8 + apart + (smallness_bits(alpha) + smallness_bits(1 / high)) / 2
    if circle.sign < 0:
        lost += smallness_bits(low) + smallness_bits(1 - 2 * last)
    return lost


@dataclass(frozen=True)
class Rule:
    """The nodes ±(j + 1/2) · step for j < count."""

    step: Rational
    count: int

    def runs(self) -> Iterator[list[arb]]:
        """The positive nodes, a few neighbours at a time."""
        size = min(_RUN_NODES, math.ceil(_RUN_LENGTH / self.step))
        for start in range(0, self.count, size):
            indices = range(start, min(start + size, self.count))
            yield [ball((2 * j + 1) * self.step / 2) for j in indices]

    def strip_error(self, inverse: Convolution) -> arb:
        """Lemma 52, like `tail_error` for |f| ≤ 1."""
        on_edge = 6 * inverse.bound(_STRIP) * arb(_STRIP).cos().rsqrt()
        return 2 * on_edge / (2 * arb.pi() * _STRIP / ball(self.step)).expm1()

    def tail_error(self, inverse: Convolution, farthest: arb) -> arb:
        """The nodes that are left out, for |y| ≤ farthest."""
        end = ball(self.count * self.step)
        return 6 * (-end / 2).exp() * inverse.bound_beyond(end - farthest)


def choose_rule(inverse: Convolution, farthest: arb, bits: float) -> Rule:
    """Heuristic: a rule that errs by about 2^(−bits) R(0)."""
    goal = log2_size(inverse.bound(0)) - bits
    widest = 2 * math.pi * _STRIP / ((log2_size(inverse.bound(_STRIP)) + 6 - goal) * LN2)
    unit = mpq(2) ** (math.floor(math.log2(widest)) - 5)  # short, so that the nodes are exact
    rule = Rule(math.floor(widest / unit) * unit, 1)
    while (excess := log2_size(rule.tail_error(inverse, farthest)) - goal) > 0:
        rule = Rule(rule.step, rule.count + math.ceil((1 + excess / 3) / float(rule.step)))
    return rule


def _solve(
    circle: Circle, inverse: Convolution, sources: Sources, ts: Sequence[Rational], bits: float
) -> list[list[arb]]:
    with precision(ESTIMATE_BITS):
        farthest = largest([circle.coordinate(min(ts))])
        rule = choose_rule(inverse, farthest, bits)
        per_size = rule.strip_error(inverse) + rule.tail_error(inverse, farthest)
        errors = [
            plus_minus(size * per_size + missed * inverse.norm())
            for size, missed in zip(sources.sizes(), sources.missed_norms(), strict=True)
        ]
    with precision(bits + 48):
        ys, function = [circle.coordinate(t) for t in ts], inverse.function()
        total = arb_mat([[error] * len(ts) for error in errors])
        times = ([circle.time(-node) for node in run] for run in rule.runs())
        for run, values in zip(rule.runs(), sources.along(times), strict=True):
            # The nodes at ±y′ share f, up to the parity.
            weights = [ball(rule.step) * node.cosh().rsqrt() for node in run]
            folded = [
                [weight * (function(y + node) + circle.sign * function(y - node)) for y in ys]
                for node, weight in zip(run, weights, strict=True)
            ]
            total += values.transpose() * arb_mat(folded)
        roots = [y.cosh().sqrt() for y in ys]
        total = scaled_rows(total.transpose(), roots).transpose()
        if isinstance(inverse, Tikhonov):
            total = (sources.at(ts) - total) / ball(inverse.alpha)
        rows: list[list[arb]] = total.tolist()
        return rows
