"""precise-ilt table"""

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from precise_ilt.catalogue.quantity import CATALOGUE, DEFAULT_DIGITS
from precise_ilt.cli.list import description
from precise_ilt.cli.parser import Parser, parameters
from precise_ilt.cli.progress import progress
from precise_ilt.errors import InputError
from precise_ilt.files.output import is_stream, remove_scratch
from precise_ilt.tables.formats.text import Heading
from precise_ilt.tables.formats.writers import FORMATS, Writer
from precise_ilt.tables.request import Request
from precise_ilt.tables.run import Schedule, computed_lines

_DESCRIPTION = """\
Tabulate a quantity on the product of the grids given as --PARAMETER GRID. Every value is
correctly rounded. 'precise-ilt list QUANTITY' gives the parameters."""

_EXAMPLES = """\
grids (numbers are exact: 0.1, 1e-1 and 1/10 are the same):
  0.5             one number
  1,2,5           a list
  0.1:2:0.1       start:stop[:step], both ends included
  log:1e-8:1:9    log:start:stop:count, rounded to short decimals

examples:
  precise-ilt table lattice-coefficients --t 1:8 --omega 0.5 --alpha 1e-8 --digits 50
  precise-ilt table continuum-coefficients --t log:1e-3:1e3:61 --omega 0.5 --alpha 1e-4,1e-8
  precise-ilt table finite-coefficients --t 1:16 --tmax 16 --omega 0.5 --alpha 0 -o g.json
  precise-ilt table eigenvalue --s 0:5:0.5 --binary binary128 -o reference.f90
"""


def run(words: Sequence[str]) -> int:
    named = [description(CATALOGUE[word]) + "\n\n" for word in words if word in CATALOGUE]
    parser = Parser("table", _DESCRIPTION, "".join(named[:1]) + _EXAMPLES)
    parser.add_argument("quantity", metavar="QUANTITY", help="one of 'precise-ilt list'")
    parser.add_parameters()
    parser.add_argument(
        "--digits", metavar="D", default=DEFAULT_DIGITS, help="significant digits (default: 30)"
    )
    parser.add_argument(
        "--format", metavar="|".join(FORMATS), help="default: as FILE ends, or else csv"
    )
    parser.add_argument(
        "--binary",
        metavar="binary32|binary64|binary128",
        help="the numbers in source code and arrays (default: binary64)",
    )
    parser.add_argument("--name", help="what source code calls the table (default: the quantity)")
    parser.add_output()
    parser.add_argument("--jobs", metavar="N", help="processes (default: as many as pay)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler that you trust")
    parser.add_argument(
        "--resume",
        action="store_true",
        help="keep finished blocks in FILE.resume, and go on from those that are there",
    )
    parser.add_argument("--force", action="store_true", help="start even if it may take hours")
    options = parser.parse(words)

    request = Request.parse(options.quantity, parameters(options), options.digits)
    writer = Writer.choose(
        options.output, options.format, options.binary, options.name, request.size, [*request.grids]
    )
    leftovers = _leftovers(options.output) if options.resume else None
    schedule = Schedule(options.jobs, None, options.scheduler, leftovers, options.force)
    with ExitStack() as stack:
        with progress(request.quantity.name, request.size) as advance:
            lines = stack.enter_context(computed_lines(request, schedule, advance))
        if leftovers:
            remove_scratch(options.output)
        writer.write(Heading.of(request), lines, *request.grids.get("covariance", ()))
    return 0


def _leftovers(output: Path | None) -> Path:
    if output is None or is_stream(output):
        raise InputError("--resume keeps its blocks beside the table; name a file with -o FILE")
    return output.with_name(f"{output.name}.resume")
