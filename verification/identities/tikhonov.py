"""Least squares and Tikhonov's regulator, one Mellin mode at a time."""

from collections.abc import Iterator

from sympy import I, Symbol, exp, oo, symbols

from precise_ilt.symbolic import (
    alpha,
    continuum_coefficients,
    continuum_delta,
    eigenvalue,
    mellin_basis,
    mellin_factor,
    omega,
    omega2,
    s,
    t,
)
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.calculus import (
    beta_integral,
    gamma_integral,
    same,
    with_eigenvalue,
)
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.steps import holds


def _laplace(f: Expr, x: Expr = t, rate: Expr = omega) -> Expr:
    return gamma_integral(exp(-rate * x) * f, x)


def _square(z: Expr) -> Expr:
    return z * z.conjugate()


def _minimises(best: Expr, target: Expr, regulator: Expr) -> Iterator[Step]:
    """best·u_s*(t) is the one multiple of u_s* whose transform best fits target·u_s(ω)."""
    factor = mellin_factor(-s)
    yield same(_laplace(mellin_basis(-s)), factor * mellin_basis(s, omega))
    x, y = symbols("x y", real=True)

    def cost(amplitude: Expr) -> Expr:
        return _square(target - factor * amplitude) + regulator * _square(amplitude)

    excess = with_eigenvalue(cost(best + x + I * y) - cost(best))
    yield same(excess, (eigenvalue() + alpha) * (x**2 + y**2))
    yield holds((eigenvalue() + alpha).is_positive)


@identity(
    "proved",
    "g_α(t|ω) of eq. (16) solves ∫ dt′ g(t′)/(t+t′) + αg(t) = e^(−ωt), and it alone minimises"
    " ∫ dω′ [δ(ω−ω′) − ∫ dt e^(−ω′t) g(t)]² + α ∫ dt g(t)²",
    assumptions="α, ω > 0; g square-integrable; the infinite ∫δ², which is free of g, is dropped",
    equation="eq. (S6), eq. (S7)",
    method="Plancherel's theorem separates the Mellin modes, and in each the square is completed",
)
def least_squares_gives_the_coefficients(slip: Slip) -> Iterator[Step]:
    coefficients, other = continuum_coefficients(), Symbol("t2", positive=True)
    yield holds(coefficients.limits == ((s, -oo, oo),))
    mode = with_eigenvalue(coefficients.function)
    applied = beta_integral(mode.subs(t, other), other, t) + slip(alpha, -alpha) * mode
    yield same(applied, _laplace(mellin_basis()) * mellin_basis(-s))
    # By mellin-basis-is-complete, δ(ω − ω′) has the amplitudes u_s*(ω).
    best = mode / mellin_basis(-s)
    yield from _minimises(best, mellin_basis(slip(-s, s), omega), slip(alpha, alpha**2))


@identity(
    "proved",
    "the r that minimises ∫ dω [ρ(ω) − ∫ dt e^(−ωt) r(t)]² + α ∫ dt r(t)² has"
    " ∫ dt e^(−ωt) r(t) = ∫ dt g_α(t|ω) C(t)",
    assumptions="α, ω > 0; ρ and r square-integrable; C of eq. (1)",
    equation="eq. (S9), eq. (15)",
    method="Plancherel's theorem separates the Mellin modes, and in each the square is completed",
)
def least_squares_gives_the_density(slip: Slip) -> Iterator[Step]:
    amplitude = Symbol("u", real=True) + I * Symbol("v", real=True)
    best = amplitude * mellin_factor(slip(s, -s)) / (eigenvalue() + alpha)
    yield from _minimises(best, amplitude, alpha)
    # The mode u_s of ρ gives C a mode u_s*, which overlaps only the mode u_s of g.
    in_correlator = _laplace(amplitude * mellin_basis(s, omega), omega, t) / mellin_basis(-s)
    in_coefficients = continuum_coefficients().function.subs(s, slip(-s, s)) / mellin_basis()
    fitted = _laplace(best * mellin_basis(-s))
    yield same(with_eigenvalue(in_correlator * in_coefficients), with_eigenvalue(fitted))


@identity(
    "proved",
    "ω′^q ∫ dt g_α(t|ω, p, q) e^(−ω′t) = ∫ ds u_s*(ω) P u_s(ω′)/(P + α), with"
    " P = λ_{s,p} λ_{s,q}*. For p = q = 0 this is δ_α(ω, ω′)",
    assumptions="α, ω, ω′ > 0; p, q > −½; P + α ≠ 0 for real s",
    equation="eq. (18), eq. (12)",
    method="Euler's integral for Γ, under the integral over s by Fubini's theorem",
)
def coefficients_give_the_smeared_delta(slip: Slip) -> Iterator[Step]:
    p, q = (excess - HALF for excess in symbols("p_excess q_excess", positive=True))
    product = mellin_factor(s, p) * mellin_factor(s, q).conjugate()
    transform = _laplace(continuum_coefficients(p=p, q=q).function, t, omega2)
    waves = mellin_basis(-s, omega) * mellin_basis(s, omega2)
    yield same(omega2 ** slip(q, p) * transform, waves * product / (product + alpha))
    plain = _laplace(continuum_coefficients().function, t, slip(omega2, omega))
    yield same(with_eigenvalue(plain), continuum_delta().function)


@identity(
    "proved",
    "for p = q, ρ_α tends to ρ/ω^q in L² as α → 0",
    assumptions="p = q > −½; ρ/ω^q square-integrable",
    equation="eq. (14), eq. (18)",
    method="by coefficients-give-the-smeared-delta each mode is multiplied by P/(P + α), where"
    " P > 0 as Γ has no zeros; Plancherel's theorem and dominated convergence",
)
def regulated_density_converges(slip: Slip) -> Iterator[Step]:
    p, size = Symbol("excess", positive=True) - HALF, Symbol("size", positive=True)
    mode = continuum_coefficients(p=p, q=slip(p, p + 1)).function
    passed = omega**p * _laplace(mode) / _square(mellin_basis(s, omega))
    turn = exp(I * Symbol("theta", real=True))
    factor = mellin_factor(s, p)
    lost = slip(alpha, 1) / (size**2 + alpha)
    yield same(1 - passed.xreplace({factor: size * turn, factor.conjugate(): size / turn}), lost)
    yield holds(lost.is_positive and (1 - lost).together().is_positive)
    yield same(lost.subs(alpha, 0), 0)
