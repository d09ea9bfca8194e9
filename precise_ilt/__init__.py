"""The inverse Laplace transform by the Mellin method, with every printed digit proved.

Formulas and their labels are those of Bruno, Giusti and Saccardi, arXiv:2407.04141. The names
in `__all__` are the public interface; other modules are internal.
"""

from precise_ilt.checking.report import CheckReport
from precise_ilt.checking.run import check
from precise_ilt.errors import CertificationError, InexactFloatWarning, InputError, RangeWarning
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

__version__ = "0.1.0"

__all__ = [
    "CertificationError",
    "Certified",
    "CertifiedComplex",
    "CheckReport",
    "InexactFloatWarning",
    "InputError",
    "RangeWarning",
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
    "read_table",
    "regular_inverse",
    "regulator_bound",
    "table",
    "truncation_bound",
    "truncation_error",
]
