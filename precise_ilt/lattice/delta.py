"""The smeared δ function on the lattice, eq. (25):

    δ̄_{a,α}(ω, ω′) = ∫₀^∞ ds  v_s(ω, a)  ·  |λ_s|²/(|λ_s|² + α)  ·  v_s(ω′, a)

With G and W as in `coefficients.py`, this is a ∫₀^∞ ds G(s, aω) W G(s, aω′).
"""

from collections.abc import Sequence

from flint import arb

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.lattice.integral import regulated
from precise_ilt.lattice.vectors import Energies


def deltas(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    seconds: Sequence[Rational],
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    regulator: str,
    bits: int,
) -> list[list[list[Real]]]:
    """Eq. (25) by α, ω and ω′. A kernel smears it over ω."""
    right, spacing = Energies([a * omega for omega in seconds]), ball(a)
    tables = regulated(
        alphas, omegas, right, a=a, kernel=kernel, sigma=sigma, regulator=regulator, bits=bits
    )
    return [
        [[spacing * x if isinstance(x, arb) else x for x in row] for row in rows] for rows in tables
    ]
