"""The three metrics, and the diagonal form of Carleman's operator."""

from collections.abc import Iterator

from sympy import I, cosh, exp, log, pi, sqrt

from precise_ilt.symbolic import (
    a,
    continuum_metric,
    eigenvalue,
    lattice_metric,
    mellin_basis,
    mellin_cos,
    mellin_sin,
    n,
    omega,
    omega2,
    s,
    t,
    tmax,
)
from verification.identities.tools.calculus import (
    beta_integral,
    gamma_integral,
    geometric_sum,
    residue_term,
    same,
)
from verification.identities.tools.identity import Slip, Step, identity

_OVERLAP = exp(-omega * t) * exp(-omega2 * t)


@identity(
    "proved",
    "⟨ω|ω′⟩ is 1/(ω+ω′) on t > 0, and (1 − e^(−tmax(ω+ω′)))/(ω+ω′) on [0, tmax]",
    assumptions="ω, ω′, tmax > 0",
    equation="eq. (5), eq. (30)",
    method="Euler's integral for Γ(1); the second is the antiderivative that vanishes at tmax = 0",
)
def continuum_metrics(slip: Slip) -> Iterator[Step]:
    yield same(gamma_integral(slip(1, t) * _OVERLAP, t), continuum_metric())
    finite = continuum_metric(tmax=tmax)
    yield same(finite.diff(tmax), _OVERLAP.subs(t, slip(1, 2) * tmax))
    yield same(finite.subs(tmax, 0), 0)


@identity(
    "proved",
    "a Σ_{n≥1} e^(−anω) e^(−anω′) = H̄_a(ω, ω′)",
    assumptions="a, ω, ω′ > 0",
    equation="eq. (21)",
    method="the geometric series",
)
def lattice_metric_is_the_sum_over_times(slip: Slip) -> Iterator[Step]:
    term = slip(a, 1) * _OVERLAP.subs(t, a * (n + slip(1, 0)))
    yield same(geometric_sum(term, n), lattice_metric())


@identity(
    "proved",
    "∫₀^∞ dω′ u_s(ω′)/(ω+ω′) = |λ_s|² u_s(ω)",
    assumptions="ω > 0, s real",
    equation="eq. (8)",
    method="Euler's beta integral (DLMF 5.12.3) and reflection formula",
)
def carleman_eigenvalue_equation(slip: Slip) -> Iterator[Step]:
    top = continuum_metric() * (omega + omega2) * mellin_basis(s, omega2)
    image = beta_integral(top, omega2, omega)
    yield same(image, eigenvalue() ** slip(1, 2) * mellin_basis(slip(s, -s), omega))


@identity(
    "proved",
    "1/(ω+ω′) = ∫ ds u_s*(ω) |λ_s|² u_s(ω′) = ∫₀^∞ ds |λ_s|² [u_s⁺(ω) u_s⁺(ω′) + u_s⁻(ω) u_s⁻(ω′)]",
    assumptions="ω, ω′ > 0",
    equation="eq. (8), eq. (S5)",
    method="the residue theorem on 0 ≤ Im s ≤ 1, where the integrand falls like e^(−π|s|) and has"
    " only the pole i/2",
)
def carleman_kernel_is_diagonal(slip: Slip) -> Iterator[Step]:
    integrand = mellin_basis(-s, omega) * eigenvalue() * mellin_basis(s, omega2)
    top = exp(I * s * (log(omega2) - log(omega))) / (2 * sqrt(omega * omega2))
    yield same(integrand, top / cosh(pi * s))
    on_the_upper_edge = slip(-1, 1) * omega / omega2
    yield same(integrand.subs(s, s + I), on_the_upper_edge * integrand)
    value = residue_term(top, cosh(pi * s), slip(I / 2, -I / 2)) / (1 - on_the_upper_edge)
    yield same(value, continuum_metric())
    even, odd = (u(s, omega) * u(s, omega2) for u in (mellin_cos, mellin_sin))
    yield same(integrand + integrand.subs(s, -s), eigenvalue() * (even + slip(odd, -odd)))
