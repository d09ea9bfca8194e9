"""The named kernels, and their Mellin transforms."""

from sympy import I, erfc, exp, gamma, hyper, pi, polylog, sin, sqrt

from precise_ilt.errors import unknown
from precise_ilt.kernels.named import NAMED
from precise_ilt.symbolic.symbols import HALF, Expr, c, omega, s, sigma


def kernel(name: str, omega: Expr = omega, c: Expr = c, sigma: Expr = sigma) -> Expr:
    """κ(ω). With the default symbols it can be changed and passed back as `kernel=`."""
    x = (omega - c) / sigma
    if name == "cauchy":
        return 1 / (pi * sigma * (1 + x**2))
    if name == "step":
        return 1 / (1 + exp(x))
    return exp(-(x**2) / 2) / (sigma * sqrt(2 * pi) * _area(name, c, sigma))


def kernel_transform(name: str, s: Expr = s, c: Expr = c, sigma: Expr = sigma) -> Expr:
    """κ̂(s) = ∫₀^∞ κ(ω) u_s*(ω) dω"""
    nu = HALF - I * s
    if name == "cauchy":
        top = (-c - I * sigma) ** (nu - 1) - (-c + I * sigma) ** (nu - 1)
        return top / (2 * I * sin(pi * nu) * sqrt(2 * pi))
    if name == "step":
        return (
            -(sigma**nu) * gamma(nu) * polylog(nu, -exp(c / sigma), evaluate=False) / sqrt(2 * pi)
        )
    z = c / (sqrt(2) * sigma)
    even = gamma(nu / 2) * hyper([nu / 2], [HALF], z**2)
    odd = 2 * z * gamma((nu + 1) / 2) * hyper([(nu + 1) / 2], [3 * HALF], z**2)
    scale = (sqrt(2) * sigma) ** nu / (4 * pi * sigma * _area(name, c, sigma))
    return scale * exp(-(z**2)) * (even + odd)


def _area(name: str, c: Expr, sigma: Expr) -> Expr:
    if name not in NAMED:
        raise unknown("kernel", name, NAMED)
    return erfc(-c / (sqrt(2) * sigma)) / 2 if name == "half-gaussian" else 1
