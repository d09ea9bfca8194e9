"""What the cut at tmax does to ρ_α, eq. (S10): its bound (S12), and its value (S14)."""

from collections.abc import Sequence

from flint import arb

from precise_ilt.arithmetic.balls import ball, log2_size
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.filters import absolute_filter, coefficient_filter
from precise_ilt.continuum.integral import integral_over_s
from precise_ilt.continuum.spectral import spectral_integral
from precise_ilt.continuum.transforms import ONE, ExponentialTails


def truncation_bound(
    omegas: Sequence[Rational],
    cuts: Sequence[Rational],
    masses: Sequence[Rational],
    *,
    alpha: Rational,
    bits: int,
) -> list[arb]:
    """Eq. (S12) over |C(tmax)|, at each (ω, tmax, M): ∫ ds |λ_s|/(|λ_s|² + α) / (2πM √(ω tmax))."""
    goal = bits + max(0.0, log2_size(ball(alpha))) + 8
    integral_over_two_pi = spectral_integral(absolute_filter(alpha), ONE, ONE, goal)[0, 0]
    rows = zip(omegas, cuts, masses, strict=True)
    return [
        integral_over_two_pi * ball(omega * tmax * mass**2).rsqrt() for omega, tmax, mass in rows
    ]


def truncation_error(
    omegas: Sequence[Rational],
    cuts: Sequence[Rational],
    *,
    alpha: Rational,
    mass: Rational,
    bits: int,
) -> list[list[arb]]:
    """Eq. (S14) with c = 1, in a row for each ω and a column for each tmax."""
    return integral_over_s(
        omegas,  # u_s*(ω)
        coefficient_filter(alpha),
        lambda unit, _: ExponentialTails(mass, cuts, 1 / unit),  # eq. (S13)
        typical_energies=[1 / (tmax + 1 / mass) for tmax in cuts],
        kernel=None,
        sigma=None,
        bits=bits,
    )
