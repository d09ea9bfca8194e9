"""Adaptive Gauss–Legendre quadrature with a proved error (lemma 12).

A rule is planned from bounds on the integrand alone, so one rule serves a whole table.
"""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import count
from typing import NamedTuple, TypeAlias

from flint import acb, arb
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
from precise_ilt.errors import CertificationError

MAX_NODES = 200_000
MAX_HALVINGS = 400
# The ellipse's half height over the panel's half length.
_HEIGHTS = [mpq(m, 4) * mpq(2) ** e for e in range(-5, 12) for m in (4, 5, 6, 7)]
_UNUSABLE = 10**9


class Region(NamedTuple):
    """The rectangle low ≤ Re z ≤ high, |Im z| ≤ height. Each bound may itself be a ball."""

    low: arb
    high: arb
    height: arb

    def box(self) -> acb:
        return acb(self.low.union(self.high), plus_minus(self.height))

    def distance(self, x: arb) -> arb:
        """At most the distance from x to the real parts."""
        return (self.low - x).max(x - self.high).lower().max(0)


Majorant: TypeAlias = Callable[[Region], arb]
"""Bounds |f| on a region, and is finite only if f is analytic there."""


class NearPoleError(CertificationError):
    """No panel around `place`, however short, is free of singularities."""

    def __init__(self, place: Rational) -> None:
        super().__init__(f"the integrand could not be shown to be finite near {float(place):.6g}")
        self.place = place


@dataclass(frozen=True)
class Panel:
    middle: Rational
    half: Rational
    degree: int = 0
    guess: int = _HEIGHTS.index(1)
    """Which of the heights to try first."""

    def halves(self) -> tuple["Panel", "Panel"]:
        quarter, guess = self.half / 2, self.guess
        if 0 < self.degree < _UNUSABLE:  # the same ellipse is twice as tall for a half
            guess = min(guess + 4, len(_HEIGHTS) - 1)
        left, right = self.middle - quarter, self.middle + quarter
        return Panel(left, quarter, 0, guess), Panel(right, quarter, 0, guess)

    def segment(self) -> Region:
        return Region(ball(self.middle - self.half), ball(self.middle + self.half), arb(0))

    def nodes(self) -> list[tuple[arb, arb]]:
        """Each node with its weight."""
        middle, half = ball(self.middle), ball(self.half)
        bits = 128 * math.ceil(working_bits() / 128)
        return [(middle + half * x, half * w) for x, w in _gauss_legendre(self.degree, bits)]

    def extra_bits(self) -> int:
        """What it takes to tell the points of the panel apart."""
        return int(abs(self.middle) / self.half).bit_length()

    def ellipse_bound(self, majorant: Majorant, height: Rational) -> arb:
        """|f| on the Bernstein ellipse of this relative half height, which 3 rectangles cover."""
        middle, tall = ball(self.middle), ball(self.half * height)
        wide = ball(self.half) * ball(1 + height**2).sqrt()
        inner, lower = wide * 3 / 5, tall * 4 / 5
        bound = majorant(Region(middle - inner, middle + inner, tall))
        for low, high in (middle - wide, middle - inner), (middle + inner, middle + wide):
            if bound.is_finite():
                bound = largest([bound, majorant(Region(low, high, lower))])
        return bound

    def error(self, bound: arb, height: Rational) -> arb:
        """Lemma 12, from `ellipse_bound` at the same height and a degree of 2 or more."""
        rho = ball(height) + ball(1 + height**2).sqrt()
        return ball(self.half) * 64 * bound / (15 * (rho * rho - 1) * rho ** (2 * self.degree - 2))


