"""Adapters from the shapes in which the mathematics computes to lists of rows."""

import inspect
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

from precise_ilt.arithmetic.rounding import Real

Row: TypeAlias = Mapping[str, Any]
"""A value for every parameter of a quantity; None for an optional one that was not given."""

Value: TypeAlias = Real | tuple[Real, Real]
Evaluator: TypeAlias = Callable[[Sequence[Row], int], Sequence[Value]]
"""Encloses a quantity at each row, aiming at the given number of correct bits."""

# Setting up one more product costs about as much as this many needless entries.
_SPARE_ENTRIES = 2048


def pointwise(function: Callable[..., Value]) -> Evaluator:
    """For `function(**row)`, which computes one value at the working precision."""
    return lambda rows, _: [function(**row) for row in rows]


def batched(function: Callable[..., Sequence[Value]], *columns: str) -> Evaluator:
    """For `function(*lists, bits=…, **others)`, where the lists run along the rows together."""

    def evaluate(rows: Sequence[Row], bits: int) -> list[Value]:
        others = [name for name in rows[0] if name not in columns]
        key = itemgetter(*others) if others else lambda _: ()
        groups = defaultdict(list)
        for i, row in enumerate(rows):
            groups[key(row)].append(i)
        values: dict[int, Value] = {}
        for group in groups.values():
            lists = [[rows[i][name] for i in group] for name in columns]
            fixed = {name: rows[group[0]][name] for name in others}
            values.update(zip(group, function(*lists, bits=bits, **fixed), strict=True))
        return [values[i] for i in range(len(rows))]

    return evaluate


def on_product(function: Callable[..., Any], *axes: str) -> Evaluator:
    """For `function(*axes, bits=…, **others)`, which returns nested lists over rising axes.

    Rows in any order share one product. Scattered rows are split until their products are dense.
    """

    def evaluate(*columns: Sequence[Any], **arguments: Any) -> list[Value]:
        distinct = [sorted(set(column)) for column in columns]
        size = len(columns[0])
        if math.prod(map(len, distinct)) <= 3 * size + _SPARE_ENTRIES:
            entries = [function(*distinct, **arguments)] * size
            for points, column in zip(distinct, columns, strict=True):
                position = {point: i for i, point in enumerate(points)}
                entries = [entry[position[x]] for entry, x in zip(entries, column, strict=True)]
            return entries
        longest = max(range(len(columns)), key=lambda axis: len(distinct[axis]))
        order = sorted(range(size), key=columns[longest].__getitem__)
        values: dict[int, Value] = {}
        for half in order[: size // 2], order[size // 2 :]:
            part = [[column[i] for i in half] for column in columns]
            values.update(zip(half, evaluate(*part, **arguments), strict=True))
        return [values[i] for i in range(size)]

    return batched(evaluate, *axes)


def either(test: Callable[..., bool], special: Evaluator, general: Evaluator) -> Evaluator:
    """`special` for the rows that pass a test of the parameters that it names, else `general`."""
    names = inspect.signature(test).parameters

    def evaluate(rows: Sequence[Row], bits: int) -> list[Value]:
        routes = [special if test(*(row[name] for name in names)) else general for row in rows]
        values: dict[int, Value] = {}
        for route in special, general:
            if chosen := [i for i, its_route in enumerate(routes) if its_route is route]:
                values.update(zip(chosen, route([rows[i] for i in chosen], bits), strict=True))
        return [values[i] for i in range(len(rows))]

    return evaluate
