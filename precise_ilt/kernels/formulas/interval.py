"""Real intervals by their ends. Unlike a ball, one can hold [1e-99, 1] and stay positive."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import arb

HUGE = arb(2**100)
"""Beyond this an exponent is cut short, on the safe side."""


@dataclass(frozen=True)
class Interval:
    """The ends are exact, and may be infinite. The members are finite."""

    low: arb
    high: arb

    @classmethod
    def of(cls, *points: arb | float) -> "Interval":
        """An interval that holds all the balls; the whole line if one of them is NaN."""
        lows, highs = [arb(x).lower() for x in points], [arb(x).upper() for x in points]
        if any(x.is_nan() for x in lows + highs):
            return cls(arb.neg_inf(), arb.pos_inf())
        return cls(min(lows), max(highs))

    def __add__(self, other: "Interval") -> "Interval":
        return Interval.of(self.low + other.low, self.high + other.high)

    def __neg__(self) -> "Interval":
        return Interval.of(-self.high, -self.low)

    def __mul__(self, other: "Interval") -> "Interval":
        pairs = [(x, y) for x in (self.low, self.high) for y in (other.low, other.high)]
        return Interval.of(*(0 if x.is_zero() or y.is_zero() else x * y for x, y in pairs))

    def image(self, monotone: Callable[[arb], arb]) -> "Interval":
        return Interval.of(monotone(self.low), monotone(self.high))

    def exp(self) -> "Interval":
        """An end that is too large for Arb is moved outward."""
        low = arb(0) if self.low < -HUGE else (HUGE if self.low > HUGE else self.low).exp()
        high = (
            arb.pos_inf() if self.high > HUGE else (-HUGE if self.high < -HUGE else self.high).exp()
        )
        return Interval.of(low, high)

    def ball(self) -> arb:
        return self.low.union(self.high)

    def size(self) -> arb:
        return Interval.of(-self.low, self.high).high

    def sign(self) -> int:
        """That of all the members, or else 0."""
        return 1 if self.low > 0 else -1 if self.high < 0 else 0

    def is_finite(self) -> bool:
        return self.low.is_finite() and self.high.is_finite()

    def is_zero(self) -> bool:
        return self.low.is_zero() and self.high.is_zero()


ZERO, UNIT = Interval.of(0), Interval.of(0, 1)
