"""The continuous dual Hahn polynomials S_n(s²; a, b, c) of eq. (S20), in exact arithmetic."""

import math
from collections.abc import Sequence

from flint import arb, fmpz
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import log2_size, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real

_GUARD_BITS = 96


def dual_hahn(
    ns: Sequence[Rational],
    *,
    s: Rational,
    hahn_a: Rational,
    hahn_b: Rational,
    hahn_c: Rational,
    bits: int,
) -> list[Real]:
    """S_n at rising indices n, by the recurrence of lemma 22 for the integers unit^(2n) S_n."""
    indices = [int(n) for n in ns]
    unit, (u, i, j, k) = _whole_multiples(s, hahn_a, hahn_b, hahn_c)
    wanted, values = set(indices), []
    previous, current, last_up = fmpz(0), fmpz(1), 0
    for n in range(indices[-1] + 1):
        if n in wanted:
            values.append(_quotient(current, unit, 2 * n))
        m = n * unit
        up, down = (m + i + j) * (m + i + k), m * (m + j + k - unit)
        following = (up + down - i * i - u * u) * current - last_up * down * previous
        previous, current, last_up = current, following, up
    return values


def exact_digits(n: int, s: Rational, a: Rational, b: Rational, c: Rational) -> int:
    """Roughly the length of the integers in the recurrence, which sets its cost."""
    unit, multiples = _whole_multiples(s, a, b, c)
    return math.ceil(2 * n * math.log10((n + 1) * unit + sum(map(abs, multiples))))


def _whole_multiples(*numbers: Rational) -> tuple[int, list[int]]:
    """The common denominator, and the numerators over it."""
    unit = math.lcm(*(int(x.denominator) for x in numbers))
    return unit, [int(x * unit) for x in numbers]


def _quotient(numerator: fmpz, base: int, power: int) -> Real:
    """numerator/base^power: exactly if it may be a short decimal, and so a tie or printed in full.

    Otherwise a ball rounds just as well, and saves reducing and keeping a huge fraction.
    """
    if numerator == 0:
        return mpq(0)
    bits = working_bits()
    with precision(bits + _GUARD_BITS):
        value = arb(numerator) / arb(base) ** power
        places = math.ceil((bits - log2_size(value)) * math.log10(2))
        if not (value * arb(10) ** places).contains_integer():
            return value
    return mpq(int(numerator), int(fmpz(base) ** power))
