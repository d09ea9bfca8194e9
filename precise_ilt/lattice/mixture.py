"""The peaks of a sampled function, as vectors Σⱼ wⱼ |ωⱼ⟩.

Low peaks take G at each point s. The vectors of high ones fall so fast that it is cheaper to add
them up first, and to sum G = Σₙ e^(−(n+d)x) F_n(s) once for all of them (lemma 67).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, groupby, repeat
from operator import mul
from typing import NamedTuple

from flint import acb, acb_mat, arb, arb_mat

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    LN2,
    ball,
    complex_plus_minus,
    plus_minus,
    precision,
    shortened,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.sampling import Sampling
from precise_ilt.lattice.generating import generating_majorant, generating_matrix
from precise_ilt.lattice.hahn import hahn_majorant, hahn_matrix
from precise_ilt.lattice.hilbert import PAPER, Hilbert
from precise_ilt.lattice.vectors import powers_of_q

# What a term of the sum over n costs, in units of a peak that takes G.
_COST_OF_A_TERM = 0.4
_LARGEST_X = 1e6


@dataclass(frozen=True)
class Sums:
    """The first components of the high peaks' vectors, and what bounds the others."""

    components: arb_mat
    root: arb
    """The ρ of lemma 8."""
    rests: arb_mat
    """For each function, Σⱼ |wⱼ| Σₙ e^(−(n+d)xⱼ)/ρ²ⁿ over the components that are left out."""


class _Split(NamedTuple):
    xs: list[arb]
    """The low peaks."""
    weights: acb_mat
    high: Sums | None


@dataclass
class Mixture:
    """`overlaps` adds the sampling's exponentials and its error."""

    sampling: Sampling
    a: Rational
    matrix: Hilbert = PAPER
    _best: tuple[int, _Split] | None = field(default=None, init=False)
    _majorants: dict[float, list[arb]] = field(default_factory=dict, init=False)

    def _peaks(self) -> tuple[list[arb], arb_mat]:
        energies, weights, _ = self.sampling.samples()
        a = ball(self.a)
        return [a * omega for omega in energies], weights

    @cached_property
    def _sizes(self) -> arb_mat:
        """At least |wⱼ|."""
        with precision(ESTIMATE_BITS):
            weights = self.sampling.samples().weights
            return arb_mat(weights.nrows(), weights.ncols(), list(map(abs, weights.entries())))

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        bits, (xs, weights, sums) = self._split()
        total = acb_mat(len(points), len(self.sampling.masses))
        if sums is not None:
            with precision(bits):  # this sum cancels most at large s, where G can spare bits
                total += self.by_components(points, sums)
        if xs:
            total += generating_matrix(points, xs, self.matrix) * shortened(weights)
        return total

    def _split(self) -> tuple[int, _Split]:
        """With its precision, which is the working one or above."""
        bits = 8 * math.ceil(working_bits() / 8)
        if self._best is None or self._best[0] < bits:
            with precision(bits):
                xs, weights = self._peaks()
                weights = shortened(weights)
                order = sorted(range(len(xs)), key=lambda j: float(xs[j]))
                lengths = [_terms_for(float(xs[j]), bits) for j in order] + [0]
                cut = min(range(len(xs) + 1), key=lambda k: k + _COST_OF_A_TERM * lengths[k])
                low, high = order[:cut], list(zip(order[cut:], lengths[cut:], strict=False))
                sums = self.sums(xs, weights, high) if high else None
            self._best = bits, _Split([xs[j] for j in low], acb_mat(_rows(weights, low)), sums)
        return self._best

    def sums(self, xs: Sequence[arb], weights: arb_mat, high: Sequence[tuple[int, int]]) -> Sums:
        """For rising peaks, each with its number of components."""
        damping, components = ball(self.matrix.damping), arb_mat(0, weights.ncols())
        with precision(ESTIMATE_BITS):
            root = (-xs[high[0][0]].min(4) / 16).exp().mid()
            rests = [arb(0)] * len(xs)
            for j, length in high:
                ratio = ((-xs[j]).exp() / root**2).upper()  # a ball around 0 has no power
                first = (-damping * xs[j]).exp() * ratio**length
                rests[j] = first / (1 - ratio) if ratio < 1 else arb.nan()
            weighted_rests = arb_mat([rests]) * self._sizes
        for length, run in groupby(reversed(high), key=lambda peak: peak[1]):
            peaks = [j for j, _ in run]
            powers: list[arb] = []
            for j in peaks:
                first, q = (-damping * xs[j]).exp(), (-xs[j]).exp()
                powers += accumulate(repeat(q, length - 1), mul, initial=first)
            part = arb_mat(len(peaks), length, powers).transpose() * _rows(weights, peaks)
            padding = [0] * ((length - components.nrows()) * weights.ncols())
            components = part + arb_mat(length, weights.ncols(), components.entries() + padding)
        return Sums(components, root, weighted_rests)

    def by_components(self, points: Sequence[acb], sums: Sums) -> acb_mat:
        """Lemma 67."""
        indices = range(sums.components.nrows())
        total = hahn_matrix(points, indices, self.matrix.shift) * acb_mat(sums.components)
        with precision(ESTIMATE_BITS):
            growth, errors = 2 * sums.root.atan(), []
            for s in points:
                bound = hahn_majorant(0, abs(s.imag).upper(), sums.root)
                bound *= (growth * abs(s.real)).exp()
                real = s.imag.is_zero()
                errors.append([acb(plus_minus(bound)) if real else complex_plus_minus(bound)])
            error = acb_mat(errors) * acb_mat(sums.rests)
        return total + error

    def majorants(self, depth: float, reach: float) -> tuple[list[arb], arb]:
        if depth not in self._majorants:
            xs, _ = self._peaks()
            bounds = arb_mat(1, len(xs), [generating_majorant(x, depth, self.matrix) for x in xs])
            self._majorants[depth] = (bounds * self._sizes).entries()
        return self._majorants[depth], arb(0)

    def scales(self) -> list[arb]:
        return self.norms()

    def norms(self) -> list[arb]:
        return [2 * mass * ball(self.a).rsqrt() for mass in self.sampling.masses]

    def components(self, indices: Sequence[int]) -> arb_mat:
        xs, weights = self._peaks()
        return powers_of_q(xs, indices, self.matrix) * weights

    def width(self) -> int:
        return min(len(self.sampling.samples().energies), 1000) + len(self.sampling.masses)


def _terms_for(x: float, bits: int) -> int:
    """Heuristic: where e^(−7nx/8) is below the precision, rounded up so that peaks share it."""
    terms = 2 + bits * LN2 / (7 / 8 * max(1e-9, min(x, _LARGEST_X)))
    return math.ceil(1.3 ** math.ceil(math.log(terms, 1.3)))


def _rows(matrix: arb_mat, chosen: Sequence[int]) -> arb_mat:
    columns = range(matrix.ncols())
    return arb_mat(len(chosen), len(columns), [matrix[j, i] for j in chosen for i in columns])
