"""Which route serves the coefficients and the deltas."""

from collections.abc import Callable
from typing import Any

from . import continuum, cutoff, direct, lattice
from .precision import Number

Route = Callable[..., Number]

_DOMAIN = {"tmin", "tmax", "threshold", "period", "weight"}


def _choose(printed: Route, solved: Route, cut: Route, **defaults: Any) -> Route:
    """The paper's integrals serve its own domain, unless `directly`; direct.py serves the rest."""

    def counterpart(regulator: str = "tikhonov", directly: bool = False, **given: Any) -> Number:
        if regulator == "cutoff":
            return cut(**defaults | given)
        if directly or _DOMAIN & given.keys():
            return solved(**defaults | given)
        return printed(**given)

    return counterpart


continuum_coefficients = _choose(continuum.coefficients, direct.coefficients, cutoff.coefficients)
continuum_delta = _choose(continuum.delta, direct.delta, cutoff.delta)
lattice_coefficients = _choose(lattice.coefficients, direct.coefficients, cutoff.coefficients, a=1)
lattice_delta = _choose(lattice.delta, direct.delta, cutoff.delta, a=1)
