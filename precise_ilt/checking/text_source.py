"""Columns from text: delimited, JSON records, or a table of ours."""

from collections.abc import Sequence

from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking.answers import Columns, require_few_columns, require_few_rows
from precise_ilt.checking.names import example, positions_in, recognised, without_units
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.delimited import Line, as_sheet, opening, split_lines
from precise_ilt.files.json_text import parse_json
from precise_ilt.files.lines import count_lines
from precise_ilt.files.numbers import is_number
from precise_ilt.tables.formats.reader import Rows
from precise_ilt.tables.formats.text import Heading


def from_table(heading: Heading, rows: Rows) -> Columns:
    cells = {
        name.replace("-", "_"): [row[i] for _, row in rows]
        for i, name in enumerate(heading.columns)
    }
    return Columns(cells, [place for place, _ in rows])


def from_text(quantity: Quantity, text: str, names: Sequence[str] | None) -> Columns:
    if start := opening(text):
        _from_lines(quantity, split_lines(start), names)
        require_few_rows(max(1, count_lines(text) - 1000))
    return _from_lines(quantity, split_lines(text), names)


def _from_lines(quantity: Quantity, lines: Sequence[Line], names: Sequence[str] | None) -> Columns:
    preamble, rows = as_sheet(lines)
    require_few_columns(width := len(rows[0].cells))
    header = _header(quantity, preamble, width, named=names is not None)
    for line in preamble:
        below_header = header and line.number > header.number
        if not line.commented and (below_header or _is_damaged_row(line, width, header)):
            raise InputError(
                f"line {line.number} ({excerpt(' '.join(line.cells))}) is not a row of {width} "
                "numbers; mend it or, if it is a remark, start it with #"
            )
    if names is None:
        if header is None:
            raise InputError(
                f"no header names its {width} columns; name them with --columns, as in "
                f"--columns {example(quantity)}"
            )
        names = header.cells
    if len(names) != width:
        raise InputError(
            f"{len(names)} columns are named ({excerpt(','.join(names), 80)}), but line "
            f"{rows[0].number} has {width} cells; name each with --columns, with _ for one to "
            "leave out"
        )
    positions, notes = positions_in(quantity, names)
    if header and recognised(quantity, header.cells).items() - positions.items():
        notes.append(f"--columns overrides the header in line {header.number}, which differs")
    above = header.number if header else rows[0].number
    if titles := [line.number for line in preamble if not line.commented and line.number < above]:
        notes.append(f"lines that were taken as titles: {', '.join(map(str, titles[:20]))}")
    cells = {name: [line.cells[i] for line in rows] for name, i in positions.items()}
    return Columns(cells, [f"line {line.number}" for line in rows], notes)


def _header(quantity: Quantity, preamble: Sequence[Line], width: int, named: bool) -> Line | None:
    """The last line that names the most columns; one that fits the rows goes first."""
    best, most = None, (False, 0)
    for line in preamble:
        cells = line.cells if len(line.cells) == width else without_units(line.cells)
        if line.commented and len(cells) == width + 1 and cells[0].endswith(":"):  # columns: t g
            cells = cells[1:]
        try:
            count = len(recognised(quantity, cells))
        except InputError:
            count = 1
        fits = len(cells) == width and not any(map(is_number, cells))
        if count and (fits or not (named or line.commented)) and (fits, count) >= most:
            best, most = line._replace(cells=cells), (fits, count)
    return best


def _is_damaged_row(line: Line, width: int, header: Line | None) -> bool:
    numeric = bool(line.cells) and (is_number(line.cells[0]) or set(line.cells[0]) == {"*"})
    return numeric and (header is None or len(line.cells) <= width)


def json_columns(text: str) -> dict[str, list[str]] | None:
    """The columns of a list of records, or of an object of lists, with every digit kept."""
    if not text.lstrip(" \t\n[").lstrip("{ \t\n").startswith('"') or "{" not in text[:1000]:
        return None
    document = parse_json(text, parse_float=str, parse_int=str, parse_constant=str)
    if isinstance(document, dict):
        if "rows" not in document:
            return document
        document = document["rows"]
    if not (isinstance(document, list) and all(isinstance(row, dict) for row in document)):
        raise InputError("JSON must be a list of objects, or an object of lists")
    require_few_rows(len(document))
    keys = dict.fromkeys(key for row in document for key in row)
    if len(keys) > 100:
        raise InputError("its records have more than 100 different keys")
    return {key: [row.get(key, "") for row in document] for key in keys}
