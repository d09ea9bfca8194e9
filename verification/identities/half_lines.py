"""A first time, a last time or a threshold. φ_s is the basis, and ψ_s its Laplace transform."""

from collections.abc import Iterator

from sympy import (
    Add,
    Dummy,
    I,
    besselk,
    exp,
    expand,
    gamma,
    hyper,
    log,
    pi,
    sqrt,
    symbols,
    tanh,
)

from precise_ilt.symbolic import (
    alpha,
    continuum_coefficients,
    eigenvalue,
    mellin_basis,
    mellin_factor,
    omega,
    omega2,
    s,
    t,
    threshold,
    tmax,
    tmin,
)
from precise_ilt.symbolic.domains import (
    first_time_basis,
    first_time_transform,
    last_time_basis,
    last_time_transform,
)
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.cited import (
    integral,
    kontorovich_lebedev,
    laplace_of_legendre,
    mehler,
    mehler_fock,
    mellin_of_legendre,
    y,
)
from verification.identities.tools.calculus import gamma_integral, same
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.series import k, rational, reflected, split, step_ratio, term
from verification.identities.tools.steps import equal, holds

t2 = symbols("t2", positive=True)
_MEASURE = s * tanh(pi * s)
_root = Dummy("root", positive=True)


@identity(
    "proved",
    "with φ_s = √(s tanh πs/t₀) P(t/t₀): ∫_{t₀}^∞ dt′ φ_s(t′)/(t+t′) = |λ_s|² φ_s(t), and"
    " ∫_{t₀}^∞ dt e^(−ωt) φ_s(t) = ψ_s(ω) = √(2s tanh πs/πω) K_{is}(ωt₀)",
    assumptions="t ≥ t₀ > 0; ω, s > 0; P = P_{−1/2+is}",
    equation="Other domains",
    method="t′ = t₀y gives Mehler's formula, and the classical Laplace transform of P on y > 1",
)
def first_time_eigenvalue_equation(slip: Slip) -> Iterator[Step]:
    basis = tmin * first_time_basis(s, tmin * y)
    image = integral(basis / (t + slip(1, 2) * tmin * y), mehler(t / tmin))
    yield equal(image, eigenvalue() ** slip(1, 2) * first_time_basis())
    transform = integral(exp(-omega * tmin * y) * basis, laplace_of_legendre(omega * tmin))
    yield equal(transform, slip(1, 2) * first_time_transform())


@identity(
    "proved",
    "∫₀^∞ ds φ_s(t) φ_s(t′) = δ(t − t′) for the first time's basis, and"
    " ∫₀^∞ ds ψ_s(ω) ψ_s(ω′)/|λ_s|² = δ(ω − ω′)",
    assumptions="t, t′ > t₀ > 0; ω, ω′ > 0. With t ↔ ω and t₀ = ω₀ it is the threshold's",
    equation="Other domains",
    method="the Mehler–Fock and Kontorovich–Lebedev inversions, with δ(cx) = δ(x)/c",
)
def first_time_normalisation(slip: Slip) -> Iterator[Step]:
    times = first_time_basis() * first_time_basis(s, t2)
    yield equal(times, mehler_fock(t / tmin, t2 / tmin) / slip(tmin, 1))
    energies = first_time_transform() * first_time_transform(s, omega2) / eigenvalue() ** slip(1, 2)
    yield equal(energies, tmin * kontorovich_lebedev(omega * tmin, omega2 * tmin))


