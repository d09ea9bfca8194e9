"""Heuristic: the densities of a few peaks that fit the data best, or go furthest within χ².

It is an active-set method, as for non-negative least squares. Each round adds the energies at
which the inequality of lemma 42 fails most. Nothing here is part of a proof, and balls serve only
as numbers of many digits: in binary64 the method stalls once the data have eight digits or so.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from operator import mul

from flint import arb, arb_mat, arb_poly
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, ball, log2_size, precision, working_bits
from precise_ilt.finite.positivity.claims import Data

_GRID_RATIO = 1.09
_REFINEMENTS = 4
_MOST_NEW_PEAKS = 24


def search_bits(data: Data) -> int:
    """The normal equations square the spread of nearly equal peaks, in units of the errors."""
    with precision(ESTIMATE_BITS):
        pairs = zip(data.mean, (row[n] for n, row in enumerate(data.covariance.rows)), strict=True)
        signal = max(log2_size(ball(1 + mean**2 / variance)) for mean, variance in pairs) / 2
    return 64 * math.ceil((220 + 6 * min(signal, 200)) / 64)


class Space:
    """The data at the working precision, and the peaks that may explain them."""

    def __init__(self, data: Data) -> None:
        self.data, self.basis = data, data.basis
        covariance = arb_mat(data.covariance.matrix)
        self.mean = arb_mat([[ball(x) for x in data.mean]])
        scales = [covariance[n, n].rsqrt().mid() for n in range(self.basis.size)]
        scaling = arb_mat(
            [[u * (n == m) for m in range(len(scales))] for n, u in enumerate(scales)]
        )
        inverse = (scaling * covariance * scaling).solve(scaling, algorithm="approx")
        self.inverse = (scaling * inverse).mid()
        self.chi2_of_nothing = (self.mean * self.inverse * self.mean.transpose())[0, 0].mid()
        # Σ cushion_t b_t is positive, also for the oscillating states, and cushion·C is below 1.
        used = [n % 2 == 1 or not self.basis.staggered for n in self.basis.steps]
        sizes = [abs(self.mean[0, n]) + 4 / u for n, u in enumerate(scales)]
        self.cushion = [(x / (sum(used) * size)).mid() for x, size in zip(used, sizes, strict=True)]
        self._cushion_sum = self.sum_with(self.cushion, False)
        self.branches = (False, True) if self.basis.staggered else (False,)
        self._peaks: dict[tuple[float, bool], Peak] = {}

    @cached_property
    def energies(self) -> list[float]:
        """Even in the logarithm of the distance from the threshold, and dense at a ceiling."""
        basis = self.basis
        low, a = float(basis.threshold), float(basis.a)
        length = 80 / a if basis.ceiling is None else float(basis.ceiling - basis.threshold)
        first = min(0.03 / float(basis.period or 2 * basis.times[-1]), length / 100)
        count = math.ceil(math.log(length / first) / math.log(_GRID_RATIO))
        gaps = [length / _GRID_RATIO**k for k in range(count)]
        gaps += [first / 4**k for k in range(16 if basis.odd else 2)] + [0.0]
        if basis.ceiling is not None:
            gaps += [length * (1 - 0.01 * k * k / 4) for k in range(1, 12)]
        return self.inside(low + gap for gap in gaps)

    def inside(self, energies: Iterable[float]) -> list[float]:
        """In rising order, without those outside the range. An end may be a rounding away."""
        basis = self.basis
        low, high = float(basis.threshold), float(basis.ceiling or math.inf)
        return sorted({x for x in energies if low <= x <= high and (x or not basis.odd)})

    def sum_with(self, g: Sequence[arb], oscillating: bool) -> Callable[["Peak"], arb]:
        """Σ g_t b_t at a peak, or −Σ (−1)^(t/a) g_t b_t."""
        signed = [
            -x if oscillating and n % 2 == 0 else x
            for n, x in zip(self.basis.steps, g, strict=True)
        ]
        forward, backward = arb_poly(signed), arb_poly(signed[::-1])
        if self.basis.period is None:
            return lambda peak: forward(peak.x) * peak.forward
        return lambda peak: forward(peak.x) * peak.forward + backward(peak.x) * peak.backward

    def peak(self, energy: float, oscillating: bool) -> "Peak":
        return Peak(self, energy, oscillating)

    def grid_peak(self, energy: float, oscillating: bool) -> "Peak":
        """Remembered, since every round and every kernel comes back to it."""
        if (energy, oscillating) not in self._peaks:
            self._peaks[energy, oscillating] = self.peak(energy, oscillating)
        return self._peaks[energy, oscillating]


class Peak:
    """A state whose weight makes Σ cushion_t b_t equal to 1."""

    def __init__(self, space: Space, energy: float, oscillating: bool) -> None:
        basis = space.basis
        self.space, self.energy, self.oscillating = space, energy, oscillating
        exact = max(basis.threshold, min(mpq(energy), basis.ceiling or mpq(energy)))
        self.omega = ball(exact)
        self.x = (-ball(basis.a) * self.omega).exp()
        self.forward, self.backward = self.x ** basis.steps[0], arb(0)
        if basis.period is not None:
            late = self.x ** (int(basis.period / basis.a) - basis.steps[-1])
            self.backward = -late if basis.odd else late
        self.weight = 1 / space._cushion_sum(self)
        self.forward, self.backward = self.forward * self.weight, self.backward * self.weight

    @cached_property
    def correlator(self) -> list[arb]:
        steps = self.space.basis.steps
        powers = [arb(1)]
        for _ in steps[1:]:
            powers.append(powers[-1] * self.x)
        pairs = zip(powers, reversed(powers), strict=True)
        values = [(self.forward * early + self.backward * late).mid() for early, late in pairs]
        return [
            -x if self.oscillating and n % 2 == 0 else x for n, x in zip(steps, values, strict=True)
        ]

    @cached_property
    def whitened(self) -> list[arb]:
        """Σ⁻¹ times its correlator."""
        return (arb_mat([self.correlator]) * self.space.inverse).mid().entries()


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
        amounts, multiplier = (
            self._solve(pool, dict(enumerate(self.amounts))) if pool else ({}, None)
        )
        self.peaks, self.amounts, self._new = [pool[i] for i in amounts], [*amounts.values()], []
        factor = (
            arb(1) if self.gain is None else 1 / multiplier if multiplier is not None else arb(0)
        )
        self.g = (self.residual()[0] * factor).mid().entries()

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
            slopes = {}
            for i in waiting:
                pull = sum((gram[i][j] * x for j, x in amounts.items()), -overlaps[i])
                unregulated = self.gain is not None and multiplier is None
                slopes[i] = (gains[i] if unregulated else (multiplier or 0) * gains[i] - pull).mid()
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
        """The multiple of the cushion that g lacks, in tolerances. It notes where, for `improve`."""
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
            return max(-1e300, min(size, 1e300)) if size == size else -1e300, peak

        peaks = {x: self.space.grid_peak(x, oscillating) for x in self.energies}
        peaks |= {peak.energy: peak for peak in self.peaks if peak.oscillating == oscillating}
        points = [measured(peaks[energy]) for energy in sorted(peaks)]
        maxima = [points[0], points[-1]]
        for i in range(len(points)):
            left, right = points[max(0, i - 1)], points[min(i + 1, len(points) - 1)]
            if points[i][0] >= max(left[0], right[0]):
                triple = points[max(0, min(i - 1, len(points) - 3)) :][:3]
                maxima.append(_refined(triple, lambda x: measured(self.space.peak(x, oscillating))))
        return list({peak.energy: (size, peak) for size, peak in maxima}.values())


def _refined(
    triple: list[tuple[float, Peak]], measure: Callable[[float], tuple[float, Peak]]
) -> tuple[float, Peak]:
    """The highest point that a few parabolas through the best three lead to."""
    points = list(triple)
    for _ in range(_REFINEMENTS):
        best = max(range(len(points)), key=lambda i: points[i][0])
        near = points[max(0, min(best - 1, len(points) - 3)) :][:3]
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
