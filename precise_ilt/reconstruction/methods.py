"""The coefficients g of each method: a row for each energy and a column for each time."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from operator import mul

from flint import arb, arb_mat

from precise_ilt.arithmetic.balls import ball, log2_size, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.errors import InputError
from precise_ilt.finite.coefficients import inverse, lost_bits, solve
from precise_ilt.kernels.choice import KernelChoice, kernel_at
from precise_ilt.kernels.norm import squared_norm
from precise_ilt.lattice import coefficients as lattice
from precise_ilt.reconstruction.settings import Settings

_REMEMBERED = 20_000


def noise_matrix(statistics: Statistics, a: Rational) -> arb_mat:
    """a·Cov/C(a)², which α multiplies in the method of Hansen, Lupo and Tantalo."""
    if statistics.mean[0, 0] == 0:
        raise InputError("hlt divides by C(a), which is 0; take the method least-squares")
    return arb_mat(statistics.covariance / statistics.mean[0, 0] ** 2) * ball(a)


def cancelled_bits(settings: Settings, statistics: Statistics, alpha: Rational) -> float:
    """Heuristic: what a solve loses, and what the sums over t lose again."""
    if settings.method == "mellin":
        return max(0.0, -log2_size(ball(alpha)))
    if settings.method == "hlt":  # a singular covariance leaves some directions unregulated
        singular = not alpha or statistics.degrees_of_freedom() <= settings.size
        return (1 + singular) * lost_bits(settings.basis, 0 * alpha)
    return 2 * lost_bits(settings.basis, alpha)


@lru_cache(maxsize=16)
def _mellin(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    size: int,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[arb_mat]:
    """Remembered, since a bootstrap applies the same coefficients again and again."""
    ts = [a * n for n in range(1, size + 1)]
    tables = lattice.coefficients(alphas, omegas, ts, a=a, kernel=kernel, sigma=sigma, bits=bits)
    return [arb_mat(table) for table in tables]


class Fit:
    """Everything about some energies that does not depend on α, at the working precision."""

    def __init__(
        self, settings: Settings, statistics: Statistics, omegas: Sequence[Rational]
    ) -> None:
        self.settings, self.statistics, self.omegas = settings, statistics, omegas
        self.basis = settings.basis

    @cached_property
    def _projections(self) -> arb_mat:
        kernel, sigma = self.settings.kernel, self.settings.sigma
        return self.basis.projections([self.basis.target(kernel, x, sigma) for x in self.omegas])

    def coefficients(self, alphas: Sequence[Rational]) -> list[arb_mat]:
        settings = self.settings
        if settings.method == "mellin":
            key = tuple(alphas), tuple(self.omegas), settings.size, settings.a
            small = len(alphas) * len(self.omegas) * settings.size < _REMEMBERED
            mellin = _mellin if small else _mellin.__wrapped__
            return mellin(*key, settings.kernel, settings.sigma, working_bits())
        if settings.method == "least-squares":
            return [inverse(self.basis, alpha)(self._projections).transpose() for alpha in alphas]
        gram, noise = self.basis.gram(), noise_matrix(self.statistics, settings.a)
        matrices = (gram + ball(alpha) * noise for alpha in alphas)
        return [solve(self.basis, matrix, self._projections).transpose() for matrix in matrices]

    @cached_property
    def _without_weight(self) -> tuple[arb_mat, arb_mat, list[arb]]:
        settings, basis = self.settings, replace(self.basis, weight=0 * self.basis.weight)
        kernels = [kernel_at(settings.kernel, x, settings.sigma) for x in self.omegas]
        f = basis.projections(kernels) if settings.weight else self._projections
        scales = (omega + (settings.sigma or 0) for omega in self.omegas)
        with precision(working_bits() // 2 + 20):
            norms = list(map(partial(squared_norm, start=basis.threshold), kernels, scales))
        return basis.gram(), f.transpose(), norms

    def distances(self, g: arb_mat) -> list[arb]:
        """‖κ − a Σ g_t b_t‖/‖κ‖ in L² above the threshold."""
        gram, f, norms = self._without_weight
        gains = row_products(g, g * gram - 2 * f)
        return [
            (1 + ball(self.settings.a) * x / n).sqrt() for x, n in zip(gains, norms, strict=True)
        ]


def row_products(left: arb_mat, right: arb_mat) -> list[arb]:
    pairs = zip(left.tolist(), right.tolist(), strict=True)
    return [sum(map(mul, one, two), arb(0)) for one, two in pairs]
