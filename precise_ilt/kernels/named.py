"""The four named smearing kernels, with the bounds of lemma 13."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from flint import arb

from precise_ilt.arithmetic.balls import ball, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.kernels.function import Decay, no_decay

_ONE, _MINUS_HALF = arb(1), arb(-0.5)


@dataclass(frozen=True)
class NamedKernel(ABC):
    """A `EnergyFunction` with a centre c and a width σ."""

    centre: Rational
    sigma: Rational
    _kept: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __call__(self, omega: arb) -> arb:
        return self.values([omega])[0]

    def values(self, energies: Sequence[arb]) -> list[arb]:
        height, centre, scale = self._constants()
        return self._shapes(height, [(omega - centre) * scale for omega in energies])

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.centre, self.sigma)

    def _constants(self) -> tuple[arb, arb, arb]:
        """The height, c and 1/σ, kept for the last working precision."""
        if self._kept.get("bits") != working_bits():
            constants = self.height(), ball(self.centre), ball(1 / self.sigma)
            self._kept.update(bits=working_bits(), constants=constants)
        kept: tuple[arb, arb, arb] = self._kept["constants"]
        return kept

    def majorant(self, region: Region) -> arb:
        height, centre, scale = self._constants()
        low, high = (region.low - centre) * scale, (region.high - centre) * scale
        return height * self._bound(Region(low, high, region.height * scale))

    def decay(self, start: arb) -> Decay:
        height, centre, scale = self._constants()
        x = (start - centre) * scale
        if not x > 0:
            return no_decay()
        size, power = self._decay(x, start * scale)
        return Decay(height * size, power)

    @abstractmethod
    def height(self) -> arb:
        """The factor before the shape, which is a function of x = (ω − c)/σ."""

    @abstractmethod
    def _shapes(self, height: arb, xs: Sequence[arb]) -> list[arb]: ...

    @abstractmethod
    def _bound(self, x: Region) -> arb: ...

    @abstractmethod
    def _decay(self, x: arb, start_over_sigma: arb) -> Decay: ...


class Gaussian(NamedKernel):
    """e^(−(ω − c)²/2σ²)/(σ√2π)"""

    def height(self) -> arb:
        return (2 * arb.pi()).rsqrt() / ball(self.sigma)

    def _shapes(self, height: arb, xs: Sequence[arb]) -> list[arb]:
        return [height * (x * x * _MINUS_HALF).exp() for x in xs]

    def _bound(self, x: Region) -> arb:
        gap = x.distance(arb(0))
        return ((x.height * x.height - gap * gap) / 2).upper().exp()

    def _decay(self, x: arb, start_over_sigma: arb) -> Decay:
        return Decay((x.lower() * x.lower() * _MINUS_HALF).exp(), x * start_over_sigma)


class HalfGaussian(Gaussian):
    """The Gaussian over its area on ω ≥ 0."""

    def height(self) -> arb:
        return 2 * super().height() / (-ball(self.centre / self.sigma) / arb(2).sqrt()).erfc()


class Cauchy(NamedKernel):
    """(σ/π)/((ω − c)² + σ²)"""

    def height(self) -> arb:
        return 1 / (arb.pi() * ball(self.sigma))

    def _shapes(self, height: arb, xs: Sequence[arb]) -> list[arb]:
        return [height / (_ONE + x * x) for x in xs]

    def _bound(self, x: Region) -> arb:
        gap, below = x.distance(arb(0)), (1 - x.height).lower().max(0)
        return 1 / ((gap * gap + below * below) * (gap * gap + 1)).sqrt()

    def _decay(self, x: arb, start_over_sigma: arb) -> Decay:
        return Decay(1 / (x * x), arb(2))


class Step(NamedKernel):
    """1/(1 + e^((ω − c)/σ))"""

    def height(self) -> arb:
        return arb(1)

    def _shapes(self, height: arb, xs: Sequence[arb]) -> list[arb]:
        return [height / (_ONE + x.exp()) for x in xs]

    def _bound(self, x: Region) -> arb:
        floor = -(-x.distance(arb(0))).expm1()
        if x.height < arb.pi():
            floor = floor.max((x.height / 2).cos())
        return (-x.low.lower().max(0)).exp() / floor

    def _decay(self, x: arb, start_over_sigma: arb) -> Decay:
        return Decay((-x.lower()).exp(), start_over_sigma)


NAMED: dict[str, type[NamedKernel]] = {
    "gaussian": Gaussian,
    "half-gaussian": HalfGaussian,
    "cauchy": Cauchy,
    "step": Step,
}
