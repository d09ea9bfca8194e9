"""Running checks side by side, each in a process that is stopped if it hangs."""

import gc
import multiprocessing
import os
import time
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, TypeAlias

Outcome: TypeAlias = dict[str, Any]
Check: TypeAlias = Callable[[], Outcome]


def _work(check: Check, pipe: Connection) -> None:
    gc.freeze()  # collections would otherwise walk, and copy, all that the parent imported
    try:
        pipe.send(check())
    except Exception as error:
        pipe.send({"status": "failed", "detail": f"{type(error).__name__}: {error}"})


def run_all(checks: Sequence[Check], seconds: float) -> Iterator[tuple[int, Outcome]]:
    """The position and outcome of each check, as it ends. One that overruns is `unknown`."""
    waiting = list(enumerate(checks))[::-1]
    running: dict[Any, tuple[int, multiprocessing.Process, float]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < min(8, os.cpu_count() or 1):
                position, check = waiting.pop()
                ours, theirs = multiprocessing.Pipe(duplex=False)
                process = multiprocessing.Process(target=_work, args=(check, theirs), daemon=True)
                process.start()
                theirs.close()
                running[ours] = position, process, time.monotonic()
            ready = wait(list(running), timeout=0.1)
            for pipe, (position, _, start) in list(running.items()):
                if pipe in ready or time.monotonic() - start > seconds:
                    late = {"status": "unknown", "detail": f"no answer within {seconds:g} s"}
                    outcome = _receive(pipe) if pipe in ready else late
                    _stop(pipe, running.pop(pipe)[1])
                    yield position, {**outcome, "seconds": round(time.monotonic() - start, 1)}
    finally:
        for pipe, (_, process, _) in running.items():
            _stop(pipe, process)


def _receive(pipe: Connection) -> Outcome:
    try:
        return dict(pipe.recv())
    except EOFError:
        return {"status": "failed", "detail": "the process died"}


def _stop(pipe: Connection, process: multiprocessing.Process) -> None:
    process.kill()
    process.join()
    pipe.close()
