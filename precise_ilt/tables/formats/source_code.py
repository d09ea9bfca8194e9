"""A table as a C header, a Fortran module or a Julia module."""

import re
from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from precise_ilt.arithmetic.binary import BinaryNumber
from precise_ilt.arithmetic.rounding import round_rational
from precise_ilt.errors import InputError
from precise_ilt.tables.formats.binary import BinaryTable

_C_TYPES = {32: ("float", "f"), 64: ("double", ""), 128: ("_Float128", "f128")}
# Fortran has no hexadecimal reals. So many digits name one number of the format and no other.
_FORTRAN_DIGITS = {32: 9, 64: 17, 128: 36}
_FORTRAN_TEXT = 60
# A longer text goes in pieces, since a statement may have at most 255 continuation lines.
_FORTRAN_STATEMENT = 100 * _FORTRAN_TEXT
_FORTRAN_NAMES = r"(?i)int64|wp|real(32|64|128)|little|iso_fortran_env|(plus|minus)_infinity"
_JULIA_NAMES = r"(?i:f)loat(32|64)|(?i:b)igFloat|(?i:s)tring|(?i:i)nf|(?i:b)ase|(?i:c)ore|(?i:m)ain"
# The types of C and POSIX whose names end in _t, as the array of a column t does.
_C_TYPES_IN_T = (
    r"s?size|ptrdiff|wchar|wint|wctype|wctrans|max_align|nullptr|float|double|fenv|fexcept|time"
    r"|clock|clockid|timer|l?l?div|imaxdiv|fpos|l?off|pid|[ug]?id|mode|dev|ino|key|nlink|locale"
    r"|mbstate|sigset|sig_atomic|register|blk(cnt|size)|s?u?seconds|char(8|16|32)|pthread(_\w+)?"
    r"|u?_?int(_least|_fast)?(8|16|32|64|max|ptr)|quad|[dc]addr|fsid|thrd|mtx|cnd|tss"
)


def require_free_name(language: str, name: str, columns: Sequence[str]) -> None:
    """Refuse a name that the language needs itself."""
    taken = {
        "c": _C_TYPES_IN_T * ("t" in columns),
        "fortran": _FORTRAN_NAMES,
        "julia": _JULIA_NAMES,
    }
    if re.fullmatch(taken.get(language, ""), name):
        own = f"{name}_t" if language == "c" else name
        raise InputError(
            f"{language.capitalize()} needs the name {own} itself; choose another name"
        )


def hexadecimal(x: BinaryNumber, infinity: str = "inf", form: str = "{}") -> str:
    sign = "-" * x.negative
    if x.overflow:
        return sign + infinity
    significand, exponent = x.dyadic
    if not significand:
        return form.format(f"{sign}0x0p+0")
    bits = significand.bit_length() - 1
    fraction = f"{significand << -bits % 4:x}"[1:].rstrip("0")
    return form.format(f"{sign}0x1{'.' * bool(fraction)}{fraction}p{exponent + bits:+d}")


def as_c(table: BinaryTable) -> Iterator[str]:
    name, (kind, suffix) = table.name, _C_TYPES[table.format.width]
    yield from (f"// {line}" for line in table.preamble())
    yield f"#ifndef {name.upper()}_H\n#define {name.upper()}_H\n\n#include <math.h>\n"
    yield f"#define {name.upper()}_ROWS {table.size}"
    for label, numbers in table.numbers.items():
        yield f"\nstatic const {kind} {name}_{label}[{table.size}] = {{"
        yield from (f"    {hexadecimal(x, 'INFINITY', '{}' + suffix)}," for x in numbers)
        yield "};"
    for label, words in table.words().items():
        yield f"\nstatic const char *const {name}_{label}[{table.size}] = {{"
        yield from (f'    "{word}",' for word in words)
        yield "};"
    yield "\n#endif"


