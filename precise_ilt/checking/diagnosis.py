"""Why a file fails. A cause is named only if it explains far more than chance could."""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, product
from operator import itemgetter
from statistics import median_low
from typing import NamedTuple, TypeVar

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import log2_size, precision
from precise_ilt.arithmetic.exact import Rational, as_text
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking import causes
from precise_ilt.checking.alpha_laws import Fitted, describe, recognise
from precise_ilt.checking.alpha_search import Budget, Search, scaled_alpha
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
# Another α is sought for these kinds of quantity, on a few curves along t or omega2.
_FITTED = "coefficients", "delta"
_ALONG = "t", "omega2"
_CURVES = 4
_SEARCH_SECONDS = 20.0
# Values of a size beyond 2 to this power, or its inverse, are no coefficients at any α.
_WIDEST = 10_000

Item = TypeVar("Item")


class Diagnosis(NamedTuple):
    code: str
    message: str


def diagnose(answers: Answers, findings: Sequence[Finding], judge: Judge) -> list[Diagnosis]:
    case = _Case(answers, findings, judge)
    return (case.short_output() or case.mistake() or case.trend()) if case.failing else []


class _Explanation(NamedTuple):
    cause: Cause
    after: dict[int, float]
    """The digits that then agree, in each row that was compared."""

    def typical(self) -> float:
        return median_low(self.after.values())


