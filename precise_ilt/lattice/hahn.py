"""F_n(s) = ₃F₂(−n, 1/2 + is, 1/2 − is; 1, λ; 1), the dependence on time.

The paper has λ = 2, in eqs. (28) and (S19).
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from flint import acb, acb_mat, arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import LN2, Ball, ball, precision, shortened, working_bits
from precise_ilt.arithmetic.exact import Rational

_TWO = mpq(2)


def hahn_matrix(points: Sequence[acb], indices: Sequence[int], shift: Rational = _TWO) -> acb_mat:
    """F_n(s), in a row for each point s and a column for each of the rising indices n."""
    bits, divisors = working_bits(), _divisors(indices[-1], shift)
    entries: list[Any] = []
    every = len(indices) == len(divisors) + 1
    for s in points:
        with precision(bits + recurrence_loss(s, indices[-1])):
            y = s * s + 0.25
            values = list(_recur(y.real, divisors) if y.imag.is_zero() else _recur(y, divisors))
        entries += values if every else [values[n] for n in indices]
    if all(isinstance(x, arb) for x in entries[:: len(indices)]):
        return acb_mat(shortened(arb_mat(len(points), len(indices), entries)))
    return shortened(acb_mat(len(points), len(indices), entries))


def scaled_hahn(
    scale: arb, s: Rational, indices: Sequence[int], shift: Rational = _TWO
) -> list[arb]:
    """scale · F_n(s) for an exact s and rising indices n."""
    bits = working_bits()
    values, wanted = [], set(indices)
    divisors = _divisors(indices[-1], shift)
    with precision(bits + recurrence_loss(acb(ball(s)), indices[-1])):
        for n, value in enumerate(_recur(ball(s * s) + 0.25, divisors)):
            if n in wanted:
                with precision(bits):  # the guard bits of a long table would fill the memory
                    values.append(scale * value)
    return values


def _divisors(count: int, shift: Rational) -> list[arb]:
    """(n + 1)(n + λ), for the step from n to n + 1."""
    with precision(8 * working_bits()):  # the recurrence magnifies their radii
        exact = ball(shift)
        return [(exact + n) * (n + 1) for n in range(count)]


def _recur(y: Ball, divisors: Sequence[arb]) -> Iterator[Ball]:
    """Lemma 8. Carrying the difference keeps the radii from growing at every step."""
    value, difference = type(y)(1), type(y)(0)
    yield value
    for divisor in divisors:
        difference -= y * value
        value += difference / divisor
        yield value


def recurrence_loss(s: acb, n: int) -> float:
    """Heuristic: the radii grow like F_n(i|s|), whose bits this estimates."""
    size = 1.2 * abs(complex(s)) + 0.5
    root = (math.hypot(size, 2 * n + 2) - size) / (2 * n + 2)
    return (2 * size * math.atanh(root) - 2 * n * math.log(root)) / LN2 if root > 0 else 0.0


def hahn_majorant(n: int, depth: float | arb, root: arb) -> arb:
    """Lemma 8: |F_n(σ + i·depth)| ≤ this · exp(2|σ| arctan root), for any 0 < root < 1."""
    r = root * root
    return ((1 + root) / (1 - root)) ** (arb(depth) + 0.5) / (r**n * (1 - r))


def cauchy_root(n: int, reach: float) -> arb:
    """Heuristic: the `root` that makes the majorant of F_n smallest near σ = reach."""
    ratio = (n + 1) / reach
    best = 2 * ratio / (1 + math.sqrt(1 - 4 * ratio**2)) if ratio < 0.5 else 1.0
    return arb(min(best, math.sqrt(1 - 1 / (n + 2))))
