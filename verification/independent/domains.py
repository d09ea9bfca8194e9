"""Each domain by its exponentials alone: their overlaps over time, and the weight in omega.

Numbers are gmpy2's, at its current precision. The factor exp(-first omega), which every
exponential of a domain has, is left out of `basis` and `metric`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import exp, expm1

from .precision import Number

Vector: TypeAlias = Any  # a NumPy array of gmpy2 numbers
Overlaps: TypeAlias = Callable[[Number], Vector]


def vector(entries: Any) -> Vector:
    return np.array(list(entries), dtype=object)


@dataclass(frozen=True)
class Domain:
    """The times t > first, and the energies omega > threshold with exp(weight omega)."""

    first: Number = 0
    threshold: Number = 0
    weight: Number = 0

    def basis(self, t: Number, omega: Number) -> Number:
        return exp((self.first - t) * omega)

    def metric(self, xs: Vector) -> Overlaps:
        """y -> the integrals over time of the basis at y times the basis at each x."""
        return lambda y: 1 / (xs + y)

    def occupation(self, omega: Number) -> Number:
        """The weight's factor besides exp(weight omega)."""
        return 1

    def energies(self) -> list[Number]:
        """The scales at which the domain departs from the paper's continuum."""
        return [x for x in (self.threshold, self.first and 1 / self.first) if x]

    def reaches_low_energies(self) -> bool:
        """Whether there are modes at every small omega - threshold."""
        return not self.threshold


@dataclass(frozen=True)
class Lattice(Domain):
    """The times first, first + a, ..."""

    a: Number = 1

    def metric(self, xs: Vector) -> Overlaps:
        gaps = _gaps(self.a, xs)
        return lambda y: self.a / gaps(y)

    def energies(self) -> list[Number]:
        return [1 / (2 * self.first - self.weight)]


@dataclass(frozen=True)
class Bounded(Domain):
    """The times 0 < t < extent."""

    extent: Number = 1

    def metric(self, xs: Vector) -> Overlaps:
        gaps = _gaps(self.extent, xs)
        return lambda y: gaps(y) / (xs + y)

    def energies(self) -> list[Number]:
        return [1 / self.extent]

    def reaches_low_energies(self) -> bool:
        return False


@dataclass(frozen=True)
class Thermal(Bounded):
    """The times 0 < t < extent/2, each with its image in the period `extent`."""

    sign: int = 1

    def basis(self, t: Number, omega: Number) -> Number:
        return exp(-t * omega) + self.sign * exp((t - self.extent) * omega)

    def metric(self, xs: Vector) -> Overlaps:
        period, forward = self.extent, super().metric(xs)
        falls = vector(exp(-period * x) for x in xs)

        def overlaps(y: Number) -> Vector:
            fall = exp(-period * y)
            crossed = (falls - fall) / (y - xs)
            crossed[xs == y] = period * fall
            return forward(y) + crossed if self.sign > 0 else forward(y) - crossed

        return overlaps

    def occupation(self, omega: Number) -> Number:
        return 1 / (1 + exp(-2 * self.extent * omega))


def _gaps(time: Number, xs: Vector) -> Overlaps:
    """y -> 1 - exp(-time (x + y)), without cancellation."""
    gaps, falls = vector(-expm1(-time * x) for x in xs), vector(exp(-time * x) for x in xs)
    return lambda y: gaps - falls * expm1(-time * y)
