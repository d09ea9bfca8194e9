"""precise-ilt plot"""

from collections.abc import Sequence

from precise_ilt.cli.parser import Parser
from precise_ilt.plots.plot import plot

_DESCRIPTION = """\
Draw a table, a reconstruction, the result or certificate of bound, a report that check wrote with
--format json, or a named figure:

  figure-1           the paper's: sqrt(alpha) g against log t
  spectrum           Carleman's spectrum, and the eigenvalues of finite Hilbert matrices
  bases              the Mellin basis and the two lattice bases
  deltas             the smeared delta functions, narrowing with alpha
  continuum-limit    gbar against g, and their difference over a^2
  truncated-solves   least squares approaching gbar
  domains            g with an end moved or a period, and the two regulators
  bounds             true errors against the paper's bounds"""

_EXAMPLES = """\
examples:
  precise-ilt plot figure-1 -o figure-1.pdf
  precise-ilt table eigenvalue --s 0:5:0.1 | precise-ilt plot - -o eigenvalue.png
  precise-ilt plot density.json --bounds band.csv -o density.png
"""


def run(words: Sequence[str]) -> int:
    parser = Parser("plot", _DESCRIPTION, _EXAMPLES)
    parser.add_argument("source", metavar="FILE|FIGURE", help="or - for standard input")
    parser.add_argument("--bounds", metavar="FILE", help="of bound, to lie under a reconstruction")
    parser.add_argument("-o", "--output", metavar="FILE.png|pdf|svg", required=True)
    options = parser.parse(words)
    plot(options.source, options.output, bounds=options.bounds)
    return 0
