"""Classical integrals that the other domains rest on, and the rule that applies one."""

from typing import NamedTuple

from sympy import (
    Dummy,
    I,
    besselk,
    cosh,
    exp,
    factor,
    gamma,
    hyper,
    nan,
    pi,
    powsimp,
    simplify,
    sinh,
    sqrt,
    tanh,
)

from precise_ilt.symbolic.symbols import HALF, Expr, s

y = Dummy("y", positive=True)
"""The variable of integration."""

mu = HALF + I * s


class Formula(NamedTuple):
    integrand: Expr
    value: Expr


def integral(integrand: Expr, formula: Formula, variable: Expr = y) -> Expr:
    """The integral over the formula's range, or NaN unless the integrands are proportional."""
    ratio = powsimp(factor(integrand / formula.integrand, deep=True))
    if ratio.has(variable):
        ratio = simplify(ratio)
    return nan if ratio.has(variable) else ratio * formula.value


def legendre(x: Expr) -> Expr:
    """P_{−1/2+is}(x)"""
    return hyper([mu, 1 - mu], [1], (1 - x) / 2)


def mehler(x: Expr) -> Formula:
    """Over y > 1, for x > −1."""
    return Formula(legendre(y) / (x + y), pi / cosh(pi * s) * legendre(x))


def laplace_of_legendre(x: Expr) -> Formula:
    """Over y > 1, for x > 0."""
    return Formula(exp(-x * y) * legendre(y), sqrt(2 / (pi * x)) * besselk(I * s, x))


def mellin_of_legendre(k: Expr) -> Formula:
    """Over y > 1, for k > −1/2."""
    gammas = gamma((k + mu) / 2) * gamma((k + 1 - mu) / 2)
    return Formula(y ** (-k - 1) * legendre(y), 2**k * gammas / (2 * sqrt(pi) * gamma(k + 1)))


def mehler_fock(one: Expr, two: Expr) -> Expr:
    """Its integral over s > 0 is δ(one − two), on arguments above 1."""
    return s * tanh(pi * s) * legendre(one) * legendre(two)


def kontorovich_lebedev(one: Expr, two: Expr) -> Expr:
    """Its integral over s > 0 is δ(one − two), on positive arguments."""
    product = besselk(I * s, one) * besselk(I * s, two) / sqrt(one * two)
    return 2 / pi**2 * s * sinh(pi * s) * product
