"""A model's density ρ, and what the method makes of it: ρ_α of eq. (15), or ρ_{κ,α} of eq. (20).

With eq. (1) for C(t), the integral over t turns g_α into δ_α, so that

    ρ_α(ω) = ∫ ds  u_s*(ω)  ·  |λ_s|²/(|λ_s|² + α)  ·  ∫ dω′ u_s(ω′) ρ(ω′).
"""

from collections.abc import Sequence
from typing import Any

from flint import arb

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.continuum.filters import delta_filter
from precise_ilt.continuum.integral import integral_over_s
from precise_ilt.continuum.models import Continuous, build
from precise_ilt.continuum.transforms import Conjugate
from precise_ilt.kernels.choice import KernelChoice, kernel_at


def correlator(t: Rational, **model: Any) -> arb:
    """Eq. (1)."""
    return build(**model).correlator(t)


def exact_density(
    omega: Rational, q: Rational, kernel: KernelChoice, sigma: Rational | None, **model: Any
) -> Real:
    """ρ(ω)/ω^q, the limit in eq. (14), or with a kernel eq. (2)."""
    rho = build(**model)
    if kernel is None and isinstance(rho, Continuous):
        return rho.density(omega, q)
    return rho.smeared(kernel_at(kernel, omega, sigma), q)


def regulated_density(
    omegas: Sequence[Rational],
    *,
    alpha: Rational,
    p: Rational,
    q: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
    **model: Any,
) -> list[arb]:
    """Eq. (15) or (20) at each ω, with the coefficients of eq. (18)."""
    rho = build(**model)
    rows = integral_over_s(
        omegas,
        delta_filter(alpha, p, q),
        lambda unit, sampling_bits: Conjugate(rho.mellin_transform(q, unit, sampling_bits())),
        typical_energies=rho.energies(),
        kernel=kernel,
        sigma=sigma,
        bits=bits,
    )
    return [value for (value,) in rows]
