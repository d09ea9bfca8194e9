"""From a correlator and the user's options to a reconstruction."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from precise_ilt.arithmetic.balls import ball, endpoints, precision
from precise_ilt.arithmetic.exact import Rational, as_text, rational
from precise_ilt.arithmetic.rounding import bits_for, round_rational
from precise_ilt.bounds.limit import doubts
from precise_ilt.catalogue.parameters import Number
from precise_ilt.correlators.reading import Reading
from precise_ilt.correlators.statistics import Statistics, read_statistics
from precise_ilt.errors import ReconstructionWarning, warn
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.reconstruction import diagnostics, plateau
from precise_ilt.reconstruction.cut import of_the_cut
from precise_ilt.reconstruction.estimates import Estimate, estimates, truncation_bounds
from precise_ilt.reconstruction.result import Reconstruction, cells_of
from precise_ilt.reconstruction.settings import Settings, parse


class _Results(NamedTuple):
    cells: list[dict[str, str]]
    """Of each row."""
    chosen: list[Estimate | None]
    """The estimate behind each row."""
    scan: list[Estimate]
    """Every estimate that was made."""
    warnings: list[str]


def reconstruct(
    source: Any,
    *,
    omega: Any,
    alpha: Any,
    tmax: Number,
    method: str = "mellin",
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    a: Number = 1,
    period: Number | None = None,
    threshold: Number = 0,
    weight: Number = 0,
    mass: Number | None = None,
    bin: int = 1,
    key: str | None = None,
    covariance: Any = None,
    rows: str | None = None,
    digits: int = 4,
    tmin: Number | None = None,
    ceiling: Number | None = None,
    parity: str = "even",
    staggered: str | bool = "no",
    constraint: str | None = None,
    first_time: Number | None = None,
    samples: str | None = None,
    columns: str | Sequence[str] | None = None,
    part: str | None = None,
    tail: Number | None = None,
) -> Reconstruction:
    """ρ = a Σ_t g(t) C(t) on the grids `omega` and `alpha`, which may also be "auto".

    `source` is a file, an array with a row for each configuration, gvar or pyerrors numbers, or a
    dict of these with `key`. `first_time`, `samples`, `columns` and `part` say what it holds, and
    `summary` what was read and assumed. Means alone need their `covariance`. `method` is
    "mellin", "least-squares" or "hlt". `digits` are those of the errors. What the statistical
    error does not show comes as a `ReconstructionWarning`.

    >>> samples = [[1, "0.60", "0.37"], [1, "0.61", "0.36"], [1, "0.62", "0.38"]]
    >>> known = {"first_time": 0, "samples": "configurations"}
    >>> reconstruct(samples, omega="0.5", alpha=0, tmax=2, method="least-squares", **known)
    a matrix: 3 configurations, t/a = 0 to 2, not folded
    omega  alpha      value  stat_error
      0.5      0  7.8811e-1    1.056e-2
    """
    options = {
        "omega": omega,
        "alpha": alpha,
        "tmax": tmax,
        "method": method,
        "kernel": kernel,
        "sigma": sigma,
        "a": a,
        "period": period,
        "threshold": threshold,
        "weight": weight,
        "mass": mass,
        "bin": bin,
        "key": key,
        "covariance": covariance,
        "rows": rows,
        "digits": digits,
        "tmin": tmin,
        "ceiling": ceiling,
        "parity": parity,
        "staggered": staggered,
        "constraint": constraint,
        "first_time": first_time,
        "samples": samples,
        "columns": columns,
        "part": part,
        "tail": tail,
    }
    return run(source, parse(options), options)


def run(source: Any, settings: Settings, options: Mapping[str, Any]) -> Reconstruction:
    reading, odd = Reading.parse(options, settings.a), settings.parity == "odd"
    steps = settings.basis.steps
    correlator, shape, data = read_statistics(source, reading, steps, settings.period, odd)
    cells, chosen, scan, warnings = (_on_grid if settings.alphas else _on_plateaus)(settings, data)
    found = [estimate for estimate in chosen if estimate]
    if settings.mass is not None:
        points = [(x.omega, x.alpha) for x in found]
        bounds = iter(truncation_bounds(settings, data, points) if points else ())
        for row, estimate in zip(cells, chosen, strict=True):
            row["truncation_bound"] = next(bounds) if estimate else "nan"
    warnings = diagnostics.of_the_data(settings, shape, data, found) + warnings
    warnings += doubts(settings.data_basis, data)
    warnings += of_the_cut(settings, data, found or scan[-1:])
    for text in warnings:
        warn(ReconstructionWarning(text))
    return Reconstruction(settings, data, cells, chosen, scan, correlator.objects, warnings)


def _on_grid(settings: Settings, data: Statistics) -> _Results:
    alphas = settings.alphas or ()
    points = [(omega, alpha) for omega in settings.omegas for alpha in alphas]
    smaller = [(omega, min(alphas) / diagnostics.NEIGHBOUR) for omega in settings.omegas]
    found = estimates(settings, data, list(dict.fromkeys(points + smaller)))
    scan = [found[point] for point in points]
    last = [found[omega, min(alphas)] for omega in settings.omegas]
    warnings = diagnostics.of_the_regulator(last, found)
    return _Results(list(map(cells_of, scan)), [*scan], scan, warnings)


def _on_plateaus(settings: Settings, data: Statistics) -> _Results:
    # In the null space of a singular covariance hlt has no regulator, and no error to go by.
    if settings.method == "hlt" and data.singular:
        names = ["omega", "alpha", "value", "stat_error"]
        names += ["kernel_distance"] * (settings.kernel is not None) + ["sys_error", "total_error"]
        empty = dict.fromkeys(names, "nan") | {"plateau": "no"}
        rows = [empty | {"omega": as_text(omega)} for omega in settings.omegas]
        return _Results(rows, [None] * len(rows), [], _lost(settings.omegas, settings))
    scans = plateau.scans(replace(settings, digits=plateau.DIGITS), data)
    rows, chosen, lost = [], [], []
    for omega in settings.omegas:
        scan, found = scans[omega], plateau.plateau_of(scans[omega])
        if found and not plateau.is_informative(scan[found.position], found, settings, data):
            found = None
        estimate = scan[found.position if found else 0]
        if found and settings.digits != plateau.DIGITS:
            (estimate,) = estimates(settings, data, [(omega, estimate.alpha)]).values()
        cells = cells_of(estimate) | _errors(estimate, found.systematic if found else 0, settings)
        if not found:
            cells = dict.fromkeys(cells, "nan") | {"omega": cells["omega"]}
            lost.append(omega)
        rows.append(cells | {"plateau": "yes" if found else "no"})
        chosen.append(estimate if found else None)
    warnings = _lost(lost, settings) + diagnostics.of_the_plateaus(
        [x for x in chosen if x], settings
    )
    return _Results(rows, chosen, [x for scan in scans.values() for x in scan], warnings)


def _errors(estimate: Estimate, systematic: Rational, settings: Settings) -> dict[str, str]:
    with precision(bits_for(settings.digits) + 64):
        total = ball(systematic**2 + rational(estimate.stat_error) ** 2).sqrt()
    errors = {"sys_error": rational(systematic), "total_error": endpoints(total)[1]}
    return {name: round_rational(x, settings.digits)[0] for name, x in errors.items()}


def _lost(omegas: Sequence[Rational], settings: Settings) -> list[str]:
    warnings = []
    if omegas:
        listed = ", ".join(map(as_text, omegas[:10])) + ", ..." * (len(omegas) > 10)
        warnings.append(
            f"there is no plateau in alpha at omega = {listed}, so no value is given. Take a wider "
            "kernel or a larger tmax, or look at a grid of alpha"
        )
    if settings.kernel is None:
        warnings.append(
            "without a kernel the limit alpha -> 0 exists only for a smooth density, and not in a "
            "finite volume; give --kernel and --sigma"
        )
    return warnings
