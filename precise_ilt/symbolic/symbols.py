"""The paper's symbols, with their assumptions."""

from typing import Any, TypeAlias

import sympy

Expr: TypeAlias = Any
"""A SymPy expression, or a number."""

s, p, q = sympy.symbols("s p q", real=True)
t, omega, omega2, alpha, a = sympy.symbols("t omega omega2 alpha a", positive=True)
tmax, mass, c, sigma = sympy.symbols("tmax mass c sigma", positive=True)
tmin, threshold, period, shift = sympy.symbols("tmin threshold period shift", positive=True)
x, y = sympy.symbols("x y", positive=True)
n = sympy.Symbol("n", integer=True, nonnegative=True)

HALF = sympy.Rational(1, 2)
