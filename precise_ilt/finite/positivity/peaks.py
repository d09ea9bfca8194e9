"""Heuristic: the single states from which the search builds its densities."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from flint import arb, arb_mat, arb_poly
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, ball, log2_size, precision
from precise_ilt.finite.positivity.claims import Data

_GRID_RATIO = 1.09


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
        self.cushion_sum = self.sum_with(self.cushion, False)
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
        self.weight = 1 / space.cushion_sum(self)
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
