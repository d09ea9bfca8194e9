"""k_s(x) = ∫₁^∞ e^(−xy) P_s(y) dy = √(2/πx) K_{is}(x), for x > 0 (lemmas 56 and 57)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb, arb_mat

from precise_ilt.arithmetic.balls import (
    LN2,
    chunks,
    complex_plus_minus,
    log2_size,
    plus_minus,
    precision,
    working_bits,
)
from precise_ilt.continuum.conical.family import (
    GUARD_BITS,
    Fall,
    Family,
    Part,
    Use,
    pole_bits,
    power_sums,
    real_branches,
    split,
    steep_angle,
)

# Below this x the trapezoid rule grows long, and the series is short.
_CROSSOVER = 2.0**-8
_DEPTHS = [1.5 * 0.85**k for k in range(30)]


class Trapezoid(NamedTuple):
    """The nodes 0, step, … last·step in u, and the half width of the strip."""

    step: float
    last: int
    depth: float


class Bessel(Family):
    def scale(self, x: arb) -> arb:
        return (-x).exp() / x

    def fall(self, low: arb, high: arb, gap: arb, height: arb) -> Fall:
        saddle = math.asin(min(1.0, float(gap / high)))
        angle = arb(min(saddle, steep_angle(gap, height)))
        cosine = angle.cos()
        growth = (1 + (height + 0.5) / (low * cosine)).log() * (height - 0.5).max(0)
        return Fall((high * (1 - cosine) - angle * gap + growth).exp() * cosine.rsqrt(), angle)

    def cancelling_bits(self, largest_s: float, xs: Sequence[arb], bits: float) -> float:
        return 0.0

    def tabulate(self, points: Sequence[arb], xs: Sequence[arb], bits: float, use: Use) -> None:
        small, large = split(xs, _CROSSOVER)
        for run in chunks(small, len(points)):
            with precision(bits + pole_bits(points) + GUARD_BITS):
                chosen = [xs[i] for i in run]
                terms = math.ceil((bits + pole_bits(points)) / (2 - 2 * log2_size(max(chosen))))
                use(Part(run, by_series(points, chosen, terms + 1)))
        if large:
            with precision(bits + GUARD_BITS):
                rule = _choose_rule(float(max(points)), [float(xs[i]) for i in large], bits + 8)
                left = cosines(points, rule)
                for run in chunks(large, rule.last):
                    use(Part(run, left, exponentials([xs[i] for i in run], rule)))


def by_series(points: Sequence[arb], xs: Sequence[arb], terms: int) -> arb_mat:
    """Lemma 57, for x ≤ 1."""
    rows = []
    for s in points:
        row = [acb(0, s).gamma()]
        for k in range(1, terms + 1):
            row.append(row[-1] / (k * acb(k, -s)))
        row[-1] = complex_plus_minus(2 * abs(row[-1]))
        rows.append(row)
    sums = power_sums(rows, [x * x / 4 for x in xs])
    return real_branches(points, sums, [(2 / x).log() for x in xs], [_root(x) for x in xs])


def cosines(points: Sequence[arb], rule: Trapezoid) -> arb_mat:
    """Lemma 57: the factors that hold s. The last two are those of the strip and of the tail."""
    us = _nodes(rule)
    return arb_mat(
        [
            [*((s * u).cos() for u in us), plus_minus((s * rule.depth).exp()), plus_minus(arb(1))]
            for s in points
        ]
    )


def exponentials(xs: Sequence[arb], rule: Trapezoid) -> arb_mat:
    """Lemma 57: the factors that hold x, in a column for each."""
    us, depth = _nodes(rule), arb(rule.depth)
    rates = [-u.cosh() for u in us]
    aliasing = 2 / (2 * arb.pi() * depth / rule.step).expm1()
    columns = []
    for x in xs:
        root = _root(x)
        weight = root * rule.step
        needed = 2 + int(math.acosh(1 + working_bits() * LN2 / float(x)) / rule.step)
        column = [weight * (x * rate).exp() for rate in rates[:needed]]
        # The entries fall, so the last of them bounds the rest.
        column += [plus_minus(column[-1])] * (len(rates) - len(column))
        column[0] /= 2
        strip = aliasing * (-x * depth.cos()).exp() * depth.cos().rsqrt() / x
        tail = root * (x * rates[-1]).exp() / (x * us[-1].sinh())
        columns.append([*column, strip, tail])
    return arb_mat(columns).transpose()


def _nodes(rule: Trapezoid) -> list[arb]:
    return [j * arb(rule.step) for j in range(rule.last + 1)]


def _root(x: arb) -> arb:
    return (2 / (arb.pi() * x)).sqrt()


def _choose_rule(s: float, xs: Sequence[float], bits: float) -> Trapezoid:
    """Heuristic: the longest step that leaves these bits of the scale."""
    goal = bits * LN2
    step, depth = max(
        (2 * math.pi * d / (goal + s * d + max(xs) * (1 - math.cos(d))), d) for d in _DEPTHS
    )
    return Trapezoid(step, math.ceil(math.acosh(1 + goal / min(xs)) / step), depth)
