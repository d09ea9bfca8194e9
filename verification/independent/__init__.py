"""A second implementation of arXiv:2407.04141 in plain mpmath, as an oracle for the tests.

It shares no code with precise_ilt. Its errors are estimated, not proved. Docstrings name the
paper's equations by number.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath import mp

from . import bases, chebyshev, conical, continuum, finite, lattice, models, routes, thermal_bases
from .precision import Number, by_agreement, by_cancellation

__all__ = ["COUNTERPARTS", "evaluate"]

# Cheap enough to compute at two precisions.
_REPEATED: dict[str, Callable[..., Number]] = {
    "eigenvalue": bases.eigenvalue,
    "mellin-factor": bases.mellin_factor,
    "mellin-basis": bases.mellin_basis,
    "mellin-cos": bases.mellin_cos,
    "mellin-sin": bases.mellin_sin,
    "thermal-time-basis": thermal_bases.time_basis,
    "continuum-metric": bases.continuum_metric,
    "lattice-metric": bases.lattice_metric,
    "lattice-norm": bases.lattice_norm,
    "dual-hahn": bases.dual_hahn,
    "hilbert-eigenvector": bases.hilbert_eigenvector,
    "lattice-time-basis": bases.lattice_time_basis,
    "lattice-energy-basis": bases.lattice_energy_basis,
    "conical-basis": conical.conical_basis,
    "bessel-basis": conical.bessel_basis,
    "last-time-energy-basis": conical.last_time_energy_basis,
    "finite-coefficients": finite.coefficients,
    "backus-gilbert-coefficients": finite.backus_gilbert,
    "model-correlator": models.correlator,
}

# These set their own guard digits or note how many they lose.
_SELF_CHECKING: dict[str, Callable[..., Number]] = {
    "hilbert-spectrum": finite.hilbert_spectrum,
    "finite-hilbert-eigenvector": finite.hilbert_eigenvector,
    "thermal-energy-basis": thermal_bases.energy_basis,
    "continuum-coefficients": routes.continuum_coefficients,
    "chebyshev-coefficients": chebyshev.coefficients,
    "continuum-delta": routes.continuum_delta,
    "regular-inverse": continuum.regular_inverse,
    "truncation-bound": continuum.truncation_bound,
    "truncation-error": continuum.truncation_error,
    "regulator-bound": continuum.regulator_bound,
    "lattice-coefficients": routes.lattice_coefficients,
    "lattice-delta": routes.lattice_delta,
    "lattice-truncation-bound": lattice.truncation_bound,
    "model-density": models.density,
    "continuum-model-density": models.continuum_density,
    "lattice-model-density": models.lattice_density,
}

# The functions work at mpmath's current precision; `evaluate` chooses it.
COUNTERPARTS = _REPEATED | _SELF_CHECKING

_TEXT = ("kernel", "model", "peaks", "parity", "staggered", "constraint", "regulator", "directly")


def _convert(quantity: str, name: str, value: Any) -> Number:
    if name in _TEXT:
        return value
    if isinstance(value, list | tuple):
        return [_convert(quantity, name, entry) for entry in value]
    if value == "inf":
        return mp.inf
    exact = Fraction(value)
    return exact if quantity == "dual-hahn" else mp.fdiv(exact.numerator, exact.denominator)


def evaluate(quantity: str, digits: int = 15, **arguments: Any) -> Number:
    """The quantity as an mpf or mpc, good to about `digits` significant digits."""
    function = COUNTERPARTS[quantity]
    given = {name: value for name, value in arguments.items() if value is not None}

    def compute() -> Number:
        return function(**{name: _convert(quantity, name, x) for name, x in given.items()})

    return (by_agreement if quantity in _REPEATED else by_cancellation)(compute, digits)
