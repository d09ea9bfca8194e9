"""Seeded random parameters, and the regions that they are drawn from."""

import math
import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from precise_ilt.kernels.named import NAMED

Point: TypeAlias = dict[str, Any]


class Chance(random.Random):
    """The ranges of the default run stop where the slow implementation would take minutes."""

    thorough = False

    def size(self, low: float, high: float) -> Fraction:
        """Three digits, uniform in the logarithm."""
        return Fraction(f"{math.exp(self.uniform(math.log(low), math.log(high))):.2e}")

    def up_to(self, quick: float, thorough: float) -> float:
        return thorough if self.thorough else quick

    def whole(self, high: float) -> int:
        return int(self.size(1, high))

    def s(self) -> Fraction:
        return self.choice((-1, 1)) * self.size(1e-6, 1000)

    def alpha(self, smallest: float) -> Fraction:
        if self.random() < 0.15:
            return Fraction(355, 113) - self.choice((0, 1)) * Fraction(1, 10**6)  # either side of π
        return self.size(smallest, 1e4)

    def exponents(self) -> Point:
        p, q = (self.size(0.02, 6) - Fraction(1, 2) for _ in range(2))
        return {"p": p, "q": self.choice((p, q))}

    def kernel(self, omega: Fraction) -> Point:
        return {"kernel": self.choice(list(NAMED)), "sigma": omega * self.size(1e-3, 10)}

    def lattice(self, low: float = 1e-4, high: float = 20) -> Point:
        a = self.size(0.01, 100)
        return {"a": a, "omega": self.size(low, high) / a}

    def model(self, omega: Fraction) -> Point:
        one, two, three = (omega * self.size(0.2, 3) for _ in range(3))
        models: list[Point] = [
            {"model": "peaks", "peaks": f"1@{one} {self.size(0.1, 9)}@{two}"},
            {"model": "power-law", "power": self.choice((-1, Fraction(1, 2), 2)), "threshold": one},
            {"model": "resonance", "threshold": one, "mass": two, "width": three / 4},
        ]
        return self.choice(models)


class Region(NamedTuple):
    """A part of a quantity's domain, and the digits and points that each kind of run spends."""

    draw: Callable[[Chance], Point]
    digits: int
    quick: int
    thorough: int
    label: str = ""  # the regions with one label make a check of their own
    directly: bool = False  # take the route with no eigenfunction on the paper's domain too
