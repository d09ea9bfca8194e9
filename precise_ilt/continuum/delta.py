"""The smeared δ function of eq. (12), and the regulated inverse of eq. (11):

δ_α(ω, ω′) = ∫ ds  u_s*(ω)  ·  |λ_s|²/(|λ_s|² + α)  ·  u_s(ω′)

H_α⁻¹(ω, ω′) = (δ(ω − ω′) − δ_α(ω, ω′))/α
"""

from collections.abc import Sequence

from flint import arb

from precise_ilt.arithmetic.balls import ball, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.filters import delta_filter, last_mode
from precise_ilt.continuum.integral import integral_over_s
from precise_ilt.continuum.tikhonov import branches, collision_bits
from precise_ilt.continuum.transforms import Conjugate, Points
from precise_ilt.kernels.choice import KernelChoice


def deltas(
    omegas: Sequence[Rational],
    seconds: Sequence[Rational],
    *,
    alpha: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
    regulator: str = "tikhonov",
) -> list[list[arb]]:
    """Eq. (12), in a row for each ω and a column for each ω′."""
    if kernel is None:
        closed_form = sharp_delta if regulator == "cutoff" else delta
        return [[closed_form(omega, omega2, alpha) for omega2 in seconds] for omega in omegas]
    return integral_over_s(
        omegas,  # u_s*(ω), smeared
        delta_filter(alpha, regulator=regulator),
        lambda unit, _: Conjugate(Points(seconds, unit)),  # u_s(ω′)
        typical_energies=seconds,
        kernel=kernel,
        sigma=sigma,
        bits=bits,
    )


def delta(omega: Rational, omega2: Rational, alpha: Rational) -> arb:
    """Eq. (12) in the closed form of lemma 15: sin(s₀L)/(α sinh(πs₀) √(ωω′) sinh L).

    Here L = |log(ω′/ω)| and cosh πs₀ = π/α, so that s₀ is imaginary for α > π.
    """
    with precision(working_bits() + collision_bits(alpha) + 32):
        s0, _ = branches(alpha)[0]
        log_ratio = ball(abs(omega2 - omega) / min(omega, omega2)).log1p()  # exact near ω′ = ω
        # sin(s₀L)/sinh L tends to s₀ at L = 0.
        wave = (s0 * log_ratio).sin() / log_ratio.sinh() if omega != omega2 else s0
        return (wave / (arb.pi() * s0).sinh()).real * ball(omega * omega2).rsqrt() / ball(alpha)


def sharp_delta(omega: Rational, omega2: Rational, alpha: Rational) -> arb:
    """With the sharp cut it is sin(s₀L)/(πL √(ωω′)), by lemma 48."""
    with precision(working_bits() + 32):
        s0 = last_mode(alpha)
        log_ratio = ball(abs(omega2 - omega) / min(omega, omega2)).log1p()
        return s0 * (s0 * log_ratio).sinc() * ball(omega * omega2).rsqrt() / arb.pi()


def regular_inverse(omega: Rational, omega2: Rational, alpha: Rational) -> arb:
    """Eq. (11) without its δ(ω − ω′)/α."""
    return -delta(omega, omega2, alpha) / ball(alpha)
