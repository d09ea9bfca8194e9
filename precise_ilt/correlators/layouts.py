"""From rows of cells, and the role of each column, to a correlator."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.correlators import evidence, guess, headers, labels
from precise_ilt.correlators.columns import Column, name_of
from precise_ilt.correlators.correlator import (
    Correlator,
    ambiguous,
    choose_key,
    has_error,
    require_few_times,
    require_no_key,
    rough,
)
from precise_ilt.correlators.headers import Layout
from precise_ilt.correlators.reading import REST, Reading
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Cell, Record, require_rectangle
from precise_ilt.files.numbers import read_number


def from_rows(rows: Sequence[Record], header: Record | None, reading: Reading) -> Correlator:
    width = len(rows[0].cells)
    require_rectangle(rows, width)
    if 1 in (width, len(rows)):
        require_few_times(width * len(rows))
    if len(rows) > 1 and _is_row_of_times(rows[0], rows[1]):
        header, rows = rows[0], rows[1:]
    layout = headers.named(header, width)
    if reading.columns:
        layout.roles = _declared(reading.columns, rows)
    else:
        if reading.key is not None and not layout.where("key"):
            layout.assign(labels.column_with_key(_columns(rows), reading.key), "key")
        if layout.where("key"):  # other correlators would blur the evidence
            rows, _ = _of_the_key(rows, layout, reading)
        with np.errstate(all="ignore"):
            guess.complete(layout, _columns(rows), reading)
    rows, key = _of_the_key(rows, layout, reading)
    if layout.where("values"):
        correlator = _by_configuration(rows, layout, reading)
    elif layout.where("samples"):
        correlator = _by_time(rows, layout, reading)
    else:
        correlator = _by_line(rows, layout, reading)
    correlator.kind += key
    correlator.samples = layout.samples
    if layout.where("imag", "real"):
        correlator.part = "real" if layout.where("imag") else "imag"
    return correlator


def _columns(rows: Sequence[Record]) -> list[Column]:
    return [Column(cells) for cells in zip(*(row.cells for row in rows), strict=True)]


def _is_row_of_times(row: Record, following: Record) -> bool:
    """After at most a few labels, even steps in any order, where the next row has none."""

    def is_even(cells: Sequence[Cell]) -> bool:
        levels = np.sort([rough(cell) for cell in cells])
        steps = np.diff(levels)
        return bool(
            0 <= levels[0] <= 20 * steps[0]
            and steps[0] > 0
            and np.allclose(steps, steps[0], 1e-3, 0)
        )

    start = next((i for i, cell in enumerate(row.cells[:4]) if not math.isnan(rough(cell))), 0)
    cells = row.cells[start:]
    return len(cells) > 3 and is_even(cells) and not is_even(following.cells[start:])


def _declared(names: Sequence[str], rows: Sequence[Record]) -> list[str | None]:
    if (spare := len(rows[0].cells) - len(names)) < 0:
        raise InputError(
            f"--columns names {len(names)} columns, but there are only {len(rows[0].cells)}"
        )
    rest = next((i for i, name in enumerate(names) if name in REST), None)
    if rest is None:
        return [*names, *["_"] * spare]
    for i in range(rest + 1, len(names)):
        column = Column([row.cells[i + spare] for row in rows])
        if names[i] in ("key", "cfg") and not (column.is_text or column.is_whole):
            raise InputError(
                f"column {i + spare + 1} does not look like a {names[i]}; give --columns in the "
                "order of the file"
            )
    return [*names[:rest], *[names[rest]] * spare, *names[rest:]]


def _of_the_key(
    rows: Sequence[Record], layout: Layout, reading: Reading
) -> tuple[Sequence[Record], str]:
    if not (places := layout.where("key")):
        require_no_key(reading.key, "a table")
        return rows, ""
    by_key = defaultdict(list)
    for row in rows:
        by_key["/".join(name_of(row.cells[i]) for i in places)].append(row)
    partial = len(places) > 1 and any(reading.key in name.split("/") for name in by_key)
    if partial and len(by_key) > 1 and not reading.columns:
        raise ambiguous(
            "another column splits the rows of this key",
            ("it labels configurations", layout.option(cfg=_varying(rows, places))),
            ("it is part of the key", f"{layout.option()} --key {next(iter(by_key))[:40]}"),
        )
    try:
        key = choose_key(by_key, reading.key)
    except InputError as error:
        if reading.columns or reading.key is not None:
            raise
        as_labels = layout.option(cfg=_varying(rows, places))
        raise InputError(f"{error}. If they only label configurations, give {as_labels}") from None
    return by_key[key], f", key {key[:40]!r}"


def _varying(rows: Sequence[Record], places: Sequence[int]) -> list[int]:
    return [i for i in places if len({row.cells[i] for row in rows}) > 1]


def _by_configuration(rows: Sequence[Record], layout: Layout, reading: Reading) -> Correlator:
    places, kind = layout.where("values"), "a matrix"
    numbered = set(places) <= set(layout.numbers)
    if numbered:
        places.sort(key=layout.numbers.__getitem__)
    records = [Record(place, [cells[i] for i in places]) for place, cells in rows]
    if skipped := len(layout.roles) - len(places) - len(layout.where("key")):
        kind += f", less {skipped} column{'s' * (skipped > 1)} of labels"
    slices: Sequence[int] = range(len(places))
    if timed := numbered and layout.timed:
        times = [layout.numbers[i] for i in places]
        slices, kind = _slices(["the header"] * len(times), times, reading.a), kind + " with times"
    elif numbered and any(layout.numbers[j] - layout.numbers[i] != 1 for i, j in pairwise(places)):
        raise InputError(
            "the numbers in the header have gaps; if they are times, write t0, t1, ..."
        )
    if len(records) == 1:
        return replace(_means(records[0].cells, None, slices), timed=timed)
    if any(map(has_error, records[0].cells)):
        raise InputError(
            "several rows have errors as in 1.23(4), which samples do not; keep one row, or give "
            "--columns t,value if a row is a time"
        )
    evidence.require_no_row_of_errors(records)
    if not (reading.columns or timed) and (part := evidence.interleaved_part(records, reading)):
        records = [Record(place, cells[part == "imag" :: 2]) for place, cells in records]
        return Correlator(kind, range(len(places) // 2), [[records]], part=part)
    return Correlator(kind, slices, [[records]], timed=timed)


def _by_time(rows: Sequence[Record], layout: Layout, reading: Reading) -> Correlator:
    def column(i: int) -> Record:
        return Record(f"column {i + 1}", [row.cells[i] for row in rows])

    records = [column(i) for i in layout.where("samples")]
    if any(has_error(record.cells[0]) for record in records):
        raise InputError("its columns have errors as in 1.23(4); pick one, as in --columns t,value")
    others = [column(i) for i in layout.where("_")]
    evidence.require_only_samples(records, others, layout, reading)
    slices, timed = _times_of(rows, layout, reading)
    return Correlator("a row for each time", slices, [[records]], timed=timed)


def _times_of(
    rows: Sequence[Record], layout: Layout, reading: Reading
) -> tuple[Sequence[int], bool]:
    if not layout.where("t"):
        return range(len(rows)), False
    times = [rough(row.cells[layout.where("t")[0]]) for row in rows]
    return _slices([row.place for row in rows], times, reading.a), True


def _by_line(rows: Sequence[Record], layout: Layout, reading: Reading) -> Correlator:
    (value,), errors = layout.where("value"), layout.where("error")
    with_errors = errors or has_error(rows[len(rows) // 2].cells[value])
    groups = [rows] if with_errors else _configurations(rows, layout)
    slices, timed = _times_of(groups[0], layout, reading)
    if len(groups) == 1:
        spreads = [row.cells[errors[0]] for row in rows] if errors else None
        return replace(
            _means([row.cells[value] for row in groups[0]], spreads, slices), timed=timed
        )
    records = [
        Record(f"the configuration from {group[0].place}", [row.cells[value] for row in group])
        for group in groups
    ]
    kind = "a line for each configuration and time"
    return Correlator(kind, slices, [[records]], timed=timed)


def _configurations(rows: Sequence[Record], layout: Layout) -> list[list[Record]]:
    """The lines of each, in the order of their times. A time that comes again starts another."""
    labels, times = layout.where("cfg"), layout.where("t")
    seen: dict[object, int] = defaultdict(int)
    groups: dict[object, dict[float, Record]] = defaultdict(dict)
    for row in rows:
        label = tuple(row.cells[i] for i in labels)
        t = rough(row.cells[times[0]]) if times else len(groups[label, 0])
        if math.isnan(t):
            raise InputError(f"{row.place} has no time in column {times[0] + 1}; mend it")
        groups[label, seen[label, t]][t] = row
        seen[label, t] += 1
    every = sorted({t for group in groups.values() for t in group})
    for group in groups.values():
        if missing := [t for t in every if t not in group]:
            raise InputError(
                f"a configuration has no line for t = {missing[0]:g} (the one from "
                f"{next(iter(group.values())).place}, or one before it); a line is missing, or "
                "the file is cut short"
            )
    return [[group[t] for t in every] for group in groups.values()]


def _means(
    cells: Sequence[Cell], errors: Sequence[Cell] | None, slices: Sequence[int]
) -> Correlator:
    if errors is None and has_error(cells[len(cells) // 2]):
        errors = [read_number(cell).error if has_error(cell) else None for cell in cells]
    kind = "means with errors" if errors else "one value for each time"
    spreads = Record("the error", errors) if errors else None
    return Correlator(kind, slices, central=Record("", cells), errors=spreads)


def _slices(places: Sequence[str], times: Sequence[float], a: Rational) -> list[int]:
    """Whole numbers in steps of 1 count slices. Other numbers are times, and multiples of a."""
    steps_between = {y - x for x, y in pairwise(sorted(times))}
    counted = all(x.is_integer() for x in times) and 1 in steps_between
    slices: dict[int, None] = {}
    for place, time in zip(places, times, strict=True):
        steps = time if counted else time / float(a)
        if steps < 0:
            raise InputError(f"{place}: t = {time:g} is negative; count the time from the source")
        if not (steps < 1e9 and abs(steps - round(steps)) < 1e-3):
            raise InputError(f"{place}: t = {time:g} is no multiple of a = {float(a):g}; check --a")
        if round(steps) in slices:
            raise InputError(f"{place}: t = {time:g} comes twice; keep one correlator in a file")
        slices[round(steps)] = None
    return list(slices)
