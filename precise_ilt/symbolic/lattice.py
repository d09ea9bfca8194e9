"""The lattice. Integrals are left unevaluated, over the symbol s."""

from sympy import Abs, I, Integral, S, exp, gamma, hyper, oo, pi, rf, sqrt

from precise_ilt.symbolic.continuum import eigenvalue, mellin_basis, mellin_factor
from precise_ilt.symbolic.symbols import HALF, Expr, a, alpha, n, omega, omega2, s, t


def lattice_metric(omega: Expr = omega, omega2: Expr = omega2, a: Expr = a) -> Expr:
    """H̄_a of eq. (21)."""
    return a * exp(-a * (omega + omega2)) / (1 - exp(-a * (omega + omega2)))


def lattice_norm(s: Expr = s) -> Expr:
    """N_s of eq. (24). Its conjugate is N_{−s}."""
    top = sqrt(2 * pi) * gamma(-2 * I * s) * mellin_factor(s)
    return top / ((HALF - I * s) * mellin_factor(-s))


def dual_hahn(
    n: Expr = n, s: Expr = s, hahn_a: Expr = HALF, hahn_b: Expr = HALF, hahn_c: Expr = 3 * HALF
) -> Expr:
    """S_n(s²; a, b, c) of eq. (S20)."""
    lower = [hahn_a + hahn_b, hahn_a + hahn_c]
    series = hyper([-n, hahn_a + I * s, hahn_a - I * s], lower, 1)
    return rf(lower[0], n) * rf(lower[1], n) * series


def hahn_function(n: Expr = n, s: Expr = s) -> Expr:
    """F_n(s) of lemma 8."""
    return hyper([-n, HALF + I * s, HALF - I * s], [1, 2], 1)


def generating_function(s: Expr = s, x: Expr = a * omega) -> Expr:
    """G(s, x) = Σ e^(−(n+1)x) F_n(s), the part of eq. (S31) that depends on x = aω."""
    z = 1 / (exp(x) - 1)
    return z * hyper([HALF + I * s, HALF - I * s], [2], -z)


def hilbert_eigenvector(n: Expr = n, s: Expr = s) -> Expr:
    """x_n^{1/2+is} of eq. (S16)."""
    return eigenvalue(s) * hahn_function(n, s)


def lattice_time_basis(s: Expr = s, t: Expr = t, a: Expr = a) -> Expr:
    """v̄_s(t, a), at t = 0, a, 2a, …"""
    factor = sqrt(eigenvalue(s) / a) / Abs(lattice_norm(s), evaluate=False)
    return factor * hilbert_eigenvector(S(t) / a, s)


def lattice_energy_basis(s: Expr = s, omega: Expr = omega, a: Expr = a) -> Expr:
    """v_s(ω, a) of eq. (23)."""
    q = exp(-a * omega)
    factor = sqrt(2 * pi * a) * eigenvalue(s) / Abs(lattice_norm(s), evaluate=False)
    return factor * mellin_basis(s, 1 - q) * q * hyper([HALF + I * s, 3 * HALF + I * s], [2], q)


def lattice_coefficients(
    t: Expr = t, omega: Expr = omega, alpha: Expr = alpha, a: Expr = a
) -> Expr:
    """ḡ_{a,α}(t|ω) of eq. (27), at t = a, 2a, …"""
    top = lattice_energy_basis(s, omega, a) * sqrt(eigenvalue()) * lattice_time_basis(s, t - a, a)
    return Integral(top / (eigenvalue() + alpha), (s, 0, oo))


def lattice_delta(
    omega: Expr = omega, omega2: Expr = omega2, alpha: Expr = alpha, a: Expr = a
) -> Expr:
    """δ̄_{a,α} of eq. (25)."""
    top = lattice_energy_basis(s, omega, a) * eigenvalue() * lattice_energy_basis(s, omega2, a)
    return Integral(top / (eigenvalue() + alpha), (s, 0, oo))
