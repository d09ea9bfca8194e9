"""J_s(x) = ∫₁^∞ e^(−x/y) P_s(y) dy/y, for x > 0 (lemmas 58 and 59)."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import mul

from flint import acb, arb, arb_mat, arb_poly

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
        angle, sizes = _taylor_bounds(_above(height), -_above(-gap))
        total = arb_poly(sizes)(high)
        return Fall(total * (-angle * gap).exp() * (1 + high).sqrt(), angle)

    def cancelling_bits(self, largest_s: float, xs: Sequence[arb], bits: float) -> float:
        return min(float(max(xs)), _crossover(largest_s, bits + 64)) / LN2

    def tabulate(self, points: Sequence[arb], xs: Sequence[arb], bits: float, use: Use) -> None:
        s = float(max(points))
        # At s = 0 the two branches collide.
        goal = bits + pole_bits(points)
        small, large = split(xs, _crossover(s, goal))
        for group in _grouped(small, lambda i: _size_class(float(xs[i]))).values():
            top = max(float(xs[i]) for i in group)
            with precision(bits + top / LN2 + GUARD_BITS):
                terms = _ascending_terms(top, bits + 8)
                left = moments(points, terms)
                for run in chunks(group, terms * math.ceil(bits / 128)):
                    use(Part(run, left, taylor_terms([xs[i] for i in run], terms)))
        if not large:
            return
        groups = _grouped(large, lambda i: _descending_terms(s, log2_size(xs[i]), goal))
        with precision(goal + GUARD_BITS):
            series = Descending(points, max(groups))
            for terms, group in groups.items():
                for run in chunks(group, len(points)):
                    use(Part(run, series([xs[i] for i in run], terms)))


def _grouped(indices: Sequence[int], key: Callable[[int], int]) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for i in indices:
        groups[key(i)].append(i)
    return groups


def _size_class(x: float) -> int:
    """Heuristic: the x of a class need about as many terms and bits."""
    return int(math.log(1 + x / 4, 3))


def _above(x: arb) -> float:
    """A float that is at least x, and 0 for 0."""
    return 0.0 if x.is_zero() else math.nextafter(float(x.upper()), math.inf)


@lru_cache(maxsize=4)
def _taylor_bounds(above: float, below: float) -> tuple[arb, list[arb]]:
    """Lemma 58: an angle, and bounds on e^(angle·|Re s|) |n_k|/k!², for a height and a gap."""
    height, gap = arb(above), arb(below).max(0)
    angle, order = arb(steep_angle(gap, height)), math.floor(above + 0.75)
    sizes = {k: _moment_bound(k, height, angle) for k in (order, order + 1)}
    for k in reversed(range(order)):
        nearest = (k + 0.5 - height).lower().max(0)
        floor = ((gap * gap + nearest * nearest) * (gap * gap + (k + 0.5) ** 2)).sqrt()
        sizes[k] = sizes[k + 2] / floor if floor > 0 else arb.pos_inf()
    return angle, [sizes[k] / math.factorial(k) ** 2 for k in range(order + 1)]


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


class Descending:
    """Lemma 59: the asymptotic series, with up to `most` terms."""

    def __init__(self, points: Sequence[arb], most: int) -> None:
        self._points = points
        self._rows: list[list[acb]] = []
        self._constants: list[arb] = []
        for s in points:
            nu = acb(0.5, -s)
            factor = branch_factor(s) * (-nu * arb.const_log2()).exp()
            row = [2 * factor * nu.gamma()]
            for k in range(most - 1):
                pair = (nu + 2 * k) * (nu + (2 * k + 1))
                row.append(row[-1] * (pair * pair / (acb(k + 1, -s) * (4 * k + 4))))
            self._rows.append(row)
            self._constants.append(90 * abs(factor) * (arb.pi() * s / 4).exp() + 2)

    def __call__(self, xs: Sequence[arb], terms: int) -> arb_mat:
        growth = arb(2 * terms + 0.5).gamma() * (arb(10) / 9) ** (2 * terms)
        rows = [
            [*row[:terms], complex_plus_minus(constant * growth)]
            for row, constant in zip(self._rows, self._constants, strict=True)
        ]
        sums = power_sums(rows, [1 / (x * x) for x in xs])
        return real_branches(self._points, sums, [x.log() for x in xs], [x.rsqrt() for x in xs])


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
