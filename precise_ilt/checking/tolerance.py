"""What a value must achieve, decided from an enclosure or, if it is rational, exactly."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, endpoints, log2_size
from precise_ilt.arithmetic.binary import BinaryFormat
from precise_ilt.arithmetic.exact import Rational, as_text
from precise_ilt.arithmetic.rounding import Real, bits_for, radius_text, round_decimal
from precise_ilt.checking.answers import Answer
from precise_ilt.files.numbers import Written


class Comparison(NamedTuple):
    """A finite answer beside the truth. A complex number counts by the larger of its parts."""

    answer: Answer
    truth: Sequence[Real]
    error: Real
    size: Real
    """What the error is measured against: |truth|, or the largest of them."""


def as_ball(x: Real) -> arb:
    return x if isinstance(x, arb) else ball(x)


def number(part: Written) -> Real:
    return ball(part.value) * arb(10) ** part.scale if part.scale else part.value


def distance(x: Real, y: Real) -> Real:
    return abs(x - y) if type(x) is type(y) else abs(as_ball(x) - as_ball(y))


def greatest(sizes: Sequence[Real]) -> Real:
    """Exact where the greatest is known exactly, so that a tie with the tolerance ends."""
    if len(sizes) == 1:
        return sizes[0]
    exact = max((x for x in sizes if not isinstance(x, arb)), default=mpq(0))
    top = bound = ball(exact)
    beaten = False
    for x in sizes:
        if isinstance(x, arb) and not x < bound:
            top, beaten = top.max(x), True
    return top if beaten else exact


def _at_most(error: Real, factor: Rational, size: Real) -> bool | None:
    if isinstance(error, arb) or isinstance(size, arb):
        error, allowed = as_ball(error), ball(factor) * as_ball(size)
        return True if error <= allowed else False if error > allowed else None
    return bool(error <= factor * size)


class Tolerance(ABC):
    @abstractmethod
    def passes(self, comparison: Comparison) -> bool | None:
        """None if the enclosures leave it open."""

    @abstractmethod
    def bits(self) -> float:
        """Heuristic: the accuracy that it asks for."""

    @abstractmethod
    def __str__(self) -> str:
        """What holds of every row in a file that passes."""


@dataclass(frozen=True)
class Relative(Tolerance):
    bound: Rational

    def passes(self, comparison: Comparison) -> bool | None:
        return _at_most(comparison.error, self.bound, comparison.size)

    def bits(self) -> float:
        return max(0.0, -log2_size(ball(self.bound))) if self.bound else 53

    def __str__(self) -> str:
        return f"relative error at most {as_text(self.bound)}"


@dataclass(frozen=True)
class Ulps(Tolerance):
    """The value is first read as a number of the format, which is what the program held."""

    bound: Rational
    format: BinaryFormat

    def passes(self, comparison: Comparison) -> bool | None:
        held: list[Any] = []
        for part in comparison.answer.parts:
            if (rounded := self.format.round(number(part))) is None:
                return None
            held.append(rounded.value)
        if None in held:
            return False
        error = greatest(list(map(distance, held, comparison.truth)))
        units = self._units(comparison.size)
        verdicts = {_at_most(error, self.bound, unit) for unit in units}
        return verdicts.pop() if len(verdicts) == 1 else None

    def _units(self, size: Real) -> list[Real]:
        """The least and the greatest spacing that the enclosure allows."""
        if not isinstance(size, arb):
            return [self.format.ulp(size)]
        if log2_size(size) < self.format.least_exponent:
            return [self.format.ulp(mpq(0))]
        if log2_size(size) > 4 * self.format.max_exponent:  # too long for a fraction
            return [size * arb(2) ** (shift - self.format.precision) for shift in (0, 1)]
        return [self.format.ulp(max(end, mpq(0))) for end in endpoints(size)]

    def bits(self) -> float:
        return self.format.precision

    def __str__(self) -> str:
        return f"at most {as_text(self.bound)} ULP of {self.format.name}"


@dataclass(frozen=True)
class AsWritten(Tolerance):
    """The text of a table of ours: the value correctly rounded, and its radius."""

    digits: int

    def passes(self, comparison: Comparison) -> bool | None:
        parts: Any = tuple(round_decimal(part, self.digits) for part in comparison.truth)
        if None in parts:
            return None
        cells = *(text for text, _ in parts), radius_text(parts, self.digits)
        return comparison.answer.cells == cells

    def bits(self) -> float:
        return bits_for(self.digits)

    def __str__(self) -> str:
        return f"correctly rounded to {self.digits} digits"
