"""The coefficients g of each method: a row for each energy and a column for each time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from operator import mul
from typing import NamedTuple

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.errors import InputError
from precise_ilt.finite.basis import Target
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.problem import Problem
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.kernels.norm import squared_norm
from precise_ilt.lattice.hilbert import Hilbert
from precise_ilt.lattice.tail import coefficients_and_tails
from precise_ilt.reconstruction.settings import Settings

TAIL_STEP = mpq(1, 100)
_REMEMBERED = 20_000


def finite_problem(settings: Settings, statistics: Statistics) -> Problem:
    """For hlt, the method of Hansen, Lupo and Tantalo, the matrix B is Cov/C(tmin)²."""
    covariance = None
    if settings.method == "hlt":
        if (first := statistics.mean[0, 0]) == 0:
            name = "a" if settings.tmin is None else "tmin"
            raise InputError(f"hlt divides by C({name}), which is 0; take the method least-squares")
        covariance = Covariance.of(statistics.covariance / first**2)
    return Problem(settings.basis, covariance, settings.constraint == "area")


def cancelled_bits(settings: Settings, statistics: Statistics, alpha: Rational) -> float:
    """Heuristic: what a solve loses, and what the sums over t lose again."""
    if settings.method == "mellin":  # the integral makes up for its own losses
        return 6
    problem = Problem(settings.basis)
    if settings.method == "hlt":  # a singular covariance leaves some directions unregulated
        singular = not alpha or statistics.singular
        return 30 + (1 + singular) * problem.lost_bits(0 * alpha)
    return 30 + 2 * problem.lost_bits(alpha)


@lru_cache(maxsize=16)
def _mellin(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    size: int,
    masses: Sequence[Rational],
    matrix: Hilbert,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[tuple[arb_mat, arb_mat]]:
    """Remembered, since a bootstrap applies the same coefficients again and again."""
    return coefficients_and_tails(
        alphas, omegas, size, masses, matrix=matrix, a=a, kernel=kernel, sigma=sigma, bits=bits
    )


class Coefficients(NamedTuple):
    g: arb_mat
    """With a tail, its sum is part of the last column."""
    tails: arb_mat | None = None
    """That sum for the mass, and for one that is larger by `TAIL_STEP`."""


class Fit:
    """Everything about some energies that does not depend on α, at the working precision."""

    def __init__(
        self, settings: Settings, statistics: Statistics, omegas: Sequence[Rational]
    ) -> None:
        self.settings, self.statistics, self.omegas = settings, statistics, omegas
        self.basis = settings.basis

    @cached_property
    def _targets(self) -> list[Target]:
        kernel, sigma = self.settings.kernel, self.settings.sigma
        return [self.basis.target(kernel, omega, sigma) for omega in self.omegas]

    @cached_property
    def _projections(self) -> arb_mat:
        return self.basis.projections(self._targets)

    def coefficients(self, alphas: Sequence[Rational]) -> list[Coefficients]:
        if self.settings.method == "mellin":
            return self._by_mellin(alphas)
        problem = finite_problem(self.settings, self.statistics)
        solutions = problem.solutions(alphas, self._projections, self._targets)
        return [Coefficients(g.transpose()) for g in solutions]

    def _by_mellin(self, alphas: Sequence[Rational]) -> list[Coefficients]:
        settings, size = self.settings, self.settings.size
        masses = () if settings.tail is None else (settings.tail, settings.tail * (1 + TAIL_STEP))
        matrix = Hilbert.of(settings.a, settings.tmin, settings.weight)
        small = len(alphas) * len(self.omegas) * size < _REMEMBERED
        key = tuple(alphas), tuple(self.omegas), size, masses, matrix, settings.a
        mellin = _mellin if small else _mellin.__wrapped__
        found = mellin(*key, settings.kernel, settings.sigma, working_bits())
        if not masses:
            return [Coefficients(g) for g, _ in found]
        to_last_time = arb_mat(2, size)
        to_last_time[0, size - 1] = 1
        return [Coefficients(g + tails * to_last_time, tails) for g, tails in found]

    @cached_property
    def _without_weight(self) -> tuple[arb_mat, arb_mat, list[arb]] | None:
        """aA, f and ‖κ‖², if there is a kernel and they converge."""
        settings, basis = self.settings, self.basis.without_weight()
        if settings.tail is not None:  # a tail supposes that no state lies below its mass
            basis = replace(basis, threshold=settings.tail)
        if settings.kernel is None or not (basis.smallest_time or basis.ceiling):
            return None
        kernels = [basis.kernel(settings.kernel, x, settings.sigma) for x in self.omegas]
        with precision(working_bits() // 2 + 20):
            norms = [
                squared_norm(kernel, omega + (settings.sigma or 0), basis.threshold, basis.ceiling)
                for kernel, omega in zip(kernels, self.omegas, strict=True)
            ]
        if not all(norm.is_finite() for norm in norms):
            return None
        f = basis.projections(kernels) if basis != self.basis else self._projections
        return basis.gram(), f.transpose(), norms

    def distances(self, g: arb_mat) -> Sequence[arb | None]:
        """Lemma 31: ‖κ − a Σ g_t b_t‖/‖κ‖ in L² between threshold and ceiling."""
        if self._without_weight is None:
            return [None] * len(self.omegas)
        gram, f, norms = self._without_weight
        gains = row_products(g, g * gram - 2 * f)
        return [
            (1 + ball(self.settings.a) * x / n).sqrt() for x, n in zip(gains, norms, strict=True)
        ]


def row_products(left: arb_mat, right: arb_mat) -> list[arb]:
    pairs = zip(left.tolist(), right.tolist(), strict=True)
    return [sum(map(mul, one, two), arb(0)) for one, two in pairs]
