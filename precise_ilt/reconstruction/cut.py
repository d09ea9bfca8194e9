"""Whether mellin's cut at tmax, or the mass of its tail, spoils a result. Heuristics."""

import math
from collections.abc import Sequence

import numpy as np

from precise_ilt.arithmetic.exact import as_text
from precise_ilt.correlators.health import as_floats
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.reconstruction.diagnostics import weights_of
from precise_ilt.reconstruction.estimates import Estimate
from precise_ilt.reconstruction.methods import TAIL_STEP
from precise_ilt.reconstruction.settings import Settings


def of_the_cut(
    settings: Settings, statistics: Statistics, results: Sequence[Estimate]
) -> list[str]:
    if settings.method != "mellin" or not results or settings.size < 2:
        return []
    with np.errstate(all="ignore"):
        mass, uncertainty = _effective_mass(settings, statistics)
        if settings.tail is None:
            return _without_tail(
                settings, statistics, results[:: 1 + len(results) // 200], mass, uncertainty
            )
    off = (mass - float(settings.tail)) / float(settings.tail * TAIL_STEP)
    moved = max(abs(off * float(x.tail[1]) / float(x.stat_error)) for x in results)
    if moved > 2 and abs(mass - float(settings.tail)) > 3 * uncertainty:
        return [
            f"near tmax the correlator falls at the rate {_spelt(mass, uncertainty)}, not at "
            f"tail = {as_text(settings.tail)}, which moves a value by about {moved:.2g} times "
            "stat_error; check --tail, or raise tmax until one state is left"
        ]
    return []


def _effective_mass(settings: Settings, statistics: Statistics) -> tuple[float, float]:
    """The rate of decay over the last few times that are well measured, and its error."""
    mean, covariance = as_floats(statistics.mean)[0], as_floats(statistics.covariance)
    clear = np.flatnonzero(mean * mean[0] > 10 * abs(mean[0]) * np.sqrt(np.diag(covariance)))
    if len(clear) < 2:
        return math.nan, math.nan
    early, late = clear[max(0, len(clear) - 5)], clear[-1]
    span = float(settings.a) * (late - early)
    slopes = np.array([1 / mean[early], -1 / mean[late]]) / span
    variance = slopes @ covariance[np.ix_([early, late], [early, late])] @ slopes
    return math.log(mean[early] / mean[late]) / span, math.sqrt(max(0, variance))


def _without_tail(
    settings: Settings,
    statistics: Statistics,
    results: Sequence[Estimate],
    mass: float,
    uncertainty: float,
) -> list[str]:
    """ḡ varies slowly at late times, so the omitted terms are about a geometric series."""
    ratio = np.expm1(mass * float(settings.a)) if mass > 0 else 1.0
    omitted = (
        abs(weights_of(results)[:, -2:]).max(1) * abs(as_floats(statistics.mean)[0, -1]) / ratio
    )
    excess = np.nan_to_num(omitted / [float(x.stat_error) for x in results])
    if excess.max() < 1:
        return []
    remedy = (
        f"--tail {_spelt(mass, uncertainty)}, the rate at which C falls there"
        if mass > 0
        else "--tail M, the lowest energy"
    )
    return [
        f"mellin's sum stops at tmax, and at omega = {as_text(results[excess.argmax()].omega)} "
        f"what it leaves out is about {excess.max():.2g} times stat_error; give {remedy}"
    ]


def _spelt(mass: float, uncertainty: float) -> str:
    digits = math.ceil(math.log10(abs(mass) / max(uncertainty, 1e-8 * abs(mass))))
    return f"{mass:.{max(2, digits)}g}"
