"""The Mellin basis and the Laplace transform."""

from collections.abc import Iterator

from sympy import (
    Derivative,
    DiracDelta,
    Integral,
    Limit,
    Symbol,
    conjugate,
    exp,
    oo,
    pi,
    sqrt,
)

from precise_ilt.symbolic import omega, s, t
from verification.identities.tools.calculus import (
    same,
    with_eigenvalue,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.notation import (
    LINE,
    Lam,
    lam,
    laplace,
    over,
    p_any,
    s2,
    t2,
    u,
    u_cos,
    u_sin,
)
from verification.identities.tools.operators import (
    evaluated,
    integrand,
    under_the_limit,
)
from verification.identities.tools.rules import (
    euler,
    fourier,
    mellin_waves,
    same_delta,
)
from verification.identities.tools.series import (
    reflected,
)
from verification.identities.tools.statement import Claim, define
from verification.identities.tools.steps import Step, equal, positive
from verification.identities.tools.theorems import Theorem

_POSITIVE = {s: Symbol("s", positive=True), s2: Symbol("s2", positive=True)}


@identity(
    Claim(lam(s, 0) * conjugate(lam(s, 0)), "=", Lam(s)),
    equation="after eq. (8)",
    method="Euler's reflection formula",
)
def eigenvalue_is_the_squared_factor(claim: Claim) -> Iterator[Step]:
    yield equal(claim.left, claim.right, reflected)


@identity(
    Claim(over(conjugate(u(s, t)) * u(s2, t), t), "=", DiracDelta(s - s2)),
    equation="eq. (S1)",
    method="the substitution t = e^η",
    cites=[Theorem.FOURIER],
)
def mellin_basis_is_orthonormal(claim: Claim) -> Iterator[Step]:
    yield same_delta(mellin_waves(claim.left, t), claim.right, s2, s)


@identity(
    Claim(Integral(conjugate(u(s, t)) * u(s, t2), LINE), "=", DiracDelta(t - t2)),
    equation="eq. (S2)",
    method="a plane wave in s, and δ(f) = δ(t₂ − t)/f′ for an increasing f with f(t) = 0",
    cites=[Theorem.FOURIER],
)
def mellin_basis_is_complete(claim: Claim) -> Iterator[Step]:
    yield same_delta(fourier(integrand(claim.left, *LINE), s), claim.right, t2, t)


@identity(
    Claim(
        over(u_cos(s, t) * u_cos(s, t2) + u_sin(s, t) * u_sin(s, t2), s), "=", DiracDelta(t - t2)
    ),
    Claim(over(u_cos(s, t) * u_cos(s2, t), t), "=", DiracDelta(s - s2)).at(_POSITIVE),
    Claim(over(u_sin(s, t) * u_sin(s2, t), t), "=", DiracDelta(s - s2)).at(_POSITIVE),
    Claim(over(u_cos(s, t) * u_sin(s2, t), t), "=", 0).at(_POSITIVE),
    equation="eq. (S3), eq. (S4)",
    method="each integrand is a sum of plane waves, in s or in log t",
    cites=[Theorem.FOURIER],
)
def real_mellin_basis_is_orthonormal_and_complete(
    complete: Claim, *products: Claim
) -> Iterator[Step]:
    even = integrand(complete.left, s, 0, oo)
    yield same(even, even.subs(s, -s))
    yield same_delta(fourier(even / 2, s), complete.right, t2, t)
    for claim in products:
        yield same_delta(mellin_waves(claim.left, t), claim.right, _POSITIVE[s2], _POSITIVE[s])


@identity(
    Claim(
        laplace(t**p_any * u(s, t), t, omega),
        "=",
        lam(s, p_any) * conjugate(u(s, omega)) / omega**p_any,
    ),
    equation="eq. (7), eq. (17)",
    method="Euler's integral for Γ",
)
def laplace_transform_of_the_mellin_basis(claim: Claim) -> Iterator[Step]:
    yield same(evaluated(claim.left, euler), claim.right)


_mode = define(
    "psi",
    lambda sign, s, t: sqrt(Lam(s)) * u(s, t) + sign * lam(s, 0) * u(-s, t),
    Symbol("epsilon"),
    s,
    t,
)


@identity(
    Claim(laplace(_mode(1, s, t), t, omega), "=", sqrt(Lam(s)) * _mode(1, s, omega)),
    Claim(laplace(_mode(-1, s, t), t, omega), "=", -sqrt(Lam(s)) * _mode(-1, s, omega)),
    equation="after eq. (8)",
    method="Euler's integral for Γ, and the reflection formula",
)
def laplace_eigenfunctions(*claims: Claim) -> Iterator[Step]:
    for claim in claims:
        yield same(with_eigenvalue(evaluated(claim.left, euler)), claim.right)


@identity(
    Claim(Lam(0), "=", pi),
    Claim(Derivative(Lam(s), s), "<", 0).at(_POSITIVE),
    Claim(Limit(Lam(s), s, oo), "=", 0),
    equation="after eq. (8)",
    method="the derivative is −tanh πs times a positive factor, and e^(πs) Λ has a finite limit",
)
def eigenvalue_falls_from_pi_to_zero(start: Claim, slope: Claim, end: Claim) -> Iterator[Step]:
    yield equal(start.left, start.right)
    yield positive((slope.right - slope.left).doit())
    value = under_the_limit(end.left, s, oo)
    yield same(value * exp(pi * s), 2 * pi / (1 + exp(-2 * pi * s)))
    yield equal(value.limit(s, oo), end.right)
