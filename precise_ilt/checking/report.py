"""The outcome of a check, as an object, as text and as JSON."""

import heapq
import html
import math
import os
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from precise_ilt.arithmetic.binary import BINARY_FORMATS
from precise_ilt.checking.answers import Answers
from precise_ilt.checking.condition import condition_numbers
from precise_ilt.checking.diagnosis import Diagnosis
from precise_ilt.checking.measure import Finding, Judge
from precise_ilt.checking.tolerance import Ulps
from precise_ilt.checking.ulps import ulp_errors
from precise_ilt.errors import CertificationError
from precise_ilt.files.layout import aligned, as_json

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = "precise-ilt-check"
VERSION = 1
SHOWN_ROWS = 10

_NOT_WHOLE = ", but they are not the whole table"
_LOG10_2 = math.log10(2)


class CheckReport:
    """What `check` found. It is true if the check passed, and prints as the command does."""

    def __init__(
        self,
        answers: Answers,
        findings: Sequence[Finding],
        judge: Judge,
        diagnosis: Sequence[Diagnosis],
        intact: bool = True,
    ) -> None:
        self._answers, self._findings, self._judge = answers, findings, judge
        self.quantity = answers.quantity.name
        self.rows = len(findings)
        self.failed_rows = sum(not finding.passed for finding in findings)
        self.passed = intact and not self.failed_rows
        self.diagnosis = list(diagnosis)
        """Each has a `code` and a `message`."""
        self.notes = list(answers.notes)

    @property
    def min_digits(self) -> float:
        """−log₁₀ of the largest relative error, rounded down to a tenth."""
        return self._digits(max(finding.relative for finding in self._findings))

    @property
    def worst(self) -> dict[str, str]:
        """The parameters of the worst row."""
        return self._point(self._worst(1)[0])

    def failures(self, limit: int | None = None) -> list[dict[str, Any]]:
        """The rows that fail, the worst first, each with its errors and its condition number."""
        count = self.failed_rows if limit is None else min(limit, self.failed_rows)
        return self._details(self._worst(count))

    def to_dict(self, show: int | None = SHOWN_ROWS) -> dict[str, Any]:
        """The JSON report. Errors are strings, since a float cannot hold them all."""
        return self._summary(show) | {"profile": self._profile()}

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """The errors in ULPs with the condition number's envelope; `path` saves the figure too."""
        from precise_ilt.plots import check, style

        return style.saved(check.draw(self.to_dict(0)), path)

    def _summary(self, show: int | None) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "version": VERSION,
            "quantity": self.quantity,
            "passed": self.passed,
            "criterion": self._criterion(),
            "inputs": self._answers.inputs,
            "rows": self.rows,
            "failed_rows": self.failed_rows,
            "min_digits": self.min_digits,
            "worst": self.worst,
            "errors": {name: self._statistics(logs) for name, logs in self._measures.items()},
            "diagnosis": [diagnosis._asdict() for diagnosis in self.diagnosis],
            "notes": self.notes,
            "failures": self.failures(show),
        }

    def to_json(self, show: int | None = SHOWN_ROWS) -> str:
        return as_json(self.to_dict(show))

    def to_text(self, show: int | None = SHOWN_ROWS) -> str:
        report = self._summary(show)
        count, verb = (self.failed_rows, "miss") if self.failed_rows else (self.rows, "meet")
        verdict = f"{count:,} of {self.rows:,} rows {verb}"
        lines = [
            f"{'PASSED' if self.passed else 'FAILED'}: {self.quantity}: {verdict} the criterion "
            f"({report['criterion']}){'' if self.passed or self.failed_rows else _NOT_WHOLE}",
            f"correct digits: at least {self.min_digits}; the worst row is {_words(self.worst)}",
            *(f"cause ({code}): {message}" for code, message in self.diagnosis),
            *(["no usual cause explains the errors"] * (not self.passed and not self.diagnosis)),
            *(f"note: {note}" for note in self.notes),
            "",
        ]
        errors = [
            [name.replace("_", " "), x["max"], x["rms"], _words(x["worst"])]
            for name, x in report["errors"].items()
        ]
        lines += aligned([["error", "maximum", "RMS", "worst row"], *errors], str.ljust)
        if failures := report["failures"]:
            keys = "place", "value", "certified", "digits", "relative_to_largest", "condition"
            table = [[*x["parameters"].values(), *(str(x[key]) for key in keys)] for x in failures]
            header = [
                *self.worst,
                *(key.replace("relative_", "").replace("_", " ") for key in keys),
            ]
            lines += ["", *aligned([header, *table])]
            if hidden := self.failed_rows - len(failures):
                lines.append(f"and {hidden:,} more, which --show all lists")
        return "\n".join(lines) + "\n"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.to_text().rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.to_text())}</pre>"

    def _profile(self) -> dict[str, Any]:
        """What the picture shows: the curve through the worst row, and a sample of the others."""
        answers = self._answers
        rows, (worst,) = [answer.row for answer in answers.items], self._worst(1)
        numeric = [name for name in answers.given if isinstance(rows[worst][name], mpq)]
        counts = {name: len({row[name] for row in rows}) for name in numeric}
        across = "t" if counts.get("t", 0) > 3 else max(counts, key=counts.__getitem__)
        fixed = [name for name in answers.given if name != across]
        curve = [i for i, row in enumerate(rows) if row[across] is not None]
        others = [i for i in curve if any(rows[i][x] != rows[worst][x] for x in fixed)]
        curve = sorted(set(curve) - set(others), key=lambda i: rows[i][across])
        curve, others = curve[:: 1 + len(curve) // 300], others[:: 1 + len(others) // 2000]
        digits = answers.printed_digits
        binary = "binary32" if digits < 11 else "binary64" if digits < 22 else "binary128"
        if isinstance(self._judge.tolerance, Ulps):
            binary = self._judge.tolerance.format.name
        label, logs = answers.quantity.parameters[across].label, self._measures[f"ulp_{binary}"]

        def points(indices: Sequence[int]) -> dict[str, list[str]]:
            xs = [f"{float(rows[i][across]):.15g}" for i in indices]
            return {"x": xs, "ulps": [_short(logs[i]) for i in indices]}

        conditions = condition_numbers(answers.quantity, [rows[i] for i in curve])
        return {
            "across": label,
            "binary": binary,
            "curve": points(curve) | {"condition": [f"{x:.3g}" for x in conditions]},
            "others": points(others),
        }

    def _criterion(self) -> str:
        against = ", measured against the largest value along t" * self._judge.to_largest
        return f"{self._judge.tolerance}{against}"

    def _digits(self, log2_error: float) -> float:
        bits = min(max(0.0, -log2_error), self._judge.resolved_bits(self._answers.quantity))
        return math.floor(10 * bits * _LOG10_2) / 10

    def _point(self, i: int) -> dict[str, str]:
        return self._answers.point(self._answers.items[i].row)

    def _worst(self, count: int) -> list[int]:
        def badness(i: int) -> tuple[bool, float]:
            finding = self._findings[i]
            error = finding.to_largest if self._judge.to_largest else finding.relative
            return not finding.passed, error

        return heapq.nlargest(count, range(self.rows), key=badness)

    @cached_property
    def _measures(self) -> dict[str, Sequence[float]]:
        ulps = zip(*map(ulp_errors, self._answers.items, self._findings), strict=True)
        return {
            "relative": [finding.relative for finding in self._findings],
            "relative_to_largest": [finding.to_largest for finding in self._findings],
            **{f"ulp_{name}": logs for name, logs in zip(BINARY_FORMATS, ulps, strict=True)},
        }

    def _statistics(self, logs: Sequence[float]) -> dict[str, Any]:
        rms = top = max(logs)
        if math.isfinite(top):
            rms += math.log2(sum([4 ** (x - top) for x in logs]) / len(logs)) / 2
        return {"max": _short(top), "rms": _short(rms), "worst": self._point(logs.index(top))}

    def _details(self, indices: Sequence[int]) -> list[dict[str, Any]]:
        quantity, items = self._answers.quantity, self._answers.items
        rows = [items[i].row for i in indices]
        if not rows:
            return []
        conditions = condition_numbers(quantity, rows)
        try:
            digits = min(max(self._answers.printed_digits, 6), 50)
            truths = [" ".join(x for x, _ in parts) for parts in quantity.certify(rows, digits)]
        except CertificationError:  # a tie, which the verdict did not depend on
            truths = ["undecided"] * len(rows)
        return [
            {
                "place": items[i].place,
                "parameters": self._point(i),
                "value": " ".join(map(_readable, items[i].cells[: len(items[i].parts)])),
                "certified": truth,
                "digits": self._digits(self._findings[i].relative),
                **{name: _short(logs[i]) for name, logs in self._measures.items()},
                "condition": _short(math.log2(condition) if condition else -math.inf),
            }
            for i, truth, condition in zip(indices, truths, conditions, strict=True)
        ]


def _short(log2: float) -> str:
    """Two digits of a number that is known by its logarithm."""
    if not math.isfinite(log2):
        return "inf" if log2 > 0 else "0"
    if abs(log2) < 1000:
        return f"{2**log2:.0f}" if 3.3 < log2 < 13 else f"{2**log2:#.2g}"
    exponent = math.floor(log2 * _LOG10_2)
    return f"{10 ** (log2 * _LOG10_2 - exponent):.1f}e{exponent:+d}"


def _readable(cell: str) -> str:
    if cell.lstrip("-").startswith("0x") and len(cell) < 26:
        with suppress(ValueError, OverflowError):
            return repr(float.fromhex(cell))
    return cell if len(cell) < 64 else f"{cell[:52]}...{cell[-8:]}"


def _words(point: dict[str, str]) -> str:
    return " ".join(f"{label}={text}" for label, text in point.items())
