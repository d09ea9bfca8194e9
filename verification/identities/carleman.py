"""The three metrics, and the diagonal form of Carleman's operator."""

from collections.abc import Iterator

from sympy import (
    I,
    Integral,
    Sum,
    conjugate,
    cosh,
    exp,
    log,
    oo,
    pi,
    sqrt,
)

from precise_ilt.symbolic import a, n, omega, omega2, s, t, tmax
from verification.identities.tools.calculus import (
    same,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.notation import (
    LINE,
    H,
    H_bar,
    Lam,
    over,
    u,
    u_cos,
    u_sin,
)
from verification.identities.tools.operators import (
    evaluated,
    integrand,
)
from verification.identities.tools.rules import (
    beta,
    by_antiderivative,
    by_residues,
    euler,
    folded,
    geometric,
)
from verification.identities.tools.statement import Claim
from verification.identities.tools.steps import Step
from verification.identities.tools.theorems import Theorem

_OVERLAP = exp(-omega * t) * exp(-omega2 * t)
_DIAGONAL = Integral(conjugate(u(s, omega)) * Lam(s) * u(s, omega2), LINE)


@identity(
    Claim(over(_OVERLAP, t), "=", H(omega, omega2, oo)),
    Claim(Integral(_OVERLAP, (t, 0, tmax)), "=", H(omega, omega2, tmax)),
    equation="eq. (5), eq. (30)",
    method="Euler's integral for Γ(1), and an antiderivative",
)
def continuum_metrics(whole: Claim, finite: Claim) -> Iterator[Step]:
    yield same(evaluated(whole.left, euler), whole.right)
    primitive = finite.right.subs(tmax, t)
    yield same(evaluated(finite.left, by_antiderivative, primitive), finite.right)


@identity(
    Claim(a * Sum(_OVERLAP.subs(t, a * n), (n, 1, oo)), "=", H_bar(omega, omega2, a)),
    equation="eq. (21)",
    method="the geometric series",
)
def lattice_metric_is_the_sum_over_times(claim: Claim) -> Iterator[Step]:
    yield same(evaluated(claim.left, geometric), claim.right)


@identity(
    Claim(over(H(omega, omega2, oo) * u(s, omega2), omega2), "=", Lam(s) * u(s, omega)),
    equation="eq. (8)",
    method="the integrand is a power over ω + ω₂",
    cites=[Theorem.BETA],
)
def carleman_eigenvalue_equation(claim: Claim) -> Iterator[Step]:
    yield same(evaluated(claim.left, beta, omega), claim.right)


@identity(
    Claim(_DIAGONAL, "=", H(omega, omega2, oo)),
    Claim(
        _DIAGONAL,
        "=",
        over(Lam(s) * sum(real(s, omega) * real(s, omega2) for real in (u_cos, u_sin)), s),
    ),
    equation="eq. (8), eq. (S5)",
    method="on 0 ≤ Im s ≤ 1 the integrand falls like e^(−π|s|) and has only the pole i/2",
    cites=[Theorem.RESIDUES],
)
def carleman_kernel_is_diagonal(kernel: Claim, real: Claim) -> Iterator[Step]:
    top = exp(I * s * (log(omega2) - log(omega))) / (2 * sqrt(omega * omega2))
    value = by_residues(integrand(kernel.left, *LINE), top, cosh(pi * s), 1, [I / 2])
    yield same(value, kernel.right)
    yield same(folded(integrand(real.left, *LINE)), integrand(real.right, s, 0, oo))