class _CurveFit(NamedTuple):
    fitted: Fitted
    after: dict[int, float]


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

    def short_output(self) -> list[Diagnosis]:
        shown = [self.answers.items[i].parts[0].digits or math.inf for i in self.failing]
        right = [self.digits[i] for i in self.failing]
        unspoilt = all(x >= count - 1 for x, count in zip(right, shown, strict=True))
        if unspoilt and median_low(self.digits) > _FEWEST and max(shown) - 1 < self.wanted:
            message = (
                f"the values are right as far as they go, but show as few as {min(shown)} digits"
            )
            return [Diagnosis("too-few-digits", message)]
        return []

    def mistake(self) -> list[Diagnosis]:
        searches = [self._usual_mistake, self._other_family, self._other_alpha]
        if self.answers.quantity.name == "finite-coefficients":  # its solves cost far less
            searches = [self._usual_mistake, self._other_alpha, self._other_family]
        best = None
        with precision(self.bits + 20):
            for search in searches:
                if (found := search()) and not (best and found.typical() < best.typical() + 1):
                    best = found
                if best and best.typical() >= _RECOGNISED:
                    break
        if best is None:
            return []
        cause, least, typical = best.cause, min(best.after.values()), best.typical()
        more = f", and {int(typical)} in a typical row" if typical > least + 2 else ""
        if cause.code == "other-alpha" and len(best.after) < len(self.finite):
            more += f" ({len(best.after):,} of the {len(self.finite):,} rows were compared)"
        named = [*cause.earlier, (cause.code, cause.message)]
        return [Diagnosis(x, f"{text}. Then {int(least)} digits agree{more}") for x, text in named]

    def _usual_mistake(self) -> _Explanation | None:
        named = [*causes.other_points(self.answers), *causes.known_factors(self.answers)]
        return self._best_of(named, list(self._measured_factor(_sample(self.failing))))

    def _other_family(self) -> _Explanation | None:
        return self._best_of(list(causes.other_families(self.answers)), [])

    def _best_of(self, named: list[Cause], measured: list[Cause]) -> _Explanation | None:
        sample, best, most = _sample(self.failing), None, 0.0
        for cause in named + measured:
            lead = 1 if cause in named else _GAIN if most < _RECOGNISED else math.inf
            after = self._agreement(cause, sample)
            if self._explains(after) and median_low(after.values()) >= most + lead:
                best, most = cause, median_low(after.values())
        return self._unless_it_spoils(best, self.finite) if best else None

    def _unless_it_spoils(self, cause: Cause, indices: Sequence[int]) -> _Explanation | None:
        after = self._agreement(cause, indices)
        spoiled = sum(x < min(self.digits[i] - 1, self.wanted) for i, x in after.items())
        return _Explanation(cause, after) if after and 10 * spoiled <= len(after) else None

    def _other_alpha(self) -> _Explanation | None:
        """Fit α to one curve, in the problem as given or in another, and then to a few more."""
        quantity = self.answers.quantity
        if "alpha" not in quantity.parameters or not quantity.name.endswith(_FITTED):
            return None
        curves, budget = self._curves(), Budget(_SEARCH_SECONDS)
        trials: list[tuple[Cause | None, list[int]]] = [(None, curve) for curve in curves[:2]]
        trials += product(causes.other_problems(self.answers), curves[:1])
        for problem, curve in trials:
            if first := self._fit(problem, curve, mpq(1), budget):
                guess = first.fitted.factor
                others = (self._fit(problem, x, guess, budget) for x in curves if x != curve)
                return self._by_law(problem, [first, *filter(None, others)])
        if budget.refused:
            self.answers.notes.append("the search for another alpha was cut short by its cost")
        return None

    def _curves(self) -> list[list[int]]:
        """A few sets of failing rows that share one solution, that with the largest α first."""
        rows = {i: self.answers.items[i].row for i in self.finite}
        others = [name for name in self.answers.quantity.parameters if name not in _ALONG]
        for shared in others, ["alpha"]:
            groups: dict[object, dict[object, int]] = defaultdict(dict)
            for i, row in rows.items():
                groups[itemgetter(*shared)(row)][tuple(map(row.get, ("omega", *_ALONG)))] = i
            curves = [
                sorted(_sample(list(group.values())))
                for group in groups.values()
                if len(group) >= _FEWEST
                and not all(self.findings[i].passed for i in group.values())
            ]
            if curves:
                curves.sort(key=lambda x: (-rows[x[0]]["alpha"], rows[x[0]]["omega"]))
                if len(curves) <= _CURVES:
                    return curves
                return [curves[0], *_sample(curves[1:-1], _CURVES - 2), curves[-1]]
        return []

    def _fit(
        self, problem: Cause | None, curve: Sequence[int], guess: Rational, budget: Budget
    ) -> _CurveFit | None:
        """A fitted α counts only by the rows that it was not fitted to."""
        quantity, items = (problem or self.answers).quantity, self.answers.items
        rows = [problem.move(items[i].row) if problem else items[i].row for i in curve]
        values = [as_ball(number(items[i].parts[0])) for i in curve]
        if abs(max(map(log2_size, values))) > _WIDEST or not quantity.admits(rows):
            return None
        search = Search(quantity, rows, values, self.bits + 16, budget)
        held_out = [i for place, i in enumerate(curve) if place not in search.fitted]
        before = median_low(self.digits[i] for i in held_out)
        far = 8 * sum(self.digits[i] > _FEWEST for i in curve) < len(curve)
        if (fit := search.fit(guess, far)) and fit.spread < 1:
            factor, spread = fit
            cause = _with_alpha(problem, quantity, "", partial(scaled_alpha, factor=factor))
            after = self._agreement(cause, held_out)
            typical = median_low(after.values()) if after else 0.0
            # The errors of a solve in too few digits mimic another α, for up to three digits.
            if typical >= before + _GAIN + (typical < self.wanted or before > _FEWEST):
                return _CurveFit(Fitted(items[curve[0]].row, factor, spread), after)
        return None

    def _by_law(self, problem: Cause | None, fits: Sequence[_CurveFit]) -> _Explanation:
        quantity = (problem or self.answers).quantity
        message = describe([fit.fitted for fit in fits])
        after = {i: digits for fit in fits for i, digits in fit.after.items()}
        if law := recognise([fit.fitted for fit in fits]):
            cause = _with_alpha(problem, quantity, f"{message}. {law.sentence()}", law.alpha)
            found = self._unless_it_spoils(cause, _sample(self.finite))
            if found and self._explains(found.after):
                return found
        return _Explanation(_with_alpha(problem, quantity, message, itemgetter("alpha")), after)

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

    def trend(self) -> list[Diagnosis]:
        """Errors must grow against the largest value and against their own.

        Otherwise even noise would make a trend, where the values fall or grow.
        """
        for name, way, sign in ("t", "grows", 1), ("n", "grows", 1), ("alpha", "falls", -1):
            levels, own = defaultdict(list), defaultdict(list)
            for answer, finding in zip(self.answers.items, self.findings, strict=True):
                if name in answer.row:
                    levels[answer.row[name]].append(self._as_digits(finding.to_largest))
                    own[answer.row[name]].append(self._as_digits(finding.relative))
            points = sorted(levels, reverse=sign < 0)
            points = [*points[: -1 : max(1, len(points) // 100)], *points[-1:]]
            digits = [median_low(levels[point]) for point in points]
            if _falls(digits) and median_low(own[points[0]]) >= median_low(own[points[-1]]) + 2:
                first, last = (as_text(as_decimal(points[end])) for end in (0, -1))
                message = (
                    f"the precision runs out as {name} {way}: {int(digits[0])} digits agree at "
                    f"{name} = {first}, and {int(digits[-1])} at {last}. Work with more digits"
                )
                return [Diagnosis("precision-loss", message)]
        return []


def _sample(items: Sequence[Item], most: int = _SAMPLE) -> list[Item]:
    return random.Random(0).sample(items, min(most, len(items)))


def _with_alpha(
    problem: Cause | None, quantity: Quantity, message: str, alpha: Callable[[Row], Rational]
) -> Cause:
    cause = Cause("other-alpha", message, quantity, lambda row: {**row, "alpha": alpha(row)})
    return problem.then(cause) if problem else cause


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
