"""Chebyshev coefficients, in the variable s = -log(1 - theta/pi)."""

from mpmath import mp

from .formulas import formula
from .kernels import NAMES, Kernel
from .precision import Number
from .quadrature import adaptive


def coefficients(
    k: Number,
    omega: Number,
    kernel: str,
    sigma: Number = None,
    a: Number = 1,
    threshold: Number = 0,
) -> Number:
    kappa = Kernel(kernel, omega, sigma) if kernel in NAMES else formula(kernel, omega, sigma)

    def integrand(s: Number) -> Number:
        rest = mp.pi * mp.exp(-s)  # pi - theta
        theta = -mp.pi * mp.expm1(-s)
        # Each form of cos(theta/2)^2 keeps its digits at one end.
        y = -mp.log1p(-(mp.sin(theta / 2) ** 2)) if s < 1 else -2 * mp.log(mp.sin(rest / 2))
        return kappa(threshold + y / a) * mp.cos(k * theta) * rest

    def place(energy: Number) -> Number:
        return -mp.log(2 * mp.asin(mp.exp(-a * (energy - threshold) / 2)) / mp.pi)

    # A narrow kernel would slip between the nodes.
    steps = [0, *(sign * 4**n for sign in (-1, 1) for n in range(8))] if sigma else []
    marks = [omega + step * sigma for step in steps if step * sigma < 8 * max(sigma, 1 / a)]
    edges = {mp.zero, mp.one, *(place(energy) for energy in marks if energy > threshold)}
    return 2 / mp.pi * adaptive(integrand, sorted(edges), growth=1.5)
