"""J_s(x) = ∫₁^∞ e^(−x/y) P_s(y) dy/y, for x > 0 (lemmas 58 and 59)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from operator import mul

from flint import acb, arb, arb_mat

from precise_ilt.arithmetic.balls import (
    LN2,
    chunks,
    complex_plus_minus,
    log2_size,
    plus_minus,
    precision,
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
from precise_ilt.continuum.conical.legendre import branch_factor

# The bound takes a term for each unit of height, and no rule gains from more.
_MAX_HEIGHT = 24


class ReflectedLaplace(Family):
    def scale(self, x: arb) -> arb:
        return (1 + x).rsqrt()

    def fall(self, low: arb, high: arb, gap: arb, height: arb) -> Fall:
        if not height < _MAX_HEIGHT:
            return Fall(arb.pos_inf(), arb(0))
        angle, order = arb(steep_angle(gap, height)), math.floor(float(height) + 0.75)
        moments = {k: _moment_bound(k, height, angle) for k in (order, order + 1)}
        for k in reversed(range(order)):
            nearest = (k + 0.5 - height).lower().max(0)
            floor = ((gap * gap + nearest * nearest) * (gap * gap + (k + 0.5) ** 2)).sqrt()
            if not floor > 0:
                return Fall(arb.pos_inf(), angle)
            moments[k] = moments[k + 2] / floor
        total = moments[order]
        for k in reversed(range(order)):
            total = moments[k] + total * high / (k + 1) ** 2
        return Fall(total * (-angle * gap).exp() * (1 + high).sqrt(), angle)

    def cancelling_bits(self, largest_s: float, xs: Sequence[arb], bits: float) -> float:
        return min(float(max(xs)), _crossover(largest_s, bits + 64)) / LN2

    def tabulate(self, points: Sequence[arb], xs: Sequence[arb], bits: float, use: Use) -> None:
        s = float(max(points))
        # At s = 0 the two branches collide.
        goal = bits + pole_bits(points)
        small, large = split(xs, _crossover(s, goal))
        if small:
            top = max(float(xs[i]) for i in small)
            with precision(bits + top / LN2 + GUARD_BITS):
                terms = _ascending_terms(top, bits + 8)
                left = moments(points, terms)
                for run in chunks(small, terms * math.ceil(bits / 128)):
                    use(Part(run, left, taylor_terms([xs[i] for i in run], terms)))
        groups: dict[int, list[int]] = defaultdict(list)
        for i in large:
            groups[_descending_terms(s, log2_size(xs[i]), goal)].append(i)
        for terms, group in groups.items():
            for run in chunks(group, len(points)):
                with precision(goal + GUARD_BITS):
                    use(Part(run, descending(points, [xs[i] for i in run], terms)))


def _moment_bound(k: int, height: arb, angle: arb) -> arb:
    """Lemma 58: at least |n_k| e^(angle·|Re s|)."""
    power = arb(k + 0.5)
    if not height < power:
        return arb.pos_inf()
    gammas = ((power + height) / 2).gamma() * ((power - height) / 2).gamma()
    return gammas * arb(2) ** k / (2 * arb.const_sqrt_pi() * angle.cos() ** power)


def moments(points: Sequence[arb], terms: int) -> arb_mat:
    """Lemma 59: ∫ P_s(y) y^(−k−1) dy for k < terms, and then ±1 for the rest of the series."""
    steps = [(arb((k + 0.5) ** 2), (k + 1) * (k + 2)) for k in range(terms - 2)]
    rows = []
    for s in points:
        square = s * s
        ratios = [(shift + square) / divisor for shift, divisor in steps]
        row = [plus_minus(arb(1))] * (terms + 1)
        for k in 0, 1:
            gamma = abs(acb(k / 2 + 0.25, s / 2).gamma())
            first = gamma * gamma * 2**k / (2 * arb.const_sqrt_pi())
            row[k:terms:2] = accumulate(ratios[k::2], mul, initial=first)
        rows.append(row)
    return arb_mat(rows)


def taylor_terms(xs: Sequence[arb], terms: int) -> arb_mat:
    """(−x)ᵏ/k! for k ≤ terms, in a column for each x."""
    factors = [arb(-1) / k for k in range(1, terms + 1)]
    columns = [list(accumulate((x * f for f in factors), mul, initial=arb(1))) for x in xs]
    return arb_mat(columns).transpose()


def descending(points: Sequence[arb], xs: Sequence[arb], terms: int) -> arb_mat:
    """Lemma 59: the asymptotic series with its remainder."""
    growth = arb(2 * terms + 0.5).gamma() * (arb(10) / 9) ** (2 * terms)
    rows = []
    for s in points:
        nu = acb(0.5, -s)
        factor = branch_factor(s) * (-nu * arb.const_log2()).exp()
        row = [2 * factor * nu.gamma()]
        for k in range(terms - 1):
            pair = (nu + 2 * k) * (nu + (2 * k + 1))
            row.append(row[-1] * (pair * pair / (acb(k + 1, -s) * (4 * k + 4))))
        remainder = (90 * abs(factor) * (arb.pi() * s / 4).exp() + 2) * growth
        rows.append([*row, complex_plus_minus(remainder)])
    sums = power_sums(rows, [1 / (x * x) for x in xs])
    return real_branches(points, sums, [x.log() for x in xs], [x.rsqrt() for x in xs])


def _crossover(s: float, bits: float) -> float:
    """Heuristic: from which x on the asymptotic series reaches these bits."""
    return (bits * LN2 + math.pi * s / 4 + 10) / 0.9


def _ascending_terms(x: float, bits: float) -> int:
    """Heuristic: where xᵏ/k! has fallen below the goal."""
    k = max(2, math.ceil(x))
    while k * math.log(max(x, 1e-300)) - math.lgamma(k + 1) > -bits * LN2:
        k += 1 + k // 64
    return k


def _descending_terms(s: float, log2_x: float, bits: float) -> int:
    """Heuristic: one of a few numbers of terms, so that many x share it."""
    best, k = math.ceil(0.45 * _crossover(s, bits)), 2
    goal = -bits * LN2 - math.pi * s / 4 - 6
    while k < best and math.lgamma(2 * k + 0.5) - 2 * k * (log2_x * LN2 + math.log(0.9)) > goal:
        k *= 2
    return min(k, best)
