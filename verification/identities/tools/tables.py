"""Classical integrals that the other domains rest on, and the rule that applies one."""

from functools import cache
from typing import NamedTuple

from sympy import (
    Dummy,
    I,
    Integral,
    besselk,
    cosh,
    exp,
    factor,
    gamma,
    hyper,
    oo,
    pi,
    powsimp,
    sinh,
    sqrt,
    tanh,
)

from precise_ilt.symbolic.symbols import HALF, Expr, s
from verification.identities.tools.calculus import exponentials
from verification.identities.tools.steps import require
from verification.identities.tools.theorems import Theorem, cite

y = Dummy("y", positive=True)
"""The variable of integration."""

mu = HALF + I * s


class Formula(NamedTuple):
    """The integral from `start` to ∞."""

    theorem: Theorem
    integrand: Expr
    value: Expr
    start: int = 1


@cache
def by_table(integral: Expr, formula: Formula, substitution: Expr) -> Expr:
    """An integral that a monotone substitution in y makes a multiple of the formula."""
    cite(formula.theorem)
    ((x, *ends),) = integral.limits
    slope = substitution.diff(y).factor()
    require(isinstance(integral, Integral) and (slope.is_positive or slope.is_negative))
    require(_ends(substitution, formula.start) == (ends if slope.is_positive else ends[::-1]))
    ratio = integral.function.subs(x, substitution) * abs(slope) / formula.integrand
    ratio = powsimp(factor(ratio, deep=True)) if ratio.has(y) else ratio
    ratio = powsimp(exponentials(ratio)) if ratio.has(y) else ratio
    require(not ratio.has(y))
    return ratio * formula.value


@cache
def _ends(substitution: Expr, start: int) -> list[Expr]:
    return [substitution.limit(y, end) for end in (start, oo)]


def legendre(x: Expr) -> Expr:
    """P_{−1/2+is}(x)"""
    return hyper([mu, 1 - mu], [1], (1 - x) / 2)


def mehler(x: Expr) -> Formula:
    """For x > −1."""
    return Formula(Theorem.MEHLER, legendre(y) / (x + y), pi / cosh(pi * s) * legendre(x))


def laplace_of_legendre(x: Expr) -> Formula:
    """For x > 0."""
    value = sqrt(2 / (pi * x)) * besselk(I * s, x)
    return Formula(Theorem.LEGENDRE_LAPLACE, exp(-x * y) * legendre(y), value)


def mellin_of_legendre(k: Expr) -> Formula:
    """For k > −1/2."""
    gammas = gamma((k + mu) / 2) * gamma((k + 1 - mu) / 2)
    value = 2**k * gammas / (2 * sqrt(pi) * gamma(k + 1))
    return Formula(Theorem.LEGENDRE_MELLIN, y ** (-k - 1) * legendre(y), value)


def mehler_fock(one: Expr, two: Expr) -> Expr:
    """Its integral over s > 0 is δ(one − two), on arguments above 1."""
    cite(Theorem.MEHLER_FOCK)
    return s * tanh(pi * s) * legendre(one) * legendre(two)


def kontorovich_lebedev(one: Expr, two: Expr) -> Expr:
    """Its integral over s > 0 is δ(one − two), on positive arguments."""
    cite(Theorem.KONTOROVICH_LEBEDEV)
    product = besselk(I * s, one) * besselk(I * s, two) / sqrt(one * two)
    return 2 / pi**2 * s * sinh(pi * s) * product
