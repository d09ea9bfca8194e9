"""A first time, a last time or a threshold. φ is the basis, and ψ its Laplace transform."""

from collections.abc import Iterator
from functools import cache

from sympy import (
    DiracDelta,
    Dummy,
    I,
    Integral,
    Limit,
    besselk,
    exp,
    expand,
    gamma,
    hyper,
    log,
    oo,
    pi,
    sqrt,
    tanh,
)

from precise_ilt.symbolic import (
    domains,
    n,
    omega,
    omega2,
    s,
    t,
    threshold,
    tmax,
    tmin,
)
from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.calculus import (
    same,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    mu,
    x,
)
from verification.identities.tools.notation import (
    Lam,
    lam,
    over,
    t2,
    u,
)
from verification.identities.tools.operators import (
    coefficients,
    evaluated,
    integrand,
    under_the_limit,
)
from verification.identities.tools.rules import (
    euler,
    limit_of,
    same_delta,
)
from verification.identities.tools.series import (
    k,
    rational,
    reflected,
    step_ratio,
    term,
)
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal, require
from verification.identities.tools.tables import (
    by_table,
    kontorovich_lebedev,
    laplace_of_legendre,
    mehler,
    mehler_fock,
    mellin_of_legendre,
    y,
)
from verification.identities.tools.theorems import Theorem, cite

_first = define("phi_first", domains.first_time_basis, s, t, tmin)
_first_transform = define("psi_first", domains.first_time_transform, s, omega, tmin)
_last = define("phi_last", domains.last_time_basis, s, t, tmax)
_last_transform = define("psi_last", domains.last_time_transform, s, omega, tmax)
_MEASURE = s * tanh(pi * s)


@identity(
    Claim(
        Integral(_first(s, t2, tmin) / (t + t2), (t2, tmin, oo)), "=", Lam(s) * _first(s, t, tmin)
    ),
    Claim(
        Integral(exp(-omega * t) * _first(s, t, tmin), (t, tmin, oo)),
        "=",
        _first_transform(s, omega, tmin),
    ),
    equation="Other domains",
    method="the substitution t = tmin·y",
    cites=[Theorem.MEHLER, Theorem.LEGENDRE_LAPLACE],
)
def first_time_eigenvalue_equation(image: Claim, transform: Claim) -> Iterator[Step]:
    for claim, formula in (image, mehler(t / tmin)), (transform, laplace_of_legendre(omega * tmin)):
        yield equal(evaluated(claim.left, by_table, formula, tmin * y), claim.right)


@identity(
    Claim(over(_first(s, t, tmin) * _first(s, t2, tmin), s), "=", DiracDelta(t - t2)),
    Claim(
        over(_first_transform(s, omega, tmin) * _first_transform(s, omega2, tmin) / Lam(s), s),
        "=",
        DiracDelta(omega - omega2),
    ),
    given="t, t₂ > tmin",
    equation="Other domains",
    method="the integrands are those of the theorems, and δ(cx) = δ(x)/c",
    cites=[Theorem.MEHLER_FOCK, Theorem.KONTOROVICH_LEBEDEV],
)
def first_time_normalisation(times: Claim, energies: Claim) -> Iterator[Step]:
    yield equal(integrand(times.left, s, 0, oo), mehler_fock(t / tmin, t2 / tmin) / tmin)
    yield same_delta(DiracDelta((t - t2) / tmin) / tmin, times.right, t2, t)
    kernel = kontorovich_lebedev(omega * tmin, omega2 * tmin)
    yield equal(integrand(energies.left, s, 0, oo), tmin * kernel)
    yield same_delta(tmin * DiracDelta(tmin * (omega - omega2)), energies.right, omega2, omega)


@identity(
    Claim(
        over(exp(-threshold * (t + t2)) / (t + t2) * _first_transform(s, t2, threshold), t2),
        "=",
        Lam(s) * _first_transform(s, t, threshold),
    ),
    equation="Other domains",
    method="the metric and ψ are both Laplace transforms over ω > threshold. As |P| ≤ P_{−1/2},"
    " the integral over t₂ can be done first",
    cites=[Theorem.FUBINI, Theorem.MEHLER, Theorem.LEGENDRE_LAPLACE],
)
def threshold_eigenvalue_equation(claim: Claim) -> Iterator[Step]:
    def transform(function: Expr, time: Expr) -> Expr:
        integral = Integral(exp(-time * omega) * function, (omega, threshold, oo))
        return by_table(integral, laplace_of_legendre(threshold * time), threshold * y)

    basis = unfold(_first(s, omega, threshold))
    metric = euler(Integral(exp(-omega * (t + t2)), (omega, threshold, oo)))
    yield equal(integrand(claim.left, t2, 0, oo), metric * transform(basis, t2))
    over_time = euler(over(exp(-omega * t2) * exp(-omega2 * t2), t2))
    inner = Integral(over_time * basis.subs(omega, omega2), (omega2, threshold, oo))
    yield equal(
        transform(by_table(inner, mehler(omega / threshold), threshold * y), t), claim.right
    )