def as_julia(table: BinaryTable) -> Iterator[str]:
    width = table.format.width
    kind = "BigFloat" if width == 128 else f"Float{width}"
    form = 'BigFloat("{}"; precision=113)' if width == 128 else "{}"
    yield from (f"# {line}" for line in table.preamble())
    yield f"module {table.name[0].upper()}{table.name[1:]}\n\nconst rows = {table.size}"
    for label, numbers in table.numbers.items():
        yield f"\nconst {label} = {kind}["
        yield from (f"    {hexadecimal(x, 'Inf', form)}," for x in numbers)
        yield "]"
    for label, words in table.words().items():
        yield f"\nconst {label} = String["
        yield from (f'    "{word}",' for word in words)
        yield "]"
    yield "\nend"


def as_fortran(table: BinaryTable) -> Iterator[str]:
    name, width = table.name, table.format.width
    yield from (f"! {line}" for line in table.preamble())
    kinds = f"  use, intrinsic :: iso_fortran_env, only: int64, wp => real{width}"
    if infinite := any(x.overflow for numbers in table.numbers.values() for x in numbers):
        # In a module of their own, since the table's name may hide an intrinsic such as merge.
        yield f"module {name}_infinities\n{kinds}\n  implicit none\n  private :: int64, wp"
        yield from _fortran_infinities(width)
        yield f"end module {name}_infinities"
    yield f"module {name}\n{kinds}" + f"\n  use {name}_infinities" * infinite
    yield "  implicit none\n  private :: int64, wp" + ", plus_infinity, minus_infinity" * infinite
    yield f"  integer, parameter :: {name}_rows = {table.size}"
    for label, numbers in table.numbers.items():
        yield f"  real(wp), protected :: {name}_{label}({table.size})"
        for i, x in enumerate(numbers, 1):
            yield f"  data {name}_{label}({i}) /{_fortran_real(x)}/"
    for label, words in table.words().items():
        yield from _fortran_words(f"{name}_{label}", words)
    yield f"end module {name}"


def _fortran_words(array: str, words: Sequence[str]) -> Iterator[str]:
    spelt = {}
    for number, word in enumerate(dict.fromkeys(words)):
        spelt[word] = _fortran_text(word)
        if len(word) > _FORTRAN_STATEMENT:  # built up as constants, each from the one before
            spelt[word] = "''"
            for piece, start in enumerate(range(0, len(word), _FORTRAN_STATEMENT)):
                constant = f"{array}_{number}_{piece}"
                yield f"  character(*), parameter, private :: {constant} = &"
                yield f"    {spelt[word]} // &"
                yield f"    {_fortran_text(word[start : start + _FORTRAN_STATEMENT])}"
                spelt[word] = constant
    yield f"  character({max(map(len, words))}), protected :: {array}({len(words)})"
    yield from (f"  data {array}({i}) /{spelt[word]}/" for i, word in enumerate(words, 1))


def _fortran_text(text: str) -> str:
    pieces = [text[k : k + _FORTRAN_TEXT] for k in range(0, len(text), _FORTRAN_TEXT)]
    return "'" + "&\n    &".join(pieces) + "'"


def _fortran_infinities(width: int) -> Iterator[str]:
    """Standard Fortran has no literal for them, so they are made from their bits."""
    yield "  logical, parameter, private :: little = iachar(transfer(1, 'a')) == 1"
    exponent_bits = {32: 8, 64: 11, 128: 15}[width]
    for name, sign in ("plus", 0), ("minus", 1):
        word = min(width, 64)
        top = ((1 << exponent_bits) - 1 - (sign << exponent_bits)) << (word - 1 - exponent_bits)
        bits = f"{top}" if width == 32 else f"{top}_int64"
        if width == 128:
            bits = f"merge({bits}, 0_int64, &\n    [.not. little, little])"
        yield f"  real(wp), parameter :: {name}_infinity = transfer({bits}, 1.0_wp)"


def _fortran_real(x: BinaryNumber) -> str:
    if x.overflow:
        return "minus_infinity" if x.negative else "plus_infinity"
    if x.value == mpq(0):
        return f"{'-' * x.negative}0.0_wp"
    return f"{round_rational(x.value, _FORTRAN_DIGITS[x.format.width])[0]}_wp"
