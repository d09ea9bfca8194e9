"""The systematic errors of the cut at tmax and of the regulator."""

from collections.abc import Iterator

from sympy import (
    Function,
    I,
    Integral,
    conjugate,
    exp,
    oo,
    pi,
    sqrt,
    uppergamma,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import alpha, mass, omega, omega2, s, t, tmax
from precise_ilt.symbolic.symbols import HALF
from verification.identities.tools.calculus import (
    same,
    with_eigenvalue,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.modes import same_in_modes
from verification.identities.tools.notation import (
    LINE,
    Lam,
    delta,
    f,
    f_hat,
    g,
    over,
    u,
)
from verification.identities.tools.operators import (
    evaluated,
    integrand,
)
from verification.identities.tools.rules import (
    euler,
    termwise,
)
from verification.identities.tools.statement import Claim, Modulus, define, unfold
from verification.identities.tools.steps import Step, holds, require
from verification.identities.tools.theorems import Theorem

_error = define("E", symbolic.truncation_error, omega, alpha, tmax, mass)
_bound = define("Emax", symbolic.truncation_bound, omega, alpha, tmax, mass)
_g = g(t, omega, alpha, 0, 0)


@identity(
    Claim(
        Integral(conjugate(u(s, t)) * exp(-mass * t), (t, tmax, oo)),
        "=",
        u(s, mass) * uppergamma(HALF - I * s, mass * tmax),
    ),
    equation="eq. (S13)",
    method="the definition of the incomplete Γ function",
)
def truncated_mode_is_an_incomplete_gamma(claim: Claim) -> Iterator[Step]:
    yield same(evaluated(claim.left, euler), claim.right)


@identity(
    Claim(Integral(_g * exp(-mass * t), (t, tmax, oo)), "=", _error(omega, alpha, tmax, mass)),
    equation="eq. (S14)",
    method="the definition of the incomplete Γ function, under the integral over s",
    cites=[Theorem.FUBINI],
)
def truncation_error_is_an_incomplete_gamma(claim: Claim) -> Iterator[Step]:
    omitted = integrand(evaluated(claim.left, termwise, euler), *LINE)
    yield same(with_eigenvalue(omitted), integrand(claim.right, *LINE))


_share = Function("theta")(t)


@identity(
    Claim(
        Modulus(Integral(_g * _share * exp(-mass * (t - tmax)), (t, tmax, oo))),
        "≤",
        _bound(omega, alpha, tmax, mass),
    ),
    given="θ is any function with |θ| ≤ 1, so that C(t)/|C(tmax)| is the factor beside g",
    equation="eq. (S12)",
    method="the modulus of the integrand of g falls with t, so it is at most its value at tmax",
    cites=[Theorem.TRIANGLE],
)
def truncation_bound_holds(claim: Claim) -> Iterator[Step]:
    require(isinstance(claim.left, Modulus))
    body = integrand(integrand(claim.left.args[0], t, tmax, oo), *LINE) / _share
    decay = exp(-mass * (t - tmax))
    size = unfold(sqrt(Lam(s)) / (Lam(s) + alpha)) / (2 * pi * sqrt(omega * t))
    yield same(with_eigenvalue(body * conjugate(body)), (size * decay) ** 2)
    yield holds(size.is_positive and size.diff(t).is_negative)
    majorant = size.subs(t, tmax) * euler(Integral(decay, (t, tmax, oo)))
    yield same(majorant, integrand(claim.right, *LINE))


_rho = Function("rho")(omega2)
_missed = f(omega2) - over(f(omega) * delta(omega, omega2, alpha), omega)
_power = f_hat(s) * f_hat(-s)
_passed = Lam(s) / (Lam(s) + alpha)
_NORM = Integral(_power * alpha**2 / (Lam(s) + alpha) ** 2, LINE)


@identity(
    Claim(over(_rho * _missed, omega2) ** 2, "≤", over(_rho**2, omega2) * _NORM),
    Claim(
        over(_missed**2, omega2),
        "=",
        over(f(omega) ** 2, omega) - Integral(_power * _passed * (2 - _passed), LINE),
    ),
    given="the density ρ and the kernel f are real and square-integrable",
    equation="eq. (31), lemma 17",
    method="the error is a scalar product with ρ, and the norm of its other factor is found one"
    " Mellin mode at a time",
    cites=[Theorem.CAUCHY_SCHWARZ, Theorem.PLANCHEREL],
)
def regulator_bound_holds(bound: Claim, norm: Claim) -> Iterator[Step]:
    error, power = bound.left.as_base_exp()
    require(power == 2)
    partner = integrand(error, omega2, 0, oo) / _rho
    require(not partner.has(_rho))
    yield same_in_modes(over(partner**2, omega2), bound.right / over(_rho**2, omega2))
    yield same_in_modes(norm.left, norm.right)
