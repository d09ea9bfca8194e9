"""The paper's objects as SymPy expressions.

Each function has the name of its quantity. Its arguments default to the symbols of this module,
which carry the paper's assumptions, and may be any SymPy expressions.

>>> from precise_ilt import symbolic
>>> symbolic.eigenvalue().diff(symbolic.s)
-pi**2*sinh(pi*s)/cosh(pi*s)**2
"""

from precise_ilt.symbolic.continuum import (
    continuum_coefficients,
    continuum_delta,
    continuum_delta_closed_form,
    continuum_metric,
    eigenvalue,
    mellin_basis,
    mellin_cos,
    mellin_factor,
    mellin_sin,
    regular_inverse,
    truncation_bound,
    truncation_error,
)
from precise_ilt.symbolic.expansion import branch_series, small_a_expansion
from precise_ilt.symbolic.kernels import kernel, kernel_transform
from precise_ilt.symbolic.lattice import (
    dual_hahn,
    generating_function,
    hahn_function,
    hilbert_eigenvector,
    lattice_coefficients,
    lattice_delta,
    lattice_energy_basis,
    lattice_metric,
    lattice_norm,
    lattice_time_basis,
)
from precise_ilt.symbolic.symbols import (
    a,
    alpha,
    c,
    mass,
    n,
    omega,
    omega2,
    p,
    period,
    q,
    s,
    shift,
    sigma,
    t,
    threshold,
    tmax,
    tmin,
)

__all__ = [
    "a",
    "alpha",
    "branch_series",
    "c",
    "continuum_coefficients",
    "continuum_delta",
    "continuum_delta_closed_form",
    "continuum_metric",
    "dual_hahn",
    "eigenvalue",
    "generating_function",
    "hahn_function",
    "hilbert_eigenvector",
    "kernel",
    "kernel_transform",
    "lattice_coefficients",
    "lattice_delta",
    "lattice_energy_basis",
    "lattice_metric",
    "lattice_norm",
    "lattice_time_basis",
    "mass",
    "mellin_basis",
    "mellin_cos",
    "mellin_factor",
    "mellin_sin",
    "n",
    "omega",
    "omega2",
    "p",
    "period",
    "q",
    "regular_inverse",
    "s",
    "shift",
    "sigma",
    "small_a_expansion",
    "t",
    "threshold",
    "tmax",
    "tmin",
    "truncation_bound",
    "truncation_error",
]
