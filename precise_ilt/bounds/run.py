"""From a correlator and the user's options to bounds."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.arithmetic.rounding import round_up
from precise_ilt.bounds.certificate import Certificate
from precise_ilt.bounds.limit import CHI2_DIGITS, Limit, advice, bins_of, data_of
from precise_ilt.bounds.result import Bounds
from precise_ilt.bounds.rows import Found, bounds_at
from precise_ilt.bounds.settings import Settings, parse
from precise_ilt.catalogue.parameters import Number
from precise_ilt.correlators import health
from precise_ilt.correlators.reading import Reading
from precise_ilt.correlators.statistics import Statistics, read_statistics
from precise_ilt.errors import CertificationError, InputError, ReconstructionWarning, warn
from precise_ilt.finite.covariance import is_semidefinite
from precise_ilt.finite.positivity.claims import Data
from precise_ilt.finite.positivity.fit import least_chi2, proof_of_no_fit
from precise_ilt.finite.positivity.quantile import chi2_at_level
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.tables.run import process_count

_LOOSE = 0.01
_SECONDS_PER_ENERGY = 0.6
_WHY_INFINITE = {
    "tail": "the kernel does not provably fall as fast as b_tmin (if staggered, as b_t at the "
    "first odd time), so weight at high energies is "
    "free; give --ceiling, an earlier --tmin, or a kernel that falls faster",
    "threshold": "near the threshold the kernel is unbounded beside the b_t; raise --threshold",
    "ceiling": "the kernel is unbounded at the ceiling; lower --ceiling",
    "even": "at one even time the two kinds of states can cancel; add a time",
    "search": "none could be proved, so this one is loose; try a wider or smoother kernel, or "
    "--ceiling if none is given",
}


def bound(
    source: Any,
    *,
    omega: Any,
    kernel: KernelChoice,
    tmax: Number,
    sigma: Number | None = None,
    tmin: Number | None = None,
    a: Number = 1,
    period: Number | None = None,
    parity: str = "even",
    threshold: Number = 0,
    ceiling: Number | None = None,
    staggered: str | bool = "no",
    level: Number | None = None,
    chi2: Number | None = None,
    delta_chi2: Number | None = None,
    bin: int = 1,
    key: str | None = None,
    covariance: Any = None,
    rows: str | None = None,
    first_time: Number | None = None,
    samples: str | None = None,
    columns: str | Sequence[str] | None = None,
    part: str | None = None,
    digits: int = 4,
    jobs: int | None = 1,
) -> Bounds:
    """The extremes of ∫ κ ρ over all ρ ≥ 0 that fit the data, proved and rounded outward.

    `source`, and the options that say what it holds, are those of `reconstruct`. A density fits if
    its χ² is at most `chi2`, or `delta_chi2` above the least, or within the region that holds the
    true correlator with the probability `level` (0.95 by default). `digits` are those of the width.
    If no density fits, the result has no rows, `fits` is false, and a warning gives advice.

    >>> means = [[1, "0.6", "0.0001"], [2, "0.4", "0.0001"], [3, "0.3", "0.0001"]]
    >>> matrix = [[1, 0.5, 0.25], [0.5, 1, 0.5], [0.25, 0.5, 1]]
    >>> result = bound(means, covariance=matrix, omega="0.5", kernel="exp(-w)", tmax=3, chi2=4)
    >>> print(f"{result[0].lower:.5f} {result[0].upper:.5f}")
    0.59980 0.60020
    """
    options = {"omega": omega, "kernel": kernel, "sigma": sigma, "tmin": tmin, "tmax": tmax, "a": a}
    options |= {"period": period, "parity": parity, "staggered": staggered, "digits": digits}
    options |= {"threshold": threshold, "ceiling": ceiling, "jobs": jobs}
    options |= {"level": level, "chi2": chi2, "delta_chi2": delta_chi2}
    options |= {"bin": bin, "key": key, "covariance": covariance, "rows": rows, "part": part}
    options |= {"first_time": first_time, "samples": samples, "columns": columns}
    result = run(source, parse(options), options)
    for text in result.warnings:
        warn(ReconstructionWarning(text))
    return result


def run(
    source: Any,
    settings: Settings,
    options: Mapping[str, Any],
    advance: Callable[[int], None] = lambda _: None,
) -> Bounds:
    basis = settings.basis
    seconds = len(settings.omegas) * _SECONDS_PER_ENERGY * max(1, basis.size / 32)
    jobs = min(process_count(options["jobs"], seconds), len(settings.omegas))
    reading = Reading.parse(options, basis.a)
    _, shape, statistics = read_statistics(source, reading, basis.steps, basis.period, basis.odd)
    _require_regular(statistics, basis.size)
    data, limit = data_of(basis, statistics), replace(settings.limit, bins=bins_of(statistics))
    chi2, least = limit.chi2(data), least_chi2(data)
    certificate = Certificate(data, chi2, settings.kernel, settings.sigma, [])
    warnings = [
        *statistics.diagnostics,
        *health.of_the_shape(shape, basis.a, basis.period, basis.odd),
    ]
    warnings += _of_the_statistics(statistics, limit, reading.bin)
    found: list[Found] = []
    if least > chi2:
        certificate = replace(certificate, no_fit_coefficients=_no_fit(data, chi2, least))
        warnings.append(
            f"no positive density fits the data: chi2 must be at most {shown(chi2)}, and the least "
            f"is {shown(round_up(least, CHI2_DIGITS))}. {advice(data, limit)}"
        )
    else:
        task = partial(bounds_at, data, chi2, settings.kernel, settings.sigma, settings.digits)
        found = _each(task, settings.omegas, jobs, advance)
        certificate = replace(certificate, rows=[x.row for x in found])
        warnings += [*_of_the_fit(data, limit, chi2, least), *_of_the_rows(found)]
    gaps = [x.gap for x in found]
    return Bounds(
        certificate, limit, round_up(least, CHI2_DIGITS), gaps, statistics.summary, warnings
    )


def _require_regular(statistics: Statistics, size: int) -> None:
    bins = bins_of(statistics)
    few = bins is not None and bins <= size
    if few or statistics.singular or not is_semidefinite(statistics.covariance):
        cause = f"there are only {bins} bins" if few else "or so within its digits"
        raise InputError(
            f"the covariance of the {size} times is singular{':' if few else ','} {cause}. Then "
            "chi2 has no meaning; use fewer times (--tmin, --tmax), a smaller --bin, more "
            "configurations, or a covariance with more digits"
        )


def _no_fit(data: Data, chi2: Rational, least: Rational) -> list[Rational]:
    if (g := proof_of_no_fit(data, chi2)) is None:
        raise CertificationError(
            f"the best density found has chi2 = {shown(round_up(least, 9))}, above the limit "
            f"{shown(chi2)}, but it could not be proved that none fits; move the limit slightly"
        )
    return g


def _each(
    task: Callable[[Rational], Found],
    omegas: Sequence[Rational],
    jobs: int,
    advance: Callable[[int], None],
) -> list[Found]:
    found = {}
    if jobs == 1:
        for omega in omegas:
            found[omega] = task(omega)
            advance(1)
    else:
        from precise_ilt.tables import workers

        with (
            workers.processes(jobs) as pool,
            closing(workers.completed(pool, task, omegas)) as done,
        ):
            for omega, result in done:
                found[omega] = result
                advance(1)
    return [found[omega] for omega in omegas]


def _of_the_statistics(statistics: Statistics, limit: Limit, bin_: int) -> Iterator[str]:
    if not statistics.resampled:
        with np.errstate(all="ignore"):
            yield from health.autocorrelation(
                statistics.histories, np.eye(statistics.mean.ncols()), bin_
            )
    if limit.option == "level" and limit.bins is None:
        yield (
            "level takes this covariance as known exactly. If it was estimated from not many more "
            "configurations than there are times, the bounds are too narrow; give the "
            "configurations, or a larger --chi2"
        )


def _of_the_fit(data: Data, limit: Limit, chi2: Rational, least: Rational) -> Iterator[str]:
    size, best = data.basis.size, shown(round_up(least, CHI2_DIGITS))
    if limit.option == "delta-chi2":
        usual = replace(limit, option="level", value=Rational(999, 1000))
        if least > chi2_at_level(usual.value, size, usual.bins):
            yield (
                f"the least chi2, {best}, is far too large for {size} times, so no positive "
                f"density describes the data and these bounds mean little. {advice(data, usual)}"
            )
    elif chi2 - least < max(1, chi2 / 10):
        yield (
            f"the least chi2, {best}, is near the limit {shown(chi2)}, so few densities fit and "
            "the bounds are narrow by accident; take a higher --level, or a later --tmin"
        )


def _of_the_rows(found: Sequence[Found]) -> Iterator[str]:
    def listed(rows: Sequence[Found]) -> str:
        return ", ".join(shown(x.row.omega) for x in rows[:10]) + ", ..." * (len(rows) > 10)

    for side, name in enumerate(("lower", "upper")):
        for reason, text in _WHY_INFINITE.items():
            if rows := [x for x in found if x.reasons[side] == reason]:
                yield f"there is no finite {name} bound at omega = {listed(rows)}: {text}"
    if loose := [x for x in found if x.gap > _LOOSE and "search" not in x.reasons]:
        yield (
            f"the bounds at omega = {listed(loose)} are true but loose: the nearest density that "
            f"was found is up to {max(x.gap for x in loose):.0%} of the width inside"
        )
