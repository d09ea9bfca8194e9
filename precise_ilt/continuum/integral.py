"""Integrals over s whose first factor is u_s*(ω), or its smeared form ∫ dω κ(ω) u_s*(ω).

Smearing replaces |ω⟩ by the |κ⟩ of eq. (19), and changes nothing else.
"""

from collections.abc import Callable, Sequence

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, log2_size
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum import spectral
from precise_ilt.continuum.filters import Filter
from precise_ilt.continuum.transforms import CauchyKernels, MellinTransforms, Points, Sampled
from precise_ilt.kernels.choice import KernelChoice, groups, kernel_at
from precise_ilt.kernels.integral import SECTOR
from precise_ilt.kernels.named import Cauchy
from precise_ilt.kernels.sampling import sample


def energy_factors(
    omegas: Sequence[Rational],
    unit: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: Callable[[], float],
) -> MellinTransforms:
    """u_s*(ω) at each ω, or smeared with the kernel that is centred there."""
    if kernel is None:
        return Points(omegas, unit)
    if kernel == "cauchy":
        return CauchyKernels([Cauchy(omega, sigma) for omega in omegas], unit)
    kernels = [kernel_at(kernel, omega, sigma) for omega in omegas]
    return Sampled(sample(kernels, min(omegas) + (sigma or 0), mpq(0), bits()), unit)


def integral_over_s(
    omegas: Sequence[Rational],
    weight: Filter,
    last_factors: Callable[[Rational, Callable[[], float]], MellinTransforms],
    *,
    typical_energies: Sequence[Rational],
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
) -> list[list[arb]]:
    """∫ ds u_s*(ω) W(s) B(s), in a row for each ω and a column for each B.

    `last_factors(unit of energy, bits of a sampling)` gives the B, with a phase unit^(−is) that
    cancels that of the first factor. `typical_energies` only sets the precision: it says where
    the B live, and results fall with their distance from ω.
    """
    shift = sigma or 0
    ratios = (
        (max(omegas) + shift) / min(typical_energies),
        max(typical_energies) / (min(omegas) + shift),
    )
    bits += log2_size(ball(max(ratios))) + max(0.0, 2 * log2_size(ball(weight.alpha))) + 8

    def sampling_bits() -> float:
        return spectral.sampling_bits(weight, SECTOR, bits)

    unit = omegas[len(omegas) // 2] + shift
    right = last_factors(unit, sampling_bits)
    results = []
    for group in [omegas] if kernel is None else groups(omegas):
        left = energy_factors(group, unit, kernel, sigma, sampling_bits)
        results += spectral.spectral_integral(weight, left, right, bits).tolist()
    return results
