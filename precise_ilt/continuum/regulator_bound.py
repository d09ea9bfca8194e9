"""The bound of eq. (31) on what the regulator does to a smeared density:

    |ρ_κ − ρ_{κ,α}|² ≤ ‖ρ‖² ∫ ds |κ̂(s)|² α²/(|λ_s|² + α)²,        κ̂(s) = ∫ dω κ(ω) u_s*(ω)

The paper's integrals over ω and ω′ are |κ̂|². By Parseval's identity the integral over s is

    ‖κ‖² − ∫ ds |κ̂(s)|² (1 − α²/(|λ_s|² + α)²),

whose integrand falls like e^(−πs) however narrow the kernel is (lemma 17).
"""

from collections.abc import Sequence

from flint import arb

from precise_ilt.arithmetic.balls import ball, log2_size, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.filters import parseval_filter
from precise_ilt.continuum.integral import energy_factors
from precise_ilt.continuum.spectral import sampling_bits, spectral_integral
from precise_ilt.continuum.transforms import ONE, Squared
from precise_ilt.kernels.choice import KernelChoice, groups, kernel_at
from precise_ilt.kernels.function import Product
from precise_ilt.kernels.integral import SECTOR, integral_from_zero


def regulator_bound(
    omegas: Sequence[Rational],
    *,
    alpha: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[arb]:
    """The root of eq. (31) over ‖ρ‖, for the kernel at each centre."""
    weight, results = parseval_filter(alpha), []
    goal = bits + max(0.0, -log2_size(ball(alpha))) + 8
    for group in groups(omegas):
        # κ̂ up to a phase, and up to the 1/√2π that the integral supplies.
        kappa_hat = energy_factors(
            group,
            group[0] + (sigma or 0),
            kernel,
            sigma,
            lambda: sampling_bits(weight, 2 * SECTOR, goal),
        )
        integrals = spectral_integral(weight, Squared(kappa_hat), ONE, goal).entries()
        for omega, integral in zip(group, integrals, strict=True):
            kappa = kernel_at(kernel, omega, sigma)
            squared_norm = integral_from_zero(Product(kappa, kappa), omega + (sigma or 0), goal)
            with precision(goal):
                results.append((squared_norm - integral).sqrt())
    return results
