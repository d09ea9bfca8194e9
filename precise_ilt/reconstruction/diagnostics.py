"""What the statistical error does not show. These are heuristics, in floating point."""

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import Any

import numpy as np
from flint import arb, arb_mat, fmpq_mat

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, precision
from precise_ilt.arithmetic.exact import as_text, rational
from precise_ilt.correlators.correlator import Correlator, rough
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.reconstruction.estimates import Estimate, Point
from precise_ilt.reconstruction.settings import Settings

NEIGHBOUR = 100
"""The smallest α is compared with one that is smaller by this factor."""


def as_floats(matrix: fmpq_mat) -> Any:
    with precision(ESTIMATE_BITS):
        entries = [float(x) for x in arb_mat(matrix).entries()]
    return np.array(entries).reshape(matrix.nrows(), matrix.ncols())


def weights_of(estimates: Sequence[Estimate]) -> Any:
    with precision(ESTIMATE_BITS):
        return np.array([[float(arb(x)) for x in estimate.weights] for estimate in estimates])


def of_the_data(
    settings: Settings, correlator: Correlator, statistics: Statistics, results: Sequence[Estimate]
) -> list[str]:
    known = [*statistics.diagnostics, *_few_configurations(settings, statistics)]
    if not results:
        return known
    results = results[:: 1 + len(results) // 100]
    weights, means = weights_of(results), _means(correlator)
    with np.errstate(all="ignore"):
        errors = np.sqrt(np.diag(as_floats(statistics.covariance)))
        return [
            *known,
            *_autocorrelation(statistics.histories, weights, settings.bin),
            *_thermal(settings, means, errors[-1]),
            *_wrong_period(settings, means),
            *_wrong_mass(settings, means),
            *_short_covariance(statistics.rounding, results, abs(weights) @ errors),
        ]


def _means(correlator: Correlator) -> dict[int, float]:
    """C by slice, from a few configurations."""
    records = [correlator.central] if correlator.central else correlator.ensembles[0][0]
    rows = [[rough(x) for x in record.cells] for record in records[:: 1 + len(records) // 32]]
    means = (fmean(column) for column in zip(*rows, strict=True))
    return {t: x for t, x in zip(correlator.slices, means, strict=True) if math.isfinite(x) and x}


def _autocorrelation(histories: Sequence[fmpq_mat], weights: Any, bin_: int) -> Iterator[str]:
    for history in map(as_floats, histories):
        correlations = [
            np.median(np.nan_to_num((x[1:] * x[:-1]).sum(0) / (x * x).sum(0)))
            for x in (history, history @ weights.T)
        ]
        if (r := min(0.99, max(correlations))) > max(0.1, 2.5 / math.sqrt(len(history))):
            factor = (1 + r) / (1 - r)
            yield (
                f"the data look autocorrelated: neighbours correlate by {r:.2f}, so stat_error may "
                f"be too small by a factor of {math.sqrt(factor):.1f}. Try --bin "
                f"{bin_ * math.ceil(3 * factor)}"
            )


def _own_period(means: Mapping[int, float]) -> int | None:
    """The length of data that rise again about as they fell."""
    length = max(means, default=0) + 1
    early, middle, late = (abs(means.get(t, math.nan)) for t in (2, length // 2, length - 2))
    return length if length > 7 and 0.2 < late / early < 5 and late > 1.2 * middle else None


def _thermal(settings: Settings, means: Mapping[int, float], error: float) -> Iterator[str]:
    period = int(settings.period / settings.a) if settings.period else _own_period(means)
    if settings.basis.period is not None or period is None:
        return
    # Near the middle C is a cosh, and at tmax its backward part is smaller by e^(−m(T − 2 tmax)).
    last, middle, step = settings.basis.steps[-1], period // 2, max(1, period // 8)
    ratio = means.get(middle - step, math.nan) / means.get(middle, math.nan)
    mass = math.acosh(ratio) / step if ratio > 1 else math.nan
    share = math.exp(-mass * max(0, period - 2 * last))
    visible = share > 0.01 or share * abs(means.get(last, 0)) > error / 3
    if visible or 5 * last > 2 * period:
        size = f" (about {share / (1 + share):.1%} of C there)" * (share > 5e-4)
        yield (
            f"tmax reaches thermal effects{size}: the correlator has the period "
            f"{as_text(period * settings.a)}, and this reconstruction assumes none. Lower tmax, or "
            "take the method least-squares or hlt with --period"
        )


def _wrong_period(settings: Settings, means: Mapping[int, float]) -> Iterator[str]:
    if settings.period is not None:
        period = int(settings.period / settings.a)
        ratios = [means.get(period - t, math.nan) / means.get(t, math.nan) for t in (1, 2, 3)]
        ratios = [-ratio for ratio in ratios] if settings.parity == "odd" else ratios
        if sum(ratio < 0.5 or ratio > 2 for ratio in ratios) > 1:
            yield "C(period - t) is not close to C(t), so folding spoils the data; check --period"
        elif (own := _own_period(means)) and own < period:
            yield (
                f"the data were taken as folded, but they look periodic in {own} slices; the "
                f"period is a time, here {as_text(own * settings.a)}"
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
    if settings.method == "hlt" and freedom < 3 * settings.size:
        degree = "far too small" if freedom <= settings.size else "too small"
        yield (
            f"hlt tunes its coefficients to a covariance of {settings.size} times with only "
            f"{freedom} degrees of freedom, so stat_error is {degree} and the value may be far "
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
    if settings.method == "mellin":
        advice = "The cut at tmax does that: see truncation_bound (--mass), or take least-squares"
    return [
        f"at omega = {as_text(worst.omega)} the applied kernel is {worst.kernel_distance} away "
        f"from the target, so the plateau may be an accident. {advice}"
    ]
