"""Writing tables as CSV and JSON; docs/formats.md describes both."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from precise_ilt.tables.request import Request

FORMAT = "precise-ilt-table"
VERSION = 1


@dataclass(frozen=True)
class Heading:
    """What a table says about itself, apart from the hash of its rows."""

    quantity: str
    definition: str
    digits: int
    columns: tuple[str, ...]

    @classmethod
    def of(cls, request: Request) -> "Heading":
        quantity = request.quantity
        columns = (*quantity.labels(request.grids), *result_columns(quantity.is_complex))
        return cls(quantity.name, quantity.definition, request.digits, columns)

    def fields(self, lines: Iterable[str]) -> dict[str, str | int]:
        return {
            "format": FORMAT,
            "version": VERSION,
            "quantity": self.quantity,
            "definition": self.definition,
            "digits": self.digits,
            "sha256": row_hash(lines),
        }


def result_columns(is_complex: bool) -> tuple[str, ...]:
    return ("value_re", "value_im", "radius") if is_complex else ("value", "radius")


def encoded(lines: Iterable[str]) -> Iterator[bytes]:
    """Many lines at a time, since this part of a table is not shared among processes."""
    rest = iter(lines)
    while piece := "".join(islice(rest, 1024)):
        yield piece.encode()


def row_hash(lines: Iterable[str]) -> str:
    """The SHA-256 of the rows as lines of CSV, each ending in LF."""
    digest = hashlib.sha256()
    for piece in encoded(lines):
        digest.update(piece)
    return digest.hexdigest()


def as_csv(heading: Heading, lines: Iterable[str]) -> Iterator[str]:
    for key, value in heading.fields(lines).items():
        yield f"# {key}: {value}\n"
    yield ",".join(heading.columns) + "\n"
    yield from lines


def as_json(heading: Heading, lines: Iterable[str]) -> Iterator[str]:
    yield "{\n"
    for key, value in {**heading.fields(lines), "columns": heading.columns}.items():
        yield f'  "{key}": {json.dumps(value)},\n'
    separator = '  "rows": [\n'
    for line in lines:
        row = dict(zip(heading.columns, line[:-1].split(","), strict=True))
        yield f"{separator}    {json.dumps(row)}"
        separator = ",\n"
    yield "\n  ]\n}\n"
