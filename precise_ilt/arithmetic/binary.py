"""Correct rounding to the binary formats of IEEE 754, decided from an enclosure (lemma 1)."""

from dataclasses import dataclass
from typing import NamedTuple

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Beside, Real


@dataclass(frozen=True)
class BinaryFormat:
    """Numbers of `precision` bits, the hidden one included, below 2^(max_exponent + 1).

    >>> single = BINARY_FORMATS["binary32"]
    >>> hex(single.round(mpq(1, 10)).bits), str(single.ulp(mpq(1)))
    ('0x3dcccccd', '1/8388608')
    """

    name: str
    precision: int
    max_exponent: int

    @property
    def width(self) -> int:
        """The bits of the encoding: sign, exponent and fraction."""
        return self.precision + self.max_exponent.bit_length() + 1

    @property
    def least_exponent(self) -> int:
        """The subnormal numbers are the multiples of 2 to this power."""
        return 2 - self.max_exponent - self.precision

    @property
    def infinity(self) -> int:
        """The encoding of +∞."""
        return (2 * self.max_exponent + 1) << (self.precision - 1)

    def ulp(self, x: Rational) -> Rational:
        """The spacing in the binade of |x|. It keeps growing past the largest number."""
        spacing = self._spacing(abs(x.numerator), x.denominator) if x else self.least_exponent
        return mpq(2) ** spacing

    def round(self, value: Real) -> "BinaryNumber | None":
        """To nearest, ties to even; None if the ball leaves the result or its sign open."""
        if not isinstance(value, arb):
            return self.round_rational(value)
        if isinstance(value, Beside):
            near, far = map(self.round_rational, value.ends(self.precision))
            return near if near == far else None
        if not value.is_finite():
            return None
        middle, exponent = map(int, value.mid().man_exp())
        radius, radius_exponent = map(int, value.rad().man_exp())
        top = middle.bit_length() + exponent
        if not middle:
            return None if radius else BinaryNumber(self, 0)
        if radius and radius.bit_length() + radius_exponent > top - 2:
            return None
        # The ball is within a factor of 2 of its middle, so extreme exponents need no arithmetic.
        if not self.least_exponent - 3 < top < self.max_exponent + 4:
            return self._signed(middle < 0, self.infinity if top > 0 else 0)
        # The radius is rounded up to a unit far below the last bits of the middle and the result.
        unit = min(exponent, top - self.precision, 0) - 32
        centre, shift = abs(middle) << (exponent - unit), radius_exponent - unit
        reach = radius << shift if shift >= 0 else -(-radius >> -shift)
        low, high = (self._nearest(centre + side, 1 << -unit) for side in (-reach, reach))
        return self._signed(middle < 0, low) if low == high else None

    def round_rational(self, value: Rational) -> "BinaryNumber":
        if not value:
            return BinaryNumber(self, 0)
        return self._signed(value < 0, self._nearest(abs(value.numerator), value.denominator))

    def _spacing(self, top: int, bottom: int) -> int:
        """log₂ of the spacing at top/bottom > 0."""
        binade = top.bit_length() - bottom.bit_length()
        binade -= top << max(0, -binade) < bottom << max(0, binade)
        return max(binade + 1 - self.precision, self.least_exponent)

    def _nearest(self, top: int, bottom: int) -> int:
        """The encoding of the number nearest to top/bottom > 0. It rises with the ratio."""
        spacing = self._spacing(top, bottom)
        top, bottom = top << max(0, -spacing), bottom << max(0, spacing)
        significand, rest = divmod(2 * top + bottom, 2 * bottom)
        significand -= 0 if rest else significand % 2
        # The hidden bit, and a carry out of it, add themselves to the exponent field.
        field = (spacing - self.least_exponent) << (self.precision - 1)
        return min(field + int(significand), self.infinity)

    def _signed(self, negative: bool, magnitude: int) -> "BinaryNumber":
        tiny = magnitude < 1 << (self.precision - 1)
        return BinaryNumber(self, negative << (self.width - 1) | magnitude, tiny)


class BinaryNumber(NamedTuple):
    """The result of a rounding."""

    format: BinaryFormat
    bits: int
    """The IEEE 754 encoding, as an unsigned integer."""
    underflow: bool = False
    """A value other than 0 became a subnormal number or zero."""

    @property
    def negative(self) -> bool:
        return self.bits >> (self.format.width - 1) == 1

    @property
    def overflow(self) -> bool:
        """The value became an infinity."""
        return self.bits & self.format.infinity == self.format.infinity

    @property
    def dyadic(self) -> tuple[int, int]:
        """Integers m and e such that a finite number is ±m·2^e, where 2^e is the spacing."""
        fraction_bits = self.format.precision - 1
        magnitude = self.bits & ((1 << (self.format.width - 1)) - 1)
        steps = max(0, (magnitude >> fraction_bits) - 1)
        return magnitude - (steps << fraction_bits), self.format.least_exponent + steps

    @property
    def value(self) -> Rational | None:
        """The number itself, or None for an infinity."""
        if self.overflow:
            return None
        significand, exponent = self.dyadic
        return (-significand if self.negative else significand) * mpq(2) ** exponent


BINARY_FORMATS = {
    "binary32": BinaryFormat("binary32", 24, 127),
    "binary64": BinaryFormat("binary64", 53, 1023),
    "binary128": BinaryFormat("binary128", 113, 16383),
}
