"""The sharp cut of the spectrum."""

from collections.abc import Iterator
from functools import partial

from sympy import (
    I,
    Integral,
    Symbol,
    exp,
    log,
    pi,
    sin,
    sqrt,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import (
    alpha,
    omega,
    omega2,
    s,
    t,
)
from precise_ilt.symbolic.regulators import edge
from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.calculus import (
    same,
    with_eigenvalue,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.notation import (
    Lam,
    lam,
    laplace,
    over,
    t2,
    u,
)
from verification.identities.tools.operators import (
    evaluated,
    integrand,
)
from verification.identities.tools.rules import (
    beta,
    by_antiderivative,
    euler,
    termwise,
)
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal
from verification.identities.tools.theorems import Theorem

_edge = define("s_cut", edge, alpha)
_g = define("g_cut", partial(symbolic.continuum_coefficients, regulator="cutoff"), t, omega, alpha)
_delta = define(
    "Delta_cut", partial(symbolic.continuum_delta, regulator="cutoff"), omega, omega2, alpha
)
_KEPT = s, -_edge(alpha), _edge(alpha)
_DISTANCE = log(omega2) - log(omega)


def _kept(expression: Expr) -> Expr:
    return integrand(expression, *map(unfold, _KEPT))


@identity(
    Claim(Lam(_edge(alpha)), "=", alpha),
    Claim(
        over(_g(t2, omega, alpha) / (t + t2), t2),
        "=",
        Integral(u(-s, omega) * lam(s, 0) * u(-s, t), _KEPT),
    ),
    given="α < π",
    equation="Other domains",
    method="each mode is a power of t₂ over t + t₂",
    cites=[Theorem.FUBINI, Theorem.BETA],
)
def sharp_cut_inverts_the_modes_it_keeps(cut: Claim, image: Claim) -> Iterator[Step]:
    below_pi = cut.at({alpha: pi / (1 + Symbol("spare", positive=True))})
    yield equal(below_pi.left, below_pi.right)
    modes = _kept(evaluated(image.left, termwise, beta, t))
    yield same(with_eigenvalue(modes), _kept(image.right))


@identity(
    Claim(laplace(_g(t, omega, alpha), t, omega2), "=", _delta(omega, omega2, alpha)),
    Claim(
        _delta(omega, omega2, alpha),
        "=",
        sin(_edge(alpha) * _DISTANCE) / (pi * _DISTANCE * sqrt(omega * omega2)),
    ),
    given="α < π and ω ≠ ω₂",
    equation="eq. (12)",
    method="Euler's integral for Γ under the integral over s, and an antiderivative in s",
    cites=[Theorem.FUBINI],
)
def sharp_cut_is_a_projection(transform: Claim, closed: Claim) -> Iterator[Step]:
    yield same(_kept(evaluated(transform.left, termwise, euler)), _kept(transform.right))
    primitive = exp(I * s * _DISTANCE) / (2 * pi * I * _DISTANCE * sqrt(omega * omega2))
    yield same(evaluated(closed.left, by_antiderivative, primitive), closed.right)
