"""What a rectangle of numbers means: configurations, blocks of `t value`, or `t C error`."""

import math
import re
import statistics
from collections.abc import Sequence
from itertools import pairwise

from precise_ilt.correlators.correlator import Correlator, rough
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Record
from precise_ilt.files.numbers import is_number, read_number

ROWS = "configurations", "times"
_TIME = "t", "time", "t/a"
_VALUE = "c", "c(t)", "corr", "correlator", "mean", "value", "re"
_ERROR = "error", "errors", "err", "dc", "sdev", "std", "stddev", "sigma", "stat_error"
_NO_ERROR = "var", "variance", "im", "imag"
_NUMBERED = re.compile(r"(\D*)(\d{1,6})\D?")


def with_header(rows: Sequence[Record], header: Record) -> list[Record]:
    """The rows as `from_rows` reads them, if the header says which column is which."""
    names = [str(cell).lower() for cell in header.cells]
    labelled = len(names) > 2 and not _NUMBERED.fullmatch(names[0])
    numbered = [match for name in names[labelled:] if (match := _NUMBERED.fullmatch(name))]
    if len(numbered) == len(names) - labelled > 3:
        times = [int(match[2]) for match in numbered]
        if times != sorted(times):
            raise InputError(f"{header.place}: put the columns in the order of their times")
        # V1, V2, … may count from 1 whatever the first time is.
        if all(not match[1] or match[1].rstrip("=_ ").endswith("t") for match in numbered):
            return [Record(header.place, [None] * labelled + list(times)), *rows]
    if len(names) == 3 and names[2] in _NO_ERROR:
        raise InputError(f"{header.place}: the third column must be the error, not {names[2]}")
    time, value, error = (
        [i for i, x in enumerate(names) if x in w] for w in (_TIME, _VALUE, _ERROR)
    )
    if len(value) != 1 or len(error) != 1:
        return list(rows)
    return [
        Record(place, [cells[time[0]] if time else t, cells[value[0]], cells[error[0]]])
        for t, (place, cells) in enumerate(rows)
    ]


