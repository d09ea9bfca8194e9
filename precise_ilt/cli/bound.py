"""precise-ilt bound"""

import sys
from collections.abc import Sequence
from pathlib import Path

from precise_ilt.cli.parser import Parser
from precise_ilt.cli.progress import progress
from precise_ilt.cli.reading import add_reading
from precise_ilt.files.output import format_of, require_writable

_DESCRIPTION = """\
Proved bounds on the smeared density, over all densities that are nowhere negative and fit the
correlator in FILE. There is no regulator. Exit status 1 means that no such density fits."""

_EXAMPLES = """\
examples:
  precise-ilt bound etas.data --period 64 --tmin 2 --tmax 32 \\
      --omega 0.2:1:0.05 --kernel gaussian --sigma 0.15 --certificate proof.json -o band.csv
  precise-ilt check proof.json
"""

_REQUIRED = (
    ("omega", "GRID", "the centres of the kernel"),
    ("kernel", "K", "gaussian, half-gaussian, cauchy, step, or a formula in w"),
    ("tmax", "T", "the last time that is used"),
)
_OPTIONAL = (
    ("sigma", "S", "the width of the kernel"),
    ("tmin", "T", "the first time that is used (default: a)"),
    ("a", "A", "the lattice spacing (default: 1)"),
    ("period", "T", "fold each configuration about period/2"),
    ("parity", "even|odd", "odd folds with a minus sign"),
    ("staggered", "yes|no", "allow a second positive density of states with -(-1)^t"),
    ("threshold", "E", "the density is 0 below this energy"),
    ("ceiling", "E", "and above this one"),
    ("level", "P", "the probability that all the bounds hold at once (default: 0.95)"),
    ("chi2", "X", "instead, the largest chi2 that counts as a fit"),
    ("delta-chi2", "D", "instead, this much above the least chi2: narrower, with no theorem"),
    ("jobs", "N", "processes (default: as many as pay)"),
    ("format", "csv|json", "default: as FILE ends, or else csv"),
)


def run(words: Sequence[str]) -> int:
    parser = Parser("bound", _DESCRIPTION, _EXAMPLES)
    parser.add_argument("file", metavar="FILE", help="or - for standard input")
    for name, metavar, text in _REQUIRED + _OPTIONAL:
        required = (name, metavar, text) in _REQUIRED
        parser.add_argument(f"--{name}", metavar=metavar, required=required, help=text)
    parser.add_argument("--digits", metavar="D", default=4, help="of the width (default: 4)")
    parser.add_argument("--certificate", metavar="FILE", type=Path, help="the proof, for check")
    add_reading(parser)
    parser.add_output()
    options = parser.parse(words)

    from precise_ilt.bounds import result, settings
    from precise_ilt.bounds.run import run as bound

    wanted = settings.parse(vars(options))
    format_ = format_of(options.output, options.format, result.FILE_FORMATS)
    kept = [options.file, options.covariance]
    require_writable(options.certificate, keep=kept)
    require_writable(options.output, keep=[*kept, options.certificate])
    with progress("bounding", len(wanted.omegas)) as advance:
        found = bound(options.file, wanted, vars(options), advance)
    print(f"precise-ilt: read {found.summary}", file=sys.stderr)
    print(f"precise-ilt: chi2_min = {found.chi2_min}, limit = {found.chi2}", file=sys.stderr)
    for text in found.warnings:
        print(f"precise-ilt: {'warning: ' * found.fits}{text}", file=sys.stderr)
    if options.certificate:
        found.save_certificate(options.certificate)
    if found.fits:
        found.save(options.output, format_)
    return 0 if found.fits else 1
