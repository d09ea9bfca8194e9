"""The density and its statistical error at each energy and α, to proved digits."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, ball, endpoints, precision
from precise_ilt.arithmetic.exact import Rational, as_text
from precise_ilt.arithmetic.refine import refine
from precise_ilt.arithmetic.rounding import (
    bits_for,
    decimal_exponent,
    nearest_even,
    round_decimal,
    round_rational,
    round_up,
)
from precise_ilt.catalogue.quantity import find
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.errors import InputError
from precise_ilt.reconstruction.methods import Fit, cancelled_bits, row_products
from precise_ilt.reconstruction.settings import Settings

Point = tuple[Rational, Rational]
"""ω and α."""

_DISTANCE_DIGITS = 4
# A result smaller than this is no result, and its digits would not fit into a fraction.
_SMALLEST = "1e-20000"


class Estimate(NamedTuple):
    omega: Rational
    alpha: Rational
    value: str
    """Correctly rounded to the place of the error's last digit."""
    stat_error: str
    kernel_distance: str | None
    weights: tuple[tuple[int, int], ...]
    """The midpoint of each a·g_t, as a mantissa and a binary exponent."""
    tail: tuple[str, ...] = ()
    """What the tail contributes to the value, and how that changes if its mass rises by 1%."""


class _Enclosure(NamedTuple):
    value: arb
    variance: arb
    distance: arb | None
    weights: Sequence[arb]
    tail: Sequence[arb]


def estimates(
    settings: Settings, statistics: Statistics, points: Sequence[Point]
) -> dict[Point, Estimate]:
    def enclose(pending: Sequence[Point], _: int) -> list[_Enclosure]:
        omegas, alphas = (sorted(set(axis)) for axis in zip(*pending, strict=True))
        fit = Fit(settings, statistics, omegas)
        found: dict[Point, _Enclosure] = {}
        mean, covariance = arb_mat(statistics.mean).transpose(), arb_mat(statistics.covariance)
        for alpha, (g, tails) in zip(alphas, fit.coefficients(alphas), strict=True):
            weights = g * ball(settings.a)
            distances = fit.distances(g)
            values, variances = weights * mean, row_products(weights * covariance, weights)
            last = ball(settings.a) * mean[settings.size - 1, 0]
            parts = [[]] * len(omegas) if tails is None else (tails * last).tolist()
            parts = [[its[0], its[1] - its[0]] if its else [] for its in parts]
            enclosures = map(
                _Enclosure, values.entries(), variances, distances, weights.tolist(), parts
            )
            found |= {(omega, alpha): x for omega, x in zip(omegas, enclosures, strict=True)}
        return [found[point] for point in pending]

    with precision(ESTIMATE_BITS):
        lost = cancelled_bits(settings, statistics, min(alpha for _, alpha in points))
    results = refine(
        points,
        enclose,
        lambda point, enclosure: _estimate(point, enclosure, settings.digits),
        bits=bits_for(settings.digits) + int(lost),
        spare_bits=lambda _: 600 if settings.method == "mellin" else 4096,
        describe=_describe,
    )
    return dict(zip(points, results, strict=True))


def _describe(point: Point) -> str:
    return f"the density at omega={as_text(point[0])}, alpha={as_text(point[1])}"


def _estimate(point: Point, enclosure: _Enclosure, digits: int) -> Estimate | None:
    value, variance, distance, weights, tail = enclosure
    if variance < 0:
        raise InputError(
            f"the covariance gives {_describe(point)} a negative variance, so it is not positive "
            "semidefinite; give it with more digits, or take a larger alpha"
        )
    if abs(variance) < arb(_SMALLEST) ** 2 and variance != 0:
        raise InputError(f"{_describe(point)} is below {_SMALLEST}; check omega and sigma")
    error = round_decimal(variance.sqrt(), digits)
    shown = None if distance is None else round_decimal(distance, _DISTANCE_DIGITS)
    if not (error and value.is_finite() and (distance is None or shown)):
        return None
    unit = mpq(10) ** (decimal_exponent(error[0]) + 1 - digits)
    text, *tail_texts = texts = [_to_place(x, unit) for x in (value, *tail)]
    if not all(texts):
        return None
    middles = tuple((int(m), int(e)) for m, e in (x.mid().man_exp() for x in weights))
    return Estimate(*point, text, error[0], shown[0] if shown else None, middles, tuple(tail_texts))


def _to_place(value: arb, unit: Rational) -> str:
    """Correctly rounded to a multiple of the unit; empty if the ball is too wide."""
    if not value.is_finite():
        return ""
    low, high = (nearest_even(end / unit) for end in endpoints(value))
    return round_rational(low * unit, len(str(abs(low))))[0] if low == high else ""


def truncation_bounds(
    settings: Settings, statistics: Statistics, points: Sequence[Point]
) -> list[str]:
    """`lattice-truncation-bound` times |C(tmax)|, rounded up."""
    quantity, last = find("lattice-truncation-bound"), abs(statistics.mean[0, settings.size - 1])
    fixed = {name: getattr(settings, name) for name in ("tmax", "mass", "a", "kernel", "sigma")}

    def upward(_: Any, bound: Any) -> str | None:
        if bound.rel_accuracy_bits() < 20:
            return None
        return round_rational(round_up(endpoints(bound * arb(last))[1], 4), 4)[0]

    rows = [{"omega": omega, "alpha": alpha, **fixed} for omega, alpha in points]
    return quantity.decide(rows, 10, upward)
