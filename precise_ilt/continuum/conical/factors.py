"""The two factors under the integral over s: a special function at points, or smeared."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, arb_mat

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    largest,
    largest_ratio,
    log2_size,
    precision,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.conical.family import Fall, Family


class Band(NamedTuple):
    """Arguments that share a bound, and their weights' sum in units of the factor's scales."""

    low: arb
    high: arb
    mass: arb


@dataclass(frozen=True)
class Term:
    """Σⱼ weights[j, i] φ_s(xs[j]) for each column i, or without weights φ_s(xs[i])."""

    family: Family
    compute: Callable[[], tuple[Sequence[arb], arb_mat | None]]
    """The xs and the weights, at the working precision."""
    bands: Sequence[Band]


@dataclass(frozen=True)
class Factor:
    """Some functions of s, each a sum over the terms."""

    terms: Sequence[Term]
    scales: Sequence[arb]

    def fall(self, gap: arb, height: arb) -> Fall:
        """In units of the scales."""
        size, rate = arb(0), arb(2)
        for term in self.terms:
            for low, high, mass in term.bands:
                fall = term.family.fall(low, high, gap, height)
                size, rate = size + mass * fall.size, rate.min(fall.rate)
        return Fall(size, rate)

    def cancelling_bits(self, largest_s: float, bits: float) -> float:
        return max(
            term.family.cancelling_bits(largest_s, term.compute()[0], bits) for term in self.terms
        )

    def evaluator(self) -> Callable[[Sequence[arb], float], arb_mat]:
        """From points and bits to a row for each point, with arguments of the present precision."""
        inputs = [(term.family, *term.compute()) for term in self.terms]

        def at(points: Sequence[arb], bits: float) -> arb_mat:
            first, *rest = (family.table(points, xs, bits, ws) for family, xs, ws in inputs)
            return sum(rest, first)

        return at


def at_points(family: Family, xs: Sequence[Rational]) -> Factor:
    with precision(ESTIMATE_BITS):
        band = Band(ball(min(xs)), ball(max(xs)), arb(1))
        scales = [family.scale(ball(x)) for x in xs]
    return Factor([Term(family, lambda: ([ball(x) for x in xs], None), [band])], scales)


def weighted_term(
    family: Family, compute: Callable[[], tuple[Sequence[arb], arb_mat]], scales: Sequence[arb]
) -> Term:
    with precision(ESTIMATE_BITS):
        xs, weights = compute()
        groups: dict[int, list[tuple[arb, arb]]] = defaultdict(list)
        for x, row in zip(xs, weights.tolist(), strict=True):
            size = largest_ratio(row, scales)
            groups[_band_of(log2_size(x))].append((x, size * family.scale(x)))
        bands = [
            Band(
                min(x.lower() for x, _ in group),
                largest(x for x, _ in group),
                sum((mass for _, mass in group), arb(0)),
            )
            for group in groups.values()
        ]
    return Term(family, compute, bands)


def _band_of(log2_x: float) -> int:
    """Heuristic: narrow bands where kernels fall fast, and few in a long tail."""
    return math.floor(2.5 * math.asinh(log2_x / 6 - 0.7))
