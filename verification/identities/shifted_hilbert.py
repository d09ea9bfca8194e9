"""The Hilbert matrix 1/(n + m + λ), for a first time and a weight on the lattice."""

from collections.abc import Iterator

from sympy import (
    Abs,
    I,
    Mul,
    cancel,
    exp,
    gamma,
    hyper,
    integrate,
    log,
    pi,
    re,
    sqrt,
    symbols,
)

from precise_ilt.symbolic import (
    a,
    dual_hahn,
    eigenvalue,
    generating_function,
    lattice_energy_basis,
    lattice_norm,
    lattice_time_basis,
    n,
    omega,
    s,
    shift,
)
from precise_ilt.symbolic.lattice import shifted_hahn_function
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.cited import Formula, integral, mu, y
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.series import (
    as_gammas,
    k,
    rational,
    reflected,
    split,
    step_ratio,
    term,
)
from verification.identities.tools.steps import equal, holds

q, z = symbols("q z", positive=True)
index = symbols("n")


def _generating(q: Expr, parameter: Expr = shift) -> Expr:
    """Σ qⁿ F_n"""
    return hyper([mu, 1 - mu], [parameter], cancel(-q / (1 - q))) / (1 - q)


def _squared(expression: Expr) -> Expr:
    """Each squared modulus as a product with the conjugate, which is the value at −s."""
    return expression.replace(
        lambda e: e.is_Pow and isinstance(e.base, Abs) and e.exp.is_even,
        lambda e: (e.base.args[0] * e.base.args[0].subs(s, -s)) ** (e.exp / 2),
    )


@identity(
    "proved",
    "with F_n = ₃F₂(−n, μ, 1−μ; 1, λ; 1): Σ_n qⁿ F_n = ₂F₁(μ, 1−μ; λ; −q/(1−q))/(1−q), and so"
    " a Σ_n e^(−(n+λ/2)aω) v̄_s(na) = |λ_s| v_s(ω)",
    assumptions="λ ≥ 1; 0 < q = e^(−aω) < 1; μ = ½ + is, s real",
    equation="Other domains",
    method="the binomial series for each term of F_n, which converges absolutely for q < ½; then"
    " both sides are analytic in |q| < 1",
)
def shifted_generating_function(slip: Slip) -> Iterator[Step]:
    # Term k of F_n is C(n, k) times a number, and Σ_n C(n, k) qⁿ = q^k/(1 − q)^(k+1).
    binomial = gamma(index + 1) / (gamma(k + 1) * gamma(index - k + 1))
    ratio = step_ratio(term(shifted_hahn_function(index, s, shift))) / step_ratio(binomial)
    factor, series = split(_generating(q, shift + slip(0, 1)))
    yield equal(factor, 1 / (1 - q))
    yield equal(ratio * q / (1 - q), step_ratio(term(series)), rational)
    norm, vector = split(lattice_time_basis(s, n * a, shift=shift))
    yield equal(vector, shifted_hahn_function(n, s, shift))
    total = a * norm * exp(-shift * a * omega / slip(2, 1)) * _generating(q)
    basis = lattice_energy_basis(shift=shift).subs(exp(-a * omega), q)
    basis = basis.replace(hyper, lambda top, bottom, z: hyper(top, bottom, cancel(z)))
    yield equal(total, sqrt(eigenvalue()) * basis)


