"""For the test suite of another implementation."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import product
from typing import Any

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import as_fraction, as_text
from precise_ilt.catalogue.parameters import Number
from precise_ilt.checking.answers import require_few_rows
from precise_ilt.checking.report import CheckReport
from precise_ilt.checking.run import Criterion, read
from precise_ilt.errors import InexactFloatWarning
from precise_ilt.tables.request import Request

__all__ = ["assert_matches"]

_TIMES = "t", "tmin", "tmax", "period"


def assert_matches(
    function: Callable[..., Any],
    quantity: str | Callable[..., Any],
    /,
    *,
    digits: int | None = None,
    ulps: Number | None = None,
    rtol: Number | None = None,
    binary: str = "binary64",
    relative_to: str = "value",
    convert: Callable[[str], Any] = float,
    **grids: Any,
) -> CheckReport:
    """Call `function` at every point of the grids, and raise AssertionError unless it is right.

    It gets the parameters by name, and those with other names in the order given here. Whole
    times and indices are ints. Other numbers are floats, and it is judged at those floats; with
    `convert=mpmath.mpf`, `Fraction` or `str` it is judged at the exact points. The criterion is
    as in `check`, and 12 digits by default. The message of the error is the report.

    >>> import math
    >>> def mine(s):
    ...     return math.pi / math.cosh(math.pi * s)
    >>> assert_matches(mine, "eigenvalue", s="0:5:0.1", digits=14).rows
    51
    """
    __tracebackhide__ = True
    criterion = Criterion(digits, ulps, rtol, binary, relative_to).or_fixed()
    with warnings.catch_warnings():  # floats are meant as floats here
        if convert is float:
            warnings.filterwarnings("ignore", "the float", InexactFloatWarning)
        request = Request.parse(quantity, grids, 1)
    require_few_rows(request.size)
    declared = request.quantity.parameters
    names = [name for name in grids if name in request.grids]

    def argument(name: str, value: Any) -> Any:
        if not isinstance(value, mpq):
            return value
        if value.denominator == 1 and (name in _TIMES or getattr(declared[name], "whole", False)):
            return int(value)
        return float(as_fraction(value)) if convert is float else convert(as_text(value))

    points = list(product(*(request.grids[name] for name in names)))
    call = _caller(function, names)
    values = [call({k: argument(k, x) for k, x in zip(names, p, strict=True)}) for p in points]
    columns = {k: [declared[k].text(p[i]) for p in points] for i, k in enumerate(names)}
    fixed = {
        name: grid[0] for name, grid in request.grids.items() if name == "kernel" and len(grid) == 1
    }
    inputs = "binary64" if convert is float else "decimal"
    report = read({**columns, "value": values}, quantity, fixed, inputs).judge(criterion)
    if not report.passed:
        raise AssertionError(report.to_text())
    return report


def _caller(function: Callable[..., Any], names: list[str]) -> Callable[[Mapping[str, Any]], Any]:
    try:
        signature = inspect.signature(function)
    except ValueError:  # a function of C
        return lambda arguments: function(*arguments.values())
    with suppress(TypeError):
        signature.bind(**dict.fromkeys(names))
        return lambda arguments: function(**arguments)
    spare = iter([name for name in names if name not in signature.parameters])
    order = [name if name in names else next(spare, "") for name in signature.parameters]
    order = [name for name in order if name] + list(spare)
    return lambda arguments: function(*(arguments[name] for name in order))
