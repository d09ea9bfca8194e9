"""The lattice bases, and the hypergeometric transformations between their forms."""

from collections.abc import Iterator

from sympy import (
    Function,
    Symbol,
    cancel,
    cosh,
    exp,
    expand,
    gamma,
    hyper,
    log,
    oo,
    pi,
    sqrt,
    tanh,
)

from precise_ilt.symbolic import (
    a,
    alpha,
    eigenvalue,
    generating_function,
    hahn_function,
    lattice_coefficients,
    lattice_delta,
    lattice_energy_basis,
    lattice_time_basis,
    n,
    omega,
    omega2,
    s,
)
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.lattice_notation import (
    energy_basis_in_q,
    energy_basis_scale,
    generating_in,
    index,
    mu,
    operator,
    operator_ratio,
    q,
    recurrence,
    with_modulus,
    with_squared_norm,
    x,
    y,
    z,
)
from verification.identities.tools.series import derivation, rational, reflected, split, term
from verification.identities.tools.steps import equal, holds


def _starts_with(expression: Expr, slope: Expr) -> Iterator[Step]:
    """P·₂F₁(u) is slope·q + O(q²) at q = 0, where u = 0."""
    factor, series = split(expression)
    yield equal(cancel(series.argument).subs(q, 0), 0)
    yield equal((factor / q).together().subs(q, 0), slope)


@identity(
    "proved",
    "Σ_n q^(n+1) F_n = G = z ₂F₁(μ, 1−μ; 2; −z), and so"
    " |λ_s| v_s(ω, a) = a Σ_n e^(−aω(n+1)) v̄_s(an, a) for the v_s of eq. (S31)",
    assumptions="q = e^(−aω) < 1, z = q/(1−q), μ = ½ + is, s ≠ 0 real",
    equation="eq. (S29), eq. (S31), lemma 8",
    method="G is analytic for |q| < 1 and solves q((1−q)²G′)′ = −yG by Gauss's equation, so its"
    " Taylor coefficients have the first value and the recurrence of F_n (hahn-recurrence)",
)
def generating_function_links_the_bases(slip: Slip) -> Iterator[Step]:
    summand = a * q ** (n + slip(1, 0)) * with_modulus(lattice_time_basis(s, a * n))
    scale = sqrt(eigenvalue()) ** slip(1, 2) * energy_basis_scale()
    yield equal(summand / (scale * q ** (n + 1) * hahn_function()), 1)
    yield from _starts_with(generating_in(q), 1)
    yield equal(operator_ratio(generating_in(q)), -y)
    # The operator moves a power by at most one, so three terms reach q^(n+1).
    f = Function("f")
    images = {j: expand(operator(q ** (index + j + 1)) / q ** (index + j + 1)) for j in (-1, 0, 1)}
    yield holds((q * images[0]).expand().as_poly(q).degree() == 2)
    coefficient = sum(f(index + j) * image.coeff(q, -j) for j, image in images.items())
    yield equal(coefficient, recurrence(f, index))


@identity(
    "proved",
    "v_s(ω, a) of eq. (23) equals √a z |λ_s|² ₂F₁(μ, 1−μ; 2; −z)/|N_s|, and is real",
    assumptions="q = e^(−aω) < 1, z = q/(1−q), μ = ½ + is, s ≠ 0 real",
    equation="eq. (23), eq. (S31), lemma 21",
    method="by Gauss's equation both solve q((1−q)²G′)′ = −yG, whose coefficients are real and"
    " whose solution q + O(q²) is unique (Frobenius)",
)
def two_forms_of_the_energy_basis_agree(slip: Slip) -> Iterator[Step]:
    odds = q / (1 - q)
    series = hyper([mu, 1 - mu], [slip(2, 1)], slip(-odds, odds))
    for form in (energy_basis_scale() * odds * series, energy_basis_in_q()):
        yield equal(operator_ratio(form), -y)
        yield from _starts_with(form, energy_basis_scale())
    yield holds(y.is_real and energy_basis_scale().is_real)


