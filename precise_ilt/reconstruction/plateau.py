"""`alpha="auto"`: the scan in α, and the rule of docs/reconstruct.md that picks a point of it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, ball, largest, log2_size, precision
from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.reconstruction.estimates import Estimate, estimates
from precise_ilt.reconstruction.methods import finite_problem
from precise_ilt.reconstruction.settings import AUTO_STEPS, Settings

DIGITS = 4
"""Of the errors that the rule sees, whatever is printed."""

_STEPS_AT_ONCE = 14
_WINDOW_GROWTH = 4
_AGREEMENT = 2
_CHOSEN_GROWTH = 2
_DWARFS = 10


class Plateau(NamedTuple):
    position: int
    systematic: Rational


def plateau(values: Sequence[Rational], errors: Sequence[Rational]) -> Plateau | None:
    """From a scan in which α falls by 10 at each step."""
    for start in range(1, len(values)):
        later = range(start + 1, len(values))
        end = next((j for j in later[1:] if errors[j] >= _WINDOW_GROWTH * errors[start]), None)
        window = range(start + 1, (end or start) + 1)
        if end and all(abs(values[j] - values[start]) <= _AGREEMENT * errors[j] for j in window):
            chosen = next(j for j in window if errors[j] >= _CHOSEN_GROWTH * errors[start])
            if chosen + 1 < len(values):
                neighbours = values[chosen - 2 : chosen + 2]
                return Plateau(chosen, max(abs(x - values[chosen]) for x in neighbours))
    return None


def plateau_of(scan: Sequence[Estimate]) -> Plateau | None:
    return plateau([rational(x.value) for x in scan], [rational(x.stat_error) for x in scan])


def is_informative(
    estimate: Estimate, found: Plateau, settings: Settings, statistics: Statistics
) -> bool:
    """Whether the error is not far above what a state at this energy could give at all.

    Its weight is at most about |C(t)| e^(ωt), at the first times.
    """
    basis, omega = settings.basis, estimate.omega
    reach = omega + (settings.sigma or 0)
    with precision(ESTIMATE_BITS):
        weight = largest(
            (abs(arb(statistics.mean[0, n])) + arb(statistics.covariance[n, n]).sqrt())
            * ball(reach * t).exp()
            for n, t in enumerate(basis.times[:2])
        )
        height = ball(settings.tmax)  # about the most that the data resolve of a delta function
        if settings.kernel is not None:
            kappa = basis.kernel(settings.kernel, omega, settings.sigma)
            top = min(2 * max(reach, basis.threshold), basis.ceiling or math.inf)
            points = [basis.threshold + (top - basis.threshold) * k / 32 for k in range(1, 32)]
            heights = [kappa(ball(x)) for x in [*points, omega] if basis.threshold < x < top]
            height = largest(x for x in heights if x.is_finite())
        error = ball(max(rational(estimate.stat_error), found.systematic))
        return not error > _DWARFS * weight * height


def scans(settings: Settings, statistics: Statistics) -> dict[Rational, list[Estimate]]:
    """Each energy's scan goes on until it has a plateau, or until α no longer matters."""
    found: dict[Rational, list[Estimate]] = {omega: [] for omega in settings.omegas}
    pending, top = list(found), _first_exponent(settings, statistics)
    for start in range(0, AUTO_STEPS, _STEPS_AT_ONCE):
        alphas = [mpq(10) ** (top - k) for k in range(start, start + _STEPS_AT_ONCE)]
        points = [(omega, alpha) for omega in pending for alpha in alphas]
        for (omega, _), estimate in estimates(settings, statistics, points).items():
            found[omega].append(estimate)
        pending = [x for x in pending if not (plateau_of(found[x]) or _is_saturated(found[x]))]
        if not pending:
            break
    return found


def _is_saturated(scan: Sequence[Estimate]) -> bool:
    return len({(x.value, x.stat_error) for x in scan[-3:]}) == 1


def _first_exponent(settings: Settings, statistics: Statistics) -> int:
    """Where the regulator is as large as aA."""
    with precision(ESTIMATE_BITS):
        size = largest(settings.basis.gram().entries())
        unit = largest(arb_mat(finite_problem(settings, statistics).regulator(mpq(1))).entries())
        return math.ceil(log2_size(size / unit) * math.log10(2))
