"""Recognising the format of a correlator, and adding errors that are given apart from it."""

from collections.abc import Mapping
from typing import Any

from precise_ilt.correlators.correlator import Correlator, choose_key, require_no_key
from precise_ilt.correlators.pyerrors_json import from_json
from precise_ilt.correlators.text import from_text
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.matrix import Record, content_of, read_matrix
from precise_ilt.files.text import naming


def read_correlator(source: Any, key: str | None, a: float, rows: str | None) -> Correlator:
    content = content_of(source)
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
        rows = read_matrix(source)
        size = len(correlator.slices)
        if (len(rows), len(rows[0].cells)) != (size, size):
            raise InputError(
                f"the covariance is {len(rows)} x {len(rows[0].cells)}, but the correlator has "
                f"{size} times; give a row and a column for each"
            )
    correlator.covariance = [Record(f"{place} of the covariance", cells) for place, cells in rows]
