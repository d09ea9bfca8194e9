"""g_α(t|ω) of eq. (16), which depends on x = ωt alone, as a sum over the poles of its integrand."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from flint import acb, acb_poly, arb

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    LN2,
    ball,
    complex_plus_minus,
    log2_size,
    plus_minus,
    precision,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.tikhonov import branches, collision_bits


def coefficients(xs: Sequence[arb], alpha: Rational, bits: int) -> list[arb]:
    """g_α at each x > 0. For full accuracy the x need `argument_bits` bits."""
    groups: dict[int, list[int]] = defaultdict(list)
    for i, x in enumerate(xs):
        groups[_octave(log2_size(x))].append(i)
    values = list(xs)
    goal = _goal_bits(alpha, bits)
    for octave, group in groups.items():
        largest = max(log2_size(xs[i]) for i in group)
        poles = _descending_terms(octave / 2, alpha, goal) if octave > 0 else None
        cancelling = 0.0 if poles else 2**largest / LN2
        with precision(goal + cancelling):
            if poles:
                series = descending_series(alpha, poles)
            else:
                series = ascending_series(alpha, _ascending_terms(largest, goal))
            for i in group:
                values[i] = series(xs[i])
    return values


def argument_bits(alpha: Rational, bits: int) -> float:
    """The ascending series cancels like e^x, and magnifies the radius of x as much."""
    with precision(ESTIMATE_BITS):
        return 3 * _goal_bits(alpha, bits) + 2 * abs(log2_size(ball(alpha))) + 64


def ascending_series(alpha: Rational, terms: int) -> Callable[[arb], arb]:
    """Lemma 3: g_α from the first `terms` pairs of poles above the real line, with its tail."""
    parts = []
    for power, term in _leading_terms(alpha):
        series = [term]
        for k in range(terms):
            series.append(series[-1] / ((power + 2 * k + 1) * (power + 2 * k + 2)))
        # While the ratio of terms is below 1/2, the tail is at most twice its first term.
        series[-1] = complex_plus_minus(2 * abs(series[-1]))
        parts.append((power, acb_poly(series)))
    reach = (2 * terms + 1) * (terms + 1)

    def g(x: arb) -> arb:
        square = x * x
        return _combine(parts, x, square) if square < reach else arb.nan()

    return g


def descending_series(alpha: Rational, terms: int) -> Callable[[arb], arb]:
    """Lemma 4: g_α from the first `terms` pairs of poles below the real line, with the rest."""
    parts = []
    for power, term in _leading_terms(alpha):
        series = [-term]
        for k in range(terms):
            series.append(series[-1] * ((power - 2 * k) * (power - 2 * k - 1)))
        parts.append((power, acb_poly([acb(0), *series[1:]])))
    order = arb(2 * terms) + 0.5
    remainder = plus_minus((order + 1) * order.gamma() / (2 * ball(alpha)))
    return lambda x: _combine(parts, x, 1 / (x * x)) + remainder * x.rsqrt() / x ** (2 * terms)


def _leading_terms(alpha: Rational) -> list[tuple[acb, acb]]:
    """For each root s₀: β = 1/2 − is₀, and the factor of x^β in the residue at s₀ + i."""
    terms = []
    for root, count in branches(alpha):
        power = 0.5 - acb(0, 1) * root
        scale = acb(0, -count) / (ball(alpha) * (arb.pi() * root).sinh())
        terms.append((power, scale * (power + 1).rgamma()))
    return terms


def _combine(parts: Sequence[tuple[acb, acb_poly]], x: arb, variable: arb) -> arb:
    log = x.log()
    return sum((((power * log).exp() * series(variable)).real for power, series in parts), arb(0))


def _goal_bits(alpha: Rational, bits: int) -> float:
    return bits + collision_bits(alpha) + 32


def _octave(log2_x: float) -> int:
    """Arguments share a series by half octaves, and more broadly far from 1."""
    octave = math.floor(2 * log2_x)
    return octave if -8 <= octave <= 32 else 16 * (octave // 16)


def _ascending_terms(log2_x: float, goal: float) -> int:
    """Heuristic: where x^2k/(2k)! has fallen below the goal."""
    k = max(1, math.ceil(2**log2_x))
    while 2 * k * log2_x - math.lgamma(2 * k + 1) / LN2 > -goal:
        k += 1
    return k


def _descending_terms(log2_x: float, alpha: Rational, goal: float) -> int | None:
    """Heuristic: the fewest terms that reach the goal, if the asymptotic series reaches it."""
    log2_alpha = log2_size(ball(alpha))
    allowed = -goal - 1.5 * log2_x + min(0.0, log2_alpha / 2)
    k = 1
    while math.log2(order := 2 * k + 0.5) < log2_x:
        if math.lgamma(order + 1) / LN2 - order * log2_x < allowed:
            return k
        k += 1
    return None
