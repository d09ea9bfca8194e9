"""The coefficients on a lattice of finite extent."""

from collections.abc import Sequence
from dataclasses import replace

from flint import arb

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.errors import InputError
from precise_ilt.finite.coefficients import coefficients
from precise_ilt.tables.catalogue import common
from precise_ilt.tables.evaluators import on_product
from precise_ilt.tables.parameters import Number
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified

MAX_SIZE = 1024


def _extent_on_lattice(tmax: Rational, a: Rational) -> None:
    common.require_on_lattice("tmax", tmax, a, MAX_SIZE)


def _time_within_extent(t: Rational, tmax: Rational) -> None:
    if t > tmax:
        raise InputError(f"t must be from a to tmax = {common.shown(tmax)}, not {common.shown(t)}")


def _finite(
    ts: Sequence[Rational],
    omegas: Sequence[Rational],
    *,
    alpha: Rational,
    tmax: Rational,
    a: Rational,
    bits: int,
) -> list[list[arb]]:
    rows = coefficients(int(tmax / a), [a * omega for omega in omegas], alpha, bits).tolist()
    return [rows[common.index_of(t, a)] for t in ts]


@quantity(
    "the least-squares g on t = a ... tmax, which solves (a A + alpha) g = f",
    [
        common.LATTICE_TIME,
        common.OMEGA,
        replace(common.ALPHA, zero=True),
        common.TMAX,
        common.SPACING,
    ],
    on_product(_finite, "t", "omega"),
    conditions=[
        _extent_on_lattice,
        common.time_on_lattice,
        _time_within_extent,
        common.energy_on_lattice,
    ],
)
def finite_coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    tmax: Number,
    *,
    a: Number = 1,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The solution of (aA + α) g = f on t = a … tmax, with A = 1/(t + t′) and f = e^(−ωt).

    >>> print(finite_coefficients(t=3, omega="0.5", alpha="1e-4", tmax=64, digits=12))
    1.86146910208e+1
    """
    return value_of(finite_coefficients, locals())
