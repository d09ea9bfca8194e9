"""Writing a file so that it is either replaced whole or left alone."""

import glob
import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from precise_ilt.errors import InputError, unknown

_ENDINGS = {"h": "c", "hpp": "c", "f90": "fortran", "jl": "julia", "h5": "hdf5"}
# Whoever names such a file does not expect CSV in it.
_NO_CSV = {"json", "npy", "npz", "f", "gz", "mat", "xlsx", "png", "pdf", *_ENDINGS.values()}


def format_of(path: Path | None, name: str | None, formats: Sequence[str]) -> str:
    """The format that is named, or else the one that the path ends in, or else CSV."""
    wanted = (name or (path.suffix[1:] if path else "")).lower()
    wanted = _ENDINGS.get(wanted, wanted)
    if wanted not in formats and (name is not None or wanted in _NO_CSV):
        raise unknown("format", name or wanted, formats)
    return wanted if wanted in formats else "csv"


def require_writable(path: Path | None, keep: Iterable[str | None] = ()) -> None:
    """Refuse a path that cannot be written, or is one of the inputs, before any time is spent."""
    if path is None or is_stream(path):
        return
    target = path.resolve()
    if any(name and Path(name).resolve() == target for name in keep):
        raise InputError(f"{path} serves twice, and would be lost; name another file")
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder; name a file in it")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: the folder {path.parent} does not exist")
    if not all(os.access(place, os.W_OK) for place in (target.parent, target) if place.exists()):
        raise InputError(f"cannot write {path}: permission denied; choose another place")


@contextmanager
def replacing(path: Path | None) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` if the block ends well; None is standard output."""
    require_writable(path)
    if path is None:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif is_stream(path):
        with path.open("ab") as file:
            yield file
    else:
        target = path.resolve()
        scratch = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
        try:
            with scratch.open("x+b") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)


def remove_scratch(path: Path) -> None:
    """What a run that was killed while writing `path` has left beside it."""
    target = path.resolve()
    for scratch in target.parent.glob(f".{glob.escape(target.name[:100])}.{'[0-9a-f]' * 8}.tmp"):
        scratch.unlink(missing_ok=True)


def is_stream(path: Path) -> bool:
    """A pipe or a device, which is written to and must not be replaced."""
    standard = str(path) in ("/dev/stdout", "/dev/stderr")
    return standard or path.is_fifo() or path.is_char_device()
