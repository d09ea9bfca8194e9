"""Claims about certified values, decided in ball arithmetic."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from typing import Any

from flint import arb
from sympy import Float, Function, Sum, acos, exp, pi

from precise_ilt import Certified
from precise_ilt.arithmetic.balls import precision
from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.statement import Claim, Modulus
from verification.identities.tools.steps import Step, below, enclosure, require

TOLERANCE = 0.001
"""What ≈ allows, relative to the right side."""

largest, smallest = Function("max"), Function("min")

_OPERATIONS: dict[Any, Callable[..., arb]] = {
    exp: arb.exp,
    acos: arb.acos,
    Modulus: abs,
    largest: lambda *values: reduce(arb.max, values),
    smallest: lambda *values: reduce(arb.min, values),
}
_COMPUTED: dict[Any, Callable[..., Certified]] = {}


def computed(name: str, compute: Callable[..., Certified]) -> Any:
    """A function of rational numbers whose values the package certifies."""
    function = Function(name, real=True)
    _COMPUTED[function] = cache(compute)
    return function


def about(formula: Expr, value: str) -> Claim:
    return Claim(formula, "≈", Float(value))


def close(claim: Claim) -> Step:
    with precision(100):
        left, right = _ball(claim.left), _ball(claim.right)
        return below(abs(left / right - 1), TOLERANCE)


def _ball(e: Expr) -> arb:
    if e.func in _COMPUTED:
        return enclosure(_COMPUTED[e.func](*(Fraction(x.p, x.q) for x in e.args)))
    if e.is_Rational:
        return arb(int(e.p)) / int(e.q)
    if e.is_Float:
        return arb(float(e))
    if e == pi:
        return arb.pi()
    if isinstance(e, Sum):
        ((index, first, last),) = e.limits
        return sum((_ball(e.function.subs(index, j)) for j in range(first, last + 1)), arb(0))
    require(e.is_Add or e.is_Mul or e.is_Pow or e.func in _OPERATIONS)
    values: list[arb] = [_ball(argument) for argument in e.args]
    if e.is_Add:
        return sum(values, arb(0))
    if e.is_Mul:
        return math.prod(values, start=arb(1))
    return values[0] ** values[1] if e.is_Pow else _OPERATIONS[e.func](*values)
