"""What the lattice method makes of a model's density, eq. (26):

ρ̄_{a,α}(ω) = a Σ_t ḡ_{a,α}(t|ω) C(t) = a ⟨ω|(H + α)⁻¹|C⟩,        |C⟩ = ∫ dω′ ρ(ω′) |ω′⟩
"""

from collections.abc import Sequence
from typing import Any

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, log2_size
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.models import build
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.lattice.integral import integral_over_s
from precise_ilt.lattice.mixture import Mixture
from precise_ilt.lattice.resolvent import regulator_bits


def regulated_density(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
    **model: Any,
) -> list[list[arb]]:
    """Eq. (26) by α and ω."""
    rho = build(**model)
    goal = bits + max(0.0, -log2_size(ball(a * min(rho.energies())))) + 8
    spread = max(0.0, -log2_size(ball(a * min(omegas))))
    correlator = Mixture(rho.sampling(mpq(0), a, goal + spread + regulator_bits(alphas)), a)
    tables = integral_over_s(alphas, omegas, correlator, a=a, kernel=kernel, sigma=sigma, bits=goal)
    return [[ball(a) * value for (value,) in rows] for rows in tables]
