"""The Mellin basis and the Laplace transform."""

from collections.abc import Iterator

from sympy import I, Matrix, Symbol, cos, exp, eye, log, oo, pi, sin, sqrt, symbols

from precise_ilt.symbolic import (
    eigenvalue,
    mellin_basis,
    mellin_cos,
    mellin_factor,
    mellin_sin,
    omega,
    s,
    t,
)
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.calculus import gamma_integral, same
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.steps import equal, holds


def _unitary_image(matrix: Expr, functions: list[Expr]) -> Iterator[Step]:
    """The matrix is unitary, and takes (u_s, u_{−s}) to these two real functions."""
    for entry in matrix * matrix.H - eye(2):
        yield same(entry, 0)
    images = matrix * Matrix([mellin_basis(), mellin_basis(-s)])
    for image, function in zip(images, functions, strict=True):
        yield same(image, function)
        yield same(function.conjugate(), function)


@identity(
    "proved",
    "|λ_s|² = π/cosh πs",
    assumptions="s real",
    equation="after eq. (8)",
    method="Euler's reflection formula",
)
def eigenvalue_is_the_squared_factor(slip: Slip) -> Iterator[Step]:
    (one,), (other,) = mellin_factor().args, mellin_factor().conjugate().args
    yield equal(one + other, 1)
    yield equal(one, HALF + I * s)
    yield equal(pi / sin(pi * one), eigenvalue(slip(s, 2 * s)))


@identity(
    "proved",
    "∫₀^∞ dt u_s*(t) u_s′(t) = ∫ dη e^(iη(s′−s))/2π = δ(s − s′)",
    assumptions="s, s′ real; as distributions",
    equation="eq. (S1)",
    method="t = e^η turns it into Fourier's inversion theorem",
)
def mellin_basis_is_orthonormal(slip: Slip) -> Iterator[Step]:
    eta, other = symbols("eta s2", real=True)
    yield same(mellin_basis().conjugate(), mellin_basis(slip(-s, s)))
    integrand = (mellin_basis(-s) * mellin_basis(other)).subs(t, exp(eta)) * exp(eta).diff(eta)
    yield same(integrand, exp(I * eta * (other - s)) / (slip(2, 1) * pi))


@identity(
    "proved",
    "∫ ds u_s*(t) u_s(t′) = δ(log(t′/t))/√(tt′) = δ(t − t′)",
    assumptions="t, t′ > 0; as distributions",
    equation="eq. (S2)",
    method="Fourier's inversion theorem, and δ(f) = δ(t′ − t)/f′ for an increasing f with f(t) = 0",
)
def mellin_basis_is_complete(slip: Slip) -> Iterator[Step]:
    other = Symbol("t2", positive=True)
    distance, weight = log(other) - log(t), 1 / sqrt(t * other)
    integrand = mellin_basis(slip(-s, s)) * mellin_basis(s, other)
    yield same(integrand, weight * exp(I * s * distance) / (2 * pi))
    yield holds(distance.diff(other).is_positive and distance.subs(other, t) == 0)
    yield same((weight / distance.diff(other)).subs(other, t), slip(1, t))


@identity(
    "proved",
    "u_s⁺ and u_s⁻ with s > 0 are real, orthonormal and complete",
    assumptions="s, t > 0",
    equation="eq. (S3), eq. (S4)",
    method="a unitary matrix takes (u_s, u_{−s}) to them, and the u_s are orthonormal and"
    " complete (mellin-basis-is-orthonormal, mellin-basis-is-complete)",
)
def real_mellin_basis_is_orthonormal_and_complete(slip: Slip) -> Iterator[Step]:
    matrix = Matrix([[1, 1], [slip(-I, I), slip(I, -I)]]) / sqrt(slip(2, 4))
    yield from _unitary_image(matrix, [mellin_cos(), mellin_sin()])


@identity(
    "proved",
    "∫₀^∞ dt e^(−ωt) t^p u_s(t) = λ_{s,p} u_s*(ω)/ω^p",
    assumptions="ω > 0, p > −½, s real",
    equation="eq. (7), eq. (17)",
    method="Euler's integral for Γ",
)
def laplace_transform_of_the_mellin_basis(slip: Slip) -> Iterator[Step]:
    p = Symbol("excess", positive=True) - slip(HALF, 1)
    transform = gamma_integral(exp(-omega * t) * t**p * mellin_basis(), t)
    image = mellin_basis(slip(-s, s), omega) / omega ** slip(p, -p)
    yield same(transform, mellin_factor(s, p) * image)


@identity(
    "proved",
    "with θ = arg λ_s, the Laplace transform multiplies cos(s log t − θ/2)/√(πt) by |λ_s| and"
    " sin(s log t − θ/2)/√(πt) by −|λ_s|. They are orthonormal and complete, so its spectrum is"
    " [−√π, √π], absolutely continuous and simple",
    assumptions="s, t > 0",
    equation="after eq. (8)",
    method="Euler's integral for Γ; a unitary matrix takes (u_s, u_{−s}) to them; and |λ_s|² falls"
    " from π to 0 with a derivative that never vanishes",
)
def laplace_spectrum(slip: Slip) -> Iterator[Step]:
    theta, size = Symbol("theta", real=True), Symbol("size", positive=True)
    phase, turn = s * log(t) - theta / slip(2, 1), exp(I * theta / 2)
    matrix = Matrix([[1 / turn, turn], [-I / turn, I * turn]]) / sqrt(2)
    functions = [cos(phase) / sqrt(pi * t), sin(phase) / sqrt(pi * t)]
    yield from _unitary_image(matrix, functions)
    polar = {mellin_factor(): size * turn**2, mellin_factor().conjugate(): size / turn**2}
    transforms = Matrix([gamma_integral(exp(-omega * t) * mellin_basis(r), t) for r in (s, -s)])
    images = matrix * transforms.xreplace(polar)
    for image, function, sign in zip(images, functions, (1, slip(-1, 1)), strict=True):
        yield same(image, sign * size * function.subs(t, omega))
    # w = e^(πs) − 1 runs over the positive numbers.
    w = Symbol("w", positive=True)
    height = 2 * pi * (1 + w) / (1 + (1 + w) ** 2)
    yield same(height.subs(w, exp(pi * s) - 1), eigenvalue())
    yield holds(height.diff(w).factor().is_negative)
    yield holds(height.subs(w, 0) == pi and height.limit(w, oo) == 0)
