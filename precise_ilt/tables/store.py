"""Finished blocks, kept in a file until the table is whole. docs/formats.md has its format."""

import hashlib
import heapq
import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice, repeat
from operator import itemgetter
from typing import IO, NamedTuple

from precise_ilt.errors import InputError
from precise_ilt.tables.blocks import Block, Shape, between, remainder

_TITLE = b"# unfinished work of precise-ilt, not a table; version 1; request "
_RECORD = re.compile(rb"# block (?P<place>[\d :,]{1,999}) (?P<length>\d{1,12}) (?P<hash>\w{64})\n")
_LONGEST_LINE = 1 << 20
_READ_AHEAD = 1 << 14


class _Stored(NamedTuple):
    block: Block
    shape: Shape
    """Of the table, as the block sees it."""
    start: int


class BlockStore:
    """Takes blocks of any shapes in any order, and gives their lines back in the table's order."""

    def __init__(self, file: IO[bytes], shape: Shape, fingerprint: str) -> None:
        """The file may hold blocks of an earlier run. Those that match their hashes are kept."""
        self._file, self._shape = file, shape
        self._title = _TITLE + fingerprint.encode() + b"\n"
        self._stored: list[_Stored] = []
        self._done: list[Block] = []
        file.seek(0)
        title = file.readline(_LONGEST_LINE)
        self._recover()
        if not self._stored:
            if not self._title.startswith(title.strip(b"\0")):
                other = "another request" if title.startswith(_TITLE) else "no run of this release"
                raise InputError(f"it is left from {other}; finish that one, or delete the file")
            file.truncate(0)
            self._append(self._title)

    def missing(self, blocks: Sequence[Block]) -> list[Block]:
        """The parts of these that are not here."""
        return remainder(blocks, self._done)

    def add(self, block: Block, lines: bytes) -> None:
        place = ",".join(f"{side.start}:{side.stop}" for side in block.sides).encode()
        record = b"\n# block %s %d %s\n" % (place, len(lines), self._hash(place, lines))
        self._keep(place, self._append(record + lines) + len(record))

    def _append(self, content: bytes) -> int:
        start = self._file.seek(0, 2)
        self._file.write(content)
        self._file.flush()
        return start

    def _hash(self, place: bytes, lines: bytes) -> bytes:
        return hashlib.sha256(self._title + place + b"\n" + lines).hexdigest().encode()

    def _recover(self) -> None:
        while line := self._file.readline(_LONGEST_LINE):
            if record := _RECORD.fullmatch(line):
                start = self._file.tell()
                lines = self._file.read(min(int(record["length"]), 1 << 30))
                if self._hash(record["place"], lines) == record["hash"]:
                    self._keep(record["place"], start)
                else:
                    self._file.seek(start)

    def _keep(self, place: bytes, start: int) -> None:
        ends = list(map(int, re.findall(rb"\d+", place)))
        block = Block(tuple(map(range, ends[::2], ends[1::2])))
        if b":" in place:
            self._stored.append(_Stored(block, self._shape, start))
            self._done.append(block)
            return
        # The first release has a range in the first grid, and one in the product of the others.
        (outer, inner), others = block.sides, self._shape[1:]
        self._stored.append(_Stored(block, (self._shape[0], math.prod(others)), start))
        self._done += [Block((outer, *x.sides)) for x in between(inner.start, inner.stop, others)]

    def __iter__(self) -> Iterator[str]:
        done = 0
        for first, length, lines in heapq.merge(*map(self._runs, self._stored), key=itemgetter(0)):
            # Runs that cut the table differently may have stored a row twice.
            yield from map(bytes.decode, islice(lines, min(length, done - first), length))
            done = max(done, first + length)

    def _runs(self, stored: _Stored) -> Iterator[tuple[int, int, Iterator[bytes]]]:
        firsts, length = stored.block.runs(stored.shape)
        return zip(firsts, repeat(length), repeat(chain.from_iterable(self._read(stored.start))))

    def _read(self, cursor: int) -> Iterator[list[bytes]]:
        """Lines from there on. Many blocks are read in turns, so each keeps its own place."""
        while True:
            self._file.seek(cursor)
            if not (lines := self._file.readlines(_READ_AHEAD)):
                return
            cursor += sum(map(len, lines))
            yield lines
