"""Bounds on an expression over a complex rectangle, which prove it analytic there (lemma 29)."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache, reduce
from typing import NamedTuple, TypeAlias

import sympy
from flint import acb, arb

from precise_ilt.arithmetic.balls import complex_plus_minus, precision, working_bits
from precise_ilt.kernels.formulas.centred import centre_bits, taylor_form
from precise_ilt.kernels.formulas.divided import Divided, derivative, value_function
from precise_ilt.kernels.formulas.interval import HUGE, Interval
from precise_ilt.kernels.formulas.tree import ENERGY, Expression, constant_value


class Values(NamedTuple):
    """A box around the values, and exact bounds on their moduli.

    A box around e^z soon holds −1, where the moduli still show that 1 + e^z is far from 0.
    """

    box: acb
    least: arb
    most: arb
    real: Interval | None = None
    """The real parts, where they span more than a ball can hold, as those of sinh do."""


class SingularError(ArithmeticError):
    """This part of the expression may have a pole or a branch cut where it was looked at."""

    def __init__(self, part: Expression) -> None:
        super().__init__()
        self.part = part


Enclosure: TypeAlias = Callable[[acb], Values]


def modulus_bound(function: Enclosure, box: acb) -> arb:
    """Infinite unless the function is proved analytic on the box."""
    try:
        return function(box).most
    except SingularError:
        return arb.pos_inf()


def enclosure(node: Expression, *, slopes: bool = True) -> Enclosure:
    """The tree as a function of a box of energies. It raises SingularError if in doubt.

    With `slopes`, a sum whose terms cancel is bounded by its derivative too.
    """
    if node == ENERGY:
        return _values
    if not node.has(ENERGY):
        constant_value(node)
        constant = lru_cache(maxsize=8)(lambda _bits: _values(acb(constant_value(node))))
        return _guarded(node, lambda _: constant(working_bits()))
    if isinstance(node, Divided):
        return _guarded(node, _divided(node))
    if node.is_Mul and len(factors := [x for x in node.args if isinstance(x, sympy.exp)]) > 1:
        # An expanded Gaussian is a product of exponentials that are huge and tiny.
        exponent = enclosure(sympy.Add(*(x.args[0] for x in factors)), slopes=slopes)
        rest = enclosure(sympy.Mul(*(x for x in node.args if x not in factors)), slopes=slopes)
        return _guarded(node, lambda z: _multiply(rest(z), _exp(exponent(z))))
    parts = [enclosure(argument, slopes=slopes) for argument in node.args]
    first = parts[0]
    if node.is_Add or node.is_Mul:
        combine = _add if node.is_Add else _multiply
        plain = _guarded(node, lambda z: reduce(combine, [part(z) for part in parts]))
        return _centred(node, plain, slopes) if node.is_Add and node.count(ENERGY) > 1 else plain
    if node.is_Pow and node.exp.is_Integer:
        n = int(node.exp)
        return _guarded(node, lambda z: _power(first(z), n))
    if node.is_Pow:
        return _guarded(node, lambda z: _real_power(first(z), parts[1](z)))
    function = _FUNCTIONS[type(node).__name__]
    return _guarded(node, lambda z: function(first(z)))


def _guarded(node: Expression, function: Enclosure) -> Enclosure:
    """What may be singular has no bounds at all. What only overflows keeps its lower one."""

    def guarded(z: acb) -> Values:
        values = function(z)
        if not (values.most.is_finite() or values.least > 0):
            raise SingularError(node)
        return values

    return guarded


def _divided(node: Divided) -> Enclosure:
    """Lemma 33: the quotient away from 0, and an average of a derivative near it."""
    trees = node.args[0], node.quotient(), node.averaged()
    whole, quotient, averaged = (enclosure(tree, slopes=False) for tree in trees)

    def values(z: acb) -> Values:
        hull, found = acb(z.real.union(arb(0)), z.imag.union(arb(0))), _UNKNOWN
        with suppress(SingularError):
            found = quotient(z)
        with suppress(SingularError):
            whole(hull)
            mean = averaged(hull)
            # An average keeps the box and the largest modulus, but not the least.
            found = _both(found, _values(mean.box, None, mean.most))
        return found

    return values


def _centred(node: Expression, plain: Enclosure, slopes: bool) -> Enclosure:
    """Lemma 35: a second enclosure of a sum, for boxes on which its terms may cancel."""
    form = taylor_form(node) or (_mean_value_form(node) if slopes else None)
    if form is None:
        return plain

    def values(z: acb) -> Values:
        found = plain(z)
        return found if 4 * found.least > found.most else _both(found, _values(form(z)))

    return values


def _mean_value_form(node: Expression) -> Callable[[acb], acb]:
    """For boxes on which the node is known to be analytic."""
    value, slope = value_function(node), cache(lambda: enclosure(derivative(node), slopes=False))

    def form(z: acb) -> acb:
        middle = z.real.mid()
        if not z.imag.contains(0):
            return _UNKNOWN.box
        try:
            change = slope()(z).box * (z - middle)
        except SingularError:
            return _UNKNOWN.box
        with precision(centre_bits()):
            return value(middle) + change

    return form


def _both(x: Values, y: Values) -> Values:
    """The best of two enclosures of the same values."""
    box = acb(_common(x.box.real, y.box.real), _common(x.box.imag, y.box.imag))
    return _values(box, max(x.least, y.least), min(x.most, y.most))._replace(real=x.real)


def _common(x: arb, y: arb) -> arb:
    if x.is_finite() and y.is_finite():
        return x.intersection(y)
    return x if x.is_finite() else y


def _values(box: acb, least: arb | None = None, most: arb | None = None) -> Values:
    """The best of what the box and the bounds say."""
    low, high = (box.abs_lower(), box.abs_upper()) if box.is_finite() else (arb(0), arb.pos_inf())
    if least is not None and least > low:
        low = least.lower()
    if most is not None and most < high:
        high = most.upper()
        if not box.rad() < 2 * high:
            box = complex_plus_minus(high)
    return Values(box, low, high)


_UNKNOWN = _values(acb(arb.nan()))


def _real(x: Values) -> Interval:
    return x.real or Interval.of(x.box.real)


def _add(x: Values, y: Values) -> Values:
    total = _values(x.box + y.box, (x.least - y.most).max(y.least - x.most), x.most + y.most)
    return total._replace(real=_real(x) + _real(y)) if x.real or y.real else total


def _multiply(x: Values, y: Values) -> Values:
    product = _values(x.box * y.box, x.least * y.least, x.most * y.most)
    if (x.real or y.real) and (x.box.imag.is_zero() or y.box.imag.is_zero()):
        return product._replace(real=_real(x) * _real(y))
    return product


def _power(x: Values, n: int) -> Values:
    if n < 0:
        if not x.least > 0:
            return _UNKNOWN
        x = _values(1 / x.box, 1 / x.most, 1 / x.least)
    if abs(n) == 1:
        return x
    box = _square(x.box) if abs(n) == 2 else x.box ** abs(n)
    return _values(box, x.least ** abs(n), x.most ** abs(n))


def _square(z: acb) -> acb:
    real, imaginary = ((x.abs_lower() ** 2).union(x.abs_upper() ** 2) for x in (z.real, z.imag))
    return acb(real - imaginary, 2 * z.real * z.imag)


def _exp(x: Values) -> Values:
    low, high = (x.real.low, x.real.high) if x.real else (x.box.real.lower(), x.box.real.upper())
    least = (HUGE if low > HUGE else low).exp()
    most = (-HUGE if high < -HUGE else high).exp()
    values = _values(x.box.exp(), least, most)
    if x.box.real.rad() > 8:
        real = Interval.of(values.least, values.most) * Interval.of(x.box.imag.cos())
        return values._replace(real=real)
    return values


def _real_power(x: Values, exponent: Values) -> Values:
    logarithm = _log(x)
    return _exp(_multiply(exponent, logarithm)) if logarithm.most.is_finite() else _UNKNOWN


def _log(x: Values) -> Values:
    off_cut = x.box.real > 0 or not x.box.imag.contains(0)
    return _values(x.box.log(analytic=True)) if off_cut else _UNKNOWN


def _atan(x: Values) -> Values:
    off_cuts = abs(x.box.imag) < 1 or not x.box.real.contains(0)
    return _values(x.box.atan()) if off_cuts else _UNKNOWN


def _cosh_like(name: str) -> Callable[[Values], Values]:
    def bound(x: Values) -> Values:
        real = x.box.real
        near, far = real.abs_lower(), real.abs_upper()
        values = _values(getattr(x.box, name)(), near.sinh(), far.cosh())
        if not (real.is_finite() and real.rad() > 0.5):
            return values
        ends = (near, far) if name == "cosh" else (real.lower(), real.upper())
        along = Interval.of(*(getattr(end, name)() for end in ends))
        return values._replace(real=along * Interval.of(x.box.imag.cos()))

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
    "sinh": _cosh_like("sinh"),
    "cosh": _cosh_like("cosh"),
    "tanh": _tanh,
    "erf": _erf,
    "erfc": _erfc,
    "atan": _atan,
}
