"""Results other than tables, read back from their CSV or JSON to be drawn."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from precise_ilt.errors import InputError
from precise_ilt.files.delimited import as_sheet, split_lines
from precise_ilt.files.json_text import parse_json
from precise_ilt.files.lines import require_few_lines
from precise_ilt.files.numbers import is_number

CHECK = "precise-ilt-check"
RECONSTRUCTION = "precise-ilt-reconstruction"
BOUNDS = "precise-ilt-bounds", "precise-ilt-certificate"

_MOST_LINES = 100_000
_FIELD = re.compile(r'^"?# *+(\w++): *+(.*)', re.MULTILINE)
_CSV = {
    RECONSTRUCTION: ("reconstruct", {"omega", "alpha", "value", "stat_error"}),
    BOUNDS[0]: ("bound", {"omega", "lower", "upper"}),
}


@contextmanager
def maybe_damaged() -> Iterator[None]:
    """A document's fields are looked at only as it is drawn."""
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise InputError(f"it is damaged or cut short ({type(error).__name__}: {error})") from None


def parse(text: str) -> dict[str, Any]:
    with maybe_damaged():
        document: dict[str, Any] = parse_json(text) if text.lstrip()[:1] == "{" else _from_csv(text)
        if document.get("format") not in (CHECK, RECONSTRUCTION, *BOUNDS):
            raise InputError(
                "this is no table or reconstruction of precise-ilt, nor its bounds, nor a report "
                "that check wrote with --format json"
            )
        if str(document["version"]) != "1":
            raise InputError("a later release wrote it; upgrade precise-ilt")
    return document


def _from_csv(text: str) -> dict[str, Any]:
    fields = _FIELD.findall(text[: 1 << 20])
    document: dict[str, Any] = {key: value.rstrip('",; ') for key, value in fields}
    if document.get("format") in _CSV:
        require_few_lines(text.count("\n"), _MOST_LINES)
        command, needed = _CSV[document["format"]]
        preamble, rows = as_sheet(split_lines(text))
        header = [cell.lower() for cell in preamble[-1].cells]
        if len(header) != len(rows[0].cells) or not needed.issubset(header):
            raise InputError(f"its header is not the one that {command} wrote; write it again")
        document["rows"] = [dict(zip(header, line.cells, strict=True)) for line in rows]
        drawn = {*needed, "total_error", "plateau"}.intersection(header)
        for line, row in zip(rows, document["rows"], strict=True):
            if not all(is_number(row[name]) or row[name] in ("yes", "no") for name in drawn):
                raise InputError(f"line {line.number} has a cell that is not a number")
    return document
