"""What one column of numbers looks like. These are heuristics, in floating point."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from precise_ilt.correlators.correlator import rough
from precise_ilt.files.matrix import Cell
from precise_ilt.files.numbers import is_number, read_number

_LATEST_START = 20
"""In steps. Times start near 0 on the scale of their step, and measurements far from it."""
_FLOAT32_DIGITS = 7


@dataclass
class Column:
    cells: Sequence[Cell]

    @cached_property
    def numbers(self) -> Any:
        return np.array([rough(cell) for cell in self.cells])

    @cached_property
    def names(self) -> list[str]:
        return list(map(name_of, self.cells))

    @cached_property
    def distinct(self) -> int:
        signed_zeros = len(names := set(self.names)) == 2 and not self.numbers.any()
        return 1 if signed_zeros else len(names)

    @property
    def is_unique(self) -> bool:
        return self.distinct == len(self.cells)

    @cached_property
    def is_text(self) -> bool:
        words = (isinstance(x, str) and x and not is_number(x) for x in self.cells[:50])
        return 2 * sum(map(bool, words)) > len(self.cells[:50])

    @property
    def is_whole(self) -> bool:
        return bool(np.all(self.numbers == np.round(self.numbers)))

    @property
    def is_bare(self) -> bool:
        """Spelt without a point or an exponent."""
        return all(isinstance(x, str) and x.lstrip("+-").isdigit() for x in self.cells[:50])

    @property
    def is_padded(self) -> bool:
        return self.is_bare and any(len(x) > 1 and x[0] == "0" for x in self.cells[:50])

    @property
    def is_counter(self) -> bool:
        """Its different values are evenly spaced, but for gaps."""
        levels = np.unique(self.numbers)
        if len(levels) < 3 or not np.isfinite(levels).all():
            return False
        steps = np.diff(levels) / np.diff(levels).min()
        near = abs(steps - np.round(steps)) < 1e-3
        # Rounded measurements are multiples of their last digit too, but come in no order.
        moves = Counter(np.round(np.diff(self.numbers) / np.diff(levels).min()).tolist())
        moves.pop(0.0, None)
        ordered = 3 * max(moves.values()) >= 2 * sum(moves.values()) and max(moves.values()) > 1
        return bool(near.all() and ordered)

    @cached_property
    def counts_from_the_start(self) -> bool:
        """As times do: evenly spaced from near 0, in any order, or in order with gaps."""
        levels = np.unique(self.numbers)
        if len(levels) < 3 or not np.isfinite(levels).all():
            return False
        steps = np.diff(levels)
        even = len(levels) > 3 and np.allclose(steps, steps[0], 1e-3, 0)
        return bool(even or self.is_counter) and abs(levels[0]) <= _LATEST_START * steps.min()

    @cached_property
    def digits(self) -> float:
        """The most significant digits that a cell shows, or that single precision has."""
        cells = self.cells[:50]
        with np.errstate(over="ignore"):
            if all(isinstance(x, float) and float(np.float32(x)) == x for x in cells):
                return math.inf if self.is_whole else _FLOAT32_DIGITS
        shown = (read_number(x).digits for x in cells if isinstance(x, str) and is_number(x))
        return max((x for x in shown if x), default=math.inf)

    def effect(self, values: Any) -> float:
        """The variance of the values between this column's labels, over that within one."""
        _, groups = np.unique(self.names, return_inverse=True)
        known = np.isfinite(values)
        groups, values = groups[known], values[known]
        counts = np.bincount(groups)
        labels = np.count_nonzero(counts)
        if not 1 < labels < len(values):
            return 0.0
        means = (np.bincount(groups, values) / np.maximum(counts, 1))[groups]
        between = ((means - values.mean()) ** 2).sum() / (labels - 1)
        within = ((values - means) ** 2).sum() / (len(values) - labels)
        return float(between / within)


def name_of(cell: Cell) -> str:
    """An array holds the label 100 as 100.0."""
    return f"{cell:.0f}" if isinstance(cell, float) and cell.is_integer() else str(cell)


def ranks(values: Any) -> Any:
    """By size, from 0."""
    return np.argsort(np.argsort(np.abs(values))).astype(float)


def variations(columns: Sequence[Column]) -> tuple[float, float]:
    """How much log |value| changes from row to row, and from column to column."""
    step = 1 + len(columns[0].cells) // 64
    picked = columns[:: 1 + len(columns) // 64]
    sizes = np.abs([[rough(cell) for cell in column.cells[::step]] for column in picked])
    logs = np.log(np.where(sizes > 0, sizes, np.nan))

    def spread(lines: Any) -> float:
        known = (line[np.isfinite(line)] for line in lines)
        middles = np.array([np.median(line) for line in known if len(line)])
        return float(np.median(abs(middles - np.median(middles)))) if len(middles) else 0.0

    return spread(logs.T), spread(logs)


def size_of(numbers: Any) -> float:
    finite = np.abs(numbers[np.isfinite(numbers)])
    return float(finite.mean()) if len(finite) else 0.0
