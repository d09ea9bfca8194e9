"""Finite temperature. Each statement is for both parities, the upper sign for the even one."""

from collections.abc import Iterator

from sympy import (
    Add,
    Dummy,
    I,
    atan,
    cancel,
    cos,
    exp,
    expand,
    expand_complex,
    expand_log,
    expand_trig,
    factor,
    gamma,
    hyper,
    limit,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
    tan,
)

from precise_ilt.symbolic import (
    eigenvalue,
    mellin_basis,
    mellin_cos,
    mellin_sin,
    omega,
    period,
    s,
    t,
)
from precise_ilt.symbolic.domains import (
    PARITIES,
    thermal_energy_basis,
    thermal_time_basis,
    thermal_weight,
)
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.cited import Formula, integral, y
from verification.identities.tools.calculus import beta_integral, same
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.steps import equal, holds

t2, x = symbols("t2 x", positive=True)
_MELLIN = {"even": mellin_cos, "odd": mellin_sin}


def _kernel(total: Expr) -> Expr:
    """K(t + t′)"""
    return pi / (2 * period) / sin(expand(pi * total / (2 * period)))


def _time(x: Expr) -> Expr:
    return 2 * period / pi * atan(x)


def _algebraic(expression: Expr) -> Expr:
    """Without the circular functions of arctangents."""
    of_angles = expression.replace(lambda e: e.func in (sin, cos) and e.has(atan), expand_trig)
    return factor(of_angles, deep=True)


@identity(
    "proved",
    "with b_t = e^(−tω) ± e^(−(β−t)ω): ∫₀^∞ dω b_t b_t′/(1 + e^(−2βω)) = K(t+t′) ± K(t+β−t′),"
    " where K(τ) = (π/2β)/sin(πτ/2β)",
    assumptions="0 < t, t′ ≤ β/2",
    equation="Other domains",
    method="the integrand is two functions of ω and their mirror images; on the whole line"
    " y = e^(−2βω) makes each Euler's beta integral (DLMF 5.12.3)",
)
def thermal_metric(slip: Slip) -> Iterator[Step]:
    def whole_line(total: Expr) -> Expr:
        return exp(-total * omega) * thermal_weight()

    totals = t + t2, t + period - t2
    folded = [whole_line(total) + whole_line(total).subs(omega, -omega) for total in totals]
    for sign in PARITIES.values():
        one, two = (exp(-u * omega) + sign * exp(-(period - u) * omega) for u in (t, t2))
        integrand = one * two / (1 + exp(-slip(2, 1) * period * omega))
        yield same(integrand, folded[0] + slip(sign, -sign) * folded[1])
    spare = symbols("p q", nonnegative=True)
    in_range = {u: period / (2 + p) for u, p in zip((t, t2), spare, strict=True)}
    energy = -log(y) / (2 * period)
    for total in totals:
        nu = total / (2 * period)
        yield holds(all(factor(part.subs(in_range)).is_positive for part in (nu, 1 - nu)))
        beta = Formula(y ** (nu - 1) / (1 + y), pi / sin(expand(pi * nu)))
        value = integral(-energy.diff(y) * whole_line(total).subs(omega, energy), beta)
        yield equal(value, slip(1, 2) * _kernel(total))


@identity(
    "proved",
    "with φ_s = √(2/(β sin(πt/β))) cos(s log tan(πt/2β)), or sin if odd:"
    " ∫₀^{β/2} dt′ [K(t+t′) ± K(t+β−t′)] φ_s(t′) = |λ_s|² φ_s(t)",
    assumptions="0 < t ≤ β/2; s real",
    equation="Other domains",
    method="φ_s(β − t) = ±φ_s(t) unfolds the range to 0 < t′ < β, where y = tan(πt′/2β) gives"
    " Euler's beta integral (DLMF 5.12.3) for each of y^(±is)",
)
def thermal_eigenvalue_equation(slip: Slip) -> Iterator[Step]:
    kernel = _algebraic(_kernel(_time(x) + _time(y)) * _time(y).diff(y))
    for parity, sign in PARITIES.items():
        basis = _algebraic(thermal_time_basis(s, _time(y), parity=parity))
        mirrored = thermal_time_basis(s, period - t, parity=parity).replace(
            lambda e: e.func in (sin, tan) and not e.has(log), lambda e: e.func(expand(e.args[0]))
        )
        yield same(_algebraic(mirrored.subs(t, _time(y))), slip(sign, -sign) * basis)
        top = cancel(kernel * basis * (x + y)).replace(
            lambda e: e.func in (sin, cos), lambda e: e.rewrite(exp)
        )
        image = sum(beta_integral(wave, y, x) for wave in Add.make_args(expand(top, deep=False)))
        yield same(image, eigenvalue() ** slip(1, 2) * basis.subs(y, x))


@identity(
    "proved",
    "φ_s(t) √(dt/dx) = √2 u_s^±(x) for x = tan(πt/2β), so ∫₀^∞ ds φ_s(t) φ_s(t′) = δ(t − t′)",
    assumptions="0 < t, t′ < β/2, that is 0 < x < 1; s > 0",
    equation="eq. (S3), eq. (S4)",
    method="Fourier's cosine and sine inversions in −log x > 0, whose kernels are √(2/π) cos and"
    " √(2/π) sin",
)
def thermal_normalisation(slip: Slip) -> Iterator[Step]:
    yield equal(tan(pi * _time(x) / (2 * period)), x)
    yield equal(_time(1), period / 2)
    for parity, wave in ("even", cos), ("odd", sin):
        in_x = _algebraic(thermal_time_basis(s, _time(x), parity=parity)) * sqrt(_time(x).diff(x))
        yield equal(in_x, sqrt(slip(2, 1)) * _MELLIN[parity](s, x))
        yield equal(in_x / sqrt(log(x).diff(x)), sqrt(2 / pi) * wave(s * log(x)))


