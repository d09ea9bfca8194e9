"""The inverse Laplace transform by the Mellin method, with every printed digit proved.

Formulas and their labels are those of Bruno, Giusti and Saccardi, arXiv:2407.04141. The names in
`__all__` and the modules `symbolic` and `testing` are the public interface; the rest is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from precise_ilt.errors import (
    CertificationError,
    InexactFloatWarning,
    InputError,
    RangeWarning,
    ReconstructionWarning,
)
from precise_ilt.tables.catalogue.bounds import (
    lattice_truncation_bound,
    regulator_bound,
    truncation_bound,
    truncation_error,
)
from precise_ilt.tables.catalogue.coefficients import continuum_coefficients, lattice_coefficients
from precise_ilt.tables.catalogue.deltas import continuum_delta, lattice_delta, regular_inverse
from precise_ilt.tables.catalogue.hilbert import (
    dual_hahn,
    finite_hilbert_eigenvector,
    hilbert_eigenvector,
    hilbert_spectrum,
    lattice_energy_basis,
    lattice_norm,
    lattice_time_basis,
)
from precise_ilt.tables.catalogue.least_squares import finite_coefficients
from precise_ilt.tables.catalogue.mellin import (
    eigenvalue,
    mellin_basis,
    mellin_cos,
    mellin_factor,
    mellin_sin,
)
from precise_ilt.tables.catalogue.metrics import continuum_metric, lattice_metric
from precise_ilt.tables.catalogue.models import (
    continuum_model_density,
    lattice_model_density,
    model_correlator,
    model_density,
)
from precise_ilt.tables.reader import read_table
from precise_ilt.tables.results import Certified, CertifiedComplex
from precise_ilt.tables.table import Table, TableRow, table
from precise_ilt.version import __version__ as __version__

if TYPE_CHECKING:
    from precise_ilt.checking.report import CheckReport
    from precise_ilt.checking.run import check
    from precise_ilt.figures.plot import plot
    from precise_ilt.reconstruction.result import Reconstruction
    from precise_ilt.reconstruction.run import reconstruct

__all__ = [
    "CertificationError",
    "Certified",
    "CertifiedComplex",
    "CheckReport",
    "InexactFloatWarning",
    "InputError",
    "RangeWarning",
    "Reconstruction",
    "ReconstructionWarning",
    "Table",
    "TableRow",
    "check",
    "continuum_coefficients",
    "continuum_delta",
    "continuum_metric",
    "continuum_model_density",
    "dual_hahn",
    "eigenvalue",
    "finite_coefficients",
    "finite_hilbert_eigenvector",
    "hilbert_eigenvector",
    "hilbert_spectrum",
    "lattice_coefficients",
    "lattice_delta",
    "lattice_energy_basis",
    "lattice_metric",
    "lattice_model_density",
    "lattice_norm",
    "lattice_time_basis",
    "lattice_truncation_bound",
    "mellin_basis",
    "mellin_cos",
    "mellin_factor",
    "mellin_sin",
    "model_correlator",
    "model_density",
    "plot",
    "read_table",
    "reconstruct",
    "regular_inverse",
    "regulator_bound",
    "table",
    "truncation_bound",
    "truncation_error",
]

# Imported on first use, so that a command starts fast.
_LATER = {
    "CheckReport": "checking.report",
    "check": "checking.run",
    "plot": "figures.plot",
    "Reconstruction": "reconstruction.result",
    "reconstruct": "reconstruction.run",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in ("symbolic", "testing"):
            return importlib.import_module(f"{__name__}.{name}")
        if name not in _LATER:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_LATER[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__", "symbolic", "testing"]
