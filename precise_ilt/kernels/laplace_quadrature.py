"""Laplace transforms of a kernel without a closed form, by one rule for all rates (lemma 27)."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from statistics import mode
from typing import NamedTuple, Protocol, runtime_checkable

from flint import acb, arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    largest,
    log2_size,
    plus_minus,
    precision,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Majorant, Region, absolute_integral, plan
from precise_ilt.kernels.function import Decay, EnergyFunction, no_decay
from precise_ilt.kernels.integral import in_logarithm, mass, span
from precise_ilt.kernels.named import Gaussian, Step


@runtime_checkable
class KnowsExponentialDecay(Protocol):
    def damped_decay(self, start: arb, rate: Rational) -> Decay:
        """The decay of κ(ω) e^(−rate·(ω − start)), for a rate of either sign."""

    def converges(self, rate: Rational) -> bool:
        """Whether ∫ |κ| e^(−rate·ω) is proved finite."""


class End(Protocol):
    """Where a kernel has an integrable power: ω = place + side · t^root, for 0 ≤ t ≤ reach."""

    place: Rational
    side: int
    root: int
    reach: Rational

    def density(self, t: arb) -> arb:
        """κ |dω/dt|"""

    def majorant(self, region: Region) -> arb:
        """Of the density."""


class _Piece(NamedTuple):
    """A part of the range, in a variable in which the integrand is analytic."""

    majorant: Majorant
    start: Rational
    stop: Rational
    point: Callable[[arb], tuple[arb, arb]]
    """Gives y = ω − threshold, and κ times the Jacobian."""


class _Integrand:
    """κ e^(−rate·y) at y = ω − threshold, for every rate between two."""

    def __init__(
        self, kernel: EnergyFunction, rates: Sequence[Rational], threshold: Rational
    ) -> None:
        self.kernel, self.threshold = kernel, threshold
        self.slowest, self.fastest = min(rates), max(rates)

    def damping(self, low: arb, high: arb) -> arb:
        rates = ball(self.slowest), ball(self.fastest)
        return largest((-rate * y).upper().exp() for rate in rates for y in (low, high))

    def majorant(self, y: Region) -> arb:
        shift = ball(self.threshold)
        bound = self.kernel.majorant(Region(y.low + shift, y.high + shift, y.height))
        return bound * self.damping(y.low, y.high)

    def tail(self, y: arb) -> arb:
        start = y + ball(self.threshold)
        decay = damped_decay(self.kernel, start, self.slowest)
        return decay.integral(start) * (-ball(self.slowest) * y).exp()

    def straight(self, start: Rational, stop: Rational) -> _Piece:
        return _Piece(
            self.majorant, start, stop, lambda y: (y, self.kernel(ball(self.threshold) + y))
        )

    def logarithmic(self, origin: Rational, stop: Rational) -> _Piece:
        def point(u: arb) -> tuple[arb, arb]:
            y = ball(origin) * u.exp()
            return y, y * self.kernel(ball(self.threshold) + y)

        return _Piece(in_logarithm(self.majorant, origin), mpq(0), stop, point)

    def at_end(self, end: End) -> _Piece:
        """Lemma 34."""
        offset = end.place - self.threshold

        def majorant(t: Region) -> arb:
            y = ball(offset) + end.side * _real_part_of_power(t.box(), end.root)
            return end.majorant(t) * self.damping(y.lower(), y.upper())

        def point(t: arb) -> tuple[arb, arb]:
            return ball(offset) + end.side * t**end.root, end.density(t)

        return _Piece(majorant, mpq(0), end.reach, point)


def by_quadrature(
    kernel: EnergyFunction,
    rates: Sequence[Rational],
    threshold: Rational,
    ceiling: Rational | None = None,
) -> list[arb]:
    """The errors are small beside e^(−rate·T) ∫ |κ| e^(−min(rates)·(ω − T)), T the threshold."""
    bits, f = working_bits(), _Integrand(kernel, rates, threshold)
    ends = [
        x for x in getattr(kernel, "ends", ()) if x.place == (threshold if x.side > 0 else ceiling)
    ]
    lengths = {end.side: end.reach**end.root for end in ends}
    start = lengths.get(1, mpq(0))
    if ceiling is None:
        stop = max(start, 1 / (max(f.fastest, -f.slowest) or mpq(1)))
    else:
        stop = ceiling - threshold - lengths.get(-1, 0)
    if stop < start:
        raise ValueError("the kernel was proved on a longer range")
    pieces = [*map(f.at_end, ends), *([f.straight(start, stop)] if stop > start else [])]
    with precision(ESTIMATE_BITS):
        size = sum((absolute_integral(x.majorant, x.start, x.stop) for x in pieces), arb(0))
        if ceiling is None:
            size += mass(f.majorant, f.tail, stop)
        log2_error, error = log2_size(size) - bits - 16, arb(0)
        if ceiling is None:
            last = span(f.tail, stop, log2_error)
            pieces.append(f.logarithmic(stop, last))
            error = f.tail(ball(stop) * ball(last).exp())
        rules = [plan(x.majorant, x.start, x.stop, log2_error, bits) for x in pieces]
        error = plus_minus(sum((rule.error for rule in rules), error))
    with precision(bits + 64 + max(rule.extra_bits() for rule in rules)):
        sums = dict.fromkeys(sorted(rates), error)
        for piece, rule in zip(pieces, rules, strict=True):
            for panel in rule.panels:
                points = [(*piece.point(x), weight) for x, weight in panel.nodes()]
                ys, terms = [y for y, _, _ in points], [x * weight for _, x, weight in points]
                for rate, part in _exponential_sums(ys, terms, list(sums)):
                    sums[rate] += part
        return [sums[rate] * ball(-rate * threshold).exp() for rate in rates]


def _exponential_sums(
    ys: Sequence[arb], terms: Sequence[arb], rates: Sequence[Rational]
) -> Iterator[tuple[Rational, arb]]:
    """Σ term · e^(−rate·y) for each of the ascending rates.

    Lattice times are evenly spaced. So each is one of a few leaders plus one of a few steps, and
    the sums are a product of two thin matrices.
    """
    gaps = [b - a for a, b in pairwise(rates)]
    step, width = mode(gaps or [mpq(1)]), math.isqrt(len(rates))
    leaders: list[Rational] = []
    places = []
    for rate in rates:
        steps = (rate - leaders[-1]) / step if leaders else mpq(width)
        if steps.denominator > 1 or steps >= width:
            leaders.append(rate)
            steps = mpq(0)
        places.append((len(leaders) - 1, int(steps)))
    factors: dict[Rational, list[arb]] = {}

    def times(row: Sequence[arb], gap: Rational) -> list[arb]:
        if gap not in factors:
            multiple = gap / step
            if multiple.denominator == 1 and multiple != 1 and step in factors:
                factors[gap] = [x ** int(multiple) for x in factors[step]]
            else:
                exponent = ball(-gap)
                factors[gap] = [(exponent * y).exp() for y in ys]
        return [x * factor for x, factor in zip(row, factors[gap], strict=True)]

    small = [[arb(1)] * len(ys)]
    while len(small) < width:
        small.append(times(small[-1], step))
    large = [times(terms, leaders[0])]
    for previous, leader in pairwise(leaders):
        large.append(times(large[-1], leader - previous))
    sums = arb_mat(large) * arb_mat(small).transpose()
    return ((rate, sums[place]) for rate, place in zip(rates, places, strict=True))


def _real_part_of_power(z: acb, n: int) -> arb:
    by_box, by_modulus = (z**n).real, plus_minus(z.abs_upper() ** n)
    return by_box if by_box.is_finite() and by_box.rad() < by_modulus.rad() else by_modulus


def damped_decay(kernel: EnergyFunction, start: arb, rate: Rational) -> Decay:
    if isinstance(kernel, KnowsExponentialDecay):
        return kernel.damped_decay(start, rate)
    damped = kernel.decay(start).times(Decay(arb(1), ball(rate) * start))
    # Lemma 13: these two lie below an exponential, whose rate is their power over the start.
    outruns = isinstance(kernel, Gaussian | Step) and damped.power > 0
    return damped if rate >= 0 or outruns else no_decay()
