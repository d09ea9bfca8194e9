"""Choosing the format of a table, and writing it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from precise_ilt.errors import InputError, RangeWarning, warn
from precise_ilt.extras import require
from precise_ilt.files.output import format_of, replacing, require_writable
from precise_ilt.tables.formats import arrays, source_code
from precise_ilt.tables.formats.binary import (
    BinaryTable,
    binary_format,
    binary_table,
    require_exportable,
)
from precise_ilt.tables.formats.text import Heading, as_csv, as_json, encoded

_TEXT = {"csv": as_csv, "json": as_json}
_CODE = {"c": source_code.as_c, "fortran": source_code.as_fortran, "julia": source_code.as_julia}
_ARRAYS: dict[str, Callable[[BinaryTable], bytes]] = {"npz": arrays.as_npz, "hdf5": arrays.as_hdf5}
FORMATS = (*_TEXT, *_CODE, *_ARRAYS)


@dataclass(frozen=True)
class Writer:
    path: Path | None
    format: str
    binary: str
    name: str | None

    @classmethod
    def choose(
        cls,
        path: Path | None,
        format_: str | None,
        binary: str | None,
        name: str | None,
        rows: int,
        columns: Sequence[str],
    ) -> "Writer":
        wanted = format_of(path, format_, FORMATS)
        if wanted in _TEXT and (binary or name):
            raise InputError(f"binary and name are for the formats {', '.join(FORMATS[2:])}")
        if wanted not in _TEXT:
            require_exportable(rows, name)
        if name is not None:
            source_code.require_free_name(wanted, name, columns)
        if wanted == "hdf5":
            require("h5py", "hdf5")
        require_writable(path)
        return cls(path, wanted, binary_format(binary or "binary64").name, name)

    def write(self, heading: Heading, lines: Iterable[str], covariance: Any = None) -> None:
        """The lines hold only a covariance's hash, and an export may need more digits."""
        pieces = self._pieces(heading, lines, covariance)
        with replacing(self.path) as file:
            file.writelines(pieces)

    def _pieces(self, heading: Heading, lines: Iterable[str], covariance: Any) -> Iterator[bytes]:
        if self.format in _TEXT:
            return encoded(_TEXT[self.format](heading, lines))
        table = binary_table(heading, lines, binary_format(self.binary), self.name, covariance)
        for loss in table.losses():
            warn(RangeWarning(loss))
        if self.format in _ARRAYS:
            return iter([_ARRAYS[self.format](table)])
        return (f"{line}\n".encode() for line in _CODE[self.format](table))
