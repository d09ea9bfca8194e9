"""From a source and the user's options to a report."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias

from gmpy2 import mpq

from precise_ilt.catalogue.cost import require_affordable
from precise_ilt.catalogue.parameters import Choice, Number, Numeric
from precise_ilt.catalogue.quantity import Quantity, find
from precise_ilt.checking import text_source
from precise_ilt.checking.answers import INPUTS, Answers, Columns, gather
from precise_ilt.checking.diagnosis import Diagnosis, diagnose
from precise_ilt.checking.measure import Finding, Judge, estimated_seconds
from precise_ilt.checking.report import CheckReport
from precise_ilt.checking.tolerance import AsWritten, Relative, Tolerance, Ulps
from precise_ilt.errors import InputError
from precise_ilt.files.arrays import holds_arrays, read_arrays
from precise_ilt.files.text import decode, naming, read_bytes
from precise_ilt.tables.formats.binary import binary_format
from precise_ilt.tables.formats.reader import is_table, split_table
from precise_ilt.tables.table import Table

if TYPE_CHECKING:
    from precise_ilt.bounds.result import CertificateReport

Source: TypeAlias = str | os.PathLike[str] | Table | Mapping[str, Any]

DOUBLE_DIGITS = 12

_INPUTS = Choice("inputs", "", INPUTS)
_RELATIVE_TO = Choice("relative_to", "", ("value", "largest"))
_ULPS = Numeric("ulps", "", "0", "1e100")
_RTOL = Numeric("rtol", "", "1e-2000", "1e100", zero=True)
_CERTIFICATE = re.compile(r'"format"\s*:\s*"precise-ilt-certificate"')
_BROKEN_HASH = (
    "the rows do not match the table's SHA-256 hash: some are missing, reordered or changed"
)


@dataclass(frozen=True)
class Criterion:
    """The user's options for the verdict, as they were given."""

    digits: Any = None
    ulps: Any = None
    rtol: Any = None
    binary: str = "binary64"
    relative_to: str = "value"
    force: bool = False

    def __post_init__(self) -> None:
        if sum(x is not None for x in (self.digits, self.ulps, self.rtol)) > 1:
            raise InputError("give only one of digits, ulps and rtol")
        self.tolerance()
        self.to_largest()

    def or_fixed(self) -> "Criterion":
        """With a default that does not depend on how many digits the answers show."""
        return self if self.tolerance() else replace(self, digits=DOUBLE_DIGITS)

    def to_largest(self) -> bool:
        return bool(_RELATIVE_TO.parse(self.relative_to) == "largest")

    def tolerance(self) -> Tolerance | None:
        """A float means the decimal that it prints as."""
        format_ = binary_format(self.binary)
        if self.ulps is not None:
            return Ulps(_ULPS.parse(str(self.ulps)), format_)
        if self.rtol is not None:
            return Relative(_RTOL.parse(str(self.rtol)))
        if self.digits is not None:
            return _to_digits(Numeric("digits", "", "0", "2000", whole=True).parse(self.digits))
        return None


def _to_digits(digits: int) -> Tolerance:
    return Relative(mpq(10) ** -int(digits))


def default_digits(printed: int) -> int:
    """5 for what may be binary32, 12 for binary64, and five fewer than are printed beyond that."""
    return 5 if printed <= 10 else min(DOUBLE_DIGITS, printed - 1) if printed <= 21 else printed - 5


@dataclass
class Submission:
    """The answers, and what is known of them if they are a table of ours."""

    answers: Answers
    digits: int | None = None
    intact: bool = True

    def judge(
        self, criterion: Criterion, advance: Callable[[int], None] = lambda _: None
    ) -> CheckReport:
        answers, asked = self.answers, criterion.tolerance()
        tolerance = asked or (
            AsWritten(self.digits)
            if self.digits
            else _to_digits(default_digits(answers.printed_digits))
        )
        if not (asked or self.digits):
            answers.notes.append(
                "that criterion is the default; --digits, --ulps or --rtol sets one"
            )
        if asked and not self.intact:
            answers.notes.append(_BROKEN_HASH)
        judge = Judge(tolerance, answers.printed_digits, criterion.to_largest())
        if not criterion.force:
            bits = judge.resolved_bits(answers.quantity)
            seconds = estimated_seconds(answers.quantity, answers.items, bits)
            require_affordable(seconds, "go ahead with --force (force=True in Python)")
        findings = judge.findings(answers.quantity, answers.items, advance)
        answers.notes += _remarks(answers, findings, judge)
        diagnosis = diagnose(answers, findings, judge)
        if broken := not (asked or self.intact):
            remedy = "Generate it again, or give --digits to judge the values alone"
            diagnosis = [Diagnosis("hash-mismatch", f"{_BROKEN_HASH}. {remedy}")]
        return CheckReport(answers, findings, judge, diagnosis, intact=not broken)


