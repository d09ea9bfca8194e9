"""A kernel given as text, read by walking Python's syntax tree."""

import ast
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction

from mpmath import mp

from .precision import Function, Number

_OPERATORS: dict[type, Callable[..., Number]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_HUGE = 10**9


def _capped(function: Function) -> Function:
    """Far out in a tail, exp(sinh(x)) would have an exponent too long to store."""
    return lambda x: function(max(-_HUGE, min(x, _HUGE)))


_FUNCTIONS: dict[str, Function] = {
    **{name: getattr(mp, name) for name in ("sqrt", "log", "sin", "cos", "tan", "atan")},
    **{name: _capped(getattr(mp, name)) for name in ("exp", "sinh", "cosh", "tanh", "erf", "erfc")},
}


def formula(text: str, centre: Number, sigma: Number) -> Function:
    """The function of w, with its decimals rounded to the current precision."""
    source = text.replace("^", "**").strip()
    constants = {"c": centre, "sigma": sigma, "pi": +mp.pi}
    function = _build(ast.parse(source, mode="eval").body, source, constants)
    # Rounding can put a node just outside the branch point of a root.
    return lambda w: function(w).real


def _build(node: ast.expr, source: str, constants: Mapping[str, Number]) -> Function:
    match node:
        case ast.Name("w"):
            return lambda w: w
        case ast.Name(name) if constants.get(name) is not None:
            return lambda _: constants[name]
        case ast.Constant():
            value = mp.fdiv(*Fraction(str(ast.get_source_segment(source, node))).as_integer_ratio())
            return lambda _: value
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            function, operands = _OPERATORS[type(sign)], [left, right]
        case ast.UnaryOp(unary, operand) if type(unary) in _OPERATORS:
            function, operands = _OPERATORS[type(unary)], [operand]
        case ast.Call(ast.Name(name), [argument]) if name in _FUNCTIONS:
            function, operands = _FUNCTIONS[name], [argument]
        case _:
            raise ValueError(f"{ast.unparse(node)} is not understood")
    parts = [_build(operand, source, constants) for operand in operands]
    return lambda w: function(*[part(w) for part in parts])
