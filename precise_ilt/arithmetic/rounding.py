"""Correct rounding to decimal, decided from an enclosure (lemma 1)."""

import math
from functools import lru_cache
from typing import TypeAlias

from flint import arb, fmpz
from gmpy2 import mpq, mpz

from precise_ilt.arithmetic.balls import ball, endpoints, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.errors import InputError

Real: TypeAlias = arb | Rational
"""What the mathematics returns: a ball, or the value itself if it is rational."""

Rounded: TypeAlias = tuple[str, bool]
"""A decimal, and whether it equals the value exactly."""

MAX_EXPONENT = 10**15
_LOG10_2 = math.log10(2)
_HALF = arb(0.5)


class Beside(arb):
    """A ball around a value that is known to lie strictly on one side of a rational number.

    That number may be a rounding tie, from which no precision could tell the value apart.
    """

    limit: Rational
    side: int

    def ends(self, digits: int) -> tuple[Rational, Rational]:
        """Lemma 1: two numbers that round alike only if the value rounds with them."""
        top, bottom = abs(self.limit.numerator), self.limit.denominator
        step = abs(self.limit) / (top * bottom * mpz(10) ** (digits + 2))
        near = self.limit + self.side * step
        return near, max(near, endpoints(self)[1]) if self.side > 0 else min(
            near, endpoints(self)[0]
        )


def beside(limit: Rational, excess: arb) -> arb:
    """limit + excess, which remembers the sign of an excess that is lost in the sum."""
    total = ball(limit) + excess
    if not (limit and (excess > 0 or excess < 0) and total.overlaps(ball(limit))):
        return total
    value = Beside(total)
    value.limit, value.side = limit, 1 if excess > 0 else -1
    return value


def round_decimal(value: Real, digits: int) -> Rounded | None:
    """The value to `digits` digits, to nearest and ties to even; None if the ball is too wide.

    >>> round_decimal(mpq(-125, 10), 2), round_decimal(mpq(1, 8), 4)
    (('-1.2e+1', False), ('1.250e-1', True))
    """
    if not isinstance(value, arb):
        return round_rational(value, digits)
    if isinstance(value, Beside):
        near, far = (round_rational(end, digits)[0] for end in value.ends(digits))
        return (near, False) if near == far else None
    if value.is_exact() and value.is_finite():
        return round_rational(endpoints(value)[0], digits)
    return _round_ball(value, digits)


def round_rational(value: Rational, digits: int) -> Rounded:
    if value == 0:
        return "0", True
    exponent = _exponent_below(value.numerator.bit_length() - value.denominator.bit_length())
    scaled = abs(value) * mpq(10) ** (digits - 1 - exponent)
    while scaled >= mpz(10) ** digits:
        scaled, exponent = scaled / 10, exponent + 1
    nearest = nearest_even(scaled)
    return _spell(value < 0, str(nearest), exponent, digits), scaled == nearest


def nearest_even(value: Rational) -> mpz:
    """Python's `round` would follow the caller's gmpy2 rounding mode."""
    nearest, rest = divmod(2 * value.numerator + value.denominator, 2 * value.denominator)
    return nearest - nearest % 2 if rest == 0 else nearest


def _round_ball(value: arb, digits: int) -> Rounded | None:
    # The ball is scaled as a ball, so that e^(−1e9) costs no more than 1 does.
    if not value.is_finite() or value.rel_accuracy_bits() < 3:
        return None
    bits = working_bits()
    mantissa, binary_exponent = value.mid().man_exp()
    if abs(binary_exponent) > 3 * MAX_EXPONENT:
        raise InputError(
            f"a result is further from 1 than 10^±{MAX_EXPONENT:.0e}, the limit; a kernel that is "
            "narrow and far from the energies that matter gives such values"
        )
    exponent = _exponent_below(mantissa.bit_length() + int(binary_exponent) - 1)
    scaled = abs(value) * _power_of_ten(digits - 1 - exponent, bits)
    while scaled >= _power_of_ten(digits, bits):
        scaled, exponent = scaled / 10, exponent + 1
    nearest = (scaled + _HALF).floor().unique_fmpz()
    if (
        nearest is None
        or nearest > _largest_significand(digits)
        or not abs(scaled - nearest) < _HALF
    ):
        return None
    return _spell(mantissa < 0, str(nearest), exponent, digits), False


def _exponent_below(bits: int) -> int:
    """An integer e with 10^e < 2^(bits − 1), and not much smaller than it could be."""
    return math.floor((bits - 1) * _LOG10_2 - 1e-9 - abs(bits) * 1e-15)


@lru_cache(maxsize=1024)
def _power_of_ten(exponent: int, bits: int) -> arb:
    """`bits` is the working precision, passed to keep precisions apart in the cache."""
    return arb(10) ** exponent


@lru_cache(maxsize=16)
def _largest_significand(digits: int) -> fmpz:
    return fmpz(10) ** digits


def _spell(negative: bool, significand: str, exponent: int, digits: int) -> str:
    if len(significand) > digits:  # 9.99… went up to 10
        significand, exponent = significand[:digits], exponent + 1
    text = f"{significand[0]}.{significand[1:]}" if digits > 1 else significand
    return f"{'-' if negative else ''}{text}{f'e{exponent:+d}' if exponent else ''}"


def decimal_exponent(text: str) -> int:
    """The exponent of a decimal that `round_decimal` wrote."""
    return int(text.partition("e")[2] or 0)


def radius_text(parts: tuple[Rounded, ...], digits: int) -> str:
    """Half a unit in the last place, the largest over the parts that are not exact; else 0."""
    exponents = [decimal_exponent(text) for text, exact in parts if not exact]
    return f"5e{max(exponents) - digits:+d}" if exponents else "0"


def bits_for(digits: int) -> int:
    return math.ceil(digits / _LOG10_2)


def round_up(value: Rational, digits: int) -> Rational:
    """The least decimal of so many digits that is at least the value ≥ 0."""
    unit = mpq(10) ** (decimal_exponent(round_rational(value, digits + 1)[0]) + 1 - digits)
    return -(-value // unit) * unit
