"""The errors and warnings that the package raises."""

import difflib
import sys
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input, or a request past a stated limit. The command exits with status 2."""


class CertificationError(ArithmeticError):
    """A value could not be proved within the limits. The command exits with status 3."""


class InexactFloatWarning(UserWarning):
    """A float's exact binary value differs from its shortest decimal spelling."""


class RangeWarning(UserWarning):
    """An exported or converted number overflows or underflows its binary format."""


class ReconstructionWarning(UserWarning):
    """A reconstruction has an error that its statistical error does not show."""


def warn(warning: Warning) -> None:
    """Issue a warning at the line of the user's code that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("precise_ilt."):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def excerpt(text: object, width: int = 40) -> str:
    """The user's text, made short and printable for a one-line message."""
    whole = str(text)
    return repr(whole if len(whole) <= width else whole[: width - 1] + "…")


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, with the likeliest correction."""
    choices = list(known)
    close = difflib.get_close_matches(str(name)[:100].lower(), choices, n=1)
    guess = f" Did you mean {close[0]}?" if close else ""
    return InputError(f"unknown {kind} {excerpt(name)}.{guess} Choose from: {', '.join(choices)}")
