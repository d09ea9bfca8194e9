"""From a file or an object, and what the user says of it, to a correlator."""

from collections.abc import Mapping
from typing import Any

from precise_ilt.arithmetic.exact import shown
from precise_ilt.correlators.correlator import Correlator
from precise_ilt.correlators.evidence import without_the_mean
from precise_ilt.correlators.objects import from_mapping, from_object
from precise_ilt.correlators.pyerrors_json import from_json
from precise_ilt.correlators.reading import Reading
from precise_ilt.correlators.text import from_text
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Record, content_of, read_matrix
from precise_ilt.files.text import naming


def read_correlator(source: Any, reading: Reading) -> Correlator:
    with naming(source):
        correlator = _by_format(content_of(source), reading)
        _apply(reading, correlator)
        without_the_mean(correlator)
    if reading.covariance is not None:
        _add_covariance(correlator, reading.covariance)
    return correlator


def _by_format(content: Any, reading: Reading) -> Correlator:
    if isinstance(content, str):
        if content.lstrip()[:1] == "{" and content.lstrip().lstrip("{ \t\n")[:1] == '"':
            if reading.columns:
                raise InputError("a pyerrors file has no columns; leave out --columns")
            return from_json(content, reading.key)
        return from_text(content, reading)
    if isinstance(content, Mapping):
        return from_mapping(content, reading)
    return from_object(content, reading)


def _apply(reading: Reading, correlator: Correlator) -> None:
    """What only the user can know."""
    if (first := reading.first_slice) is not None:
        if correlator.timed and min(correlator.slices) != first:
            raise InputError(
                f"it gives its own times, from t = {shown(min(correlator.slices) * reading.a)}; "
                "leave out --first-time or, if they are no times, name their column _ in --columns"
            )
        if not correlator.timed:
            correlator.slices = [first + t for t in correlator.slices]
        correlator.timed = True
    if reading.part == "imag" and correlator.part != "imag":
        raise InputError("it is real, as it is read; leave out --part, or name the column value")
    if reading.samples not in (None, "configurations") and correlator.central:
        raise InputError(f"{correlator.kind} has no resampled data; leave out --samples")
    correlator.samples = reading.samples or correlator.samples


def _add_covariance(correlator: Correlator, source: Any) -> None:
    if correlator.ensembles or correlator.covariance:
        raise InputError(f"a covariance goes with 't C error' columns, not with {correlator.kind}")
    with naming(source):
        rows = read_matrix(source)
        size = len(correlator.slices)
        if (len(rows), len(rows[0].cells)) != (size, size):
            raise InputError(
                f"the covariance is {len(rows)} x {len(rows[0].cells)}, but the correlator has "
                f"{size} times; give a row and a column for each"
            )
    correlator.covariance = [Record(f"{place} of the covariance", cells) for place, cells in rows]
