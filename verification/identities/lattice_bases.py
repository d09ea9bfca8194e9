"""The lattice bases, and the hypergeometric transformations between their forms."""

from collections.abc import Iterator

from sympy import (
    Derivative,
    Function,
    I,
    Sum,
    Symbol,
    cancel,
    exp,
    expand,
    gamma,
    hyper,
    legendre,
    log,
    oo,
    pi,
    sqrt,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import a, alpha, n, omega, omega2, s, t
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.dual_hahn import hahn_recurrence
from verification.identities.tools.calculus import (
    same,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    energy_basis_scale,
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
from verification.identities.tools.notation import (
    F,
    G,
    Lam,
    N_size,
    W,
    over,
    v,
    v_bar,
)
from verification.identities.tools.operators import (
    as_multiple,
    coefficients,
    evaluated,
    integrand,
    rewritten,
    summand,
)
from verification.identities.tools.series import (
    derivation,
    rational,
    reflected,
    split,
    term,
)
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal, holds, require
from verification.identities.tools.theorems import Theorem

_SOLUTIONS = [Theorem.GAUSS_EQUATION, Theorem.FROBENIUS]


def _is_the_solution(expression: Expr, slope: Expr) -> Iterator[Step]:
    """P·₂F₁(u) is slope·q + O(q²) at q = 0, where u = 0, and solves q((1−q)²G′)′ = −yG."""
    factor, series = split(expression)
    yield equal(cancel(series.argument).subs(q, 0), 0)
    yield equal((factor / q).together().subs(q, 0), slope)
    yield equal(operator_ratio(expression), -y)


@identity(
    Claim(Sum(exp(-x * (n + 1)) * F(n, s), (n, 0, oo)), "=", G(s, x)),
    equation="lemma 8",
    method="with q = e^(−x), G is analytic for |q| < 1 and solves q((1−q)²G′)′ = −(s² + ¼)G, so its"
    " Taylor coefficients have the first value and the recurrence of F",
    cites=_SOLUTIONS,
    uses=[hahn_recurrence],
)
def generating_function_sums_the_polynomials(claim: Claim) -> Iterator[Step]:
    yield equal(summand(claim.left, n, 0, oo) / unfold(F(n, s)), exp(-x * (n + 1)))
    yield from _is_the_solution(claim.right.xreplace({x: -log(q)}), 1)
    # The operator moves a power by at most one, so three terms reach q^(n+1).
    sequence = Function("f")
    images = {j: expand(operator(q ** (index + j + 1)) / q ** (index + j + 1)) for j in (-1, 0, 1)}
    yield holds((q * images[0]).expand().as_poly(q).degree() == 2)
    coefficient = sum(sequence(index + j) * image.coeff(q, -j) for j, image in images.items())
    yield equal(coefficient, recurrence(sequence, index))


@identity(
    Claim(v(s, omega, a), "=", sqrt(a) * Lam(s) * G(s, a * omega) / N_size),
    given="s ≠ 0",
    equation="eq. (23), eq. (S31), lemma 21",
    method="with q = e^(−aω), both sides solve q((1−q)²G′)′ = −(s² + ¼)G and start alike at q = 0",
    cites=_SOLUTIONS,
)
def two_forms_of_the_energy_basis_agree(claim: Claim) -> Iterator[Step]:
    for form in claim.right, claim.left:
        in_q = with_modulus(form).xreplace({omega: -log(q) / a})
        yield from _is_the_solution(in_q, energy_basis_scale())


@identity(
    Claim(
        a * Sum(exp(-a * omega * (n + 1)) * v_bar(s, a * n, a), (n, 0, oo)),
        "=",
        sqrt(Lam(s)) * v(s, omega, a),
    ),
    given="s ≠ 0",
    equation="eq. (S29), eq. (23)",
    method="both sides are the same multiple of G",
    uses=[generating_function_sums_the_polynomials, two_forms_of_the_energy_basis_agree],
)
def generating_function_links_the_bases(claim: Claim) -> Iterator[Step]:
    (series,) = generating_function_sums_the_polynomials.formulas
    (forms,) = two_forms_of_the_energy_basis_agree.formulas
    left = evaluated(claim.left, as_multiple, series.at({x: a * omega}))
    yield equal(with_modulus(left / rewritten(claim.right, forms)), 1)


_r, _mu = Symbol("r", positive=True), Symbol("mu")
_branch = define(
    "B",
    lambda mu, r: (
        gamma(mu - HALF)
        * r**-mu
        * hyper([-HALF, -mu], [3 * HALF - mu], r**2)
        / (4 * sqrt(pi) * gamma(mu + 1))
    ),
    _mu,
    _r,
)


@identity(
    Claim(
        G(I * (HALF - _mu), 2 * log((1 + _r) / (1 - _r))),
        "=",
        _branch(_mu, _r) + _branch(1 - _mu, _r),
    ),
    given="r = tanh(x/4) < 1; 2μ is not an integer",
    equation="lemma 10",
    method="G splits into two Frobenius solutions at r = 0. Each B solves the same equation, with"
    " the same exponent and, by the duplication formula, the same first term",
    cites=[*_SOLUTIONS, Theorem.CONNECTION, Theorem.DUPLICATION],
)
def generating_function_has_two_branches(claim: Claim) -> Iterator[Step]:
    q_of_r = ((1 - _r) / (1 + _r)) ** 2
    factor, series = split(claim.left)
    yield holds(set(series.ap) == {_mu, 1 - _mu})
    yield equal(factor, -series.argument)
    (c,), near = series.bq, cancel(_r * factor).subs(_r, 0)  # z ~ near/r
    yield equal(operator_ratio(claim.left, _r, q_of_r), _mu * (_mu - 1))
    scales = coefficients(claim.right, claim.right.atoms(hyper))
    in_order = sorted(scales, key=lambda branch: branch.bq[0].coeff(_mu))
    for power, branch in zip((_mu, 1 - _mu), in_order, strict=True):
        doubled = 2 ** (2 * power - 2) * gamma(power - HALF) * gamma(power) / sqrt(pi)  # Γ(2μ − 1)
        first = gamma(c) * doubled / (gamma(power) * gamma(c - 1 + power)) * near**power
        yield same(scales[branch], first * _r**-power)
        yield equal(branch.argument.subs(_r, 0), 0)
        yield equal(operator_ratio(_r**-power * branch, _r, q_of_r), _mu * (_mu - 1))


_SLOPE = hyper([mu, 1 - mu], [1], -z)


@identity(
    Claim(Derivative(G(s, log(1 + 1 / z)), z), "=", _SLOPE),
    Claim(_SLOPE, "=", legendre(mu - 1, 1 + 2 * z, evaluate=False)),
    equation="lemma 8",
    method="termwise for z < 1; the series solves Legendre's equation and is analytic with the"
    " value 1 at 1, which defines P",
    cites=[*_SOLUTIONS, Theorem.CONTINUATION],
)
def generating_function_integrates_legendre(slope: Claim, named: Claim) -> Iterator[Step]:
    require(isinstance(slope.left, Derivative) and slope.left.variables == (z,))
    (factor, series), (scale, other) = split(slope.left.expr), split(slope.right)
    yield equal((factor * term(series)).diff(z) / (scale * term(other)), 1, rational)
    require(isinstance(named.right, legendre) and isinstance(named.left, hyper))
    degree, w = named.right.args
    yield holds(w == 1 + 2 * z and named.left.argument.subs(z, 0) == 0)
    value, derivative = derivation(named.left, z)
    applied = derivative((1 - w**2) * derivative(value)) / w.diff(z) ** 2
    yield equal(applied, -degree * (degree + 1) * value, cancel)


_coefficients = define("gbar", symbolic.lattice_coefficients, t, omega, alpha, a)
_delta = define("Deltabar", symbolic.lattice_delta, omega, omega2, alpha, a)


@identity(
    Claim(
        _coefficients(a * (n + 1), omega, alpha, a),
        "=",
        over(W(s, alpha) * G(s, a * omega) * F(n, s), s),
    ),
    Claim(
        _delta(omega, omega2, alpha, a),
        "=",
        a * over(W(s, alpha) * G(s, a * omega) * G(s, a * omega2), s),
    ),
    equation="eq. (27), before lemma 7",
    method="the integrands are equal, by Euler's reflection formula",
    uses=[two_forms_of_the_energy_basis_agree],
)
def lattice_integrals_as_computed(*claims: Claim) -> Iterator[Step]:
    (forms,) = two_forms_of_the_energy_basis_agree.formulas
    for claim, energies in zip(claims, ([omega], [omega, omega2]), strict=True):
        body = integrand(claim.left, s, 0, oo)
        for energy in energies:
            body = rewritten(body, forms.at({omega: energy}))
        body = body.replace(hyper, lambda top, bottom, z: hyper([*map(expand, top)], bottom, z))
        ratio = with_squared_norm(body / integrand(claim.right, s, 0, oo))
        require(not ratio.has(hyper))
        yield equal(ratio, 1, reflected)
