"""precise-ilt table"""

from collections.abc import Sequence
from contextlib import ExitStack

from precise_ilt.cli.list import description
from precise_ilt.cli.parser import Parser, parameters
from precise_ilt.cli.progress import progress
from precise_ilt.files.output import replacing, require_writable
from precise_ilt.tables.formats import WRITERS, Heading, writer_for
from precise_ilt.tables.quantity import CATALOGUE, DEFAULT_DIGITS
from precise_ilt.tables.request import Request
from precise_ilt.tables.run import computed_lines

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
        "--format", metavar="|".join(WRITERS), help="default: as FILE ends, or else csv"
    )
    parser.add_output()
    options = parser.parse(words)

    request = Request.parse(options.quantity, parameters(options), options.digits)
    write = writer_for(options.format, options.output)
    require_writable(options.output)
    with ExitStack() as stack:
        with progress(request.quantity.name, request.size) as advance:
            lines = stack.enter_context(computed_lines(request, advance))
        with replacing(options.output) as file:
            file.writelines(piece.encode() for piece in write(Heading.of(request), lines))
    return 0
