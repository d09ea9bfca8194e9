"""Computing blocks elsewhere: in processes of our own, or on any executor."""

import concurrent.futures
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

from precise_ilt.arithmetic.balls import precision, working_bits
from precise_ilt.errors import CertificationError, InputError, excerpt
from precise_ilt.version import __version__

Block = TypeVar("Block")
Result = TypeVar("Result")

_IN_FLIGHT = 1024
_MOST_ON_WINDOWS = 61


def compute(task: Callable[[Block], Result], block: Block, release: str) -> Result:
    if release != __version__:
        raise InputError(f"a worker has precise-ilt {__version__}; install {release}")
    return task(block)


def completed(
    executor: Executor,
    task: Callable[[Block], Result],
    blocks: Sequence[Block],
    watch: Callable[[], None] = lambda: None,
) -> Generator[tuple[Block, Result], None, None]:
    """Each block with its result, as it is finished. What is pending at the end is cancelled.

    `watch` is called while nothing finishes, and raises if nothing ever will.
    """
    waiting = iter(blocks)
    running: dict[Future[Result], Block] = {}
    try:
        while True:
            for block in islice(waiting, _IN_FLIGHT - len(running)):
                running[executor.submit(compute, task, block, __version__)] = block
            if not running:
                return
            done = concurrent.futures.wait(running, 1, concurrent.futures.FIRST_COMPLETED).done
            if not done:
                watch()
            for future in done | {future for future in running if future.cancelled()}:
                yield running.pop(future), future.result()
    except (InputError, CertificationError, MemoryError):
        raise
    except Exception as error:
        watch()
        raise InputError(
            f"the workers failed ({type(error).__name__}: {excerpt(error, 200)}); check that they "
            "have precise-ilt and enough memory. --resume keeps the finished blocks"
        ) from error
    finally:
        if not isinstance(executor, _OwnPool):
            for future in running:
                future.cancel()


class _OwnPool(concurrent.futures.ProcessPoolExecutor):
    """Its workers are stopped instead. Python 3.11 then trips over futures that were cancelled."""


@contextmanager
def processes(count: int) -> Iterator[Executor]:
    """They end with this block, or with this process however that ends."""
    # A fork would inherit the precision lock from a thread that holds it.
    forking = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if forking else "spawn")
    theirs, ours = context.Pipe(duplex=False)
    count = min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count
    pool = _OwnPool(count, context, _stay_with_parent, (theirs, ours if forking else None))
    try:
        with precision(working_bits()):  # a fork would wait for flint's threads, which it lacks
            pool.submit(int)
        yield pool
    except BaseException:
        ours.close()
        raise
    finally:
        pool.shutdown()
        ours.close()
        theirs.close()


def _stay_with_parent(lifeline: Any, inherited: Any) -> None:
    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    if inherited:
        inherited.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
