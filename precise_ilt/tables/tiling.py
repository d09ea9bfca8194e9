"""Heuristic: where to cut a table, so that its blocks repeat the least of the work they share."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, count, islice, pairwise, product

from precise_ilt.tables.blocks import Block, Shape

# Blocks of one shape differ in their time, and the last to finish keeps the others waiting.
_UNEVENNESS = 0.25
_TRIALS = 6


@dataclass(frozen=True)
class Tiling:
    """Each grid is cut into parts of nearly equal length."""

    shape: Shape
    parts: Shape
    cost: Callable[[Shape], float]
    """The seconds that a block of a shape takes."""

    def blocks(self) -> list[Block]:
        return [Block(sides) for sides in product(*map(_split, self.shape, self.parts))]

    @property
    def largest(self) -> Shape:
        return tuple(-(-n // parts) for n, parts in zip(self.shape, self.parts, strict=True))

    def longest_seconds(self) -> float:
        return self.cost(self.largest)

    def seconds(self) -> float:
        """Of all blocks, on one core."""
        kinds = map(_lengths, self.shape, self.parts)
        columns = (zip(*kind, strict=True) for kind in product(*kinds))
        return sum(self.cost(shape) * math.prod(numbers) for shape, numbers in columns)

    def elapsed(self, jobs: int) -> float:
        rounds = -(-math.prod(self.parts) // jobs)
        return (rounds + _UNEVENNESS) * self.longest_seconds()

    def cut(self, factor: int) -> "Tiling":
        """Along the grid that leaves the quickest blocks or, among equals, the longest side."""
        sides = self.largest
        axes = sorted((i for i, side in enumerate(sides) if side > 1), key=lambda i: -sides[i])
        options = [self._along(axis, factor) for axis in axes] or [self]
        seconds = [option.longest_seconds() for option in options]
        return next(x for x, s in zip(options, seconds, strict=True) if s <= 1.01 * min(seconds))

    def _along(self, axis: int, factor: int) -> "Tiling":
        parts = list(self.parts)
        parts[axis] = min(self.shape[axis], factor * parts[axis])
        return Tiling(self.shape, tuple(parts), self.cost)


def choose(
    shape: Shape,
    cost: Callable[[Shape], float],
    most_rows: int,
    jobs: int = 1,
    seconds: float = math.inf,
    waste: float = 0,
) -> Tiling:
    """The tiling that so many processes finish first, in blocks of at most so many rows.

    It is refined until a block takes `seconds`, unless that adds more than the share `waste`.
    """
    whole = Tiling(shape, (1,) * len(shape), cost)
    fitting = (tiling for tiling in _tilings(whole, jobs) if math.prod(tiling.largest) <= most_rows)
    coarse = list(islice(fitting, _TRIALS if jobs > 1 else 1))
    best = min(coarse, key=lambda tiling: tiling.elapsed(jobs))
    if jobs > 1 and math.prod(shape) <= most_rows and 1.1 * best.elapsed(jobs) > whole.elapsed(1):
        return whole  # one long solve, which every process would repeat
    if best.longest_seconds() > seconds:
        allowed = (1 + waste) * best.seconds()
        for finer in chain(coarse[coarse.index(best) + 1 :], fitting):
            if best.longest_seconds() <= seconds or finer.seconds() > allowed:
                break
            best = finer
    return best


def _tilings(whole: Tiling, jobs: int) -> Iterator[Tiling]:
    """Ever finer, down to single rows: 1, 2, 3, 4, 6, 8, 12, … blocks for each process."""
    for rounds in chain([1], (odd << k for k in count() for odd in (2, 3))):
        tiling = whole
        for factor in reversed(_prime_factors(jobs * rounds)):
            tiling = tiling.cut(factor)
        yield tiling
        if tiling.parts == tiling.shape:
            return


def _prime_factors(number: int) -> list[int]:
    factors, trial = [], 2
    while number > 1:
        if number % trial:
            trial += 1
        else:
            factors.append(trial)
            number //= trial
    return factors


def _split(size: int, parts: int) -> list[range]:
    """Ranges of nearly equal length that cover range(size)."""
    return [range(*ends) for ends in pairwise(size * i // parts for i in range(parts + 1))]


def _lengths(size: int, parts: int) -> list[tuple[int, int]]:
    """Of those ranges, each with how many have it."""
    length, longer = divmod(size, parts)
    return [(length, parts - longer)] + [(length + 1, longer)] * bool(longer)
