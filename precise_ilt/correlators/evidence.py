"""Tests of a reading against its numbers. These heuristics only refuse, or drop a mean."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from precise_ilt.correlators.columns import Column, size_of
from precise_ilt.correlators.correlator import Correlator, ambiguous, rough
from precise_ilt.correlators.guess import spelt
from precise_ilt.correlators.headers import Layout
from precise_ilt.correlators.reading import Reading
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Record

_SLICES_TRIED = 24
# A row this near to the mean of the others, in their standard deviations, is that mean.
_NEAR_MEAN = 3e-3


def as_array(records: Sequence[Record], width: int | None = None) -> Any:
    return np.array([[rough(cell) for cell in record.cells[:width]] for record in records])


def interleaved_part(records: Sequence[Record], reading: Reading) -> str | None:
    """The part to take, if real and imaginary parts stand in turn."""
    if len(records[0].cells) % 2 or len(records[0].cells) < 6:
        return None
    means = np.abs(as_array(records[:200], 8).mean(0))
    small_odd = (means[1:-1:2] < 0.1 * np.minimum(means[:-2:2], means[2::2])).all()
    small_even = (means[2::2] < 0.1 * np.minimum(means[1:-1:2], means[3::2])).all()
    if not (small_odd or small_even):
        return "imag" if reading.part == "imag" else None
    if reading.part is None and reading.rows is None:
        raise ambiguous(
            "every second column is much smaller than its neighbours",
            (
                "they hold real and imaginary parts in turn",
                f"--part {'real' if small_odd else 'imag'}",
            ),
            ("each is a time", "--rows configurations"),
        )
    return reading.part


def require_only_samples(
    samples: Sequence[Record], others: Sequence[Record], layout: Layout, reading: Reading
) -> None:
    """An error beside the samples is none of them, and shows of what kind they are."""
    said = reading.samples or layout.samples
    ends = [(i, [*samples[i + 1 :]]) for i in range(3) if len(samples) > i + 3]
    ends += [(len(samples) - 1, list(samples[:-count])) for count in (1, 2) if len(samples) > 4]
    for i, rest in ends:
        if kind := _kind_with_error(samples[i], rest):
            first = layout.where("samples")[0]
            roles = [*layout.roles[:first], *["_"] * (i + 1), "samples"]
            remedy = f"give {spelt(roles)}" if i < 3 else "remove it and any mean, and give"
            raise InputError(
                f"{samples[i].place} is the error of the other columns, and no sample; {remedy} "
                f"--samples {kind}"
            )
    for other in others:
        kind = _kind_with_error(other, samples)
        if kind and kind != (said or "configurations") and not (said and kind == "bootstrap"):
            raise InputError(
                f"{other.place} is the error that the samples have if they are of the kind {kind}; "
                f"give --samples {kind}"
            )
    sizes = np.array([size_of(row) for row in as_array(samples, _SLICES_TRIED)])
    odd = np.flatnonzero((sizes < 0.1 * np.median(sizes)) | (sizes > 10 * np.median(sizes)))
    if len(odd) and not (reading.columns or reading.rows):
        raise InputError(
            f"{samples[odd[0]].place} is not of the size of the other columns, so it may be no "
            "sample; say what the columns are, as in --columns t,_,_,samples"
        )


def _kind_with_error(error: Record, samples: Sequence[Record]) -> str | None:
    count = len(samples)
    if count < 3:
        return None
    factors = {"configurations": count**-0.5, "bootstrap": 1, "jackknife": (count - 1) / count**0.5}
    with np.errstate(all="ignore"):
        ratios = as_array([error], _SLICES_TRIED)[0] / as_array(samples, _SLICES_TRIED).std(
            0, ddof=1
        )
        ratios = ratios[np.isfinite(ratios)]
        if len(ratios) < 3 or not (ratios > 0).all():
            return None
        misses = {kind: np.abs(np.log(ratios / x)).max() for kind, x in factors.items()}
    kind = min(misses, key=misses.__getitem__)
    return kind if misses[kind] < 0.05 + 0.6 / count else None


def without_the_mean(correlator: Correlator) -> None:
    """A first or last row that is the mean of the others is no sample, and a sign of resampling."""
    if correlator.central or len(correlator.ensembles) != 1:
        return
    records = correlator.ensembles[0][0]
    for mean, rest in (records[0], records[1:]), (records[-1], records[:-1]):
        if len(rest) >= 3 and _is_mean(mean, rest):
            if correlator.samples is None:
                raise InputError(
                    f"{mean.place} is the mean of the other samples, as is usual for resampled "
                    "data; say what they are with --samples jackknife, bootstrap or configurations"
                )
            correlator.ensembles = [[rest]]
            correlator.kind += f", less the mean in {mean.place}"
            return


def _is_mean(row: Record, others: Sequence[Record]) -> bool:
    values, samples = as_array([row], _SLICES_TRIED)[0], as_array(others, _SLICES_TRIED)
    with np.errstate(all="ignore"):
        spread = samples.std(0)
        digits = Column(row.cells).digits
        rounding = np.abs(values) * (10 ** (1 - digits) if math.isfinite(digits) else 0)
        allowed = _NEAR_MEAN * spread + np.minimum(rounding, 0.1 * spread)
        telling = spread > 1e-14 * np.abs(values)
        return bool(
            telling.sum() > 2 and (np.abs(values - samples.mean(0)) <= allowed)[telling].all()
        )
