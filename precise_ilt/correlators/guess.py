"""The roles of the columns that have no name, from their numbers. In doubt it asks the user."""

from collections.abc import Sequence

import numpy as np

from precise_ilt.correlators import labels
from precise_ilt.correlators.columns import Column, size_of, variations
from precise_ilt.correlators.correlator import SMALL_PART, ambiguous, choose_part, has_error
from precise_ilt.correlators.headers import LABEL, Layout
from precise_ilt.correlators.reading import Reading
from precise_ilt.errors import InputError

_FEWEST_SLICES = 4
"""Fewer columns than this, beside one that is named as the value, are remarks."""
_DOMINATES = 3
"""A correlator changes along t by this many times more than between its samples."""
_FLAT = 0.03
"""A change of log |value| that shows nothing."""
_STEEP = 0.3
"""One that is more than the scatter of noisy samples."""


def complete(layout: Layout, columns: Sequence[Column], reading: Reading) -> None:
    """Give every column a role."""
    labels.mark_labels(layout, columns)
    data = layout.where(None)
    if layout.where("value") and len(data) < _FEWEST_SLICES:
        layout.assign(data, "_")
        _lines_of_values(layout, columns, layout.where("value"), reading)
    elif not data:
        raise InputError("no column looks like a correlator; name the columns with --columns")
    elif reading.rows is None and len(data) <= 2 and len(columns[0].cells) > 1:
        _lines_of_values(layout, columns, data, reading)
    else:
        layout.assign(layout.where("value", "error", "imag"), "_")
        _matrix(layout, columns, data, reading)


def _lines_of_values(
    layout: Layout, columns: Sequence[Column], data: Sequence[int], reading: Reading
) -> None:
    """A line for each time, or for each configuration and time."""
    if len(layout.where("value")) > 1 or len(layout.where("error", "imag")) > 2:
        raise InputError("several columns are named like the correlator; pick one with --columns")
    value = data[0]
    if not layout.where("t"):
        layout.assign(labels.time_column(layout, columns, value), "t")
    labels.sort_labels(layout, columns, columns[value].numbers)
    layout.roles[value] = "value"
    if len(data) == 2:
        layout.roles[data[1]] = _second_column(layout, columns, data)
    if imaginary := layout.where("imag"):
        real_size, imaginary_size = (size_of(columns[i].numbers) for i in (value, imaginary[0]))
        if choose_part(real_size, imaginary_size, reading.part) == "imag":
            layout.roles[value], layout.roles[imaginary[0]] = "real", "value"


def _second_column(layout: Layout, columns: Sequence[Column], data: Sequence[int]) -> str:
    """An error goes with one line for each time, and an imaginary part with many."""
    first, second = (columns[i].numbers for i in data)
    times = layout.where("t")
    repeated = bool(times) and columns[times[0]].distinct * _keys(layout, columns) < len(first)
    signed_or_zero = (second < 0).any() or not second.any()
    small = size_of(second) < SMALL_PART * size_of(first)
    if repeated and signed_or_zero:
        return "imag"
    if times and not repeated and small and not has_error(columns[data[0]].cells[0]):
        return "error"
    readings = [("it is to be left out", layout.option())]
    if not repeated:
        readings.insert(0, ("it is the error", layout.option(error=data[1:])))
        readings.append(("both are samples", layout.option(samples=data)))
    raise ambiguous(f"it is not clear what column {data[1] + 1} holds", *readings)


def _keys(layout: Layout, columns: Sequence[Column]) -> int:
    keys = (columns[i].names for i in layout.where("key"))
    return max(1, len(set(zip(*keys, strict=True))))


def _matrix(
    layout: Layout, columns: Sequence[Column], data: Sequence[int], reading: Reading
) -> None:
    """A row for each configuration, or for each time."""
    numeric = labels.numeric_labels(layout, columns)
    counters = [i for i in numeric if columns[i].counts_from_the_start]
    times = layout.where("t") or (counters or [i for i in numeric if columns[i].is_counter])[-1:]
    rows = reading.rows or layout.rows or ("configurations" if layout.where("cfg") else None)
    if rows is None:
        _require_no_repeated_time(layout, columns, data, layout.where("t") or counters)
        rows = _what_a_row_is(layout, columns, data, times)
    if rows == "times":
        layout.assign(times or numeric[-1:], "t")
        layout.assign(data, "samples")
    else:
        layout.assign(layout.where("t"), LABEL)
        _require_no_constant_slice(layout, columns, data)
        layout.assign(data, "values")
    labels.sort_labels(layout, columns, columns[data[min(1, len(data) - 1)]].numbers)


def _what_a_row_is(
    layout: Layout, columns: Sequence[Column], data: Sequence[int], times: Sequence[int]
) -> str:
    down, across = variations([columns[i] for i in data])
    margin = _DOMINATES if across > _STEEP else _DOMINATES**2
    timed = any(columns[i].is_unique for i in times)
    if down > _DOMINATES * across + _FLAT:
        if timed:
            return "times"
        if all(columns[i].is_unique for i in labels.numeric_labels(layout, columns)):
            raise InputError(
                "the values change along the columns much more than along the rows; if each row is "
                "a time, give --rows times, and otherwise --rows configurations"
            )
    elif timed and columns[times[0]].counts_from_the_start and margin * down > across:
        raise ambiguous(
            "it is not clear what a row is",
            ("it is a configuration", "--rows configurations"),
            ("it is a time", "--rows times"),
        )
    return "configurations"


def _require_no_repeated_time(
    layout: Layout, columns: Sequence[Column], data: Sequence[int], candidates: Sequence[int]
) -> None:
    """A time that repeats, with several columns beside it, is no matrix."""
    for i in (i for i in candidates if not columns[i].is_unique):
        if layout.roles[i] == "t" or labels.orders_the_values(columns[i], columns[data[0]].numbers):
            raise ambiguous(
                f"the values depend on column {i + 1}, which repeats",
                ("it is the time of one value", layout.option(t=[i], value=data[:1])),
                ("it is the time of several samples", "--rows times"),
                ("it is a key", layout.option(key=[i], values=data)),
            )


def _require_no_constant_slice(
    layout: Layout, columns: Sequence[Column], data: Sequence[int]
) -> None:
    """A constant just before the values is a label if it is spelt like one."""
    before = data[0] - 1
    if before not in layout.where(LABEL):
        return
    column = columns[before]
    if column.distinct > 1 or column.is_text or column.is_padded:
        return
    if not column.is_bare or np.isin(column.numbers[0], (0, 1)):
        raise ambiguous(
            f"column {before + 1} is {column.cells[0]} in every row",
            ("it is a label", layout.option(_=[before], values=data)),
            ("it is the first time slice", layout.option(values=[before, *data])),
        )
