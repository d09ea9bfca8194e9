"""⟨b|(H + α)⁻¹|b′⟩ when a vector is b = ∫ f(ω) e^(−(n+1)aω) dω, for a sampled f (lemma 18)."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_mat, arb, arb_mat

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    largest,
    log2_size,
    plus_minus,
    precision,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.choice import KernelChoice, groups, kernel_at
from precise_ilt.kernels.sampling import Sampling, sample
from precise_ilt.lattice.generating import generating_majorant, generating_table
from precise_ilt.lattice.resolvent import regulator_bits, resolvent
from precise_ilt.lattice.vectors import Energies, Times, Vectors, powers_of_q


@dataclass(frozen=True)
class Mixture:
    """The peaks of a sampling, as `Vectors`. `overlaps` adds its exponentials and its error."""

    sampling: Sampling
    a: Rational

    def _peaks(self) -> tuple[list[arb], arb_mat]:
        energies, weights, _ = self.sampling.samples()
        return [ball(self.a) * omega for omega in energies], weights

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        xs, weights = self._peaks()
        entries = [x for row in generating_table(points, xs) for x in row]
        return acb_mat(len(points), len(xs), entries) * acb_mat(weights)

    def majorants(self, depth: int, reach: float) -> tuple[list[arb], arb]:
        xs, weights = self._peaks()
        bounds = arb_mat(1, len(xs), [generating_majorant(x, depth) for x in xs])
        sizes = arb_mat(weights.nrows(), weights.ncols(), [abs(x) for x in weights.entries()])
        return (bounds * sizes).entries(), arb(0)

    def scales(self) -> list[arb]:
        return self.norms()

    def norms(self) -> list[arb]:
        return [2 * mass * ball(self.a).rsqrt() for mass in self.sampling.masses]

    def components(self, count: int) -> arb_mat:
        xs, weights = self._peaks()
        return powers_of_q(xs, count) * weights

    def width(self) -> int:
        return len(self._peaks()[0]) + len(self.sampling.masses)


def integral_over_s(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    right: Vectors,
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
) -> list[list[list[arb]]]:
    """∫₀^∞ ds G(s, aω) W(s) B(s) = ⟨ω|(H + α)⁻¹|b⟩, by α, ω and the vector b of `right`.

    A kernel replaces |ω⟩ by the |κ⟩ of eq. (19).
    """
    if kernel is not None:  # results fall with the energy, while the norm of a kernel rises
        bits += max(0.0, -log2_size(ball(a * (min(omegas) + (sigma or 0)))))
    results: list[list[list[arb]]] = [[] for _ in alphas]
    for group in [omegas] if kernel is None else groups(omegas):
        left = energy_vectors(group, a, kernel, sigma, sampling_bits(alphas, right, bits))
        for rows, matrix in zip(results, overlaps(alphas, left, right, bits), strict=True):
            rows += matrix.tolist()
    return results


def energy_vectors(
    omegas: Sequence[Rational],
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
) -> Vectors:
    """|ω⟩ at each ω, or |κ⟩ for the kernel that is centred there."""
    if kernel is None:
        return Energies([a * omega for omega in omegas])
    kernels = [kernel_at(kernel, omega, sigma) for omega in omegas]
    return Mixture(sample(kernels, min(omegas) + (sigma or 0), a, bits), a)


def sampling_bits(alphas: Sequence[Rational], other: Vectors, bits: float) -> float:
    """Heuristic: how well to sample a kernel, whose error the resolvent will magnify."""
    with precision(ESTIMATE_BITS):
        ratios = (u / v for u, v in zip(other.norms(), other.scales(), strict=True))
        return bits + regulator_bits(alphas) + log2_size(largest(ratios)) + 8


def overlaps(
    alphas: Sequence[Rational], left: Vectors, right: Vectors, bits: float
) -> list[arb_mat]:
    """As `resolvent`, for the true vectors of mixtures. Only `left` may have exponentials."""
    results = resolvent(alphas, left, right, bits)
    with precision(ESTIMATE_BITS):
        one, two = _sampling_error(left), _sampling_error(right)
        column = arb_mat([[plus_minus((one + two + one * two) * u)] for u in left.norms()])
        error = column * arb_mat([right.norms()])
    if isinstance(right, Mixture) and right.sampling.rates:
        raise ValueError("exponentials belong on the left")
    if isinstance(left, Mixture) and left.sampling.rates:
        results = _with_exponentials(results, alphas, left, right, bits)
    with precision(bits + 32):
        return [total + error / ball(alpha) for total, alpha in zip(results, alphas, strict=True)]


def _sampling_error(vectors: Vectors) -> arb:
    return vectors.sampling.error if isinstance(vectors, Mixture) else arb(0)


def _with_exponentials(
    results: Sequence[arb_mat],
    alphas: Sequence[Rational],
    left: Mixture,
    right: Vectors,
    bits: float,
) -> list[arb_mat]:
    """e^(−(m+1)aω) gives the vector H eₘ/a, and (H + α)⁻¹H = 1 − α(H + α)⁻¹."""
    sampling, count = left.sampling, len(left.sampling.rates)
    with precision(ESTIMATE_BITS):
        size = largest(sampling.sizes(sampling.samples().amplitudes)) * ball(left.a).rsqrt()
        bits += max(0.0, log2_size(size)) + 8
    inverses = resolvent(alphas, Times(range(count)), right, bits)
    with precision(sampling_bits(alphas, right, bits) + 32):
        amplitudes = sampling.samples().amplitudes.transpose() / ball(left.a)
        components = right.components(count)
        return [
            total + amplitudes * (components - ball(alpha) * inverse)
            for total, alpha, inverse in zip(results, alphas, inverses, strict=True)
        ]