@lru_cache(maxsize=256)
def _gauss_legendre(degree: int, bits: int) -> list[tuple[arb, arb]]:
    with precision(bits):
        upper = [arb.legendre_p_root(degree, k, weight=True) for k in range(degree // 2)]
        return [*upper, *((-x, w) for x, w in upper)]


@dataclass(frozen=True)
class GaussRule:
    panels: Sequence[Panel]
    error: arb
    """Bounds the error for every function that obeys the majorant."""

    def nodes(self) -> list[tuple[arb, arb]]:
        return [node for panel in self.panels for node in panel.nodes()]

    def extra_bits(self) -> int:
        return max((panel.extra_bits() for panel in self.panels), default=0)


def plan(
    majorant: Majorant, start: Rational, stop: Rational, log2_error: float, bits: int = 0
) -> GaussRule:
    """A rule on [start, stop] that errs by about 2^log2_error on each of its panels.

    `bits` is the accuracy that this amounts to. It tells which degrees are too high to be final.
    """
    whole = Panel((start + stop) / 2, (stop - start) / 2)
    trials, high = count(), 60 + max(working_bits(), bits // 2)

    def cheapest(fit: tuple[Panel, arb], allowance: int) -> list[tuple[Panel, arb]]:
        panel = fit[0]
        if panel.degree <= 8:
            return [fit]
        if whole.half > panel.half * 2**MAX_HALVINGS:
            raise NearPoleError(panel.middle)
        _require_affordable(10 * next(trials))
        left, right = (_fit(majorant, half, log2_error) for half in panel.halves())
        if panel.degree < min(high, 1.1 * _cost([left, right])):
            # Halving may begin to pay only after a step that does not.
            if not allowance or 1.3 * panel.degree < _cost([left, right]):
                return [fit]
            allowance -= 1
        parts = cheapest(left, allowance) + cheapest(right, allowance)
        return parts if _cost(parts) < panel.degree else [fit]

    fits = cheapest(_fit(majorant, whole, log2_error), 1) if stop > start else []
    _require_affordable(_cost(fits))
    return GaussRule([p for p, _ in fits if p.degree], sum((error for _, error in fits), arb(0)))


def _cost(fits: Sequence[tuple[Panel, arb]]) -> int:
    return sum(panel.degree for panel, _ in fits)


def _require_affordable(nodes: int) -> None:
    if nodes > MAX_NODES:
        raise CertificationError(
            f"the quadrature needs more than {MAX_NODES:,} nodes; ask for fewer digits or less "
            "extreme parameters"
        )


def _fit(majorant: Majorant, panel: Panel, log2_error: float) -> tuple[Panel, arb]:
    """Heuristic: the ellipse that gives the panel its lowest degree. The error is proved."""
    with precision(ESTIMATE_BITS + panel.extra_bits()):
        whole = 2 * ball(panel.half) * majorant(panel.segment())
        if log2_size(whole) < log2_error:
            return panel, whole
        degree, bound, height = (
            _best_ellipse(majorant, panel, log2_error)
            if whole.is_finite()
            else (math.inf, whole, mpq(0))
        )
        if not degree < _UNUSABLE:
            return Panel(panel.middle, panel.half, _UNUSABLE), arb.pos_inf()
        # Few different degrees, all even, so that their nodes come from the cache.
        unit = max(2, 1 << max(0, int(max(degree, 1)).bit_length() - 4))
        fitted = Panel(
            panel.middle,
            panel.half,
            unit * max(1, math.ceil(degree / unit)),
            _HEIGHTS.index(height),
        )
        return fitted, fitted.error(bound, height)


def _best_ellipse(
    majorant: Majorant, panel: Panel, log2_error: float
) -> tuple[float, arb, Rational]:
    """Heuristic: the lowest degree, with its bound and height, by a walk from the guess."""

    @cache
    def trial(index: int) -> tuple[float, arb, Rational]:
        height = _HEIGHTS[index]
        bound, gain = panel.ellipse_bound(majorant, height), math.asinh(height) / math.log(2)
        return (
            (log2_size(bound * ball(panel.half)) + 3 - log2_error) / (2 * gain) + 1,
            bound,
            height,
        )

    def degree(index: int) -> float:
        return trial(index)[0] if 0 <= index < len(_HEIGHTS) else math.inf

    index = panel.guess
    if degree(index) == math.inf and degree(0) == math.inf:
        return trial(0)
    while degree(index) == math.inf:
        index = max(0, index - 2)
    for step in 1, -1:
        while degree(index) >= 4 and degree(index + step) < degree(index):
            index += step
    return trial(index)


def absolute_integral(majorant: Majorant, start: Rational, stop: Rational) -> arb:
    """An upper sum for ∫|f|, refined until it is within a modest factor of the truth."""
    order = count()

    def entry(panel: Panel) -> tuple[float, int, Panel, arb]:
        with precision(ESTIMATE_BITS + panel.extra_bits()):
            bound = 2 * ball(panel.half) * majorant(panel.segment())
        return -log2_size(bound), -next(order), panel, bound

    whole = Panel((start + stop) / 2, (stop - start) / 2)
    heap = [entry(whole)]
    for _ in range(20 * MAX_HALVINGS):
        rank, _, panel, _ = heap[0]
        if rank == math.inf:  # the function is 0
            break
        if whole.half > panel.half * 2**MAX_HALVINGS:
            raise NearPoleError(panel.middle)
        if -rank < min(_middle_size(majorant, half) for half in panel.halves()) + 4 < math.inf:
            break
        heapq.heappop(heap)
        for half in panel.halves():
            heapq.heappush(heap, entry(half))
    return sum((bound for *_, bound in heap), arb(0))


def _middle_size(majorant: Majorant, panel: Panel) -> float:
    with precision(ESTIMATE_BITS + panel.extra_bits()):
        middle = ball(panel.middle)
        return log2_size(2 * ball(panel.half) * majorant(Region(middle, middle, arb(0))))
