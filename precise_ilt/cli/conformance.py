"""precise-ilt conformance"""

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from precise_ilt.checking import suite
from precise_ilt.checking.conformance import MANIFEST, score, write_suite
from precise_ilt.cli.check import add_criterion, criterion_of
from precise_ilt.cli.parser import Parser
from precise_ilt.cli.progress import progress
from precise_ilt.errors import excerpt
from precise_ilt.files.layout import aligned
from precise_ilt.files.output import replacing

_DESCRIPTION = """\
'write' fills FOLDER with certified tables of every quantity, in its ordinary and hard regions.
'score' checks a FOLDER of your answers: for each table that your code covers, a file of the same
name, with any ending, that has a value at each of its points. The options are for 'score'."""

_EXAMPLES = """\
examples:
  precise-ilt conformance write suite
  precise-ilt conformance score answers --digits 12 --inputs binary64
"""


def run(words: Sequence[str]) -> int:
    parser = Parser("conformance", _DESCRIPTION, _EXAMPLES)
    parser.add_argument("action", choices=("write", "score"))
    parser.add_argument("folder", metavar="FOLDER", type=Path)
    parser.add_argument("--all", action="store_true", help="a table without an answer fails")
    add_criterion(parser)
    options = parser.parse(words)

    criterion, count = criterion_of(options), len(suite.requests())
    if options.action == "write":
        with progress("writing", count) as advance:
            write_suite(options.folder, advance)
        print(f"wrote {count} tables and {MANIFEST} to {options.folder}")
        return 0
    with progress("scoring", count) as advance:
        result = score(options.folder, criterion, options.inputs, advance)
    if options.all:
        result["passed"] = all(table["status"] == "passed" for table in result["tables"])
    text = json.dumps(result, indent=1) if options.format == "json" else _as_text(result)
    with replacing(options.output) as file:
        file.write(text.encode(errors="backslashreplace") + b"\n")
    return 0 if result["passed"] else 1


def _as_text(result: dict[str, Any]) -> str:
    keys = "table", "status", "rows", "failed_rows", "min_digits", "reason"
    answered = [table for table in result["tables"] if table["status"] != "missing"]
    lines = aligned(
        [keys, *([str(table.get(key, "")) for key in keys] for table in answered)], str.ljust
    )
    lines += [f"not a table of the suite: {excerpt(name, 80)}" for name in result["ignored"]]
    lines.append(f"criterion: {result['criterion']}")
    counts = Counter(table["status"] for table in result["tables"])
    lines.append(
        f"{'PASSED' if result['passed'] else 'FAILED'}: in suite {result['version']}, "
        f"{counts['passed']} tables passed, {counts['failed']} failed, "
        f"{counts['missing']} are missing"
    )
    return "\n".join(lines)
