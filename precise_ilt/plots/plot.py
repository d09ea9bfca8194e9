"""Choosing the picture for a name or a file."""

import json
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from precise_ilt.errors import InputError, unknown
from precise_ilt.files.delimited import as_sheet, split_lines
from precise_ilt.files.numbers import is_number
from precise_ilt.files.text import naming, read_text
from precise_ilt.tables.formats.reader import is_table, parse_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NEEDED = {"omega", "alpha", "value", "stat_error"}
_KINDS = "precise-ilt-check", "precise-ilt-reconstruction"


def plot(source: str | os.PathLike[str], path: str | os.PathLike[str] | None = None) -> "Figure":
    """A named figure, or the picture of a file, as a Matplotlib figure; `path` saves it too.

    The names are "figure-1", "spectrum", "bases", "deltas", "continuum-limit", "truncated-solves"
    and "bounds". A file is a table, a JSON report of `check`, or a reconstruction.
    """
    from precise_ilt.plots import style
    from precise_ilt.plots.named import FIGURES

    if path is not None:
        style.require_picture(Path(path))
    if isinstance(source, str) and (name := source.replace("_", "-")) in FIGURES:
        return style.saved(FIGURES[name](), path)
    if source != "-" and not Path(source).exists() and not Path(source).suffix:
        raise unknown("figure or file", source, FIGURES)
    with naming(source):
        text = read_text(source)
        picture = parse_table(text).plot() if is_table(text) else _of_document(text)
    return style.saved(picture, path)


def _of_document(text: str) -> "Figure":
    from precise_ilt.plots import check, reconstruction

    try:
        document = json.loads(text) if text.lstrip()[:1] == "{" else _from_csv(text)
        if document.get("format") not in _KINDS:
            raise InputError(
                "this is no table or reconstruction of precise-ilt, nor a report that check wrote "
                "with --format json"
            )
        if str(document["version"]) != "1":
            raise InputError("a later release wrote it; upgrade precise-ilt")
        return (check.draw if document["format"] == _KINDS[0] else reconstruction.draw)(document)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise InputError(f"it is damaged or cut short ({type(error).__name__}: {error})") from None


def _from_csv(text: str) -> dict[str, Any]:
    document: dict[str, Any] = dict(re.findall(r'^"?# *(\w+): *(.*?)[",; ]*$', text, re.MULTILINE))
    if document.get("format") in _KINDS:
        preamble, rows = as_sheet(split_lines(text))
        header = [cell.lower() for cell in preamble[-1].cells]
        if len(header) != len(rows[0].cells) or not _NEEDED.issubset(header):
            raise InputError("its header is not the one that reconstruct wrote; write it again")
        for line in rows:
            if not all(is_number(cell) or cell in ("yes", "no") for cell in line.cells):
                raise InputError(f"line {line.number} has a cell that is not a number")
        document["rows"] = [dict(zip(header, line.cells, strict=True)) for line in rows]
    return document
