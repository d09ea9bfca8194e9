"""A request for a table, checked before any work, and the blocks in which it is computed."""

import hashlib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from typing import Any

from gmpy2 import mpq

from precise_ilt.arithmetic.rounding import radius_text
from precise_ilt.catalogue.cost import Extent
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.grids import MonotoneGrid, outermost
from precise_ilt.catalogue.quantity import Quantity, find, involved
from precise_ilt.errors import InputError
from precise_ilt.tables.blocks import Block, Shape
from precise_ilt.tables.tiling import Tiling, choose

MAX_ROWS = 100_000_000
# Conditions between parameters are tried this often before the work, and on every row during it.
_TRIALS = 20_000
_BLOCK_DIGITS = 3_300_000
_BLOCK_ROWS = 65_536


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
        # The points of a logarithmic grid are slow, and no worker starts before this is done.
        trials = cache(lambda name, count: list(outermost(grids[name], count)))
        for condition in self.quantity.conditions:
            names = involved(condition)
            each = int(_TRIALS ** (1 / max(1, sum(len(grids[name]) > 1 for name in names))))
            for values in product(*(trials(name, each) for name in names)):
                condition(*values)

    @property
    def shape(self) -> Shape:
        return tuple(map(len, self.grids.values()))

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def blocks(self, jobs: int = 1, seconds: float = math.inf, waste: float = 0) -> list[Block]:
        """For so many processes. Each takes about `seconds`, if that adds at most `waste`."""
        return self._tiling(jobs, seconds, waste).blocks()

    def seconds(self) -> float:
        """The estimated time on one core."""
        return self._tiling().seconds()

    def _tiling(self, jobs: int = 1, seconds: float = math.inf, waste: float = 0) -> Tiling:
        @cache
        def cost(shape: Shape) -> float:
            counts = dict(zip(self.grids, shape, strict=True))
            return self.quantity.cost(Extent(counts, self._ends, self.digits))

        most_rows = min(_BLOCK_ROWS, _BLOCK_DIGITS // self.digits)
        return choose(self.shape, cost, most_rows, jobs, seconds, waste)

    @cached_property
    def _ends(self) -> dict[str, Sequence[Any]]:
        given = {name: _extremes(grid) for name, grid in self.grids.items()}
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
        first, *others = map(self._points, self.grids, block.sides)
        inner = [(dict(x for x, _ in xs), [cell for _, cell in xs]) for xs in product(*others)]
        outer = [{**self.quantity.defaults, name: x} for (name, x), _ in first]
        rows: list[Row] = [one | two for one in outer for two, _ in inner]
        return rows, [",".join([one, *two]) for _, one in first for _, two in inner]

    def _points(self, name: str, positions: range) -> list[tuple[tuple[str, Any], str]]:
        values = map(self.grids[name].__getitem__, positions)
        return [((name, x), self.quantity.parameters[name].text(x)) for x in values]

    def compute(self, block: Block) -> bytes:
        """The block's rows as lines of CSV."""
        rows, cells = self.rows(block)
        digits, lines = self.digits, []
        for start, parts in zip(cells, self.quantity.certify(rows, digits), strict=True):
            value = parts[0][0] if len(parts) == 1 else f"{parts[0][0]},{parts[1][0]}"
            lines.append(f"{start},{value},{radius_text(parts, digits)}\n")
        return "".join(lines).encode("ascii")


def _extremes(grid: Sequence[Any]) -> Sequence[Any]:
    """The cost is estimated for many shapes, and must not go through a long list each time."""
    if isinstance(grid, MonotoneGrid):
        return outermost(grid, 2)
    if not all(isinstance(x, mpq) for x in grid):
        return grid
    least = min(grid)
    return [least, min((x for x in grid if x != least), default=least), max(grid)]
