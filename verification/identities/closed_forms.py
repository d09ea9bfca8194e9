"""The closed forms that the package evaluates in place of the paper's integrals."""

from collections.abc import Iterator

from sympy import (
    I,
    KroneckerDelta,
    Limit,
    Sum,
    Symbol,
    acosh,
    cosh,
    exp,
    gamma,
    log,
    oo,
    pi,
    sinh,
    sqrt,
    symbols,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import alpha, n, omega, omega2, s, t
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.calculus import (
    residue_term,
    same,
    with_eigenvalue,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    mu,
    y,
)
from verification.identities.tools.notation import (
    LINE,
    W,
    delta,
    g,
)
from verification.identities.tools.operators import (
    integrand,
    summand,
    under_the_limit,
)
from verification.identities.tools.rules import (
    by_residues,
)
from verification.identities.tools.series import (
    rational,
)
from verification.identities.tools.statement import Claim, define
from verification.identities.tools.steps import Step, equal, holds
from verification.identities.tools.theorems import Theorem

_ROOT = Symbol("s0")
"""s₀ of lemma 2, through which α is written."""
_ALPHA = pi / cosh(pi * _ROOT)
_BOTTOM = pi + _ALPHA * cosh(pi * s)
_GIVEN = "s₀ is such that α = π/cosh πs₀ is positive and not π"

_closed = define("Delta_closed", symbolic.continuum_delta_closed_form, omega, omega2, alpha)


@identity(
    Claim(delta(omega, omega2, alpha), "=", _closed(omega, omega2, alpha)),
    given="α ≠ π and ω ≠ ω₂",
    equation="eq. (12), lemma 15",
    method="on 0 ≤ Im s ≤ 2 the integrand falls like e^(−π|s|) and has the poles i ± s₀, where"
    " cosh πs₀ = π/α",
    cites=[Theorem.RESIDUES],
)
def smeared_delta_in_closed_form(claim: Claim) -> Iterator[Step]:
    top = exp(I * s * (log(omega2) - log(omega))) / (2 * sqrt(omega * omega2))
    body = integrand(claim.left, *LINE).subs(alpha, _ALPHA)
    value = by_residues(body, top, _BOTTOM, 2, [I + _ROOT, I - _ROOT])
    angle = acosh(pi / alpha)  # SymPy writes its sinh as a root
    closed = (claim.right * sinh(angle)).subs(angle, pi * _ROOT) / sinh(pi * _ROOT)
    yield same(value, closed.subs(alpha, _ALPHA))


_residue = define(
    "T",
    lambda b: -I * (omega * t) ** b / (_ALPHA * sinh(pi * _ROOT) * gamma(b + 1)),
    Symbol("beta"),
)


@identity(
    Claim(
        g(t, omega, _ALPHA, 0, 0),
        "=",
        Sum(_residue(2 * n + HALF - I * _ROOT) - _residue(2 * n + HALF + I * _ROOT), (n, 0, oo)),
    ),
    given=_GIVEN,
    equation="eq. (16), lemma 3",
    method="the poles in the upper half plane are ±s₀ + i(2n + 1), and lemma 3 shows that the"
    " remainder vanishes",
    cites=[Theorem.RESIDUES],
)
def coefficients_as_a_residue_series(claim: Claim) -> Iterator[Step]:
    top = (omega * t) ** -mu / (2 * gamma(1 - mu))
    yield same(with_eigenvalue(integrand(claim.left, *LINE)), with_eigenvalue(top / _BOTTOM))
    residues = sum(residue_term(top, _BOTTOM, root + I * (2 * n + 1)) for root in (_ROOT, -_ROOT))
    yield same(residues, summand(claim.right, n, 0, oo))


_point = Symbol("z")
_POLES = {I * (2 * n + HALF): 1, I * (2 * n + 3 * HALF): 1}
_POLES |= {root + I * (2 * n + 1): -1 for root in (_ROOT, -_ROOT)}


@identity(
    *(
        Claim(
            Limit((_point - pole) * W(_point, _ALPHA), _point, pole),
            "=",
            (2 * sign * s * y / pi).subs(s, pole),
        )
        for pole, sign in _POLES.items()
    ),
    given=_GIVEN,
    equation="lemma 7",
    method="the numerator over the derivative of the denominator, at its simple zero",
)
def residues_of_the_lattice_weight(*claims: Claim) -> Iterator[Step]:
    top, bottom = 2 * pi * s * y * sinh(pi * s), cosh(pi * s) * _BOTTOM
    for claim, pole in zip(claims, _POLES, strict=True):
        weight = under_the_limit(claim.left, _point, pole) / (_point - pole)
        yield same(weight, (top / bottom).subs(s, _point))
        yield same(residue_term(top, bottom, pole), 2 * pi * I * claim.right)


_row, _column, _inner, _size = symbols("n m k N", integer=True, positive=True)
_shift = Symbol("b", real=True)
cauchy_factor = define(
    "U",
    lambda n, size, b: (
        (-1) ** (n - 1)
        * gamma(n + size + 1 + b)
        / (gamma(n + 1 + b) * gamma(n) * gamma(size - n + 1))
    ),
    _row,
    _size,
    _shift,
)


def _factor(row: Expr) -> Expr:
    return cauchy_factor(row, _size, _shift)


def _rising(first: Expr, last: Expr) -> Expr:
    """first·(first + 1) ⋯ last"""
    return gamma(last + 1) / gamma(first)


def _cauchy_weight(row: Expr) -> Expr:
    """Π_k (x_row + x_k)/Π_{k≠row} (x_k − x_row), for x_k = k + b/2."""
    before, after = (-1) ** (row - 1) * _rising(1, row - 1), _rising(1, _size - row)
    return _rising(row + 1 + _shift, row + _size + _shift) / (before * after)


@identity(
    Claim(
        Sum(
            _factor(_row)
            * _factor(_inner)
            / ((_row + _inner + _shift) * (_inner + _column + _shift)),
            (_inner, 1, _size),
        ),
        "=",
        KroneckerDelta(_row, _column),
    ),
    Claim(
        _factor(_row + 1) * (_row + 1 + _shift) * _row,
        "=",
        -_factor(_row) * (_row + _size + 1 + _shift) * (_size - _row),
    ),
    given="n, m ≤ N; b > −2",
    equation="lemma 11",
    method="Cauchy's products are written as Γ functions, for any N",
    cites=[Theorem.CAUCHY_MATRIX],
)
def inverse_of_the_cauchy_matrix(inverse: Claim, step: Claim) -> Iterator[Step]:
    entry = _cauchy_weight(_row) * _cauchy_weight(_inner) / (_row + _inner + _shift)
    product = summand(inverse.left, _inner, 1, _size)
    yield equal(product / entry, 1 / (_inner + _column + _shift), rational)
    yield holds(inverse.right == KroneckerDelta(_row, _column))
    yield equal(rational(step.left / step.right), 1)
