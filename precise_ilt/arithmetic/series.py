"""Gauss's series ₂F₁(a, b; c; x) for many small x at once, with a proved tail (lemma 9)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, repeat
from operator import mul
from typing import TypeAlias

from flint import acb, acb_mat, arb

from precise_ilt.arithmetic.balls import (
    chunks,
    complex_plus_minus,
    largest,
    log2_size,
    working_bits,
)

Parameters: TypeAlias = tuple[acb, acb, acb]

_STRIDE = 6
# Up to this many arguments, Arb's own summation beats listing the coefficients in Python.
_FEW = 2


class GaussSeries:
    """₂F₁ at fixed real arguments, all at most 1/3 in size, for any parameters.

    A table is a matrix product: the coefficients of each series times the powers of each argument.
    """

    def __init__(self, arguments: Sequence[arb]) -> None:
        self._arguments = arguments
        # Arguments that need about as many terms share one product.
        groups: dict[int, list[int]] = defaultdict(list)
        for i, x in enumerate(arguments):
            groups[int(1.5 * math.log2(-log2_size(x)))].append(i)
        self._groups = [group for _, group in sorted(groups.items(), reverse=True)]
        self._sizes = [largest(arguments[i] for i in group) for group in self._groups]
        self._log2_sizes = [log2_size(size) for size in self._sizes]

    def __call__(self, parameters: Sequence[Parameters]) -> list[list[acb]]:
        """A row for each (a, b, c) and a column for each argument."""
        counts = [_term_counts(abc, self._log2_sizes) for abc in parameters]
        longest = max((row[-1] for row in counts), default=0)
        rows = []
        for run in chunks(range(len(parameters)), longest * math.ceil(working_bits() / 256)):
            rows += self.truncated([parameters[i] for i in run], [counts[i] for i in run])
        return rows

    def truncated(
        self, parameters: Sequence[Parameters], counts: Sequence[Sequence[int]]
    ) -> list[list[acb]]:
        """Enclosures from counts[i][g] terms for group g of the arguments, the smallest first."""
        if len(self._arguments) <= _FEW:
            # Arb's tail bound pairs the first upper parameter with c, as lemma 9 does with b.
            return [
                [acb(x).hypgeom([b, a], [c], n=max(row)) for x in self._arguments]
                for (a, b, c), row in zip(parameters, counts, strict=True)
            ]
        series = [coefficients(*abc, max(n) + 1) for abc, n in zip(parameters, counts, strict=True)]
        columns: dict[int, list[acb]] = {}
        for g, (group, size) in enumerate(zip(self._groups, self._sizes, strict=True)):
            length, rows = max(row[g] for row in counts), []
            for abc, terms, count in zip(parameters, series, (n[g] for n in counts), strict=True):
                # As a last coefficient, the tail bound is multiplied by x^count for free.
                tail = complex_plus_minus(abs(terms[count]) * tail_factor(*abc, size, count))
                rows.append([*terms[:count], tail, *[acb(0)] * (length - count)])
            matrix = acb_mat(rows)
            for run in chunks(group, length * math.ceil(working_bits() / 256)):
                powers = acb_mat([_powers(self._arguments[i], length) for i in run]).transpose()
                columns.update(zip(run, (matrix * powers).transpose().tolist(), strict=True))
        in_order = [columns[i] for i in range(len(self._arguments))]
        return [list(row) for row in zip(*in_order, strict=True)]


def _powers(x: arb, last: int) -> list[arb]:
    return list(accumulate(repeat(x, last), mul, initial=arb(1)))


def coefficients(a: acb, b: acb, c: acb, count: int) -> list[acb]:
    """(a)ₖ (b)ₖ / ((c)ₖ k!) for k < count."""
    terms = [acb(1)]
    for k in range(count - 1):
        terms.append(terms[-1] * ((a + k) * (b + k)) / ((c + k) * (k + 1)))
    return terms


def tail_factor(a: acb, b: acb, c: acb, size: arb, count: int) -> arb:
    """Lemma 9: for |x| ≤ size, the terms from `count` on sum to at most this times the first."""
    ratio = size * (1 + abs(a - 1) / (count + 1)) * (1 + abs(b - c) / (count + c.real))
    return 1 / (1 - ratio) if count + c.real > 0 and ratio < 1 else arb.pos_inf()


def _term_counts(parameters: Parameters, log2_sizes: Sequence[float]) -> list[int]:
    """Heuristic: for each size, in rising order, where the terms fall below the precision."""
    a, b, c = map(complex, parameters)
    goal, counts = -working_bits(), []
    k, log2_term = 0, 0.0
    for log2_x in log2_sizes:
        while (
            log2_term + k * log2_x > goal
            or k + c.real < 1
            or 2**log2_x * (1 + abs(a - 1) / (k + 1)) * (1 + abs(b - c) / (k + c.real)) > 0.9
        ):
            j = k + _STRIDE / 2 - 0.75  # mid-stride, and clear of the usual zeros
            ratio = abs((a + j) * (b + j)) / (max(abs(c + j), 0.1) * (j + 1))
            log2_term += _STRIDE * math.log2(ratio + 1e-9)
            k += _STRIDE
        counts.append(k)
    return counts
