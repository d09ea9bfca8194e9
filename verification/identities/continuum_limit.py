"""The energy basis v_s(ω, a) as a → 0."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from sympy import (
    I,
    Limit,
    Symbol,
    cancel,
    conjugate,
    exp,
    expand,
    gamma,
    hyper,
    re,
    sinh,
    sqrt,
    symbols,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import a, omega, s
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.calculus import (
    exponentials,
    same,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    mu,
    operator_ratio,
    q,
    with_modulus,
    x,
    y,
)
from verification.identities.tools.notation import (
    N,
    N_size,
    u,
    v,
)
from verification.identities.tools.operators import (
    coefficients,
    under_the_limit,
)
from verification.identities.tools.series import (
    reflected,
    split,
)
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal, holds, require
from verification.identities.tools.theorems import Theorem

_COEFFICIENT = 4 * sinh(x / 2) ** 2
_SOLUTIONS = [Theorem.GAUSS_EQUATION, Theorem.FROBENIUS]
_REST = Symbol("rest", positive=True)
"""1 − e^(−x)"""


def _correction_formula(s: Expr, x: Expr) -> Expr:
    mu, rest = HALF + I * s, 1 - exp(-x)
    return exp(-x) * (rest / x) ** (mu - 1) * hyper([mu, mu + 1], [2 * mu], rest)


_correction = define("Phi", _correction_formula, s, x)
_second = define("Phi_2", partial(symbolic.branch_series, 3), s, x)
_fourth = define("Phi_4", partial(symbolic.branch_series, 5), s, x)
_expansion = define("v_2", partial(symbolic.small_a_expansion, 3), s, omega, a)
_C2 = -(mu - 1) * (mu + 2) / (24 * (2 * mu + 1))
_C4 = (mu - 1) * (mu + 4) * (5 * mu**2 + 7 * mu + 6) / (5760 * (2 * mu + 1) * (2 * mu + 3))


def _branches(correction: Any) -> Expr:
    parts = (N(r) * u(r, a * omega) * correction(r, a * omega) for r in (s, -s))
    return sqrt(a) * sum(parts) / N_size


@cache
def _in_rest(expression: Expr) -> Expr:
    return with_modulus(expression).xreplace({omega: x / a}).xreplace({exp(-x): 1 - _REST})


def _is_the_frobenius_solution(correction: Expr) -> Iterator[Step]:
    """It is analytic and 1 at x = 0, and x^(μ−1) times it solves (4 sinh²(x/2) G′)′ = −yG."""
    factor, series = split(_in_rest(correction))
    yield same(factor, (1 - _REST) * (_REST / x) ** (mu - 1))
    yield holds(series.argument == _REST and (1 - exp(-x)).diff(x).subs(x, 0) == 1)
    yield equal(operator_ratio((1 - _REST) * _REST ** (mu - 1) * series, _REST, 1 - _REST), -y)
    # With q = e^(−x), d/dx = −q d/dq.
    yield equal(((1 - q) ** 2 / q).subs(q, exp(-x)), _COEFFICIENT)
    # No other such solution: the indicial polynomial has no root μ − 1 + j with j ≥ 1.
    j = Symbol("j", positive=True, integer=True)
    yield holds(re(expand((mu - 1 + j) * (mu + j) + y)).is_positive)


@cache
def _residual(series: Expr, order: int) -> list[Expr]:
    """The Taylor coefficients of ((4 sinh²(x/2) f′)′ + yf)/x^(μ−1), for f = x^(μ−1)·series."""
    reduced = expand(_COEFFICIENT.series(x, 0, order + 3).removeO() / x**2)
    flux = reduced * ((mu - 1) * series + x * series.diff(x))
    residual = expand(mu * flux + x * flux.diff(x) + y * series)
    return [residual.coeff(x, j) for j in range(order + 1)]


@identity(
    Claim(v(s, omega, a), "=", _branches(_correction)),
    given="s ≠ 0",
    equation="eq. (29), eq. (24)",
    method="the series of eq. (23) is expanded about e^(−aω) = 1, with Euler's reflection formula",
    cites=[Theorem.CONNECTION],
)
def continuum_limit_has_the_factor_n(claim: Claim) -> Iterator[Step]:
    factor, series = split(_in_rest(claim.left))
    (one, two), (c,) = series.ap, series.bq
    excess = c - one - two
    yield holds(series.argument == 1 - _REST and excess == -2 * I * s)  # so it is not an integer
    regular = gamma(excess) / (gamma(c - one) * gamma(c - two))
    singular = gamma(-excess) / (gamma(one) * gamma(two)) * _REST**excess
    connection = {
        hyper([one, two], [1 - excess], _REST): regular,
        hyper([c - one, c - two], [1 + excess], _REST): singular,
    }
    for branch, stated in coefficients(_in_rest(claim.right), connection).items():
        ratio = exponentials(gamma(c) * factor * connection[branch] / stated)
        yield equal(ratio, 1, reflected)


@identity(
    Claim(_correction(s, -x), "=", _correction(s, x)),
    given="x < log 2",
    equation="after eq. (S31)",
    method="x^(−½+is) Φ solves (4 sinh²(x/2) G′)′ = −(s² + ¼)G, which is even in x, and Φ is"
    " analytic and 1 at x = 0",
    cites=_SOLUTIONS,
)
def continuum_limit_has_no_odd_terms(claim: Claim) -> Iterator[Step]:
    yield holds(claim.left == claim.right.xreplace({x: -x}))
    yield from _is_the_frobenius_solution(claim.right)
    yield equal(_COEFFICIENT.subs(x, -x), _COEFFICIENT)


@identity(
    Claim(_fourth(s, x), "=", 1 + _C2 * x**2 + _C4 * x**4),
    Claim(Limit((_correction(s, x) - 1 - _C2 * x**2) / x**4, x, 0), "=", _C4),
    equation="eq. (29)",
    method="the polynomial solves the equation of Φ up to x⁵",
    cites=_SOLUTIONS,
)
def continuum_limit_to_fourth_order(exported: Claim, limit: Claim) -> Iterator[Step]:
    yield equal(exported.left, exported.right, cancel)
    correction, remainder = unfold(_correction(s, x)), Symbol("remainder")
    taylor = 1 + _C2 * x**2 + _C4 * x**4 + remainder * x**6
    quotient = under_the_limit(limit.left, x, 0).subs(correction, taylor)
    require(quotient.is_rational_function(x))
    yield equal(quotient, limit.right + remainder * x**2, cancel)
    yield from _is_the_frobenius_solution(correction)
    c2, c4 = symbols("c2 c4")
    for coefficient in _residual(1 + c2 * x**2 + c4 * x**4, 5):
        yield equal(cancel(coefficient.subs({c2: _C2, c4: _C4})), 0)


_height = Symbol("h", real=True)


@identity(
    Claim(Limit((v(s, omega, a) - _expansion(s, omega, a)) / omega**3, omega, 0), "=", 0),
    Claim(_expansion(s, omega, a), "=", _branches(_second)),
    Claim(
        I * _height * (_second(s, x) - _second(-s, x)),
        "=",
        _height * x**2 * s * (4 * s**2 + 13) / (96 * (s**2 + 1)),
    ),
    given="s ≠ 0",
    equation="eq. (29)",
    method="each branch is left with O(x⁴), and |u| is 1/√(2πx). The last formula is the sum of"
    " the two branches where N u = ih is imaginary, at which the printed form is 0",
    uses=[continuum_limit_has_the_factor_n, continuum_limit_to_fourth_order],
)
def continuum_limit_acts_on_each_branch(limit: Claim, form: Claim, zero: Claim) -> Iterator[Step]:
    difference = unfold(v(s, omega, a) - _expansion(s, omega, a))
    yield holds(under_the_limit(limit.left, omega, 0) == difference / omega**3)
    yield holds(form.left == unfold(_expansion(s, omega, a)))
    yield holds(form.left == form.right == unfold(_branches(_second)))
    yield equal(unfold(_second(s, x)), 1 + _C2 * x**2, cancel)
    wave = unfold(u(s, x))
    yield equal((wave * conjugate(wave) * (x**4 / x**3) ** 2).limit(x, 0), limit.right)
    yield equal(zero.left, zero.right, cancel)
