"""The inverse Laplace transform by the Mellin method, with every printed digit proved.

Formulas and their numbers are those of Bruno, Giusti and Saccardi, arXiv:2407.04141. The names in
`__all__` and the modules `symbolic` and `testing` are the public interface; the rest is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from precise_ilt.arithmetic.certified import Certified as Certified
from precise_ilt.arithmetic.certified import CertifiedComplex as CertifiedComplex
from precise_ilt.catalogue.quantity import CATALOGUE as _CATALOGUE
from precise_ilt.errors import CertificationError as CertificationError
from precise_ilt.errors import InexactFloatWarning as InexactFloatWarning
from precise_ilt.errors import InputError as InputError
from precise_ilt.errors import RangeWarning as RangeWarning
from precise_ilt.errors import ReconstructionWarning as ReconstructionWarning
from precise_ilt.tables.formats.reader import read_table as read_table
from precise_ilt.tables.table import Table as Table
from precise_ilt.tables.table import TableRow as TableRow
from precise_ilt.tables.table import table as table
from precise_ilt.version import __version__ as __version__

if TYPE_CHECKING:
    from precise_ilt.bounds.result import Bounds as Bounds
    from precise_ilt.bounds.result import CertificateReport as CertificateReport
    from precise_ilt.bounds.run import bound as bound
    from precise_ilt.checking.report import CheckReport as CheckReport
    from precise_ilt.checking.run import check as check
    from precise_ilt.plots.plot import plot as plot
    from precise_ilt.quantities.chebyshev import *  # noqa: F403
    from precise_ilt.quantities.coefficients import *  # noqa: F403
    from precise_ilt.quantities.conical import *  # noqa: F403
    from precise_ilt.quantities.deltas import *  # noqa: F403
    from precise_ilt.quantities.hilbert import *  # noqa: F403
    from precise_ilt.quantities.least_squares import *  # noqa: F403
    from precise_ilt.quantities.mellin import *  # noqa: F403
    from precise_ilt.quantities.metrics import *  # noqa: F403
    from precise_ilt.quantities.models import *  # noqa: F403
    from precise_ilt.quantities.systematics import *  # noqa: F403
    from precise_ilt.quantities.thermal import *  # noqa: F403
    from precise_ilt.reconstruction.result import Reconstruction as Reconstruction
    from precise_ilt.reconstruction.run import reconstruct as reconstruct

# Imported on first use, so that a command starts fast.
_LATER = {
    "Bounds": "bounds.result",
    "bound": "bounds.run",
    "CertificateReport": "bounds.result",
    "CheckReport": "checking.report",
    "check": "checking.run",
    "plot": "plots.plot",
    "Reconstruction": "reconstruction.result",
    "reconstruct": "reconstruction.run",
}

if not TYPE_CHECKING:
    importlib.import_module(f"{__name__}.quantities")
    importlib.import_module(f"{__name__}.moved").keep_old_names()
    _FUNCTIONS = {x.function.__name__: x.function for x in _CATALOGUE.values()}
    globals().update(_FUNCTIONS)
    __all__ = [
        "CertificationError",
        "Certified",
        "CertifiedComplex",
        "InexactFloatWarning",
        "InputError",
        "RangeWarning",
        "ReconstructionWarning",
        "Table",
        "TableRow",
        "read_table",
        "table",
    ]
    __all__ += [*_FUNCTIONS, *_LATER]

    def __getattr__(name: str) -> Any:
        if name in ("symbolic", "testing"):
            return importlib.import_module(f"{__name__}.{name}")
        if name not in _LATER:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_LATER[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__", "symbolic", "testing"]
