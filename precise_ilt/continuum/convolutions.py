"""Filters W(s) as convolutions, with R(L) = (1/π) ∫₀^∞ W(s) cos sL ds (lemma 51)."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from flint import acb, arb

from precise_ilt.arithmetic.balls import ball, largest, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.filters import last_mode
from precise_ilt.continuum.tikhonov import branches, collision_bits


@dataclass(frozen=True)
class Convolution(ABC):
    alpha: Rational

    @abstractmethod
    def function(self) -> Callable[[arb], arb]:
        """R at real L ≠ 0."""

    @abstractmethod
    def bound(self, height: float) -> arb:
        """R(i · height), which bounds |R| for |Im L| ≤ height < π."""

    @abstractmethod
    def bound_beyond(self, distance: arb) -> arb:
        """At least |R(L)| for real |L| ≥ distance."""

    @abstractmethod
    def norm(self) -> arb:
        """At least the L² norm of R."""


class Tikhonov(Convolution):
    """W = |λ_s|²/(|λ_s|² + α), for which R is the δ_α of lemma 15."""

    def _constants(self) -> tuple[acb, arb]:
        """s₀, which is real or imaginary, and 1/|α sinh πs₀|."""
        with precision(working_bits() + collision_bits(self.alpha) + 32):
            s0, _ = branches(self.alpha)[0]
            return s0, 1 / abs(ball(self.alpha) * (arb.pi() * s0).sinh())

    def function(self) -> Callable[[arb], arb]:
        s0, height = self._constants()
        wave, speed = (arb.sin if s0.imag.is_zero() else arb.sinh), abs(s0)
        return lambda x: height * wave(speed * x) / x.sinh()

    def bound(self, height: float) -> arb:
        s0, size = self._constants()
        return size * abs(s0 * (s0 * acb(0, height)).sinc()) / arb(height).sinc()

    def bound_beyond(self, distance: arb) -> arb:
        if not distance > 2:
            return self.bound(0)
        rate = 1 - largest([self._constants()[0].imag])
        return self.bound(0) * (1 + 2 * distance) * (-rate * distance).exp()

    def norm(self) -> arb:
        return self.bound(0).sqrt()


class Sharp(Convolution):
    """W = 1/|λ_s|² up to s₀, where |λ_s|² = α, and 0 beyond."""

    def function(self) -> Callable[[arb], arb]:
        s0, pi = last_mode(self.alpha), arb.pi()
        even, odd, square = (pi * s0).sinh() / pi, (pi * s0).cosh() / (pi * pi), pi * pi

        def value(x: arb) -> arb:
            sine, cosine = (s0 * x).sin_cos()
            return (even * cosine + odd * x * sine) / (square + x * x)

        return value

    def bound(self, height: float) -> arb:
        s0, pi = last_mode(self.alpha), arb.pi()
        above, below = ((s0 * rate).sinh() / rate for rate in (pi + height, pi - height))
        return (above + below) / (2 * pi * pi)

    def bound_beyond(self, distance: arb) -> arb:
        return self.bound(0)

    def norm(self) -> arb:
        return (self.bound(0) / ball(self.alpha)).sqrt()
