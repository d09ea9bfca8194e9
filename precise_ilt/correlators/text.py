"""Correlators in text: keyed lines as gvar writes them, lsdensities' blocks, and plain tables."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile

from precise_ilt.correlators import layouts
from precise_ilt.correlators.correlator import Correlator, choose_key, require_no_key
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.delimited import Line, split_lines
from precise_ilt.files.matrix import Record, records_of, sheet
from precise_ilt.files.numbers import is_number


def from_text(text: str, key: str | None, a: float, meaning: str | None) -> Correlator:
    lines = split_lines(text)
    plain = [line for line in lines if line.cells and not line.commented]
    keyed = [_unbracketed(line) for line in plain if not is_number(line.cells[0])]
    if 2 * sum(any(map(is_number, line.cells[1:3])) for line in keyed) > len(plain):
        correlator = _keyed(plain, key)
    else:
        correlator = _lsdensities(plain, a) or layouts.from_rows(_by_header(lines), a, meaning)
        require_no_key(key, correlator.kind)
    if not text[-1].isspace() and _ends_short(plain):
        correlator.diagnostics.append(
            f"line {plain[-1].number} has no line end and its last number is unusually short; the "
            "file may be cut short"
        )
    return correlator


def _by_header(lines: Sequence[Line]) -> list[Record]:
    rows = sheet(lines)
    above = takewhile(lambda line: f"line {line.number}" != rows[0].place, lines)
    headers = records_of([line for line in above if len(line.cells) == len(rows[0].cells)])
    return layouts.with_header(rows, headers[-1]) if headers else rows


def _ends_short(lines: Sequence[Line]) -> bool:
    lengths = [len(line.cells[-1]) for line in lines[-30:]]
    return len(lengths) > 10 and lengths[-1] < min(lengths[:-1]) - 1


def _unbracketed(line: Line) -> Line:
    """gvar also writes `key [1.0, 2.0]`."""
    if not line.cells[-1].endswith(("]", ")")) or is_number(line.cells[-1]):
        return line
    words = " ".join(line.cells).translate(str.maketrans("[],", "   ")).split()
    return line._replace(cells=words) if words else line


def _keyed(lines: Sequence[Line], key: str | None) -> Correlator:
    by_key = defaultdict(list)
    for line in map(_unbracketed, lines):
        by_key[line.cells[0]].append(line)
    keys = {
        name: found
        for name, found in by_key.items()
        if any(is_number(cell) for line in found for cell in line.cells[1:2])
    }
    start = min((found[0].number for found in keys.values()), default=0)
    for name, found in by_key.items():
        if is_number(name) or (name not in keys and found[-1].number > start):
            raise InputError(
                f"line {found[-1].number} is not a key and its numbers; the file is damaged or cut "
                "short. If the line is a remark, start it with #"
            )
    key = choose_key(keys, key)
    records = records_of(keys[key], skip=1)
    return Correlator(f"gvar text, key {excerpt(key)}", range(len(records[0].cells)), [[records]])


def _lsdensities(lines: Sequence[Line], a: float) -> Correlator | None:
    """A header `Nconf T`, and then blocks that start at t = 0 or 1."""
    start = next((i for i, line in enumerate(lines) if is_number(line.cells[0])), len(lines))
    if len(lines) < start + 3:
        return None
    header, *rest = lines[start:]
    sizes = [int(x) for x in header.cells[:2] if x.isascii() and x.isdigit() and len(x) < 10]
    if len(sizes) < 2 or min(sizes) < 1 or len(rest[0].cells) != 2:
        return None
    if rest[0].cells[0] not in ("0", "1"):
        return None
    count, length = sizes
    if len(rest) != count * length:
        raise InputError(
            f"line {header.number} promises {count:,} configurations of {length} times, which is "
            f"{count * length:,} lines, but there are {len(rest):,}; the file is cut short, or "
            "the header is wrong"
        )
    return layouts.blocks(records_of(rest), length, a, "lsdensities text")