@identity(
    "proved",
    "G = B(μ) + B(1−μ), with B(μ) = Γ(μ−½) r^(−μ) ₂F₁(−½, −μ; 3/2−μ; r²)/(4√π Γ(μ+1))",
    assumptions="r = tanh(aω/4); 2μ not an integer, and whole μ by continuity",
    equation="lemma 10",
    method="DLMF 15.8.2 splits G into two Frobenius solutions at r = 0. Each B solves the same"
    " equation, with the same exponent and, by the duplication formula, the same first term",
)
def generating_function_has_two_branches(slip: Slip) -> Iterator[Step]:
    r = Symbol("r", positive=True)
    q_of_r = ((1 - r) / (1 + r)) ** 2
    scale = gamma(mu - HALF) / (slip(4, 2) * sqrt(pi) * gamma(mu + 1))
    branch = r**-mu * hyper([slip(-HALF, HALF), -mu], [3 * HALF - mu], r**2)

    factor, series = split(generating_in(q_of_r))
    # G is even in s, so that s → −s gives the second branch.
    yield holds(set(series.ap) == {mu, 1 - mu} and not factor.has(s))
    yield equal(factor, -series.argument)
    (c,), near = series.bq, cancel(r * factor).subs(r, 0)  # z ~ near/r
    first = gamma(c) * gamma(2 * mu - 1) / (gamma(mu) * gamma(c - 1 + mu)) * near**mu
    duplicated = 2 ** (2 * mu - 2) * gamma(mu - HALF) * gamma(mu) / sqrt(pi)
    yield equal(first.subs(gamma(2 * mu - 1), duplicated) / scale, 1, lambda e: e.simplify())
    yield equal(operator_ratio(branch, r, q_of_r), -y)
    yield equal(operator_ratio(generating_in(q_of_r), r, q_of_r), -y)
    yield equal(q_of_r.subs(r, tanh(x).rewrite(exp)), exp(-4 * x))


@identity(
    "proved",
    "dG/dz = ₂F₁(μ, 1−μ; 1; −z) = P_{−μ}(1 + 2z)",
    assumptions="z = 1/(e^(aω) − 1), any μ = ½ + is",
    equation="lemma 8",
    method="termwise for |z| < 1, and beyond by analytic continuation; the series solves"
    " Legendre's equation and is analytic with the value 1 at 1, which defines P",
)
def generating_function_integrates_legendre(slip: Slip) -> Iterator[Step]:
    factor, series = split(generating_function(s, log(1 + 1 / z)))
    claimed = hyper([mu, 1 - mu], [slip(1, 2)], -z)
    yield equal((factor * term(series)).diff(z) / term(claimed), 1, rational)
    w, degree = Symbol("w"), slip(-mu, mu)
    legendre = claimed.subs(z, (w - 1) / 2)
    value, derivative = derivation(legendre, w)
    yield equal(derivative((1 - w**2) * derivative(value)), -degree * (degree + 1) * value, cancel)
    yield equal(legendre.argument.subs(w, 1), 0)


@identity(
    "proved",
    "ḡ_{a,α}(a(n+1)|ω) = ∫₀^∞ W G F_n ds and δ̄_{a,α}(ω, ω′) = a ∫₀^∞ W G(aω) G(aω′) ds,"
    " with W = 2πsy tanh πs/(π + α cosh πs)",
    assumptions="a, ω, ω′, α > 0; n = 0, 1, 2, …",
    equation="eq. (27), before lemma 7",
    method="the integrands are equal, by two-forms-of-the-energy-basis-agree and Euler's"
    " reflection formula",
)
def lattice_integrals_as_computed(slip: Slip) -> Iterator[Step]:
    weight = slip(2, 1) * pi * s * y * tanh(pi * s) / (pi + alpha * cosh(pi * s))

    def without_generating(integrand: Expr, *energies: Expr) -> Expr:
        for energy in energies:
            integrand *= energy_basis_scale() / lattice_energy_basis(s, energy)
        return with_squared_norm(integrand)

    coefficients, delta = lattice_coefficients(a * (n + slip(1, 2))), lattice_delta()
    yield holds(coefficients.limits == delta.limits == ((s, 0, oo),))
    factor, series = split(without_generating(coefficients.function, omega))
    yield holds(
        hyper([expand(w) for w in series.ap], series.bq, series.argument) == hahn_function()
    )
    yield equal(factor, weight, reflected)
    yield equal(without_generating(delta.function, omega, omega2), a * weight, reflected)
