"""The Hilbert matrix 1/(n + m + shift), for a first time and a weight on the lattice."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from sympy import (
    I,
    Integral,
    KroneckerDelta,
    Mul,
    S,
    Sum,
    Symbol,
    cancel,
    exp,
    factorial,
    gamma,
    hyper,
    log,
    oo,
    pi,
    re,
    sqrt,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import (
    a,
    n,
    omega,
    s,
    shift,
    t,
)
from precise_ilt.symbolic.lattice import shifted_hahn_function
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    index,
    mu,
    q,
    z,
)
from verification.identities.tools.notation import (
    G,
    Lam,
    N_size,
    m,
    over,
    v_bar,
)
from verification.identities.tools.operators import (
    as_multiple,
    evaluated,
    integrand,
    summand,
)
from verification.identities.tools.series import (
    as_gammas,
    k,
    rational,
    reflected,
    split,
    step_ratio,
    term,
)
from verification.identities.tools.statement import Claim, Modulus, define, unfold
from verification.identities.tools.steps import Step, equal, holds, require
from verification.identities.tools.tables import (
    Formula,
    by_table,
    y,
)
from verification.identities.tools.theorems import Theorem

_GIVEN = "shift ≥ 1"
_hahn = define("F_shift", shifted_hahn_function, n, s, shift)
_time = define("vbar_shift", partial(symbolic.lattice_time_basis, shift=shift), s, t, a)
_energy = define("v_shift", partial(symbolic.lattice_energy_basis, shift=shift), s, omega, a)


@cache
def _generating(q: Expr) -> Expr:
    return hyper([mu, 1 - mu], [shift], cancel(-q / (1 - q))) / (1 - q)


@cache
def _squared(expression: Expr) -> Expr:
    """Each squared modulus as a product with the conjugate, which is the value at −s."""
    return expression.replace(
        lambda e: e.is_Pow and isinstance(e.base, Modulus) and e.exp.is_even,
        lambda e: (e.base.args[0] * e.base.args[0].subs(s, -s)) ** (e.exp / 2),
    )


@cache
def _tidy(expression: Expr) -> Expr:
    return expression.replace(hyper, lambda top, bottom, z: hyper(top, bottom, cancel(z)))


@identity(
    Claim(Sum(q**n * _hahn(n, s, shift), (n, 0, oo)), "=", _generating(q)),
    Claim(
        a * exp(-a * omega * shift / 2) * Sum(exp(-a * omega * n) * _time(s, n * a, a), (n, 0, oo)),
        "=",
        sqrt(Lam(s)) * _energy(s, omega, a),
    ),
    given=f"{_GIVEN}; q < 1",
    equation="Other domains",
    method="the binomial series for each term of F, which converges absolutely for q < ½; both"
    " sides are analytic in |q| < 1. The second is a multiple of the first",
    cites=[Theorem.BINOMIAL, Theorem.FUBINI, Theorem.CONTINUATION],
)
def shifted_generating_function(plain: Claim, link: Claim) -> Iterator[Step]:
    # Term k of F_n is C(n, k) times a number, and Σ_n C(n, k) qⁿ = q^k/(1 − q)^(k+1).
    power, vector = split(summand(plain.left, n, 0, oo))
    scale, series = split(plain.right)
    yield equal(power, q**n) and equal(scale, 1 / (1 - q))
    binomial = gamma(index + 1) / (gamma(k + 1) * gamma(index - k + 1))
    ratio = step_ratio(term(vector.xreplace({n: index}))) / step_ratio(binomial)
    yield equal(ratio * q / (1 - q), step_ratio(term(series)), rational)
    total = evaluated(link.left, as_multiple, plain.at({q: exp(-a * omega)}))
    yield equal(_tidy((total / link.right).subs(exp(-a * omega), q)), 1)


@identity(
    Claim(Sum(_hahn(m, s, shift) / (n + m + shift), (m, 0, oo)), "=", Lam(s) * _hahn(n, s, shift)),
    given=_GIVEN,
    equation="eq. (S15)",
    method="the sum converges absolutely, and is the integral of q^(n+shift−1) times the generating"
    " function. With qⁿ in powers of 1 − q, each power gives that term of the right side",
    cites=[Theorem.DARBOUX, Theorem.HYPERGEOMETRIC_MELLIN],
    uses=[shifted_generating_function],
)
def shifted_hilbert_eigenvalue_equation(claim: Claim) -> Iterator[Step]:
    yield equal(summand(claim.left, m, 0, oo) / unfold(_hahn(m, s, shift)), 1 / (n + m + shift))
    scale, vector = split(claim.right.xreplace({n: index}))
    # qⁿ = Σ_k (−n)_k (1 − q)^k/k!
    ours = term(hyper([-index], [], 1)) * _moment()
    yield equal(ours.subs(k, 0), scale, reflected)
    yield equal(step_ratio(ours), step_ratio(term(vector)), rational)


@cache
def _moment() -> Expr:
    """∫₀¹ dq q^(shift−1) (1 − q)^k times the generating function."""
    # ∫₀^∞ y^(c−1) (1+y)^(−σ) ₂F₁(a, b; c; −y) dy, for Re c, Re(a − c + σ), Re(b − c + σ) > 0.
    one, two, power = mu, 1 - mu, shift + m
    excesses = one - shift + power, two - shift + power
    require(all(re(w).is_positive for w in (shift, *excesses)))
    value = gamma(shift) * Mul(*map(gamma, excesses))
    classical = Formula(
        Theorem.HYPERGEOMETRIC_MELLIN,
        y ** (shift - 1) * (1 + y) ** -power * hyper([one, two], [shift], -y),
        value / (gamma(power) * gamma(one + two - shift + power)),
        start=0,
    )
    integral = Integral(q ** (shift - 1) * (1 - q) ** m * _generating(q), (q, 0, 1))
    return by_table(integral, classical, y / (1 + y)).subs(m, k)


@identity(
    Claim(a * over(_time(s, n * a, a) * _time(s, m * a, a), s), "=", KroneckerDelta(n, m)),
    given=_GIVEN,
    equation="eq. (S22)",
    method="the integrand is that of the theorem, with the parameters ½, ½ and shift − ½",
    cites=[Theorem.WILSON],
)
def shifted_hilbert_normalisation(claim: Claim) -> Iterator[Step]:
    yield holds(claim.right == KroneckerDelta(n, m))
    one, two, three = parameters = HALF, HALF, shift - HALF
    yield holds(three.subs(shift, 1 + Symbol("spare", nonnegative=True)).is_positive)
    root = Mul(*(gamma(p + I * s) for p in parameters)) / gamma(2 * I * s)
    theirs = root * root.subs(s, -s) / (2 * pi)
    for j in n, m:
        norm = gamma(j + one + two) * gamma(j + one + three) * gamma(j + two + three) * gamma(j + 1)
        theirs *= as_gammas(symbolic.dual_hahn(j, s, *parameters)) / sqrt(norm)
    theirs = theirs.replace(factorial, lambda j: gamma(j + 1))
    yield equal(_squared(integrand(claim.left, s, 0, oo)) / theirs, 1, rational)


def _at_two(name: str, form: Any, *parameters: Expr) -> Expr:
    return define(name, lambda *point: unfold(form(*point)).xreplace({shift: S(2)}), *parameters)


_time_at_two = _at_two("vbar_two", _time, s, t, a)
_energy_at_two = _at_two("v_two", _energy, s, omega, a)


@identity(
    Claim(_time_at_two(s, n * a, a), "=", v_bar(s, n * a, a)),
    Claim(_energy_at_two(s, omega, a), "=", sqrt(a) * Lam(s) * G(s, a * omega) / N_size),
    given="s ≠ 0",
    equation="eq. (28), eq. (S31)",
    method="the series are the same, and the positive factors before them have equal squares by"
    " Euler's reflection formula",
)
def shifted_hilbert_is_the_paper_at_two(*claims: Claim) -> Iterator[Step]:
    for claim in claims:
        (scale, series), (their_scale, their_series) = split(claim.left), split(claim.right)
        yield holds((series.ap, series.bq) == (their_series.ap, their_series.bq))
        yield equal(series.argument, their_series.argument)
        ratio = (scale / their_scale).subs(omega, log(1 + z) / a)
        yield holds(ratio.replace(Modulus, lambda _: q).factor().is_positive)
        yield equal(_squared(ratio**2), 1, reflected)
