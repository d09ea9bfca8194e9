"""The midpoint rule for analytic integrands, and adaptive Gauss-Legendre for the rest."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from mpmath import mp

from .precision import Function, Number, note_cancellation, tolerance

MAX_PANELS = 4000


def midpoint_terms(f: Function, knee: Number, frequency: Number) -> list[tuple[Number, Number]]:
    """Pairs (s, step * f(s)) that sum to the integral of an even f over s > 0.

    f must be analytic for |Im s| < 1/2, oscillate no faster than exp(i frequency s) and decay
    beyond `knee`. The aliasing error is then exp(-(2 pi/step - frequency)/2).
    """
    small = tolerance()
    step = 2 * mp.pi / (frequency - 2 * mp.log(small))
    terms: list[tuple[Number, Number]] = []
    largest = last_significant = s = mp.zero
    # A whole unit of s must be negligible, so that a zero of f is not taken for its end.
    while s < max(knee, last_significant) + 1:
        s = (len(terms) + mp.mpf(0.5)) * step
        term = step * f(s)
        terms.append((s, term))
        largest = max(largest, abs(term))
        if abs(term) > small * largest:
            last_significant = s
    return terms


def checked_sum(terms: Sequence[Number]) -> Number:
    """The sum, with its cancellation noted."""
    total = mp.fsum(terms)
    note_cancellation(mp.fsum(terms, absolute=True), total)
    return total


def midpoint(f: Function, knee: Number, frequency: Number) -> Number:
    """The integral of f over s > 0, under the conditions of `midpoint_terms`."""
    return checked_sum([term for _, term in midpoint_terms(f, knee, frequency)])


@lru_cache(maxsize=512)
def _legendre_rule(order: int, bits: int) -> list[tuple[Number, Number]]:
    rule = []
    with mp.workprec(bits + 20):
        for k in range(order // 2):
            x = mp.cos(mp.pi * (k + 0.75) / (order + 0.5))
            correction = slope = mp.one
            while abs(correction) > mp.ldexp(1, -bits - 5):
                below, value = mp.one, x
                for n in range(2, order + 1):
                    below, value = value, ((2 * n - 1) * x * value - (n - 1) * below) / n
                slope = order * (x * value - below) / (x * x - 1)
                correction = value / slope
                x -= correction
            weight = 2 / ((1 - x * x) * slope**2)
            rule += [(x, weight), (-x, weight)]
    return sorted(rule)


def gauss_nodes(lower: Number, upper: Number, order: int) -> list[tuple[Number, Number]]:
    """Ascending Gauss-Legendre nodes with their weights; at least `order` of them."""
    # Rounding both keys up lets most calls share a cached rule.
    rule = _legendre_rule(-(-order // 4) * 4, -(-mp.prec // 128) * 128)
    middle, half = (lower + upper) / 2, (upper - lower) / 2
    return [(middle + half * x, half * weight) for x, weight in rule]


def gauss(f: Function, lower: Number, upper: Number, order: int) -> tuple[Number, Number]:
    """The integrals of f and of |f| by one Gauss-Legendre rule."""
    terms = [weight * f(x) for x, weight in gauss_nodes(lower, upper, order)]
    return mp.fsum(terms), mp.fsum(terms, absolute=True)


class Panel(NamedTuple):
    lower: Number
    upper: Number
    value: Number
    size: Number
    error: Number


def _panel(f: Function, lower: Number, upper: Number) -> Panel:
    rough, _ = gauss(f, lower, upper, mp.dps)
    value, size = gauss(f, lower, upper, 3 * mp.dps // 2)
    return Panel(lower, upper, value, size, abs(value - rough))


def resolve(f: Function, edges: Sequence[Number], growth: float = 1) -> list[Panel]:
    """Panels on which Gauss-Legendre has converged, from the first edge to infinity.

    f must decay beyond the last edge. There each panel is `growth` times as wide as the last.
    """
    small = tolerance()
    panels = [_panel(f, lower, upper) for lower, upper in pairwise(edges)]
    end, width = edges[-1], mp.mpf(3)
    while len(panels) < MAX_PANELS:
        panels.append(_panel(f, end, end + width))
        end, width = end + width, width * growth
        if panels[-1].size <= small * mp.fsum(panel.size for panel in panels):
            break
    while len(panels) < MAX_PANELS:
        worst = max(panels, key=lambda panel: panel.error)
        if worst.error <= small * mp.fsum(panel.size for panel in panels):
            return sorted(panels)
        panels.remove(worst)
        middle = (worst.lower + worst.upper) / 2
        panels += [_panel(f, worst.lower, middle), _panel(f, middle, worst.upper)]
    raise ArithmeticError("the integral does not converge")


def adaptive(f: Function, edges: Sequence[Number], growth: float = 1) -> Number:
    """The integral of f from the first edge to infinity."""
    panels = resolve(f, edges, growth)
    total = mp.fsum(panel.value for panel in panels)
    note_cancellation(mp.fsum(panel.size for panel in panels), total)
    return total
