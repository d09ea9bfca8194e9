"""Functions of the energy as finite sums of peaks and exponentials (lemma 14).

Everything that is smeared is analytic in a sector and at most of size ω^(−1/2) there, so one
sampling of a kernel serves all times, regulators and quantities.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    log2_size,
    precision,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import MAX_HALVINGS, NearPoleError, Region, plan
from precise_ilt.errors import InputError
from precise_ilt.kernels.family import Family, Residual, Samples, SectorEnvelope, disc, row_sizes
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.integral import in_logarithm, mass, span


@dataclass
class Sampling:
    compute: Callable[[], Samples]
    rates: Sequence[Rational]
    masses: Sequence[arb]
    """For each function, at least ∫ |f| · envelope."""
    error: arb
    """Lemma 14: what the sums miss, in units of the masses."""
    bits: float = 0
    """The precision below which the weights are lost in their rounding."""
    _best: tuple[int, Samples] | None = field(default=None, init=False)

    def samples(self) -> Samples:
        """At the working precision or above."""
        if self._best is None or self._best[0] < working_bits():
            with precision(max(working_bits(), self.bits) + 96):
                self._best = working_bits(), self.compute()
        return self._best[1]

    def sizes(self, matrix: arb_mat) -> list[arb]:
        """For each row of the weights or amplitudes, its largest entry in units of the masses."""
        return row_sizes(matrix, self.masses)


def peaks(energies: Sequence[Rational], heights: Callable[[], list[arb]], a: Rational) -> Sampling:
    """One function that is a sum of peaks already."""

    def compute() -> Samples:
        weights = arb_mat([[height] for height in heights()])
        return Samples([ball(energy) for energy in energies], weights, arb_mat(0, 1))

    with precision(ESTIMATE_BITS):
        pairs = zip(heights(), energies, strict=True)
        total = sum((abs(h) * SectorEnvelope(a, a)(ball(energy)) for h, energy in pairs), arb(0))
        return Sampling(compute, [], [total.upper()], arb(0))


def sample_above(f: EnergyFunction, threshold: Rational, a: Rational, bits: float) -> Sampling:
    """One function that is cut off below a threshold > 0."""
    return sample_all_above([f], threshold, a, bits)


def sample_all_above(
    functions: Sequence[EnergyFunction], threshold: Rational, a: Rational, bits: float
) -> Sampling:
    with precision(ESTIMATE_BITS):
        envelope = SectorEnvelope(a, a)
        family = Family(
            functions, [_mass(f, threshold, envelope).upper() for f in functions], envelope
        )
        return _sample(family, threshold, arb(0), bits)


def sample(
    kernels: Sequence[EnergyFunction],
    typical: Rational,
    a: Rational,
    bits: float,
    *,
    damping: Rational | None = None,
    first_rate: Rational | None = None,
    longest_stride: int = 1,
) -> Sampling:
    """Functions that are analytic at ω = 0. `typical` is an energy at which they vary.

    On the lattice, the envelope's damping and the first rate are a unless they are given, and
    the rates are at most `longest_stride` times a apart.
    """
    with precision(ESTIMATE_BITS):
        envelope = SectorEnvelope(a, a if damping is None else damping)
        first_rate = a if first_rate is None else first_rate
        fastest = max(a, first_rate / 4, abs(envelope.damping) / 4)
        radius = min(2 * typical, 1 / fastest) if a else 2 * typical
        masses = [_mass_from_zero(f, radius / 32, envelope) for f in kernels]
        family = Family(kernels, masses, envelope)
        _require_calm_tail(family, typical, bits)

        def below(stop: Rational) -> arb:
            return family.majorant(_segment(stop)) * envelope.integral_to(stop)

        radius = _shrink(radius, lambda r: family.majorant(disc(r)) * envelope.integral_to(r) < 64)
        if not log2_size(below(radius / 4)) < -bits:
            # The amplitudes stay small if the rates are about 1/radius apart.
            step = a * max(1, min(longest_stride, 1 // (2 * a * radius))) if a else 1 / radius
            family = Residual(family, radius, bits, first_rate if a else step, step)
        origin = _shrink(
            radius, lambda r: log2_size(below(r)) < -bits, 8 * MAX_HALVINGS + int(bits)
        )
        return _sample(family, origin, below(origin), bits)


def _require_calm_tail(family: Family, typical: Rational, bits: float) -> None:
    """Refuse at once what would need a panel for each of 2⁴⁰ oscillations."""
    far = ball(typical * 2**40)
    if not -bits < log2_size(family.tail(far)) < math.inf:
        return
    on_axis, beside = (family.majorant(Region(far, far, y)) for y in (arb(0), far / 2**20))
    if log2_size(beside) > log2_size(on_axis) + 1000:
        raise InputError(
            "the kernel oscillates up to energies so large that its integral cannot be proved in "
            "the continuum; damp it with a factor such as exp(-w/10), or take a lattice quantity"
        )


def _sample(family: Family, origin: Rational, missed: arb, bits: float) -> Sampling:
    envelope = family.envelope
    stop = span(family.tail, origin, -bits)
    majorant = in_logarithm(lambda z: family.majorant(z) * envelope.majorant(z), origin)
    rule = plan(majorant, mpq(0), stop, -bits - 4)
    error = missed + rule.error + family.tail(ball(origin) * ball(stop).exp())
    return Sampling(lambda: family.samples(rule, origin), family.rates, family.masses, error, bits)


def _mass(f: EnergyFunction, origin: Rational, envelope: SectorEnvelope) -> arb:
    def majorant(region: Region) -> arb:
        return f.majorant(region) * envelope.majorant(region)

    return mass(majorant, lambda start: envelope.tail(f, start), origin)


def _mass_from_zero(f: EnergyFunction, small: Rational, envelope: SectorEnvelope) -> arb:
    """At least ∫₀^∞ |f| · envelope, split at an energy up to which f is analytic."""
    split = _shrink(small, lambda r: f.majorant(disc(r)).is_finite())
    below = f.majorant(_segment(split)) * envelope.integral_to(split)
    return (below + _mass(f, split, envelope)).upper()


def _segment(stop: Rational) -> Region:
    return Region(arb(0), ball(stop), arb(0))


def _shrink(start: Rational, small: Callable[..., bool], halvings: int = MAX_HALVINGS) -> Rational:
    for k in range(halvings):
        if small(start / 2**k):
            return start / 2**k
    raise NearPoleError(mpq(0))
