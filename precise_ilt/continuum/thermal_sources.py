"""The right sides f(t) = ∫ dω κ(ω) b_t(ω)/(1 + e^(−2βω)) at finite temperature (lemma 53)."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    LN2,
    ball,
    chunks,
    largest,
    log2_size,
    plus_minus,
    precision,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.continuum.mellin import smallness_bits
from precise_ilt.continuum.thermal_basis import Circle
from precise_ilt.kernels.function import Decay, EnergyFunction, Product
from precise_ilt.kernels.named import Step
from precise_ilt.kernels.sampling import sample


@dataclass(frozen=True)
class Weight:
    """1/(1 + e^(−2βω)), as an `EnergyFunction`: a step, mirrored."""

    period: Rational

    def __call__(self, omega: arb) -> arb:
        return 1 / (1 + (-2 * ball(self.period) * omega).exp())

    def majorant(self, region: Region) -> arb:
        step = Step(mpq(0), 1 / (2 * self.period))
        return step.majorant(Region(-region.high, -region.low, region.height))

    def decay(self, start: arb) -> Decay:
        return Decay(arb(1), arb(0))


class Sources(ABC):
    """Functions f, each with a stand-in that is analytic and bounded for 0 < Re t < β."""

    excess_bits = 0.0
    """Heuristic: by how much the `sizes` exceed the functions."""

    @abstractmethod
    def sizes(self) -> list[arb]:
        """Those bounds."""

    @abstractmethod
    def missed_norms(self) -> list[arb]:
        """At least the L² norm over all y of (f − stand-in)/√cosh y."""

    @abstractmethod
    def along(self, runs: Iterable[Sequence[arb]]) -> Iterator[arb_mat]:
        """The stand-ins on each run of falling times up to β/2, in a row for each time."""

    @abstractmethod
    def at(self, ts: Sequence[Rational]) -> arb_mat:
        """The functions themselves, in a column for each time."""


class Peaks(Sources):
    """Without a kernel f is b_t(ω) times the weight, and is its own stand-in."""

    def __init__(self, circle: Circle, omegas: Sequence[Rational]) -> None:
        self._circle, self._omegas = circle, omegas

    def sizes(self) -> list[arb]:
        return [arb(2)] * len(self._omegas)

    def missed_norms(self) -> list[arb]:
        return [arb(0)] * len(self._omegas)

    def along(self, runs: Iterable[Sequence[arb]]) -> Iterator[arb_mat]:
        omegas = [ball(omega) for omega in self._omegas]
        weights = list(map(Weight(self._circle.period), omegas))
        for run in runs:
            rows = (zip(weights, self._circle.decays(t, omegas), strict=True) for t in run)
            yield arb_mat([[weight * b for weight, b in row] for row in rows])

    def at(self, ts: Sequence[Rational]) -> arb_mat:
        return next(self.along([[ball(t) for t in ts]])).transpose()


class Smeared(Sources):
    """The stand-in comes from sampling κ times the weight by lemma 14."""

    def __init__(
        self,
        circle: Circle,
        kernels: Sequence[EnergyFunction],
        typical: Sequence[Rational],
        bits: float,
    ) -> None:
        """`typical` has an energy at which each kernel varies, and only sets the precision."""
        self._circle = circle
        weighted = [Product(kernel, Weight(circle.period)) for kernel in kernels]
        bits += smallness_bits(circle.period * min(typical)) / 2 + 4
        self._sampling = sampling = sample(weighted, min(typical), mpq(0), bits)
        with precision(ESTIMATE_BITS):
            _, weights, amplitudes = sampling.samples()
            rates = [ball(rate) for rate in sampling.rates]
            self._sizes = [
                2 * sum(map(abs, peaks), sum(map(_absolute_ratio, exponentials, rates), arb(0)))
                for peaks, exponentials in zip(_columns(weights), _columns(amplitudes), strict=True)
            ]
            self._missed = [sampling.error * mass for mass in sampling.masses]
            triples = zip(self._sizes, sampling.masses, typical, strict=True)
            excess = largest(size * ball(energy).rsqrt() / mass for size, mass, energy in triples)
            self.excess_bits = max(0.0, log2_size(excess))

    def sizes(self) -> list[arb]:
        return self._sizes

    def missed_norms(self) -> list[arb]:
        return [6 * missed * ball(self._circle.period).rsqrt() for missed in self._missed]

    def at(self, ts: Sequence[Rational]) -> arb_mat:
        falling = sorted(ts, reverse=True)
        values = dict(zip(falling, self.along([ball(t)] for t in falling), strict=True))
        missed = arb_mat([[plus_minus(2 * x) for x in self._missed]])
        return arb_mat([(values[t] + missed * ball(t).rsqrt()).entries() for t in ts]).transpose()

    def along(self, runs: Iterable[Sequence[arb]]) -> Iterator[arb_mat]:
        """Peaks with ωt < 1 go into one Taylor series, and those with large ωt into the error."""
        energies, weights, amplitudes = self._sampling.samples()
        peaks = sorted(zip(energies, weights.tolist(), strict=True), key=lambda x: x[0].mid())
        terms, cut = truncations(working_bits())
        moments, highest = arb_mat(terms, len(self._sizes)), arb(0)
        for run in runs:
            latest = largest(run)
            early = next((j for j, (x, _) in enumerate(peaks) if not x * latest < 1), len(peaks))
            for part in chunks(peaks[:early], terms):
                moments += self._moments(part, terms)
                highest = largest([highest, *(omega for omega, _ in part)])
            peaks = peaks[early:]
            total = arb_mat([_taylor_terms(t, terms) for t in run]) * moments
            total += self._exponentials(run) * amplitudes
            ceiling = largest(cut / t for t in run)
            for part in chunks([x for x in peaks if not x[0] > ceiling], len(run)):
                omegas = [omega for omega, _ in part]
                decays = arb_mat([self._circle.decays(t, omegas) for t in run])
                total += decays * arb_mat([row for _, row in part])
            reach = highest * latest
            remainder = reach.exp() * reach**terms / arb.fac_ui(terms)
            error = remainder + arb(-cut).exp()
            yield total + arb_mat([[plus_minus(error * size) for size in self._sizes]] * len(run))

    def _moments(self, peaks: Sequence[tuple[arb, list[arb]]], terms: int) -> arb_mat:
        """The derivatives at t = 0 of the sum of b_t(ω) over these peaks."""
        derivatives = []
        for omega, _ in peaks:
            mirror = self._circle.sign * (-ball(self._circle.period) * omega).exp()
            factors = mirror + 1, mirror - 1
            derivatives.append([omega**n * factors[n % 2] for n in range(terms)])
        return arb_mat(derivatives).transpose() * arb_mat([row for _, row in peaks])

    def _exponentials(self, ts: Sequence[arb]) -> arb_mat:
        """∫ dω e^(−rate·ω) b_t(ω)"""
        period, sign = ball(self._circle.period), self._circle.sign
        rates = [ball(rate) for rate in self._sampling.rates]
        entries = [1 / (rate + t) + sign / (rate + period - t) for t in ts for rate in rates]
        return arb_mat(len(ts), len(rates), entries)


def truncations(bits: int) -> tuple[int, int]:
    """Heuristic: the terms of the Taylor series, and the ωt from which a peak is left out."""
    cut = math.ceil(bits * LN2)
    return next(n for n in count(2) if math.lgamma(n + 1) > cut), cut


def _taylor_terms(t: arb, terms: int) -> list[arb]:
    """tⁿ/n!"""
    row = [arb(1)]
    for n in range(1, terms):
        row.append(row[-1] * t / n)
    return row


def _columns(matrix: arb_mat) -> Iterator[list[arb]]:
    return ([matrix[j, i] for j in range(matrix.nrows())] for i in range(matrix.ncols()))


def _absolute_ratio(x: arb, y: arb) -> arb:
    return abs(x / y)
