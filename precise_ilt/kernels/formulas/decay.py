"""How an expression behaves at large energies, from the leaves of its tree up (lemma 30)."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import sympy
from flint import arb

from precise_ilt.kernels.formulas.growth import Growth, UnboundedError
from precise_ilt.kernels.formulas.interval import UNIT, ZERO, Interval
from precise_ilt.kernels.formulas.tree import ENERGY, Expression, constant_value

_DERIVATIVES: dict[str, Callable[[arb], arb]] = {
    "exp": arb.exp,
    "log": lambda x: 1 / x if x > 0 else arb.nan(),
    "sin": arb.cos,
    "cos": lambda x: -x.sin(),
    "sinh": arb.cosh,
    "cosh": arb.sinh,
    "tanh": lambda x: 1 / x.cosh() ** 2,
    "erf": lambda x: 2 * (-x * x).exp() / arb.pi().sqrt(),
    "erfc": lambda x: -2 * (-x * x).exp() / arb.pi().sqrt(),
    "atan": lambda x: 1 / (1 + x * x),
}


class Asymptote(NamedTuple):
    """An exact constant and the rest. Kept apart, the constants of 1 − tanh cancel exactly."""

    limit: Expression
    rest: Growth

    def whole(self) -> Growth:
        return self.rest + self.rest.constant(_interval(self.limit))


def growth(node: Expression, start: arb) -> Growth:
    """Raises UnboundedError unless every part is analytic and bounded so from `start` on."""
    return _asymptote(node, start).whole()


def _interval(constant: Expression) -> Interval:
    return Interval.of(constant_value(constant))


def _plain(rest: Growth) -> Asymptote:
    return Asymptote(sympy.S.Zero, rest)


def _asymptote(node: Expression, start: arb) -> Asymptote:
    if node == ENERGY:
        return _plain(Growth(start, Interval.of(start), Interval.of(1)))
    if not node.has(ENERGY):
        return Asymptote(node, Growth(start, ZERO))
    parts = [_asymptote(argument, start) for argument in node.args]
    if node.is_Add:
        result = reduce(lambda x, y: Asymptote(x.limit + y.limit, x.rest + y.rest), parts)
    elif node.is_Mul:
        result = reduce(_multiply, parts)
    elif node.is_Pow:
        result = _power(parts[0], parts[1], node.exp)
    else:
        name = type(node).__name__
        near = _near_limit(parts[0], node.func, _DERIVATIVES[name])
        result = near or _far(name, parts[0].whole())
    if not (result.rest.factor.is_finite() or result.rest.factor.sign()):
        raise UnboundedError
    return result


def _multiply(x: Asymptote, y: Asymptote) -> Asymptote:
    if not (x.rest.vanishes() and y.rest.vanishes()):
        return _plain(x.whole() * y.whole())
    return Asymptote(x.limit * y.limit, x.rest * y.whole() + y.rest.scaled(_interval(x.limit)))


def _power(base: Asymptote, exponent: Asymptote, exactly: Expression) -> Asymptote:
    whole = base.whole()
    if exactly.has(ENERGY):
        return _plain((exponent.whole() * whole.log()).exp())
    p = constant_value(exactly)

    def derivative(x: arb) -> arb:
        return p * x ** (p - 1) if x > 0 or (x < 0 and exactly.is_Integer) else arb.nan()

    if near := _near_limit(base, lambda limit: limit**exactly, derivative):
        return near
    integer = exactly.is_Integer
    return _plain(whole.whole_power(int(exactly)) if integer else whole.raised(Interval.of(p)))


def _near_limit(
    x: Asymptote, function: Callable[[Expression], Expression], derivative: Callable[[arb], arb]
) -> Asymptote | None:
    """The mean value theorem, if the argument stays close to its limit."""
    if not (x.rest.vanishes() and x.rest.factor.size() < 0.25):
        return None
    slope = derivative((_interval(x.limit) + x.rest.factor * UNIT).ball())
    if not slope.is_finite():
        return None
    return Asymptote(function(x.limit), x.rest.scaled(Interval.of(slope)))


def _far(name: str, x: Growth) -> Asymptote:
    if name in ("exp", "log"):
        return _plain(x.exp() if name == "exp" else x.log())
    if name in ("sinh", "cosh"):
        falling = (-x).exp()
        return _plain(
            (x.exp() + (falling if name == "cosh" else -falling)).scaled(Interval.of(0.5))
        )
    if name == "erfc":
        limit, rest = _far("erf", x)
        return Asymptote(1 - limit, -rest)
    sign = x.factor.sign()
    if name in ("sin", "cos") or not sign or x.is_bounded():
        size = arb.pi() / 2 if name == "atan" else arb(1)
        return _plain(x.constant(Interval.of(-size, size)))
    if name == "atan":
        return Asymptote(sign * sympy.pi / 2, -x.whole_power(-1).scaled(UNIT))
    if name == "tanh":
        gap = x.scaled(Interval.of(-2 * sign)).exp().scaled(Interval.of(1, 2))
    else:
        gap = (-x.whole_power(2)).exp().scaled(UNIT)
    return Asymptote(sympy.Integer(sign), gap.scaled(Interval.of(-sign)))
