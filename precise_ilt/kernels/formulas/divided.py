"""A function divided by the power of ω with which it vanishes at 0 (lemma 33)."""

import math
from collections.abc import Callable

import sympy
from flint import arb

from precise_ilt.kernels.formulas.tree import ENERGY, Expression, real_function


class Divided(sympy.Function):  # type: ignore[misc]
    """Divided(f, k, j) is the j-th derivative of f/ω^k, where f is proved to be O(ω^k)."""

    def _eval_derivative(self, _symbol: Expression) -> Expression:
        f, k, j = self.args
        return Divided(f, k, j + 1)

    def quotient(self) -> Expression:
        """The same function away from 0."""
        f, k, j = self.args
        return derivative(f / ENERGY**k, int(j))

    def averaged(self) -> Expression:
        """The value at ω is an average of this between 0 and ω."""
        f, k, j = self.args
        return derivative(f, int(k + j)) * sympy.factorial(j) / sympy.factorial(k + j)


def derivative(node: Expression, order: int = 1) -> Expression:
    """One at a time, since SymPy spends long on tidying a higher derivative."""
    for _ in range(order):
        node = node.diff(ENERGY)
    return node


def at_zero(node: Expression) -> Expression:
    """The exact value at ω = 0."""
    if isinstance(node, Divided):
        return at_zero(node.averaged())
    if node == ENERGY:
        return sympy.S.Zero
    return node.func(*map(at_zero, node.args)) if node.args else node


def value_function(node: Expression) -> Callable[[arb], arb]:
    """`real_function` for trees that may hold a `Divided`."""
    if not node.has(Divided):
        return real_function(node)
    if isinstance(node, Divided):
        quotient, averaged = value_function(node.quotient()), value_function(node.averaged())
        return lambda x: tighter(quotient(x), averaged(x.union(arb(0))))
    parts = [value_function(argument) for argument in node.args]
    if node.is_Add:
        return lambda x: sum((part(x) for part in parts), arb(0))
    if node.is_Mul:
        return lambda x: math.prod((part(x) for part in parts), start=arb(1))
    if node.is_Pow and node.exp.has(ENERGY):
        return lambda x: (parts[1](x) * parts[0](x).log()).exp()
    outer = real_function(node.func(ENERGY, *node.args[1:]))
    return lambda x: outer(parts[0](x))


def tighter(x: arb, y: arb) -> arb:
    """The better of two enclosures of one number."""
    return y if not x.is_finite() or (y.is_finite() and y.rad() < x.rad()) else x
