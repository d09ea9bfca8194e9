"""What the paper claims for the lattice coefficients, tried on certified values."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from typing import Any

from sympy import (
    Rational,
    Sum,
    Symbol,
    acos,
    exp,
    pi,
    sqrt,
)

import precise_ilt as ilt
from precise_ilt.symbolic import tmax
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.balls import about, close, computed, largest, smallest
from verification.identities.tools.identity import identity
from verification.identities.tools.statement import Claim, Modulus, define
from verification.identities.tools.steps import Step

_g = computed("continuum_coefficients", partial(ilt.continuum_coefficients, digits=12))
_delta = computed("continuum_delta", partial(ilt.continuum_delta, digits=12))
_g_bar = computed(
    "lattice_coefficients",
    lambda *point: ilt.lattice_coefficients(*point[:3], a=point[3], digits=12),
)
_delta_bar = computed(
    "lattice_delta", lambda *point: ilt.lattice_delta(*point[:3], a=point[3], digits=12)
)
_solve = computed("finite_coefficients", partial(ilt.finite_coefficients, digits=12))
_j = Symbol("j", integer=True)


def _over_a_squared(name: str, lattice: Any, continuum: Any, *point: Expr) -> Any:
    """The cutoff effect over a², at a = 2^(−j)."""
    return define(name, lambda j: 4**j * Modulus(lattice(*point, 2**-j) - continuum(*point)), _j)


_in_g = _over_a_squared("D_g", _g_bar, _g, 1, HALF, Rational(1, 100))
_in_delta = _over_a_squared("D_delta", _delta_bar, _delta, HALF, Rational(3, 4), Rational(1, 100))
_at_large_alpha = _over_a_squared("D_10", _g_bar, _g, 1, HALF, 10)


@identity(
    about(largest(*map(_in_g, range(1, 11))), "1.049"),
    about(sum(map(_in_g, range(7, 11))) / 4, "0.4023"),
    about(largest(*map(_in_delta, range(1, 11))), "0.0445"),
    about(sum(map(_in_delta, range(7, 11))) / 4, "0.0224"),
    equation="after eq. (29)",
    method="certified values",
)
def lattice_approaches_the_continuum_like_a_squared(*claims: Claim) -> Iterator[Step]:
    yield from map(close, claims)


_growth = define("Q", lambda j: _at_large_alpha(j + 1) / _at_large_alpha(j), _j)


@identity(
    about(smallest(*map(_growth, range(1, 10))), "1.738"),
    about(_growth(9), "1.738"),
    about(4 ** (acos(pi / 10) / pi), "1.737"),
    equation="after eq. (29)",
    method="certified values at α = 10. The last is the factor that the nearest pole predicts",
)
def erratum_a_large_regulator_slows_the_continuum_limit(*claims: Claim) -> Iterator[Step]:
    yield from map(close, claims)


_SMEARED: dict[str, Any] = {"omega": 1, "kernel": "gaussian", "sigma": "0.5", "digits": 8}


@cache
def _smeared_table(regulator: Fraction) -> list[ilt.Certified]:
    rows = ilt.table(ilt.continuum_coefficients, t="0.5:48:0.5", alpha=regulator, **_SMEARED)
    return [row.value for row in rows]


_smeared = computed("g_kappa", lambda time, regulator: _smeared_table(regulator)[int(2 * time) - 1])
_recovered = computed(
    "Deltabar_kappa",
    lambda energy, regulator: ilt.lattice_delta(
        omega2=energy, alpha=regulator, a="0.5", **_SMEARED
    ),
)
_TRUTH = sqrt(2 / pi)
_REGULATORS = [Rational(1, 10**exponent) for exponent in (4, 16)]


@identity(
    *(
        about(_recovered(1, regulator) - _TRUTH, miss)
        for regulator, miss in zip(_REGULATORS, ("-0.0985", "-0.0007335"), strict=True)
    ),
    *(
        about(Sum(_smeared(_j / 2, regulator) * exp(-_j / 2), (_j, 1, 96)) / 2 - _TRUTH, miss)
        for regulator, miss in zip(_REGULATORS, ("-0.7143", "254.6"), strict=True)
    ),
    given="g_kappa(t, α) is `continuum_coefficients` and Deltabar_kappa(ω₂, α) is `lattice_delta`"
    " at a = ½, both for the Gaussian with c = 1 and σ = ½, whose value at 1 is √(2/π)",
    equation="after eq. (29)",
    method="certified values, for C = e^(−t)",
)
def only_the_lattice_coefficients_recover_the_density(*claims: Claim) -> Iterator[Step]:
    yield from map(close, claims)


_POINT = 3, HALF, Rational(1, 10**4)
_gap = define("D_tmax", lambda tmax: Modulus(_solve(*_POINT, tmax) - _g_bar(*_POINT, 1)), tmax)


@identity(
    about(largest(*(_gap(2 * 2**j) / _gap(2**j) for j in range(3, 8))), "0.4643"),
    about(_gap(256), "0.01207"),
    about(_g_bar(*_POINT, 1), "18.69"),
    equation="before “Finite temporal domain”",
    method="certified values",
)
def truncated_solves_approach_the_lattice_coefficients(*claims: Claim) -> Iterator[Step]:
    yield from map(close, claims)
