"""Correlators in text: keyed lines as gvar writes them, lsdensities' blocks, and plain tables."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from precise_ilt.correlators import layouts
from precise_ilt.correlators.columns import size_of
from precise_ilt.correlators.correlator import (
    Correlator,
    all_alike,
    choose_key,
    choose_part,
    has_error,
    require_few_times,
)
from precise_ilt.correlators.headers import role_of
from precise_ilt.correlators.reading import Reading
from precise_ilt.errors import InputError
from precise_ilt.files.delimited import Line, opening, split_lines
from precise_ilt.files.lines import count_lines, require_room_for
from precise_ilt.files.matrix import Record, records_of, sheet
from precise_ilt.files.numbers import is_number

_REAL = r"(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?"
# As NumPy and C++ print them.
_COMPLEX = re.compile(
    rf"(?<![\w.])(?:\(?([+-]?{_REAL})\+?([+-]{_REAL})j\)?|\(([+-]?{_REAL}),([+-]?{_REAL})\))(?![\w.])"
)
_BRACKETED = re.compile(r"[ \t]*+([^\s#\[(]\S*+[ \t]++|\([^()]*+\)[ \t]++)?([\[(].*[\])])[ \t]*+")
_WRAPPED_ARRAY = re.compile(r"\s*+\[[^\[\],#]*+\]\s*+")
_WIDEST_LINE_OF_ONE_TIME = 5
_MATRIX = "<matrix>"
_NESTED = re.compile(r"[\[(][ \t]*+[\[(]")


def from_text(text: str, reading: Reading) -> Correlator:
    if start := opening(text):
        _require_a_sound_start(start, count_lines(text), reading)
    require_room_for(text, per_line=700, per_cell=100)
    text, part = _one_part(text, reading)
    if part:
        reading = replace(reading, part=None)
    lines = split_lines(_without_brackets(text) if "[" in text or "(" in text else text)
    plain = [line for line in lines if line.cells and not line.commented]
    if _is_keyed(plain, reading):
        correlator = _keyed(lines, reading)
    elif blocks := _under_lsdensities_header(plain):
        correlator = layouts.from_rows(blocks, None, reading)
    else:
        rows = sheet(lines)
        if not reading.columns:
            _require_the_named_columns(plain[0], rows[0])
        correlator = layouts.from_rows(rows, _header(lines, rows), reading)
    correlator.part = correlator.part or part
    if not text[-1].isspace() and _ends_short(plain):
        correlator.diagnostics.append(
            f"line {plain[-1].number} has no line end and its last number is unusually short; the "
            "file may be cut short"
        )
    return correlator


def _require_a_sound_start(start: str, count: int, reading: Reading) -> None:
    """Of a long table: rows that differ, of one length, with more than one column."""
    if "[" in start or "(" in start or "j" in start:
        return
    lines = split_lines(start)
    plain = [line for line in lines if line.cells and not line.commented]
    if reading.key is not None:
        return
    is_table = not (_is_keyed(plain, reading) or _lsdensities_header(plain))
    if is_table and len(sheet(lines)[0].cells) == 1:
        require_few_times(count)
    if 2 * len(plain) > len(lines) and all(line.cells == plain[-1].cells for line in plain[1:]):
        raise all_alike(len(plain))


def _one_part(text: str, reading: Reading) -> tuple[str, str | None]:
    """The text with each complex number replaced by one of its parts."""
    if "j" not in text and "(" not in text:
        return text, None
    found = [(m[1] or m[3], m[2] or m[4]) for m in _COMPLEX.finditer(text[:200_000])]
    if len(found) < 3 or all("." not in real for real, _ in found):
        return text, None
    reals, imaginaries = np.array(found, dtype=float).T
    part = choose_part(size_of(reals), size_of(imaginaries), reading.part)
    group = 1 if part == "real" else 2
    return _COMPLEX.sub(lambda match: match[group] or match[group + 2], text), part


def _without_brackets(text: str) -> str:
    """gvar also writes `key [1.0, 2.0]` and `key (1.0, 2.0)`, and prints `[1.0(1) 2.0(1)]`."""
    lines = [" ".join(text.split())] if _WRAPPED_ARRAY.fullmatch(text) else text.split("\n")
    for i, line in enumerate(lines):
        if match := _BRACKETED.fullmatch(line):
            key, listed = match[1] or "", match[2]
            if key and _NESTED.match(listed):
                lines[i] = f"{key}{_MATRIX} 0"
            elif key or (listed[0] == "[" and "," not in listed and "+/-" not in listed):
                lines[i] = key + listed[1:-1].replace(",", " ")
    return "\n".join(lines)


def _header(lines: Sequence[Line], rows: Sequence[Record]) -> Record | None:
    above = takewhile(lambda line: f"line {line.number}" != rows[0].place, lines)
    fitting = records_of([line for line in above if len(line.cells) == len(rows[0].cells)])
    return fitting[-1] if fitting else None


def _require_the_named_columns(first: Line, row: Record) -> None:
    short = len(row.cells) < len(first.cells) and not any(map(has_error, row.cells))
    if short and all(map(role_of, first.cells)):
        raise InputError(
            f"line {first.number} names {len(first.cells)} columns, but {row.place} has "
            f"{len(row.cells)}; a column is empty. Fill it, or name the others with --columns"
        )


def _ends_short(lines: Sequence[Line]) -> bool:
    lengths = [len(line.cells[-1]) for line in lines[-30:]]
    return len(lengths) > 10 and lengths[-1] < min(lengths[:-1]) - 1


def _is_keyed(lines: Sequence[Line], reading: Reading) -> bool:
    """Lines that start with their key, and whose length may differ from key to key."""
    if reading.columns:
        return (
            reading.columns[0] == "key"
            and reading.columns.count("key") == 1
            and not (lines and any(map(role_of, lines[0].cells[1:])))
        )
    if not lines or sum(role_of(cell) is not None for cell in lines[0].cells) > 1:
        return False
    firsts = Counter(line.cells[0] for line in lines)
    if len({len(line.cells) for line in lines}) > 1:
        outlines = {(line.cells[0], len(line.cells)) for line in lines}
        a_length_for_each = len(outlines) == len(firsts) and min(firsts.values()) > 1
        if reading.key in firsts or a_length_for_each:
            return True
    worded = [line for line in lines if not is_number(line.cells[0]) and _has_numbers(line)]
    return 2 * len(worded) > len(lines) and not _name_configurations(worded, reading)


def _name_configurations(lines: Sequence[Line], reading: Reading) -> bool:
    """Whether the first words may be names such as run1n20, which the numbers must then show."""
    names = {line.cells[0] for line in lines}
    if reading.key not in names and any(reading.key in line.cells for line in lines):
        return True
    if len(names) < 3 or reading.key in names or "(" in lines[0].cells[-1]:
        return False
    if len({len(line.cells) for line in lines}) > 1:
        return False
    numbered = len({re.sub(r"\d+", "", name) for name in names}) == 1
    return len(names) == len(lines) or (
        numbered and len(lines[0].cells) <= _WIDEST_LINE_OF_ONE_TIME
    )


def _has_numbers(line: Line) -> bool:
    return any(map(is_number, line.cells[1:3]))


def _keyed(lines: Sequence[Line], reading: Reading) -> Correlator:
    by_key = defaultdict(list)
    for line in lines:
        if line.cells and not line.commented:
            by_key[line.cells[0]].append(line)
    keys = {name: found for name, found in by_key.items() if any(map(_has_numbers, found))}
    start = min((found[0].number for found in keys.values()), default=0)
    for name, found in by_key.items():
        decimal = is_number(name) and not name.lstrip("+-").isdigit()
        stray = decimal and len(found) == 1 and not reading.columns
        if stray or (name not in keys and found[-1].number > start):
            raise InputError(
                f"line {found[-1].number} is not a key and its numbers; the file is damaged or cut "
                "short. If the line is a remark, start it with #"
            )
    key = choose_key(keys, reading.key)
    if keys[key][0].cells[1] == _MATRIX:
        raise InputError(
            f"line {keys[key][0].number} holds a matrix for each configuration, which is a layout "
            "that is not read; save one element or projection"
        )
    rows = records_of(keys[key])
    header = _header([line for line in lines if line.number < start], rows)
    names = header.cells[1:] if header else [""] * (len(rows[0].cells) - 1)
    header = Record(header.place if header else "", ["key", *names])
    correlator = layouts.from_rows(rows, header, replace(reading, key=key))
    correlator.kind = correlator.kind.replace("a matrix", "gvar text")
    return correlator


def _lsdensities_header(lines: Sequence[Line]) -> tuple[Line, list[Line]] | None:
    """A header `Nconf T`, and then blocks of `t value` that start at t = 0 or 1."""
    start = next((i for i, line in enumerate(lines) if is_number(line.cells[0])), len(lines))
    if len(lines) < start + 4:
        return None
    header, *rest = lines[start:]
    sizes = [int(x) for x in header.cells[:2] if x.isascii() and x.isdigit() and len(x) < 10]
    if len(sizes) < 2 or min(sizes) < 2 or len(rest[0].cells) not in (2, 3):
        return None
    firsts = [line.cells[0] for line in rest[:2]]
    if firsts not in (["0", "1"], ["1", "2"]) or not all(x.isdigit() for x in header.cells):
        return None
    return header, rest


def _under_lsdensities_header(lines: Sequence[Line]) -> list[Record] | None:
    if not (found := _lsdensities_header(lines)):
        return None
    header, rest = found
    count, length = map(int, header.cells[:2])
    if len(rest) != count * length:
        raise InputError(
            f"line {header.number} promises {count:,} configurations of {length} times, which is "
            f"{count * length:,} lines, but there are {len(rest):,}; the file is cut short, or "
            "the header is wrong"
        )
    return records_of(rest)
