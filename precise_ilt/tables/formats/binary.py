"""The columns of a table in a binary format."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from flint import arb

from precise_ilt.arithmetic.balls import precision
from precise_ilt.arithmetic.binary import BINARY_FORMATS, BinaryFormat, BinaryNumber
from precise_ilt.arithmetic.exact import rational
from precise_ilt.arithmetic.rounding import bits_for
from precise_ilt.catalogue.evaluators import Row, Value
from precise_ilt.catalogue.parameters import Choice, Numeric
from precise_ilt.catalogue.quantity import find
from precise_ilt.errors import InputError, excerpt
from precise_ilt.tables.formats.text import Heading, row_hash

MAX_ROWS = 2_000_000

_BINARY = Choice("binary", "", tuple(BINARY_FORMATS))
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
# None of these ends a string or a comment, or starts an escape, in any of the languages.
_SAFE_TEXT = re.compile(r"[\w@.+\-*/() ]*", re.ASCII)


def binary_format(name: str) -> BinaryFormat:
    return BINARY_FORMATS[_BINARY.parse(name)]


def require_exportable(rows: int, name: str | None) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"an export has at most {MAX_ROWS:,} rows, not {rows:,}; write CSV")
    if name is not None and not _NAME.fullmatch(name):
        raise InputError(
            f"name must be a letter and up to 39 letters, digits or _, not {excerpt(name)}"
        )


@dataclass(frozen=True)
class BinaryTable:
    heading: Heading
    sha256: str
    name: str
    format: BinaryFormat
    texts: dict[str, Sequence[str]]
    """Every column as the CSV has it."""
    numbers: dict[str, list[BinaryNumber]]
    """The columns that are numbers."""

    @property
    def size(self) -> int:
        return len(self.texts["radius"])

    def words(self) -> dict[str, Sequence[str]]:
        """The columns that are not numbers, such as the kernel."""
        return {k: x for k, x in self.texts.items() if k not in self.numbers and k != "radius"}

    def losses(self) -> list[str]:
        """What the format cannot hold."""
        reports = []
        for name, column in self.numbers.items():
            for fault, result in ("overflow", "infinite"), ("underflow", "subnormal or 0"):
                if rows := [i + 1 for i, x in enumerate(column) if getattr(x, fault)]:
                    reports.append(
                        f"{fault} in {self.format.name}: {name} is {result} in {len(rows):,} of "
                        f"{self.size:,} rows, first in row {rows[0]}"
                    )
        return reports

    def preamble(self) -> list[str]:
        return [
            f"{self.heading.quantity}, from precise-ilt",
            find(self.heading.quantity).definition,
            f"Each number is the exact one, rounded to nearest in {self.format.name}.",
            f"sha256 of the same table as CSV with {self.heading.digits} digits: {self.sha256}",
            *self.losses(),
        ]


def binary_table(
    heading: Heading,
    lines: Iterable[str],
    format_: BinaryFormat,
    name: str | None,
    covariance: Any = None,
) -> BinaryTable:
    quantity, labels = find(heading.quantity), [x.replace("-", "_") for x in heading.columns]
    cells = [line[:-1].split(",") for line in lines]
    require_exportable(len(cells), name)
    texts: dict[str, Sequence[str]] = dict(zip(labels, zip(*cells, strict=True), strict=True))
    numbers = {}
    rounded = cache(lambda text: format_.round_rational(rational(text)))
    for label, column in texts.items():
        if isinstance(quantity.parameters.get(label), Numeric):
            numbers[label] = [rounded(text) for text in column]
        elif unsafe := [text for text in set(column) if not _SAFE_TEXT.fullmatch(text)]:
            raise InputError(f"{excerpt(unsafe[0])} is no {label}; generate the table again")
    numbers |= _values(heading, texts, format_, covariance)
    name = name or quantity.name.replace("-", "_")
    return BinaryTable(heading, row_hash(lines), name, format_, texts, numbers)


def _values(
    heading: Heading, texts: dict[str, Sequence[str]], format_: BinaryFormat, covariance: Any
) -> dict[str, list[Any]]:
    """A value with its radius is an enclosure. Where that is too wide, a narrower one is made."""
    quantity = find(heading.quantity)
    with precision(bits_for(heading.digits) + 64):
        columns = {
            label: [
                format_.round(_enclosure(text, radius))
                for text, radius in zip(texts[label], texts["radius"], strict=True)
            ]
            for label in texts
            if label.startswith("value")
        }

    def rounded(_: Row, value: Value) -> list[Any] | None:
        parts = [format_.round(x) for x in (value if isinstance(value, tuple) else (value,))]
        return None if None in parts else parts

    pending = sorted({i for column in columns.values() for i, x in enumerate(column) if x is None})
    if pending and "covariance" in texts and covariance is None:
        raise InputError(
            f"{heading.digits} digits do not decide the rounding to {format_.name}, and the table "
            f"holds only the hash of its covariance; make it with {format_.precision // 2} digits"
        )
    inputs = {k: column for k, column in texts.items() if k in quantity.parameters}
    if covariance is not None:
        inputs["covariance"] = [covariance] * len(texts["radius"])
    for start in range(0, len(pending), 32_768):
        run = pending[start : start + 32_768]
        rows = [quantity.row({k: column[i] for k, column in inputs.items()}) for i in run]
        for i, parts in zip(run, quantity.decide(rows, format_.precision, rounded), strict=True):
            for column, part in zip(columns.values(), parts, strict=True):
                column[i] = part
    return columns


def _enclosure(text: str, radius: str) -> Any:
    if text == "0":
        return rational(0)
    middle = arb(text)
    return middle if radius == "0" else middle + arb(0, arb(radius).upper())
