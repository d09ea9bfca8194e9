"""The Hilbert matrix, infinite and finite, and the lattice metric."""

from collections.abc import Iterator

from sympy import (
    Sum,
    Symbol,
    cancel,
    exp,
    expand,
    gamma,
    oo,
    re,
    solve,
    symbols,
)

from precise_ilt.symbolic import a, n, omega, omega2, s
from precise_ilt.symbolic.symbols import Expr
from verification.identities.dual_hahn import hahn_recurrence
from verification.identities.lattice_bases import (
    generating_function_sums_the_polynomials,
    two_forms_of_the_energy_basis_agree,
)
from verification.identities.tools.calculus import (
    same,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    energy_basis_in_q,
    energy_basis_scale,
    generating_in,
    mu,
    operator,
    operator_ratio,
    q,
    recurrence,
    x,
    y,
)
from verification.identities.tools.notation import (
    F,
    H_bar,
    Lam,
    X,
    laplace,
    m,
    over,
)
from verification.identities.tools.operators import (
    integrand,
    summand,
)
from verification.identities.tools.rules import (
    euler,
    geometric,
)
from verification.identities.tools.series import (
    reflected,
    split,
)
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal, holds, positive
from verification.identities.tools.theorems import Theorem


@identity(
    Claim(Sum(X(n, s) / (n + m + 2), (n, 0, oo)), "=", Lam(s) * X(m, s)),
    equation="eq. (S15)",
    method="with q = e^(−x) the sum is Λ ∫₀¹ q^m G dq, and converges absolutely as the exponents of"
    " G at q = 1 have real part −½. By parts, the integral obeys the recurrence of F, and at m = 0"
    " it is Λ",
    cites=[Theorem.DARBOUX, Theorem.FUBINI, Theorem.GAUSS_INTEGRAL],
    uses=[
        hahn_recurrence,
        generating_function_sums_the_polynomials,
        two_forms_of_the_energy_basis_agree,
    ],
)
def hilbert_eigenvalue_equation(claim: Claim) -> Iterator[Step]:
    eigenvalue = unfold(Lam(s))
    moment = summand(claim.left, n, 0, oo) / (eigenvalue * unfold(F(n, s)))
    yield equal(moment, euler(over(exp(-x * (m + n + 2)), x)))
    yield equal(claim.right / (eigenvalue * unfold(F(m, s))), eigenvalue)

    # m = 0, with G in the form of eq. (23): ∫ q^(c−1) (1−q)^(μ−1) ₂F₁(a, b; c; q) dq.
    factor, series = split(energy_basis_in_q() / energy_basis_scale())
    (one, two), (c,) = series.ap, series.bq
    excess = c + mu - one - two
    yield holds(series.argument == q and all(re(w).is_positive for w in (c, mu, excess)))
    first = gamma(c) * gamma(mu) * gamma(excess) / (gamma(c + mu - one) * gamma(c + mu - two))
    yield equal(first, eigenvalue, reflected)
    rest = Symbol("rest", positive=True)
    yield equal((factor / (q ** (c - 1) * (1 - q) ** (mu - 1))).subs(q, 1 - rest), 1)

    # Lagrange's identity: q^m (operator G) − G (recurrence q^m) is the derivative of `boundary`.
    yield equal(operator_ratio(generating_in(q)), -y)
    value, slope, curvature = symbols("value slope curvature")
    boundary = (1 - q) ** 2 * (q ** (m + 1) * slope - (m + 1) * q**m * value)
    derivative = boundary.diff(q) + boundary.diff(value) * slope + boundary.diff(slope) * curvature
    applied = q * ((1 - q) ** 2 * curvature - 2 * (1 - q) * slope)
    yield equal(derivative, q**m * applied - value * recurrence(lambda j: q**j, m))

    # The boundary term vanishes: G(0) = 0, and (1 − q)²G′ has a positive exponent at q = 1.
    yield equal(factor.subs(q, 0), 0)
    power = Symbol("power")
    indicial = cancel(expand((operator((1 - q) ** power) / (1 - q) ** power).subs(q, 1 - rest)))
    exponents = solve(indicial.subs(rest, 0) + y, power)
    yield holds([2 * re(w) for w in exponents] == [-1, -1])


@identity(
    Claim(
        Sum(exp(-a * omega * (n + 1)) / (n + m + 2), (n, 0, oo)),
        "=",
        laplace(H_bar(omega, omega2, a), omega2, a * (m + 1)),
    ),
    equation="eq. (21), eq. (S27)",
    method="the metric is a geometric series of positive terms, integrated termwise",
    cites=[Theorem.FUBINI],
)
def hilbert_matrix_intertwines_the_lattice_metric(claim: Claim) -> Iterator[Step]:
    part = a * exp(-a * (omega + omega2) * (n + 1) - a * omega2 * (m + 1))
    yield holds(part.is_positive)
    yield same(geometric(Sum(part, (n, 0, oo))), integrand(claim.right, omega2, 0, oo))
    yield same(euler(over(part, omega2)), summand(claim.left, n, 0, oo))


_i, _j, _size = symbols("i j N", integer=True, positive=True)
_coupling = define("b", lambda i, size: i * (i + 1) * (size - i) * (size + i + 1), _i, _size)


def _product(i: Expr, j: Expr) -> Expr:
    """(LH)_ij, for H_ij = 1/(i + j) and the symmetric tridiagonal L."""
    below, above = _coupling(i - 1, _size), _coupling(i, _size)
    return (below + above + 2 * i**2) / (i + j) - above / (i + j + 1) - below / (i + j - 1)


@identity(
    Claim(_product(_i, _j), "=", _product(_j, _i)),
    Claim(_coupling(0, _size), "=", 0),
    Claim(_coupling(_size, _size), "=", 0),
    Claim(0, "<", _coupling(_i, _i + _j)),
    equation="lemma 23",
    method="rational functions. The two sides of the first are the entries of LH and HL, for the"
    " tridiagonal L of the lemma and H = 1/(i + j)",
)
def tridiagonal_matrix_commutes_with_hilbert(*claims: Claim) -> Iterator[Step]:
    *equations, sign = claims
    for claim in equations:
        yield equal(claim.left, claim.right, cancel)
    yield positive(sign.right - sign.left)
