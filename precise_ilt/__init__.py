"""The inverse Laplace transform by the Mellin method, with every printed digit proved.

Formulas and their labels are those of Bruno, Giusti and Saccardi, arXiv:2407.04141. The names
in `__all__` are the public interface; other modules are internal.
"""

from precise_ilt.errors import CertificationError, InexactFloatWarning, InputError
from precise_ilt.tables.catalogue.coefficients import continuum_coefficients, lattice_coefficients
from precise_ilt.tables.catalogue.least_squares import finite_coefficients
from precise_ilt.tables.reader import read_table
from precise_ilt.tables.results import Certified, CertifiedComplex
from precise_ilt.tables.table import Table, TableRow, table

__version__ = "0.1.0"

__all__ = [
    "CertificationError",
    "Certified",
    "CertifiedComplex",
    "InexactFloatWarning",
    "InputError",
    "Table",
    "TableRow",
    "continuum_coefficients",
    "finite_coefficients",
    "lattice_coefficients",
    "read_table",
    "table",
]