@identity(
    "proved",
    "as β → ∞, φ_s(t) − √2 (π/2β)^(1/2) u_s^±(πt/2β) → 0: it is 2 Re[η u_s(t)] with"
    " η = (π/2β)^(is), or −i times that if odd. Also b_t → e^(−tω), and the weight tends to 1",
    assumptions="t, ω > 0; s real",
    equation="eq. (6), eq. (S3), eq. (S4)",
    method="the amplitudes and the phases have the same limits, and cos and sin are Lipschitz",
)
def thermal_basis_tends_to_the_paper(slip: Slip) -> Iterator[Step]:
    scale = pi / (slip(2, 1) * period)
    for parity, wave, turn in ("even", cos, 1), ("odd", sin, slip(-I, I)):
        ours = thermal_time_basis(parity=parity)
        paper = sqrt(2 * scale) * _MELLIN[parity](s, scale * t)
        (one,), (two,) = ([e for e in side.atoms(wave) if e.has(s)] for side in (ours, paper))
        yield equal(limit(ours / one, period, oo), paper / two)
        yield equal(limit(exp(one.args[0] / s) / exp(two.args[0] / s), period, oo), 1)
        branch = exp(I * s * log(scale)) * mellin_basis()
        yield same(paper, turn * branch + branch.subs(s, -s) / turn)
    yield equal(limit(exp(-(period - t) * omega), period, oo), 0)
    yield equal(limit(thermal_weight(), period, oo), 1)


@identity(
    "proved",
    "∫₀^{β/2} dt b_t(ω) φ_s(t) = 2 Re E_s(ω), or 2 Im if odd, where E_s = (√β/π) [i^μ L(μ) +"
    " e^(−βω) (−i)^(1−μ) L(1−μ)] and L(m) = B(m, k) ₂F₁(m, k; m+k; −1)",
    assumptions="β, ω > 0; μ = ½ + is, s real; k = ½ + iβω/π",
    equation="lemma 50",
    method="φ_s is 2 Re or 2 Im of U_s = tan(πt/2β)^(is)/√(2β sin(πt/β)), and its symmetry unfolds"
    " the range. U_s is analytic on 0 < Re t < β and falls like e^(−π|Im t|/2β), so Cauchy's"
    " theorem moves the path to two rays up from 0 and β. On each, y = e^(−π|Im t|/β) gives"
    " Euler's integral for ₂F₁ (DLMF 15.6.1)",
)
def thermal_laplace_transform(slip: Slip) -> Iterator[Step]:
    angle = pi * t / period
    wave = exp(I * s * log(tan(angle / 2))) / sqrt(2 * period * sin(angle))
    conjugate = wave.subs(s, -s)
    yield same(_frozen(thermal_time_basis()), _frozen(wave + conjugate))
    yield same(_frozen(thermal_time_basis(parity="odd")), _frozen((wave - conjugate) / slip(I, -I)))

    below, above = symbols("below above", positive=True)  # 1 − y and 1 + y
    values, scale = [], slip(1, 2) * period / pi
    for side in 1, -1:  # the conjugate takes −s and the rays down
        mu, k = HALF + side * I * s, HALF + side * I * scale * omega
        total = 0
        for start, m, turn, direction in (0, mu, side, -1), (period, 1 - mu, -side, 1):
            time = start - side * I * period * log(y) / pi
            # Both are imaginary, so that their principal logarithms continue the real ones.
            tangent = side * I * (below / above) ** (turn * side)
            sine = turn * I * below * above / (2 * y)
            for function, value in (tan(angle / 2), tangent), (sin(angle), sine):
                on_the_ray = function.rewrite(exp).subs(t, time)
                yield same(on_the_ray, value.subs({below: 1 - y, above: 1 + y}))
            power = exp(side * I * s * expand_log(log(tangent / (side * I))) - pi * s / 2)
            root = sqrt(2 * period * sine / (turn * I)) * exp(turn * I * pi / 4)
            integrand = direction * time.diff(y) * exp(expand(-omega * time)) * power / root
            euler = y ** (k - 1) * below ** (m - 1) * above**-m
            ratio = (integrand / euler).subs({y: 1, below: 1, above: 1})
            yield same(integrand, ratio * euler)
            total += ratio * gamma(m) * gamma(k) / gamma(m + k) * hyper([m, k], [m + k], -1)
        values.append(total)
    yield equal(thermal_energy_basis(), values[0] + values[1], _expanded)
    yield equal(thermal_energy_basis(parity="odd"), (values[0] - values[1]) / I, _expanded)


def _frozen(expression: Expr) -> Expr:
    return expression.subs({tan(pi * t / (2 * period)): x, sin(pi * t / period): y})


def _expanded(expression: Expr) -> Expr:
    special = {f: Dummy() for f in expression.atoms(gamma, hyper)}
    products = expand(expression.xreplace(special))
    return expand(products.replace(lambda e: e.is_number and not e.is_Atom, expand_complex))
