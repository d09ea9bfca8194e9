"""Numbers as programs print them. The text is matched against patterns, and never evaluated."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from gmpy2 import mpq, mpz

from precise_ilt.arithmetic.exact import MAX_INPUT_DIGITS, Rational, rational
from precise_ilt.errors import InputError, excerpt

_FLAGS = re.ASCII | re.IGNORECASE
# Runs are possessive: two that could share digits would take quadratic time to fail.
_MANTISSA = r"([+-]?)(?=\.?\d)(\d*+)\.?(\d*+)"
_PLAIN = re.compile(_MANTISSA + r"(?:e([+-]?\d{1,17}))?", _FLAGS)
_ORDINARY = re.compile(r"(-?\d{1,99})\.(\d{1,99})(?:e([+-]\d{1,3}))?", _FLAGS)
_DIALECT = re.compile(
    _MANTISSA
    + r"(?:\((?P<error>\d++\.?\d*+)\))?"  # 1.234(56)
    + r"(?:``?-?\d*+\.?\d*+)?"  # Mathematica's precision or accuracy
    + r"(?:(?:[edqf]|\*\^|[*×x]10\^)(?P<exponent>[+-]?\d{1,17})"
    + r"|(?P<bare>[+-]\d{3,4}))?"  # Fortran drops the E to fit a third digit
    + r"(?:[flq]|_(?:[a-z]\w*|4|8|10|16))?",  # the type of a literal in C or Fortran
    _FLAGS,
)
_HEX = re.compile(r"([+-]?)0x(?=\.?[\da-f])([\da-f]*+)\.?([\da-f]*+)p([+-]?\d{1,5})[flq]?", _FLAGS)
_WRAPPED = re.compile(
    r"(?:\w+\.)?(?:float\d*|longdouble|u?int\d*|mpfr?|mpq|mpz|decimal|bigfloat|big|arb)"
    r"""(?:\(\s*+['"]?([^'",]*)(?:['"]?,\s*+\d++\s*+|['"]\s*+)?\)|"([^"]*)")""",
    _FLAGS,
)
_PLUS_MINUS = re.compile(r"\+/-|\+-|±")
_FRACTION = re.compile(r"([+-]?\d++)//?(0*+[1-9]\d*+)", re.ASCII)
_NAN = re.compile(
    r"[+-]?(?:[qs]?nan(?:\(\w*\)|q|\d*)|1\.#(?:qnan|snan|ind)0*|indeterminate|na)", _FLAGS
)
_INFINITY = re.compile(r"[+-]?(?:inf(?:inity|\d*)|1\.#inf0*|complexinfinity|∞)", _FLAGS)

_CAUSES = (
    (r"\*+", "Fortran prints stars for a number that is too wide for its format; widen the format"),
    (r"#.*", "this is a spreadsheet's error value"),
    (r"[+-]?\d[\d.,' ]*[,' ]\d.*", "write it without thousands separators, with a decimal point"),
    (r".*\d[ed][+-]\d+[+-]?\d*\.\d.*", "two columns have run together; put a space between them"),
    (r".*\d[+-].*\d *(j|i|im)\)?", "put the real and imaginary parts in columns of their own"),
)


class Written(NamedTuple):
    """What a cell of a file says."""

    value: Rational | float
    """Exact. It is a float only for NaN and the infinities."""
    digits: int | None = None
    """The significant digits of a decimal; None for a hex float, a fraction or a binary number."""
    error: Rational | None = None
    """The r of m ± r, or the error in 1.234(56)."""
    scale: int = 0
    """A further power of ten, kept apart where it is too large to multiply out."""


def read_number(cell: str) -> Written:
    """Raises InputError, with the likely cause, for anything that is not a number.

    >>> [str(read_number(x).value) for x in ("1.5D-01", "2.5`20.*^2", "0x1.8p-1", "mpf('0.25')")]
    ['3/20', '250', '3/4', '1/4']
    """
    if written := _read(cell):
        return written
    if len(cell) > MAX_INPUT_DIGITS:
        raise InputError(f"a number may have at most {MAX_INPUT_DIGITS:,} characters")
    if not cell:
        raise InputError("the cell is empty")
    causes = (cause for pattern, cause in _CAUSES if re.fullmatch(pattern, cell[:200], _FLAGS))
    raise InputError(f"{excerpt(cell)} is not a number: {next(causes, 'write it as in -1.25e-3')}")


def ordinary_ratio(cell: str) -> tuple[int, int] | None:
    """A numerator and a denominator, fast, if the cell is a short decimal as C prints it."""
    if not (match := _ORDINARY.fullmatch(cell)):
        return None
    whole, fraction, exponent = match.groups("0")
    top, power = int(whole + fraction), int(exponent) - len(fraction)
    return (top, 10**-power) if power < 0 else (top * 10**power, 1)


def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell)) or _read(cell) is not None


