"""Columns from arrays: those of a NumPy or HDF5 file, or a mapping in memory."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from precise_ilt.arithmetic.binary import BINARY_FORMATS, BinaryNumber
from precise_ilt.arithmetic.exact import as_text, rational
from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking.answers import Columns, require_few_columns, require_few_rows, value_names
from precise_ilt.checking.names import example, positions_in
from precise_ilt.errors import InputError
from precise_ilt.files.numbers import read_number
from precise_ilt.tables.formats.arrays import EXACT_SUFFIX, METADATA
from precise_ilt.tables.formats.binary import binary_format
from precise_ilt.tables.formats.source_code import hexadecimal

_QUADRUPLE = BINARY_FORMATS["binary128"]


def from_arrays(
    quantity: Quantity, source: Mapping[Any, Any], names: Sequence[str] | None
) -> Columns:
    require_few_columns(len(list(source)))
    arrays = _named(quantity, {str(key): _array(source[key]) for key in source}, names)
    positions, notes = positions_in(quantity, list(arrays))
    chosen = {name: list(arrays.values())[i] for name, i in positions.items()}
    values = chosen[value_names(quantity)[0]]
    require_few_rows(values.size)
    cells = {name: _cells(name, _spread(name, x, values.shape)) for name, x in chosen.items()}
    kinds = {name: _precision(x) for name, x in chosen.items()}
    binary = {kinds[name] for name in chosen if name in quantity.parameters} - {None}
    bits = kinds[value_names(quantity)[0]]
    places = [f"row {i + 1}" for i in range(values.size)]
    return Columns(
        cells, places, notes, "binary64" if binary and binary <= {11, 24, 53} else "decimal", bits
    )


def _array(column: Any) -> Any:
    """NumPy would turn a list of long numbers into floats."""
    if np.ma.is_masked(column):
        column = column.tolist()
    return np.array(column, dtype=object if isinstance(column, list | tuple) else None)


def _precision(array: Any) -> int | None:
    """The bits of its numbers, if they are floats of a fixed size."""
    types = set(map(type, array.flat)) if array.dtype == object else {array.dtype.type}
    floats = [kind for kind in types if issubclass(kind, float | complex | np.inexact)]
    return max((np.finfo(kind).nmant + 1 for kind in floats), default=None)


def _of_an_export(quantity: Quantity, arrays: Mapping[str, Any]) -> dict[str, Any]:
    """The binary values are judged. A parameter is its exact text, if it is that text rounded."""
    columns = {name: x for name, x in arrays.items() if name not in METADATA}
    for name in [name for name in columns if name.endswith("_bits")]:
        if columns[name].shape[1:] != (2,) or columns[name].dtype.kind != "u":
            raise InputError(f"{name} must hold two unsigned words for each value, as exported")
        numbers = [BinaryNumber(_QUADRUPLE, int(a) << 64 | int(b)) for a, b in columns.pop(name)]
        columns[name.removesuffix("_bits")] = np.array(list(map(hexadecimal, numbers)))
    for name in [name for name in columns if name.endswith(EXACT_SUFFIX)]:
        texts, stem = columns.pop(name), name.removesuffix(EXACT_SUFFIX)
        if stem in quantity.parameters and stem in columns:
            format_ = binary_format(" ".join(_cells("binary", arrays["binary"])))
            pairs = set(zip(_cells(stem, texts), _cells(stem, columns[stem]), strict=False))
            if all(
                format_.round_rational(rational(x)).value == read_number(y).value for x, y in pairs
            ):
                columns[stem] = texts
    return columns


def _named(
    quantity: Quantity, arrays: dict[str, Any], names: Sequence[str] | None
) -> dict[str, Any]:
    if len(arrays) == 1 and (array := next(iter(arrays.values()))).dtype.names:
        arrays = {name: array[name] for name in array.dtype.names}
    elif len(arrays) == 1 and (names or next(iter(arrays)) in ("", "arr_0")):
        array = array.reshape(-1, 1) if array.ndim < 2 and len(names or ()) == 1 else array
        if not names or array.ndim != 2 or array.shape[1] != len(names):
            raise InputError(
                f"the array has the shape {array.shape}; it needs a row for each value, and a "
                f"name for each column, as in --columns {example(quantity)}"
            )
        return {name: array[:, i] for i, name in enumerate(names)}
    if names:
        if len(names) != len(arrays):
            raise InputError(f"--columns must name each of {', '.join(arrays)}, in that order")
        arrays = dict(zip(names, arrays.values(), strict=True))
    if "value" in arrays or "value_bits" in arrays:  # before each of them is looked at
        require_few_rows(
            arrays["value"].size if "value" in arrays else arrays["value_bits"].size // 2
        )
    if "binary" in arrays and "quantity" in arrays:
        arrays = _of_an_export(quantity, arrays)
    if quantity.is_complex and "value" in arrays:
        parts = [_parts(x) for x in arrays["value"].flat]
        shape, dtype = arrays["value"].shape, arrays.pop("value").real.dtype
        for name, column in zip(value_names(quantity), zip(*parts, strict=True), strict=False):
            arrays[name] = np.array(column, dtype=dtype).reshape(shape)
    return arrays


def _parts(number: Any) -> tuple[Any, Any]:
    return getattr(number, "real", number), getattr(number, "imag", 0)


def _spread(name: str, array: Any, shape: tuple[int, ...]) -> Any:
    """A parameter for each value. A list goes along the one axis that has its length."""
    if array.ndim == 1 and len(shape) > 1 and array.size > 1:
        if shape.count(array.size) > 1:
            raise InputError(
                f"{name} fits several axes of the values, whose shape is {shape}; save it in that "
                "shape, as numpy.meshgrid makes it"
            )
        if array.size in shape:
            array = array.reshape([size if size == array.size else 1 for size in shape])
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise InputError(f"{name} has the shape {array.shape}, but the values {shape}") from None


def _cells(name: str, array: Any) -> list[str]:
    if array.dtype.kind == "c" and array.imag.any():
        raise InputError(f"{name} is complex, and must be real; take its real part")
    array = array.real if array.dtype.kind == "c" else array
    return [as_cell(x) for x in array.flat]


def as_cell(item: Any) -> str:
    """Text that reads back as exactly this number, or else as the same fault."""
    if item is None:  # JSON has no NaN, and a mask hides a value
        return "nan"
    if isinstance(item, complex) or hasattr(item, "_mpc_"):
        item = item if item.imag else item.real
    if isinstance(item, bytes):
        return item.decode("ascii", "replace")
    if isinstance(item, float):
        return item.hex()
    if isinstance(item, np.floating) and math.isfinite(item):
        top, bottom = item.as_integer_ratio()
        return f"{top:#x}p-{bottom.bit_length() - 1}"
    if hasattr(item, "_mpf_") or hasattr(item, "denominator"):
        try:
            value = rational(item)
        except InputError:  # NaN, an infinity, or too large an exponent
            return str(item)
        if hasattr(item, "_mpf_"):
            return f"{int(value.numerator):#x}p-{value.denominator.bit_length() - 1}"
        return as_text(value)
    return str(item)
