"""Somebody's values, each with the exact parameters at which it is to be judged."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gmpy2 import mpq

from precise_ilt.arithmetic.binary import BINARY_FORMATS
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.parameters import Choice, Parameter
from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.errors import InputError
from precise_ilt.files.memory import require_memory, require_room_to_go_on
from precise_ilt.files.numbers import Written, finite_value, is_number, read_number

MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
INPUTS = "decimal", "binary64"

_BYTES_PER_ROW = 1_600
_DOUBLE = BINARY_FORMATS["binary64"]
# A time that a program summed up in binary64 is this near to its multiple of a.
_NEAR_LATTICE = mpq(1, 10**11)


class Columns(NamedTuple):
    """What a source holds, as text, under the names of the parameters and the values."""

    cells: Mapping[str, Sequence[str]]
    places: Sequence[str]
    """Where each row stands, such as "line 7"."""
    notes: Sequence[str] = ()
    inputs: str = "decimal"
    """How its parameters are meant, unless the user says otherwise."""
    value_bits: int | None = None
    """The precision of the values, if they were binary numbers."""


class Answer(NamedTuple):
    row: Row
    parts: tuple[Written, ...]
    """The value, or its real and imaginary parts."""
    cells: tuple[str, ...]
    """The same as text, and then the radius if there is one."""
    place: str

    def is_finite(self) -> bool:
        return float not in (type(self.parts[0].value), type(self.parts[-1].value))


@dataclass
class Answers:
    quantity: Quantity
    items: list[Answer]
    given: list[str]
    """The parameters that were not left at their defaults."""
    inputs: str
    printed_digits: int
    """The most significant digits that any value has."""
    notes: list[str] = field(default_factory=list)

    def point(self, row: Row) -> dict[str, str]:
        """The row's parameters by their labels. A binary64 input has its shortest spelling."""
        point = {}
        for name in self.given:
            parameter, value = self.quantity.parameters[name], row[name]
            if self.inputs == "binary64":
                value = as_decimal(value)
            point[parameter.label] = parameter.text(value)
        return point


def value_names(quantity: Quantity) -> tuple[str, ...]:
    return ("value_re", "value_im") if quantity.is_complex else ("value",)


def require_few_rows(count: int) -> None:
    if not count:
        raise InputError("there are no rows of numbers in it")
    if count > MAX_ROWS:
        raise InputError(f"at most {MAX_ROWS:,} rows are checked at once, not {count:,}; split it")
    require_memory(count * _BYTES_PER_ROW, f"checking {count:,} rows")


def require_few_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(
            f"it has {count:,} columns, and at most {MAX_COLUMNS:,} are read; give each value a "
            "row of its own"
        )


def as_double(value: Any) -> Any:
    return (_DOUBLE.round_rational(value).value or value) if isinstance(value, mpq) else value


def as_decimal(value: Any) -> Any:
    """The shortest decimal that rounds to the same binary64 number."""
    return mpq(repr(float(as_double(value)))) if isinstance(value, mpq) else value


def respelled(row: Row, convert: Callable[[Any], Any]) -> Row:
    """Each number converted, with the times of a lattice kept on it."""
    return on_lattice({name: convert(value) for name, value in row.items()})


def on_lattice(row: dict[str, Any]) -> Row:
    for name in ("t", "tmin", "tmax", "period") if "a" in row else ():
        if row.get(name):
            steps = (row[name] / row["a"] + mpq(1, 2)) // 1
            if abs(steps * row["a"] / row[name] - 1) < _NEAR_LATTICE:
                row[name] = steps * row["a"]
    return row


