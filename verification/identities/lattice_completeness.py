"""The lattice bases are orthonormal and complete, and the metric is diagonal in them."""

from collections.abc import Iterator

from sympy import (
    DiracDelta,
    KroneckerDelta,
    Sum,
    exp,
    hyper,
    oo,
    pi,
    sqrt,
    symbols,
    tanh,
)

from precise_ilt.symbolic import a, n, omega, omega2, s
from precise_ilt.symbolic.symbols import Expr
from verification.identities.dual_hahn import is_wilsons_integrand, lattice_norm_and_weight
from verification.identities.hilbert import hilbert_eigenvalue_equation
from verification.identities.lattice_bases import generating_function_links_the_bases
from verification.identities.tools.calculus import (
    same,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    with_squared_norm,
    y,
)
from verification.identities.tools.notation import (
    F,
    H_bar,
    Lam,
    laplace,
    m,
    over,
    v,
    v_bar,
)
from verification.identities.tools.operators import (
    as_multiple,
    coefficients,
    integrand,
    rewritten,
    summand,
)
from verification.identities.tools.rules import (
    euler,
    geometric,
    same_delta,
)
from verification.identities.tools.series import (
    reflected,
)
from verification.identities.tools.statement import Claim, unfold
from verification.identities.tools.steps import Step, equal, holds, require
from verification.identities.tools.theorems import Theorem

_s, _s2 = symbols("s s2", positive=True)


def _series(frequency: Expr = s, energy: Expr = omega, time: Expr = n) -> Claim:
    """Eq. (S29), read as: v is the sum over the times of the right side."""
    (link,) = generating_function_links_the_bases.formulas
    size = unfold(sqrt(Lam(s)))
    term_by_term = Claim(link.right / size, "=", summand(link.left, n, 0, oo) / size)
    return term_by_term.at({s: frequency, omega: energy, n: time})


def _sum_over(index: Expr, body: Expr, known: Claim) -> Expr:
    return as_multiple(Sum(body, (index, 0, oo)), known)


@identity(
    Claim(a * over(v_bar(s, a * n, a) * v_bar(s, a * m, a), s), "=", KroneckerDelta(n, m)),
    equation="eq. (S24)",
    method="the integrand is that of the theorem",
    cites=[Theorem.WILSON],
)
def time_basis_is_complete(claim: Claim) -> Iterator[Step]:
    yield holds(claim.right == KroneckerDelta(n, m))
    yield from is_wilsons_integrand(integrand(claim.left, s, 0, oo))


@identity(
    Claim(
        a * Sum(v_bar(_s, a * n, a) * v_bar(_s2, a * n, a), (n, 0, oo)), "=", DiracDelta(_s - _s2)
    ),
    equation="eq. (S24) and after",
    method="√a v̄ is the root of the weight times its orthonormal polynomial in s², and the weight"
    " falls like e^(−πs)",
    cites=[Theorem.POLYNOMIALS],
    uses=[time_basis_is_complete, lattice_norm_and_weight],
)
def time_basis_is_orthonormal(claim: Claim) -> Iterator[Step]:
    yield holds(claim.right == DiracDelta(_s - _s2))
    function = unfold(sqrt(a) * v_bar(s, a * n, a))
    pair = function.xreplace({s: _s}) * function.xreplace({s: _s2})
    yield holds(summand(claim.left, n, 0, oo) == pair)
    root = function / unfold(F(n, s))
    weight = unfold(Lam(s)) * 2 * s * y * tanh(pi * s)
    yield equal(with_squared_norm(root**2), weight, reflected)
    yield equal((weight * exp(3 * s)).limit(s, oo), 0)


def _integral_over_s(body: Expr) -> Expr:
    """Σ_n ∫ ds of a multiple of v̄(an) v̄(am)."""
    (complete,) = time_basis_is_complete.formulas
    value = as_multiple(over(body, s), complete)
    (factor,) = coefficients(value, [complete.right]).values()
    return factor.subs(n, m)


@identity(
    Claim(laplace(v(s, omega, a), omega, a * (m + 1)), "=", sqrt(Lam(s)) * v_bar(s, a * m, a)),
    given="s ≠ 0",
    equation="eq. (S29), eq. (S15)",
    method="the series of v is integrated termwise, which applies the Hilbert matrix to v̄",
    cites=[Theorem.FUBINI],
    uses=[generating_function_links_the_bases, hilbert_eigenvalue_equation],
)
def energy_basis_transforms_to_the_time_basis(claim: Claim) -> Iterator[Step]:
    (eigenvector,) = hilbert_eigenvalue_equation.formulas
    body = rewritten(integrand(claim.left, omega, 0, oo), _series())
    require(not any(series.has(omega) for series in body.atoms(hyper)))
    value = _sum_over(n, euler(over(body, omega)).factor(deep=False), eigenvector)
    yield equal(value / claim.right, 1)


@identity(
    Claim(over(v(_s, omega, a) * v(_s2, omega, a), omega), "=", DiracDelta(_s - _s2)),
    equation="eq. (23), eq. (S29) and after",
    method="the series of one factor, against the other termwise, is the sum over the time basis",
    cites=[Theorem.FUBINI],
    uses=[energy_basis_transforms_to_the_time_basis, time_basis_is_orthonormal],
)
def energy_basis_is_orthonormal(claim: Claim) -> Iterator[Step]:
    (transform,) = energy_basis_transforms_to_the_time_basis.formulas
    (orthonormal,) = time_basis_is_orthonormal.formulas
    body = rewritten(integrand(claim.left, omega, 0, oo), _series(_s))
    at_one_time = as_multiple(over(body, omega), transform.at({s: _s2, m: n}))
    yield same_delta(_sum_over(n, at_one_time, orthonormal), claim.right, _s2, _s)


@identity(
    Claim(over(v(s, omega, a) * v(s, omega2, a), s), "=", DiracDelta(omega - omega2)),
    equation="eq. (23), eq. (S24), eq. (S29)",
    method="the left side is the kernel of an orthogonal projection. It keeps every"
    " e^(−aω(m+1)), and these span a dense set",
    cites=[Theorem.FUBINI, Theorem.WEIERSTRASS],
    uses=[energy_basis_is_orthonormal, time_basis_is_complete],
)
def energy_basis_is_complete(claim: Claim) -> Iterator[Step]:
    (transform,) = energy_basis_transforms_to_the_time_basis.formulas
    probe = exp(-a * (m + 1) * omega2)
    body = integrand(claim.left, s, 0, oo) * probe
    projected = as_multiple(over(body, omega2), transform.at({omega: omega2}))
    kept = _integral_over_s(rewritten(projected, _series()))
    yield same_delta(kept * DiracDelta(omega - omega2), claim.right * probe, omega2, omega)


@identity(
    Claim(over(v(s, omega, a) * Lam(s) * v(s, omega2, a), s), "=", H_bar(omega, omega2, a)),
    equation="eq. (S30)",
    method="the series of both factors, integrated termwise, leave a geometric series",
    cites=[Theorem.FUBINI],
    uses=[generating_function_links_the_bases, time_basis_is_complete],
)
def lattice_metric_is_diagonal(claim: Claim) -> Iterator[Step]:
    body = integrand(claim.left, s, 0, oo)
    body = rewritten(rewritten(body, _series()), _series(s, omega2, m))
    yield same(geometric(Sum(_integral_over_s(body), (m, 0, oo))), claim.right)
