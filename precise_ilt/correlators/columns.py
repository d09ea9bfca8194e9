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


@dataclass
class Column:
    cells: Sequence[Cell]

    @cached_property
    def numbers(self) -> Any:
        return np.array([rough(cell) for cell in self.cells])

    @cached_property
    def distinct(self) -> int:
        return len(set(map(str, self.cells)))

    @property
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

    @property
    def digits(self) -> float:
        """The most significant digits that a cell shows."""
        shown = (
            read_number(x).digits for x in self.cells[:50] if isinstance(x, str) and is_number(x)
        )
        return max((x for x in shown if x), default=math.inf)

    def explains(self, values: Any) -> bool:
        """Whether the values differ between this column's labels by far more than within one."""
        _, groups = np.unique([str(cell) for cell in self.cells], return_inverse=True)
        known = np.isfinite(values)
        groups, values = groups[known], values[known]
        counts = np.bincount(groups)
        labels = np.count_nonzero(counts)
        if not 1 < labels < len(values):
            return False
        means = (np.bincount(groups, values) / np.maximum(counts, 1))[groups]
        between = ((means - values.mean()) ** 2).sum() / (labels - 1)
        within = ((values - means) ** 2).sum() / (len(values) - labels)
        return bool(between > 30 * within)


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
