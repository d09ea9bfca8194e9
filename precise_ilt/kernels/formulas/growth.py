"""An algebra of bounds on real functions of the energy ω ≥ start (lemma 30)."""

from dataclasses import dataclass, replace

from flint import arb

from precise_ilt.kernels.formulas.interval import UNIT, ZERO, Interval

# log(ω/start) is at most (ω/start)^ε / 2ε.
_EPSILON = 0.125


class UnboundedError(ArithmeticError):
    """The function was not shown to be analytic and of at most exponential growth."""


def _end_power(end: arb, n: int) -> arb:
    return arb(0) if n < 0 and abs(end) == arb.pos_inf() else end**n


@dataclass(frozen=True)
class Growth:
    """At each ω ≥ start, f = m (ω/start)^p e^(r (ω − start)) for some m, p and r in these."""

    start: arb
    factor: Interval
    power: Interval = ZERO
    rate: Interval = ZERO

    def constant(self, values: Interval) -> "Growth":
        """Any function with these values."""
        return Growth(self.start, values)

    def scaled(self, factor: Interval) -> "Growth":
        return replace(self, factor=self.factor * factor)

    def __neg__(self) -> "Growth":
        return replace(self, factor=-self.factor)

    def __mul__(self, other: "Growth") -> "Growth":
        power, rate = self.power + other.power, self.rate + other.rate
        return Growth(self.start, self.factor * other.factor, power, rate)

    def __add__(self, other: "Growth") -> "Growth":
        if self.factor.is_zero() or other.factor.is_zero():
            return other if self.factor.is_zero() else self
        for large, small in (self, other), (other, self):
            ratio = Growth(self.start, small.factor, small.power + -large.power)
            ratio = replace(ratio, rate=small.rate + -large.rate)
            if ratio.is_bounded():
                return replace(large, factor=large.factor + ratio.values())
        power, rate = (
            Interval.of(x.low, x.high, y.low, y.high)
            for x, y in ((self.power, other.power), (self.rate, other.rate))
        )
        if self.factor.sign() * other.factor.sign() > 0:
            return Growth(self.start, self.factor + other.factor, power, rate)
        return Growth(self.start, self.factor * UNIT + other.factor * UNIT, power, rate)

    def top_power(self) -> arb:
        """A p with |f/m| ≤ (ω/start)^p; infinite if f may grow exponentially."""
        if self.factor.is_zero():
            return arb(-2)
        if not self.rate.high <= 0:
            return arb.pos_inf()
        return (self.power + self.rate * Interval.of(self.start)).high

    def is_bounded(self) -> bool:
        return self.top_power() <= 0

    def vanishes(self) -> bool:
        return self.top_power() < 0

    def values(self) -> Interval:
        """The range of a bounded function."""
        return self.factor if self.power.is_zero() and self.rate.is_zero() else self.factor * UNIT

    def raised(self, exponent: Interval) -> "Growth":
        """For a positive function."""
        if self.factor.sign() <= 0:
            raise UnboundedError
        factor = (self.factor.image(arb.log) * exponent).image(arb.exp)
        return Growth(self.start, factor, self.power * exponent, self.rate * exponent)

    def whole_power(self, n: int) -> "Growth":
        if n < 0 and not self.factor.sign():
            raise UnboundedError
        factor = self.factor.image(lambda x: _end_power(x, n))
        if n % 2 == 0 and not self.factor.sign():
            factor = factor * UNIT
        return Growth(self.start, factor, self.power * Interval.of(n), self.rate * Interval.of(n))

    def log(self) -> "Growth":
        if self.factor.sign() <= 0:
            raise UnboundedError
        slow = Growth(
            self.start, self.power * Interval.of(0, 0.5 / _EPSILON), Interval.of(_EPSILON)
        )
        linear = Growth(self.start, self.rate * Interval.of(0, self.start), Interval.of(1))
        return self.constant(self.factor.image(arb.log)) + slow + linear

    def exp(self) -> "Growth":
        if self.is_bounded():
            return self.constant(self.values().exp())
        factor, least = self.factor.exp(), self.power.low
        if self.rate.low > 0:
            least = (self.power + self.rate * Interval.of(self.start)).low
        if self.rate.low >= 0 and least >= 1:
            linear = self.rate.is_zero() and self.power.high <= 1
            slope = Interval.of(least, 1 if linear else arb.pos_inf())
            return Growth(
                self.start, factor, rate=self.factor * slope * Interval.of(1 / self.start)
            )
        if self.rate.is_zero() and least >= 0:
            return Growth(self.start, factor, self.factor * Interval.of(least, arb.pos_inf()))
        raise UnboundedError
