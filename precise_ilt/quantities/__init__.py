"""The declarations: each quantity's name, definition, parameters and domain.

They compute nothing, and point to the mathematics that does. A module is a subject, and the order
below is that of `precise-ilt list`.
"""

# ruff: noqa: F401, I001
from precise_ilt.quantities import (
    coefficients,
    least_squares,
    chebyshev,
    deltas,
    systematics,
    models,
    mellin,
    conical,
    thermal,
    metrics,
    hilbert,
)
