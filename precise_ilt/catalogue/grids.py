"""Grids of exact numbers. Ranges are never expanded, so a huge one is refused at no cost."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import gmpy2
from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.arithmetic.rounding import round_rational
from precise_ilt.errors import InputError, excerpt

MAX_POINTS = 100_000_000
MAX_LISTED_POINTS = 1_000_000
_SYNTAX = "a number, a list a,b,c, a range start:stop[:step] or log:start:stop:count"


@dataclass(frozen=True)
class MonotoneGrid(Sequence[Rational]):
    """A rising or falling grid whose points are computed when they are asked for."""

    start: Rational
    size: int

    def __post_init__(self) -> None:
        if self.size > MAX_POINTS:
            raise InputError(f"a grid may have at most {MAX_POINTS:,} points; take a larger step")

    @abstractmethod
    def point(self, index: int) -> Rational: ...

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self.size)[index]
        return self.point(chosen) if isinstance(chosen, int) else [self.point(i) for i in chosen]


@dataclass(frozen=True)
class LinearGrid(MonotoneGrid):
    step: Rational

    def point(self, index: int) -> Rational:
        return self.start + index * self.step


@dataclass(frozen=True)
class LogGrid(MonotoneGrid):
    """Exact ends, and between them enough digits (4 at least) to keep the points apart."""

    stop: Rational

    def point(self, index: int) -> Rational:
        if index in (0, self.size - 1):
            return self.stop if index else self.start
        gap = abs(self.stop - self.start) / max(self.start, self.stop) / (self.size - 1)
        digits = max(4, len(str(math.ceil(1 / gap) - 1)) + 2)
        # MPFR rounds every operation correctly, so each machine gets the same points.
        with gmpy2.context(precision=4 * digits + 64):
            logarithm = gmpy2.log(gmpy2.mpfr(self.stop / self.start))
            point = self.start * mpq(gmpy2.exp(logarithm * index / (self.size - 1)))
        return rational(round_rational(point, digits)[0])


def parse_grid(grid: Any) -> Sequence[Rational]:
    """The points of a grid that is given as text, as a number or as an iterable of numbers.

    >>> [str(x) for x in parse_grid("0.1:0.3:0.1,2")]
    ['1/10', '1/5', '3/10', '2']
    """
    points: Sequence[Rational]
    if isinstance(grid, str):
        parts = [_parse_part(part.strip()) for part in grid.split(",")] if grid.strip() else []
        _require_listable(sum(map(len, parts)) if len(parts) > 1 else 0)
        points = parts[0] if len(parts) == 1 else [point for part in parts for point in part]
    elif isinstance(grid, range):
        size = max(0, -((grid.start - grid.stop) // grid.step))
        points = LinearGrid(mpq(grid.start), size, mpq(grid.step))
    elif isinstance(grid, Iterable) and not isinstance(grid, bytes):
        items = grid.flat if hasattr(grid, "flat") and hasattr(grid, "ndim") else grid  # NumPy
        listed = list(islice(items, MAX_LISTED_POINTS + 1))
        _require_listable(len(listed))
        points = [rational(item) for item in listed]
    else:
        points = [rational(grid)]
    if not points:
        raise InputError(f"the grid is empty; give {_SYNTAX}")
    return points


def _require_listable(size: int) -> None:
    if size > MAX_LISTED_POINTS:
        raise InputError(f"a list may have at most {MAX_LISTED_POINTS:,} points; use one range")


def _parse_part(text: str) -> Sequence[Rational]:
    match text.split(":"):
        case [number]:
            return [rational(number)]
        case ["log", start, stop, count]:
            return _log_grid(rational(start), rational(stop), rational(count))
        case [start, stop, *step] if len(step) < 2 and start != "log":
            return _linear_grid(rational(start), rational(stop), rational(step[0] if step else 1))
    raise InputError(f"{excerpt(text)} is not {_SYNTAX}")


def _linear_grid(start: Rational, stop: Rational, step: Rational) -> LinearGrid:
    if step == 0:
        raise InputError("the step of a range start:stop:step may not be 0")
    if (stop - start) / step < 0:
        raise InputError("the range start:stop:step is empty; swap the ends or the step's sign")
    return LinearGrid(start, int((stop - start) // step) + 1, step)


def _log_grid(start: Rational, stop: Rational, count: Rational) -> LogGrid:
    if (
        min(start, stop) <= 0
        or count.denominator != 1
        or count < 1
        or (count > 1) != (start != stop)
    ):
        raise InputError(
            "log:start:stop:count needs two different positive ends and a whole count of 2 or more"
        )
    return LogGrid(start, int(count), stop)


def outermost(grid: Sequence[Any], count: int) -> Sequence[Any]:
    """The whole grid if it is short, else about `count` points from its two ends."""
    half = max(2, count // 2)
    return grid if len(grid) <= 2 * half else [*grid[:half], *grid[-half:]]
