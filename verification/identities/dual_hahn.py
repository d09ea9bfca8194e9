"""The Hilbert eigenvectors as continuous dual Hahn polynomials."""

from collections.abc import Iterator

from sympy import (
    I,
    KroneckerDelta,
    Mul,
    Sum,
    Symbol,
    conjugate,
    factorial,
    gamma,
    hyper,
    oo,
    pi,
    rf,
    sinh,
    symbols,
    tanh,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import n, s
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    index,
    mu,
    with_squared_norm,
    y,
)
from verification.identities.tools.notation import (
    F,
    Lam,
    N,
    X,
    m,
    over,
)
from verification.identities.tools.operators import (
    coefficients,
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
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal, holds, require
from verification.identities.tools.theorems import Theorem, cite

_PARAMETERS = HALF, HALF, 3 * HALF
"""The a, b and c that the paper sets before eq. (S24)."""

_a, _b, _c = symbols("a b c")
_j = Symbol("k", integer=True, nonnegative=True)
_hahn = define("S", symbolic.dual_hahn, n, s, _a, _b, _c)
_root = define(
    "W_hahn", lambda s: Mul(*(gamma(p + I * s) for p in _PARAMETERS)) / gamma(2 * I * s), s
)
_WEIGHT = _root(s) * _root(-s) / (2 * pi)
_SQUARE = N(s) * conjugate(N(s))


def _telescopes(combination: Expr, longest: Expr, certificate: Expr) -> Iterator[Step]:
    """A combination of series that end by k = n + 1 vanishes, as its terms are differences."""
    factors = coefficients(combination, combination.atoms(hyper))
    share = sum(
        rational(as_gammas(factor) * term(series) / term(longest))
        for series, factor in factors.items()
    )
    following = rational(certificate.subs(k, k + 1) * step_ratio(term(longest)))
    yield equal(share, certificate - following, rational)
    yield equal(certificate.subs(k, 0), 0)
    yield equal(following.subs(k, index + 1), 0)


def _written_out(expression: Expr) -> Expr:
    """Each series that ends, as a finite sum."""

    def finite(top: Expr, bottom: Expr, argument: Expr) -> Expr:
        (last,) = (-p for p in top if p.is_Integer and p <= 0)
        return sum(
            Mul(*(rf(p, j) for p in top)) / Mul(*(rf(p, j) for p in (1, *bottom))) * argument**j
            for j in range(last + 1)
        )

    return expression.replace(hyper, finite)


@identity(
    Claim(
        Sum(
            (-1) ** _j
            * gamma(n + 1)
            * gamma(_j + mu)
            * gamma(_j + 1 - mu)
            / (gamma(n - _j + 1) * gamma(_j + 1) ** 2 * gamma(_j + 2)),
            (_j, 0, n),
        ),
        "=",
        X(n, s),
    ),
    Claim(X(n, s), "=", Lam(s) * _hahn(n, s, *_PARAMETERS) / (factorial(n) * factorial(n + 1))),
    equation="eq. (S16), eq. (S20)",
    method="equal first terms, by Euler's reflection formula, and equal term ratios",
)
def binomial_sum_is_a_dual_hahn_polynomial(binomial: Claim, hahn: Claim) -> Iterator[Step]:
    ours = summand(binomial.left, _j, 0, n).xreplace({_j: k, n: index})
    factor, series = split(binomial.right.xreplace({n: index}))
    yield equal(ours.subs(k, 0), factor, reflected)
    yield equal(step_ratio(ours), step_ratio(term(series)), rational)
    yield equal((hahn.left / hahn.right).replace(factorial, lambda j: gamma(j + 1)), 1, _gammas)


def _gammas(expression: Expr) -> Expr:
    return rational(as_gammas(expression))


@identity(
    Claim(F(0, s), "=", 1),
    Claim((n + 1) * (n + 2) * (F(n + 1, s) - F(n, s)), "=", -y * Sum(F(m, s), (m, 0, n))),
    equation="lemma 8",
    method="induction on n, with a telescoping certificate for the step",
)
def hahn_recurrence(first: Claim, rule: Claim) -> Iterator[Step]:
    yield equal(_written_out(first.left), first.right)
    added = summand(rule.right, m, 0, n)
    require(not added.has(n))
    yield equal(_written_out(rule.left.subs(n, 0)), _written_out(added.subs(m, 0)))
    step = rule.left.subs(n, index) - rule.left.subs(n, index - 1) - added.subs(m, index)
    yield from _telescopes(step, unfold(F(index + 1, s)), k**2 * (k + 1) / (index + 1))


def _up(j: Expr) -> Expr:
    return (j + _a + _b) * (j + _a + _c)


_DOWN = n * (n + _b + _c - 1)


@identity(
    Claim(
        _hahn(n + 1, s, _a, _b, _c),
        "=",
        (_up(n) + _DOWN - _a**2 - s**2) * _hahn(n, s, _a, _b, _c)
        - _up(n - 1) * _DOWN * _hahn(n - 1, s, _a, _b, _c),
    ),
    given="the last term is absent at n = 0",
    equation="lemma 22",
    method="a telescoping certificate",
)
def dual_hahn_recurrence(claim: Claim) -> Iterator[Step]:
    scale, longest = split(unfold(_hahn(index + 1, s, _a, _b, _c)))
    certificate = k * (k + _a + _b - 1) * (k + _a + _c - 1) / ((index + 1) * _up(index))
    difference = (claim.left - claim.right).xreplace({n: index})
    yield from _telescopes(difference / scale, longest, certificate)


@identity(
    Claim(_SQUARE, "=", pi**2 / (s * y * sinh(2 * pi * s))),
    Claim(Lam(s) ** 2 / _SQUARE, "=", 2 * s * y * tanh(pi * s)),
    Claim(_WEIGHT, "=", Lam(s) ** 3 / _SQUARE),
    given="s ≠ 0",
    equation="eq. (24), lemma 21",
    method="Euler's reflection formula",
)
def lattice_norm_and_weight(*claims: Claim) -> Iterator[Step]:
    for claim in claims:
        yield equal(claim.left, claim.right, reflected)


def is_wilsons_integrand(body: Expr) -> Iterator[Step]:
    """It is the weight times polynomials n and m, over the root of their norms in eq. (S22)."""
    cite(Theorem.WILSON)
    a, b, c = _PARAMETERS
    yield holds(min(a, b, c) > 0)
    root = gamma(n + 1) * gamma(n + 2)
    yield equal(root**2, gamma(n + a + b) * gamma(n + a + c) * gamma(n + b + c) * gamma(n + 1))
    polynomial = unfold(_hahn(n, s, a, b, c)) / root
    polynomial = as_gammas(polynomial).replace(factorial, lambda j: gamma(j + 1))
    theirs = unfold(_WEIGHT) * polynomial * polynomial.xreplace({n: m})
    yield equal(with_squared_norm(body) / theirs, 1, reflected)


@identity(
    Claim(over(Lam(s) * X(n, s) * X(m, s) / _SQUARE, s), "=", KroneckerDelta(n, m)),
    equation="eq. (S22), eq. (S24)",
    method="the integrand is that of the theorem",
    cites=[Theorem.WILSON],
)
def hilbert_eigenvectors_are_complete(claim: Claim) -> Iterator[Step]:
    yield holds(claim.right == KroneckerDelta(n, m))
    yield from is_wilsons_integrand(integrand(claim.left, s, 0, oo))
