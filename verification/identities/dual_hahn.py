"""The Hilbert eigenvectors as continuous dual Hahn polynomials."""

from collections.abc import Iterator

from sympy import I, Mul, factorial, gamma, pi, sinh, symbols, tanh

from precise_ilt.symbolic import (
    dual_hahn,
    eigenvalue,
    hahn_function,
    hilbert_eigenvector,
    lattice_norm,
    n,
    s,
)
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.lattice_notation import index, mu, recurrence, y
from verification.identities.tools.series import (
    as_gammas,
    k,
    rational,
    reflected,
    split,
    step_ratio,
    term,
)
from verification.identities.tools.steps import equal, holds


def _parameters() -> tuple[Expr, Expr, Expr]:
    """The a, b and c that the paper sets before eq. (S24)."""
    return HALF, HALF, 3 * HALF


def _hahn_weight() -> Expr:
    """|W_s(a, b, c)|²/2π of eq. (S22)."""
    w = Mul(*(gamma(p + I * s) for p in _parameters())) / gamma(2 * I * s)
    return w * w.subs(s, -s) / (2 * pi)


def _telescopes(summand: Expr, certificate: Expr, series: Expr) -> Iterator[Step]:
    """Σ summand·T_k = 0 over 0 ≤ k ≤ n + 1, where T_k is term k of a series that ends there."""
    following = rational(certificate.subs(k, k + 1) * step_ratio(term(series)))
    yield equal(summand, certificate - following, rational)
    yield equal(certificate.subs(k, 0), 0)
    yield equal(following.subs(k, index + 1), 0)


@identity(
    "proved",
    "x_n^μ = Σ_k C(n,k) (−1)^k Γ(k+μ)Γ(k+1−μ)/(k!(k+1)!) = |λ_s|² ₃F₂(−n, μ, 1−μ; 1, 2; 1)"
    " = |λ_s|² S_n(s²; ½, ½, 3/2)/(n!(n+1)!)",
    assumptions="n = 0, 1, 2, …; μ = ½ + is, s real",
    equation="eq. (S16), eq. (S20)",
    method="equal first terms (Euler's reflection formula) and equal term ratios",
)
def binomial_sum_is_a_dual_hahn_polynomial(slip: Slip) -> Iterator[Step]:
    binomial = gamma(index + 1) / (gamma(k + 1) * gamma(index - k + 1))
    summand = binomial * slip(-1, 1) ** k * gamma(k + mu) * gamma(k + 1 - mu)
    summand /= gamma(k + slip(2, 3)) * gamma(k + 1)
    factor, series = split(hilbert_eigenvector(index))
    yield equal(step_ratio(summand), step_ratio(term(series)), rational)
    yield equal(summand.subs(k, 0), factor, reflected)
    polynomial = dual_hahn(n, s, *_parameters()) / (factorial(n) * factorial(n + slip(1, 2)))
    yield equal(eigenvalue() * polynomial / hilbert_eigenvector(), 1)


@identity(
    "proved",
    "F_0 = 1 and (n+1)(n+2)(F_{n+1} − F_n) = −y Σ_{m≤n} F_m",
    assumptions="n = 0, 1, 2, …; y = s² + ¼, any s",
    equation="lemma 8",
    method="a telescoping certificate for the difference of the statements at n and n − 1",
)
def hahn_recurrence(slip: Slip) -> Iterator[Step]:
    longest = hahn_function(index + 1)

    def share(m: Expr) -> Expr:
        return rational(term(hahn_function(m)) / term(longest))

    summand = recurrence(share, index) + slip(y, -y) * share(index)
    yield from _telescopes(summand, k**2 * (k + 1) / (index + 1), longest)
    yield equal(step_ratio(term(hahn_function(index))).subs({index: 0, k: 0}), 0)


@identity(
    "proved",
    "S_{n+1} = (A_n + C_n − a² − s²) S_n − A_{n−1} C_n S_{n−1},"
    " with A_n = (n+a+b)(n+a+c) and C_n = n(n+b+c−1)",
    assumptions="n = 0, 1, 2, …; any s, a, b, c, since both sides are polynomials in them",
    equation="lemma 22",
    method="a telescoping certificate",
)
def dual_hahn_recurrence(slip: Slip) -> Iterator[Step]:
    a, b, c = symbols("a b c")
    up, down = (index + a + b) * (index + a + c), index * (index + b + c - slip(1, 0))
    scale, longest = split(dual_hahn(index + 1, s, a, b, c))

    def share(m: Expr) -> Expr:
        factor, series = split(dual_hahn(m, s, a, b, c))
        return rational(as_gammas(factor / scale) * term(series) / term(longest))

    summand = 1 - (up + down - a**2 - s**2) * share(index)
    summand += up.subs(index, index - slip(1, 0)) * down * share(index - 1)
    certificate = k * (k + a + b - 1) * (k + a + c - 1) / ((index + 1) * up)
    yield from _telescopes(summand, certificate, longest)


@identity(
    "proved",
    "|N_s|² = π²/(sy sinh 2πs), |λ_s|⁴/|N_s|² = 2sy tanh πs,"
    " and |W_s(½, ½, 3/2)|²/2π = |λ_s|⁶/|N_s|²",
    assumptions="s ≠ 0 real, y = s² + ¼",
    equation="eq. (24), lemma 21",
    method="Euler's reflection formula",
)
def lattice_norm_and_weight(slip: Slip) -> Iterator[Step]:
    square = lattice_norm() * lattice_norm().conjugate()
    yield equal(square, pi**2 / (s * y * sinh(slip(2, 1) * pi * s)), reflected)
    yield equal(eigenvalue() ** 2 / square, slip(2, 1) * s * y * tanh(pi * s), reflected)
    yield equal(_hahn_weight(), eigenvalue() ** slip(3, 2) / square, reflected)


@identity(
    "proved",
    "∫₀^∞ ds |λ_s|² x_n^μ x_m^μ/|N_s|² = δ_nm",
    assumptions="n, m = 0, 1, 2, …; μ = ½ + is",
    equation="eq. (S22), eq. (S24)",
    method="Wilson's orthogonality of the continuous dual Hahn polynomials for a, b, c > 0"
    " (DLMF 18.25): the integrand is theirs, over the root of their two norms",
)
def hilbert_eigenvectors_are_complete(slip: Slip) -> Iterator[Step]:
    a, b, c = _parameters()
    yield holds(min(a, b, c) > 0)
    m = symbols("m", integer=True, nonnegative=True)
    # x_j/S_j is |λ_s|² over a number, whose square must be the norm of eq. (S22).
    roots = [eigenvalue() * dual_hahn(j, s, a, b, c) / hilbert_eigenvector(j) for j in (n, m)]
    yield holds(not roots[0].has(s))
    norm = gamma(n + a + b) * gamma(n + a + c) * gamma(n + b + c) * gamma(n + 1)
    yield equal(roots[0].rewrite(gamma) ** 2, norm, rational)
    measure = eigenvalue() ** slip(1, 2) / (lattice_norm() * lattice_norm(-s))
    ours = measure * hilbert_eigenvector(n) * hilbert_eigenvector(m)
    theirs = _hahn_weight() * dual_hahn(n, s, a, b, c) * dual_hahn(m, s, a, b, c) / Mul(*roots)
    yield equal(ours / theirs, slip(1, 2), reflected)
