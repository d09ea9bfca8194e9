"""The steps from which proofs are built."""

import random
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import sympy
from flint import acb, arb
from sympy.core.function import AppliedUndef

from precise_ilt import Certified
from precise_ilt.symbolic.symbols import Expr

Step: TypeAlias = bool | None
"""True if it is shown, False if it is refuted, None if it is neither."""

_SIMPLIFIERS: tuple[Callable[[Expr], Expr], ...] = (
    sympy.expand,
    lambda x: sympy.cancel(sympy.together(sympy.expand_func(x))),
    lambda x: sympy.cancel(sympy.together(sympy.expand(x.rewrite(sympy.exp)))),
)


class NotShown(Exception):
    """A formula lacks the form, or fails a hypothesis, that a rule needs."""


def require(condition: Any) -> None:
    if not condition:
        raise NotShown


@cache
def equal(left: Expr, right: Expr, how: Callable[[Expr], Expr] | None = None) -> Step:
    """True only if rewriting turns the difference into 0, by `how` or else the usual means.

    Numbers serve only to refute, which spares a wrong formula a hopeless simplification.
    """
    difference = sympy.S(left) - right
    if difference == 0:
        return True
    if _visibly_differ(sympy.S(left), sympy.S(right)):
        return False
    return any(simplify(difference) == 0 for simplify in ((how,) if how else _SIMPLIFIERS)) or None


def _visibly_differ(left: Expr, right: Expr) -> bool:
    if sympy.Tuple(left, right).has(sympy.Integral, sympy.Sum, sympy.Derivative, sympy.Limit):
        return False
    chance = random.Random(0)
    point = {}
    for symbol in sorted(left.free_symbols | right.free_symbols, key=str):
        size = (
            chance.randint(2, 6)
            if symbol.is_integer
            else sympy.Rational(chance.randint(11, 89), 97)
        )
        point[symbol] = -size if symbol.is_nonpositive else size
    one, two = (_value(side, tuple(point.items())) for side in (left, right))
    try:
        return abs(complex(one) - complex(two)) > 1e-12 * (1 + abs(complex(one)))
    except TypeError:  # it has no value there
        return False


@cache
def _value(expression: Expr, point: tuple[tuple[Expr, Expr], ...]) -> Expr:
    return _with_examples(expression).xreplace(dict(point)).evalf(20, maxn=40)


def _with_examples(expression: Expr) -> Expr:
    """Each arbitrary function replaced by a particular one."""
    return expression.replace(
        lambda e: isinstance(e, AppliedUndef),
        lambda e: 1 / (sum(e.args) + ord(e.name[0]) % 11 + 7),
    )


def positive(expression: Expr) -> Step:
    """By the signs of the terms of its numerator and of its denominator."""
    top, bottom = sympy.together(expression).as_numer_denom()
    return holds((sympy.expand(top) / bottom).is_positive)


def holds(relation: Any) -> Step:
    """A relation or an `is_…` query, as SymPy decides it from the symbols' assumptions."""
    if relation in (sympy.true, sympy.false, True, False):
        return bool(relation)
    return None


def agree(left: arb | acb, right: arb | acb, bits: int) -> Step:
    """The balls overlap, and each is finite and has that many correct bits."""
    if not all(x.is_finite() and x.rel_accuracy_bits() >= bits for x in (left, right)):
        return None
    return bool(acb(left).overlaps(acb(right)))


def below(small: arb, large: arb | float) -> Step:
    """small < large for the whole of both balls."""
    return True if small < large else False if small >= large else None


def enclosure(value: Certified) -> arb:
    """A result of the package as a ball, at the working precision."""
    low, high = (arb(x.numerator) / x.denominator for x in value.bounds)
    return low.union(high)
