"""Polynomials expanded about the middle of a box, where their terms do not cancel (lemma 35)."""

import math
from collections.abc import Callable
from functools import lru_cache

from flint import acb, acb_poly, arb_poly

from precise_ilt.arithmetic.balls import precision, working_bits
from precise_ilt.kernels.formulas.tree import ENERGY, Expression, constant_value

_MAX_DEGREE = 64


def centre_bits() -> int:
    """Heuristic: the precision for a value in which large terms cancel."""
    return 128 * (working_bits() // 64 + 1)


def taylor_form(node: Expression) -> Callable[[acb], acb] | None:
    """An enclosure on a box, or None unless the node is a polynomial of modest degree."""
    if _degree(node) > _MAX_DEGREE:
        return None

    @lru_cache(maxsize=4)
    def polynomial(_bits: int) -> arb_poly:
        return _polynomial(node)

    def form(z: acb) -> acb:
        middle = z.real.mid()
        with precision(bits := centre_bits()):
            return acb_poly(polynomial(bits)(arb_poly([middle, 1])))(z - middle)

    return form


def _degree(node: Expression) -> float:
    if not node.has(ENERGY):
        return 0
    if node.is_Add or node.is_Mul:
        degrees = [_degree(argument) for argument in node.args]
        return max(degrees) if node.is_Add else sum(degrees)
    if node.is_Pow and node.exp.is_Integer and node.exp > 0:
        return int(node.exp) * _degree(node.base)
    return 1 if node == ENERGY else math.inf


def _polynomial(node: Expression) -> arb_poly:
    if node == ENERGY:
        return arb_poly([0, 1])
    if not node.has(ENERGY):
        return arb_poly([constant_value(node)])
    if node.is_Pow:
        return _polynomial(node.base) ** int(node.exp)
    first, *others = map(_polynomial, node.args)
    return sum(others, first) if node.is_Add else math.prod(others, start=first)
