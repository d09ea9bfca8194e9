"""precise-ilt reconstruct"""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from precise_ilt.cli.parser import Parser
from precise_ilt.cli.reading import add_reading
from precise_ilt.files.output import format_of, replacing, require_writable
from precise_ilt.tables.formats.writers import FORMATS

_DESCRIPTION = """\
The smeared spectral density from a correlator, with its errors. FILE is text, NumPy, HDF5 or
pyerrors JSON, with samples or with means and errors. A line says what was read and assumed."""

_EXAMPLES = """\
examples:
  precise-ilt reconstruct etas.data --method hlt --period 64 --tmax 32 \\
      --omega 0.2:1:0.05 --kernel gaussian --sigma 0.15 --alpha auto -o density.json
  precise-ilt reconstruct c.txt --omega 0.5 --alpha log:1e-8:1e-2:7 --tmax 24 --mass 0.4
"""

_REQUIRED = (
    ("omega", "GRID", "the energies, or the centres of the kernel"),
    ("alpha", "GRID|auto", "the regulator; auto finds a plateau and its systematic error"),
    ("tmax", "T", "the last time that is used"),
)
_OPTIONAL = (
    ("method", "mellin|least-squares|hlt", "mellin", "default: mellin, the paper's"),
    ("kernel", "K", None, "gaussian, half-gaussian, cauchy, step, or a formula in w, c and sigma"),
    ("sigma", "S", None, "the width of the kernel"),
    ("a", "A", 1, "the lattice spacing (default: 1)"),
    ("period", "T", None, "fold each configuration about period/2"),
    ("parity", "even|odd", "even", "odd folds with a minus sign"),
    ("tmin", "T", None, "the first time that is used (default: a)"),
    ("staggered", "yes|no", "no", "give states with (-1)^t the kernel 0 (not for mellin)"),
    ("constraint", "area", None, "keep the area of the kernel (not for mellin)"),
    ("ceiling", "E", None, "the highest energy of the fit (not for mellin)"),
    ("threshold", "E", 0, "the lowest energy of the fit (not for mellin)"),
    ("weight", "W", 0, "weigh the fit with exp(W omega)"),
    ("tail", "M", None, "continue C beyond tmax at this rate, and sum that too (for mellin)"),
    ("mass", "M", None, "bound the times beyond tmax, if C falls at this rate (for mellin)"),
    ("digits", "D", 4, "of the errors (default: 4)"),
    ("format", "csv|json", None, "json has the scan, the covariance and the kernels too"),
)
_SAVED = {
    "covariance": "between the rows, as a matrix",
    "coefficients": "those that were applied, as a certified table",
    "matrix": "hlt's Cov/C(tmin)^2, exactly: the --covariance with which table gives them",
}


def run(words: Sequence[str]) -> int:
    parser = Parser("reconstruct", _DESCRIPTION, _EXAMPLES)
    parser.add_argument("file", metavar="FILE", help="or - for standard input")
    for name, metavar, text in _REQUIRED:
        parser.add_argument(f"--{name}", metavar=metavar, required=True, help=text)
    for name, metavar, default, text in _OPTIONAL:
        parser.add_argument(f"--{name}", metavar=metavar, default=default, help=text)
    add_reading(parser)
    for name, text in _SAVED.items():
        parser.add_argument(f"--save-{name}", metavar="FILE", type=Path, help=text)
    parser.add_output()
    options = parser.parse(words)

    from precise_ilt.reconstruction import applied, result, settings
    from precise_ilt.reconstruction.run import run as reconstruct

    wanted = settings.parse(vars(options))
    format_ = format_of(options.output, options.format, result.FILE_FORMATS)
    kept = [options.file, options.covariance]
    for path in *(getattr(options, f"save_{name}") for name in _SAVED), options.output:
        require_writable(path, keep=kept)
        kept.append(path and str(path))
    if options.save_matrix:
        applied.require_matrix(wanted)
    if options.save_coefficients:
        applied.require_table(wanted)
        format_of(options.save_coefficients, None, FORMATS)
    if options.save_covariance:
        result.require_small_covariance(len(wanted.omegas) * len(wanted.alphas or [0]))
    found = reconstruct(options.file, wanted, vars(options))
    print(f"precise-ilt: read {found.summary}", file=sys.stderr)
    if options.save_covariance:
        _save_matrix(options.save_covariance, found.covariance)
    if options.save_matrix:
        _save_matrix(options.save_matrix, found.regulator_matrix)
    found.save(options.output, format_)
    if options.save_coefficients:  # last, as there may be none, and the result must not be lost
        found.coefficients().save(options.save_coefficients)
    return 0


def _save_matrix(path: Path, matrix: Any) -> None:
    with replacing(path) as file:
        file.writelines((" ".join(map(str, row)) + "\n").encode() for row in matrix.tolist())
