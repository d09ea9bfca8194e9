"""The sharp cut of the spectrum."""

from collections.abc import Callable, Iterator

from sympy import exp, limit, log, oo, pi, sin, sqrt, symbols

from precise_ilt.symbolic import (
    alpha,
    continuum_coefficients,
    continuum_delta,
    eigenvalue,
    lattice_coefficients,
    lattice_delta,
    mellin_basis,
    mellin_factor,
    omega,
    omega2,
    period,
    s,
    t,
    threshold,
    tmax,
    tmin,
)
from precise_ilt.symbolic.regulators import edge
from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.calculus import beta_integral, gamma_integral, same
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.steps import equal, holds

t2, spare = symbols("t2 spare", positive=True)
_BELOW_PI = pi / (1 + spare)


@identity(
    "proved",
    "the cut keeps |s| ≤ s₀ = arcosh(π/α)/π, the modes with |λ_s|² ≥ α, and inverts them exactly:"
    " ∫₀^∞ dt′ g(t′|ω)/(t+t′) = ∫_{−s₀}^{s₀} ds u_s*(ω) λ_s u_s*(t), those modes of e^(−ωt)",
    assumptions="0 < α < π; t, ω > 0",
    equation="Other domains",
    method="|λ_s|² is even, falls for s > 0 and is α at s₀; Fubini's theorem on the finite range of"
    " s, and Euler's beta integral (DLMF 5.12.3)",
)
def sharp_cut_inverts_the_modes_it_keeps(slip: Slip) -> Iterator[Step]:
    yield equal(eigenvalue(edge(_BELOW_PI)), slip(1, 2) * _BELOW_PI)
    yield equal(eigenvalue(-s), eigenvalue())
    yield holds(eigenvalue(spare).diff(spare).is_negative)
    g = continuum_coefficients(t2, regulator="cutoff")
    yield holds(g.limits == ((s, -edge(), edge()),))
    kept = mellin_basis(-s, omega) * mellin_factor() * mellin_basis(slip(-s, s), t)
    # λ_s λ_s* is |λ_s|², by eigenvalue-is-the-squared-factor.
    image = beta_integral(g.function, t2, t) * mellin_factor() * mellin_factor(-s) / eigenvalue()
    yield same(image, kept)


@identity(
    "proved",
    "for the cut, ∫₀^∞ dt g(t|ω) e^(−ω′t) = δ(ω, ω′) = ∫_{−s₀}^{s₀} ds u_s*(ω) u_s(ω′)"
    " = sin(s₀L)/(πL √(ωω′)), with L = log(ω′/ω)",
    assumptions="0 < α < π; ω ≠ ω′ positive",
    equation="eq. (12)",
    method="Fubini's theorem and Euler's integral; the closed form is the antiderivative in s₀ that"
    " vanishes at 0",
)
def sharp_cut_is_a_projection(slip: Slip) -> Iterator[Step]:
    g, delta = continuum_coefficients(regulator="cutoff"), continuum_delta(regulator="cutoff")
    yield holds(g.limits == delta.limits == ((s, -edge(), edge()),))
    yield same(gamma_integral(g.function * exp(-omega2 * t), t), delta.function)
    yield same(delta.function, mellin_basis(-s, omega) * mellin_basis(slip(s, -s), omega2))
    distance = log(omega2) - log(omega)
    closed = sin(s * distance) / (slip(pi, 2 * pi) * distance * sqrt(omega * omega2))
    yield same(closed.diff(s), delta.function + delta.function.subs(s, -s))
    yield equal(closed.subs(s, 0), 0)


@identity(
    "proved",
    "as α → 0, s₀ → ∞; and on every domain the cut's integrand is Tikhonov's at α = 0",
    assumptions="the coefficients on each domain, and both deltas",
    equation="eq. (12), eq. (16), eq. (25), eq. (27)",
    method="a limit, and a comparison of the integrands",
)
def sharp_cut_tends_to_the_paper(slip: Slip) -> Iterator[Step]:
    yield holds(limit(edge(_BELOW_PI), spare, slip(oo, 0)) == oo)
    ends = {"tmin": tmin, "tmax": tmax, "threshold": threshold, "period": period}
    cases: list[tuple[Callable[..., Expr], dict[str, Expr]]] = [
        *((continuum_coefficients, {name: end}) for name, end in ends.items()),
        (continuum_coefficients, {"period": period, "parity": "odd"}),
        (lattice_coefficients, {"tmin": tmin, "weight": symbols("weight", real=True)}),
        *((form, {}) for form in (continuum_coefficients, continuum_delta, lattice_delta)),
    ]
    for form, where in cases:
        tikhonov = form(**where).function.xreplace({alpha: slip(0, 1)})
        yield holds(form(**where, regulator="cutoff").function == tikhonov)
