"""Seeded random points of each quantity's domain."""

import math
from collections.abc import Callable
from fractions import Fraction
from operator import mul

from precise_ilt.kernels.named import NAMED
from verification.comparisons import domain_points
from verification.comparisons.chance import Chance, Point, Region


def _basis(c: Chance) -> Point:
    return {"s": c.s(), "t": c.size(1e-40, 1e40)}


def _frequency(c: Chance) -> Point:
    return {"s": c.size(1e-4, c.up_to(50, 300))}


def _thermal_time(c: Chance) -> Point:
    period = c.size(1e-3, 1e3)
    t = period / 2 / (1 + c.choice((c.size(1e-9, 1), c.size(1, 1e20))))
    return {"s": abs(c.s()), "t": t, "period": period, "parity": c.choice(("even", "odd"))}


def _thermal_energy(c: Chance) -> Point:
    period = c.size(1e-3, 1e3)
    omega = c.choice((c.size(1e-12, 1e12), c.size(0.1, 300))) / period
    s = c.size(1e-3, c.up_to(10, 60))
    return {"s": s, "omega": omega, "period": period, "parity": c.choice(("even", "odd"))}


def _pair(c: Chance) -> Point:
    return {"omega": c.size(1e-6, 1e3), "omega2": c.size(1e-6, 1e3)}


def _dual_hahn(c: Chance) -> Point:
    parameters = {f"hahn_{name}": c.size(0.1, 10) for name in "abc"}
    return {"n": c.whole(c.up_to(300, 2000)), "s": c.s(), **parameters}


def _eigenpair(c: Chance) -> Point:
    size = c.whole(c.up_to(20, 64))
    return {"size": size, "k": c.randint(1, size)}


def _component(c: Chance) -> Point:
    point = _eigenpair(c)
    return {**point, "n": c.randrange(point["size"])}


def _time_basis(c: Chance) -> Point:
    a = c.size(0.01, 100)
    return {"s": c.s(), "t": a * c.whole(c.up_to(1000, 10_000)), "a": a}


def _plain_continuum(c: Chance) -> Point:
    omega = c.size(1e-3, 1e3)
    return {"t": c.size(1e-12, 1e6) / omega, "omega": omega, "alpha": c.alpha(1e-60)}


def _regulated_continuum(c: Chance) -> Point:
    point = {"t": c.size(1e-4, 1e3), "omega": c.size(0.1, 10), "alpha": c.alpha(1e-16)}
    return point | c.exponents()


def _smeared(make: Callable[[Chance], Point]) -> Callable[[Chance], Point]:
    def smeared(c: Chance) -> Point:
        point = make(c) | {"alpha": c.alpha(c.up_to(1e-4, 1e-12))}
        return point | c.kernel(point["omega"])

    return smeared


def _unequal_exponents(c: Chance) -> Point:
    p, q = (c.size(0.2, 3) for _ in range(2))
    return {"t": c.size(0.1, 100), "omega": c.size(0.1, 10), "p": c.choice((0, p)), "q": q}


def _plain_lattice(c: Chance) -> Point:
    point = c.lattice()
    steps = c.whole(c.up_to(128, 1024))
    return point | {"t": point["a"] * steps, "alpha": c.alpha(c.up_to(1e-20, 1e-60))}


def _finite(c: Chance) -> Point:
    point, size = c.lattice(1e-2, 5), c.whole(c.up_to(48, 256))
    a, omega = point["a"], point["omega"]
    options: list[Point] = [
        c.kernel(omega),
        {"period": a * (2 * size + c.randrange(9))},
        {"threshold": omega * c.size(0.01, 0.9)},
        {"weight": a * (1 - c.size(0.01, 4))},
    ]
    for option in options:
        point |= c.choice((option, {}))
    alpha = c.choice((0, c.alpha(1e-60)))
    return point | {"t": a * c.randint(1, size), "tmax": a * size, "alpha": alpha}


