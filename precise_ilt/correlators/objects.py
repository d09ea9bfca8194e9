"""Correlators in memory: arrays, and the numbers of gvar and pyerrors."""

import numbers
import re
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from precise_ilt.correlators import layouts
from precise_ilt.correlators.columns import size_of
from precise_ilt.correlators.correlator import (
    MAX_TIMES,
    Correlator,
    NoKeysError,
    all_alike,
    choose_key,
    choose_part,
    require_few_times,
    require_no_key,
)
from precise_ilt.correlators.headers import role_of
from precise_ilt.correlators.pyerrors_json import TIME_KEY, propagated
from precise_ilt.correlators.reading import Reading
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.matrix import Record, as_lists, as_records
from precise_ilt.files.memory import require_memory

_MOST_COLUMNS = 8
_FIRST_ROWS = 5_000


def _is(item: Any, library: str, name: str) -> bool:
    """Whoever holds such an object has imported its library."""
    return library in sys.modules and isinstance(item, getattr(sys.modules[library], name))


def from_mapping(content: Mapping[Any, Any], reading: Reading) -> Correlator:
    """Correlators by key, the columns of one by name, or its slices by time."""
    keys = {str(name): name for name in content}
    if reading.key is None and len(keys) > 1:
        if {"t", "value"} <= set(map(role_of, keys)) and len(keys) <= _MOST_COLUMNS:
            arrays = [np.asarray(content[name]) for name in keys.values()]
            size = sum(array.size for array in arrays)
            require_memory(400 * size, f"its {size:,} values")
            columns = list(map(as_lists, arrays))
            if all(isinstance(x, list) and len(x) == len(columns[0]) for x in columns):
                rows = as_records(list(zip(*columns, strict=True)))
                return layouts.from_rows(rows, Record("the names", list(keys)), reading)
        if times := _times(content):
            slices = from_object([content[times[t]] for t in sorted(times)], reading)
            return replace(slices, slices=sorted(times), timed=True)
    key, inner = reading.key, None
    if key is not None and key not in keys:
        key = key.lstrip("/")  # a path in HDF5 may start at the root
        if key not in keys and key.partition("/")[0] in keys:
            key, _, inner = key.partition("/")
        elif key not in keys and len(keys) == 1:  # it may stand in a column
            with suppress(NoKeysError):
                return _from_entry(next(iter(content.values())), reading)
    key = choose_key(keys, key)
    correlator = _from_entry(content[keys[key]], replace(reading, key=inner))
    correlator.kind += f", key {excerpt(key)}"
    return correlator


def _from_entry(entry: Any, reading: Reading) -> Correlator:
    if isinstance(entry, list | tuple) and any(_is(x, "pyerrors", "Corr") for x in entry):
        entry = dict(enumerate(entry))
    return (from_mapping if isinstance(entry, Mapping) else from_object)(entry, reading)


def _times(content: Mapping[Any, Any]) -> dict[int, Any]:
    """The key of each time, if the keys are times and each holds one number."""
    matches = {name: re.fullmatch(TIME_KEY, str(name)) for name in content}
    if not (all(matches.values()) and all(map(_is_scalar, content.values()))):
        return {}
    return {int(match[1]): name for name, match in matches.items() if match}


def _is_scalar(item: Any) -> bool:
    return _is(item, "pyerrors", "Obs") or _is(item, "gvar", "GVar") or np.isscalar(item)


def from_object(source: Any, reading: Reading) -> Correlator:
    if _is(source, "pyerrors", "Corr"):
        if source.N != 1:
            raise InputError("this Corr is a matrix of correlators; pass one element or projection")
        slices = [None if entry is None else entry[0] for entry in source.content]
        return replace(from_object(slices, reading), timed=True)
    if _is(source, "pandas", "DataFrame"):
        return _from_frame(source, reading)
    if _is(source, "pandas", "Series") and source.index.dtype.kind == "i":
        if source.index.is_unique and source.index.tolist() != list(range(len(source))):
            return from_mapping(source.to_dict(), reading)
        source = source.tolist()
    plain = isinstance(source, np.ndarray) and source.dtype != object
    listed = isinstance(source, list | tuple) or (np.ndim(source) == 1 and not plain)
    items = source if listed else ()
    for library, name, read in ("pyerrors", "Obs", _from_pyerrors), ("gvar", "GVar", _from_gvar):
        if any(_is(item, library, name) for item in items):
            require_no_key(reading.key, f"one list of {library} numbers")
            return read(list(items))
    return _from_array(source, None, reading)


def _from_frame(frame: Any, reading: Reading) -> Correlator:
    if any(name is not None for name in frame.index.names) and not reading.columns:
        frame = frame.reset_index()
    rows = [list(row) for row in frame.itertuples(index=False)]
    return _from_array(rows, Record("the header", list(frame.columns)), reading)