@identity(
    "proved",
    "with ψ_s(t) = √(2s tanh πs/πt) K_{is}(ω₀t) and A(t,t′) = ∫_{ω₀}^∞ dω e^(−ω(t+t′)):"
    " ∫₀^∞ dt′ A(t,t′) ψ_s(t′) = |λ_s|² ψ_s(t)",
    assumptions="t, ω₀, s > 0",
    equation="Other domains",
    method="ψ_s is the Laplace transform of P(ω/ω₀) on ω > ω₀. Fubini's theorem, as"
    " |P| ≤ P_{−1/2}, then leaves Euler's integral, Mehler's formula and that transform again",
)
def threshold_eigenvalue_equation(slip: Slip) -> Iterator[Step]:
    def transform(f: Expr, time: Expr) -> Expr:
        integrand = threshold * (exp(-time * omega) * f).subs(omega, threshold * y)
        return integral(integrand, laplace_of_legendre(threshold * time))

    basis = first_time_basis(s, omega, threshold)
    yield equal(transform(basis, t2), first_time_transform(s, t2, threshold))
    over_time = gamma_integral(exp(-omega * t2) * exp(-slip(1, 2) * omega2 * t2), t2)
    inner = threshold * (over_time * basis.subs(omega, omega2)).subs(omega2, threshold * y)
    image = transform(integral(inner, mehler(omega / threshold)), t)
    yield equal(image, eigenvalue() ** slip(1, 2) * first_time_transform(s, t, threshold))


@identity(
    "proved",
    "with φ_s = √(sT tanh πs) P(T/t)/t: ∫₀^T dt′ φ_s(t′)/(t+t′) = |λ_s|² φ_s(t)",
    assumptions="0 < t ≤ T; s > 0",
    equation="Other domains",
    method="t′ = T/y gives Mehler's formula",
)
def last_time_eigenvalue_equation(slip: Slip) -> Iterator[Step]:
    time = tmax / y
    integrand = -time.diff(y) * last_time_basis(s, time) / (t + slip(1, 2) * time)
    yield equal(
        integral(integrand, mehler(tmax / t)), eigenvalue() ** slip(1, 2) * last_time_basis()
    )


@identity(
    "proved",
    "∫₀^∞ ds φ_s(t) φ_s(t′) = δ(t − t′) for the last time's basis",
    assumptions="0 < t, t′ < T",
    equation="Other domains",
    method="the Mehler–Fock inversion in y = T/t, with δ(t − t′) = √|y_t y_t′| δ(y − y′)",
)
def last_time_normalisation(slip: Slip) -> Iterator[Step]:
    one, two = tmax / t, tmax / t2
    jacobian = sqrt(one.diff(t) * two.diff(t2)) ** slip(1, 2)
    yield equal(last_time_basis() * last_time_basis(s, t2), jacobian * mehler_fock(one, two))


@identity(
    "proved",
    "∫₀^T dt e^(−ωt) φ_s(t) = √(sT tanh πs) Σ_k (−2ωT)^k |Γ((k+μ)/2)|²/(2√π k!²),"
    " whose even and odd terms are the two ₂F₃ of the symbolic form",
    assumptions="ω, T, s > 0; μ = ½ + is",
    equation="Other domains",
    method="the exponential's series converges uniformly, and each term is the classical Mellin"
    " transform of P on y > 1; then equal first terms and equal term ratios",
)
def last_time_laplace_transform(slip: Slip) -> Iterator[Step]:
    j, time, mu = symbols("j", integer=True, nonnegative=True), tmax / y, HALF + I * s
    integrand = (
        -time.diff(y) * (-omega * tmax) ** j / y**j / gamma(j + 1) * last_time_basis(s, time)
    )
    printed = (-slip(2, 1) * omega * tmax) ** j * gamma((j + mu) / 2) * gamma((j + 1 - mu) / 2)
    printed *= sqrt(_MEASURE * tmax) / (2 * sqrt(pi) * gamma(j + 1) ** slip(2, 1))
    yield equal(integral(integrand, mellin_of_legendre(j)), printed)
    parts = Add.make_args(expand(last_time_transform(), deep=False))
    yield holds(len(parts) == 2)
    for first, part in enumerate(sorted(parts, key=lambda part: min(split(part)[1].bq) != HALF)):
        factor, series = split(part)
        yield equal(printed.subs(j, first), factor)
        ratio = (printed.subs(j, j + 2) / printed).subs(j, 2 * j + first)
        yield equal(ratio, step_ratio(term(series)).subs(k, j), rational)


