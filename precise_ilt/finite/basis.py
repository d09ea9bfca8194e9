"""The functions b_t on t = a … tmax, and their scalar products A and f."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, TypeVar

from flint import arb, arb_mat, fmpq
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.errors import InputError
from precise_ilt.kernels.choice import KernelChoice, kernel_at
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.laplace import laplace
from precise_ilt.kernels.laplace_quadrature import KnowsExponentialDecay

Target: TypeAlias = EnergyFunction | Rational
"""A kernel, or the energy c of δ(ω − c)."""

Entry = TypeVar("Entry", arb, fmpq)


@dataclass(frozen=True)
class Basis:
    """b_t = e^(−tω) [+ e^(−(period − t)ω)], with ⟨x, y⟩ = ∫ e^(weight·ω) x y from the threshold."""

    size: int
    a: Rational
    period: Rational | None = None
    threshold: Rational = mpq(0)  # noqa: RUF009
    weight: Rational = mpq(0)  # noqa: RUF009

    @cached_property
    def times(self) -> list[tuple[Rational, ...]]:
        """For each b_t, the times of its one or two exponentials."""
        forward = [self.a * n for n in range(1, self.size + 1)]
        return [(t,) if self.period is None else (t, self.period - t) for t in forward]

    @property
    def smallest_time(self) -> Rational:
        """τ"""
        return self.a if self.period is None else min(self.a, self.period - self.a * self.size)

    def target(self, kernel: KernelChoice, omega: Rational, sigma: Rational | None) -> Target:
        """What the b_t are to approximate. Raises InputError if its scalar products diverge."""
        if kernel is None:
            return omega
        kappa, rate = kernel_at(kernel, omega, sigma), self.smallest_time - self.weight
        if rate <= 0 and isinstance(kappa, KnowsExponentialDecay) and not kappa.converges(rate):
            limit = "so small that the kernel times exp((weight - tau) omega) provably falls off"
            raise self.divergent(limit)
        return kappa

    def divergent(self, limit: str) -> InputError:
        return InputError(
            f"for the integrals to converge, weight must be {limit}, not {shown(self.weight)}; "
            f"tau = {shown(self.smallest_time)} is the smallest time in any b_t"
        )

    def gram(self) -> arb_mat:
        """aA at the working precision."""
        return arb_mat(
            self.gram_from(lambda rate: ball(self.a / rate) * ball(-rate * self.threshold).exp())
        )

    def gram_from(self, integral: Callable[[Rational], Entry]) -> list[list[Entry]]:
        """The scalar products, if e^(−rate·ω) has this integral."""
        size, a, period, weight = self.size, self.a, self.period, self.weight
        sums = [a * k for k in range(2, 2 * size + 1)]
        by_sum = [integral(t - weight) for t in sums]
        if period is None:
            return [by_sum[n : n + size] for n in range(size)]
        by_sum = [x + integral(2 * period - t - weight) for x, t in zip(by_sum, sums, strict=True)]
        by_gap = [
            integral(period + a * k - weight) + integral(period - a * k - weight)
            for k in range(size)
        ]
        return [[by_sum[n + m] + by_gap[abs(n - m)] for m in range(size)] for n in range(size)]

    def projections(self, targets: Sequence[Target]) -> arb_mat:
        """f at the working precision, with a row for each time and a column for each target."""
        rates = sorted({t - self.weight for times in self.times for t in times})
        position = {rate + self.weight: i for i, rate in enumerate(rates)}
        columns = [
            [ball(-rate * target).exp() for rate in rates]
            if isinstance(target, mpq)
            else laplace(target, rates, self.threshold)
            for target in targets
        ]
        places = [[position[t] for t in times] for times in self.times]
        return arb_mat([[sum(f[i] for i in place) for f in columns] for place in places])
