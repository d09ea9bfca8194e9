"""The left side of every integral over s: the energy `omega`, or a kernel centred on it."""

from collections.abc import Callable, Iterator, Sequence

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, log2_size
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum import spectral
from precise_ilt.continuum.filters import Filter
from precise_ilt.continuum.projections import CauchyKernels, Points, Projections, Sampled
from precise_ilt.kernels.integral import SECTOR
from precise_ilt.kernels.named import Cauchy
from precise_ilt.kernels.sampling import sample
from precise_ilt.lattice import smeared
from precise_ilt.lattice.sides import Energies, Side
from precise_ilt.tables.catalogue.smearing import KernelChoice, profile

# Kernels that share a sampling. Each adds a column to it, and a narrow one adds nodes too.
_GROUP = 100


def groups(omegas: Sequence[Rational], size: int = _GROUP) -> Iterator[Sequence[Rational]]:
    return (omegas[i : i + size] for i in range(0, len(omegas), size))


def lattice_probe(
    omegas: Sequence[Rational],
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
) -> Side:
    if kernel is None:
        return Energies([a * omega for omega in omegas])
    kernels = [profile(kernel, omega, sigma) for omega in omegas]
    return smeared.Mixture(sample(kernels, min(omegas) + (sigma or 0), a, bits), a)


def on_lattice(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    right: Side,
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
) -> list[list[list[arb]]]:
    """⟨probe|(H + α)⁻¹|b⟩ by α, ω and the vector b of `right`."""
    if kernel is not None:  # results fall with the energy, while the norm of a kernel rises
        bits += max(0.0, -log2_size(ball(a * (min(omegas) + (sigma or 0)))))
    results: list[list[list[arb]]] = [[] for _ in alphas]
    for group in [omegas] if kernel is None else groups(omegas):
        left = lattice_probe(group, a, kernel, sigma, smeared.sampling_bits(alphas, right, bits))
        for rows, matrix in zip(results, smeared.overlaps(alphas, left, right, bits), strict=True):
            rows += matrix.tolist()
    return results


def continuum_probe(
    omegas: Sequence[Rational],
    unit: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: Callable[[], float],
) -> Projections:
    if kernel is None:
        return Points(omegas, unit)
    if kernel == "cauchy":
        return CauchyKernels([Cauchy(omega, sigma) for omega in omegas], unit)
    kernels = [profile(kernel, omega, sigma) for omega in omegas]
    return Sampled(sample(kernels, min(omegas) + (sigma or 0), mpq(0), bits()), unit)


def in_continuum(
    weight: Filter,
    omegas: Sequence[Rational],
    right: Callable[[Rational, Callable[[], float]], Projections],
    energies: Sequence[Rational],
    *,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
) -> list[list[arb]]:
    """∫ ds u_s*(probe) W(s) B(s) by ω and the function B of `right(unit of energy, sampling bits)`.

    `energies` says where those functions live. Results fall with their distance from ω.
    """
    shift = sigma or 0
    ratios = (max(omegas) + shift) / min(energies), max(energies) / (min(omegas) + shift)
    bits += log2_size(ball(max(ratios))) + max(0.0, 2 * log2_size(ball(weight.alpha))) + 8

    def sampling_bits() -> float:
        return spectral.sampling_bits(weight, SECTOR, bits)

    unit = omegas[len(omegas) // 2] + shift
    functions = right(unit, sampling_bits)
    results = []
    for group in [omegas] if kernel is None else groups(omegas):
        left = continuum_probe(group, unit, kernel, sigma, sampling_bits)
        results += spectral.spectral_integral(weight, left, functions, bits).tolist()
    return results