def _far_out(expression: Expr) -> Expr:
    """P at large arguments and K at small ones, each by the first terms of its two branches."""

    def legendre(top: Expr, bottom: Expr, z: Expr) -> Expr:
        if set(top) != {HALF + I * s, HALF - I * s} or tuple(bottom) != (1,):
            return hyper(top, bottom, z)
        double = expand(2 * (1 - 2 * z))
        branch = gamma(I * s) / gamma(HALF + I * s) * exp(I * s * log(double)) / sqrt(pi * double)
        return branch + branch.subs(s, -s)

    def macdonald(order: Expr, x: Expr) -> Expr:
        return sum(gamma(nu) * exp(nu * log(2 / x)) / 2 for nu in (order, -order))

    return expression.replace(hyper, legendre).replace(besselk, macdonald)


def _phases(scale: Expr) -> tuple[Expr, Expr]:
    """η and its conjugate, with a symbol for the root that they share."""
    phase = gamma(I * s) / mellin_factor() * exp(I * s * log(2 / scale))
    return _root * phase, _root * phase.subs(s, -s)


def _with_root(expression: Expr) -> Expr:
    return expression.subs(_MEASURE, _root**2)


@identity(
    "proved",
    "as t₀ → 0, φ_s(t) − 2 Re[η u_s(t)] → 0 and ψ_s(ω) − 2 Re[η λ_s u_s*(ω)] → 0, where"
    " η = √(s tanh πs) (2/t₀)^(is) Γ(is)/λ_s has |η| = 1. So φ_s ψ_s tends to the integrand of"
    " eq. (16), 2 Re[u_s*(ω) λ_s u_s*(t)], plus the oscillating 2 Re[η² u_s(t) λ_s u_s*(ω)]",
    assumptions="t, ω, s > 0. With t ↔ ω it is the limit ω₀ → 0 of a threshold",
    equation="eq. (16)",
    method="the classical branches of P at ∞ and of K_{is} at 0, whose corrections are of relative"
    " order t₀²; Euler's reflection formula",
)
def first_time_tends_to_the_paper(slip: Slip) -> Iterator[Step]:
    eta, conjugate = _phases(slip(tmin, 2 * tmin))
    yield equal((eta * conjugate).subs(_root, sqrt(_MEASURE)), slip(1, 2), reflected)
    time = eta * mellin_basis() + conjugate * mellin_basis(-s)
    yield same(_with_root(_far_out(first_time_basis())), time)
    wave = mellin_factor() * mellin_basis(slip(-s, s), omega)
    energy = eta * wave + conjugate * wave.subs(s, -s)
    yield same(_with_root(_far_out(first_time_transform())), energy)
    paper = continuum_coefficients().function * (mellin_factor() * mellin_factor(-s) + alpha)
    oscillating = eta**2 * mellin_basis() * wave + conjugate**2 * (mellin_basis() * wave).subs(
        s, -s
    )
    yield same(time * energy, eta * conjugate * (paper + paper.subs(s, -s)) + oscillating)


@identity(
    "proved",
    "as T → ∞, φ_s(t) − 2 Re[η u_s*(t)] → 0, where η = √(s tanh πs) (2T)^(is) Γ(is)/λ_s has"
    " |η| = 1",
    assumptions="t, s > 0",
    equation="eq. (6)",
    method="the classical branches of P at ∞, whose corrections are of relative order 1/T²;"
    " Euler's reflection formula",
)
def last_time_tends_to_the_paper(slip: Slip) -> Iterator[Step]:
    eta, conjugate = _phases(slip(1 / tmax, tmax))
    yield equal((eta * conjugate).subs(_root, sqrt(_MEASURE)), slip(1, 2), reflected)
    limit = eta * mellin_basis(-s) + conjugate * mellin_basis()
    yield same(_with_root(_far_out(last_time_basis())), limit)
