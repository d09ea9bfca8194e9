"""SymPy expressions as kernels: what is accepted, and the values of their trees as balls."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import sympy
from flint import arb

from precise_ilt.arithmetic.balls import ball, plus_minus
from precise_ilt.arithmetic.exact import rational
from precise_ilt.errors import InputError, excerpt

Expression: TypeAlias = Any

ENERGY, CENTRE, WIDTH = sympy.symbols("w c sigma")
FUNCTIONS = ("exp", "log", "sin", "cos", "sinh", "cosh", "tanh", "erf", "erfc", "atan")
MAX_NODES = 400
MAX_DEPTH = 40
MAX_POWER = 1000

_OPERATIONS = {sympy.Add, sympy.Mul, sympy.Pow, *(getattr(sympy, name) for name in FUNCTIONS)}


def checked(expression: Expression) -> Expression:
    """The same function in exact numbers and the plain symbols w, c and sigma."""
    replacements, pending = {}, [(expression, 0)]
    for _ in range(MAX_NODES):
        node, depth = pending.pop()
        if depth > MAX_DEPTH:
            raise InputError(f"a kernel may be nested at most {MAX_DEPTH} deep")
        if isinstance(node, sympy.Symbol):
            replacements[node] = {"c": CENTRE, "sigma": WIDTH}.get(node.name, ENERGY)
        elif isinstance(node, sympy.Float | sympy.Rational):
            replacements[node] = as_expression(_exact(node))
        elif type(node) not in _OPERATIONS and node not in (sympy.pi, sympy.E):
            raise InputError(
                f"a kernel must be real and analytic, and {excerpt(node)} is not known to be. Use "
                f"numbers, pi, E, + - * / **, sqrt, {', '.join(FUNCTIONS)}"
            )
        pending += [(argument, depth + 1) for argument in node.args]
        if not pending:
            break
    else:
        raise InputError(f"a kernel may have at most {MAX_NODES} operations and operands")
    energies = sorted(str(old) for old, new in replacements.items() if new == ENERGY)
    if len(energies) != 1:
        raise InputError(
            "a kernel needs exactly one symbol, the energy, besides c and sigma; it has "
            + (excerpt(", ".join(energies)) if energies else "none")
        )
    return substituted(expression, replacements)


def _exact(number: Expression) -> Any:
    """A Float that came from a Python float gets the warning that the float would."""
    value = rational(number)
    double = isinstance(number, sympy.Float) and number._prec == 53 and abs(value) < 2**1000
    return rational(float(number)) if double and abs(value) * 2**1000 > 1 else value


def as_expression(number: Any) -> Expression:
    return sympy.Rational(int(number.numerator), int(number.denominator))


def substituted(node: Expression, replacements: dict[Expression, Expression]) -> Expression:
    """Like `xreplace`, but SymPy is not left to work out a huge power."""
    if not node.args:
        return replacements.get(node, node)
    arguments = [substituted(argument, replacements) for argument in node.args]
    if node.is_Pow and arguments[1].is_Rational and abs(arguments[1]) > MAX_POWER:
        raise InputError(f"a power in a kernel may be at most {MAX_POWER}; write it with exp")
    return node.func(*arguments)


def real_function(node: Expression) -> Callable[[arb], arb]:
    """The tree as a function of the energy, at the working precision of each call."""
    if node == ENERGY:
        return lambda omega: omega
    if node.is_Rational:
        number = rational(node)
        return lambda _: ball(number)
    if node in (sympy.pi, sympy.E):
        constant = arb.pi if node == sympy.pi else arb.const_e
        return lambda _: constant()
    if type(node) not in _OPERATIONS:  # SymPy's answer to sqrt(-1) or 1/0
        raise InputError(f"a kernel must be real and finite, but it contains {excerpt(node)}")
    first, *others = map(real_function, node.args)
    if node.is_Add:
        return lambda omega: sum((term(omega) for term in others), first(omega))
    if node.is_Mul:
        return lambda omega: math.prod((factor(omega) for factor in others), start=first(omega))
    if node.is_Pow and node.exp.is_Integer:
        n = int(node.exp)
        return lambda omega: _whole_power(first(omega), n)
    if node.is_Pow:
        return lambda omega: (others[0](omega) * first(omega).log()).exp()
    function = getattr(arb, type(node).__name__)
    return lambda omega: function(first(omega))


def constant_value(node: Expression) -> arb:
    return real_function(node)(arb.nan())


def _whole_power(x: arb, n: int) -> arb:
    """Arb's power of a ball around 0 is NaN."""
    return plus_minus(x.abs_upper() ** n) if n > 0 and x.contains(0) else x**n
