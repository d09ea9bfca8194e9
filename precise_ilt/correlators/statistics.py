"""The mean of a correlator and the covariance of that mean, folded and binned, as rationals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_mat

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.correlators.cells import Reader
from precise_ilt.correlators.columns import Column
from precise_ilt.correlators.correlator import Correlator, Ensemble
from precise_ilt.correlators.health import is_singular, of_replicas
from precise_ilt.correlators.reading import Reading
from precise_ilt.correlators.sources import read_correlator
from precise_ilt.correlators.symmetry import Shape, require_symmetry
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Record
from precise_ilt.files.numbers import read_number
from precise_ilt.files.text import naming


@dataclass(frozen=True)
class Statistics:
    """On t = tmin … tmax."""

    mean: fmpq_mat
    """One row."""
    covariance: fmpq_mat
    histories: list[fmpq_mat]
    """For each ensemble, the deviation of each bin from their mean."""
    positions: list[int]
    fold: fmpq_mat
    """Takes the cells at `positions` to the times."""
    rounding: float
    """The relative accuracy of the covariance: 0 if it comes from configurations."""
    summary: str
    diagnostics: list[str]
    singular: bool = False
    """Whether the covariance is, exactly or within the digits that it was given with."""
    resampled: bool = False
    """Whether the histories are bootstrap samples, whose number is not that of the data."""

    def degrees_of_freedom(self) -> float:
        """The most that the covariance's rank can be, if it comes from configurations alone."""
        counts = [history.nrows() - 1 for history in self.histories]
        return sum(counts) if counts else math.inf

    def __reduce__(self) -> tuple[Any, ...]:
        """flint's matrices cannot be pickled, but their entries can."""
        lists = {name: getattr(self, name).tolist() for name in ("mean", "covariance", "fold")}
        return _restored, (lists, self.positions, self.rounding, self.summary)


def _restored(
    lists: dict[str, Any], positions: list[int], rounding: float, summary: str
) -> Statistics:
    mean, covariance, fold = map(fmpq_mat, lists.values())
    return Statistics(mean, covariance, [], positions, fold, rounding, summary, [])


def read_statistics(
    source: Any, reading: Reading, steps: range, period: Rational | None, odd: bool
) -> tuple[Correlator, Shape, Statistics]:
    """A file or an object, read, tested against its own numbers, folded and binned."""
    correlator = read_correlator(source, reading)
    slices = None if period is None else int(period / reading.a)
    with naming(source):
        shape = Shape(correlator)
        require_symmetry(correlator, shape, reading.a, slices, odd)
        return correlator, shape, statistics(correlator, steps, slices, reading.bin, odd)


def statistics(
    correlator: Correlator, steps: range, period: int | None, bin_: int, odd: bool = False
) -> Statistics:
    """`steps` and `period` count slices."""
    size, folded = len(steps), period is not None and _needs_folding(correlator, period)
    shares = [_shares(n, period if folded else None, odd) for n in steps]
    reader = Reader(correlator, sorted(set().union(*shares)))
    fold = fmpq_mat([[its.get(t, 0) for its in shares] for t in reader.slices])
    bootstrap = correlator.samples == "bootstrap"
    if bin_ > 1 and (bootstrap or not correlator.ensembles):
        found = "bootstrap samples are" if bootstrap else f"{correlator.kind} has"
        raise InputError(f"bin needs configurations, and {found} none")

    mean, covariance = fmpq_mat(1, size), fmpq_mat(size, size)
    diagnostics, rounding, histories = list(correlator.diagnostics), 0.0, []
    if correlator.central:
        mean += reader.matrix([correlator.central]) * fold
    for ensemble in correlator.ensembles:
        samples = [reader.matrix(replica) * fold for replica in ensemble]
        if correlator.samples == "jackknife":
            samples = list(map(_configurations_of_jackknife, samples))
        diagnostics += of_replicas(samples, steps) if len(samples) > 1 else ()
        bins = _binned(samples, bin_)
        count, average = bins.nrows(), _average(bins)
        mean += average - _average(_binned(samples, 1)) if correlator.central else average
        deviations = bins - fmpq_mat(count, 1, [1] * count) * average
        of_the_mean = deviations.transpose() * deviations / (count * (count - 1))
        covariance += of_the_mean * count if bootstrap else of_the_mean
        histories.append(deviations)
    if correlator.covariance or not correlator.ensembles:
        given = reader.given_covariance()
        covariance += fold.transpose() * given * fold
        rounding = _rounding(correlator.covariance, reader.positions)
        if not correlator.ensembles and _is_diagonal(given) and given.nrows() > 1:
            diagnostics.append(
                "the errors of the time slices had to be taken as independent. They rarely are, so "
                "the result's errors may be far off; give the configurations or their covariance"
            )
    if constant := [steps[n] for n in range(size) if covariance[n, n] == 0]:
        raise InputError(
            f"at t/a = {constant[0]} all configurations are the same, so the error is zero; remove "
            "any padding or normalisation"
        )
    summary = _summary(correlator, histories, bin_, period, folded)
    singular = is_singular(covariance, rounding or _sample_rounding(correlator, mean, covariance))
    return Statistics(
        mean,
        covariance,
        histories,
        reader.positions,
        fold,
        rounding,
        summary,
        diagnostics,
        singular,
        bootstrap,
    )


