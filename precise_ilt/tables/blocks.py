"""Parts of a table: boxes in the product of its grids, whose last changes fastest."""

import math
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

Shape: TypeAlias = tuple[int, ...]
"""A number for each grid."""


class Block(NamedTuple):
    """Rows that are computed together, and so share their work."""

    sides: tuple[range, ...]
    """Positions in each grid."""

    @property
    def size(self) -> int:
        return math.prod(map(len, self.sides))

    def runs(self, shape: Shape) -> tuple[Iterator[int], int]:
        """Where its runs of consecutive rows start in a table of this shape, and their length."""
        strides = [math.prod(shape[axis + 1 :]) for axis in range(len(shape))]
        last = max((i for i, side in enumerate(self.sides) if len(side) < shape[i]), default=0)
        offsets = [
            range(side.start * stride, side.stop * stride, stride)
            for side, stride in zip(self.sides, strides, strict=True)
        ]
        starts = map(sum, product(*offsets[:last], offsets[last][:1]))
        return starts, len(offsets[last]) * strides[last]

    def without(self, other: "Block") -> list["Block"]:
        """Blocks that hold each of its rows that the other lacks."""
        pairs = list(zip(self.sides, other.sides, strict=True))
        common = [range(max(x.start, y.start), min(x.stop, y.stop)) for x, y in pairs]
        if not all(common):
            return [self]
        return [
            Block((*common[:axis], rest, *self.sides[axis + 1 :]))
            for axis, (side, shared) in enumerate(zip(self.sides, common, strict=True))
            for rest in (range(side.start, shared.start), range(shared.stop, side.stop))
            if rest
        ]


def remainder(blocks: Iterable[Block], done: Iterable[Block]) -> list[Block]:
    """What is left of the blocks, however those that are done were cut."""
    left, finished = dict.fromkeys(blocks), dict.fromkeys(done)
    pieces = [block for block in left if block not in finished]
    for other in (block for block in finished if block not in left):
        pieces = [piece for block in pieces for piece in block.without(other)]
    return pieces


def between(start: int, stop: int, shape: Shape) -> Iterator[Block]:
    """Blocks that hold the consecutive rows from start up to stop of a table of this shape."""
    while start < stop:
        sides: list[range] = []
        stride, whole = 1, True
        for length in reversed(shape):
            position = start // stride % length
            count = min(length - position, (stop - start) // stride) if whole else 0
            sides.insert(0, range(position, position + max(1, count)))
            stride, whole = stride * length, count == length
        yield (block := Block(tuple(sides)))
        start += block.size
