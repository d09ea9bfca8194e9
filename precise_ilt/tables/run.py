"""Computing a request, block by block."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from precise_ilt.catalogue.cost import require_affordable
from precise_ilt.catalogue.parameters import Numeric
from precise_ilt.errors import InputError
from precise_ilt.files.output import require_writable
from precise_ilt.files.text import naming
from precise_ilt.tables.blocks import Block
from precise_ilt.tables.request import Request
from precise_ilt.tables.store import BlockStore

if TYPE_CHECKING:
    from concurrent.futures import Executor

_IN_MEMORY_BYTES = 16 << 20
_JOBS = Numeric("jobs", "", "1", "1024", whole=True)
# Smaller blocks lose less to a kill, and keep more workers busy, but repeat this share of the work.
_RESUMED_SECONDS, _RESUMED_WASTE = 2, 0.03
_REMOTE_SECONDS, _REMOTE_WASTE = 10, 0.6
# A process of its own pays for this much work.
_SECONDS_PER_JOB = 2.5


def process_count(jobs: Any, seconds: float) -> int:
    """What the user asks for or, for None, as many as pay for this much work."""
    if jobs is not None:
        return int(_JOBS.parse(jobs))
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    return max(1, min(cores or 1, int(seconds / _SECONDS_PER_JOB)))


@dataclass(frozen=True)
class Schedule:
    """Where the blocks are computed and kept. The rows do not depend on it."""

    jobs: Any = 1
    """None for as many processes as pay."""
    executor: "Executor | None" = None
    scheduler: str | None = None
    leftovers: Path | None = None
    force: bool = False

    def processes(self, request: Request) -> int:
        return process_count(self.jobs, request.seconds())

    def blocks(self, request: Request) -> list[Block]:
        if self.executor or self.scheduler:  # the number of their workers is not known
            return request.blocks(1, min(_REMOTE_SECONDS, request.seconds() / 8), _REMOTE_WASTE)
        if self.leftovers:
            return request.blocks(self.processes(request), _RESUMED_SECONDS, _RESUMED_WASTE)
        return request.blocks(self.processes(request))


@contextmanager
def computed_lines(
    request: Request,
    schedule: Schedule = Schedule(),
    advance: Callable[[int], None] = lambda _: None,
) -> Iterator[Iterable[str]]:
    """Every row as a line of CSV, to be read any number of times. `advance` counts rows done."""
    if (schedule.executor or schedule.scheduler) and schedule.jobs not in (None, 1):
        raise InputError("jobs counts processes here; leave it out with a scheduler or an executor")
    schedule.processes(request)
    if not schedule.force:
        require_affordable(request.seconds(), "go ahead with --force (force=True in Python)")
    with _storage(schedule.leftovers) as file:
        with naming(schedule.leftovers):
            store = BlockStore(file, request.shape, request.fingerprint())
        missing = store.missing(schedule.blocks(request))
        advance(request.size - sum(block.size for block in missing))
        with ExitStack() as stack:
            for block, lines in _computed(request, missing, schedule, stack):
                store.add(block, lines)
                advance(block.size)
        yield store


def _computed(
    request: Request, blocks: Sequence[Block], schedule: Schedule, stack: ExitStack
) -> Iterable[tuple[Block, bytes]]:
    jobs = min(schedule.processes(request), len(blocks))
    if jobs <= 1 and not (schedule.executor or schedule.scheduler):
        return ((block, request.compute(block)) for block in blocks)
    from precise_ilt.tables import workers

    if schedule.scheduler:
        from precise_ilt.tables.cluster import connected

        cluster = stack.enter_context(connected(schedule.scheduler))
        results = workers.completed(cluster.executor, request.compute, blocks, cluster.watch)
    else:
        executor = schedule.executor or stack.enter_context(workers.processes(jobs))
        results = workers.completed(executor, request.compute, blocks)
    return stack.enter_context(closing(results))


@contextmanager
def _storage(path: Path | None) -> Iterator[IO[bytes]]:
    """The leftovers stay unless all goes well, the writing of the table included."""
    if path is None:
        with tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES) as temporary:
            yield temporary
        return
    require_writable(path)
    with path.open("a+b") as file:
        _lock(file, path)
        yield file
    path.unlink()


def _lock(file: IO[bytes], path: Path) -> None:
    """A POSIX lock, unlike flock, is not handed on to workers that may outlive a kill."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(f"another run is writing {path}; wait for it, or stop it") from None
        except OSError:  # some cluster file systems have no locks, and the hashes still guard
            return
