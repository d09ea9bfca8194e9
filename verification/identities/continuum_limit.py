"""The energy basis v_s(ω, a) as a → 0."""

from collections.abc import Iterator

from sympy import I, Symbol, cancel, exp, expand, gamma, hyper, im, sinh, sqrt, symbols

from precise_ilt.symbolic import (
    a,
    branch_series,
    lattice_norm,
    mellin_basis,
    omega,
    s,
    small_a_expansion,
)
from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.lattice_notation import (
    energy_basis_in_q,
    modulus,
    mu,
    operator_ratio,
    q,
    with_modulus,
    x,
    y,
)
from verification.identities.tools.series import reflected, split
from verification.identities.tools.steps import equal, holds

_COEFFICIENT = 4 * sinh(x / 2) ** 2


def _residual(series: Expr, order: int) -> list[Expr]:
    """The Taylor coefficients of ((4 sinh²(x/2) f′)′ + yf)/x^(μ−1), for f = x^(μ−1)·series."""
    reduced = expand(_COEFFICIENT.series(x, 0, order + 3).removeO() / x**2)
    flux = reduced * ((mu - 1) * series + x * series.diff(x))
    residual = expand(mu * flux + x * flux.diff(x) + y * series)
    return [residual.coeff(x, j) for j in range(order + 1)]


@identity(
    "proved",
    "v_s = √a [N_s u_s(aω) f_s(aω) + N_{−s} u_{−s}(aω) f_{−s}(aω)]/|N_s|, where f_s is analytic,"
    " f_s(0) = 1, and x^(μ−1) f_s(x) solves (4 sinh²(x/2) G′)′ = −yG",
    assumptions="s ≠ 0 real, μ = ½ + is, y = s² + ¼",
    equation="eq. (29), eq. (24)",
    method="Gauss's connection formula (DLMF 15.10.21) for eq. (23), with Euler's reflection",
)
def continuum_limit_has_the_factor_n(slip: Slip) -> Iterator[Step]:
    factor, series = split(energy_basis_in_q())
    (one, two), (c,) = series.ap, series.bq
    excess, rest = c - one - two, Symbol("rest", positive=True)
    yield holds(series.argument == q and excess == -2 * I * s)  # so it is not an integer
    terms = {
        1: gamma(excess)
        / (gamma(c - one) * gamma(c - two))
        * hyper([one, two], [1 - excess], rest),
        -1: gamma(-excess)
        / (gamma(one) * gamma(two))
        * rest**excess
        * hyper([c - one, c - two], [1 + excess], rest),
    }
    branches = {sign: gamma(c) * factor.subs(q, 1 - rest) * part for sign, part in terms.items()}
    for sign, branch in branches.items():
        leading = sqrt(a) * lattice_norm(slip(sign, -sign) * s) * mellin_basis(sign * s, rest)
        yield equal((split(branch)[0] * modulus / leading).powsimp(), 1 - rest, reflected)
    for branch in branches.values():
        yield equal(operator_ratio(branch, rest, 1 - rest), -y)
    # With q = e^(−x), rest/x is analytic and 1 at x = 0, and d/dx = −q d/dq.
    yield equal((1 - exp(-x)).diff(x).subs(x, 0), 1)
    yield equal(((1 - q) ** 2 / q).subs(q, exp(-x)), _COEFFICIENT)


@identity(
    "proved",
    "f_s(x) of continuum-limit-has-the-factor-n is even: v_s has no O(a) term, nor any odd one",
    assumptions="s real, x = aω",
    equation="after eq. (S31)",
    method="the equation is even in x, so f_s(−x) serves as well as f_s(x); the indicial"
    " polynomial has no root μ − 1 + j with j ≥ 1, so the Frobenius solution is unique",
)
def continuum_limit_has_no_odd_terms(slip: Slip) -> Iterator[Step]:
    yield equal(_COEFFICIENT.subs(x, -x), slip(1, -1) * _COEFFICIENT)
    j = Symbol("j", positive=True, integer=True)
    power = mu - slip(1, 0) + j
    indicial = (x**2 * (x**power).diff(x)).diff(x) / x**power
    indicial = expand(_COEFFICIENT.diff(x, 2).subs(x, 0) / 2 * indicial + y)
    yield equal(indicial.subs(j, 0), 0)
    yield holds(indicial.as_real_imag()[0].is_positive)


@identity(
    "proved",
    "f_s(x) = 1 + c₂x² + c₄x⁴ + O(x⁶), with c₂ = −(μ−1)(μ+2)/(24(2μ+1)) and"
    " c₄ = (μ−1)(μ+4)(5μ²+7μ+6)/(5760(2μ+1)(2μ+3)), as `branch_series` has them",
    assumptions="s real, μ = ½ + is, x = aω",
    equation="eq. (29)",
    method="it solves the equation up to x⁵, and the Frobenius solution is unique"
    " (continuum-limit-has-no-odd-terms)",
)
def continuum_limit_to_fourth_order(slip: Slip) -> Iterator[Step]:
    second = slip(-1, 1) * (mu - 1) * (mu + 2) / (24 * (2 * mu + 1))
    fourth = (mu - 1) * (mu + 4) * (5 * mu**2 + slip(7, 6) * mu + 6)
    fourth /= 5760 * (2 * mu + 1) * (2 * mu + 3)
    yield equal(branch_series(5, s, x), 1 + second * x**2 + fourth * x**4, cancel)
    c2, c4 = symbols("c2 c4")
    for coefficient in _residual(1 + c2 * x**2 + c4 * x**4, 5):
        yield equal(cancel(coefficient.subs({c2: second, c4: fourth})), 0)


@identity(
    "proved",
    "v_s = 2√a Re[N_s u_s(aω)(1 + c₂a²ω² + O(a⁴ω⁴))]/|N_s|. The factor 1 + O(a²ω²) cannot stand"
    " outside Re: where N_s u_s(aω) = ih is imaginary, as it is at arbitrarily small aω, that"
    " form is 0, but v_s = √a h a²ω² [s(4s²+13)/(96(s²+1)) + O(a²ω²)]/|N_s| is not",
    assumptions="s ≠ 0 real",
    equation="eq. (29)",
    method="Gauss's connection formula and the Frobenius series of each branch; the phase of"
    " u_s(aω) is s log aω, which is unbounded as aω → 0",
)
def continuum_limit_acts_on_each_branch(slip: Slip) -> Iterator[Step]:
    h = Symbol("h", real=True, nonzero=True)
    at_a_zero = {
        gamma(-2 * I * r): sign * I * h * gamma(-2 * I * r) / (lattice_norm(r) * mellin_basis(r, x))
        for sign, r in ((1, s), (-1, -s))
    }
    printed, true = (
        with_modulus(small_a_expansion(order)).subs(omega, x / a).xreplace(at_a_zero)
        for order in (0, 3)
    )
    size = (4 * s**2 + slip(13, 9)) / (96 * (s**2 + 1))
    yield equal(true, slip(1, 0) * sqrt(a) * h * x**2 * s * size / modulus, cancel)
    yield holds(size.is_positive)
    yield equal(printed, 0, cancel)
    yield equal(im(cancel(x * mellin_basis(s, x).diff(x) / mellin_basis(s, x))), s)
    yield from continuum_limit_has_the_factor_n(Slip())
    yield from continuum_limit_has_no_odd_terms(Slip())
    yield from continuum_limit_to_fourth_order(Slip())