@dataclass
class ProofToCheck:
    """A certificate of `bound`, which has everything that it needs."""

    text: str
    source: Any

    def judge(self, criterion: Criterion) -> "CertificateReport":
        from precise_ilt.bounds import certificate, result

        if criterion.tolerance():
            raise InputError("a certificate is proved or not; leave out digits, ulps and rtol")
        with naming(self.source):
            return result.CertificateReport.of(certificate.parse(self.text))


def _remarks(answers: Answers, findings: Sequence[Finding], judge: Judge) -> list[str]:
    wrong = [
        (x, found) for x, found in zip(answers.items, findings, strict=True) if not found.passed
    ]
    if count := sum(not answer.is_finite() for answer, _ in wrong):
        return [f"values that are NaN or infinite: {count:,}"]
    small = all(found.to_largest < -judge.tolerance.bits() - 1 for _, found in wrong)
    if wrong and small and isinstance(judge.tolerance, Relative) and not judge.to_largest:
        return ["only small values fail, as near a zero crossing: see --relative-to largest"]
    return []


def read(
    source: Source,
    quantity: str | Callable[..., Any] | None,
    parameters: Mapping[str, Any],
    inputs: str | None = None,
    columns: str | Sequence[str] | None = None,
) -> Submission:
    found = read_any(source, quantity, parameters, inputs, columns)
    if isinstance(found, ProofToCheck):
        raise InputError("this is a certificate, and no table of values")
    return found


def read_any(
    source: Source,
    quantity: str | Callable[..., Any] | None,
    parameters: Mapping[str, Any],
    inputs: str | None = None,
    columns: str | Sequence[str] | None = None,
) -> Submission | ProofToCheck:
    declared = None if quantity is None else find(quantity)
    inputs = inputs and _INPUTS.parse(inputs)
    names = columns.replace(",", " ").split() if isinstance(columns, str) else columns
    with naming(source):
        content: Any = source.to_csv() if isinstance(source, Table) else source
        if isinstance(source, str | os.PathLike):
            content = read_bytes(content)
            content = read_arrays(content) if holds_arrays(content) else decode(content)
        if isinstance(content, str) and _CERTIFICATE.search(content):
            if quantity or parameters or columns:
                raise InputError("a certificate holds all that it needs; give no other options")
            return ProofToCheck(content, source)
        if isinstance(content, str) and is_table(content) and not names:
            try:
                heading, rows, intact = split_table(content)
            except InputError:
                if declared is None:
                    raise
            else:
                declared = declared or find(heading.quantity)
                if declared.name == heading.quantity:
                    found = text_source.from_table(heading, rows)
                    answers = gather(declared, found, parameters, inputs)
                    return Submission(answers, heading.digits, intact)
        declared, found = _columns(content, declared, names)
        return Submission(gather(declared, found, parameters, inputs))


def _columns(
    content: Any, quantity: Quantity | None, names: Sequence[str] | None
) -> tuple[Quantity, Columns]:
    if isinstance(content, str):
        content = text_source.json_columns(content) or content
    elif not hasattr(content, "keys"):
        content = {"": content}
    if quantity is None and not isinstance(content, str) and "quantity" in content:
        name = getattr(content["quantity"], "tolist", lambda: content["quantity"])()
        quantity = find(name.decode("ascii", "replace") if isinstance(name, bytes) else str(name))
    if quantity is None:
        raise InputError("say what it holds with --quantity, one of 'precise-ilt list'")
    if isinstance(content, str):
        return quantity, text_source.from_text(quantity, content, names)
    from precise_ilt.checking.array_source import from_arrays

    return quantity, from_arrays(quantity, content, names)


def check(
    source: Source,
    quantity: str | Callable[..., Any] | None = None,
    *,
    digits: int | None = None,
    ulps: Number | None = None,
    rtol: Number | None = None,
    binary: str = "binary64",
    relative_to: str = "value",
    inputs: str | None = None,
    columns: str | Sequence[str] | None = None,
    force: bool = False,
    **parameters: Any,
) -> CheckReport | Any:  # only a file's content tells if it is a CertificateReport
    """Compare somebody's values with certified ones at their own points, in a `CheckReport`.

    `source` is a file, a `Table`, or columns by name such as a dict or a DataFrame. It has `value`
    and each parameter that varies; the other parameters are keywords. One of `digits`, `rtol` and
    `ulps` (of the format `binary`) sets the criterion, against each "value" or the "largest" along
    t. `inputs` is "decimal" or "binary64": how the program held its parameters. For a
    certificate of `bound` it proves every claim again, and gives a `CertificateReport`. `force`
    starts a check that is estimated to take more than an hour.

    >>> report = check({"s": ["0", "1"], "value": ["3.14159", "0.27101"]}, "eigenvalue", digits=5)
    >>> report.passed, report.min_digits, report.worst
    (False, 4.7, {'s': '1'})
    """
    criterion = Criterion(digits, ulps, rtol, binary, relative_to, force)
    return read_any(source, quantity, parameters, inputs, columns).judge(criterion)