def _basis_of_a_fit(c: Chance, areas: bool) -> Point:
    """With `areas`, the integral of each b_t must be finite."""
    point, size, first = c.lattice(0.1, 2), c.randint(2, 12 if c.thorough else 6), c.randrange(4)
    a, omega, last = point["a"], point["omega"], first + size - 1
    point |= {"tmin": a * first, "tmax": a * last, "t": a * c.randint(first, last)}
    point["alpha"] = c.choice((0, c.alpha(1e-20), c.alpha(1e-8)))
    if c.random() < 0.5 or (first == 0 and areas):
        point["ceiling"] = omega * (1 + c.size(0.1, 10))
    if c.random() < 0.6:
        # Only a regulator makes the solution unique beyond half the period.
        steps = (last if point["alpha"] else 2 * last) + Fraction(c.randint(2, 2 * last + 2), 2)
        point |= {"period": a * steps, "parity": c.choice(("even", "odd"))}
    if c.random() < 0.5:
        point["threshold"] = omega * c.size(0.01, 0.9)
    if c.random() < 0.5:
        fall = c.size(0.2, 1)
        root = [[c.randint(-9, 9) * fall**n for _ in range(size + 3)] for n in range(size)]
        point["covariance"] = [[sum(map(mul, x, y)) for y in root] for x in root]
    return point


def _whole_fit(c: Chance) -> Point:
    constraint = c.choice(("none", "area"))
    point = _basis_of_a_fit(c, constraint == "area")
    a, omega = point["a"], point["omega"]
    tau = min(point["tmin"], point.get("period", math.inf) - point["tmax"])
    if "ceiling" in point:  # some of these weights make a rate vanish
        weight = c.choice((0, a * c.randint(1, 8), a * c.size(0.1, 8)))
    else:
        weight = c.choice((0 if tau else -a, tau - a * c.size(0.01, 4)))
    named = c.choice(list(NAMED))
    kernels = [None, named, named]
    if c.thorough:
        kernels += ["w^2*(1+erf((c-w)/sigma))/2", "(1-(w/c)^2)^2/(1+exp((w-c)/sigma))"]
    if kernel := c.choice(kernels):
        point |= {"kernel": kernel, "sigma": omega * c.size(0.03, 2)}
    staggered = c.choice(("no", "yes"))
    return point | {"weight": weight, "staggered": staggered, "constraint": constraint}


def _chebyshev(c: Chance) -> Point:
    point = c.lattice(0.05, 5)
    point |= c.kernel(point["omega"])
    formulas = "(c-w)^2*(1+erf((c-w)/sigma))/2", "w^3*atan(w/sigma)/(w+c)"
    kernel = c.choice((point["kernel"], point["kernel"], *formulas))
    threshold = c.choice((0, point["omega"] * c.size(0.01, 0.9)))
    return point | {"k": c.whole(c.up_to(41, 201)) - 1, "kernel": kernel, "threshold": threshold}


def _delta(c: Chance) -> Point:
    omega = c.size(1e-3, 1e3)
    omega2 = c.choice((omega, omega * c.size(1e-3, 1e3)))
    return {"omega": omega, "omega2": omega2, "alpha": c.alpha(1e-60)}


def _lattice_delta(c: Chance) -> Point:
    point = c.lattice()
    return point | {"omega2": c.size(1e-4, 20) / point["a"], "alpha": c.alpha(1e-20)}


def _truncation(c: Chance) -> Point:
    cut = {"tmax": c.size(0.1, 300), "mass": c.size(0.01, 3)}
    return {"omega": c.size(0.01, 10), "alpha": c.alpha(1e-20), **cut}


def _lattice_truncation(c: Chance) -> Point:
    point = c.lattice(0.01, 5)
    cut = {"tmax": point["a"] * c.whole(64), "mass": c.size(c.up_to(0.5, 0.1), 3) / point["a"]}
    return point | cut | {"alpha": c.alpha(1e-8)}


def _model_density(c: Chance, smeared: bool = True) -> Point:
    omega = c.size(0.1, 3)
    point = {"omega": omega, **c.model(omega), **(c.kernel(omega) if smeared else {})}
    return point | {"q": point.get("power", 0) + c.size(1, 3)}


def _continuum_model(c: Chance) -> Point:
    point = _model_density(c, smeared=c.thorough and c.random() < 0.3)
    return point | {"p": point["q"], "alpha": c.alpha(1e-6)}


