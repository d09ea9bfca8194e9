"""Condition numbers: how much of an error the rounding of the inputs alone could cause."""

import math
from collections.abc import Sequence

from gmpy2 import mpq

from precise_ilt.arithmetic.balls import log2_size, precision
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking.measure import enclosures
from precise_ilt.checking.tolerance import as_ball, distance, greatest
from precise_ilt.errors import CertificationError, InputError

_STEP_BITS = 40
_BITS = 100


def condition_numbers(quantity: Quantity, rows: Sequence[Row]) -> list[float]:
    """Σ |∂ log value/∂ log p| over the parameters p that can move alone, by finite differences.

    It is an estimate, and enters no verdict.
    """
    totals = [0.0] * len(rows)
    with precision(_BITS):
        values = list(enclosures(quantity, rows, _BITS))
        for name, parameter in quantity.parameters.items():
            if getattr(parameter, "whole", False):
                continue
            moved = {
                i: {**row, name: row[name] * (1 - mpq(1, 2**_STEP_BITS))}
                for i, row in enumerate(rows)
                if isinstance(row[name], mpq) and row[name]
            }
            if not quantity.admits(list(moved.values())):
                moved = {i: row for i, row in moved.items() if quantity.admits([row])}
            try:
                others = list(enclosures(quantity, [*moved.values()], _BITS))
            except (InputError, CertificationError):  # a kernel's root or pole has come into range
                continue
            for i, other in zip(moved, others, strict=True):
                change = log2_size(as_ball(greatest(list(map(distance, values[i], other)))))
                size = log2_size(as_ball(greatest([abs(part) for part in values[i]])))
                if change > -math.inf:
                    totals[i] += 2 ** min(change - size + _STEP_BITS, 1000)
    return totals
