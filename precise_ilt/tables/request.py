"""A request for a table, checked before any work, and the blocks in which it is computed."""

import hashlib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from precise_ilt.arithmetic.rounding import radius_text
from precise_ilt.catalogue.cost import Extent
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.grids import MonotoneGrid, outermost
from precise_ilt.catalogue.quantity import Quantity, find, involved
from precise_ilt.errors import InputError

MAX_ROWS = 100_000_000
# Conditions between parameters are tried this often before the work, and on every row during it.
_TRIALS = 20_000
_BLOCK_DIGITS = 3_300_000
_BLOCK_ROWS = 65_536
_BLOCK_HEIGHT = 512
_SPLITTING_COST = 1.6


class Block(NamedTuple):
    """A rectangle of rows, which share the work of one matrix product."""

    outer: range
    """Positions in the grid of the first parameter."""
    inner: range
    """Positions in the product of the other grids."""

    @property
    def size(self) -> int:
        return len(self.outer) * len(self.inner)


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
            each = int(_TRIALS ** (1 / max(1, sum(len(axis) > 1 for axis in axes))))
            for values in product(*(outermost(axis, each) for axis in axes)):
                condition(*values)

    @property
    def size(self) -> int:
        return math.prod(map(len, self.grids.values()))

    def blocks(self, seconds: float = math.inf) -> list[Block]:
        """In the order of the table: bands of the first parameter, each cut across the others.

        Blocks are made to take about `seconds`, unless that wastes the work that their rows share.
        """
        rows = self._most_rows()
        while rows > 1 and self._block_seconds(rows) > seconds:
            half = -(-rows // 2)
            if self.seconds(half) > _SPLITTING_COST * self.seconds():
                break
            rows = half
        height, width, bands, cuts = self._tiling(rows)
        return list(map(Block._make, product(_split(height, bands), _split(width, cuts))))

    def seconds(self, rows: int | None = None) -> float:
        """The estimated time on one core, in blocks of at most so many rows."""
        rows = rows or self._most_rows()
        *_, bands, cuts = self._tiling(rows)
        return bands * cuts * self._block_seconds(rows)

    def _most_rows(self) -> int:
        return min(self.size, _BLOCK_ROWS, _BLOCK_DIGITS // self.digits)

    def _tiling(self, rows: int) -> tuple[int, int, int, int]:
        """The table's height and width, and the number of blocks along each."""
        height = len(next(iter(self.grids.values())))
        width = self.size // height
        bands = -(-height // max(rows // width, min(rows, _BLOCK_HEIGHT)))
        return height, width, bands, -(-width // (rows // -(-height // bands)))

    def _block_seconds(self, rows: int) -> float:
        height, width, bands, cuts = self._tiling(rows)
        first, *others = self.grids
        counts, left = {first: -(-height // bands)}, -(-width // cuts)
        for name in reversed(others):
            counts[name] = min(left, len(self.grids[name]))
            left = -(-left // len(self.grids[name]))
        return self.quantity.cost(Extent(counts, self._ends, self.digits))

    @cached_property
    def _ends(self) -> dict[str, Sequence[Any]]:
        given = {
            name: outermost(grid, 2) if isinstance(grid, MonotoneGrid) else grid
            for name, grid in self.grids.items()
        }
        return {name: [x] for name, x in self.quantity.defaults.items()} | given

    def fingerprint(self) -> str:
        """The same for two requests only if they give the same rows."""
        grids = {
            name: repr(grid)
            if isinstance(grid, MonotoneGrid)
            else list(map(self.quantity.parameters[name].text, grid))
            for name, grid in self.grids.items()
        }
        return hashlib.sha256(repr((self.quantity.name, self.digits, grids)).encode()).hexdigest()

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
        digits, lines = self.digits, []
        for start, parts in zip(cells, self.quantity.certify(rows, digits), strict=True):
            value = parts[0][0] if len(parts) == 1 else f"{parts[0][0]},{parts[1][0]}"
            lines.append(f"{start},{value},{radius_text(parts, digits)}\n")
        return "".join(lines).encode("ascii")


def _split(size: int, count: int) -> list[range]:
    """Ranges of nearly equal length that cover range(size)."""
    return [range(size * i // count, size * (i + 1) // count) for i in range(count)]