@identity(
    Claim(Integral(_last(s, t2, tmax) / (t + t2), (t2, 0, tmax)), "=", Lam(s) * _last(s, t, tmax)),
    equation="Other domains",
    method="the substitution t₂ = tmax/y",
    cites=[Theorem.MEHLER],
)
def last_time_eigenvalue_equation(claim: Claim) -> Iterator[Step]:
    yield equal(evaluated(claim.left, by_table, mehler(tmax / t), tmax / y), claim.right)


@identity(
    Claim(over(_last(s, t, tmax) * _last(s, t2, tmax), s), "=", DiracDelta(t - t2)),
    given="t, t₂ < tmax",
    equation="Other domains",
    method="the integrand is that of the theorem in y = tmax/t",
    cites=[Theorem.MEHLER_FOCK],
)
def last_time_normalisation(claim: Claim) -> Iterator[Step]:
    one, two, scale = tmax / t, tmax / t2, tmax / (t * t2)
    yield equal(integrand(claim.left, s, 0, oo), scale * mehler_fock(one, two))
    yield same_delta(scale * DiracDelta(one - two), claim.right, t2, t)


@identity(
    Claim(
        Integral(exp(-omega * t) * _last(s, t, tmax), (t, 0, tmax)),
        "=",
        _last_transform(s, omega, tmax),
    ),
    equation="Other domains",
    method="the series of the exponential, termwise with t = tmax/y; even and odd terms have the"
    " first values and ratios of the two ₂F₃",
    cites=[Theorem.FUBINI, Theorem.LEGENDRE_MELLIN],
)
def last_time_laplace_transform(claim: Claim) -> Iterator[Step]:
    basis = integrand(claim.left, t, 0, tmax) * exp(omega * t)
    power = Integral((-omega) ** n * t**n / gamma(n + 1) * basis, (t, 0, tmax))
    moment = by_table(power, mellin_of_legendre(n), tmax / y)
    factors = coefficients(claim.right, claim.right.atoms(hyper))
    for parity, series in zip((0, 1), sorted(factors, key=lambda e: sum(e.bq)), strict=True):
        yield equal(moment.subs(n, parity), factors[series])
        ratio = (moment.subs(n, n + 2) / moment).powsimp().subs(n, 2 * n + parity)
        yield equal(ratio, step_ratio(term(series)).subs(k, n), rational)


@cache
def _far_out(expression: Expr, end: Expr, point: Expr) -> Expr:
    """P at large arguments and K at small ones, each by the first terms of its two branches."""
    cite(Theorem.ASYMPTOTICS)

    def conical(top: Expr, bottom: Expr, z: Expr) -> Expr:
        require(set(top) == {mu, 1 - mu} and tuple(bottom) == (1,))
        require(limit_of(z, end, point) == -oo)
        double = expand(2 * (1 - 2 * z))
        branch = gamma(I * s) / gamma(mu) * exp(I * s * log(double)) / sqrt(pi * double)
        return branch + branch.subs(s, -s)

    def macdonald(order: Expr, x: Expr) -> Expr:
        require(order == I * s and limit_of(x, end, point) == 0)
        return sum(gamma(nu) * exp(nu * log(2 / x)) / 2 for nu in (order, -order))

    body = under_the_limit(expression, end, point)
    far = body.replace(hyper, conical).replace(besselk, macdonald)
    return far.subs(_MEASURE, Dummy(positive=True) ** 2)


_phase = define(
    "eta",
    lambda s, x: sqrt(s * tanh(pi * s)) * gamma(I * s) / lam(s, 0) * exp(I * s * log(2 / x)),
    s,
    x,
)


def _twice_the_real_part(expression: Expr) -> Expr:
    return expression + expression.subs(s, -s)


@identity(
    Claim(
        Limit(_first(s, t, tmin) - _twice_the_real_part(_phase(s, tmin) * u(s, t)), tmin, 0), "=", 0
    ),
    Claim(
        Limit(
            _first_transform(s, omega, tmin)
            - _twice_the_real_part(_phase(s, tmin) * lam(s, 0) * u(-s, omega)),
            tmin,
            0,
        ),
        "=",
        0,
    ),
    Claim(_phase(s, x) * _phase(-s, x), "=", 1),
    given="s > 0",
    equation="eq. (16)",
    method="the first terms of the branches cancel, and the others are of relative order tmin²",
    cites=[Theorem.ASYMPTOTICS],
)
def first_time_tends_to_the_paper(time: Claim, energy: Claim, size: Claim) -> Iterator[Step]:
    for claim in time, energy:
        yield same(_far_out(claim.left, tmin, 0), claim.right)
    yield equal(size.left, size.right, reflected)


@identity(
    Claim(
        Limit(_last(s, t, tmax) - _twice_the_real_part(_phase(s, 1 / tmax) * u(-s, t)), tmax, oo),
        "=",
        0,
    ),
    given="s > 0",
    equation="eq. (6)",
    method="the first terms of the branches cancel, and the others are of relative order 1/tmax²",
    cites=[Theorem.ASYMPTOTICS],
)
def last_time_tends_to_the_paper(claim: Claim) -> Iterator[Step]:
    yield same(_far_out(claim.left, tmax, oo), claim.right)