def _configurations_of_jackknife(samples: fmpq_mat) -> fmpq_mat:
    """Sample i is the mean of all the configurations but number i."""
    count = samples.nrows()
    return fmpq_mat(count, 1, [count] * count) * _average(samples) - (count - 1) * samples


def _sample_rounding(correlator: Correlator, mean: fmpq_mat, covariance: fmpq_mat) -> float:
    """Means of few configurations, drawn many times, owe their full rank to their last digits."""
    if correlator.central:
        return 0.0
    count = len(correlator.ensembles[0][0])
    weight = {"bootstrap": 1, "jackknife": count}.get(correlator.samples or "", 1 / count)
    digits = min(16, Column(correlator.ensembles[0][0][0].cells).digits)
    squares = (mean[0, n] ** 2 / covariance[n, n] for n in range(mean.ncols()))
    return (
        weight * float(min(max(squares), fmpq(10**40))) * math.pow(10, -2 * digits) / mean.ncols()
    )


def _shares(n: int, period: int | None, odd: bool) -> dict[int, fmpq]:
    """What each slice contributes to the folded one. The mirror image of t = 0 is itself."""
    if period is None or n in (0, period - n):
        return {n: fmpq(1)}
    return {n: fmpq(1, 2), period - n: fmpq(-1 if odd else 1, 2)}


def _needs_folding(correlator: Correlator, period: int) -> bool:
    """Data that stop at the middle are folded already."""
    last = max(correlator.slices)
    if last > period or period // 2 + 1 < last < period - 1:
        raise InputError(
            f"its last slice is t/a = {last}, which does not fit period/a = {period}; the data "
            "must cover one period or, if they are folded, half of one"
        )
    return last >= period - 1


def _binned(replicas: Sequence[fmpq_mat], size: int) -> fmpq_mat:
    """No bin spans two replicas, and each drops its remainder."""
    rows: list[Any] = []
    for replica in replicas:
        samples = replica.tolist()
        starts = range(0, len(samples) - size + 1, size)
        bins = ([sum(x) / size for x in zip(*samples[i : i + size], strict=True)] for i in starts)
        rows += samples if size == 1 else bins
    if len(rows) < 2:
        count = sum(replica.nrows() for replica in replicas)
        found = f"{count} configurations make fewer than 2 bins of {size}; take a smaller bin"
        raise InputError(found if count > 1 else "a single configuration gives no error; give more")
    return fmpq_mat(rows)


def _average(rows: fmpq_mat) -> fmpq_mat:
    return fmpq_mat(1, rows.nrows(), [1] * rows.nrows()) * rows / rows.nrows()


def _is_diagonal(matrix: fmpq_mat) -> bool:
    return sum(x != 0 for x in matrix.entries()) <= matrix.nrows()


def _rounding(covariance: Sequence[Record], positions: Sequence[int]) -> float:
    if not covariance:
        return 0.0
    cells = [covariance[positions[0]].cells[i] for i in positions]
    if not isinstance(cells[0], str):
        return 1e-16
    return 10.0 ** -min(300, max(read_number(cell).digits or 16 for cell in cells))


def _summary(
    correlator: Correlator, bins: Sequence[fmpq_mat], size: int, period: int | None, folded: bool
) -> str:
    resampled = correlator.samples not in (None, "configurations")
    kind = f"{correlator.samples} samples" if resampled else "configurations"

    def count(ensemble: Ensemble, kept: fmpq_mat) -> str:
        total = sum(map(len, ensemble))
        replicas = f" in {len(ensemble)} replicas" * (len(ensemble) > 1)
        binned = f" ({kept.nrows():,} bins of {size}, {total - size * kept.nrows()} dropped)"
        return f"{total:,} {kind}{replicas}{binned * (size > 1)}, "

    counts = "".join(map(count, correlator.ensembles, bins))
    folding = "taken as folded already" if period else "not folded"
    slices = f"t/a = {min(correlator.slices)} to {max(correlator.slices)}"
    part = {None: "", "real": ", real part", "imag": ", imaginary part"}[correlator.part]
    assumed = ["the first time is 0 (--first-time)"] * (not correlator.timed)
    if correlator.samples is None and not correlator.central:
        assumed.append("the samples are not resampled (--samples)")
    read = f"{correlator.kind}{part}: {counts}{slices}, {'folded' if folded else folding}"
    return f"{read}; assumed: {' and '.join(assumed)}" if assumed else read
