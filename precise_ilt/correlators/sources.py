"""Recognising the format of a correlator, and adding errors that are given apart from it."""

import os
from collections.abc import Mapping
from typing import Any

from precise_ilt.correlators.correlator import Correlator, Record, choose_key, require_no_key
from precise_ilt.correlators.pyerrors_json import from_json
from precise_ilt.correlators.text import from_text, sheet
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.arrays import holds_arrays, read_arrays
from precise_ilt.files.delimited import split_lines
from precise_ilt.files.text import decode, naming, read_bytes


def _content(source: Any) -> Any:
    """A file's text or arrays. Anything else is data already."""
    if not isinstance(source, str | os.PathLike):
        return source
    content = read_bytes(source)
    if not holds_arrays(content):
        return decode(content)
    arrays = read_arrays(content)
    return arrays.get("") if list(arrays) == [""] else arrays


def read_correlator(source: Any, key: str | None, a: float, rows: str | None) -> Correlator:
    content = _content(source)
    if isinstance(content, str):
        if content.lstrip()[:1] == "{" and content.lstrip().lstrip("{ \t\n")[:1] == '"':
            return from_json(content, key)
        return from_text(content, key, a, rows)
    from precise_ilt.correlators.objects import from_object

    if not isinstance(content, Mapping):
        require_no_key(key, "one array")
        return from_object(content, a, rows)
    keys = {str(name): name for name in content}
    key = choose_key(keys, key)
    correlator = from_object(content[keys[key]], a, rows)
    correlator.kind += f", key {excerpt(key)}"
    return correlator


def add_covariance(correlator: Correlator, source: Any) -> None:
    if correlator.ensembles or correlator.covariance:
        raise InputError(f"a covariance goes with 't C error' columns, not with {correlator.kind}")
    with naming(source):
        rows = _matrix(_content(source))
        size = len(correlator.slices)
        if (len(rows), len(rows[0].cells)) != (size, size):
            raise InputError(
                f"the covariance is {len(rows)} x {len(rows[0].cells)}, but the correlator has "
                f"{size} times; give a row and a column for each"
            )
    correlator.covariance = [Record(f"{place} of the covariance", cells) for place, cells in rows]


def _matrix(content: Any) -> list[Record]:
    if isinstance(content, str):
        return sheet(split_lines(content))
    from precise_ilt.correlators.objects import as_records

    if isinstance(content, Mapping):
        if len(content) != 1:
            raise InputError("a file for the covariance must hold one array")
        (content,) = content.values()
    return as_records(content)
