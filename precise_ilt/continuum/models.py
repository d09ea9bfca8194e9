"""Spectral densities whose correlators and reconstructions are known, to test a pipeline on."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any

import gmpy2
from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, largest, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.arithmetic.rounding import Real, beside
from precise_ilt.continuum.transforms import MellinTransforms, PowerAbove, Sampled
from precise_ilt.errors import InputError
from precise_ilt.kernels.function import Decay, EnergyFunction, Product
from precise_ilt.kernels.integral import integral
from precise_ilt.kernels.laplace import laplace
from precise_ilt.kernels.named import Cauchy, Step
from precise_ilt.kernels.sampling import Sampling, peaks, sample_above


@dataclass(frozen=True)
class Power:
    """ω^exponent, as a `EnergyFunction` on Re ω > 0."""

    exponent: Rational

    def __call__(self, omega: arb) -> arb:
        return omega ** ball(self.exponent)

    def majorant(self, region: Region) -> arb:
        if not region.low > 0:
            return arb.pos_inf()
        return largest([self(region.low), self(region.high + region.height)])

    def decay(self, start: arb) -> Decay:
        return Decay(self(start), -ball(self.exponent))


class Model(ABC):
    """A density ρ. With q, each method is about ρ(ω)/ω^q."""

    @abstractmethod
    def energies(self) -> list[Rational]:
        """Where the density has its features."""

    @abstractmethod
    def correlator(self, t: Rational) -> arb:
        """C(t) of eq. (1)."""

    @abstractmethod
    def smeared(self, kernel: EnergyFunction, q: Rational) -> Real:
        """ρ_κ of eq. (2)."""

    @abstractmethod
    def sampling(self, q: Rational, a: Rational, bits: float) -> Sampling: ...

    def mellin_transform(self, q: Rational, unit: Rational, bits: float) -> MellinTransforms:
        return Sampled(self.sampling(q, mpq(0), bits), unit)


@dataclass(frozen=True)
class Peaks(Model):
    """Σ weight · δ(ω − energy)"""

    peaks: tuple[tuple[Rational, Rational], ...]

    def energies(self) -> list[Rational]:
        return [energy for _, energy in self.peaks]

    def _heights(self, q: Rational) -> list[arb]:
        return [ball(weight) * Power(-q)(ball(energy)) for weight, energy in self.peaks]

    def correlator(self, t: Rational) -> arb:
        return sum((ball(w) * ball(-energy * t).exp() for w, energy in self.peaks), arb(0))

    def smeared(self, kernel: EnergyFunction, q: Rational) -> Real:
        with precision(working_bits() + 64):
            if isinstance(kernel, Step) and q.denominator == 1:
                return self._below_a_step(kernel, int(q))
            pairs = zip(self._heights(q), self.energies(), strict=True)
            return sum((height * kernel(ball(energy)) for height, energy in pairs), arb(0))

    def _below_a_step(self, step: Step, q: int) -> Real:
        """Below its centre the step is 1 less its mirror image, which may be far below rounding."""
        limit, excess = mpq(0), arb(0)
        for weight, energy in self.peaks:
            height, x = weight / energy**q, (energy - step.centre) / step.sigma
            limit += height if x < 0 else height / 2 if x == 0 else 0
            excess += ball(height) / (1 + ball(abs(x)).exp()) * (int(x > 0) - int(x < 0))
        return limit if excess.is_zero() else beside(limit, excess)

    def sampling(self, q: Rational, a: Rational, bits: float) -> Sampling:
        return peaks(self.energies(), lambda: self._heights(q), a)


@dataclass(frozen=True)
class Continuous(Model):
    """A function of ω above a threshold, and 0 up to it."""

    threshold: Rational

    @abstractmethod
    def function(self, q: Rational) -> EnergyFunction: ...

    def energies(self) -> list[Rational]:
        return [self.threshold]

    def density(self, omega: Rational, q: Rational) -> Real:
        return self.function(q)(ball(omega)) if omega > self.threshold else mpq(0)

    def smeared(self, kernel: EnergyFunction, q: Rational) -> arb:
        return integral(Product(kernel, self.function(q)), self.threshold, working_bits())

    def sampling(self, q: Rational, a: Rational, bits: float) -> Sampling:
        return sample_above(self.function(q), self.threshold, a, bits)


@dataclass(frozen=True)
class PowerLaw(Continuous):
    """ω^power"""

    power: Rational

    def function(self, q: Rational) -> EnergyFunction:
        return Power(self.power - q)

    def density(self, omega: Rational, q: Rational) -> Real:
        exact = _rational_power(omega, self.power - q) if omega > self.threshold else None
        return super().density(omega, q) if exact is None else exact

    def correlator(self, t: Rational) -> arb:
        with precision(3 * working_bits()):
            order = ball(self.power + 1)
            return ball(self.threshold * t).gamma_upper(order) / ball(t) ** order

    def mellin_transform(self, q: Rational, unit: Rational, bits: float) -> MellinTransforms:
        return PowerAbove(self.power - q, self.threshold, unit)


@dataclass(frozen=True)
class Resonance(Continuous):
    """(Γ/2π)/((ω − mass)² + Γ²/4), where Γ is the width"""

    mass: Rational
    width: Rational

    def _shape(self) -> Cauchy:
        return Cauchy(self.mass, self.width / 2)

    def function(self, q: Rational) -> EnergyFunction:
        return Product(self._shape(), Power(-q))

    def energies(self) -> list[Rational]:
        return [self.threshold, self.threshold + self.mass]

    def correlator(self, t: Rational) -> arb:
        return laplace(self._shape(), [t], self.threshold)[0]


def _rational_power(base: Rational, exponent: Rational) -> Rational | None:
    """base^exponent if that is rational."""
    if base == 1:
        return base
    if exponent.denominator > max(base.numerator, base.denominator).bit_length():
        return None
    top, top_exact = gmpy2.iroot(base.numerator, exponent.denominator)
    bottom, bottom_exact = gmpy2.iroot(base.denominator, exponent.denominator)
    return mpq(top, bottom) ** exponent.numerator if top_exact and bottom_exact else None


MODELS: dict[str, Any] = {"peaks": Peaks, "power-law": PowerLaw, "resonance": Resonance}


def build(model: str, **given: Any) -> Model:
    """The model, from exactly the parameters that it takes."""
    needed = [field.name for field in fields(MODELS[model])]
    for name, value in given.items():
        if (value is None) == (name in needed):
            fault = "needs" if value is None else "does not take"
            raise InputError(f"the model {model} {fault} {name}; give {', '.join(needed)}")
    built: Model = MODELS[model](**{name: given[name] for name in needed})
    return built
