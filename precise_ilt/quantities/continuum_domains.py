"""The parameters that choose a domain in the continuum, and their conditions."""

from dataclasses import replace

from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.catalogue.parameters import Choice, OrInfinite
from precise_ilt.errors import InputError
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.quantities import common

TMIN = replace(common.positive("tmin", "the first time"), zero=True)
TMAX = OrInfinite("tmax", "the last time", common.TMAX)
THRESHOLD = replace(common.positive("threshold", "the lowest energy"), zero=True)
PERIOD = common.positive("period", "the period in time, or inverse temperature")
PARITY = Choice("parity", "the correlator's symmetry about period/2", ("even", "odd"))
PARAMETERS = TMIN, TMAX, THRESHOLD, PERIOD, PARITY


def moved_ends(
    tmin: Rational, tmax: Rational | None, threshold: Rational, period: Rational | None
) -> list[str]:
    """The names of those that differ from the paper's domain."""
    ends = {"tmin": tmin, "tmax": tmax, "threshold": threshold, "period": period}
    return [name for name, value in ends.items() if value]


def _has_closed_form(
    tmin: Rational,
    tmax: Rational | None,
    threshold: Rational,
    period: Rational | None,
    p: Rational,
    q: Rational,
) -> None:
    moved = moved_ends(tmin, tmax, threshold, period)
    if len(moved) > 1:
        raise InputError(
            f"{' and '.join(moved)} together have no closed form: give one of them, or take "
            "finite-coefficients, which solves for any of them at once on a lattice"
        )
    if moved and (p or q):
        raise InputError(f"with {moved[0]}, p and q must be 0: they need all times and energies")


def _cutoff_has_spectrum(regulator: str, p: Rational, q: Rational) -> None:
    if regulator == "cutoff" and (p or q):
        raise InputError(
            "the cutoff is defined by the eigenvalues |lambda_s|^2 of p = q = 0; leave out p and "
            "q, or take regulator tikhonov"
        )


def _time_in_domain(t: Rational, tmin: Rational, tmax: Rational | None) -> None:
    if t < tmin:
        raise InputError(f"t must be at least tmin = {shown(tmin)}, not {shown(t)}")
    if tmax is not None and t > tmax:
        raise InputError(f"t must be at most tmax = {shown(tmax)}, not {shown(t)}")


def _energy_in_domain(omega: Rational, threshold: Rational, kernel: KernelChoice) -> None:
    if kernel is None and omega < threshold:
        raise InputError(
            f"without a kernel omega must be at least threshold = {shown(threshold)}, "
            f"not {shown(omega)}"
        )


def _parity_has_period(parity: str, period: Rational | None) -> None:
    if parity == "odd" and period is None:
        raise InputError("parity is the symmetry about period/2; give period, or leave it out")


def time_in_half_period(t: Rational, period: Rational | None) -> None:
    if period is None:
        return
    if 2 * t > period:
        raise InputError(
            f"t must be at most period/2 = {shown(period / 2)}, not {shown(t)}; fold the "
            "correlator about period/2"
        )
    common.require_within("t/period", t / period, "1e-30", "0.5")


def energy_fits_period(omega: Rational, period: Rational | None) -> None:
    if period is not None:
        common.require_within("omega*period", omega * period)


def _time_fits_end(
    t: Rational, tmin: Rational, tmax: Rational | None, threshold: Rational, kernel: KernelChoice
) -> None:
    if tmin:
        common.require_within("t/tmin", t / tmin, "1")
    if tmax is not None:
        common.require_within("t/tmax", t / tmax, high="1")
    if threshold and kernel is None:
        common.require_within("t*threshold", t * threshold, high="1e4")
    elif threshold:
        common.require_within("t*threshold, with a kernel,", t * threshold, high="300")


def _energy_fits_end(
    omega: Rational, tmin: Rational, tmax: Rational | None, threshold: Rational
) -> None:
    if tmin:
        common.require_within("omega*tmin", omega * tmin, high="1e4")
    if tmax is not None:
        common.require_within("omega*tmax", omega * tmax)
    if threshold:
        common.require_within("omega/threshold", omega / threshold)


CONDITIONS = (
    _has_closed_form,
    _cutoff_has_spectrum,
    _parity_has_period,
    _time_in_domain,
    _energy_in_domain,
    _time_fits_end,
    _energy_fits_end,
    time_in_half_period,
    energy_fits_period,
)
