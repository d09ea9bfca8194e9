"""Why a file fails. A cause is named only if it explains far more than chance could."""

import math
import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from statistics import median_low
from typing import NamedTuple

from flint import arb

from precise_ilt.arithmetic.balls import log2_size, precision
from precise_ilt.arithmetic.exact import as_text
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking import causes
from precise_ilt.checking.answers import Answers, as_decimal
from precise_ilt.checking.causes import Cause
from precise_ilt.checking.measure import Finding, Judge, enclosures
from precise_ilt.checking.tolerance import as_ball, distance, greatest, number
from precise_ilt.errors import CertificationError, InputError

_SAMPLE = 24
_LOG10_2 = math.log10(2)
# A cause must gain this many digits, or one digit and then meet the tolerance.
_GAIN = 3
_FEWEST = 3
# A factor that agrees with a known one to this many digits is that one, if in single precision.
_RECOGNISED = 6


class Diagnosis(NamedTuple):
    code: str
    message: str


def diagnose(answers: Answers, findings: Sequence[Finding], judge: Judge) -> list[Diagnosis]:
    case = _Case(answers, findings, judge)
    if case.failing and (found := case.short_output() or case.mistake() or case.trend()):
        return [found]
    return []


class _Case:
    def __init__(self, answers: Answers, findings: Sequence[Finding], judge: Judge) -> None:
        self.answers, self.findings = answers, findings
        self.bits = judge.resolved_bits(answers.quantity)
        self.wanted = judge.tolerance.bits() * _LOG10_2
        self.digits = [self._as_digits(finding.relative) for finding in findings]
        self.finite = [i for i, answer in enumerate(answers.items) if answer.is_finite()]
        self.failing = [i for i in self.finite if not findings[i].passed]

    def _as_digits(self, log2_error: float) -> float:
        return min(max(0.0, -log2_error), self.bits) * _LOG10_2

    def short_output(self) -> Diagnosis | None:
        shown = [self.answers.items[i].parts[0].digits or math.inf for i in self.failing]
        right = [self.digits[i] for i in self.failing]
        unspoilt = all(x >= count - 1 for x, count in zip(right, shown, strict=True))
        if unspoilt and median_low(self.digits) > _FEWEST and max(shown) - 1 < self.wanted:
            message = (
                f"the values are right as far as they go, but show as few as {min(shown)} digits"
            )
            return Diagnosis("too-few-digits", message)
        return None

    def mistake(self) -> Diagnosis | None:
        sample = random.Random(0).sample(self.failing, min(_SAMPLE, len(self.failing)))
        best, most = None, 0.0
        with precision(self.bits + 20):
            named = [*causes.other_points(self.answers), *causes.known_factors(self.answers)]
            for cause in named + list(self._measured_factor(sample)):
                lead = 1 if cause in named else _GAIN if most < _RECOGNISED else math.inf
                after = self._agreement(cause, sample)
                if self._explains(after) and median_low(after.values()) >= most + lead:
                    best, most = cause, median_low(after.values())
            if best is None:
                return None
            after = self._agreement(best, self.finite)
        spoiled = sum(x < min(self.digits[i] - 1, self.wanted) for i, x in after.items())
        if not after or 10 * spoiled > len(after):
            return None
        least, typical = min(after.values()), median_low(after.values())
        more = f", and {int(typical)} in a typical row" if typical > least + 2 else ""
        return Diagnosis(best.code, f"{best.message}. Then {int(least)} digits agree{more}")

    def _measured_factor(self, sample: Sequence[int]) -> Iterator[Cause]:
        """One row would fit any factor, so it takes three."""
        ratios = [
            as_ball(number(self.answers.items[i].parts[0])) / self._truth(i)[0]
            for i in sample
            if self.findings[i].truth[0][0]
        ]
        if len({str(self.answers.items[i].row) for i in sample}) > 2 and ratios:
            ratio = median_low([x.mid() for x in ratios])
            if ratio.is_zero():
                return
            near_one = abs(ratio - 1) < 1e-4
            name = f"1 + ({(ratio - 1).str(4, radius=False)})" if near_one else None
            name = name or ratio.str(10, radius=False)
            yield causes.times(name, self.answers.quantity, lambda _: ratio)

    def _truth(self, i: int) -> list[arb]:
        return [arb(part) for part in self.findings[i].truth]

    def _explains(self, after: dict[int, float]) -> bool:
        if not after or (typical := median_low(after.values())) < _FEWEST:
            return False
        gain = typical - median_low(self.digits[i] for i in after)
        return gain >= _GAIN or (gain >= 1 and min(after.values()) >= self.wanted)

    def _agreement(self, cause: Cause, indices: Sequence[int]) -> dict[int, float]:
        """The digits of each answer, against what a program with that mistake would give."""
        items = self.answers.items
        predicted: dict[int, Sequence[Real]]
        if factor := cause.factor:
            predicted = {i: [factor(items[i].row) * x for x in self._truth(i)] for i in indices}
        else:
            rows = _admitted(cause.quantity, {i: cause.move(items[i].row) for i in indices})
            try:
                values = enclosures(cause.quantity, list(rows.values()), self.bits + 16)
                predicted = dict(zip(rows, values, strict=True))
            except (InputError, CertificationError):
                return {}
        digits = {}
        for i, truth in predicted.items():
            error = as_ball(greatest(list(map(distance, map(number, items[i].parts), truth))))
            size = as_ball(greatest([abs(part) for part in truth]))
            digits[i] = self._as_digits(-math.inf if error.is_zero() else log2_size(error / size))
        return digits

    def trend(self) -> Diagnosis | None:
        """Errors count against the largest value here, so that small values make no trend."""
        for name, way, sign in ("t", "grows", 1), ("n", "grows", 1), ("alpha", "falls", -1):
            levels = defaultdict(list)
            for answer, finding in zip(self.answers.items, self.findings, strict=True):
                if name in answer.row:
                    levels[answer.row[name]].append(self._as_digits(finding.to_largest))
            points = sorted(levels, reverse=sign < 0)
            points = [*points[: -1 : max(1, len(points) // 100)], *points[-1:]]
            digits = [median_low(levels[point]) for point in points]
            if _falls(digits):
                first, last = (as_text(as_decimal(points[end])) for end in (0, -1))
                return Diagnosis(
                    "precision-loss",
                    f"the precision runs out as {name} {way}: {int(digits[0])} digits agree at "
                    f"{name} = {first}, and {int(digits[-1])} at {last}. Work with more digits",
                )
        return None


def _falls(digits: Sequence[float]) -> bool:
    """By 3 digits or more, in several steps, and with hardly a rise on the way."""
    if len(digits) < 3 or digits[0] < max(_FEWEST + 1, digits[-1] + _GAIN):
        return False
    steps = [before - after for before, after in combinations(digits, 2)]
    gradual = any(digits[-1] + 0.75 < x < digits[0] - 0.75 for x in digits)
    return gradual and 10 * sum(x < -0.75 for x in steps) < sum(x > 0.75 for x in steps)


def _admitted(quantity: Quantity, rows: dict[int, Row]) -> dict[int, Row]:
    """The rows at which the quantity exists."""
    for name, parameter in quantity.parameters.items():
        for value in {row[name] for row in rows.values()} - {None}:
            try:
                parameter.parse(value)
            except InputError:
                rows = {i: row for i, row in rows.items() if row[name] != value}
    if quantity.admits(list(rows.values())):
        return rows
    return {i: row for i, row in rows.items() if quantity.admits([row])}
