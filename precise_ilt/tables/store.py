"""Finished blocks, kept in a file until the table is whole. docs/formats.md has its format."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import IO

from precise_ilt.errors import InputError
from precise_ilt.tables.request import Block

_TITLE = b"# unfinished work of precise-ilt, not a table; version 1; request "
_RECORD = re.compile(rb"# block (\d{1,9}) (\d{1,9}) (\d{1,9}) (\d{1,9}) (\d{1,12}) (\w{64})\n")
_LONGEST_LINE = 1 << 20


class BlockStore:
    """Takes blocks in any order, and gives their lines back in the order of the table."""

    def __init__(self, file: IO[bytes], blocks: Sequence[Block], fingerprint: str) -> None:
        """The file may hold blocks of an earlier run. Those that match their hashes are kept."""
        self._file, self._blocks = file, blocks
        self._title = _TITLE + fingerprint.encode() + b"\n"
        self._starts: dict[Block, int] = {}
        file.seek(0)
        title = file.readline(_LONGEST_LINE)
        self._recover()
        if not self._starts:
            if not self._title.startswith(title.strip(b"\0")):
                other = "another request" if title.startswith(_TITLE) else "no run of this release"
                raise InputError(f"it is left from {other}; finish that one, or delete the file")
            file.truncate(0)
            self._append(self._title)

    def missing(self) -> list[Block]:
        return [block for block in self._blocks if block not in self._starts]

    def add(self, block: Block, lines: bytes) -> None:
        record = f"\n# block {_place(block)} {len(lines)} {self._hash(block, lines)}\n".encode()
        self._starts[block] = self._append(record + lines) + len(record)

    def _append(self, content: bytes) -> int:
        start = self._file.seek(0, 2)
        self._file.write(content)
        self._file.flush()
        return start

    def _hash(self, block: Block, lines: bytes) -> str:
        return hashlib.sha256(self._title + _place(block).encode() + b"\n" + lines).hexdigest()

    def _recover(self) -> None:
        while line := self._file.readline(_LONGEST_LINE):
            if record := _RECORD.fullmatch(line):
                top, bottom, left, right, length = map(int, record.groups()[:5])
                block, start = Block(range(top, bottom), range(left, right)), self._file.tell()
                if self._hash(block, self._file.read(min(length, 1 << 30))).encode() == record[6]:
                    self._starts[block] = start
                else:
                    self._file.seek(start)

    def __iter__(self) -> Iterator[str]:
        for band, blocks in groupby(self._blocks, key=lambda block: block.outer):
            cursors = {block: self._starts[block] for block in blocks}
            # A band of one block is in order already.
            passes, depth = (len(band), 1) if len(cursors) > 1 else (1, len(band))
            for _ in range(passes):
                for block, cursor in cursors.items():
                    self._file.seek(cursor)
                    lines = list(islice(self._file, depth * len(block.inner)))
                    cursors[block] += sum(map(len, lines))
                    yield from map(bytes.decode, lines)


def _place(block: Block) -> str:
    return f"{block.outer.start} {block.outer.stop} {block.inner.start} {block.inner.stop}"
