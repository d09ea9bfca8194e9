"""The short names that statements share. Most stand for a formula of `precise_ilt.symbolic`."""

from sympy import Function, Integral, Symbol, cosh, exp, oo, pi, tanh

from precise_ilt import symbolic
from precise_ilt.symbolic import a, alpha, n, omega, omega2, p, q, s, t, tmax
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.statement import Modulus, define

s2 = Symbol("s2", real=True)
t2 = Symbol("t2", positive=True)
m = Symbol("m", integer=True, nonnegative=True)
LINE = s, -oo, oo

p_any, q_any = (Symbol(name, positive=True) - HALF for name in ("epsilon_p", "epsilon_q"))
"""Any p, q > −½, written so that SymPy knows it."""

u = define("u", symbolic.mellin_basis, s, t)
u_cos = define("u_cos", symbolic.mellin_cos, s, t)
u_sin = define("u_sin", symbolic.mellin_sin, s, t)
lam = define("lambda", symbolic.mellin_factor, s, p)
Lam = define("Lambda", symbolic.eigenvalue, s)
P = define("P", lambda s, p, q: lam(s, p) * lam(-s, q), s, p, q)
H = define("H", symbolic.continuum_metric, omega, omega2, tmax)
g = define("g", symbolic.continuum_coefficients, t, omega, alpha, p, q)
delta = define("Delta", symbolic.continuum_delta, omega, omega2, alpha)

H_bar = define("Hbar", symbolic.lattice_metric, omega, omega2, a)
N = define("N", symbolic.lattice_norm, s)
F = define("F", symbolic.hahn_function, n, s)
G = define("G", symbolic.generating_function, s, Symbol("x", positive=True))
X = define("X", symbolic.hilbert_eigenvector, n, s)
v = define("v", symbolic.lattice_energy_basis, s, omega, a)
v_bar = define("vbar", symbolic.lattice_time_basis, s, t, a)
W = define(
    "W",
    lambda s, alpha: 2 * pi * s * (s**2 + HALF**2) * tanh(pi * s) / (pi + alpha * cosh(pi * s)),
    s,
    alpha,
)
N_size = Modulus(N(s))

f_hat, h_hat = Function("fhat"), Function("hhat")
f = define("f", lambda x: Integral(f_hat(s) * u(s, x), LINE), omega)
h = define("h", lambda x: Integral(h_hat(s) * u(s, x), LINE), t)
"""Any two real, square-integrable functions, by their Mellin amplitudes."""


def over(body: Expr, x: Expr) -> Expr:
    """The integral over x > 0."""
    return Integral(body, (x, 0, oo))


def laplace(body: Expr, x: Expr, rate: Expr) -> Expr:
    return over(exp(-rate * x) * body, x)
