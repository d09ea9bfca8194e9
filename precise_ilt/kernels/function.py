"""What the quadratures need to know about a real function of the energy."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from flint import arb

from precise_ilt.arithmetic.legendre import Region


class Decay(NamedTuple):
    """The bound |f(ω)| ≤ size · (ω/start)^(−power), for every real ω ≥ start."""

    size: arb
    power: arb

    def times(self, other: "Decay") -> "Decay":
        return Decay(self.size * other.size, self.power + other.power)

    def integral(self, start: arb) -> arb:
        """At least the integral of |f| from start on."""
        return self.size * start / (self.power - 1) if self.power > 1 else arb.pos_inf()


class EnergyFunction(Protocol):
    """A kernel, a model density, or a product of such."""

    def __call__(self, omega: arb) -> arb:
        """The value at the working precision."""

    def majorant(self, region: Region) -> arb:
        """A bound on the absolute value, finite only if the function is analytic there."""

    def decay(self, start: arb) -> Decay:
        """For start > 0. The size is infinite where nothing is proved."""


@dataclass(frozen=True)
class Product:
    first: EnergyFunction
    second: EnergyFunction

    def __call__(self, omega: arb) -> arb:
        return self.first(omega) * self.second(omega)

    def majorant(self, region: Region) -> arb:
        return self.first.majorant(region) * self.second.majorant(region)

    def decay(self, start: arb) -> Decay:
        return self.first.decay(start).times(self.second.decay(start))


def no_decay() -> Decay:
    return Decay(arb.pos_inf(), arb(0))