def from_rows(rows: Sequence[Record], a: float, meaning: str | None) -> Correlator:
    """`meaning` says what the rows of a matrix are, where the user has said so."""
    width, first = len(rows[0].cells), [rough(row.cells[0]) for row in rows]
    if meaning is None and width <= 2 and _has_error(rows[len(rows) // 2].cells[-1]):
        slices = _slices(rows, first, a) if width == 2 else range(len(rows))
        return _with_errors(rows, slices, [_error(row) for row in rows])
    if meaning is None and width == 2 and first[0] in first[1:] and _rises(first[:2]):
        return blocks(rows, first.index(first[0], 1), a, "blocks of 't value'")
    if meaning is None and width in (2, 3) and _is_time(first):
        errors = [row.cells[2] for row in rows] if width == 3 else None
        return _with_errors(rows, _slices(rows, first, a), errors)
    if meaning is None and 1 in (width, len(rows)):
        cells = [cell for row in rows for cell in row.cells]
        return Correlator("one value for each time", range(len(cells)), central=Record("", cells))
    return _matrix(rows, a, meaning)


def _has_error(cell: object) -> bool:
    return isinstance(cell, str) and is_number(cell) and read_number(cell).error is not None


def _error(row: Record) -> object:
    return read_number(row.cells[-1]).error if _has_error(row.cells[-1]) else None


def _rises(values: Sequence[float]) -> bool:
    return len(values) > 1 and all(before < after for before, after in pairwise(values))


def _is_time(values: Sequence[float]) -> bool:
    """Whole numbers, or rising multiples of one step."""
    if all(x.is_integer() for x in values if not math.isnan(x)):
        return len(set(values)) > 1
    step = min(after - before for before, after in pairwise(values)) if _rises(values) else 0
    return step > 0 and all(abs(x / step - round(x / step)) < 1e-3 for x in values)


def _slices(rows: Sequence[Record], times: Sequence[float], a: float) -> list[int]:
    """Whole numbers in steps of 1 count slices. Other numbers are times, and multiples of a."""
    counted = all(x.is_integer() for x in times) and 1 in {y - x for x, y in pairwise(times)}
    slices: dict[int, None] = {}
    for row, time in zip(rows, times, strict=True):
        steps = time if counted else time / a
        if not (0 <= steps < 1e9 and abs(steps - round(steps)) < 1e-3):
            raise InputError(f"{row.place}: t = {time:g} is no multiple of a = {a:g}; check --a")
        if round(steps) in slices:
            raise InputError(
                f"{row.place}: t = {time:g} comes twice; keep one correlator in a file"
            )
        slices[round(steps)] = None
    return list(slices)


def _with_errors(
    rows: Sequence[Record], slices: Sequence[int], errors: Sequence[object] | None
) -> Correlator:
    column = min(1, len(rows[0].cells) - 1)
    return Correlator(
        "columns 't C error'" if errors else "columns 't C'",
        slices,
        central=Record("", [row.cells[column] for row in rows]),
        errors=Record("the error", errors) if errors else None,
    )


def blocks(rows: Sequence[Record], length: int, a: float, kind: str) -> Correlator:
    """One line `t value` for each time, one configuration after the other."""
    head = rows[:length]
    times = [rough(row.cells[0]) for row in head]
    for i, row in enumerate(rows):
        if len(row.cells) != 2:
            raise InputError(f"{row.place} is not 't value'; the file is damaged or cut short")
        if row.cells[0] != head[i % length].cells[0] and rough(row.cells[0]) != times[i % length]:
            raise InputError(
                f"{row.place} should have t = {times[i % length]:g}; a line is missing"
            )
    if len(rows) % length:
        raise InputError(f"the file is cut short: it ends at {rows[-1].place}, in a configuration")
    records = [
        Record(
            f"the configuration from {rows[i].place}", [x.cells[1] for x in rows[i : i + length]]
        )
        for i in range(0, len(rows), length)
    ]
    return Correlator(kind, _slices(head, times, a), [[records]])


def _matrix(rows: Sequence[Record], a: float, meaning: str | None) -> Correlator:
    kind = "a matrix"
    if meaning == "times":
        columns = zip(*(row.cells for row in rows), strict=True)
        rows = [Record(f"column {i}", cells) for i, cells in enumerate(columns, 1)]
    corner = int(len(rows[0].cells) > 2 and math.isnan(rough(rows[0].cells[0])))
    heading = [rough(cell) for cell in rows[0].cells[corner:]]
    timed = _rises(heading) and _is_time(heading)
    rows, head = rows[timed:], rows[0]
    labels = [rough(row.cells[0]) for row in rows]
    whole = len(set(labels)) > 1 and all(x.is_integer() for x in labels)
    alone = _rises(labels) or not all(rough(row.cells[-1]).is_integer() for row in rows)
    if numbered := bool(whole and alone and (corner or not timed)):
        rows = [Record(place, cells[1:]) for place, cells in rows]
        kind += ", less a first column of whole numbers"
    if meaning is None and _looks_transposed(rows):
        raise InputError(
            "the values change along the columns much more than along the rows; if each row is a "
            "time, give --rows times, and otherwise --rows configurations"
        )
    slices: Sequence[int] = range(len(head.cells) - numbered)
    if timed and len(heading) == len(slices):
        slices, kind = _slices([head] * len(heading), heading, a), kind + " with a row of times"
    return Correlator(kind, slices, [[rows]])


def _looks_transposed(rows: Sequence[Record]) -> bool:
    picked = (row.cells[:: 1 + len(row.cells) // 16] for row in rows[:: 1 + len(rows) // 16])
    logs = [[math.log(abs(rough(cell)) or math.nan) for cell in cells] for cells in picked]

    def spread(lines: Sequence[Sequence[float]]) -> float:
        known = ([x for x in line if not math.isnan(x)] for line in lines)
        middles = [statistics.median(line) for line in known if line]
        return statistics.pstdev(middles) if middles else 0.0

    return spread(logs) > 0.3 + 3 * spread(list(zip(*logs, strict=True)))
