"""Certified values as the numbers of other libraries, each imported only when it is needed."""

import math
import sys
from collections.abc import Sequence
from typing import Any

from precise_ilt.arithmetic.certified import Certified, CertifiedComplex
from precise_ilt.arithmetic.rounding import bits_for
from precise_ilt.errors import RangeWarning, warn

Values = Sequence[Certified | CertifiedComplex]


def as_array(values: Values, shape: Sequence[int]) -> Any:
    import numpy as np

    numbers = [float(x) if isinstance(x, Certified) else complex(x) for x in values]
    pairs = zip(values, numbers, strict=True)
    if lost := sum(bool(x) and not sys.float_info.min <= abs(y) < math.inf for x, y in pairs):
        warn(RangeWarning(f"{lost:,} values overflow or underflow as floats; see to_mpmath"))
    return np.array(numbers).reshape(shape or 1)


def as_mpmath(values: Values, shape: Sequence[int]) -> Any:
    from mpmath import mp

    def number(x: Certified) -> Any:
        return x._mpmath_(bits_for(x.digits) + 10, "n")

    entries = [
        number(x)
        if isinstance(x, Certified)
        else mp.make_mpc((number(x.real)._mpf_, number(x.imag)._mpf_))
        for x in values
    ]
    return mp.matrix(_rows(entries, shape))


def as_sympy(values: Values, shape: Sequence[int]) -> Any:
    import sympy

    return sympy.Matrix(_rows([x._sympy_() for x in values], shape))


def _rows(entries: list[Any], shape: Sequence[int]) -> list[list[Any]]:
    width = math.prod(shape[1:])
    return [entries[i : i + width] for i in range(0, len(entries), width)]
