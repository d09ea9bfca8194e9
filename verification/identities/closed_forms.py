"""The closed forms that the package evaluates in place of the paper's integrals."""

from collections.abc import Iterator

from gmpy2 import mpq
from sympy import (
    I,
    Matrix,
    Rational,
    Symbol,
    acosh,
    cosh,
    exp,
    eye,
    gamma,
    log,
    pi,
    sinh,
    sqrt,
    symbols,
    tanh,
)

from precise_ilt.finite.cauchy_matrix import cauchy_factors
from precise_ilt.symbolic import (
    alpha,
    continuum_coefficients,
    continuum_delta,
    continuum_delta_closed_form,
    n,
    omega,
    omega2,
    s,
    t,
)
from precise_ilt.symbolic.symbols import HALF
from verification.identities.tools.calculus import residue_term, same, with_eigenvalue
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.lattice_notation import mu, y
from verification.identities.tools.series import reflected
from verification.identities.tools.steps import equal, holds

_ROOT = Symbol("s0")
"""s₀ of lemma 2, through which α is written."""
_ALPHA = pi / cosh(pi * _ROOT)
_BOTTOM = pi + _ALPHA * cosh(pi * s)


@identity(
    "proved",
    "δ_α(ω, ω′) = sin(s₀L)/(α sinh(πs₀) √(ωω′) sinh L), with L = log(ω′/ω) and cosh πs₀ = π/α",
    assumptions="α, ω, ω′ > 0; α ≠ π and ω ≠ ω′, and those by continuity",
    equation="eq. (12), lemma 15",
    method="the residue theorem on 0 ≤ Im s ≤ 2, where the integrand falls like e^(−π|s|) and has"
    " the poles i ± s₀",
)
def smeared_delta_in_closed_form(slip: Slip) -> Iterator[Step]:
    distance = log(omega2) - log(omega)
    top = exp(I * s * distance) / (2 * sqrt(omega * omega2))
    yield same(continuum_delta(alpha=_ALPHA).function, top / _BOTTOM)
    on_the_upper_edge = (omega / omega2) ** slip(2, 1)
    yield same((top / _BOTTOM).subs(s, s + 2 * I), on_the_upper_edge * top / _BOTTOM)
    residues = sum(residue_term(top, _BOTTOM, I + sign * _ROOT) for sign in (1, slip(-1, 1)))
    angle = acosh(pi / alpha)  # SymPy writes its sinh as a root
    closed = (continuum_delta_closed_form() * sinh(angle)).subs(angle, pi * _ROOT) / sinh(
        pi * _ROOT
    )
    yield same(residues / (1 - on_the_upper_edge), closed.subs(alpha, _ALPHA))


@identity(
    "proved",
    "g_α = Σ_{k≥0} (T_k⁺ − T_k⁻), with T_k^± = −i x^(β+2k)/(α sinh(πs₀) Γ(β+2k+1)), β = ½ ∓ is₀",
    assumptions="x = ωt > 0; cosh πs₀ = π/α; α ≠ π",
    equation="eq. (16), lemma 3",
    method="Euler's reflection formula, and the residue theorem in the upper half plane, where"
    " lemma 3 shows that the remainder vanishes",
)
def coefficients_as_a_residue_series(slip: Slip) -> Iterator[Step]:
    x = omega * t
    top = x**-mu / (2 * gamma(1 - mu))
    printed = with_eigenvalue(continuum_coefficients().function)
    yield equal(gamma(mu) * gamma(1 - mu), pi / cosh(pi * s), reflected)
    unfolded = top * gamma(mu) * gamma(1 - mu) * cosh(pi * s) / pi
    yield same(printed, unfolded / (pi + alpha * cosh(pi * s)))
    for sign in 1, -1:
        power = HALF - sign * I * _ROOT + 2 * n
        term = slip(-I, I) * x**power / (_ALPHA * sinh(pi * _ROOT) * gamma(power + slip(1, 2)))
        pole = sign * _ROOT + I * (2 * n + 1)
        yield same(residue_term(top, _BOTTOM, pole), sign * term)


@identity(
    "proved",
    "W = 2πsy tanh πs/(π + α cosh πs) has the residue 2sy/π at s = i(k+½), and −2sy/π at"
    " s = ±s₀ + i(2k+1)",
    assumptions="k = 0, 1, 2, …; y = s² + ¼; cosh πs₀ = π/α; α ≠ π",
    equation="lemma 7",
    method="the numerator over the derivative of the denominator, at its simple zero",
)
def residues_of_the_lattice_weight(slip: Slip) -> Iterator[Step]:
    top, bottom = 2 * pi * s * y * sinh(pi * s), cosh(pi * s) * _BOTTOM
    yield same(top / bottom, 2 * pi * s * y * tanh(pi * s) / _BOTTOM)
    poles = [(I * (2 * n + half), slip(1, -1)) for half in (HALF, 3 * HALF)]
    poles += [(sign * _ROOT + I * (2 * n + 1), slip(-1, 1)) for sign in (1, -1)]
    for pole, sign in poles:
        yield same(residue_term(top, bottom, pole), (4 * I * sign * s * y).subs(s, pole))


@identity(
    "proved",
    "u_n = Π_k (n+k+s)/Π_{k≠n} (k−n) has u_{n+1}/u_n = −(n+N+1+s)(N−n)/((n+1+s)n), and the inverse"
    " of 1/(n+m+s) is u_n u_m/(n+m+s)",
    assumptions="1 ≤ n, m, k ≤ N, any N; s > −2",
    equation="lemma 11",
    method="Cauchy's formula for the inverse of 1/(x_n + x_m), with the products as Γ functions;"
    " the package's factors are also multiplied out exactly for N = 12",
)
def inverse_of_the_cauchy_matrix(slip: Slip) -> Iterator[Step]:
    m, size, shift = symbols("m N shift", positive=True)
    u = gamma(m + size + 1 + shift) / (gamma(m + 1 + shift) * gamma(m) * gamma(size - m + 1))
    ratio = (m + size + slip(1, 0) + shift) * (size - m) / ((m + 1 + shift) * m)
    yield equal(u.subs(m, m + 1) / u, ratio)
    third = Rational(1, 3)
    factors = [
        Rational(int(f.numerator), int(f.denominator)) for f in cauchy_factors(12, mpq(1, 3))
    ]
    yield equal(factors[0], u.subs({m: 1, size: 12, shift: third}))
    first = slip(2, 3) + third
    scaled = Matrix(12, 12, lambda i, j: factors[i] / (i + j + first))
    yield holds(scaled * scaled == eye(12))