def _lattice_model(c: Chance) -> Point:
    point = c.lattice(0.1, 2)
    return point | c.model(point["omega"]) | {"alpha": c.alpha(1e-6)}


def _closed(draw: Callable[[Chance], Point]) -> list[Region]:
    return [Region(draw, 40, 10, 200)]


def _integral(draw: Callable[[Chance], Point], quick: int = 2) -> Region:
    return Region(draw, 12, quick, 40)


def _double_integral(draw: Callable[[Chance], Point]) -> Region:
    return Region(draw, 7, 1, 12)


DOMAINS: dict[str, list[Region]] = {
    "eigenvalue": _closed(lambda c: {"s": c.s()}),
    "mellin-factor": _closed(lambda c: {"s": c.s(), "p": c.exponents()["p"]}),
    "mellin-basis": _closed(_basis),
    "mellin-cos": _closed(_basis),
    "mellin-sin": _closed(_basis),
    "conical-basis": [Region(lambda c: _frequency(c) | {"y": 1 + c.size(1e-8, 1e8)}, 30, 8, 200)],
    "bessel-basis": [Region(lambda c: _frequency(c) | {"x": c.size(1e-12, 1e3)}, 30, 8, 200)],
    "last-time-energy-basis": [
        Region(lambda c: _frequency(c) | {"x": c.size(1e-4, 1e3)}, 30, 8, 200)
    ],
    "thermal-time-basis": _closed(_thermal_time),
    "thermal-energy-basis": [Region(_thermal_energy, 20, 4, 60)],
    "continuum-metric": _closed(lambda c: _pair(c) | {"tmax": c.choice((None, c.size(1e-3, 1e3)))}),
    "lattice-metric": _closed(lambda c: _pair(c) | {"a": c.size(1e-3, 10)}),
    "lattice-norm": _closed(lambda c: {"s": c.s()}),
    "dual-hahn": _closed(_dual_hahn),
    "hilbert-eigenvector": _closed(lambda c: {"n": c.whole(c.up_to(1000, 10_000)), "s": c.s()}),
    "hilbert-spectrum": [Region(_eigenpair, 30, 4, 40)],
    "finite-hilbert-eigenvector": [Region(_component, 30, 4, 40)],
    "lattice-time-basis": _closed(_time_basis),
    "lattice-energy-basis": _closed(lambda c: c.lattice(1e-8) | {"s": c.s()}),
    "continuum-coefficients": [
        _integral(_plain_continuum, 4),
        _integral(_regulated_continuum),
        Region(_smeared(_unequal_exponents), 8, 1, 12, "exponents"),
        *domain_points.CONTINUUM_COEFFICIENTS,
    ],
    "lattice-coefficients": [
        _integral(_plain_lattice, 3),
        *domain_points.LATTICE_COEFFICIENTS,
    ],
    "finite-coefficients": [Region(_finite, 25, 10, 200), Region(_whole_fit, 15, 8, 200)],
    "backus-gilbert-coefficients": [Region(lambda c: _basis_of_a_fit(c, True), 25, 20, 200)],
    "chebyshev-coefficients": [_integral(_chebyshev, 4)],
    "continuum-delta": [_integral(_delta), *domain_points.CONTINUUM_DELTA],
    "regular-inverse": [_integral(_delta)],
    "lattice-delta": [
        _integral(_lattice_delta),
        *domain_points.LATTICE_DELTA,
    ],
    "truncation-bound": [_integral(_truncation)],
    "truncation-error": [_integral(_truncation)],
    "lattice-truncation-bound": [_integral(_lattice_truncation, 1)],
    "regulator-bound": [_double_integral(_smeared(lambda c: {"omega": c.size(0.1, 10)}))],
    "model-correlator": _closed(lambda c: c.model(Fraction(1)) | {"t": c.size(1e-4, 1e3)}),
    "model-density": [_integral(_model_density, 6)],
    "continuum-model-density": [_double_integral(_continuum_model)],
    "lattice-model-density": [_double_integral(_lattice_model)],
}
