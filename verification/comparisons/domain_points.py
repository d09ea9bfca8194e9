"""Random points for the coefficients and the deltas: each domain, regulator and kind of kernel."""

from collections.abc import Callable
from fractions import Fraction

from verification.comparisons.chance import Chance, Point, Region

Draw = Callable[[Chance], Point]

_FORMULAS = (
    "w^2*(1+erf((c-w)/sigma))/2",
    "(1-(w/c)^2)^2/(1+exp((w-c)/sigma))",
    "cos(w/c)*exp(-w/(c+sigma))",
    "w/((w-c)^2+sigma^2)",
)


def _inside(c: Chance, most: float) -> Fraction:
    """A relative distance from an end of a domain: none, a hair, or an ordinary one."""
    return c.choice((Fraction(0), c.size(1e-6, 1e-2), c.size(0.1, most), c.size(0.1, most)))


def _continuum(c: Chance) -> Point:
    omega = c.size(0.01, 100)
    return {"omega": omega, "t": c.size(0.03, 30) / omega}


def _first_time(c: Chance) -> Point:
    omega = c.size(0.01, 100)
    tmin = c.size(c.up_to(0.03, 1e-4), c.up_to(3, 30)) / omega
    return {"omega": omega, "tmin": tmin, "t": tmin * (1 + _inside(c, 100))}


def _last_time(c: Chance) -> Point:
    omega = c.size(0.01, 100)
    tmax = c.size(c.up_to(0.3, 1e-2), c.up_to(30, 300)) / omega
    return {"omega": omega, "tmax": tmax, "t": tmax / (1 + _inside(c, 100))}


def _threshold(c: Chance) -> Point:
    threshold = c.size(0.01, 100)
    t = c.size(c.up_to(0.03, 1e-4), c.up_to(3, 30)) / threshold
    return {"omega": threshold * (1 + _inside(c, 100)), "threshold": threshold, "t": t}


def _thermal(c: Chance, parity: str) -> Point:
    omega = c.size(0.01, 100)
    period = c.size(c.up_to(0.3, 1e-2), c.up_to(30, 300)) / omega
    t = period / 2 / (1 + _inside(c, c.up_to(30, 1e4)))
    return {"omega": omega, "period": period, "parity": parity, "t": t}


def _lattice(c: Chance) -> Point:
    point = c.lattice(c.up_to(0.05, 1e-3), 5)
    return point | {"t": point["a"] * c.whole(c.up_to(32, 256))}


def _shifted_lattice(c: Chance) -> Point:
    point, first = _lattice(c), c.choice((0, 1, 2, 3, c.whole(c.up_to(8, 64))))
    a = point["a"]
    shift = c.choice((2 * first or 1, 1 + _inside(c, 30)))  # the lambda of 1/(n + m + lambda)
    return point | {
        "tmin": a * first,
        "weight": a * (2 * first - shift),
        "t": point["t"] + a * (first - 1),
    }


def _pair(draw: Draw) -> Draw:
    def pair(c: Chance) -> Point:
        point = {key: value for key, value in draw(c).items() if key != "t"}
        return point | {"omega2": point["omega"] * c.choice((1, c.size(0.1, 10)))}

    return pair


def _kernel(c: Chance, point: Point, formula: bool) -> Point:
    omega = point["omega"]
    if point.get("weight", 0) > point.get("tmin", 0):  # f_t needs a kernel that falls fast
        return {"kernel": "exp(-((w-c)/sigma)^2)" if formula else "gaussian", "sigma": omega / 8}
    if formula:
        return {"kernel": c.choice(_FORMULAS), "sigma": omega * c.size(0.03, 2)}
    return c.kernel(omega)


def _regulated(draw: Draw, kind: str, regulator: str) -> Draw:
    """`kind` is that of the kernel: none, named, formula, or either of the last two."""

    def regulated(c: Chance) -> Point:
        point = draw(c)
        # Below 1e-12 the direct solve leaves binary64, and takes up to a minute.
        smallest = c.up_to(1e-6, 1e-30 if c.random() < 0.15 else 1e-12)
        if regulator == "cutoff":
            alpha = c.size(smallest if kind == "none" else 1e-4, 3)
        else:
            alpha = c.alpha(smallest)
        if kind != "none":
            formula = kind == "formula" or (kind == "either" and c.random() < 0.4)
            point |= _kernel(c, point, formula)
        return point | {"alpha": alpha, "regulator": regulator}

    return regulated


def _regions(label: str, draw: Draw, *smeared: str) -> list[Region]:
    """The sharp cut of a kernel is a double integral of special functions: thorough runs only."""
    return [
        Region(_regulated(draw, "none", "tikhonov"), 12, 1, 16, label, directly=True),
        *(Region(_regulated(draw, kind, "tikhonov"), 12, 1, 16, label, True) for kind in smeared),
        Region(_regulated(draw, "none", "cutoff"), 12, 1, 16, label),
        Region(_regulated(draw, "either", "cutoff"), 9, 0, 4, label),
    ]


CONTINUUM_COEFFICIENTS = [
    *_regions("directly", _continuum, "named", "formula"),
    *_regions("tmin", _first_time, "either"),
    *_regions("tmax", _last_time, "either"),
    *_regions("threshold", _threshold, "either"),
    *_regions("even", lambda c: _thermal(c, "even"), "either"),
    *_regions("odd", lambda c: _thermal(c, "odd"), "either"),
]
LATTICE_COEFFICIENTS = [
    *_regions("directly", _lattice, "named", "formula"),
    *_regions("tmin", _shifted_lattice, "either"),
]
CONTINUUM_DELTA = _regions("directly", _pair(_continuum), "either")
LATTICE_DELTA = _regions("directly", _pair(_lattice), "either")
