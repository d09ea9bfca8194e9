"""The verdict on each answer, and its errors."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any, NamedTuple

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import log2_size
from precise_ilt.arithmetic.refine import refine
from precise_ilt.arithmetic.rounding import Real, bits_for
from precise_ilt.catalogue.cost import Extent
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking.answers import Answer
from precise_ilt.checking.tolerance import (
    Comparison,
    Tolerance,
    as_ball,
    distance,
    greatest,
    number,
)
from precise_ilt.errors import InputError

_BATCH = 16_384
_MOST_DIGITS = 1000
_ERROR_BITS = 8
_COSTED_ROWS, _SCATTERED_RUN = 2 * _BATCH, 40
Truth = tuple[Real, ...]


class Finding(NamedTuple):
    """Errors are kept as their logarithms to base 2, since a float cannot hold 1e-400."""

    passed: bool
    relative: float
    """An upper bound, within 1% unless it is far below the last printed digit."""
    to_largest: float
    truth: tuple[tuple[int, int], ...]
    """The midpoint of each part, as a mantissa and a binary exponent."""


@dataclass(frozen=True)
class Judge:
    tolerance: Tolerance
    printed_digits: int
    to_largest: bool = False
    """Whether errors count against the largest value along t, instead of the row's own."""

    def resolved_bits(self, quantity: Quantity) -> int:
        """Errors below 2 to minus this are not told apart."""
        digits = min(max(self.printed_digits, 17), _MOST_DIGITS, quantity.max_digits)
        return max(bits_for(digits), math.ceil(self.tolerance.bits())) + 4

    def findings(
        self,
        quantity: Quantity,
        answers: Sequence[Answer],
        advance: Callable[[int], None] = lambda _: None,
    ) -> list[Finding]:
        findings: dict[int, Finding] = {}
        for batch in _batches(quantity, answers):
            groups = [[answers[i] for i in group] for group in batch]
            for group, found in zip(batch, self._decide(quantity, groups), strict=True):
                findings.update(zip(group, found, strict=True))
            advance(sum(map(len, batch)))
        return [findings[i] for i in range(len(answers))]

    def _decide(self, quantity: Quantity, groups: list[list[Answer]]) -> list[list[Finding]]:
        bits = self.resolved_bits(quantity)

        def enclose(pending: Sequence[list[Answer]], goal: int) -> list[list[Truth]]:
            truths = enclosures(quantity, [x.row for group in pending for x in group], goal)
            return [[next(truths) for _ in group] for group in pending]

        open_rows: dict[int, Row] = {}

        def decide(group: list[Answer], truths: list[Truth]) -> list[Finding] | None:
            sizes = [greatest([abs(part) for part in truth]) for truth in truths]
            largest, findings = greatest(sizes), []
            log_largest = _log2(largest)
            for answer, truth, size in zip(group, truths, sizes, strict=True):
                if not (finding := self._finding(answer, truth, size, largest, log_largest, bits)):
                    open_rows[id(group)] = answer.row
                    return None
                findings.append(finding)
            return findings

        return refine(
            groups,
            enclose,
            decide,
            bits=bits - 4,
            spare_bits=lambda group: quantity.most_spare_bits(group[0].row),
            describe=lambda group: quantity.describe(open_rows[id(group)]),
        )

    def _finding(
        self, answer: Answer, truth: Truth, size: Real, largest: Real, log_largest: float, bits: int
    ) -> Finding | None:
        if isinstance(size, arb) and size.rel_accuracy_bits() < 24:
            return None
        middles = tuple([_middle(part) for part in truth])
        if not answer.is_finite():
            return Finding(False, math.inf, math.inf, middles)
        error = greatest(list(map(distance, map(number, answer.parts), truth)))
        passed = self.tolerance.passes(
            Comparison(answer, truth, error, largest if self.to_largest else size)
        )
        log_error = _log2(error)
        if log_error == -math.inf:
            return None if passed is None else Finding(passed, log_error, log_error, middles)
        relative = log_error - _log2(size)
        blurred = isinstance(error, arb) and error.rel_accuracy_bits() < _ERROR_BITS
        if passed is None or (blurred and relative > -bits):
            return None
        return Finding(passed, relative, log_error - log_largest, middles)


def enclosures(quantity: Quantity, rows: Sequence[Row], bits: int) -> Iterator[Truth]:
    for start in range(0, len(rows), 2 * _BATCH):
        for value in quantity.evaluate(rows[start : start + 2 * _BATCH], bits):
            yield value if isinstance(value, tuple) else (value,)


def _log2(x: Real) -> float:
    return log2_size(as_ball(x))


def _middle(x: Real) -> tuple[int, int]:
    mantissa, exponent = as_ball(x).mid().man_exp()
    if exponent.bit_length() > 60:
        raise InputError("a certified value is too far from 1 to be compared; move its parameters")
    return int(mantissa), int(exponent)


def _batches(quantity: Quantity, answers: Sequence[Answer]) -> Iterator[list[list[int]]]:
    """Rows that differ in t alone form a group. Neighbouring groups share a matrix product."""
    others = [name for name in quantity.parameters if name != "t"]
    key = itemgetter(*others, others[0])
    groups = defaultdict(list)
    for i, answer in enumerate(answers):
        groups[key(answer.row)].append(i)
    batch: list[list[int]] = []
    size = 0
    for point in sorted(groups, key=lambda point: [_order(x) for x in point]):
        batch.append(groups[point])
        size += len(groups[point])
        if size >= _BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _order(value: Any) -> tuple[Any, str]:
    return (value, "") if isinstance(value, mpq) else (0, str(value))


def estimated_seconds(quantity: Quantity, answers: Sequence[Answer], bits: int) -> float:
    """Heuristic: each batch as one product of its grids or, if its rows are scattered, in runs."""

    def as_product(rows: Sequence[Row]) -> float:
        points = {name: list({row[name] for row in rows}) for name in quantity.parameters}
        counts = {name: len(values) for name, values in points.items()}
        return quantity.cost(Extent(counts, points, math.ceil(bits * math.log10(2))))

    seconds = 0.0
    for start in range(0, len(answers), _COSTED_ROWS):
        rows = [answer.row for answer in answers[start : start + _COSTED_ROWS]]
        sample = rows[:: 1 + len(rows) // _SCATTERED_RUN]
        singly = sum(as_product([row]) for row in sample) * len(rows) / len(sample)
        seconds += min(singly, as_product(sample) * len(rows) / len(sample), as_product(rows))
        if start >= 4 * _COSTED_ROWS:
            return seconds * len(answers) / (start + len(rows))
    return seconds
