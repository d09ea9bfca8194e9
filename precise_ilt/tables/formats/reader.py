"""Reading our own tables back, and checking them against their hash."""

import csv
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from precise_ilt.arithmetic.rounding import radius_text
from precise_ilt.catalogue.quantity import find
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.json_text import parse_json
from precise_ilt.files.lines import numbered_lines, require_room_for
from precise_ilt.files.text import naming, read_text
from precise_ilt.tables.formats.text import FORMAT, VERSION, Heading, result_columns, row_hash
from precise_ilt.tables.table import Table

Row = tuple[str, list[str]]
Rows = list[Row]

_MOST_ABOVE = 100_000
_FIELD = re.compile(r"#\s*(\w+):\s*(.*)")


def read_table(path: str | os.PathLike[str]) -> Table:
    """A table that precise-ilt wrote as CSV or JSON. Raises InputError if it was altered."""
    with naming(path):
        return parse_table(read_text(path))


def is_table(text: str) -> bool:
    """Whether the text says that precise-ilt wrote it."""
    return bool(re.search(rf'format"?:\s*"?{FORMAT}\b', text[:100_000], re.IGNORECASE))


def split_table(text: str) -> tuple[Heading, Rows, bool]:
    """The heading, the cells of each row with its place, and whether they match the hash."""
    fields, columns, unread = _from_json(text) if text.lstrip()[:1] == "{" else _from_csv(text)
    heading = _heading(fields, columns)
    rows = []
    for place, cells in unread:
        rows.append((place, cells))
        if len(cells) != len(columns) or "," in "".join(cells):
            raise InputError(
                f"{place} does not have the {len(columns)} cells {', '.join(columns)} as they "
                "were written; the file is cut short or was edited, so generate it again"
            )
    intact = row_hash(",".join(cells) + "\n" for _, cells in rows) == fields["sha256"]
    return heading, rows, intact and bool(rows)


def parse_table(text: str) -> Table:
    heading, rows, intact = split_table(text)
    if not intact:
        raise InputError(
            "the rows do not match the table's SHA-256 hash: rows are missing or were changed "
            "(a spreadsheet rounds numbers when it saves). Generate the table again"
        )
    for place, cells in rows:
        _require_digits(heading, place, cells)
    return Table(heading, [",".join(cells) + "\n" for _, cells in rows])


def _from_csv(text: str) -> tuple[dict[str, Any], list[str], Iterator[Row]]:
    """The rows are split only as they are asked for, so the first fault ends the work."""
    require_room_for(text, per_line=400, per_cell=70)
    fields: dict[str, Any] = {}
    lines = ((f"line {n}", line, line.strip(' \t,;"')) for n, line in numbered_lines(text))
    for place, line, bare in islice(lines, _MOST_ABOVE):
        if match := _FIELD.fullmatch(bare):
            fields.setdefault(match[1].lower(), match[2])
        elif bare and not bare.startswith("#") and "sha256" in fields:
            body = ((place, line) for place, line, bare in lines if bare and bare[0] != "#")
            rows = _split(chain([(place, line)], body), max(",;\t|", key=line.count))
            return fields, [name.lower() for name in next(rows)[1]], rows
    return fields, [], iter(())


def _split(body: Iterable[tuple[str, str]], delimiter: str) -> Iterator[Row]:
    for place, line in body:
        try:
            if '"' in line:
                cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            else:
                cells = line.split(delimiter)
        except csv.Error as error:
            raise InputError(f"{place} is not CSV: {error}") from None
        yield place, [cell.strip() for cell in cells if cell.strip()]


def _from_json(text: str) -> tuple[dict[str, Any], list[str], Iterator[Row]]:
    document = parse_json(text)
    columns, rows = document.get("columns", []), document.get("rows", [])
    if not (isinstance(columns, list) and isinstance(rows, list)):
        raise InputError("'columns' and 'rows' must be lists, as in the published schema")
    names = [str(column) for column in columns]
    cells = (
        [row[name] for name in names if isinstance(row, dict) and isinstance(row.get(name), str)]
        for row in rows
    )
    return document, names, ((f"row {number}", row) for number, row in enumerate(cells, 1))


def _heading(fields: Mapping[str, Any], columns: Sequence[str]) -> Heading:
    if fields.get("format") != FORMAT:
        raise InputError(f"not a table written by precise-ilt: it lacks 'format: {FORMAT}'")
    if str(fields.get("version")) != str(VERSION):
        raise InputError(
            f"the table has format version {excerpt(fields.get('version'))} and this release "
            f"reads version {VERSION}; upgrade precise-ilt"
        )
    for key in "quantity", "definition", "digits", "sha256":
        if key not in fields:
            raise InputError(f"the table lacks its '{key}'; generate it again")
    quantity = find(str(fields["quantity"]))
    # The hash covers the rows alone, so the header is checked against the declaration.
    present = [
        name
        for name, parameter in quantity.parameters.items()
        if parameter.label in columns or name not in quantity.defaults
    ]
    expected = (*quantity.labels(present), *result_columns(quantity.is_complex))
    if tuple(columns) != expected:
        found = excerpt(",".join(columns), 80)
        raise InputError(f"the header should be {','.join(expected)}, not {found}")
    definition = " ".join(str(fields["definition"]).split())
    return Heading(quantity.name, definition, quantity.parse_digits(fields["digits"]), expected)


def _require_digits(heading: Heading, place: str, cells: Sequence[str]) -> None:
    texts = cells[-2:-1] if "value" in heading.columns else cells[-3:-1]
    decimals = rf"\.\d{{{heading.digits - 1}}}" if heading.digits > 1 else ""
    if all(re.fullmatch(rf"0|-?[1-9]{decimals}(e[+-]\d{{1,16}})?", text) for text in texts):
        radii = {radius_text(((text, False),), heading.digits) for text in texts}
        if cells[-1] in {"0", *radii}:
            return
    raise InputError(f"{place} does not hold a value and radius of {heading.digits} digits")
