"""The systematic errors of the cut at tmax and of the regulator."""

from collections.abc import Iterator

from sympy import I, Integral, Symbol, exp, oo, pi, sqrt, uppergamma

from precise_ilt.symbolic import (
    alpha,
    continuum_coefficients,
    continuum_delta,
    eigenvalue,
    mass,
    mellin_basis,
    omega,
    omega2,
    s,
    t,
    tmax,
    truncation_bound,
    truncation_error,
)
from precise_ilt.symbolic.symbols import HALF
from verification.identities.tools.calculus import gamma_integral, same, with_eigenvalue
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.steps import holds


@identity(
    "proved",
    "∫_tmax^∞ dt u_s*(t) e^(−Mt) = u_s(M) Γ(½ − is, M tmax), and so `truncation_error` is"
    " ∫_tmax^∞ dt g_α(t|ω) e^(−Mt)",
    assumptions="α, ω, M, tmax > 0; s real",
    equation="eq. (S10) and after",
    method="the definition of the incomplete Γ function, and Fubini's theorem",
)
def truncation_error_is_an_incomplete_gamma(slip: Slip) -> Iterator[Step]:
    tail = gamma_integral(mellin_basis(-s) * exp(-mass * t), t, tmax)
    incomplete = uppergamma(HALF - I * slip(s, -s), mass * tmax)
    yield same(tail, mellin_basis(slip(s, -s), mass) * incomplete)
    coefficients, error = continuum_coefficients(), truncation_error()
    yield holds(coefficients.limits == error.limits)
    omitted = gamma_integral(coefficients.function * exp(-mass * t), t, slip(tmax, 2 * tmax))
    yield same(with_eigenvalue(omitted), error.function)


@identity(
    "proved",
    "|ρ_α − ρ_{α,tmax}| ≤ |C(tmax)| ∫ ds |λ_s|/(|λ_s|² + α) / (2π √(ωM) √(M tmax)),"
    " which is finite",
    assumptions="α, ω, M, tmax > 0; |C(t)| ≤ |C(tmax)| e^(−M(t−tmax)) for t ≥ tmax",
    equation="eq. (S12)",
    method="the triangle inequality: the modulus of the integrand of g_α falls with t, so it is"
    " at most its value at tmax",
)
def truncation_bound_holds(slip: Slip) -> Iterator[Step]:
    coefficients = continuum_coefficients()
    gain = sqrt(eigenvalue()) / (eigenvalue() + alpha)
    modulus = gain / (slip(2, 1) * pi * sqrt(omega * t))
    square = coefficients.function * coefficients.function.conjugate()
    yield same(with_eigenvalue(square), modulus**2)
    yield holds(modulus.is_positive and modulus.diff(t).is_negative)
    decay = gamma_integral(exp(-slip(1, 2) * mass * t), t)  # t is the time since tmax
    factor, integral = truncation_bound().as_independent(Integral)
    yield holds(integral.limits == coefficients.limits == ((s, -oo, oo),))
    yield same(factor * integral.function, modulus.subs(t, tmax) * decay)
    # gain² < (2π/α²) e^(−π|s|), so the integral converges.
    yield holds((eigenvalue() + alpha).is_positive and gain.subs(s, -s) == gain)
    yield same(1 / gain**2 - alpha**2 / eigenvalue(), eigenvalue() + 2 * alpha)
    yield same(2 * pi / eigenvalue() - exp(pi * s), exp(-pi * s))


@identity(
    "proved",
    "|ρ_κ − ρ_{κ,α}|² ≤ ‖ρ‖² α² ∫ ds |κ̂|²/(|λ_s|² + α)² = ‖ρ‖² [‖κ‖² − ∫ ds |κ̂|² w(2 − w)], with"
    " w = |λ_s|²/(|λ_s|² + α), and no smaller factor serves for every ρ",
    assumptions="α > 0; ρ and κ real and square-integrable; κ̂ = ∫ dω κ u_s*",
    equation="eq. (31), lemma 17",
    method="the error is the scalar product of ρ with κ − δ_α κ: the Cauchy–Schwarz inequality,"
    " which is sharp, and Plancherel's theorem",
)
def regulator_bound_holds(slip: Slip) -> Iterator[Step]:
    w = eigenvalue() / (eigenvalue() + alpha)
    waves = mellin_basis(-s, omega) * mellin_basis(s, omega2)
    yield same(continuum_delta().function, w * waves)
    transform = Symbol("u", real=True) + I * Symbol("v", real=True)
    size = transform * transform.conjugate()
    missed = transform * (waves - continuum_delta().function) / waves
    square = missed * missed.conjugate()
    yield same(square, size * alpha ** slip(2, 1) / (eigenvalue() + alpha) ** slip(2, 1))
    yield same(square, size - size * w * (slip(2, 1) - w))
