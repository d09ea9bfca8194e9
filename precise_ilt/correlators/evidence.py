"""Tests of a reading against its numbers. These heuristics only refuse, or drop a mean."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from precise_ilt.correlators.columns import Column, size_of
from precise_ilt.correlators.correlator import Correlator, ambiguous, rough
from precise_ilt.correlators.headers import Layout
from precise_ilt.correlators.reading import Reading
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Record

_SLICES_TRIED = 24
_FEWEST = 3
"""Of the samples, and of the slices, from which anything is concluded."""
_NEAR_MEAN = 3e-3
"""A row this near to the mean of the others, in their standard deviations, is that mean."""
_OTHER_SIZE = 10
"""Numbers that differ by this factor are not of one kind."""


def as_array(records: Sequence[Record], width: int | None = None) -> Any:
    return np.array([[rough(cell) for cell in record.cells[:width]] for record in records])


def interleaved_part(records: Sequence[Record], reading: Reading) -> str | None:
    """The part to take, if real and imaginary parts stand in turn."""
    width = len(records[0].cells)
    if width % 2 or width < 2 * _FEWEST:
        return None
    means = np.abs(as_array(records[:200], 8).mean(0))
    dips = _OTHER_SIZE * means[1:-1] < np.minimum(means[:-2], means[2:])
    larger = "real" if dips[::2].all() else "imag" if dips[1::2].all() else None
    if larger and reading.part is None and reading.rows is None:
        raise ambiguous(
            "every second column is much smaller than its neighbours",
            ("they hold real and imaginary parts in turn", f"--part {larger}"),
            ("each is a time", "--rows configurations"),
        )
    return larger and reading.part


def require_no_row_of_errors(rows: Sequence[Record]) -> None:
    if found := _error_among(as_array(rows, _SLICES_TRIED)):
        raise InputError(
            f"{rows[found[0]].place} is the error of the other rows, and no sample; remove it and "
            f"any mean, and give --samples {found[1]}"
        )


def require_only_samples(
    samples: Sequence[Record], others: Sequence[Record], layout: Layout, reading: Reading
) -> None:
    """An error beside the columns of samples is none of them, and shows of what kind they are."""
    values, places = as_array(samples, _SLICES_TRIED), layout.where("samples")
    if found := _error_among(values):
        i, kind = found
        remedy = f"give {layout.option(_=places[: i + 1])}"
        if i == len(samples) - 1:
            remedy = "remove it and any mean, and give"
        raise InputError(
            f"{samples[i].place} is the error of the other columns, and no sample; {remedy} "
            f"--samples {kind}"
        )
    for other in others:
        _require_its_kind(other, values, reading.samples or layout.samples)
    if not (reading.columns or reading.rows):
        _require_one_size(samples, values)


def _error_among(values: Any) -> tuple[int, str] | None:
    """The position and the kind of an error that stands, perhaps after a mean, at either end."""
    last = len(values) - 1
    trials = [(i, values[i + 1 :]) for i in range(min(3, last))]
    trials += [(last, values[:-1]), (last, values[:-2])]
    kinds = ((i, _kind_with_error(values[i], rest)) for i, rest in trials)
    return next(((i, kind) for i, kind in kinds if kind), None)


def _kind_with_error(error: Any, samples: Any) -> str | None:
    """What the samples are, if this is their error."""
    if (count := len(samples)) < _FEWEST:
        return None
    with np.errstate(all="ignore"):
        ratios = error / samples.std(0, ddof=1)
    ratios = ratios[np.isfinite(ratios)]
    if len(ratios) < _FEWEST or not (ratios > 0).all():
        return None
    factors = {"configurations": count**-0.5, "bootstrap": 1, "jackknife": (count - 1) / count**0.5}
    misses = {kind: np.abs(np.log(ratios / x)).max() for kind, x in factors.items()}
    kind = min(misses, key=misses.__getitem__)
    allowed = 0.05 + 0.6 / count  # for rounding, and for N in the place of N − 1
    return kind if misses[kind] < allowed else None


def _require_its_kind(error: Record, samples: Any, said: str | None) -> None:
    kind = _kind_with_error(as_array([error], _SLICES_TRIED)[0], samples)
    mere_deviation = said and kind == "bootstrap"  # samples of any kind have one
    if kind and kind != (said or "configurations") and not mere_deviation:
        raise InputError(
            f"{error.place} is the error that the samples have if they are of the kind {kind}; "
            f"give --samples {kind}"
        )


def _require_one_size(samples: Sequence[Record], values: Any) -> None:
    sizes = np.array([size_of(row) for row in values])
    usual = np.median(sizes)
    odd = np.flatnonzero((_OTHER_SIZE * sizes < usual) | (sizes > _OTHER_SIZE * usual))
    if len(odd):
        raise InputError(
            f"{samples[odd[0]].place} is not of the size of the other columns, so it may be no "
            "sample; leave it out as in --columns t,_,_,samples, or keep it with --rows times"
        )


def without_the_mean(correlator: Correlator) -> None:
    """A first or last row that is the mean of the others is no sample, and a sign of resampling."""
    if correlator.central or len(correlator.ensembles) != 1:
        return
    records = correlator.ensembles[0][0]
    if len(records) <= _FEWEST:
        return
    values = as_array(records, _SLICES_TRIED)
    for end, rest in (0, slice(1, None)), (-1, slice(-1)):
        mean = records[end]
        if _is_mean(values[end], values[rest], Column(mean.cells).digits):
            if correlator.samples is None:
                raise InputError(
                    f"{mean.place} is the mean of the other samples, as is usual for resampled "
                    "data; say what they are with --samples jackknife, bootstrap or configurations"
                )
            correlator.ensembles = [[records[rest]]]
            correlator.kind += f", less the mean in {mean.place}"
            return


def _is_mean(row: Any, samples: Any, digits: float) -> bool:
    with np.errstate(all="ignore"):
        spread = samples.std(0)
        rounding = np.minimum(np.abs(row) * 10.0 ** (1 - digits), spread / 10)
        near = np.abs(row - samples.mean(0)) <= _NEAR_MEAN * spread + rounding
        varying = spread > 1e-14 * np.abs(row)
    return bool(varying.sum() >= _FEWEST and near[varying].all())
