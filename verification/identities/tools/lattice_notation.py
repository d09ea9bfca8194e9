"""The abbreviations of docs/error-bounds.md, which the lattice identities share."""

from collections.abc import Callable
from functools import cache

from sympy import I, S, Symbol, cancel, log, sqrt, symbols, together

from precise_ilt.symbolic import (
    a,
    eigenvalue,
    generating_function,
    lattice_norm,
    s,
)
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.notation import v
from verification.identities.tools.series import derivation
from verification.identities.tools.statement import Modulus, unfold

mu, y = HALF + I * s, s**2 + HALF**2
q, x, z = symbols("q x z", positive=True)
"""x = aω, q = e^(−x) and z = q/(1 − q)."""

index = Symbol("n")
"""n without its assumptions, so that Γ(−n) can stand in a quotient until it cancels."""

modulus = Symbol("modulus", positive=True)
"""|N_s|"""


def with_modulus(expression: Expr) -> Expr:
    return expression.xreplace({Modulus(lattice_norm()): modulus})


@cache
def with_squared_norm(expression: Expr) -> Expr:
    """|N_s|² written as N_s N_{−s}."""
    return with_modulus(expression).subs(modulus**2, lattice_norm() * lattice_norm(-s))


def generating_in(q: Expr) -> Expr:
    """G as a function of q."""
    return generating_function(s, -log(q))


def energy_basis_in_q() -> Expr:
    """v_s of eq. (23) as a function of q."""
    return with_modulus(unfold(v(s, -log(q) / a, a)))


def energy_basis_scale() -> Expr:
    """v_s/G, by eq. (S31)."""
    return sqrt(a) * eigenvalue() / modulus


def recurrence(f: Callable[[Expr], Expr], n: Expr) -> Expr:
    """The difference operator of lemma 8, which takes F_n to −yF_n."""
    return (n + 1) * (n + 2) * (f(n + 1) - f(n)) - n * (n + 1) * (f(n) - f(n - 1))


def operator(f: Expr) -> Expr:
    """The differential operator of lemma 8, which takes G to −yG."""
    return q * ((1 - q) ** 2 * f.diff(q)).diff(q)


@cache
def operator_ratio(expression: Expr, variable: Expr = q, q_of: Expr = q) -> Expr:
    """operator(f)/f, for f = P·₂F₁ given in a variable of which q is the function `q_of`."""
    value, derivative = derivation(expression, variable)
    rate = cancel(S(q_of).diff(variable))
    flux = cancel((1 - q_of) ** 2 / rate) * derivative(value)
    return cancel(together(q_of * derivative(flux) / (rate * value)))
