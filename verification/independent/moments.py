"""The integrals of kappa(omega) exp(-rate omega) for many rates, by the tanh-sinh rule."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import count, pairwise

from mpmath import mp

from .precision import Function, Number

Vector = Callable[[Number], list[Number]]

_DEEPEST = 40


@lru_cache(maxsize=64)
def _nodes(level: int, bits: int) -> list[tuple[Number, Number]]:
    """What the step 2^-level adds on [0, 1]: distances from either end, and weights."""
    nodes = []
    for k in count(1, 2) if level else count():
        u = mp.ldexp(k, -level)
        distance = 1 / (1 + mp.exp(mp.pi * mp.sinh(u)))
        if distance < mp.ldexp(1, 8 - bits):
            break
        weight = mp.pi * mp.cosh(u) * distance * (1 - distance)
        nodes.append((distance, weight if k else weight / 2))
    return nodes


def _level_sums(f: Vector, lower: Number, upper: Number, level: int) -> list[Number]:
    width, weights, values = upper - lower, [], []
    for distance, weight in _nodes(level, mp.prec):
        for x in lower + width * distance, upper - width * distance:
            if lower < x < upper:
                weights.append(weight)
                values.append(f(x))
    return [mp.ldexp(width, -level) * mp.fdot(weights, row) for row in zip(*values, strict=True)]


def _integrate(
    f: Vector, lower: Number, upper: Number, allowed: Sequence[Number], depth: int = 0
) -> list[Number]:
    """Halve the step until two sums differ by what is allowed; failing that, the interval."""
    sums = _level_sums(f, lower, upper, 0)
    for level in range(1, mp.prec.bit_length()):
        added = _level_sums(f, lower, upper, level)
        changes = [abs(new - old / 2) for old, new in zip(sums, added, strict=True)]
        sums = [old / 2 + new for old, new in zip(sums, added, strict=True)]
        if level > 2 and all(x <= most for x, most in zip(changes, allowed, strict=True)):
            return sums
    if depth == _DEEPEST:
        raise ArithmeticError("the integral does not converge")
    middle = (lower + upper) / 2
    left = _integrate(f, lower, middle, allowed, depth + 1)
    right = _integrate(f, middle, upper, allowed, depth + 1)
    return [x + y for x, y in zip(left, right, strict=True)]


def laplace(
    kappa: Function, rates: Sequence[Number], edges: Sequence[Number], upper: Number
) -> list[Number]:
    """From the first edge to `upper`. The nodes crowd at the edges, so put any feature there."""

    def terms(omega: Number) -> list[Number]:
        value = kappa(omega)
        return [value * mp.exp(-rate * omega) for rate in rates]

    def tail(x: Number) -> list[Number]:
        return [term * edges[-1] / x**2 for term in terms(edges[-1] / x)]

    pieces: list[tuple[Vector, Number, Number]] = [(terms, *ends) for ends in pairwise(edges)]
    pieces.append((tail, mp.zero, mp.one) if upper == mp.inf else (terms, edges[-1], upper))
    rough = zip(*(_level_sums(*piece, 2) for piece in pieces), strict=True)
    # Each halving of the step doubles the digits, so a change of sqrt(eps) leaves about eps.
    allowed = [mp.fsum(parts, absolute=True) * mp.eps**0.45 for parts in rough]
    integrals = [_integrate(*piece, allowed) for piece in pieces]
    return [mp.fsum(parts) for parts in zip(*integrals, strict=True)]
