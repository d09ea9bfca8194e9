"""Computing blocks elsewhere: in processes of our own, on Dask, or on the caller's executor."""

import concurrent.futures
import logging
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

from precise_ilt.errors import CertificationError, InputError, excerpt
from precise_ilt.extras import require
from precise_ilt.version import __version__

Block = TypeVar("Block")
Result = TypeVar("Result")

_IN_FLIGHT = 1024
_CONNECT_SECONDS = 5


def compute(task: Callable[[Block], Result], block: Block, release: str) -> Result:
    if release != __version__:
        raise InputError(f"a worker has precise-ilt {__version__}; install {release}")
    return task(block)


def completed(
    executor: Executor, task: Callable[[Block], Result], blocks: Sequence[Block]
) -> Generator[tuple[Block, Result], None, None]:
    """Each block with its result, as it is finished. What is pending at the end is cancelled."""
    waiting = iter(blocks)
    running: dict[Future[Result], Block] = {}
    try:
        while True:
            for block in islice(waiting, _IN_FLIGHT - len(running)):
                running[executor.submit(compute, task, block, __version__)] = block
            if not running:
                return
            done = concurrent.futures.wait(running, 1, concurrent.futures.FIRST_COMPLETED).done
            for future in done | {future for future in running if future.cancelled()}:
                yield running.pop(future), future.result()
    except (InputError, CertificationError, MemoryError):
        raise
    except Exception as error:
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
    pool = _OwnPool(count, context, _stay_with_parent, (theirs, ours if forking else None))
    try:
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


@contextmanager
def dask_workers(address: str) -> Iterator[Executor]:
    distributed = require("distributed", "dask")
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {excerpt(address, 80)} ({excerpt(error, 100)}); start "
            "one with 'dask scheduler', and give the address that it prints"
        ) from None
    with client:
        if not client.nthreads():
            print("precise-ilt: waiting for the scheduler to get a worker", file=sys.stderr)
        yield client.get_executor(pure=False)