def gather(
    quantity: Quantity, columns: Columns, options: Mapping[str, Any], inputs: str | None
) -> Answers:
    """Join the columns with the parameters that are the same for all rows."""
    require_few_rows(len(columns.places))
    inputs = inputs or columns.inputs
    in_file = [name for name in quantity.parameters if name in columns.cells]
    given = _given(quantity, dict.fromkeys(in_file, True) | _present(options))
    fixed = {
        name: _parameter(quantity.parameters[name], value, inputs)
        for name, value in _present(options).items()
    }
    parsed = [
        _column(quantity.parameters[name], columns.cells[name], columns.places, inputs, fixed)
        for name in in_file
    ]
    base = {**quantity.defaults, **fixed}
    rows: list[Any] = [{**base} for _ in columns.places]
    for name, values in zip(in_file, parsed, strict=True):
        for row, value in zip(rows, values, strict=True):
            row[name] = value
    if inputs == "binary64":
        rows = [on_lattice(row) for row in rows]
    _require_valid(quantity, rows, columns.places)

    texts = [columns.cells[name] for name in value_names(quantity)]
    parts = [_each(read_number, "value", cells, columns.places) for cells in texts]
    if "radius" in columns.cells:
        texts.append(columns.cells["radius"])
    items = list(map(Answer, rows, zip(*parts), zip(*texts), columns.places))  # noqa: B905
    printed = max(_digits(part, columns.value_bits) for column in parts for part in column)
    return Answers(quantity, items, given, inputs, printed, list(columns.notes))


def _present(options: Mapping[str, Any]) -> dict[str, Any]:
    return {name.replace("-", "_"): x for name, x in options.items() if x is not None}


def _given(quantity: Quantity, names: Mapping[str, Any]) -> list[str]:
    for name, parameter in quantity.parameters.items():
        if name not in names and name not in quantity.defaults:
            raise InputError(
                f"{quantity.name} needs {parameter.label}, {parameter.meaning}, and there is no "
                f"column of that name; add one, name it with --columns, or give --{parameter.label}"
            )
    return list(quantity.given(names))


def _digits(part: Written, bits: int | None) -> int:
    if bits is None and part.digits is None and isinstance(part.value, mpq):  # a hex float
        top = part.value.numerator
        bits = max(53, top.bit_length() - (top.bit_scan1() or 0))
    return int(bits * 0.30103) + 2 if bits else part.digits or 1


def _parameter(parameter: Parameter, value: Any, inputs: str) -> Any:
    if inputs == "binary64" and isinstance(value, float):
        value = value.hex()
    if isinstance(value, str) and not isinstance(parameter, Choice) and is_number(value):
        written = read_number(value)
        value = value if isinstance(written.value, float) else finite_value(written)
    parsed = parameter.parse(value)
    return as_double(parsed) if inputs == "binary64" else parsed


def _column(
    parameter: Parameter,
    cells: Sequence[str],
    places: Sequence[str],
    inputs: str,
    fixed: Mapping[str, Any],
) -> list[Any]:
    def parse(cell: str) -> Any:
        if parameter.name in fixed and cell == parameter.text(fixed[parameter.name]):
            return fixed[parameter.name]
        if parameter.name == "t" and is_number(cell) and not read_number(cell).value:
            try:
                return parameter.parse(0)
            except InputError:
                raise InputError(
                    "it is 0, but the first time is t = a; t is a time, not an index from 0"
                ) from None
        value = _parameter(parameter, cell, inputs)
        if fixed.get(parameter.name, value) != value:
            raise InputError(f"the column differs from --{parameter.label}; give only one of them")
        return value

    distinct = dict(zip(reversed(cells), reversed(places), strict=True))
    firsts = list(dict.fromkeys(cells))
    values = _each(parse, parameter.label, firsts, [distinct[cell] for cell in firsts])
    by_cell = dict(zip(firsts, values, strict=True))
    return [by_cell[cell] for cell in cells]


def _each(
    parse: Callable[[str], Any], label: str, cells: Sequence[str], places: Sequence[str]
) -> list[Any]:
    values: list[Any] = []
    try:
        for cell in cells:
            values.append(parse(cell))
            require_room_to_go_on(len(values))
    except InputError as error:
        cause = str(error).removeprefix(f"{label}: ")
        raise InputError(f"{places[len(values)]}, column {label}: {cause}") from None
    return values


def _require_valid(quantity: Quantity, rows: Sequence[Row], places: Sequence[str]) -> None:
    if quantity.admits(rows):
        return
    for row, place in zip(rows, places, strict=True):
        try:
            quantity.check([row])
        except InputError as error:
            near = quantity.admits([on_lattice(dict(row))])
            hint = ". If the program works in binary64, give --inputs binary64" if near else ""
            raise InputError(f"{place}: {error}{hint}") from None
