"""The expansion of v_s(ω, a) at small a, which sharpens eq. (29)."""

from sympy import QQ, Abs, I, S, factorial, ring, sqrt

from precise_ilt.errors import InputError
from precise_ilt.symbolic.continuum import mellin_basis
from precise_ilt.symbolic.lattice import lattice_norm
from precise_ilt.symbolic.symbols import HALF, Expr, a, omega, s

MAX_ORDER = 100


def branch_series(order: int, s: Expr = s, x: Expr = a * omega) -> Expr:
    """1 + c₂x² + c₄x⁴ + … up to x^order, which multiplies the branch x^(−1/2+is) of v_s.

    It solves (4 sinh²(x/2) G′)′ = −(s² + 1/4) G, whose coefficient is even in x.

    >>> from sympy import Symbol
    >>> branch_series(3, s=0, x=Symbol("x"))
    5*x**2/192 + 1
    """
    if not (isinstance(order, int) and 0 <= order <= MAX_ORDER):
        raise InputError(f"order must be a whole number from 0 to {MAX_ORDER}, not {order}")
    _, mu = ring("mu", QQ)
    # c_2k is tops[k] over the product of the first k divisors, which keeps the work polynomial.
    divisors = [2 * k * (2 * mu + 2 * k - 1) for k in range(1, order // 2 + 1)]
    tops = [mu**0]
    for k in range(1, order // 2 + 1):
        total = 0 * mu
        for m in range(k):
            total *= divisors[m - 1] if m else 1
            total += (mu + 2 * m - 1) * tops[m] * QQ(2, int(factorial(2 * (k - m + 1))))
        tops.append(-(mu + 2 * k) * total)
    value, series, bottom = HALF + I * s, S.One, S.One
    for k, divisor in enumerate(divisors, 1):
        bottom *= divisor.as_expr(value)
        series += tops[k].as_expr().factor().subs("mu", value) / bottom * x ** (2 * k)
    return series


def small_a_expansion(order: int, s: Expr = s, omega: Expr = omega, a: Expr = a) -> Expr:
    """v_s(ω, a) as its two conjugate branches, each with its corrections up to a^order."""
    branches = (
        mellin_basis(sign * s, a * omega)
        * lattice_norm(sign * s)
        * branch_series(order, sign * s, a * omega)
        for sign in (1, -1)
    )
    return sqrt(a) * sum(branches) / Abs(lattice_norm(s), evaluate=False)
