"""Gauss's series ₂F₁(a, b; c; x) for many small x at once, with a proved tail (lemma 9)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, repeat
from operator import mul
from typing import TypeAlias

from flint import acb, acb_mat, arb, arb_mat

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    chunks,
    complex_plus_minus,
    largest,
    log2_size,
    precision,
    working_bits,
)

Parameters: TypeAlias = tuple[acb, acb, acb]

_ZERO, _ONE = acb(0), acb(1)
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

    def __call__(
        self, parameters: Sequence[Parameters], scales: Sequence[acb] = ()
    ) -> list[list[acb]]:
        """A row for each (a, b, c) and a column for each argument, times its scale if any."""
        counts = [_term_counts(abc, self._log2_sizes) for abc in parameters]
        longest = max((row[-1] for row in counts), default=0)
        rows = []
        for run in chunks(range(len(parameters)), longest * math.ceil(working_bits() / 256)):
            part = slice(run[0], run[-1] + 1)
            rows += self.truncated(parameters[part], counts[part], scales[part])
        return rows

    def truncated(
        self,
        parameters: Sequence[Parameters],
        counts: Sequence[Sequence[int]],
        scales: Sequence[acb] = (),
    ) -> list[list[acb]]:
        """Enclosures from counts[i][g] terms for group g of the arguments, the smallest first."""
        scales = scales or [acb(1)] * len(parameters)
        if len(self._arguments) <= _FEW:
            # Arb's tail bound pairs the first upper parameter with c, as lemma 9 does with b.
            return [
                [scale * acb(x).hypgeom([b, a], [c], n=max(row)) for x in self._arguments]
                for (a, b, c), row, scale in zip(parameters, counts, scales, strict=True)
            ]
        triples = list(zip(parameters, counts, scales, strict=True))
        series = [coefficients(*abc, max(n) + 1, scale) for abc, n, scale in triples]
        with precision(ESTIMATE_BITS):
            ratios = [_Ratios(*abc) for abc in parameters]
            # As a last coefficient, the tail bound is multiplied by x^count for free.
            tails = [
                [
                    complex_plus_minus(abs(terms[n]) * ratio.tail_factor(size, n))
                    for size, n in zip(self._sizes, row, strict=True)
                ]
                for ratio, terms, row in zip(ratios, series, counts, strict=True)
            ]
        columns: dict[int, list[acb]] = {}
        for g, group in enumerate(self._groups):
            length, entries = max(row[g] for row in counts), []
            for terms, row, its in zip(series, counts, tails, strict=True):
                entries += [*terms[: row[g]], its[g], *[_ZERO] * (length - row[g])]
            matrix = acb_mat(len(series), length + 1, entries)
            for run in chunks(group, length * math.ceil(working_bits() / 256)):
                powers = acb_mat(
                    arb_mat([_powers(self._arguments[i], length) for i in run]).transpose()
                )
                columns.update(zip(run, (matrix * powers).transpose().tolist(), strict=True))
        in_order = [columns[i] for i in range(len(self._arguments))]
        return [list(row) for row in zip(*in_order, strict=True)]


def _powers(x: arb, last: int) -> list[arb]:
    return list(accumulate(repeat(x, last), mul, initial=arb(1)))


def coefficients(a: acb, b: acb, c: acb, count: int, first: acb = _ONE) -> list[acb]:
    """first · (a)ₖ (b)ₖ / ((c)ₖ k!) for k < count."""
    terms = [first]
    for k in range(1, count):
        terms.append(terms[-1] * (a * b) / (c * k))
        a, b, c = a + _ONE, b + _ONE, c + _ONE
    return terms


class _Ratios:
    """What lemma 9 needs of the parameters."""

    def __init__(self, a: acb, b: acb, c: acb) -> None:
        self._upper, self._gap, self._lower = abs(a - 1), abs(b - c), c.real

    def tail_factor(self, size: arb, count: int) -> arb:
        lower = self._lower + count
        ratio = size * (1 + self._upper / (count + 1)) * (1 + self._gap / lower)
        return 1 / (1 - ratio) if lower > 0 and ratio < 1 else arb.pos_inf()


def tail_factor(a: acb, b: acb, c: acb, size: arb, count: int) -> arb:
    """Lemma 9: for |x| ≤ size, the terms from `count` on sum to at most this times the first."""
    return _Ratios(a, b, c).tail_factor(size, count)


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
