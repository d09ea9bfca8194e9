"""Mechanical changes to a claim. A proof that still passes did not check what is printed."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import sympy
from sympy import Function, I, Integral, Limit, Product, Sum, hyper
from sympy.core.function import AppliedUndef

from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.statement import Claim

_SWAPS: dict[Expr, Callable[..., Expr]] = {
    sympy.exp: sympy.cosh,
    sympy.log: sympy.acosh,
    sympy.sin: sympy.sinh,
    sympy.cos: sympy.cosh,
    sympy.sinh: sympy.cosh,
    sympy.cosh: sympy.sinh,
    sympy.tanh: sympy.sinh,
    sympy.gamma: sympy.loggamma,
    sympy.uppergamma: sympy.lowergamma,
    sympy.erfc: sympy.erf,
    hyper: lambda top, bottom, z: hyper([a + 1 for a in top], bottom, z),
}
"""Any other function has 1 added to its first argument."""


def alterations(claim: Claim, thorough: bool) -> Iterator[tuple[str, Claim]]:
    """Each altered claim, and what was done to it."""
    if claim.relation == "<":  # a small change would leave it true
        yield "the inequality reversed", Claim(claim.right, "<", claim.left)
        return
    for name, side in ("left", claim.left), ("right", claim.right):
        changes = [*_of_the_whole(side, claim, thorough), *_swaps(side, claim, thorough)]
        if thorough:
            changes += _of_operators(side, claim)
        for change, altered in changes:
            if altered != side:
                yield f"{change} on the {name}", replace(claim, **{name: altered})


def _of_the_whole(side: Expr, claim: Claim, thorough: bool) -> Iterator[tuple[str, Expr]]:
    # An approximate claim would not feel 1 beside a large value.
    constants = [sympy.ceiling(abs(claim.right)) if claim.relation == "≈" else 1]
    factors = [2] if thorough or side == claim.right else []
    if thorough:
        symbols = sorted(claim.left.free_symbols | claim.right.free_symbols, key=str)
        constants += [7 * I, *(7 * symbol for symbol in symbols)]
        factors += [-1, *(symbol - 11 for symbol in symbols)]
    for constant in constants:
        yield f"{constant} added", side + constant
    if claim.left != 0 and claim.right != 0:  # a multiple of 0 is 0
        for factor in factors:
            yield f"the factor {factor}", side * factor


def _swaps(side: Expr, claim: Claim, thorough: bool) -> Iterator[tuple[str, Expr]]:
    calls = [e for e in sympy.preorder_traversal(side) if isinstance(e, Function)]
    counts = Counter(call.func for call in calls if not isinstance(call, AppliedUndef))
    rarest_first = sorted(counts, key=lambda function: (counts[function], str(function)))
    for function in rarest_first if thorough else rarest_first[:1]:
        other = _SWAPS.get(function, lambda first, *rest, f=function: f(first + 1, *rest))
        if claim.right == 0:  # changing every call could change only a common factor
            yield f"one {function} swapped", _first_swapped(side, function, other)
        else:
            yield f"{function} swapped", side.replace(function, other)


def _first_swapped(expression: Expr, function: Expr, other: Callable[..., Expr]) -> Expr:
    arguments = list(expression.args)
    if expression.func == function:
        return other(*arguments)
    place = next(j for j, argument in enumerate(arguments) if argument.atoms(function))
    arguments[place] = _first_swapped(arguments[place], function, other)
    return expression.func(*arguments)


def _of_operators(side: Expr, claim: Claim) -> Iterator[tuple[str, Expr]]:
    """The ends and the body of each integral, sum and product, and the point of each limit."""
    for node in sympy.ordered(side.atoms(Integral, Sum, Product)):
        (variable, low, high), *outer = node.limits
        changed = {
            "start": node.func(node.function, (variable, _moved(low, 0), high), *outer),
            "end": node.func(node.function, (variable, low, _moved(high, 7)), *outer),
            "body": node.func(node.function * (variable + 2), *node.limits),
        }
        if claim.relation == "≈":  # it would not feel one more small term
            del changed["end"]
        for part, other in changed.items():
            yield f"another {part} for {variable}", side.xreplace({node: other})
    for node in sympy.ordered(side.atoms(Limit)):
        body, variable, point, _ = node.args
        other = Limit(body, variable, _moved(point, 7))
        yield f"another limit for {variable}", side.xreplace({node: other})


def _moved(end: Expr, finite: int) -> Expr:
    return finite if end.is_infinite else end + 1
