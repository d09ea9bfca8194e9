"""Finite temperature. Each statement is for the even parity and then for the odd one."""

from collections.abc import Iterator
from functools import cache, partial

from sympy import (
    Add,
    DiracDelta,
    Dummy,
    I,
    Integral,
    Limit,
    S,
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
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
    tan,
)

from precise_ilt.symbolic import (
    domains,
    omega,
    period,
    s,
    t,
)
from precise_ilt.symbolic.symbols import HALF, Expr
from verification.identities.tools.calculus import (
    same,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.lattice_notation import (
    x,
)
from verification.identities.tools.notation import (
    Lam,
    over,
    t2,
    u_cos,
    u_sin,
)
from verification.identities.tools.operators import (
    coefficients,
    integrand,
    under_the_limit,
)
from verification.identities.tools.rules import (
    beta,
    limit_of,
)
from verification.identities.tools.statement import Claim, define, unfold
from verification.identities.tools.steps import Step, equal, holds, require
from verification.identities.tools.tables import (
    Formula,
    by_table,
    y,
)
from verification.identities.tools.theorems import Theorem

_ANGLE = pi * t / period
_SIGNS = domains.PARITIES
_WAVES = {"even": cos, "odd": sin}
_weight = define("w", domains.thermal_weight, omega, period)
_kernel = define("K", lambda t: pi / (2 * period) / sin(expand(pi * t / (2 * period))), t)
_BASES = {
    parity: define(
        f"phi_{parity}", partial(domains.thermal_time_basis, parity=parity), s, t, period
    )
    for parity in _SIGNS
}
_TRANSFORMS = {
    parity: define(
        f"psi_{parity}", partial(domains.thermal_energy_basis, parity=parity), s, omega, period
    )
    for parity in _SIGNS
}


def _basis(parity: str, time: Expr) -> Expr:
    return _BASES[parity](s, time, period)


def _with_image(parity: str, time: Expr) -> Expr:
    return exp(-time * omega) + _SIGNS[parity] * exp(-(period - time) * omega)


def _metric(parity: str) -> Expr:
    return _kernel(t + t2) + _SIGNS[parity] * _kernel(t + period - t2)


def _time(x: Expr) -> Expr:
    return 2 * period / pi * atan(x)


@cache
def _algebraic(expression: Expr) -> Expr:
    """Without the circular functions of arctangents."""
    of_angles = expression.replace(lambda e: e.func in (sin, cos) and e.has(atan), expand_trig)
    return factor(of_angles, deep=True)


@cache
def _is_symmetric(parity: str) -> Step:
    """φ(period − t) = ±φ(t), which unfolds an integral to the whole period."""
    mirrored = unfold(_basis(parity, period - t)).replace(
        lambda e: e.func in (sin, tan) and not e.has(log), lambda e: e.func(expand(e.args[0]))
    )
    basis = _algebraic(unfold(_basis(parity, _time(y))))
    return same(_algebraic(mirrored.subs(t, _time(y))), _SIGNS[parity] * basis)


@cache
def _over_all_energies(total: Expr) -> Expr:
    """∫ dω e^(−total·ω) w over the line."""
    spare = symbols("p q", nonnegative=True)
    in_range = {time: period / (2 + p) for time, p in zip((t, t2), spare, strict=True)}
    nu = total / (2 * period)
    require(all(factor(part.subs(in_range)).is_positive for part in (nu, 1 - nu)))
    formula = Formula(Theorem.BETA, y ** (nu - 1) / (1 + y), pi / sin(expand(pi * nu)), start=0)
    integral = Integral(exp(-total * omega) * unfold(_weight(omega, period)), (omega, -oo, oo))
    return by_table(integral, formula, -log(y) / (2 * period))


@identity(
    *(
        Claim(
            over(_with_image(parity, t) * _with_image(parity, t2) * _weight(omega, period), omega),
            "=",
            _metric(parity),
        )
        for parity in _SIGNS
    ),
    given="t, t₂ ≤ period/2",
    equation="Other domains",
    method="the integrand is two functions of ω and their mirror images; on the whole line"
    " y = e^(−2ω·period) makes each a power over 1 + y",
    cites=[Theorem.BETA],
)
def thermal_metric(*claims: Claim) -> Iterator[Step]:
    for claim, sign in zip(claims, _SIGNS.values(), strict=True):
        totals = {t + t2: 1, t + period - t2: sign}
        line = sum(size * exp(-total * omega) for total, size in totals.items())
        line *= unfold(_weight(omega, period))
        yield same(integrand(claim.left, omega, 0, oo), line + line.subs(omega, -omega))
        yield equal(
            sum(size * _over_all_energies(total) for total, size in totals.items()), claim.right
        )


@cache
def _image(parity: str) -> Expr:
    """∫ dt₂ K(t + t₂) φ(t₂) over the whole period, at t = `_time(x)`."""
    kernel = _algebraic(unfold(_kernel(_time(x) + _time(y))) * _time(y).diff(y))
    top = cancel(kernel * _algebraic(unfold(_basis(parity, _time(y)))) * (x + y))
    top = top.replace(lambda e: e.func in (sin, cos), lambda e: e.rewrite(exp))
    return sum(beta(over(wave / (x + y), y), x) for wave in Add.make_args(expand(top, deep=False)))


@identity(
    *(
        Claim(
            Integral(_metric(parity) * _basis(parity, t2), (t2, 0, period / 2)),
            "=",
            Lam(s) * _basis(parity, t),
        )
        for parity in _SIGNS
    ),
    given="t ≤ period/2",
    equation="Other domains",
    method="the symmetry of φ unfolds the range to the whole period, where y = tan(πt₂/(2 period))"
    " gives powers y^(±is) over a linear factor",
    cites=[Theorem.BETA],
)
def thermal_eigenvalue_equation(*claims: Claim) -> Iterator[Step]:
    for claim, parity in zip(claims, _SIGNS, strict=True):
        body = integrand(claim.left, t2, 0, period / 2)
        yield equal(body, unfold(_metric(parity) * _basis(parity, t2)))
        yield _is_symmetric(parity)
        eigenvalue = claim.right / unfold(_basis(parity, t))
        require(not eigenvalue.has(t))
        yield same(_image(parity), eigenvalue * _algebraic(unfold(_basis(parity, _time(x)))))


@identity(
    *(
        Claim(over(_basis(parity, t) * _basis(parity, t2), s), "=", DiracDelta(t - t2))
        for parity in _SIGNS
    ),
    given="t, t₂ < period/2",
    equation="eq. (S3), eq. (S4)",
    method="in the variable −log tan(πt/(2 period)) > 0, φ is the kernel of the cosine or sine"
    " transform",
    cites=[Theorem.FOURIER],
)
def thermal_normalisation(*claims: Claim) -> Iterator[Step]:
    for claim, parity in zip(claims, _SIGNS, strict=True):
        yield holds(claim.right == DiracDelta(t - t2))
        yield equal(integrand(claim.left, s, 0, oo), unfold(_basis(parity, t) * _basis(parity, t2)))
        jacobian = sqrt(_time(x).diff(x) / log(x).diff(x))
        in_log = _algebraic(unfold(_basis(parity, _time(x)))) * jacobian
        yield equal(in_log, sqrt(2 / pi) * _WAVES[parity](s * log(x)))
    yield equal(_time(1), period / 2)


_SCALE = pi / (2 * period)


@identity(
    *(
        Claim(
            Limit(_basis(parity, t) - sqrt(2 * _SCALE) * paper(s, _SCALE * t), period, oo), "=", 0
        )
        for parity, paper in (("even", u_cos), ("odd", u_sin))
    ),
    Claim(Limit(_weight(omega, period), period, oo), "=", 1),
    equation="eq. (6), eq. (S3), eq. (S4)",
    method="the amplitudes have the same limit, and the difference of the phases tends to 0",
    cites=[Theorem.MEAN_VALUE],
)
def thermal_basis_tends_to_the_paper(even: Claim, odd: Claim, weight: Claim) -> Iterator[Step]:
    for claim, wave in (even, cos), (odd, sin):
        difference = under_the_limit(claim.left, period, oo)
        amplitudes = coefficients(difference, [e for e in difference.atoms(wave) if e.has(s)])
        ours, paper = sorted(amplitudes, key=lambda e: not e.has(tan))
        yield equal(amplitudes[ours], unfold(_basis("even", t)).subs(s, 0))
        yield equal(limit_of(amplitudes[ours], period, oo) + amplitudes[paper], claim.right)
        require(not amplitudes[paper].has(period))
        yield equal(limit_of(exp(ours.args[0] / s) / exp(paper.args[0] / s), period, oo), 1)
    yield equal(limit_of(under_the_limit(weight.left, period, oo), period, oo), weight.right)


@cache
def _along_the_rays() -> list[Expr]:
    """∫ dt e^(−ωt) U over the whole period, and its conjugate."""
    below, above = symbols("below above", positive=True)  # 1 − y and 1 + y
    values, scale = [], period / pi
    for side in 1, -1:  # the conjugate takes −s and the rays down
        mu, k = HALF + side * I * s, HALF + side * I * scale * omega
        total = 0
        for start, m, turn, direction in (0, mu, side, -1), (period, 1 - mu, -side, 1):
            time = start - side * I * period * log(y) / pi
            # Both are imaginary, so that their principal logarithms continue the real ones.
            tangent = side * I * (below / above) ** (turn * side)
            sine = turn * I * below * above / (2 * y)
            for function, value in (tan(_ANGLE / 2), tangent), (sin(_ANGLE), sine):
                on_the_ray = function.rewrite(exp).subs(t, time)
                require(same(on_the_ray, value.subs({below: 1 - y, above: 1 + y})))
            power = exp(side * I * s * expand_log(log(tangent / (side * I))) - pi * s / 2)
            root = sqrt(2 * period * sine / (turn * I)) * exp(turn * I * pi / 4)
            body = direction * time.diff(y) * exp(expand(-omega * time)) * power / root
            classical = y ** (k - 1) * below ** (m - 1) * above**-m
            ratio = (body / classical).subs({y: 1, below: 1, above: 1})
            require(same(body, ratio * classical))
            total += ratio * gamma(m) * gamma(k) / gamma(m + k) * hyper([m, k], [m + k], -1)
        values.append(total)
    return values


@identity(
    *(
        Claim(
            Integral(_with_image(parity, t) * _basis(parity, t), (t, 0, period / 2)),
            "=",
            _TRANSFORMS[parity](s, omega, period),
        )
        for parity in _SIGNS
    ),
    equation="lemma 50",
    method="with β the period, φ is 2 Re or 2 Im of U = tan(πt/2β)^(is)/√(2β sin(πt/β)), and its"
    " symmetry unfolds the range. U is analytic on 0 < Re t < β and falls like e^(−π|Im t|/2β), so"
    " the path moves to two rays up from 0 and β, on which y = e^(−π|Im t|/β)",
    cites=[Theorem.RESIDUES, Theorem.EULER_HYPERGEOMETRIC],
)
def thermal_laplace_transform(even: Claim, odd: Claim) -> Iterator[Step]:
    wave = exp(I * s * log(tan(_ANGLE / 2))) / sqrt(2 * period * sin(_ANGLE))
    for claim, parity, turn in (even, "even", S.One), (odd, "odd", -I):
        basis = integrand(claim.left, t, 0, period / 2) / _with_image(parity, t)
        yield equal(basis, unfold(_basis(parity, t))) and _is_symmetric(parity)
        yield same(_frozen(basis), _frozen(turn * wave + wave.subs(s, -s) / turn))
        value, mirrored = _along_the_rays()
        yield equal(claim.right, turn * value + mirrored / turn, _expanded)


@cache
def _frozen(expression: Expr) -> Expr:
    return expression.subs({tan(pi * t / (2 * period)): x, sin(pi * t / period): y})


def _expanded(expression: Expr) -> Expr:
    special = {f: Dummy() for f in expression.atoms(gamma, hyper)}
    products = expand(expression.xreplace(special))
    return expand(products.replace(lambda e: e.is_number and not e.is_Atom, expand_complex))
