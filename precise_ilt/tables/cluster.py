"""Dask as an executor, watched so that no run waits in silence for what cannot come."""

import logging
import pkgutil
import sys
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import Any

from precise_ilt.errors import InputError, excerpt
from precise_ilt.extras import require
from precise_ilt.version import __version__

_CONNECT_SECONDS = 5
LOST_WORKERS_SECONDS = 60
# Asked by a function of the standard library, which a process without the package can unpickle.
_RELEASE = pkgutil.resolve_name, "precise_ilt:__version__"


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, excerpt(address, 80)
        self._checked: set[str] = set()
        self._empty_since: float | None = None
        self.executor: Executor = client.get_executor(pure=False)

    def require_package_on_scheduler(self) -> None:
        try:
            release = self._client.run_on_scheduler(*_RELEASE)
        except ImportError as error:
            release = error
        _require_release("the Dask scheduler", release)

    def watch(self) -> None:
        """Raises InputError if the scheduler is gone, a worker is unfit, or all have died."""
        try:
            if self._client.status != "running":
                raise OSError
            workers = set(self._ask(self._client.scheduler.ncores))
            if new := sorted(workers - self._checked):
                releases = self._client.run(*_RELEASE, workers=new, on_error="return")
                for worker, release in releases.items():
                    if not isinstance(release, OSError):  # one that has just died
                        _require_release(f"the worker {excerpt(worker, 80)}", release)
                self._checked.update(new)
        except (OSError, RuntimeError, AttributeError):
            raise InputError(
                f"the Dask scheduler at {self._address} has stopped answering; start it again. "
                "--resume keeps the finished blocks"
            ) from None
        self._wait_for(workers)

    def _ask(self, question: Any) -> Any:
        return self._client.sync(question, callback_timeout=6 * _CONNECT_SECONDS)

    def _wait_for(self, workers: set[str]) -> None:
        """The first worker may be in a queue for hours, but a lost one is back soon or never."""
        if workers:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            lost = f"its last worker is gone; for {LOST_WORKERS_SECONDS} s, " * bool(self._checked)
            print(f"precise-ilt: {lost}waiting for the scheduler to get a worker", file=sys.stderr)
        elif self._checked and time.monotonic() - self._empty_since > LOST_WORKERS_SECONDS:
            raise InputError(
                "the Dask scheduler has lost all its workers; start some, with enough memory. "
                "--resume keeps the finished blocks"
            )


def _require_release(who: str, release: object) -> None:
    if release != __version__:
        has = f"precise-ilt {excerpt(release)}" if isinstance(release, str) else "no precise-ilt"
        raise InputError(f"{who} has {has}; install release {__version__} there")


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    distributed = require("distributed", "dask")
    for name in "distributed", "distributed.client", "tornado.application", "asyncio":
        logging.getLogger(name).setLevel(logging.CRITICAL)  # its tracebacks would hide the cause
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"no Dask scheduler answers at {excerpt(address, 80)} ({excerpt(error, 100)}); start "
            "one with 'dask scheduler', and give the address that it prints"
        ) from None
    try:
        cluster = Cluster(client, address)
        cluster.require_package_on_scheduler()
        cluster.watch()
        yield cluster
    finally:
        with suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)
