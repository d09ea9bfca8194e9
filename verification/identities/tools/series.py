"""Exact manipulation of hypergeometric series and gamma functions, for general parameters."""

from collections.abc import Callable
from functools import cache

from sympy import (
    Dummy,
    I,
    Mul,
    cancel,
    exp,
    expand,
    expand_func,
    gamma,
    hyper,
    pi,
    rf,
    sin,
    together,
)

from precise_ilt.symbolic.symbols import Expr, s
from verification.identities.tools.theorems import Theorem, cite

k = Dummy("k")
"""The index of a series."""


def split(expression: Expr) -> tuple[Expr, Expr]:
    """The factor before the one hypergeometric series of a product, and that series."""
    (series,) = expression.atoms(hyper)
    factor = expression / series
    if factor.has(hyper):
        raise ValueError(f"{expression} is not a multiple of a series")
    return factor, series


@cache
def term(series: Expr) -> Expr:
    """Term k. In a quotient of terms the gamma functions cancel, also for a parameter −n."""
    top, bottom = (Mul(*(gamma(x + k) / gamma(x) for x in xs)) for xs in (series.ap, series.bq))
    return top / bottom * series.argument**k / gamma(k + 1)


def as_gammas(expression: Expr) -> Expr:
    """Rising factorials as quotients. SymPy's own rewriting splits into cases by sign."""
    return expression.replace(rf, lambda x, count: gamma(x + count) / gamma(x))


@cache
def rational(expression: Expr) -> Expr:
    """The normal form of a rational function, after Γ(w + 1) = wΓ(w)."""
    return cancel(together(expand(expand_func(expression), multinomial=False, mul=False)))


@cache
def step_ratio(summand: Expr) -> Expr:
    """Term k + 1 over term k."""
    return rational(summand.subs(k, k + 1) / summand)


@cache
def reflected(expression: Expr) -> Expr:
    """A normal form, in which Euler's reflection formula has removed every Γ(x − iys), y > 0."""
    expression = expression.replace(
        lambda e: isinstance(e, gamma) and (e.args[0].diff(s) / I).is_negative,
        lambda e: pi / (sin(expand(pi * e.args[0])) * gamma(1 - e.args[0])),
    )
    expression = expand_func(expression)
    frozen = {g: Dummy() for g in expression.atoms(gamma, hyper)}
    return cancel(together(expression.xreplace(frozen).rewrite(exp)))


def derivation(expression: Expr, variable: Expr) -> tuple[Expr, Callable[[Expr], Expr]]:
    """For P·₂F₁(u): a symbol that stands for it, and d/d(variable) on the multiples of that symbol
    and of P·₂F₁′(u). Gauss's equation (DLMF 15.10.1) removes the second derivative.
    """
    cite(Theorem.GAUSS_EQUATION)
    factor, series = split(expression)
    (a, b), (c,), u = series.ap, series.bq, cancel(series.argument)
    growth = cancel(sum(part.diff(variable) / part for part in Mul.make_args(factor)))
    value, slope = Dummy(), Dummy()
    curvature = (a * b * value - (c - (a + b + 1) * u) * slope) / (u * (1 - u))
    value_rate = growth * value + u.diff(variable) * slope
    slope_rate = growth * slope + u.diff(variable) * curvature

    def derivative(f: Expr) -> Expr:
        return f.diff(variable) + f.diff(value) * value_rate + f.diff(slope) * slope_rate

    return value, derivative
