"""Finished blocks, kept in a file until the table is whole."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import IO

from precise_ilt.tables.request import Block


class Spool:
    """Takes blocks in any order, and gives their lines back in the order of the table."""

    def __init__(self, file: IO[bytes], blocks: Sequence[Block]) -> None:
        self._file = file
        self._blocks = blocks
        self._starts: dict[Block, int] = {}

    def add(self, block: Block, lines: bytes) -> None:
        self._starts[block] = self._file.seek(0, 2)
        self._file.write(lines)

    def __iter__(self) -> Iterator[str]:
        for band, blocks in groupby(self._blocks, key=lambda block: block.outer):
            cursors = {block: self._starts[block] for block in blocks}
            # A band of one block is in order already.
            passes, depth = (len(band), 1) if len(cursors) > 1 else (1, len(band))
            for _ in range(passes):
                for block, cursor in cursors.items():
                    self._file.seek(cursor)
                    for _ in range(depth * len(block.inner)):
                        yield self._file.readline().decode("ascii")
                    cursors[block] = self._file.tell()