def _from_array(source: Any, header: Record | None, reading: Reading) -> Correlator:
    part = None
    if isinstance(source, list | tuple) and source and _ends_complex(source):
        source = np.array([record.cells for record in as_records(source)])
    if fields := getattr(getattr(source, "dtype", None), "names", None):
        source, header = _from_fields(source, fields)
    if isinstance(source, np.ndarray) and source.ndim > 2:
        source = _as_matrix(source, reading)
    if isinstance(source, np.ndarray) and source.dtype.kind == "c":
        part = choose_part(size_of(source.real), size_of(source.imag), reading.part)
        source = source.real if part == "real" else source.imag
        reading = replace(reading, part=None)
    if isinstance(source, np.ndarray) and source.size > MAX_TIMES:
        _require_a_sound_start(source)
    records = as_records(source)
    for cell in records[0].cells[0], records[-1].cells[-1]:
        real = isinstance(cell, str | numbers.Number | None) and not isinstance(cell, complex)
        if not real and not hasattr(cell, "_mpf_"):
            raise InputError(
                f"it holds a {type(cell).__name__}; pass real numbers, a NumPy array of complex "
                "ones, or one flat list of gvar or pyerrors numbers"
            )
    correlator = layouts.from_rows(records, header, reading)
    correlator.part = correlator.part or part
    return correlator


def _require_a_sound_start(array: Any) -> None:
    """Of a large array, before each value becomes an object."""
    if array.size in array.shape:
        require_few_times(array.size)
    if len(array) > _FIRST_ROWS and (array[:_FIRST_ROWS] == array[0]).all():
        raise all_alike(_FIRST_ROWS)


def _ends_complex(rows: Sequence[Any]) -> bool:
    last = as_lists(rows[-1])
    return isinstance(last[-1] if isinstance(last, list | tuple) and last else last, complex)


def _from_fields(array: Any, names: Sequence[str]) -> tuple[Any, Record | None]:
    """Compound data: the two parts of complex numbers, or named columns."""
    roles = {{"r": "value", "i": "imag"}.get(name.lower(), role_of(name)): name for name in names}
    numeric = all(array.dtype[name].kind in "fiu" for name in names)
    if numeric and len(names) == 2 and set(roles) == {"value", "imag"}:
        return array[roles["value"]] + 1j * array[roles["imag"]], None
    if array.ndim != 1 or any(array[name].ndim != 1 for name in names):
        raise InputError(
            f"its fields {excerpt(', '.join(names), 80)} are a layout that is not read; save one "
            "field as an array"
        )
    require_memory(len(array) * (600 + 100 * len(names)), f"its {len(array):,} rows")
    rows = [
        [x.decode("ascii", "replace") if isinstance(x, bytes) else x for x in row]
        for row in array.tolist()
    ]
    return rows, Record("the fields", list(names))


def _as_matrix(array: Any, reading: Reading) -> Any:
    """Axes of length 1 are dropped. A last one of length 2 may hold the parts of a number."""
    array = array.squeeze()
    if array.ndim == 3 and array.shape[-1] == 2 and array.dtype.kind == "f":
        if reading.part is None:
            raise InputError(
                f"the array has the shape {array.shape}; if its last axis holds real and "
                "imaginary parts, give --part real or --part imag, and otherwise save one element"
            )
        return array[..., 0] + 1j * array[..., 1]
    if array.ndim > 2:
        raise InputError(
            f"an array of the shape {array.shape} is a layout that is not read; save a row for "
            "each configuration and a column for each time"
        )
    return array


def _from_gvar(items: Sequence[Any]) -> Correlator:
    gvar = sys.modules["gvar"]
    known = [item if isinstance(item, gvar.GVar) else gvar.gvar(0, 0) for item in items]
    means = [item.mean if isinstance(item, gvar.GVar) else None for item in items]
    covariance = [Record("the covariance", row) for row in gvar.evalcov(known).tolist()]
    return Correlator(
        "gvar numbers", range(len(items)), (), Record("", means), None, covariance, items
    )


def _from_pyerrors(items: Sequence[Any]) -> Correlator:
    known = [item if _is(item, "pyerrors", "Obs") else None for item in items]
    first = next(item for item in known if item is not None)
    for t, item in enumerate(known):
        if item is not None and any(
            list(item.idl.get(name, ())) != list(first.idl.get(name, ()))
            for name in {*item.idl, *first.idl}
        ):
            raise InputError(
                f"slice {t} is on other configurations than the first; select common ones"
            )

    def replica(name: str) -> list[Record]:
        columns = [
            np.full(len(first.idl[name]), np.nan)
            if item is None
            else item.deltas[name] + (item.r_values[name] - item.value)
            for item in known
        ]
        rows = zip(first.idl[name], np.column_stack(columns).tolist(), strict=True)
        return [Record(f"configuration {number} of {name}", row) for number, row in rows]

    def gradients(name: str, size: int) -> Any:
        sources = (None if item is None else item.covobs.get(name) for item in known)
        return np.column_stack([np.zeros(size) if x is None else x.grad.ravel() for x in sources])

    inputs = {k: x.cov for item in known if item is not None for k, x in item.covobs.items()}
    return Correlator(
        "pyerrors observables",
        range(len(items)),
        [[replica(name) for name in first.e_content[ensemble]] for ensemble in first.mc_names],
        Record("", [None if item is None else float(item.value) for item in known]),
        covariance=propagated([(x, gradients(name, len(x))) for name, x in inputs.items()]),
        objects=items,
    )