@identity(
    "proved",
    "Σ_m F_m/(n+m+λ) = |λ_s|² F_n for F_n = ₃F₂(−n, μ, 1−μ; 1, λ; 1)",
    assumptions="λ ≥ 1; n = 0, 1, 2, …; μ = ½ + is, s real",
    equation="eq. (S15)",
    method="by shifted-generating-function the sum is ∫₀¹ q^(n+λ−1) G dq; it converges absolutely"
    " by Darboux's method. Write qⁿ in powers of 1 − q: each gives a classical integral of ₂F₁"
    " (Gradshteyn and Ryzhik 7.512.10), which is that term of |λ_s|² F_n",
)
def shifted_hilbert_eigenvalue_equation(slip: Slip) -> Iterator[Step]:
    j, whole = symbols("j m", integer=True, nonnegative=True)
    yield equal(
        integrate(q ** (n + whole + shift - 1), (q, 0, 1)), 1 / (n + whole + shift + slip(0, 1))
    )
    # ∫₀^∞ y^(c−1) (1+y)^(−σ) ₂F₁(a, b; c; −y) dy, for Re c, Re(a − c + σ), Re(b − c + σ) > 0.
    one, two, power = mu, 1 - mu, shift + j
    excesses = one - shift + power, two - shift + power
    yield holds(all(re(w).is_positive for w in (shift, *excesses)))
    classical = Formula(
        y ** (shift - 1) * (1 + y) ** -power * hyper([one, two], [shift], -y),
        gamma(shift)
        * Mul(*map(gamma, excesses))
        / (gamma(power) * gamma(one + two - shift + power)),
    )
    q_of_y, rest = y / (1 + y), 1 / (1 + y)
    yield equal(rest, 1 - q_of_y)
    integrand = q_of_y ** (shift - 1) * rest**j * _generating(q_of_y) * cancel(q_of_y.diff(y))
    moment = integral(integrand, classical).subs(j, k)
    # qⁿ = Σ_k (−n)_k (1 − q)^k/k!
    summand = term(hyper([-index], [], 1)) * moment
    yield equal(summand.subs(k, 0), eigenvalue() ** slip(1, 2), reflected)
    vector = shifted_hahn_function(index, s, shift + slip(0, 1))
    yield equal(step_ratio(summand), step_ratio(term(vector)), rational)


@identity(
    "proved",
    "a ∫₀^∞ ds v̄_s(na) v̄_s(ma) = δ_nm for v̄_s(na) = |Γ(μ)² Γ(λ−½+is)/Γ(2is)| F_n/(Γ(λ) √(2πa))",
    assumptions="λ ≥ 1; n, m = 0, 1, 2, …; μ = ½ + is",
    equation="eq. (S22)",
    method="Wilson's orthogonality of the continuous dual Hahn polynomials with the positive"
    " parameters ½, ½, λ − ½ (DLMF 18.25): the integrand is theirs, over the root of their norms",
)
def shifted_hilbert_normalisation(slip: Slip) -> Iterator[Step]:
    m, spare = symbols("m", integer=True, nonnegative=True), symbols("spare", nonnegative=True)
    one, two, three = parameters = HALF, HALF, shift - HALF
    yield holds(three.subs(shift, 1 + spare).is_positive)
    root = Mul(*(gamma(p + I * s) for p in parameters)) / gamma(2 * I * s)
    theirs = root * root.subs(s, -s) / (2 * pi)
    for j in n, m:
        norm = gamma(j + one + two) * gamma(j + one + three) * gamma(j + two + three) * gamma(j + 1)
        theirs *= as_gammas(dual_hahn(j, s, *parameters).subs(gamma, gamma)) / sqrt(norm)
    ours = slip(a, 1) * Mul(*(lattice_time_basis(s, j * a, shift=shift) for j in (n, m)))
    yield equal(_squared(ours) / theirs.rewrite(gamma), slip(1, 2), rational)


@identity(
    "proved",
    "at λ = 2 the shifted v̄_s and v_s are the paper's: v̄_s of eq. (28), and v_s in the form of"
    " eq. (S31), √a |λ_s|² G/|N_s|",
    assumptions="a, ω, s > 0; n = 0, 1, 2, …",
    equation="eq. (28), eq. (S31)",
    method="the series are the same, and the positive factors before them have equal squares by"
    " Euler's reflection formula",
)
def shifted_hilbert_is_the_paper_at_two(slip: Slip) -> Iterator[Step]:
    modulus = Abs(lattice_norm(), evaluate=False)
    energy = sqrt(a) * eigenvalue() ** slip(1, 2) * generating_function() / modulus
    pairs = [
        (lattice_time_basis(s, n * a, shift=shift), lattice_time_basis(s, n * a)),
        (lattice_energy_basis(shift=shift), energy),
    ]
    for general, paper in pairs:
        (factor, series), (their_factor, their_series) = split(general), split(paper)
        series = series.subs(shift, slip(2, 3))
        yield holds((series.ap, series.bq) == (their_series.ap, their_series.bq))
        yield equal(series.argument, their_series.argument)
        ratio = (factor / their_factor).subs(omega, log(1 + z) / a)
        positive = ratio.replace(Abs, lambda _: q).replace(
            lambda e: e.func.__name__ == "cosh", lambda _: q
        )
        yield holds(positive.factor().is_positive)
        yield equal(_squared(ratio**2).subs(shift, 2), 1, reflected)
