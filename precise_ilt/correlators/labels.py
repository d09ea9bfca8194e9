"""Which columns are labels, and of what. These are heuristics, in floating point."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from precise_ilt.correlators.columns import Column, ranks
from precise_ilt.correlators.correlator import ambiguous
from precise_ilt.correlators.headers import LABEL, Layout

MOST_LABELS = 8
"""At either end of a row."""
_FEWEST_TIMES = 4
_CLEAR_EFFECT = 30
"""The variance between a label's groups, over that within one, if the values depend on it."""
_WEAK_EFFECT = 3
_DIGITS_OF_A_MEASUREMENT = 7
"""No label has as many."""


def mark_labels(layout: Layout, columns: Sequence[Column]) -> None:
    """Labels stand before or after the numbers that were measured."""
    if layout.numbers:  # beside a family of names, any other column is a label or a remark
        for i in set(layout.where(None)) - set(layout.numbers):
            layout.roles[i] = "_" if _is_measured(columns[i], columns) else LABEL
        if layout.rows or layout.timed:
            return
    unknown = layout.where(None)
    if all(columns[i].distinct == 1 for i in unknown[:2] + unknown[-2:]):
        layout.assign([i for i in unknown[:1] if columns[i].is_text], LABEL)
    elif layout.where("value"):
        layout.assign([i for i in unknown if not _is_measured(columns[i], columns)], LABEL)
    else:
        layout.assign(_labels_at_one_end(unknown, columns, leading=True), LABEL)
        layout.assign(_labels_at_one_end(layout.where(None)[::-1], columns, leading=False), LABEL)


def _labels_at_one_end(
    inwards: Sequence[int], columns: Sequence[Column], leading: bool
) -> list[int]:
    """A slice may be normalised to 1, padded with 0 or missing, so such a column is kept."""
    found: list[int] = []
    for i in inwards[:-1][:MOST_LABELS]:
        column = columns[i]
        constant = column.distinct == 1 and not column.is_text
        if _is_measured(column, columns) and not (constant and leading):
            break
        found.append(i)
    if leading and len(inwards) == 2:  # too short for a correlator
        return found
    while found and _may_be_a_slice(columns[found[-1]], leading):
        found.pop()
    return found


def _may_be_a_slice(column: Column, leading: bool) -> bool:
    if column.distinct > 1 or column.is_text or column.is_padded:
        return False
    if np.isnan(column.numbers[0]):
        return True
    return column.numbers[0] in (0, 1) and not (leading and column.is_bare)


def _is_measured(column: Column, columns: Sequence[Column]) -> bool:
    if column.is_text or column.is_padded:
        return False
    if not column.is_whole:  # few numbers may be evenly spaced by accident
        few = len(column.cells) <= _FEWEST_TIMES and len(columns) > 3
        return few or not column.counts_from_the_start
    if column.is_counter:
        return False
    # A large measurement is whole if no digit is printed after its point.
    digits = min(_DIGITS_OF_A_MEASUREMENT, max(other.digits for other in columns[-5:]))
    return bool(np.abs(column.numbers).min() >= 10 ** (digits - 1))


def column_with_key(columns: Sequence[Column], key: str) -> list[int]:
    """Of the labels that hold it, the one with the fewest values."""
    ends = [i for i in range(len(columns)) if min(i, len(columns) - 1 - i) < MOST_LABELS]
    holders = [i for i in ends if key in columns[i].names]
    return sorted(holders, key=lambda i: columns[i].distinct)[:1]


def numeric_labels(layout: Layout, columns: Sequence[Column]) -> list[int]:
    labels = layout.where(LABEL)
    return [i for i in labels if not columns[i].is_text and columns[i].distinct > 1]


def time_column(layout: Layout, columns: Sequence[Column], value: int) -> list[int]:
    """The label on which the values depend, if there is any label."""
    labels, values = numeric_labels(layout, columns), columns[value].numbers
    times = [i for i in labels if orders_the_values(columns[i], values)]
    if any(columns[i].distinct >= _FEWEST_TIMES for i in labels):
        times = [i for i in times if columns[i].distinct >= _FEWEST_TIMES]
    times = times or [i for i in labels if columns[i].is_unique][-1:]
    if not times and len(labels) > 1:
        counters = [i for i in labels if columns[i].counts_from_the_start]
        if len(counters) == 1 and columns[counters[0]].effect(ranks(values)) > _WEAK_EFFECT:
            times = counters
    if len(times) > 1 or (labels and not times):
        readings = [
            (f"column {i + 1} is t", layout.option(t=[i], value=[value]))
            for i in (times or labels)[: 2 * MOST_LABELS]
        ]
        if not times:
            readings.append(("the lines are in the order of t", layout.option(value=[value])))
        raise ambiguous("it is not clear which column is the time", *readings)
    return times


def orders_the_values(column: Column, values: Any) -> bool:
    order = ranks(values)
    return column.effect(order) > _CLEAR_EFFECT or _starts_with_the_largest(column, order)


def _starts_with_the_largest(column: Column, order: Any) -> bool:
    """With few configurations or much noise, the first two times still stand out."""
    if column.is_unique or not column.counts_from_the_start:
        return False
    shares = order[column.numbers <= np.unique(column.numbers)[1]] / len(order)
    among_five_largest_times = shares.min() >= 1 - 5 / column.distinct
    return bool(among_five_largest_times and shares.mean() > 0.7)


def sort_labels(layout: Layout, columns: Sequence[Column], values: Any) -> None:
    """A label on which the values depend tells correlators apart, and any other configurations."""
    slices = 1
    for i in layout.where("t"):
        slices, values = columns[i].distinct, _less_the_trend(values, columns[i])
    for i in layout.where(LABEL):
        column = columns[i]
        if column.distinct == 1 or (column.is_unique and slices > 1):
            layout.roles[i] = "_"
        elif not column.is_unique and _are_keys(column, values, slices, layout):
            layout.roles[i] = "key"
        else:
            layout.roles[i] = "cfg"


def _less_the_trend(values: Any, times: Column) -> Any:
    """Each value relative to the mean size at its time."""
    _, groups = np.unique(times.numbers, return_inverse=True)
    sizes = np.bincount(groups, np.abs(np.nan_to_num(values))) / np.bincount(groups)
    return values / np.where(sizes > 0, sizes, 1)[groups]


def _are_keys(column: Column, values: Any, slices: int, layout: Layout) -> bool:
    if layout.where("samples", "error"):  # no line is a configuration
        return True
    stems = {re.sub(r"\d+", "", name) for name in column.names}
    if column.is_text and 2 * len(stems) > column.distinct:  # names, and not run1, run2, …
        return True
    repeats = len(column.cells) / column.distinct / slices
    # Few labels with many rows each may be keys even if their values are alike.
    return repeats > 1 and (column.distinct < repeats or column.effect(values) > _CLEAR_EFFECT)
