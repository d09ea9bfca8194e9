"""A request for a table, checked before any work, and the blocks in which it is computed."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from precise_ilt.arithmetic.rounding import radius_text
from precise_ilt.errors import InputError
from precise_ilt.tables.evaluators import Row
from precise_ilt.tables.grids import probes
from precise_ilt.tables.quantity import Quantity, find, involved

MAX_ROWS = 100_000_000
# Conditions between parameters are tried this often before the work, and on every row during it.
_PROBES = 20_000
_BLOCK_DIGITS = 1_600_000
_BLOCK_ROWS = 32_768
_BLOCK_HEIGHT = 512


class Block(NamedTuple):
    """A rectangle of rows, which share the work of one matrix product."""

    outer: range
    """Positions in the grid of the first parameter."""
    inner: range
    """Positions in the product of the other grids."""


@dataclass(frozen=True)
class Request:
    """The rows are the product of the grids, the last parameter changing fastest."""

    quantity: Quantity
    grids: Mapping[str, Sequence[Any]]
    digits: int

    @classmethod
    def parse(
        cls, quantity: str | Callable[..., Any], grids: Mapping[str, Any], digits: Any
    ) -> "Request":
        declared = find(quantity)
        points = {
            name: declared.parameters[name].grid(grid)
            for name, grid in declared.given(grids).items()
        }
        request = cls(declared, points, declared.parse_digits(digits))
        request._check()
        return request

    def _check(self) -> None:
        if self.size > MAX_ROWS:
            factors = " x ".join(f"{len(grid):,} {name}" for name, grid in self.grids.items())
            raise InputError(f"a table may have at most {MAX_ROWS:,} rows, not {factors}")
        grids = {name: [x] for name, x in self.quantity.defaults.items()} | dict(self.grids)
        for condition in self.quantity.conditions:
            axes = [grids[name] for name in involved(condition)]
            each = int(_PROBES ** (1 / max(1, sum(len(axis) > 1 for axis in axes))))
            for values in product(*(probes(axis, each) for axis in axes)):
                condition(*values)

    @property
    def size(self) -> int:
        return math.prod(map(len, self.grids.values()))

    def blocks(self) -> list[Block]:
        """In the order of the table: bands of the first parameter, each cut across the others."""
        height = len(next(iter(self.grids.values())))
        width = self.size // height
        rows = min(_BLOCK_ROWS, _BLOCK_DIGITS // self.digits)
        bands = _split(height, max(rows // width, min(rows, _BLOCK_HEIGHT)))
        return [Block(band, cut) for band in bands for cut in _split(width, rows // len(band))]

    def rows(self, block: Block) -> tuple[list[Row], list[str]]:
        """The rows of a block, and the cells of their parameters joined by commas."""
        first, *others = self.grids
        inner = [self._point(others, position) for position in block.inner]
        outer = [self._point([first], position) for position in block.outer]
        defaults = self.quantity.defaults
        rows: list[Row] = [{**defaults, **one, **two} for one, _ in outer for two, _ in inner]
        return rows, [",".join(one + two) for _, one in outer for _, two in inner]

    def _point(self, names: Sequence[str], position: int) -> tuple[dict[str, Any], list[str]]:
        point = {}
        for name in reversed(names):
            position, index = divmod(position, len(self.grids[name]))
            point[name] = self.grids[name][index]
        return point, [self.quantity.parameters[name].text(point[name]) for name in names]

    def compute(self, block: Block) -> bytes:
        """The block's rows as lines of CSV."""
        rows, cells = self.rows(block)
        return "".join(
            f"{start},{','.join(text for text, _ in parts)},{radius_text(parts, self.digits)}\n"
            for start, parts in zip(cells, self.quantity.certify(rows, self.digits), strict=True)
        ).encode("ascii")


def _split(size: int, longest: int) -> list[range]:
    """Ranges of nearly equal length that cover range(size)."""
    count = -(-size // longest)
    return [range(size * i // count, size * (i + 1) // count) for i in range(count)]
