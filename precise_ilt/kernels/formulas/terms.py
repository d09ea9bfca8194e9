"""A formula as a sum of powers times exponentials, whose transforms are exact (lemma 28)."""

from collections import defaultdict
from collections.abc import Sequence

import sympy
from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.kernels.exact_laplace import Term
from precise_ilt.kernels.formulas.regularity import MAX_PIECES
from precise_ilt.kernels.formulas.tree import ENERGY, Expression, as_expression

_MAX_EXPANDED_POWER = 32


def parts_of(node: Expression) -> dict[Expression, list[Term]] | None:
    """By each constant that is no rational number, and by 1, the terms that it multiplies."""
    parts: dict[Expression, list[Term]] = defaultdict(list)
    if (terms := terms_of(node)) is not None:
        for term in terms:
            parts[sympy.exp(as_expression(term.offset))].append(term._replace(offset=mpq(0)))
        return parts
    constant, rest = node.as_independent(ENERGY, as_Add=False)
    if constant == 1 and not node.is_Add:
        return None
    for summand in node.args if constant == 1 else [rest]:
        if (inner := parts_of(summand)) is None:
            return None
        for key, its in inner.items():
            factor, irrational = (constant * key).as_coeff_Mul()
            scaled = [term._replace(factor=term.factor * rational(factor)) for term in its]
            parts[irrational] = _collected(parts[irrational] + scaled)
    return parts


def terms_of(node: Expression) -> list[Term] | None:
    zero, one = mpq(0), mpq(1)
    if node.is_Rational or node == ENERGY:
        return [
            Term(rational(node), 0, zero, zero) if node.is_Rational else Term(one, 1, zero, zero)
        ]
    if node == sympy.E:
        return [Term(one, 0, one, zero)]
    repeated = node.is_Pow and node.exp.is_Integer and 0 < node.exp <= _MAX_EXPANDED_POWER
    if not (repeated or node.is_Add or node.is_Mul or isinstance(node, sympy.exp)):
        return None
    arguments = [node.base] if repeated else node.args
    parts = [part for part in map(terms_of, arguments) if part is not None]
    if len(parts) < len(arguments):
        return None
    if isinstance(node, sympy.exp):
        if any(term.power > 1 or term.offset or term.rate for term in parts[0]):
            return None
        line = {term.power: term.factor for term in parts[0]}
        return [Term(one, 0, line.get(0, zero), -line.get(1, zero))]
    if node.is_Add:
        return _collected([term for part in parts for term in part])
    product = [Term(one, 0, zero, zero)]
    for part in parts * (int(node.exp) if repeated else 1):
        if len(product) * len(part) > MAX_PIECES:
            return None
        product = _collected(
            [
                Term(x.factor * y.factor, x.power + y.power, x.offset + y.offset, x.rate + y.rate)
                for x in product
                for y in part
            ]
        )
    return product


def _collected(terms: Sequence[Term]) -> list[Term]:
    total: dict[tuple[int, Rational, Rational], Rational] = {}
    for term in terms:
        total[term[1:]] = total.get(term[1:], 0) + term.factor
    return [Term(factor, *shape) for shape, factor in total.items() if factor]
