"""The symbolic forms against the package, so that what is proved is what is computed."""

from collections.abc import Callable, Iterator
from functools import partial
from inspect import signature
from typing import Any

import sympy
from mpmath import mp

import precise_ilt as ilt
from precise_ilt import symbolic
from precise_ilt.catalogue.quantity import CATALOGUE
from precise_ilt.kernels.named import NAMED
from precise_ilt.symbolic.symbols import Expr
from verification.comparisons.chance import Chance, Point
from verification.comparisons.quantities import disagreement, rounds_to
from verification.runner import Check, Outcome

_DIGITS = 8
Case = tuple[Expr, Any]


def _polylog(order: Any, z: Any) -> Any:
    """Jonquière's formula, for z < 0. mpmath's own takes a hundred values of ζ."""
    shift, rest = mp.log(-z) / (2j * mp.pi), 1 - order
    branches = (mp.expjpi(sign * rest / 2) * mp.zeta(rest, 0.5 + sign * shift) for sign in (1, -1))
    return mp.gamma(rest) / (2 * mp.pi) ** rest * mp.fsum(branches)


def _value(expression: Expr) -> Any:
    """Integrands fall at least like e^(−πs/2), and their values at ±s are conjugate."""
    values = {}
    with mp.workdps(_DIGITS + 7):
        for integral in expression.atoms(sympy.Integral):
            f = sympy.lambdify(symbolic.s, integral.function, [{"polylog": _polylog}, "mpmath"])
            end = min(24, integral.limits[0][2].evalf(20))
            edges = [*(s for s in (0, 0.5, 1, 2, 3, 5, 8, 12, 17) if s < end), mp.mpf(end)]
            half = mp.quad(f, edges, method="gauss-legendre", maxdegree=3).real
            values[integral] = sympy.Float(half if integral.limits[0][1] == 0 else 2 * half, 20)
        real, imaginary = expression.xreplace(values).evalf(_DIGITS + 7).as_real_imag()
        return mp.mpc(real, imaginary)


def _draw(chance: Chance) -> Point:
    """A value for every parameter, of a size that plain quadrature can take."""
    names = "s omega omega2 alpha mass p q hahn_a hahn_b hahn_c sigma a".split()  # noqa: SIM905
    point = {name: sympy.Rational(chance.size(0.3, 0.9)) for name in names}
    steps = {"t": point["a"] * chance.randint(1, 4), "tmax": point["a"] * chance.randint(5, 9)}
    steps |= {"period": 2 * steps["tmax"], "x": 3 * point["mass"], "y": 1 + 3 * point["mass"]}
    return point | steps | {"n": chance.randint(1, 9), "omega2": point["omega2"] + 1}


def _variants(name: str, point: Point) -> list[Point]:
    """The other domains and the other regulator, for the forms that have them."""
    t, a, cut = point["t"], point["a"], {"regulator": "cutoff"}
    ends = [{"tmin": 2 * t / 3}, {"tmax": point["tmax"]}, {"threshold": point["omega"] / 2}]
    periods = [{"period": point["period"], "parity": parity} for parity in ("even", "odd")]
    shifted = [{"shift": 1 + 3 * point["mass"]}]
    variants: dict[str, list[Point]] = {
        "continuum_coefficients": [{"p": 0, "q": 0} | more for more in (*ends, *periods, cut)],
        "continuum_delta": [cut],
        "lattice_coefficients": [{"t": t + a, "tmin": 2 * a, "weight": a * point["mass"]}, cut],
        "lattice_delta": [cut],
        "lattice_time_basis": shifted,
        "lattice_energy_basis": shifted,
        "thermal_time_basis": [{"parity": "odd"}],
        "thermal_energy_basis": [{"parity": "odd"}],
    }
    return variants.get(name, [])


def _namesake(name: str, point: Point, form: Callable[..., Expr] | None = None) -> Iterator[Case]:
    quantity, own = CATALOGUE[name.replace("_", "-")], getattr(symbolic, name)
    usual = [p.name for p in signature(own).parameters.values() if p.kind != p.KEYWORD_ONLY]
    for variant in [{}] if form else [{}, *_variants(name, point)]:
        given = {key: point[key] for key in usual} | variant
        yield (form or own)(**given), quantity.function(**given, digits=_DIGITS)


def _kernel(point: Point) -> Iterator[Case]:
    centre, width, energy = point["omega"], point["sigma"], point["omega2"]
    for name in NAMED:
        at_a_peak = ilt.model_density(
            "peaks", centre, peaks=[(1, energy)], kernel=name, sigma=width, digits=_DIGITS
        )
        yield symbolic.kernel(name, energy, centre, width), at_a_peak


def _kernel_transform(point: Point) -> Iterator[Case]:
    t, centre, alpha, width = (point[key] for key in ("t", "omega", "alpha", "sigma"))
    plain = symbolic.continuum_coefficients(t, centre, alpha)
    rest = plain.function / symbolic.mellin_basis(-symbolic.s, centre)
    for name in NAMED:
        integrand = symbolic.kernel_transform(name, symbolic.s, centre, width) * rest
        ours = ilt.continuum_coefficients(
            t, centre, alpha, kernel=name, sigma=width, digits=_DIGITS
        )
        yield sympy.Integral(integrand, *plain.limits), ours


def _from_generating_function(s: Expr, omega: Expr, a: Expr) -> Expr:
    """Eq. (S31)"""
    factor = sympy.sqrt(a) * symbolic.eigenvalue(s) / abs(symbolic.lattice_norm(s).evalf(30))
    return factor * symbolic.generating_function(s, a * omega)


def _through(name: str, form: Callable[..., Expr]) -> Callable[[Point], Iterator[Case]]:
    return lambda point: _namesake(name, point, form)


_EXPANDED = _through("lattice_energy_basis", partial(symbolic.small_a_expansion, 12))
_WITHOUT_NAMESAKE: dict[str, Callable[[Point], Iterator[Case]]] = {
    "branch_series": _EXPANDED,
    "continuum_delta_closed_form": _through(
        "continuum_delta", symbolic.continuum_delta_closed_form
    ),
    "generating_function": _through("lattice_energy_basis", _from_generating_function),
    "hahn_function": _through(
        "hilbert_eigenvector", lambda n, s: symbolic.eigenvalue(s) * symbolic.hahn_function(n, s)
    ),
    "kernel": _kernel,
    "kernel_transform": _kernel_transform,
    "small_a_expansion": _EXPANDED,
}


def _compare(name: str, seed: int, thorough: bool) -> Outcome:
    chance, points = Chance(f"{seed} {name}"), 0
    for _ in range(10 if thorough else 1):
        point = _draw(chance)
        for form, ours in _WITHOUT_NAMESAKE.get(name, partial(_namesake, name))(point):
            if not rounds_to(ours, theirs := _value(form)):
                return disagreement(point, ours, theirs)
            points += 1
    return {"status": "agreed", "points": points}


def checks(seed: int, thorough: bool) -> Iterator[tuple[Outcome, Check]]:
    for name in symbolic.__all__:
        if not isinstance(form := getattr(symbolic, name), sympy.Symbol):
            entry = {
                "name": f"symbolic-{name.replace('_', '-')}",
                "statement": form.__doc__.splitlines()[0],
                "assumptions": f"random parameters near 1, seed {seed}",
                "equation": f"precise_ilt.symbolic.{name}",
                "method": "the expression, evaluated by mpmath, against the certified digits",
            }
            yield entry, partial(_compare, name, seed, thorough)
