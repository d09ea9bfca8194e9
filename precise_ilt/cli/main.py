"""Choosing the command, and turning errors into exit statuses."""

import errno
import gc
import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence

from precise_ilt.errors import CertificationError, InputError, unknown
from precise_ilt.version import versions

# Each is a module of this package with `run(words) -> status`, imported only when it is called.
COMMANDS = {
    "list": "list the quantities, or describe one",
    "table": "tabulate a quantity, with every digit proved",
    "check": "compare your values with certified ones, and find out why they differ",
    "conformance": "write the conformance suite, or score your answers to it",
    "reconstruct": "a smeared spectral density from a correlator, with its errors",
    "bound": "proved bounds on a smeared density that is nowhere negative",
    "plot": "draw a table, a report, a reconstruction or a named figure",
}

_FULL = errno.ENOSPC, errno.EDQUOT, errno.EFBIG
_HELP = """\
usage: precise-ilt COMMAND ...

The inverse Laplace transform by the Mellin method (arXiv:2407.04141), with every
printed digit proved.

commands:
{commands}

examples:
  precise-ilt list lattice-coefficients
  precise-ilt table lattice-coefficients --t 1:8 --omega 0.5 --alpha 1e-8 --digits 50

'precise-ilt COMMAND --help' describes a command, and --version names the releases in use.
Exit status: 0 done, 1 a check failed, 2 bad input or past a limit, 3 could not be certified.
"""


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        gc.set_threshold(100_000)  # a table makes millions of objects, and hardly a cycle
        gc.freeze()  # nor need the exit search the imports for one
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            status = _dispatch(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
    except InputError as error:
        return _fail(error, 2)
    except CertificationError as error:
        return _fail(error, 3)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except BrokenPipeError:
        _abandon_output()
        return 141
    except OSError as error:
        _abandon_output()
        remedy = "; make room, and run it again" * (error.errno in _FULL)
        return _fail(f"{error.filename or 'cannot write the result'}: {error.strerror}{remedy}", 2)
    except MemoryError:
        return _fail("out of memory; ask for fewer rows or digits", 2)
    return status


def _dispatch(words: Sequence[str]) -> int:
    if not words or words[0] in ("-h", "--help", "help"):
        commands = "\n".join(f"  {name:13}{summary}" for name, summary in COMMANDS.items())
        print(_HELP.format(commands=commands), end="", file=sys.stdout if words else sys.stderr)
        return 0 if words else 2
    if words[0] == "--version":
        print(versions())
        return 0
    if words[0] not in COMMANDS:
        raise unknown("command", words[0], COMMANDS)
    try:
        return int(importlib.import_module(f"precise_ilt.cli.{words[0]}").run(words[1:]))
    except SystemExit as stop:  # argparse has printed the help
        return int(stop.code or 0)


def _show_warning(message: object, *_: object, **__: object) -> None:
    print(f"precise-ilt: warning: {message}", file=sys.stderr)


def _fail(message: object, status: int) -> int:
    print(f"precise-ilt: {message}", file=sys.stderr)
    return status


def _abandon_output() -> None:
    """Keep Python from failing again when it flushes standard output at exit."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
