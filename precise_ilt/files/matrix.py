"""Rows of numbers from text, array files or objects, with each cell taken exactly."""

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.errors import InputError
from precise_ilt.files.arrays import holds_arrays, read_arrays
from precise_ilt.files.delimited import MAX_WIDTH, Line, as_sheet, split_lines
from precise_ilt.files.lines import require_few_lines
from precise_ilt.files.memory import require_memory
from precise_ilt.files.numbers import finite_value, is_number, read_number
from precise_ilt.files.text import decode, read_bytes

MAX_MATRIX_LINES = 100_000

Cell: TypeAlias = Any
"""Text, a number, or None for one that is missing."""


class Record(NamedTuple):
    """A cell for each column."""

    place: str
    cells: Sequence[Cell]


def read_matrix(source: Any) -> list[Record]:
    content = content_of(source)
    if isinstance(content, str):
        require_few_lines(content.count("\n"), MAX_MATRIX_LINES)
        return sheet(split_lines(content))
    if isinstance(content, Mapping):
        if len(content) != 1:
            raise InputError("a file for a matrix must hold one array")
        (content,) = content.values()
    if (shape := getattr(content, "shape", ())) and shape[0] > MAX_MATRIX_LINES:
        raise InputError(f"the array has the shape {shape}, which is no square matrix")
    return as_records(content)


def content_of(source: Any) -> Any:
    """A file's text or arrays. Anything else is data already."""
    if not isinstance(source, str | os.PathLike):
        return source
    content = read_bytes(source)
    if not holds_arrays(content):
        return decode(content)
    arrays = read_arrays(content)
    return arrays.get("") if list(arrays) == [""] else arrays


def sheet(lines: Sequence[Line]) -> list[Record]:
    """The rows of numbers. A line above them that has numbers in it is no title."""
    preamble, rows = as_sheet(lines)
    for line in preamble:
        if line.commented or not line.cells:
            continue
        if is_number(line.cells[0]) or _is_row_after_a_word(line, len(rows[0].cells)):
            raise InputError(
                f"line {line.number} is not a row of {len(rows[0].cells)} numbers like the others; "
                "mend it or, if it is a remark, start it with #"
            )
    return records_of(rows)


def _is_row_after_a_word(line: Line, width: int) -> bool:
    """A header of times has short numbers or a colon, and a title more words."""
    numbers = [cell for cell in line.cells if is_number(cell)]
    if not 3 <= width <= len(numbers) == len(line.cells) - 1 or line.cells[0].endswith(":"):
        return False
    return all((read_number(cell).digits or 0) > 3 for cell in numbers[-2:])


def records_of(lines: Sequence[Line], skip: int = 0) -> list[Record]:
    return [Record(f"line {line.number}", line.cells[skip:]) for line in lines]


def as_records(source: Any) -> list[Record]:
    import numpy as np

    if hasattr(source, "tolist") and not hasattr(source, "dtype"):  # mpmath, SymPy
        source = source.tolist()
    if isinstance(source, list | tuple):
        rows = [as_lists(row) for row in source]
    else:
        array = np.asanyarray(source)  # a masked value becomes None
        if array.ndim not in (1, 2) or array.dtype.kind not in "fiuOU":
            raise InputError(
                f"the array has the shape {array.shape} and the type {array.dtype}; it must be "
                "real, with a row for each configuration and a column for each time"
            )
        if array.ndim == 2 and array.shape[1] > MAX_WIDTH:
            raise InputError(
                f"the array has the shape {array.shape}, and a row may have at most {MAX_WIDTH:,} "
                "values"
            )
        require_memory(600 * len(array) + 100 * array.size, f"an array of the shape {array.shape}")
        rows = as_lists(array)
    records = [
        Record(f"row {i}", row if isinstance(row, list | tuple) else [row])
        for i, row in enumerate(rows, 1)
    ]
    if not records or not records[0].cells:
        raise InputError("there are no rows of numbers in it")
    require_rectangle(records, len(records[0].cells))
    return records


def as_lists(item: Any) -> Any:
    import numpy as np

    return item.tolist() if isinstance(item, np.ndarray | np.generic) else item


def exact(cell: Cell) -> Rational:
    if isinstance(cell, str):
        return finite_value(read_number(cell))
    if cell is None:
        raise InputError("the value is missing")
    if isinstance(cell, float):
        if not math.isfinite(cell):
            raise InputError(f"{cell} is not a finite number")
        return mpq(cell)
    if hasattr(cell, "dtype") and cell.dtype.kind == "f" and math.isfinite(cell):  # a long double
        return mpq(*cell.as_integer_ratio())
    return rational(cell)


def require_rectangle(records: Sequence[Record], width: int) -> None:
    for place, cells in records:
        if len(cells) != width:
            raise InputError(
                f"{place} has {len(cells)} values where {width} are expected; the rows are ragged, "
                "or the file is cut short"
            )
