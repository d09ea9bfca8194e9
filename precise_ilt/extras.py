"""Importing the libraries that only an extra installs."""

import importlib
from types import ModuleType

from precise_ilt.errors import InputError


def require(module: str, extra: str) -> ModuleType:
    """The module, or an InputError with the command that installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        library = module.partition(".")[0]
        absent = isinstance(error, ModuleNotFoundError) and error.name in (module, library)
        state = "is not installed" if absent else f"fails to load ({error})"
        raise InputError(
            f"this needs {library}, which {state}; run: pip install 'precise-ilt[{extra}]'"
        ) from error
