"""The continuum. Integrals are left unevaluated, over the symbol s."""

from sympy import (
    I,
    Integral,
    S,
    acosh,
    cos,
    cosh,
    exp,
    gamma,
    log,
    oo,
    pi,
    sin,
    sinh,
    sqrt,
    uppergamma,
)

from precise_ilt.errors import InputError
from precise_ilt.symbolic.domains import density
from precise_ilt.symbolic.regulators import regulated
from precise_ilt.symbolic.symbols import HALF, Expr, alpha, mass, omega, omega2, s, t, tmax


def mellin_basis(s: Expr = s, t: Expr = t) -> Expr:
    """u_s(t) of eq. (6). Its conjugate is u_{−s}(t)."""
    return exp(I * s * log(t)) / sqrt(2 * pi * t)


def mellin_cos(s: Expr = s, t: Expr = t) -> Expr:
    """u_s⁺(t)"""
    return cos(s * log(t)) / sqrt(pi * t)


def mellin_sin(s: Expr = s, t: Expr = t) -> Expr:
    """u_s⁻(t)"""
    return sin(s * log(t)) / sqrt(pi * t)


def mellin_factor(s: Expr = s, p: Expr = 0) -> Expr:
    """λ_{s,p}, for p > −1/2. Its conjugate is λ_{−s,p}."""
    return gamma(HALF + p + I * s)


def eigenvalue(s: Expr = s) -> Expr:
    """|λ_s|²"""
    return pi / cosh(pi * s)


def continuum_metric(omega: Expr = omega, omega2: Expr = omega2, tmax: Expr = oo) -> Expr:
    """Eq. (5), or eq. (30) for a finite tmax."""
    return (S.One if tmax == oo else 1 - exp(-tmax * (omega + omega2))) / (omega + omega2)


def continuum_coefficients(
    t: Expr = t,
    omega: Expr = omega,
    alpha: Expr = alpha,
    p: Expr = 0,
    q: Expr = 0,
    *,
    tmin: Expr = 0,
    tmax: Expr = oo,
    threshold: Expr = 0,
    period: Expr = None,
    parity: str = "even",
    regulator: str = "tikhonov",
) -> Expr:
    """g_α(t|ω, p, q) of eqs. (16) and (18), or g on another domain."""
    elsewhere = density(t, omega, tmin, tmax, threshold, period, parity)
    if (p != 0 or q != 0) and (elsewhere is not None or regulator == "cutoff"):
        raise InputError("p and q need the paper's domain and Tikhonov's regulator")
    if elsewhere is not None:
        return regulated(elsewhere, eigenvalue(), alpha, regulator, even=True)
    top = mellin_basis(-s, omega) * mellin_factor(s, p) * mellin_basis(-s, t) * S(t) ** q
    return regulated(top, mellin_factor(s, p) * mellin_factor(-s, q), alpha, regulator, even=False)


def continuum_delta(
    omega: Expr = omega, omega2: Expr = omega2, alpha: Expr = alpha, *, regulator: str = "tikhonov"
) -> Expr:
    """δ_α of eq. (12)."""
    top = mellin_basis(-s, omega) * eigenvalue() * mellin_basis(s, omega2)
    return regulated(top, eigenvalue(), alpha, regulator, even=False)


def continuum_delta_closed_form(
    omega: Expr = omega, omega2: Expr = omega2, alpha: Expr = alpha
) -> Expr:
    """δ_α for ω ≠ ω₂ and α ≠ π, by lemma 15."""
    root, distance = acosh(pi / alpha) / pi, log(omega2) - log(omega)
    return sin(root * distance) / (alpha * sinh(pi * root) * sqrt(omega * omega2) * sinh(distance))


def regular_inverse(omega: Expr = omega, omega2: Expr = omega2, alpha: Expr = alpha) -> Expr:
    """H_α⁻¹ of eq. (11), less δ(ω − ω₂)/α."""
    return -continuum_delta(omega, omega2, alpha) / alpha


def truncation_bound(
    omega: Expr = omega, alpha: Expr = alpha, tmax: Expr = tmax, mass: Expr = mass
) -> Expr:
    """Eq. (S12), per unit |C(tmax)|."""
    integral = Integral(sqrt(eigenvalue()) / (eigenvalue() + alpha), (s, -oo, oo))
    return integral / (2 * pi * sqrt(omega * mass) * sqrt(mass * tmax))


def truncation_error(
    omega: Expr = omega, alpha: Expr = alpha, tmax: Expr = tmax, mass: Expr = mass
) -> Expr:
    """Eq. (S14), for C(t) = e^(−mass·t)."""
    tail = mellin_basis(s, mass) * uppergamma(HALF - I * s, mass * tmax)
    top = mellin_basis(-s, omega) * mellin_factor() * tail
    return Integral(top / (eigenvalue() + alpha), (s, -oo, oo))
