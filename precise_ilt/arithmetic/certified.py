"""Certified values: correctly rounded decimals, and what they convert to."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gmpy2 import mpq, mpz

from precise_ilt.arithmetic.exact import Rational, as_fraction
from precise_ilt.arithmetic.rounding import Rounded, bits_for, decimal_exponent, radius_text

_MAX_EXACT_EXPONENT = 10**7


@dataclass(frozen=True, repr=False)
class Certified:
    """A real number, correctly rounded to `digits` significant digits.

    `str` gives the decimal. `float`, `mpmath.mpf` and `sympy.S` round that decimal once more, and
    `lower` and `upper` enclose the exact value.

    >>> x = Certified("-1.25e+1", digits=3)
    >>> float(x), x.radius, x.lower
    (-12.5, Fraction(1, 20), Fraction(-251, 20))
    """

    text: str
    digits: int
    exact: bool = field(default=False, compare=False)
    """Whether the decimal is known to be the value itself."""

    @property
    def radius(self) -> Fraction:
        """Half a unit in the last place, or 0 if the decimal is exact."""
        return as_fraction(_value(radius_text(((self.text, self.exact),), self.digits)))

    @property
    def lower(self) -> Fraction:
        return self.as_fraction() - self.radius

    @property
    def upper(self) -> Fraction:
        return self.as_fraction() + self.radius

    @property
    def bounds(self) -> tuple[Fraction, Fraction]:
        return self.lower, self.upper

    def as_fraction(self) -> Fraction:
        """The decimal, exactly."""
        return as_fraction(_value(self.text))

    def as_decimal(self) -> Decimal:
        return Decimal(self.text)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Certified({self.text!r}, digits={self.digits}{', exact=True' * self.exact})"

    def __format__(self, spec: str) -> str:
        return format(self.as_decimal(), spec) if spec else self.text

    def __float__(self) -> float:
        return float(self.text)

    def __bool__(self) -> bool:
        return self.text != "0"

    def _repr_latex_(self) -> str:
        return f"${_latex(self.text)}$"

    def _sympy_(self) -> Any:
        import sympy

        if self.exact:
            return sympy.Rational(self.as_fraction())
        return sympy.Float(self._mpmath_(bits_for(self.digits) + 10, "n"), self.digits)

    def _mpmath_(self, bits: int, rounding: str) -> Any:
        from mpmath import libmp, mp

        if abs(decimal_exponent(self.text)) > _MAX_EXACT_EXPONENT:
            significand, _, exponent = self.text.partition("e")
            with mp.workprec(bits + 64):
                value = mp.mpf(Certified(significand, self.digits)) * mp.mpf(10) ** int(exponent)
            return mp.make_mpf(libmp.mpf_pos(value._mpf_, bits, rounding))
        value = _value(self.text)
        return mp.make_mpf(libmp.from_rational(value.numerator, value.denominator, bits, rounding))


@dataclass(frozen=True)
class CertifiedComplex:
    """A complex number whose real and imaginary parts are each correctly rounded."""

    real: Certified
    imag: Certified

    @property
    def digits(self) -> int:
        return self.real.digits

    @property
    def radius(self) -> Fraction:
        """The larger of the two parts' radii."""
        return max(self.real.radius, self.imag.radius)

    def __str__(self) -> str:
        sign = "-" if self.imag.text.startswith("-") else "+"
        return f"({self.real} {sign} {self.imag.text.lstrip('-')}j)"

    def __bool__(self) -> bool:
        return bool(self.real or self.imag)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def _repr_latex_(self) -> str:
        sign = "" if self.imag.text.startswith("-") else "+"
        return rf"${_latex(self.real.text)} {sign}{_latex(self.imag.text)}\,i$"

    def _sympy_(self) -> Any:
        import sympy

        return self.real._sympy_() + sympy.I * self.imag._sympy_()

    @property
    def _mpc_(self) -> Any:
        from mpmath import mpf

        return mpf(self.real)._mpf_, mpf(self.imag)._mpf_


def certified(parts: tuple[Rounded, ...], digits: int) -> Certified | CertifiedComplex:
    real, *imaginary = (Certified(text, digits, exact) for text, exact in parts)
    return CertifiedComplex(real, *imaginary) if imaginary else real


def _latex(text: str) -> str:
    significand, _, exponent = text.partition("e")
    return significand + (rf" \times 10^{{{int(exponent)}}}" if exponent else "")


def _value(text: str) -> Rational:
    if abs(decimal_exponent(text)) > _MAX_EXACT_EXPONENT:
        raise OverflowError(f"{text} is too long as a fraction; use as_decimal() or mpmath.mpf")
    whole, _, fraction = text.partition("e")[0].partition(".")
    return mpz(whole + fraction) * mpq(10) ** (decimal_exponent(text) - len(fraction))
