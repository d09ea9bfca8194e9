"""Functions that are sampled together: their common bounds, and their values (lemma 14)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import arb, arb_mat, arb_poly
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ball,
    largest,
    largest_ratio,
    log2_size,
    precision,
    shortened,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import GaussRule, Region
from precise_ilt.kernels.function import Decay, EnergyFunction
from precise_ilt.kernels.laplace_quadrature import damped_decay
from precise_ilt.kernels.named import NamedKernel

_MAX_EXPONENTIALS = 40
# Kernels share a bound if each is this near to the last, and their masses differ this little.
_CLUSTER_WIDTHS, _CLUSTER_BITS = 4, 4


class Samples(NamedTuple):
    """Function i is Σⱼ weights[j, i] δ(ω − energies[j]) + Σₘ amplitudes[m, i] e^(−rates[m] ω)."""

    energies: list[arb]
    weights: arb_mat
    amplitudes: arb_mat


@dataclass(frozen=True)
class SectorEnvelope:
    """e^(−damping·Re ω) √(a + 1/|ω|). The spacing a is 0 in the continuum."""

    a: Rational
    damping: Rational

    def __call__(self, omega: arb) -> arb:
        return (-ball(self.damping) * omega).exp() * (ball(self.a) + 1 / omega).sqrt()

    def majorant(self, region: Region) -> arb:
        if self.damping >= 0:
            return self(region.low.lower())
        growth = (-ball(self.damping) * region.high.upper()).exp()
        return growth * (ball(self.a) + 1 / region.low.lower()).sqrt()

    def tail(self, f: EnergyFunction, start: arb) -> arb:
        """At least ∫ |f| · envelope from start on."""
        if self.damping < 0:
            decay = damped_decay(f, start, self.damping)
        else:
            decay = f.decay(start).times(Decay(arb(1), ball(self.damping) * start))
        return decay.times(Decay(self(start), arb(0 if self.a else 0.5))).integral(start)

    def integral_to(self, stop: Rational) -> arb:
        growth = ball(max(mpq(0), -self.damping) * stop).exp()
        return 2 * growth * ball(stop * (1 + self.a * stop)).sqrt()


def row_sizes(matrix: arb_mat, masses: Sequence[arb]) -> list[arb]:
    return [largest_ratio(row, masses) for row in matrix.tolist()]


def disc(radius: Rational) -> Region:
    return Region(-ball(radius), ball(radius), ball(radius))


def _clusters(
    functions: Sequence[EnergyFunction], masses: Sequence[arb]
) -> Iterator[tuple[EnergyFunction, arb, arb]]:
    """Runs of functions, each a multiple of the run's first moved up by at most a spread.

    With the largest multiple, one majorant on a longer rectangle then serves the run.
    """
    runs: list[list[tuple[Any, arb]]] = []
    for f, size in zip(functions, masses, strict=True):
        if not (runs and _is_near(runs[-1][-1][0], f) and _is_alike(runs[-1][0][1], size)):
            runs.append([])
        runs[-1].append((f, size))
    for (first, mass_of_first), *rest in runs:
        spread = ball(max((f.centre - first.centre for f, _ in rest), default=0)).upper()
        factors = (f.height() / (first.height() * size) for f, size in rest)
        yield first, spread, largest([1 / mass_of_first, *factors])


def _is_near(last: Any, f: EnergyFunction) -> bool:
    if not (isinstance(f, NamedKernel) and type(f) is type(last) and f.sigma == last.sigma):
        return False
    return bool(0 <= f.centre - last.centre <= _CLUSTER_WIDTHS * f.sigma)


def _is_alike(mass: arb, other: arb) -> bool:
    return abs(log2_size(mass) - log2_size(other)) < _CLUSTER_BITS


class Family:
    """Functions, each in units of its mass, under one majorant."""

    rates: Sequence[Rational] = ()

    def __init__(
        self, functions: Sequence[EnergyFunction], masses: Sequence[arb], envelope: SectorEnvelope
    ) -> None:
        self.functions, self.masses, self.envelope = functions, masses, envelope
        self._clusters = list(_clusters(functions, masses))

    def majorant(self, region: Region) -> arb:
        low, high, height = region.low, region.high, region.height
        return largest(
            f.majorant(Region(low - spread, high, height) if spread > 0 else region) * factor
            for f, spread, factor in self._clusters
        )

    def tail(self, start: arb) -> arb:
        """∫ |f| · envelope from start on."""
        pairs = zip(self.functions, self.masses, strict=True)
        return largest(self.envelope.tail(f, start) / size for f, size in pairs)

    def amplitudes(self) -> arb_mat:
        return arb_mat(0, len(self.functions))

    def values(self, energies: Sequence[arb]) -> arb_mat:
        entries: list[arb] = []
        for f in self.functions:
            entries += f.values(energies) if isinstance(f, NamedKernel) else map(f, energies)
        return arb_mat(len(self.functions), len(energies), entries).transpose()

    def exponentials(self, energies: Sequence[arb]) -> arb_mat:
        rates = [-ball(rate) for rate in self.rates]
        entries = [(rate * omega).exp() for omega in energies for rate in rates]
        return arb_mat(len(energies), len(self.rates), entries)

    def samples(self, rule: GaussRule, origin: Rational) -> Samples:
        with precision(working_bits() + rule.extra_bits()):
            nodes = rule.nodes()
            energies = [ball(origin) * u.exp() for u, _ in nodes]
            amplitudes = self.amplitudes()
            interpolated = self.exponentials(energies) * shortened(amplitudes)
            rows = (self.values(energies) - interpolated).tolist()
            steps = [weight * omega for (_, weight), omega in zip(nodes, energies, strict=True)]
            weights = [step * x for step, row in zip(steps, rows, strict=True) for x in row]
            return Samples(energies, arb_mat(len(nodes), len(self.functions), weights), amplitudes)


class Residual(Family):
    """The functions less the exponentials that interpolate them near ω = 0.

    What is left vanishes there to a high order, so the quadrature needs no tiny energies.
    """

    def __init__(
        self, family: Family, radius: Rational, bits: float, first_rate: Rational, step: Rational
    ) -> None:
        super().__init__(family.functions, family.masses, family.envelope)
        self._step = step
        loss = log2_size(ball(2 / (step * radius)))
        count = math.ceil(min(_MAX_EXPONENTIALS, bits / 8, bits / (3 * loss)))
        self.rates = [first_rate + step * m for m in range(count)]
        self._radius = ball(radius)
        self._spacing = radius / (count * 2 ** math.ceil(bits / count + 2))
        self._lost = 2 * count * (4 - log2_size(ball(step * self._spacing)))
        amplitudes = self.amplitudes()
        with precision(working_bits() + self._lost):
            binomials = arb_mat([[math.comb(m, k) for m in range(count)] for k in range(count)])
            differences = binomials * amplitudes
        self._sizes = row_sizes(amplitudes, self.masses)
        self._in_q = arb_poly(self._sizes)
        self._in_y = arb_poly(row_sizes(differences, self.masses))
        self._on_disc = self._by_terms(disc(radius))

    def amplitudes(self) -> arb_mat:
        with precision(working_bits() + self._lost):
            points = [ball(k * self._spacing) for k in range(len(self.rates))]
            return self.exponentials(points).solve(self.values(points), nonstop=True)

    def majorant(self, region: Region) -> arb:
        """Lemma 14: inside the disc each zero gives a small factor."""
        extent = largest([region.low, region.high]) + region.height
        if not extent < self._radius:
            return self._by_terms(region)
        zeros = ball(len(self.rates) * self._spacing)
        by_zeros = self._on_disc * ((extent + zeros) / (self._radius - zeros)) ** len(self.rates)
        return by_zeros.upper().min(self._by_terms(region).upper())

    def _by_terms(self, region: Region) -> arb:
        """Lemma 14: in powers of q = e^(−step·ω), or of y = q − 1, which cancel less near 0."""
        low, step = region.low.lower(), ball(self._step)
        q = (-step * low).exp()
        y = step * (largest([region.low, region.high]) + region.height) * q.max(1)
        terms = self._in_q(q).upper().min(self._in_y(y).upper())
        return super().majorant(region) + terms * (-ball(self.rates[0]) * low).exp()

    def tail(self, start: arb) -> arb:
        envelope, damping = self.envelope(start), ball(self.envelope.damping)
        pairs = zip(self._sizes, map(ball, self.rates), strict=True)
        terms = (size * envelope * (-rate * start).exp() / (rate + damping) for size, rate in pairs)
        return sum(terms, super().tail(start))
