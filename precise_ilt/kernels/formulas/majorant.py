"""Bounds on an expression over a complex rectangle, which prove it analytic there (lemma 29)."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple, TypeAlias

from flint import acb, arb

from precise_ilt.arithmetic.balls import complex_plus_minus
from precise_ilt.kernels.formulas.tree import ENERGY, Expression, real_function


class Values(NamedTuple):
    """A box around the values, and exact bounds on their moduli.

    A box around e^z soon holds −1, where the moduli still show that 1 + e^z is far from 0.
    """

    box: acb
    least: arb
    most: arb


class SingularError(ArithmeticError):
    """This part of the expression may have a pole or a branch cut where it was looked at."""

    def __init__(self, part: Expression) -> None:
        super().__init__()
        self.part = part


Enclosure: TypeAlias = Callable[[acb], Values]


def enclosure(node: Expression) -> Enclosure:
    """The tree as a function of a box of energies. It raises SingularError if in doubt."""
    if node == ENERGY:
        return _values
    if not node.has(ENERGY):
        constant = real_function(node)
        return _guarded(node, lambda _: _values(acb(constant(arb.nan()))))
    parts = [enclosure(argument) for argument in node.args]
    first = parts[0]
    if node.is_Add or node.is_Mul:
        combine = _add if node.is_Add else _multiply
        return _guarded(node, lambda z: reduce(combine, [part(z) for part in parts]))
    if node.is_Pow and node.exp.is_Integer:
        n = int(node.exp)
        return _guarded(node, lambda z: _power(first(z), n))
    if node.is_Pow:
        return _guarded(node, lambda z: _exp(_multiply(parts[1](z), _log(first(z)))))
    function = _FUNCTIONS[type(node).__name__]
    return _guarded(node, lambda z: function(first(z)))


def _guarded(node: Expression, function: Enclosure) -> Enclosure:
    def guarded(z: acb) -> Values:
        if not (values := function(z)).most.is_finite():
            raise SingularError(node)
        return values

    return guarded


def _values(box: acb, least: arb | None = None, most: arb | None = None) -> Values:
    """The best of what the box and the bounds say."""
    low, high = (box.abs_lower(), box.abs_upper()) if box.is_finite() else (arb(0), arb.pos_inf())
    if least is not None and least.lower() > low:
        low = least.lower()
    if most is not None and most.upper() < high:
        high = most.upper()
        if not box.rad() < 2 * high:
            box = complex_plus_minus(high)
    return Values(box, low, high)


_UNKNOWN = _values(acb(arb.nan()))


def _add(x: Values, y: Values) -> Values:
    return _values(x.box + y.box, (x.least - y.most).max(y.least - x.most), x.most + y.most)


def _multiply(x: Values, y: Values) -> Values:
    return _values(x.box * y.box, x.least * y.least, x.most * y.most)


def _power(x: Values, n: int) -> Values:
    if n < 0:
        if not x.least > 0:
            return _UNKNOWN
        x = _values(1 / x.box, 1 / x.most, 1 / x.least)
    box = _square(x.box) if abs(n) == 2 else x.box ** abs(n)
    return _values(box, x.least ** abs(n), x.most ** abs(n))


def _square(z: acb) -> acb:
    real, imaginary = ((x.abs_lower() ** 2).union(x.abs_upper() ** 2) for x in (z.real, z.imag))
    return acb(real - imaginary, 2 * z.real * z.imag)


def _exp(x: Values) -> Values:
    return _values(x.box.exp(), x.box.real.lower().exp(), x.box.real.upper().exp())


def _log(x: Values) -> Values:
    off_cut = x.box.real > 0 or not x.box.imag.contains(0)
    return _values(x.box.log(analytic=True)) if off_cut else _UNKNOWN


def _atan(x: Values) -> Values:
    off_cuts = abs(x.box.imag) < 1 or not x.box.real.contains(0)
    return _values(x.box.atan()) if off_cuts else _UNKNOWN


def _cosh_like(function: Callable[[acb], acb]) -> Callable[[Values], Values]:
    def bound(x: Values) -> Values:
        real = x.box.real
        return _values(function(x.box), real.abs_lower().sinh(), real.abs_upper().cosh())

    return bound


def _tanh(x: Values) -> Values:
    gap = x.box.real.abs_lower()
    if not gap > 1:
        return _values(x.box.tanh())
    # The exact centre lets 1 − tanh cancel without a rounding error.
    return _values(x.box.real.sgn() + complex_plus_minus(2 / (2 * gap).expm1()))


def _erfc(x: Values) -> Values:
    gap, height = x.box.real.abs_lower(), x.box.imag.abs_upper()
    tail = (height * height - gap * gap).upper().exp()
    if x.box.real > 0:
        return _values(x.box.erfc() if x.box.rad() * gap < 1 else _UNKNOWN.box, None, tail)
    if gap > 1 + height:
        return _values(2 + complex_plus_minus(tail))
    return _values(x.box.erfc(), None, 2 + tail)


def _erf(x: Values) -> Values:
    if x.box.real < 0:
        return _values(_erfc(_values(-x.box)).box - 1)
    return _values(1 - _erfc(x).box)


_FUNCTIONS: dict[str, Callable[[Values], Values]] = {
    "exp": _exp,
    "log": _log,
    "sin": lambda x: _values(x.box.sin()),
    "cos": lambda x: _values(x.box.cos()),
    "sinh": _cosh_like(acb.sinh),
    "cosh": _cosh_like(acb.cosh),
    "tanh": _tanh,
    "erf": _erf,
    "erfc": _erfc,
    "atan": _atan,
}
