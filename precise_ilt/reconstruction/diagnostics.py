"""What the statistical error does not show. These are heuristics, in floating point."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from flint import arb

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, precision
from precise_ilt.arithmetic.exact import as_text, rational
from precise_ilt.correlators.health import as_floats, autocorrelation, of_the_shape, oscillates
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.correlators.symmetry import Shape
from precise_ilt.reconstruction.estimates import Estimate, Point
from precise_ilt.reconstruction.settings import Settings

NEIGHBOUR = 100
"""The smallest α is compared with one that is smaller by this factor."""
_SLICES_TO_OSCILLATE = 6


def weights_of(estimates: Sequence[Estimate]) -> Any:
    with precision(ESTIMATE_BITS):
        return np.array([[float(arb(x)) for x in estimate.weights] for estimate in estimates])


def of_the_data(
    settings: Settings, shape: Shape, statistics: Statistics, results: Sequence[Estimate]
) -> list[str]:
    with np.errstate(all="ignore"):
        covariance = as_floats(statistics.covariance)
        errors = np.sqrt(np.diag(covariance))
        found = [
            *statistics.diagnostics,
            *_few_configurations(settings, statistics),
            *_oscillation(settings, shape, as_floats(statistics.mean)[0], covariance),
            *_thermal(settings, shape, errors[-1]),
            *of_the_shape(shape, settings.a, settings.period, settings.parity == "odd"),
            *_wrong_mass(settings, shape.means),
        ]
        if results := results[:: 1 + len(results) // 100]:
            weights = weights_of(results)
            if not statistics.resampled:
                found += autocorrelation(statistics.histories, weights, settings.bin)
            found += _short_covariance(statistics.rounding, results, abs(weights) @ errors)
    return found


def _oscillation(settings: Settings, shape: Shape, mean: Any, covariance: Any) -> Iterator[str]:
    if len(mean) < _SLICES_TO_OSCILLATE:  # the slices after tmax show it too
        times = [settings.basis.steps[0] + k for k in range(_SLICES_TO_OSCILLATE)]
        mean = np.array([shape.means.get(t, math.nan) for t in times])
        covariance = np.diag([shape.errors.get(t, 0.0) for t in times]) ** 2
    if settings.staggered == "no" and oscillates(mean, covariance):
        methods = ", with the method least-squares or hlt" * (settings.method == "mellin")
        yield (
            "the correlator has states with (-1)^t, which no density describes, so the result may "
            f"be far off; give --staggered{methods}"
        )


def _thermal(settings: Settings, shape: Shape, error: float) -> Iterator[str]:
    if settings.basis.period is not None:
        return
    means, mirror, folded = shape.means, shape.mirror(), False
    if settings.period is not None:
        period = int(settings.period / settings.a)
    elif mirror:
        period = mirror.period
    elif folded := shape.looks_folded() or shape.looks_folded_odd():
        period = 2 * shape.last
    else:
        return
    # Near the middle C is a cosh, and at tmax its backward part is smaller by e^(−m(T − 2 tmax)).
    last, middle, step = settings.basis.steps[-1], period // 2, max(1, period // 8)
    ratio = means.get(middle - step, math.nan) / means.get(middle, math.nan)
    mass = math.acosh(ratio) / step if ratio > 1 else math.nan
    odd = mirror.odd if mirror else settings.parity == "odd" or shape.looks_folded_odd()
    if odd:  # a sinh
        ratio = means.get(middle - 2 * step, math.nan) / means.get(middle - step, math.nan) / 2
        mass = math.acosh(ratio) / step if ratio > 1 else math.nan
    share = math.exp(-mass * max(0, period - 2 * last))
    visible = share > 0.01 or share * abs(means.get(last, 0)) > error / 3
    if visible or 5 * last > 2 * period:
        has, time = "looks folded, with" if folded else "has", as_text(period * settings.a)
        size = f" (about {share / (1 + share):.1%} of C there)" * (share > 5e-4)
        yield (
            f"tmax reaches thermal effects{size}: the correlator {has} the period "
            f"{time}, and this reconstruction assumes none. Lower tmax, or "
            f"take the method least-squares or hlt with --period {time}{' --parity odd' * odd}"
        )


def _wrong_mass(settings: Settings, means: Mapping[int, float]) -> Iterator[str]:
    """An effective mass only falls with t."""
    last, steps = settings.basis.steps[-1], min(3, settings.size - 1)
    ratio = means.get(last - steps, math.nan) / means.get(last, math.nan)
    if settings.mass is not None and steps and ratio > 0:
        effective = math.log(ratio) / (steps * float(settings.a))
        if settings.mass > 1.2 * effective:
            yield (
                f"at tmax the correlator falls at the rate {effective:.2g}, which is less than "
                "mass, so truncation_bound does not hold; give a lower --mass"
            )


def _few_configurations(settings: Settings, statistics: Statistics) -> Iterator[str]:
    freedom = statistics.degrees_of_freedom()
    if settings.method != "hlt":
        return
    if statistics.singular:
        yield (
            f"the covariance of the {settings.size} times is singular, and hlt tunes its "
            "coefficients to it, so stat_error is far too small and the value may be far off. "
            "Lower tmax or bin, or take the method least-squares"
        )
    elif freedom < 3 * settings.size:
        yield (
            f"hlt tunes its coefficients to a covariance of {settings.size} times with only "
            f"{freedom} degrees of freedom, so stat_error is too small and the value may be far "
            "off. Lower tmax or bin, or take the method least-squares"
        )


def _short_covariance(rounding: float, results: Sequence[Estimate], sizes: Any) -> Iterator[str]:
    errors = np.array([float(x.stat_error) for x in results])
    if (rounding * (sizes / errors) ** 2 > 0.01).any():
        yield (
            "the coefficients cancel further than the covariance has digits, so stat_error is "
            "unreliable; give the configurations, or take a larger alpha"
        )


def of_the_regulator(results: Sequence[Estimate], nearby: Mapping[Point, Estimate]) -> list[str]:
    """Signs that the result depends on the regulator by more than its statistical error."""

    def moved(x: Estimate) -> float:
        other = nearby.get((x.omega, x.alpha / NEIGHBOUR), x)
        shift = abs(rational(other.value) - rational(x.value))
        real = shift > 2 * rational(other.stat_error)
        return float(shift / rational(x.stat_error)) if real else 0.0

    def blurred(x: Estimate) -> float:
        size = abs(rational(x.value)) * rational(x.kernel_distance or 0)
        return float(size / rational(x.stat_error))

    advice = "Scan a grid of alpha, or take --alpha auto"
    if moved(worst := max(results, key=moved)) > 2:
        sign = f"with alpha/{NEIGHBOUR} the value moves by {moved(worst):.3g} times stat_error"
    elif blurred(worst := max(results, key=blurred)) > 1:
        sign = f"the applied kernel is {float(worst.kernel_distance or 0):.2g} away from the target"
    else:
        return []
    return [
        f"stat_error leaves out the systematic error, which may be far larger: at omega = "
        f"{as_text(worst.omega)}, alpha = {as_text(worst.alpha)}, {sign}. {advice}"
    ]


def of_the_plateaus(results: Sequence[Estimate], settings: Settings) -> list[str]:
    worst = max(results, key=lambda x: float(x.kernel_distance or 0), default=None)
    if worst is None or float(worst.kernel_distance or 0) < 0.5:
        return []
    advice = "Look at the applied kernel"
    if settings.method == "mellin" and settings.tail is None:
        advice = "The cut at tmax does that: give --tail, or take least-squares"
    return [
        f"at omega = {as_text(worst.omega)} the applied kernel is {worst.kernel_distance} away "
        f"from the target, so the plateau may be an accident. {advice}"
    ]
