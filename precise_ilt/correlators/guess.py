"""The roles of the columns that have no name, from their numbers. In doubt it asks the user."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from precise_ilt.correlators.columns import Column, size_of, variations
from precise_ilt.correlators.correlator import ambiguous, choose_part, has_error
from precise_ilt.correlators.headers import Layout
from precise_ilt.correlators.reading import Reading
from precise_ilt.errors import InputError

_LABEL = "label"
_MOST_LABELS = 8


def complete(layout: Layout, columns: Sequence[Column], reading: Reading) -> None:
    """Give every column a role."""
    _find_labels(layout, columns, reading)
    data = layout.where(None)
    if layout.where("value") and len(layout.numbers) < 4 and len(data) < 4:
        _assign(layout, data, "_")
        _lines_of_values(layout, columns, layout.where("value"), reading)
    elif not data:
        raise InputError("no column looks like a correlator; name the columns with --columns")
    elif reading.rows is None and len(data) <= 2 and len(columns[0].cells) > 1:
        _lines_of_values(layout, columns, data, reading)
    else:
        _assign(layout, layout.where("value", "error", "imag"), "_")
        _matrix(layout, columns, data, reading)


def spelt(roles: Sequence[str | None]) -> str:
    """As the option that says so."""
    words = []
    for role, run in groupby(roles):
        word = role if role in ("key", "cfg", "t", "value", "error", "values", "samples") else "_"
        words += [word] * (1 if word in ("values", "samples") else len(list(run)))
    return "--columns " + ",".join(map(str, words))


def _assign(layout: Layout, positions: Sequence[int], role: str) -> None:
    for i in positions:
        layout.roles[i] = role


def _with(layout: Layout, **positions: Sequence[int]) -> str:
    """The option for the layout so far, with these roles."""
    roles = ["cfg" if role == _LABEL else role for role in layout.roles]
    for role, its in positions.items():
        roles = [role if i in its else x for i, x in enumerate(roles)]
    return spelt(roles)


def _find_labels(layout: Layout, columns: Sequence[Column], reading: Reading) -> None:
    """Labels stand before or after the numbers that were measured."""
    unknown = layout.where(None)
    if layout.numbers:  # beside a family of names, any other column is a label or a remark
        outside = [i for i in unknown if i not in layout.numbers]
        _assign(layout, [i for i in outside if not _is_measured(columns[i], columns)], _LABEL)
        _assign(layout, [i for i in outside if layout.roles[i] is None], "_")
        if layout.timed:
            return
        unknown = layout.where(None)
    if len(columns[0].cells) < 2 or all(
        columns[i].distinct == 1 for i in unknown[-2:] + unknown[:2]
    ):
        _assign(layout, [i for i in unknown[:1] if columns[i].is_text], _LABEL)
        return
    room = len(unknown) - (not layout.where("value"))
    for i in unknown[: min(room, _MOST_LABELS)]:
        if columns[i].distinct == 1 and not columns[i].is_text:
            if not _is_constant_label(layout, columns, i, reading):
                break
        elif _is_measured(columns[i], columns):
            break
        layout.roles[i] = _LABEL
    for i in reversed(layout.where(None)[not layout.where("value") :][-_MOST_LABELS:]):
        if columns[i].is_text or (columns[i].is_whole and columns[i].is_counter):
            layout.roles[i] = _LABEL
        elif not layout.where("value"):
            break


def _is_measured(column: Column, columns: Sequence[Column]) -> bool:
    if column.is_text or column.is_padded:
        return False
    if column.is_counter:
        return bool(len(column.cells) < 5 and not column.is_whole and len(columns) > 3) or (
            not column.is_whole and _is_rounded(column)
        )
    if not column.is_whole:
        return True
    # A large measurement is whole if no digit is printed after its point.
    digits = min(16, max(other.digits for other in columns[-3:]))
    return bool(np.abs(column.numbers).min() >= 10 ** (min(digits, 7) - 1))


def _is_rounded(column: Column) -> bool:
    """Times start near 0 on the scale of their step, and measurements far from it."""
    levels = np.unique(column.numbers)
    return bool(abs(levels[0]) > 20 * np.diff(levels).min())


def _is_constant_label(layout: Layout, columns: Sequence[Column], i: int, reading: Reading) -> bool:
    """A first slice is constant if it is normalised to 1, or padded with 0."""
    column, rest = columns[i], layout.where(None)
    narrow = len(rest) <= 2 or any(
        not _is_measured(columns[j], columns) for j in rest[1:2] if columns[j].distinct > 1
    )
    if str(column.cells[0]) == reading.key or column.is_padded or narrow or layout.where("value"):
        return True
    if np.isnan(column.numbers[0]) or (column.numbers[0] in (0, 1) and not column.is_bare):
        return False
    if column.is_bare and column.numbers[0] not in (0, 1):
        return True
    raise ambiguous(
        f"column {i + 1} is {column.cells[0]} in every row",
        ("it is a label", _with(layout, _=[i], values=rest[1:])),
        ("it is the first time slice", _with(layout, values=rest)),
    )


def _lines_of_values(
    layout: Layout, columns: Sequence[Column], data: Sequence[int], reading: Reading
) -> None:
    """A line for each time, or for each configuration and time."""
    if len(layout.where("value")) > 1 or len(layout.where("error", "imag")) > 2:
        raise InputError("several columns are named like the correlator; pick one with --columns")
    values = columns[data[0]].numbers
    if not layout.where("t"):
        _assign(layout, _time_column(layout, columns, values), "t")
    times = layout.where("t")
    if times:
        values = _less_the_trend(values, columns[times[0]])
    _sort_labels(layout, columns, values, reading)
    layout.roles[data[0]] = "value"
    if len(data) == 2:
        layout.roles[data[1]] = _second_column(layout, columns, data)
    if imaginary := layout.where("imag"):
        real_size, imaginary_size = (size_of(columns[i].numbers) for i in (data[0], imaginary[0]))
        if choose_part(real_size, imaginary_size, reading.part) == "imag":
            layout.roles[data[0]], layout.roles[imaginary[0]] = "real", "value"


def _time_column(layout: Layout, columns: Sequence[Column], values: Any) -> list[int]:
    labels = [i for i in layout.where(_LABEL) if not columns[i].is_text and columns[i].distinct > 1]
    count = len(columns[0].cells)
    ranks = np.argsort(np.argsort(np.abs(values))).astype(float)
    times = [
        i for i in labels if columns[i].explains(ranks) or _explains_roughly(columns[i], ranks)
    ]
    if len(times) > 1:
        times = [i for i in times if columns[i].distinct > 3] or times
    times = times or [i for i in labels if columns[i].distinct == count][-1:]
    if len(times) > 1 or (labels and not times):
        data = layout.where(None, "value")[:1]
        readings = (
            (f"column {i + 1} is t", _with(layout, t=[i], value=data)) for i in times or labels
        )
        raise ambiguous("it is not clear which column is the time", *readings)
    return times


def _explains_roughly(column: Column, ranks: Any) -> bool:
    """With few configurations or much noise: the early lines of each are its largest."""
    if not 3 < column.distinct < len(column.cells) or column.numbers.min() > 10:
        return False
    first = ranks[column.numbers <= np.unique(column.numbers)[1]]
    return bool(
        first.min() >= len(column.cells) * (1 - 5 / column.distinct)
        and first.mean() > 0.7 * len(column.cells)
    )


def _less_the_trend(values: Any, times: Column) -> Any:
    """Each value relative to the mean size at its time."""
    _, groups = np.unique(times.numbers, return_inverse=True)
    sizes = np.bincount(groups, np.abs(np.nan_to_num(values))) / np.bincount(groups)
    return values / np.where(sizes > 0, sizes, 1)[groups]


def _sort_labels(layout: Layout, columns: Sequence[Column], values: Any, reading: Reading) -> None:
    """A label on which the values depend tells correlators apart, and any other configurations."""
    slices = max((columns[i].distinct for i in layout.where("t")), default=1)
    for i in layout.where(_LABEL):
        column = columns[i]
        repeats = len(column.cells) / column.distinct / slices
        chosen = reading.key in set(map(str, column.cells)) and not layout.where("key")
        if column.distinct == len(column.cells):
            layout.roles[i] = "cfg" if slices == 1 else "_"
        elif chosen or (repeats > 1 and _are_keys(column, values, repeats)):
            layout.roles[i] = "key"
        else:
            layout.roles[i] = "cfg" if column.distinct > 1 else "_"


def _are_keys(column: Column, values: Any, repeats: float) -> bool:
    """Few labels with many rows each may be keys even if their values are alike."""
    few = column.distinct < repeats
    return column.distinct > 1 and (few or column.explains(values))


def _second_column(layout: Layout, columns: Sequence[Column], data: Sequence[int]) -> str:
    first, second = (columns[i].numbers for i in data)
    times = layout.where("t")
    repeated = bool(times) and columns[times[0]].distinct * _keys(layout, columns) < len(first)
    signed, small = (second < 0).any() or not second.any(), size_of(second) < 0.3 * size_of(first)
    if repeated and signed:
        return "imag"
    if times and not repeated and small and not has_error(columns[data[0]].cells[0]):
        return "error"
    readings = [
        ("it is the error", _with(layout, error=data[1:])),
        ("it is to be left out", _with(layout)),
    ]
    if not repeated:
        readings.append(("both are samples", _with(layout, samples=data)))
    raise ambiguous(f"it is not clear what column {data[1] + 1} holds", *readings[repeated:])


def _keys(layout: Layout, columns: Sequence[Column]) -> int:
    keys = (map(str, columns[i].cells) for i in layout.where("key"))
    return max(1, len(set(zip(*keys, strict=True))))


def _matrix(
    layout: Layout, columns: Sequence[Column], data: Sequence[int], reading: Reading
) -> None:
    """A row for each configuration, or for each time."""
    down, across = variations([columns[i] for i in data])
    labels = [i for i in layout.where(_LABEL, "t") if not columns[i].is_text]
    times = layout.where("t") or [i for i in labels if columns[i].is_counter][-1:]
    timed = bool(times) and columns[times[0]].distinct == len(columns[0].cells)
    rows = reading.rows or ("configurations" if layout.where("cfg") else None)
    if rows is None and down > 3 * across + 0.03:
        if not timed and not any(columns[i].distinct < len(columns[i].cells) for i in labels):
            raise InputError(
                "the values change along the columns much more than along the rows; if each row is "
                "a time, give --rows times, and otherwise --rows configurations"
            )
        rows = "times" if timed else None
    elif rows is None and timed and (down > across or (layout.where("t") and 3 * down > across)):
        raise ambiguous(
            "it is not clear what a row is",
            ("it is a configuration", _with(layout, cfg=times, values=data)),
            ("it is a time", _with(layout, t=times, samples=data)),
        )
    if rows == "times":
        _assign(layout, times or labels[-1:], "t")
        _assign(layout, data, "samples")
    else:
        _require_one_correlator(layout, columns, data)
        _assign(layout, layout.where("t"), _LABEL)
        _assign(layout, data, "values")
    _sort_labels(layout, columns, columns[data[min(1, len(data) - 1)]].numbers, reading)


def _require_one_correlator(layout: Layout, columns: Sequence[Column], data: Sequence[int]) -> None:
    """A time that repeats, with several columns beside it, is no matrix."""
    for i in layout.where("t") or layout.where(_LABEL):
        column = columns[i]
        from_start = not column.is_text and column.numbers.min() <= 1 and column.is_counter
        if from_start and 3 < column.distinct < len(column.cells):
            ranks = np.argsort(np.argsort(np.abs(columns[data[0]].numbers))).astype(float)
            if layout.roles[i] == "t" or column.explains(ranks) or _explains_roughly(column, ranks):
                raise ambiguous(
                    f"the values depend on column {i + 1}, which repeats",
                    ("it is the time", _with(layout, t=[i], value=data[:1])),
                    ("it is a key", _with(layout, key=[i], values=data)),
                )
