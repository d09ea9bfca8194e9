"""Correlators in memory: arrays, and the numbers of gvar and pyerrors."""

import numbers
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from precise_ilt.correlators import layouts
from precise_ilt.correlators.correlator import Correlator
from precise_ilt.correlators.pyerrors_json import propagated
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Record, as_records


def _is(item: Any, library: str, name: str) -> bool:
    """Whoever holds such an object has imported its library."""
    return library in sys.modules and isinstance(item, getattr(sys.modules[library], name))


def from_object(source: Any, a: float, meaning: str | None) -> Correlator:
    if _is(source, "pyerrors", "Corr"):
        if source.N != 1:
            raise InputError("this Corr is a matrix of correlators; pass one element or projection")
        source = [None if entry is None else entry[0] for entry in source.content]
    items = source if isinstance(source, list | tuple) or np.ndim(source) == 1 else ()
    for library, name, read in ("pyerrors", "Obs", _from_pyerrors), ("gvar", "GVar", _from_gvar):
        if any(_is(item, library, name) for item in items):
            correlator = read(list(items))
            if _is(source, "pandas", "Series") and source.index.dtype.kind == "i":
                correlator.slices = source.index.tolist()
            return correlator
    records = as_records(source)
    for cell in records[0].cells[0], records[-1].cells[-1]:
        if not isinstance(cell, str | numbers.Number | None) and not hasattr(cell, "_mpf_"):
            raise InputError(
                f"it holds a {type(cell).__name__}; pass real numbers, or one flat list of gvar or "
                "pyerrors numbers"
            )
    if _is(source, "pandas", "DataFrame") and meaning != "times":
        records = layouts.with_header(records, Record("the header", list(source.columns)))
    return layouts.from_rows(records, a, meaning)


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
