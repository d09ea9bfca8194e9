"""The functions b_t on t = tmin … tmax, and their integrals A, f and R (lemma 38)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias, TypeVar

from flint import arb, arb_mat, fmpq
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.errors import InputError
from precise_ilt.kernels.choice import KernelChoice, kernel_at
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.laplace import converges, exponentials, laplace

Target: TypeAlias = EnergyFunction | Rational
"""What the b_t are to approximate: a kernel, or the energy c of δ(ω − c)."""

Entry = TypeVar("Entry", arb, fmpq)

_ZERO = mpq(0)


@dataclass(frozen=True)
class Basis:
    """b_t = e^(−tω) [± e^(−(period − t)ω)], with ⟨x, y⟩ = ∫ e^(weight·ω) x y dω.

    Every integral runs from the threshold to the ceiling, or to infinity if that is None.
    """

    steps: range
    """t/a for each b_t."""
    a: Rational
    period: Rational | None = None
    threshold: Rational = _ZERO
    weight: Rational = _ZERO
    ceiling: Rational | None = None
    odd: bool = False
    staggered: bool = False

    @classmethod
    def of(
        cls,
        tmin: Rational | None,
        tmax: Rational,
        a: Rational,
        period: Rational | None = None,
        parity: str = "even",
        threshold: Rational = _ZERO,
        ceiling: Rational | None = None,
        weight: Rational = _ZERO,
        staggered: str = "no",
    ) -> "Basis":
        """From the parameters as a quantity has them."""
        steps = range(1 if tmin is None else int(tmin / a), int(tmax / a) + 1)
        odd = parity == "odd"
        return cls(steps, a, period, threshold, weight, ceiling, odd, staggered == "yes")

    @property
    def size(self) -> int:
        return len(self.steps)

    @cached_property
    def times(self) -> list[Rational]:
        return [self.a * n for n in self.steps]

    @cached_property
    def exponentials(self) -> list[list[tuple[int, Rational]]]:
        """For each b_t, the sign and the time of its one or two exponentials."""
        if self.period is None:
            return [[(1, t)] for t in self.times]
        return [[(1, t), (-1 if self.odd else 1, self.period - t)] for t in self.times]

    @property
    def smallest_time(self) -> Rational:
        """τ"""
        first, last = self.a * self.steps[0], self.a * self.steps[-1]
        return first if self.period is None else min(first, self.period - last)

    def position(self, t: Rational) -> int:
        return int(t / self.a) - self.steps[0]

    def without_weight(self) -> "Basis":
        return replace(self, weight=_ZERO)

    def null_vectors(self) -> list[dict[int, int]]:
        """Lemma 39: a basis of the null space of A, each as its entries by position."""
        if self.period is None or (self.period / self.a).denominator != 1:
            return []
        period, first, vectors = int(self.period / self.a), self.steps[0], []
        for n in self.steps:
            mirror = period - n
            if n == mirror and self.odd:
                vectors.append({n - first: 1})
            elif n < mirror and mirror in self.steps and not (self.staggered and period % 2):
                vectors.append({n - first: 1, mirror - first: 1 if self.odd else -1})
        return vectors

    def target(self, kernel: KernelChoice, omega: Rational, sigma: Rational | None) -> Target:
        """Raises InputError if its scalar products diverge."""
        if kernel is None:
            return omega
        kappa = self.kernel(kernel, omega, sigma)
        if self.ceiling is None and not converges(kappa, self.smallest_time - self.weight):
            raise self.divergent(
                "so small that the kernel times exp((weight - tau) omega) provably falls off"
            )
        return kappa

    def kernel(
        self, kernel: KernelChoice, omega: Rational, sigma: Rational | None
    ) -> EnergyFunction:
        return kernel_at(
            kernel, omega, sigma, threshold=self.threshold, ceiling=self.ceiling, decaying=False
        )

    def divergent(self, limit: str) -> InputError:
        return InputError(
            f"for the integrals to converge, weight must be {limit}, not {shown(self.weight)}; "
            f"tau = {shown(self.smallest_time)} is the smallest time in any b_t. With a ceiling "
            "any weight converges"
        )

    def integral(self, rate: Rational) -> arb:
        """∫ e^(−rate·ω) dω"""
        at_threshold = ball(-rate * self.threshold).exp()
        if self.ceiling is None:
            return at_threshold / ball(rate)
        length = self.ceiling - self.threshold
        return -at_threshold * ball(-rate * length).expm1() / ball(rate) if rate else ball(length)

    def gram(self) -> arb_mat:
        """aA at the working precision."""
        return arb_mat(self.gram_from(lambda rate: ball(self.a) * self.integral(rate)))

    def gram_from(self, integral: Callable[[Rational], Entry]) -> list[list[Entry]]:
        """The matrix A, if e^(−rate·ω) has this integral. If staggered, A + SAS."""
        size, a, period, weight = self.size, self.a, self.period, self.weight
        sums = [a * (2 * self.steps[0] + k) for k in range(2 * size - 1)]
        by_sum = [integral(t - weight) for t in sums]
        if period is None:
            rows = [by_sum[n : n + size] for n in range(size)]
        else:
            backward = [integral(2 * period - t - weight) for t in sums]
            by_sum = [x + y for x, y in zip(by_sum, backward, strict=True)]
            by_gap = [
                integral(period + a * k - weight) + integral(period - a * k - weight)
                for k in range(size)
            ]
            by_gap = [-x for x in by_gap] if self.odd else by_gap
            rows = [[by_sum[n + m] + by_gap[abs(n - m)] for m in range(size)] for n in range(size)]
        if self.staggered:
            return [
                [(1 + (-1) ** (n + m)) * x for m, x in enumerate(row)] for n, row in enumerate(rows)
            ]
        return rows

    def areas_from(self, integral: Callable[[Rational], Entry]) -> list[Entry]:
        """R_t = ∫ b_t dω, without the weight, if e^(−rate·ω) has this integral."""
        areas = [integral(t) for t in self.times]
        if self.period is None:
            return areas
        backward = [integral(self.period - t) for t in self.times]
        return [x - y if self.odd else x + y for x, y in zip(areas, backward, strict=True)]

    def areas(self) -> arb_mat:
        """R as a column."""
        return arb_mat(self.size, 1, self.areas_from(self.integral))

    def area_of(self, target: Target) -> arb:
        if isinstance(target, mpq):
            return arb(1)
        if self.ceiling is None and not converges(target, _ZERO):
            raise InputError(
                "the constraint area needs the kernel's area, which is not provably finite; give "
                "a ceiling"
            )
        return laplace(target, [_ZERO], self.threshold, self.ceiling)[0]

    def projections(self, targets: Sequence[Target]) -> arb_mat:
        """f at the working precision, with a row for each time and a column for each target."""
        rates = sorted({t - self.weight for its in self.exponentials for _, t in its})
        position = {rate + self.weight: i for i, rate in enumerate(rates)}
        columns = [
            exponentials(rates, target)
            if isinstance(target, mpq)
            else laplace(target, rates, self.threshold, self.ceiling)
            for target in targets
        ]
        places = [[(sign, position[t]) for sign, t in its] for its in self.exponentials]
        return arb_mat(
            [[sum(sign * f[i] for sign, i in place) for f in columns] for place in places]
        )
