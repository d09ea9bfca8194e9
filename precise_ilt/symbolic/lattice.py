"""The lattice. Integrals are left unevaluated, over the symbol s."""

from sympy import Abs, I, S, exp, gamma, hyper, pi, rf, sqrt

from precise_ilt.symbolic.continuum import eigenvalue, mellin_basis, mellin_factor
from precise_ilt.symbolic.regulators import regulated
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


def shifted_hahn_function(n: Expr, s: Expr, shift: Expr) -> Expr:
    """The eigenvector of 1/(n + m + shift) that starts with 1."""
    return hyper([-n, HALF + I * s, HALF - I * s], [1, shift], 1)


def _shifted_norm(s: Expr, shift: Expr, a: Expr) -> Expr:
    top = mellin_factor(s) ** 2 * gamma(shift - HALF + I * s)
    return Abs(top / gamma(2 * I * s), evaluate=False) / (gamma(shift) * sqrt(2 * pi * a))


def lattice_time_basis(s: Expr = s, t: Expr = t, a: Expr = a, *, shift: Expr = 2) -> Expr:
    """v̄_s(t, a), at t = 0, a, 2a, …; for the matrix 1/(n + m + shift)."""
    if shift != 2:
        return _shifted_norm(s, shift, a) * shifted_hahn_function(S(t) / a, s, shift)
    factor = sqrt(eigenvalue(s) / a) / Abs(lattice_norm(s), evaluate=False)
    return factor * hilbert_eigenvector(S(t) / a, s)


def lattice_energy_basis(s: Expr = s, omega: Expr = omega, a: Expr = a, *, shift: Expr = 2) -> Expr:
    """v_s(ω, a) of eq. (23), or its like for the matrix 1/(n + m + shift)."""
    q = exp(-a * omega)
    if shift != 2:
        series = hyper([HALF + I * s, HALF - I * s], [shift], -q / (1 - q))
        factor = a * _shifted_norm(s, shift, a) / sqrt(eigenvalue(s))
        return factor * exp(-S(shift) * a * omega / 2) * series / (1 - q)
    factor = sqrt(2 * pi * a) * eigenvalue(s) / Abs(lattice_norm(s), evaluate=False)
    return factor * mellin_basis(s, 1 - q) * q * hyper([HALF + I * s, 3 * HALF + I * s], [2], q)


def lattice_coefficients(
    t: Expr = t,
    omega: Expr = omega,
    alpha: Expr = alpha,
    a: Expr = a,
    *,
    tmin: Expr = None,
    weight: Expr = 0,
    regulator: str = "tikhonov",
) -> Expr:
    """ḡ_{a,α}(t|ω) of eq. (27), at t = tmin, tmin + a, …; by default tmin = a."""
    first = a if tmin is None else tmin
    shift = S(2 * first - weight) / a
    energy = exp(S(weight) * omega / 2) * lattice_energy_basis(s, omega, a, shift=shift)
    top = energy * sqrt(eigenvalue()) * lattice_time_basis(s, t - first, a, shift=shift)
    return regulated(top, eigenvalue(), alpha, regulator, even=True)


def lattice_delta(
    omega: Expr = omega,
    omega2: Expr = omega2,
    alpha: Expr = alpha,
    a: Expr = a,
    *,
    regulator: str = "tikhonov",
) -> Expr:
    """δ̄_{a,α} of eq. (25)."""
    top = lattice_energy_basis(s, omega, a) * eigenvalue() * lattice_energy_basis(s, omega2, a)
    return regulated(top, eigenvalue(), alpha, regulator, even=True)
