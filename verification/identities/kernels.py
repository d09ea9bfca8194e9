"""The Mellin and Laplace transforms of the named kernels."""

from collections.abc import Iterator
from functools import partial

from sympy import (
    I,
    Integral,
    Symbol,
    atan,
    conjugate,
    erfc,
    exp,
    expand,
    expint,
    factor_terms,
    gamma,
    hyper,
    log,
    oo,
    pi,
    polylog,
    sqrt,
    symbols,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import c, n, omega, s, sigma
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.calculus import (
    exponentials,
    geometric_sum,
    same,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.notation import (
    over,
    u,
)
from verification.identities.tools.operators import (
    coefficients,
    evaluated,
    integrand,
)
from verification.identities.tools.rules import (
    beta,
    by_antiderivative,
    euler,
)
from verification.identities.tools.series import (
    k,
    rational,
    step_ratio,
    term,
)
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal
from verification.identities.tools.theorems import Theorem

_NU = HALF - I * s
_centre, _energy, _threshold = symbols("c w T", real=True)
_KERNELS = {
    name: define(f"kappa_{name.replace('-', '')}", partial(symbolic.kernel, name), omega, c, sigma)
    for name in ("gaussian", "half-gaussian", "cauchy", "step")
}


def _mellin_transform(name: str, centre: Expr) -> Claim:
    exported = define(f"kappahat_{name}", partial(symbolic.kernel_transform, name), s, c, sigma)
    integral = over(_KERNELS[name](omega, centre, sigma) * conjugate(u(s, omega)), omega)
    return Claim(integral, "=", exported(s, centre, sigma))


@identity(
    _mellin_transform("cauchy", c),
    equation="lemma 17",
    method="partial fractions",
    cites=[Theorem.BETA],
)
def mellin_transform_of_the_cauchy_kernel(claim: Claim) -> Iterator[Step]:
    yield equal(evaluated(claim.left, beta, -c - I * sigma, -c + I * sigma), claim.right)


@identity(
    _mellin_transform("gaussian", c),
    equation="eq. (20)",
    method="the exponential series of e^(cω/σ²), termwise by Euler's integral for Γ; even and odd"
    " terms have the first values and ratios of the two ₁F₁",
    cites=[Theorem.FUBINI],
)
def mellin_transform_of_the_gaussian(claim: Claim) -> Iterator[Step]:
    z, w = c / (sqrt(2) * sigma), Symbol("w", positive=True)
    energy = sigma * sqrt(2 * w)
    rest = exp(-(z**2)) * exp(-w) * energy ** (_NU - 1) / (2 * pi * sigma)
    body = integrand(claim.left, omega, 0, oo)
    yield same(body.subs(omega, energy), rest * exp(2 * z * sqrt(w)))
    power = rest * energy.diff(w) * (2 * z * sqrt(w)) ** n / gamma(n + 1)
    moment = euler(over(power.expand(power_base=True, power_exp=False, mul=False), w))
    factors = coefficients(claim.right, claim.right.atoms(hyper))
    for parity, series in zip((0, 1), sorted(factors, key=lambda e: e.bq[0]), strict=True):
        yield same(factors[series], moment.subs(n, parity))
        yield equal(step_ratio(moment.subs(n, 2 * k + parity)), step_ratio(term(series)), rational)


@identity(
    _mellin_transform("step", _centre),
    equation="eq. (20)",
    method="for c < 0 the geometric series gives, termwise, the series that defines Li; both sides"
    " are analytic in c along the real line",
    cites=[Theorem.FUBINI, Theorem.CONTINUATION],
)
def mellin_transform_of_the_step(claim: Claim) -> Iterator[Step]:
    depth = Symbol("depth", positive=True)
    below = claim.at({_centre: -depth})
    ratio, basis = exp(-(omega + depth) / sigma), unfold(u(-s, omega))
    # The series alternates: it is its even terms less its odd ones.
    even, odd = (geometric_sum((ratio ** (2 * n + j)).powsimp(), n) for j in (1, 2))
    yield same((even - odd) * basis, integrand(below.left, omega, 0, oo))
    moment = euler(over(ratio ** (n + 1) * basis, omega))
    ((function, factor),) = coefficients(below.right, below.right.atoms(polylog)).items()
    order, argument = function.args
    # Term n of either series has the sign (−1)^n, which is left out.
    defining = -factor * (-argument) ** (n + 1) / (n + 1) ** order
    yield equal(moment / defining, 1, lambda e: expand(exponentials(factor_terms(e))))


def _tail(body: Expr) -> Expr:
    return Integral(body, (_energy, _threshold, oo))


def _is_the_tail(claim: Claim) -> Step:
    """The right side has the derivative of the left, and vanishes at infinity."""
    primitive = -claim.right.subs(_threshold, _energy)
    return same(evaluated(claim.left, by_antiderivative, primitive), claim.right)


_any_rate, _rate = Symbol("r", real=True), Symbol("r", positive=True)


@identity(
    Claim(
        _tail(_KERNELS["gaussian"](_energy, _centre, sigma) * exp(-_any_rate * _energy)),
        "=",
        exp((_any_rate * sigma) ** 2 / 2 - _any_rate * _centre)
        * erfc(((_threshold - _centre) / sigma + _any_rate * sigma) / sqrt(2))
        / 2,
    ),
    Claim(over(_KERNELS["half-gaussian"](omega, _centre, sigma), omega), "=", 1),
    equation="lemma 25",
    method="an antiderivative, and its limit at infinity",
)
def laplace_transform_of_the_gaussian(tail: Claim, norm: Claim) -> Iterator[Step]:
    yield _is_the_tail(tail)
    beyond = erfc((omega - _centre) / (sqrt(2) * sigma))
    primitive = -beyond / beyond.subs(omega, 0)
    yield same(evaluated(norm.left, by_antiderivative, primitive), norm.right)


def _pole_term(pole: Expr) -> Expr:
    return exp(-_rate * pole) * expint(1, _rate * (_threshold - pole))


@identity(
    Claim(
        _tail(_KERNELS["cauchy"](_energy, _centre, sigma) * exp(-_rate * _energy)),
        "=",
        (_pole_term(_centre + I * sigma) - _pole_term(_centre - I * sigma)) / (2 * pi * I),
    ),
    equation="lemma 25",
    method="an antiderivative that stays off the cut of E₁, and its limit at infinity",
)
def laplace_transform_of_the_cauchy_kernel(claim: Claim) -> Iterator[Step]:
    yield _is_the_tail(claim)


@identity(
    *(
        Claim(_tail(_KERNELS[name](_energy, 0, 1) ** 2), "=", norm)
        for name, norm in {
            "gaussian": erfc(_threshold) / (4 * sqrt(pi)),
            "cauchy": (pi / 2 - atan(_threshold) - _threshold / (1 + _threshold**2)) / (2 * pi**2),
            "step": log(1 + exp(-_threshold)) - 1 / (1 + exp(_threshold)),
        }.items()
    ),
    equation="lemma 31",
    method="antiderivatives, and their limits at infinity",
)
def norms_of_the_kernels(*claims: Claim) -> Iterator[Step]:
    yield from map(_is_the_tail, claims)
