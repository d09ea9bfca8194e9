"""Writing the conformance suite, and scoring a folder of answers to it."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from precise_ilt.checking import suite
from precise_ilt.checking.answers import Answers, as_double, respelled
from precise_ilt.checking.run import Criterion, read
from precise_ilt.errors import InputError
from precise_ilt.files.output import replacing
from precise_ilt.tables.formats.reader import read_table
from precise_ilt.tables.formats.text import Heading
from precise_ilt.tables.request import Request
from precise_ilt.tables.run import computed_lines
from precise_ilt.tables.table import Table

FORMAT = "precise-ilt-conformance"
MANIFEST = "manifest.json"


def write_suite(folder: Path, advance: Callable[[int], None]) -> None:
    """The manifest is written last, so a folder that has one is whole."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; name a folder")
    for name in suite.requests():
        _require_replaceable(folder / f"{name}.csv")
    folder.mkdir(parents=True, exist_ok=True)
    tables = {}
    for name, request in suite.requests().items():
        with computed_lines(request) as lines:
            tables[f"{name}.csv"] = Table(Heading.of(request), list(lines))
        advance(1)
    for name, table in tables.items():
        table.save(folder / name)
    entries = [{"file": name, "rows": len(x), "sha256": x.sha256} for name, x in tables.items()]
    digest = hashlib.sha256("".join(f"{x['file']} {x['sha256']}\n" for x in entries).encode())
    manifest = {"format": FORMAT, "version": suite.VERSION, "sha256": digest.hexdigest()}
    with replacing(folder / MANIFEST) as file:
        file.write(json.dumps(manifest | {"tables": entries}, indent=1).encode() + b"\n")


def _require_replaceable(file: Path) -> None:
    try:
        if file.exists():
            read_table(file)
    except InputError:
        raise InputError(
            f"{file} may be your answer, and would be lost; name another folder"
        ) from None


def score(
    folder: Path, criterion: Criterion, inputs: str | None, advance: Callable[[int], None]
) -> dict[str, Any]:
    """An answer has the name of its table, with any ending."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; name the one that holds your answers")
    requests, files = suite.requests(), sorted(x for x in folder.iterdir() if x.is_file())
    criterion, tables = criterion.or_fixed(), []
    for name, request in requests.items():
        found = [file for file in files if name in (file.stem.lower(), file.name.lower())]
        if len(found) > 1:
            raise InputError(f"{found[0].name} and {found[1].name} answer one table; keep one")
        outcome = _score(found[0], request, criterion, inputs) if found else {"status": "missing"}
        tables.append({"table": name, **outcome})
        files = [file for file in files if file not in found]
        advance(1)
    statuses = {table["status"] for table in tables}
    if statuses == {"missing"}:
        example = next(iter(requests))
        raise InputError(f"no file in {folder} has the name of a table, such as {example}.csv")
    return {
        "format": f"{FORMAT}-score",
        "version": suite.VERSION,
        "passed": "failed" not in statuses,
        "criterion": str(criterion.tolerance()),
        "tables": tables,
        "ignored": [file.name for file in files if file.name != MANIFEST],
    }


def _score(
    file: Path, request: Request, criterion: Criterion, inputs: str | None
) -> dict[str, Any]:
    constants = {name: grid[0] for name, grid in request.grids.items() if len(grid) == 1}
    try:
        submission = read(file, request.quantity.name, constants, inputs)
    except InputError as error:
        return {"status": "failed", "reason": str(error)}
    report = submission.judge(criterion)
    reasons = [diagnosis.message for diagnosis in report.diagnosis]
    if absent := _absent(request, submission.answers):
        reasons.append(f"{len(absent)} of its points are missing, such as {absent[0]}")
    return {
        "status": "passed" if report.passed and not absent else "failed",
        "rows": report.rows,
        "failed_rows": report.failed_rows,
        "min_digits": report.min_digits,
        "reason": "; ".join(reasons),
    }


def _absent(request: Request, answers: Answers) -> list[str]:
    def key(row: Any) -> tuple[Any, ...]:
        row = respelled(row, as_double)
        return tuple(row[name] for name in request.quantity.parameters)

    answered = {key(answer.row) for answer in answers.items}
    rows = (row for block in request.blocks() for row in request.rows(block)[0])
    return [request.quantity.describe(row) for row in rows if key(row) not in answered]
