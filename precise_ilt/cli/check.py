"""precise-ilt check"""

import argparse
from collections.abc import Sequence
from typing import Any

from precise_ilt.catalogue.parameters import Choice, Numeric
from precise_ilt.checking.report import SHOWN_ROWS
from precise_ilt.checking.run import Criterion, ProofToCheck, read_any
from precise_ilt.cli.parser import Parser, parameters
from precise_ilt.cli.progress import progress
from precise_ilt.files.output import replacing, require_writable

_DESCRIPTION = """\
Compare your values with certified ones at your own points. FILE has a column named value, and one
for each parameter that varies; give the others as --PARAMETER VALUE. It is delimited text, JSON,
.npy, .npz or HDF5. A table of precise-ilt needs no options, nor does a certificate of bound,
which is proved again. Exit status 1 means that it failed."""

_EXAMPLES = """\
examples:
  precise-ilt check mine.csv --quantity lattice-coefficients --alpha 1e-8 --digits 12
  ./a.out | precise-ilt check - --quantity eigenvalue --columns s,value --inputs binary64 --ulps 4
  precise-ilt check table.csv
"""

FORMAT = Choice("format", "", ("text", "json"))


def add_criterion(parser: Parser) -> None:
    add = parser.add_argument
    add("--digits", metavar="D", help="every relative error is at most 10^-D")
    add("--rtol", metavar="R", help="every relative error is at most R")
    add("--ulps", metavar="U", help="every error is at most U units in the last place")
    add("--binary", metavar="binary32|binary64|binary128", default="binary64", help="for --ulps")
    add(
        "--relative-to",
        metavar="value|largest",
        default="value",
        help="measure errors against each value (default), or the largest along t",
    )
    add(
        "--inputs",
        metavar="decimal|binary64",
        help="how your program held the parameters (default: as the file does)",
    )
    add("--force", action="store_true", help="start even if it may take hours")
    add("--format", metavar="text|json", default="text", help="of the report")
    parser.add_output()


def criterion_of(options: argparse.Namespace) -> Criterion:
    require_writable(options.output)
    options.format = FORMAT.parse(options.format)
    return Criterion(
        options.digits,
        options.ulps,
        options.rtol,
        options.binary,
        options.relative_to,
        options.force,
    )


def run(words: Sequence[str]) -> int:
    parser = Parser("check", _DESCRIPTION, _EXAMPLES)
    parser.add_argument("file", metavar="FILE", help="or - for standard input")
    parser.add_argument("--quantity", metavar="QUANTITY", help="one of 'precise-ilt list'")
    parser.add_argument("--columns", metavar="A,B,...", help="their names; _ leaves one out")
    parser.add_argument(
        "--show", metavar="N|all", default=SHOWN_ROWS, help="failing rows to list (default: 10)"
    )
    parser.add_parameters()
    add_criterion(parser)
    options = parser.parse(words)

    criterion = criterion_of(options)
    require_writable(options.output, keep=[options.file])
    count = Numeric("show", "", "0", "1e9", whole=True)
    show = None if options.show == "all" else int(count.parse(options.show))
    submission = read_any(
        options.file, options.quantity, parameters(options), options.inputs, options.columns
    )
    report: Any
    if isinstance(submission, ProofToCheck):
        report = submission.judge(criterion)
    else:
        with progress("checking", len(submission.answers.items)) as advance:
            report = submission.judge(criterion, advance)
    text = report.to_json(show) if options.format == "json" else report.to_text(show)
    with replacing(options.output) as file:
        file.write(text.encode())
    return 0 if report.passed else 1
