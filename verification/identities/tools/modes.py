"""Functions of t or ω that are written as integrals over the Mellin modes."""

from functools import cache

from sympy import I, Integral, Mul, expand, oo, pi, sqrt

from precise_ilt.symbolic.symbols import HALF, Expr, s
from verification.identities.tools.calculus import power_and_rate, same, with_eigenvalue
from verification.identities.tools.operators import integrand, terms
from verification.identities.tools.rules import euler, folded, termwise
from verification.identities.tools.steps import Step, require
from verification.identities.tools.theorems import Theorem, cite


@cache
def in_modes(expression: Expr) -> Expr:
    """Every Laplace transform and scalar product done, so that only integrals over s are left."""
    return expression.replace(lambda e: isinstance(e, Integral) and e.variables != [s], _done)


@cache
def density(expression: Expr) -> Expr:
    """The f for which the expression is the integral of f over s > 0."""
    return with_eigenvalue(folded(integrand(in_modes(expression), s, -oo, oo)))


def same_in_modes(left: Expr, right: Expr) -> Step:
    return same(density(left), density(right))


@cache
def _done(integral: Expr) -> Expr:
    ((x, start, end),) = integral.limits
    require((start, end) == (0, oo))
    parts, plain = [], []
    for factor in Mul.make_args(integral.function):
        base, power = factor.as_base_exp()
        if factor.has(Integral):
            require(power in (1, 2))
            parts += [base] * power
        else:
            plain.append(factor)
    if len(parts) == 1:
        return termwise(integral, euler)
    cite(Theorem.PLANCHEREL)
    first, second = parts
    (one, weight), (two, other) = _amplitude(Mul(*plain) * first, x), _amplitude(second, x)
    require(weight + other == 0)
    return Integral(one * two.subs(s, -s), (s, -oo, oo))


def _amplitude(function: Expr, x: Expr) -> tuple[Expr, Expr]:
    """The A and w for which the function is x^w ∫ A(s) u_s(x) ds."""
    amplitude, weights = 0, set()
    for term in terms(integrand(function, s, -oo, oo), x):
        nu, rate = power_and_rate(term, x)
        direction = expand(nu.diff(s) / I)
        require(rate == 0 and direction in (1, -1))
        weights.add(nu.subs(s, 0) - HALF)
        amplitude += sqrt(2 * pi) * term.subs(x, 1).subs(s, direction * s)
    (weight,) = weights
    return amplitude, weight
