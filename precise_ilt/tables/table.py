"""Tables in memory."""

import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from precise_ilt.arithmetic.certified import Certified, CertifiedComplex, certified
from precise_ilt.arithmetic.exact import as_fraction, rational
from precise_ilt.catalogue.parameters import Numeric
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, find
from precise_ilt.extras import require
from precise_ilt.files.layout import abridged, aligned, as_html
from precise_ilt.tables import conversions
from precise_ilt.tables.formats.text import Heading, as_csv, as_json, row_hash
from precise_ilt.tables.formats.writers import Writer
from precise_ilt.tables.request import Request
from precise_ilt.tables.run import Schedule, computed_lines

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from matplotlib.figure import Figure


class TableRow(Mapping[str, Any]):
    """The parameters of one row (numbers as `Fraction`) and its `value`, by key or attribute."""

    def __init__(self, cells: Mapping[str, Any]) -> None:
        self._cells = dict(cells)

    def __getitem__(self, name: str) -> Any:
        return self._cells[name]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._cells:
            raise AttributeError(name)
        return self._cells[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cells)

    def __len__(self) -> int:
        return len(self._cells)

    def __repr__(self) -> str:
        return f"TableRow({', '.join(f'{key}={value}' for key, value in self.items())})"


class Table(Sequence[TableRow]):
    """Certified values on a grid, as `table` and `read_table` return them."""

    def __init__(self, heading: Heading, lines: Sequence[str]) -> None:
        self._heading = heading
        self._lines = tuple(lines)

    @property
    def quantity(self) -> str:
        return self._heading.quantity

    @property
    def digits(self) -> int:
        return self._heading.digits

    @property
    def columns(self) -> tuple[str, ...]:
        """The header of the table as a file."""
        return self._heading.columns

    @property
    def sha256(self) -> str:
        return row_hash(self._lines)

    @property
    def values(self) -> list[Certified | CertifiedComplex]:
        return [self._value(line[:-1].split(",")) for line in self._lines]

    def to_csv(self) -> str:
        return "".join(as_csv(self._heading, self._lines))

    def to_json(self) -> str:
        return "".join(as_json(self._heading, self._lines))

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each grid that has more than one point."""
        grids = (set(cells) for name, cells in self._cells().items() if name in self._labels())
        sizes = tuple(len(grid) for grid in grids if len(grid) > 1)
        return sizes if math.prod(sizes) == len(self) else (len(self),)

    def to_numpy(self) -> Any:
        """The values as floats or complex numbers, in an array of this `shape`."""
        return conversions.as_array(self.values, self.shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    def to_mpmath(self) -> Any:
        """A matrix with every digit, and a row for each point of the first grid that varies."""
        return conversions.as_mpmath(self.values, self.shape)

    def to_sympy(self) -> Any:
        """The same as a SymPy matrix."""
        return conversions.as_sympy(self.values, self.shape)

    def to_pandas(self, exact: bool = False) -> Any:
        """A DataFrame of floats or, if `exact`, of fractions and `Certified` values."""
        pandas = require("pandas", "pandas")
        frame = pandas.DataFrame([dict(row) for row in self])
        if exact:
            return frame
        numeric = [name for name in frame if isinstance(frame[name][0], Fraction)]
        return frame.astype(dict.fromkeys(numeric, float)).assign(value=self.to_numpy().ravel())

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """The table as curves, in a Matplotlib figure; `path` saves it too."""
        from precise_ilt.plots import style, table

        return style.saved(table.draw(self.quantity, self._cells()), path)

    def _labels(self) -> Sequence[str]:
        return self.columns[: -2 if "value" in self.columns else -3]

    def _cells(self) -> dict[str, Sequence[str]]:
        rows = (line[:-1].split(",") for line in self._lines)
        return dict(zip(self.columns, zip(*rows, strict=True), strict=True))

    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        binary: str | None = None,
        name: str | None = None,
    ) -> None:
        """Write "csv", "json", "c", "fortran", "julia", "npz" or "hdf5", by default as `path` ends.

        The last five hold numbers of the format `binary` ("binary64" by default), and source code
        calls its arrays `name`. The file is replaced atomically.
        """
        writer = Writer.choose(Path(path), format, binary, name, len(self), self.columns)
        writer.write(self._heading, self._lines)

    def _value(self, cells: Sequence[str]) -> Certified | CertifiedComplex:
        texts = cells[-2:-1] if "value" in self.columns else cells[-3:-1]
        return certified(tuple((text, "0" in (text, cells[-1])) for text in texts), self.digits)

    def _row(self, line: str) -> TableRow:
        cells, parameters = line[:-1].split(","), find(self.quantity).parameters
        row: dict[str, Any] = {}
        for column, cell in zip(self.columns, cells, strict=True):
            if parameter := parameters.get(column.replace("-", "_")):
                numeric = isinstance(parameter, Numeric)
                row[parameter.name] = as_fraction(rational(cell)) if numeric else cell
        return TableRow({**row, "value": self._value(cells)})

    @overload
    def __getitem__(self, index: int) -> TableRow: ...
    @overload
    def __getitem__(self, index: slice) -> list[TableRow]: ...
    def __getitem__(self, index: int | slice) -> TableRow | list[TableRow]:
        if isinstance(index, slice):
            return [self._row(line) for line in self._lines[index]]
        return self._row(self._lines[index])

    def __len__(self) -> int:
        return len(self._lines)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and vars(self) == vars(other)

    def _shown(self) -> tuple[str, Sequence[str], list[Sequence[str]]]:
        ends = self._lines if len(self) < 100 else self._lines[:50] + self._lines[-50:]
        rows = abridged([line[:-1].split(",") for line in ends], len(self.columns))
        return f"{self.quantity}: {len(self):,} rows, {self.digits} digits", self.columns, rows

    def __repr__(self) -> str:
        caption, header, rows = self._shown()
        return "\n".join([caption, *aligned([header, *rows])])

    def _repr_html_(self) -> str:
        return as_html(*self._shown())


def table(
    quantity: str | Callable[..., Any],
    /,
    *,
    digits: int = DEFAULT_DIGITS,
    jobs: int | None = 1,
    executor: "Executor | None" = None,
    resume: str | os.PathLike[str] | None = None,
    force: bool = False,
    **grids: Any,
) -> Table:
    """A quantity, given as its function or its name, on the product of the grids.

    A grid is a number, an iterable of numbers, or text: "1,2,5", "0.1:2:0.1" (both ends included)
    or "log:1e-8:1:9".

    The work is shared among `jobs` processes (None for as many as pay), or given to any
    `concurrent.futures` executor. `resume` names a file that keeps finished blocks until the table
    is whole. `force` starts a request that is estimated to take more than an hour.

    >>> table("lattice-coefficients", t="1:3", omega="0.5", alpha="1e-4", digits=6)
    lattice-coefficients: 3 rows, 6 digits
    t  omega   alpha       value  radius
    1    0.5  0.0001    -2.05998    5e-6
    2    0.5  0.0001     2.13229    5e-6
    3    0.5  0.0001  1.86869e+1    5e-5
    """
    request = Request.parse(quantity, grids, digits)
    schedule = Schedule(jobs, executor, None, None if resume is None else Path(resume), force)
    with computed_lines(request, schedule) as lines:
        return Table(Heading.of(request), list(lines))