def finite_value(written: Written) -> Rational:
    """The exact number, where NaN, an infinity or an enormous exponent is bad input."""
    if isinstance(written.value, float):
        raise InputError(f"{written.value} is not a finite number")
    if written.scale:
        raise InputError(f"the number has an exponent beyond ±{MAX_INPUT_DIGITS:,}")
    return written.value


def _read(cell: str) -> Written | None:
    if len(cell) > MAX_INPUT_DIGITS:
        return None
    if match := _PLAIN.fullmatch(cell):
        return _decimal(*match.groups("0"))
    text = cell.strip().replace("−", "-")
    if match := _WRAPPED.fullmatch(text):
        text = (match[1] or match[2] or "").strip()
    bracketed = text.startswith("[") and text.endswith("]")
    if len(parts := _PLUS_MINUS.split(text[1:-1] if bracketed else text, maxsplit=1)) == 2:
        middle = _read_bare(parts[0].strip() or ("0" if bracketed else ""))
        radius = _read_bare(parts[1].strip())
        if middle is None or radius is None or radius.value < 0:
            return None
        known = not (isinstance(radius.value, float) or radius.scale)
        return middle._replace(error=radius.value if known else None)
    return _read_bare(text)


def _read_bare(text: str) -> Written | None:
    if match := _DIALECT.fullmatch(text):
        if match["bare"] and "." not in text:
            return None
        sign, whole, fraction = match.group(1, 2, 3)
        exponent = match["exponent"] or match["bare"] or "0"
        written = _decimal(sign, whole, fraction, exponent)
        if not match["error"] or written.scale:
            return written
        places = 0 if "." in match["error"] else len(fraction)
        return written._replace(error=rational(match["error"]) * _ten_to(int(exponent) - places))
    if match := _HEX.fullmatch(text):
        sign, whole, fraction, exponent = match.groups()
        size = mpz(whole + fraction, 16) * mpq(2) ** (int(exponent) - 4 * len(fraction))
        return Written(-size if sign == "-" else size)
    if match := _FRACTION.fullmatch(text):
        return Written(mpq(mpz(match[1]), mpz(match[2])))
    if _NAN.fullmatch(text):
        return Written(math.nan)
    if _INFINITY.fullmatch(text):
        return Written(-math.inf if text.startswith("-") else math.inf)
    return None


def _decimal(sign: str, whole: str, fraction: str, exponent: str) -> Written:
    figures = whole + fraction
    significand, power = mpz(sign + figures), int(exponent) - len(fraction)
    digits = len(figures.lstrip("0"))
    if abs(int(exponent)) > MAX_INPUT_DIGITS:
        return Written(mpq(significand), digits, scale=power if significand else 0)
    return Written(significand * _ten_to(power), digits)


@lru_cache(maxsize=1024)
def _ten_to(power: int) -> Rational:
    return mpq(10) ** (power if abs(power) <= 2 * MAX_INPUT_DIGITS else 0)
