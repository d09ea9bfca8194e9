"""Least squares and Tikhonov's regulator, one Mellin mode at a time."""

from collections.abc import Iterator

from sympy import (
    Add,
    Dummy,
    Function,
    I,
    Integral,
    Limit,
    Sum,
    Symbol,
    conjugate,
    exp,
    oo,
    symbols,
)

from precise_ilt.symbolic import a, alpha, omega, omega2, s, t
from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.calculus import (
    same,
    with_eigenvalue,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.modes import in_modes, same_in_modes
from verification.identities.tools.notation import (
    LINE,
    Lam,
    P,
    delta,
    f,
    f_hat,
    g,
    h,
    lam,
    laplace,
    over,
    p_any,
    q_any,
    t2,
    u,
)
from verification.identities.tools.operators import (
    coefficients,
    integrand,
    outermost,
    summand,
    under_the_limit,
)
from verification.identities.tools.rules import (
    beta,
    euler,
    folded,
    termwise,
)
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal, positive
from verification.identities.tools.theorems import Theorem

_MODES = [Theorem.FUBINI, Theorem.PLANCHEREL]
_ANY = Function("phi")(t)
_g = g(t, omega, alpha, 0, 0)


def _size(function: Expr) -> Expr:
    """The quadratic part of both costs, which is positive unless the function is 0."""
    return over(laplace(function, t, omega2) ** 2, omega2) + alpha * over(function**2, t)


# ∫ dω₂ [δ(ω − ω₂) − ∫ dt e^(−ω₂t) φ]² + α ∫ dt φ², without the infinite ∫δ², which is free of φ.
_cost = define("J_g", lambda phi: _size(phi) - 2 * laplace(phi, t, omega), _ANY)


@identity(
    Claim(over(_g.subs(t, t2) / (t + t2), t2) + alpha * _g, "=", exp(-omega * t)),
    equation="eq. (S7)",
    method="both sides have the same Mellin amplitudes",
    cites=[Theorem.BETA, Theorem.FUBINI, Theorem.FOURIER],
)
def coefficients_solve_the_normal_equation(claim: Claim) -> Iterator[Step]:
    nested = [node for node in outermost(claim.left) if node.variables == [t2]]
    left = claim.left.xreplace({node: termwise(node, beta, t) for node in nested})
    amplitude = euler(over(claim.right * unfold(u(s, t)), t))
    yield same(with_eigenvalue(integrand(left, *LINE)), amplitude * unfold(u(-s, t)))


@identity(
    Claim(_cost(_g + h(t)) - _cost(_g), "=", _size(h(t))),
    given="h is real and square-integrable",
    equation="eq. (S6)",
    method="the square is completed in each Mellin mode",
    cites=_MODES,
)
def least_squares_gives_the_coefficients(claim: Claim) -> Iterator[Step]:
    yield same_in_modes(claim.left, claim.right)


_misfit = define(
    "J_r",
    lambda phi: over((f(omega2) - laplace(phi, t, omega2)) ** 2, omega2) + alpha * over(phi**2, t),
    _ANY,
)
_best = define("r", lambda t: Integral(f_hat(s) * lam(s, 0) * u(-s, t) / (Lam(s) + alpha), LINE), t)


@identity(
    Claim(_misfit(_best(t) + h(t)) - _misfit(_best(t)), "=", _size(h(t))),
    Claim(laplace(_best(t), t, omega), "=", over(_g * laplace(f(omega2), omega2, t), t)),
    given="the density f and h are real and square-integrable",
    equation="eq. (S9), eq. (15)",
    method="the square is completed in each Mellin mode",
    cites=_MODES,
)
def least_squares_gives_the_density(*claims: Claim) -> Iterator[Step]:
    for claim in claims:
        yield same_in_modes(claim.left, claim.right)


_product = P(s, p_any, q_any)


@identity(
    Claim(
        omega2**q_any * laplace(g(t, omega, alpha, p_any, q_any), t, omega2),
        "=",
        Integral(u(-s, omega) * _product * u(s, omega2) / (_product + alpha), LINE),
    ),
    Claim(laplace(_g, t, omega2), "=", delta(omega, omega2, alpha)),
    given="P + α ≠ 0 for real s",
    equation="eq. (18), eq. (12)",
    method="Euler's integral for Γ, under the integral over s",
    cites=[Theorem.FUBINI],
)
def coefficients_give_the_smeared_delta(general: Claim, plain: Claim) -> Iterator[Step]:
    yield same(integrand(in_modes(general.left), *LINE), integrand(general.right, *LINE))
    yield same(
        with_eigenvalue(integrand(in_modes(plain.left), *LINE)), integrand(plain.right, *LINE)
    )


_correlator = laplace(omega2**p_any * f(omega2), omega2, t)
_regulated = over(g(t, omega, alpha, p_any, p_any) * _correlator, t)


@identity(
    Claim(Limit(over((_regulated - f(omega)) ** 2, omega), alpha, 0), "=", 0),
    given="f, the density over ω^p, is real and square-integrable",
    equation="eq. (14), eq. (18)",
    method="each Mellin mode loses the share α/(P + α), which lies between 0 and 1 and tends to 0,"
    " as Γ has no zeros",
    cites=[*_MODES, Theorem.DOMINATED],
)
def regulated_density_converges(claim: Claim) -> Iterator[Step]:
    size, turn = Symbol("size", positive=True), exp(I * Symbol("theta", real=True))
    factor = unfold(lam(s, p_any))
    polar = {factor: size * turn, conjugate(factor): size / turn}
    error = folded(integrand(in_modes(under_the_limit(claim.left, alpha, 0)), *LINE))
    lost = alpha / (size**2 + alpha)
    yield same(error.xreplace(polar), folded(f_hat(s) * f_hat(-s)) * lost**2)
    yield positive(lost) and positive(1 - lost)
    yield equal(lost.limit(alpha, 0), claim.right)


_count, _row, _column = symbols("N n m", integer=True, positive=True)
_TIMES = _row, 1, _count
_kernel, _old, _step = Function("kappa")(omega), Function("gamma_0"), Function("gamma_1")


def _fit(weights: Expr) -> Expr:
    return a * Sum(weights * exp(-a * _row * omega), _TIMES)


_lattice_cost = define(
    "Jbar",
    lambda phi: over((_kernel - _fit(phi)) ** 2, omega) + alpha * a * Sum(phi**2, _TIMES),
    Function("phi")(_row),
)
_HILBERT = Sum(_old(_column) / (_row + _column), (_column, 1, _count))
_SOURCE = laplace(_kernel, omega, a * _row)


@identity(
    Claim(
        _lattice_cost(_old(_row) + _step(_row)) - _lattice_cost(_old(_row)),
        "=",
        over(_fit(_step(_row)) ** 2, omega)
        + alpha * a * Sum(_step(_row) ** 2, _TIMES)
        + 2 * a * Sum(_step(_row) * (_HILBERT + alpha * _old(_row) - _SOURCE), _TIMES),
    ),
    given="κ is square-integrable; γ₀ and γ₁ are any N numbers",
    equation="eq. (S6), eq. (S7), eq. (S15)",
    method="the square is multiplied out, and the finite sums are integrated term by term",
)
def lattice_least_squares_is_tikhonov(claim: Claim) -> Iterator[Step]:
    difference = claim.left - claim.right
    parts = coefficients(difference, outermost(difference)).items()
    integrals = Add(*(factor * node for node, factor in parts if isinstance(node, Integral)))
    sums = Add(*(factor * node for node, factor in parts if isinstance(node, Sum)))
    old, step = _fit(_old(_row)), _fit(_step(_row))
    crossed = integrand(integrals, omega, 0, oo).xreplace(
        {_fit(_old(_row) + _step(_row)) / a: (old + step) / a}
    )
    # What is left under the integral is the sum of what is left under the sum, with the other sign.
    yield _same_polynomial(crossed, 2 * step * (old - _kernel))
    yield _same_polynomial(summand(sums, *_TIMES), -2 * a * _step(_row) * (_HILBERT - _SOURCE))
    overlap = exp(-a * _row * omega) * summand(old, *_TIMES).subs(_row, _column)
    yield same(euler(over(overlap, omega)), _HILBERT.function)


def _same_polynomial(left: Expr, right: Expr) -> Step:
    """In the sums and integrals, each taken as a symbol."""
    names = {node: Dummy() for node in outermost(left - right)}
    return same((left - right).xreplace(names), 0)
