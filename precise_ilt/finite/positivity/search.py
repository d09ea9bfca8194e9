"""Heuristic: the densities of a few peaks that fit the data best, or go furthest within χ².

It is an active-set method, as for non-negative least squares. Each round adds the energies at
which the inequality of lemma 42 fails most. Nothing here is part of a proof, and balls serve only
as numbers of many digits: in binary64 the method stalls once the data have eight digits or so.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import mul

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ball,
    endpoints,
    log2_size,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.arithmetic.rounding import round_rational
from precise_ilt.finite.positivity.peaks import Peak, Space

MAX_ROUNDS = 150
_HUGE = 1e300
_REFINEMENTS = 4
_MOST_NEW_PEAKS = 24


def midpoint(x: arb) -> Rational:
    """Exactly, or 0 for one too small to write."""
    return endpoints(x.mid())[0] if log2_size(x.mid()) > -40_000 else mpq(0)


@dataclass
class Search:
    """Without a `gain` it minimises χ². With one it maximises Σ gain·amount, within `chi2`."""

    space: Space
    peaks: list[Peak]
    amounts: list[arb]
    energies: list[float]
    gain: Callable[[Peak], arb] | None = None
    chi2: arb | None = None

    def __post_init__(self) -> None:
        self.g = [arb(0)] * self.space.basis.size
        self._gains: dict[tuple[float, bool], arb] = {}
        self._new: list[Peak] = []

    def gain_of(self, peak: Peak) -> arb:
        if self.gain is None or peak.oscillating:
            return arb(0)
        if (key := (peak.energy, peak.oscillating)) not in self._gains:
            self._gains[key] = self.gain(peak)
        return self._gains[key]

    @property
    def value(self) -> arb:
        return sum(map(mul, map(self.gain_of, self.peaks), self.amounts), arb(0)).mid()

    def with_cushion(self, margin: arb) -> list[Rational]:
        """g + margin·cushion, in decimals whose rounding is far below that margin."""
        space, coefficients = self.space, []
        for n, (x, cushion) in enumerate(zip(self.g, space.cushion, strict=True)):
            value = x + margin * cushion
            size = abs(space.mean[0, n]) + ball(space.data.covariance.rows[n][n]).sqrt()
            digits = 10 + math.ceil(max(0.0, log2_size(value * size / margin)) * math.log10(2))
            coefficients.append(rational(round_rational(midpoint(value), digits)[0]))
        return coefficients

    def residual(self) -> tuple[arb_mat, arb]:
        """Σ⁻¹(C[ρ] − C), and χ²."""
        space = self.space
        misses = -space.mean
        if self.peaks:
            misses += arb_mat([self.amounts]) * arb_mat([peak.correlator for peak in self.peaks])
        whitened = misses.mid() * space.inverse
        return whitened.mid(), (whitened * misses.transpose())[0, 0].mid()

    def improve(self) -> None:
        """The best amounts for the present peaks and those that `worst_violation` found."""
        pool = self.peaks + self._new
        amounts, multiplier = dict(enumerate(self.amounts)), None
        if pool:
            amounts, multiplier = self._solve(pool, amounts)
        self.peaks, self.amounts, self._new = [pool[i] for i in amounts], [*amounts.values()], []
        # At the optimum g is parallel to Σ⁻¹(C[ρ] − C), and 0 while χ² does not bind.
        g = self.residual()[0]
        if self.gain is not None:
            g *= arb(0) if multiplier is None else 1 / multiplier
        self.g = g.mid().entries()

    def _solve(
        self, pool: Sequence[Peak], amounts: dict[int, arb]
    ) -> tuple[dict[int, arb], arb | None]:
        whitened = arb_mat([peak.whitened for peak in pool])
        gram = (whitened * arb_mat([peak.correlator for peak in pool]).transpose()).mid().tolist()
        overlaps = (whitened * self.space.mean.transpose()).mid().entries()
        gains = [self.gain_of(peak) for peak in pool]
        # The ridge turns a dependent set into a long step along its null vector.
        ridge = 1 + arb(2) ** int(-0.75 * working_bits())
        for i, row in enumerate(gram):
            row[i] = (row[i] * ridge).mid()
        waiting = set(range(len(amounts), len(pool)))
        multiplier = None
        for _ in range(4 * len(pool) + 8):
            amounts, multiplier = self._settle(amounts, gram, overlaps, gains)
            slopes = {i: gains[i] for i in waiting}
            if self.gain is None or multiplier is not None:  # χ² pulls each peak back
                for i in waiting:
                    pull = sum((gram[i][j] * x for j, x in amounts.items()), -overlaps[i])
                    slopes[i] = ((multiplier or 0) * gains[i] - pull).mid()
            best = max(slopes, key=slopes.__getitem__, default=None)
            if best is None or not slopes[best] > 0:
                break
            waiting.remove(best)
            amounts[best] = arb(0)
        return amounts, multiplier

    def _settle(
        self,
        amounts: dict[int, arb],
        gram: Sequence[Sequence[arb]],
        overlaps: Sequence[arb],
        gains: Sequence[arb],
    ) -> tuple[dict[int, arb], arb | None]:
        """Move towards the optimum of these peaks, and drop each whose amount reaches 0."""
        while amounts:
            active = list(amounts)
            matrix = arb_mat([[gram[i][j] for j in active] for i in active])
            right = arb_mat([[overlaps[i], gains[i]] for i in active])
            solved = matrix.solve(right, nonstop=True, algorithm="approx")
            products, multiplier = right.transpose() * solved, None
            if self.chi2 is not None and products[1, 1].mid() > 0:
                room = self.chi2 - self.space.chi2_of_nothing + products[0, 0]
                multiplier = (room.mid().max(1e-30) / products[1, 1].mid()).sqrt().mid()
            target = [(fit + (multiplier or 0) * step).mid() for fit, step in solved.tolist()]
            if all(x > 0 for x in target):
                return dict(zip(active, target, strict=True)), multiplier
            shares = {
                i: (amounts[i] / (amounts[i] - x)).mid() if x < 0 else arb(1)
                for i, x in zip(active, target, strict=True)
                if not x > 0
            }
            first = min(shares, key=shares.__getitem__)
            amounts = {
                i: (amounts[i] + shares[first] * (x - amounts[i])).mid().max(0)
                for i, x in zip(active, target, strict=True)
                if i != first
            }
        return amounts, None

    def worst_violation(self, tolerance: arb) -> float:
        """How much cushion g lacks, in tolerances. It notes where, for `improve`."""
        found = []
        for oscillating in self.space.branches:
            found += self._maxima(oscillating, tolerance)
        found.sort(key=lambda pair: -pair[0])
        self._new = [peak for size, peak in found[:_MOST_NEW_PEAKS] if size > 0.2]
        return max((size for size, _ in found), default=0.0)

    def _maxima(self, oscillating: bool, tolerance: arb) -> list[tuple[float, Peak]]:
        total = self.space.sum_with(self.g, oscillating)

        def measured(peak: Peak) -> tuple[float, Peak]:
            size = float((self.gain_of(peak) - total(peak)) / tolerance)
            return -_HUGE if math.isnan(size) else max(-_HUGE, min(size, _HUGE)), peak

        peaks = {x: self.space.grid_peak(x, oscillating) for x in self.energies}
        peaks |= {peak.energy: peak for peak in self.peaks if peak.oscillating == oscillating}
        points = [measured(peaks[energy]) for energy in sorted(peaks)]
        maxima = [points[0], points[-1]]
        for i in range(len(points)):
            left, right = points[max(0, i - 1)], points[min(i + 1, len(points) - 1)]
            if points[i][0] >= max(left[0], right[0]):
                triple = _three_around(points, i)
                maxima.append(_refined(triple, lambda x: measured(self.space.peak(x, oscillating))))
        return list({peak.energy: (size, peak) for size, peak in maxima}.values())


def _three_around(points: list[tuple[float, Peak]], index: int) -> list[tuple[float, Peak]]:
    first = max(0, min(index - 1, len(points) - 3))
    return points[first : first + 3]


def _refined(
    triple: list[tuple[float, Peak]], measure: Callable[[float], tuple[float, Peak]]
) -> tuple[float, Peak]:
    """The highest point that a few parabolas through the best three lead to."""
    points = list(triple)
    for _ in range(_REFINEMENTS):
        best = max(range(len(points)), key=lambda i: points[i][0])
        near = _three_around(points, best)
        xs, ys = [peak.energy for _, peak in near], [size for size, _ in near]
        slopes = [
            (y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(zip(xs, ys, strict=True))
        ]
        bend = (slopes[1] - slopes[0]) / (xs[2] - xs[0])
        vertex = (xs[0] + xs[1]) / 2 - slopes[0] / (2 * bend) if bend < 0 else math.nan
        if not xs[0] < vertex < xs[2] or vertex in xs:
            break
        height = ys[0] + (vertex - xs[0]) * (slopes[0] + bend * (vertex - xs[1]))
        if height < -abs(ys[1]) / 2 and len(points) > 3:
            break
        points = sorted([*points, measure(vertex)], key=lambda point: point[1].energy)
    return max(points, key=lambda point: point[0])
