"""The coefficients on whichever domain of times and energies is asked for."""

from collections.abc import Sequence
from typing import Any

from flint import arb

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum import coefficients as paper
from precise_ilt.continuum import thermal
from precise_ilt.continuum.conical import coefficients as conical


def coefficients(
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    p: Rational,
    q: Rational,
    tmin: Rational,
    tmax: Rational | None,
    threshold: Rational,
    period: Rational | None,
    parity: str,
    **shared: Any,
) -> list[list[arb]]:
    """A row for each ω and a column for each t, with at most one end moved, and then p = q = 0.

    Every domain takes `shared`: alpha, regulator, kernel, sigma and bits.
    """
    if period is not None:
        return thermal.coefficients(omegas, ts, period=period, parity=parity, **shared)

    if tmin or tmax is not None or threshold:
        return conical.coefficients(omegas, ts, tmin=tmin, tmax=tmax, threshold=threshold, **shared)

    return paper.coefficients(omegas, ts, p=p, q=q, **shared)
