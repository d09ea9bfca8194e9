"""An expression near one rational energy, as an exact power times the rest (lemmas 33 and 34)."""

from typing import NamedTuple

import sympy
from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.errors import InputError
from precise_ilt.kernels.formulas.divided import Divided, at_zero, derivative
from precise_ilt.kernels.formulas.tree import ENERGY, Expression, as_expression, constant_value

MAX_ORDER = 12
MAX_ROOT = 1000
# Derivatives and expansions stop at this many operations.
_MAX_OPERATIONS = 3000


class Local(NamedTuple):
    """At ω = place + side · u^root, the expression is u^order · rest(u)."""

    root: int
    order: Rational
    rest: Expression


class IrregularError(ArithmeticError):
    """The expression has no such form. The message says what it has there instead."""


class _RootError(ArithmeticError):
    """The variable must be this root of the present one."""

    def __init__(self, root: int) -> None:
        super().__init__()
        self.root = root


def two_sided(expression: Expression, place: Rational) -> Local:
    """For ω = place + u and u of either sign. The order is a whole number."""
    shifted = expression.xreplace({ENERGY: as_expression(place) + ENERGY})
    return Local(1, *_factored(shifted, one_sided=False))


def one_sided(expression: Expression, place: Rational, side: int) -> Local:
    """For u > 0, above the place if side is 1 and below it if side is −1."""
    root = 1
    while root <= MAX_ROOT:
        shifted = expression.xreplace({ENERGY: as_expression(place) + side * ENERGY**root})
        try:
            local = Local(root, *_factored(shifted, one_sided=True))
        except _RootError as needed:
            root *= needed.root
            continue
        if root * local.order.denominator <= MAX_ROOT:
            return local
        break
    raise IrregularError(f"has a power whose denominator is above {MAX_ROOT}")


def _factored(node: Expression, *, one_sided: bool) -> tuple[Rational, Expression]:
    if node == ENERGY:
        return mpq(1), sympy.S.One
    if not node.has(ENERGY):
        return mpq(0), node
    parts = [_factored(argument, one_sided=one_sided) for argument in node.args]
    if node.is_Mul:
        return sum((order for order, _ in parts), mpq(0)), sympy.Mul(*(rest for _, rest in parts))
    order, rest = parts[0]
    if node.is_Pow and node.exp.is_Rational:
        if order and not (one_sided or node.exp.is_Integer):
            raise IrregularError("has a branch point")
        return order * rational(node.exp), rest**node.exp
    if order and node.is_Pow:
        raise IrregularError("has a branch point whose power is no rational number")
    if order and isinstance(node, sympy.log):
        raise IrregularError("has a logarithmic branch point")
    least = min(order for order, _ in parts) if node.is_Add else mpq(0)
    more, rest = _deflated(node.func(*(_analytic(order - least, rest) for order, rest in parts)))
    return least + more, rest


def _analytic(order: Rational, rest: Expression) -> Expression:
    if order < 0:
        raise IrregularError("has a function whose argument is infinite")
    if order.denominator > 1:
        raise _RootError(int(order.denominator))
    return ENERGY ** int(order) * rest


def _deflated(node: Expression) -> tuple[int, Expression]:
    """As many zeros at u = 0 as are proved, and what is left when they are divided out."""
    order, slope = 0, node
    while order < MAX_ORDER and _is_zero(at_zero(slope)):
        order += 1
        if slope.count_ops() > _MAX_OPERATIONS:
            break
        slope = derivative(slope)
    return order, Divided(node, order, 0) if order else node


def _is_zero(constant: Expression) -> bool:
    """True only by exact algebra. Numbers serve only to give up early."""
    if constant == 0:
        return True
    try:
        if not constant_value(constant).contains(0):
            return False
    except InputError:
        return False
    powers = [abs(x.exp) for x in constant.atoms(sympy.Pow) if x.exp.is_Rational]
    cheap = constant.count_ops() * max(powers, default=1) ** 2 < _MAX_OPERATIONS
    return bool(cheap and sympy.expand(constant) == 0)
