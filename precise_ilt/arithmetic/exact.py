"""Exact rational numbers: reading them from what users pass, and printing them."""

import math
import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpq, mpz

from precise_ilt.errors import InexactFloatWarning, InputError, excerpt, warn

Rational: TypeAlias = mpq

MAX_INPUT_DIGITS = 25_000
# Room for MAX_INPUT_DIGITS digits on top of an exponent as large.
_MAX_BITS = 7 * MAX_INPUT_DIGITS
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*+)\.?(\d*+)(?:[eE]([+-]?\d+))?", re.ASCII)


def rational(number: Any) -> Rational:
    """The exact value of a string or of a Python, NumPy, gmpy2, mpmath or SymPy number."""
    if isinstance(number, bool):
        raise InputError(f"{number} is not a number")
    if isinstance(number, str | Decimal):
        return _from_text(str(number))
    if isinstance(number, numbers.Rational):
        return _within_size(mpq(int(number.numerator), int(number.denominator)))
    if isinstance(number, gmpy2.mpfr):
        _require_finite(number, gmpy2.is_finite(number))
        return _from_binary(*number.as_mantissa_exp()) if number else mpq(0)
    if hasattr(number, "_mpf_") and not callable(number):  # mpmath.pi has no one exact value
        sign, mantissa, exponent, _ = number._mpf_
        _require_finite(number, bool(mantissa) or not exponent)
        return _from_binary(-mantissa if sign else mantissa, exponent)
    if hasattr(number, "as_integer_ratio"):
        return _from_float(number)
    raise InputError(f"{excerpt(number)} is not an exact real number; pass a string such as '0.1'")


def _from_text(text: str) -> Rational:
    if len(text) > MAX_INPUT_DIGITS:
        raise InputError(f"a number may have at most {MAX_INPUT_DIGITS:,} characters")
    # The typographic minus arrives with numbers that are copied from a paper.
    top, slash, bottom = text.replace("−", "-").partition("/")
    numerator, denominator = _from_decimal(top, text), _from_decimal(bottom, text) if slash else 1
    if denominator == 0:
        raise InputError(f"{excerpt(text)} divides by zero")
    return _within_size(numerator / denominator)


def _from_decimal(part: str, text: str) -> Rational:
    match = _DECIMAL.fullmatch(part.strip())
    if not match:
        raise InputError(f"{excerpt(text)} is not a finite number such as 0.1, 1e-8 or 1/3")
    sign, whole, fraction, exponent = match.groups("0")
    if abs(mpz(exponent)) > MAX_INPUT_DIGITS:
        raise InputError(f"{excerpt(text)} has an exponent beyond ±{MAX_INPUT_DIGITS:,}")
    return mpz(sign + whole + fraction) * mpq(10) ** (mpz(exponent) - len(fraction))


def _from_binary(mantissa: int, exponent: int) -> Rational:
    if abs(exponent) > _MAX_BITS:
        raise InputError(f"the number has an exponent beyond ±{MAX_INPUT_DIGITS:,}")
    return _within_size(mantissa * mpq(2) ** exponent)


def _from_float(number: Any) -> Rational:
    _require_finite(number, math.isfinite(number))
    value, spelling = mpq(*number.as_integer_ratio()), str(number)
    if value != _from_text(spelling):
        warn(
            InexactFloatWarning(
                f"the float {spelling} is taken at its exact binary value, which is not "
                f"{spelling}; pass the string '{spelling}' to mean the decimal"
            )
        )
    return value


def _require_finite(number: object, finite: bool) -> None:
    if not finite:
        raise InputError(f"{excerpt(number)} is not a finite number")


def _within_size(value: Rational) -> Rational:
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MAX_BITS:
        raise InputError(f"a number may have at most {MAX_INPUT_DIGITS:,} digits")
    return value


def as_text(value: Rational) -> str:
    """A decimal if the number has a terminating one, else p/q.

    >>> [as_text(rational(x)) for x in ("0.50", "1e-8", "1200", "2/6")]
    ['0.5', '1e-8', '1200', '1/3']
    """
    if value == 0:
        return "0"
    odd, twos = gmpy2.remove(value.denominator, 2)
    rest, fives = gmpy2.remove(odd, 5)
    if rest != 1:
        return str(value)
    places = max(twos, fives)
    significand, zeros = gmpy2.remove(mpz(abs(value) * mpz(10) ** places), 10)
    sign, digits = "-" if value < 0 else "", str(significand)
    point = len(digits) + zeros - places
    if not -4 < point <= 16:
        return f"{sign}{digits[0]}{'.' if digits[1:] else ''}{digits[1:]}e{point - 1}"
    if point <= 0:
        return f"{sign}0.{'0' * -point}{digits}"
    if point >= len(digits):
        return sign + digits.ljust(point, "0")
    return f"{sign}{digits[:point]}.{digits[point:]}"


def as_fraction(value: Rational) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def shown(value: Rational) -> str:
    """The number, made short for a message."""
    return excerpt(as_text(value)).strip("'")
