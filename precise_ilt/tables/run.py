"""Computing a request, block by block."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from precise_ilt.tables.request import Request
from precise_ilt.tables.spool import Spool

_IN_MEMORY_BYTES = 16 << 20


@contextmanager
def computed_lines(
    request: Request, advance: Callable[[int], None] = lambda _: None
) -> Iterator[Iterable[str]]:
    """Every row as a line of CSV, to be read any number of times. `advance` counts rows done."""
    with tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES) as file:
        blocks = request.blocks()
        spool = Spool(file, blocks)
        for block in blocks:
            spool.add(block, request.compute(block))
            advance(len(block.outer) * len(block.inner))
        yield spool
