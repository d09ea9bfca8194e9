"""The requests behind the stored files, and what is compared of their results."""

import csv
from pathlib import Path

import mpmath
import sympy

import precise_ilt as ilt

DATA = Path(__file__).parent / "data"

TABLE = "table lattice-coefficients --t 1:4 --omega 0.5,2/3 --alpha 1e-4 --digits 20"
RESUMED = (
    "table continuum-model-density --model power-law --power 2 --threshold 0.3 "
    "--omega 0.4:10.3:0.1 --alpha 1e-2 --p 3 --q 3 --digits 10"
)
RECONSTRUCT = (
    "reconstruct --method hlt --omega 0.5 --alpha 1e-2 --tmax 4 --period 8 "
    "--kernel gaussian --sigma 0.3"
)
# The least that each command accepts as far as its options go.
COMMANDS = {
    "list": "",
    "table": "eigenvalue",
    "check": "file",
    "conformance": "score folder",
    "reconstruct": "file --omega 1 --alpha 1 --tmax 1",
    "plot": "file -o file.svg",
}
STRANGER = "--no-such-flag"


def samples():
    """A made-up correlator of period 8 on 12 configurations, in whole millionths."""
    means = 1018316, 636728, 417667, 305215, 270671, 305215, 417667, 636728
    return [
        [f"{x + x * ((i + 3) ** (t + 2) % 101 - 50) // 20000}e-6" for t, x in enumerate(means)]
        for i in range(12)
    ]


def _table():
    return ilt.table("lattice-coefficients", t="1:4", omega="0.5,2/3", alpha="1e-4", digits=20)


def _report():
    values = {"s": ["0", "0.5", "1", "2"], "value": ["3.141593", "1.252040", "0.2711", "0.0117334"]}
    return ilt.check(values, "eigenvalue", digits=5)


def _reconstruction(**options):
    return ilt.reconstruct(samples(), **{"omega": "0.5", "alpha": "1e-2", "tmax": 4} | options)


RESULTS = {
    "certified": lambda: ilt.eigenvalue(s="0.5", digits=20),
    "certified-complex": lambda: ilt.mellin_basis(s=1, t=2, digits=20),
    "table": _table,
    "table-row": lambda: _table()[1],
    "check-report": _report,
    "reconstruction-mellin": lambda: _reconstruction(mass="0.5"),
    "reconstruction-least-squares": lambda: _reconstruction(
        method="least-squares", kernel=sympy.exp(-3 * sympy.Symbol("w") / 2)
    ),
    "reconstruction-hlt": lambda: _reconstruction(
        method="hlt", kernel="gaussian", sigma="0.3", period=8
    ),
}


def body(text):
    """The header and the rows of a CSV file."""
    return [line for line in text.splitlines() if not line.startswith("#")]


def records(text):
    return list(csv.DictReader(body(text)))


def _floats(array):
    return [f"{x:.10g}" for x in array.flat]


def observed(x):
    """What the public attributes and methods of a result give, apart from any wording."""
    if isinstance(x, ilt.Certified):
        seen = [x, x.text, x.digits, x.exact, x.radius, x.lower, x.upper, *x.bounds, f"{x:.5e}"]
        seen += [x.as_fraction(), x.as_decimal(), float(x), float(mpmath.mpf(x)), sympy.S(x)]
    elif isinstance(x, ilt.CertifiedComplex):
        seen = [x, x.real, x.imag, x.digits, x.radius, complex(x), sympy.S(x)]
    elif isinstance(x, ilt.TableRow):
        seen = [*x, *x.values(), x.omega, x["t"], x.value.radius]
    elif isinstance(x, ilt.Table):
        seen = [x.quantity, x.digits, x.columns, x.sha256, x.shape, len(x), *x.values, x[-1].omega]
        seen += [*body(x.to_csv()), *_floats(x.to_numpy()), x.to_pandas().shape]
        seen += [float(x.to_mpmath()[1, 1]), x.to_sympy()[1, 1]]
    elif isinstance(x, ilt.CheckReport):
        seen = [x.quantity, x.rows, x.failed_rows, x.passed, bool(x), x.min_digits, x.worst]
        seen += [[cause.code for cause in x.diagnosis], x.to_dict()["errors"]["relative"]["max"]]
        seen += [(row["parameters"], row["certified"]) for row in x.failures()]
    else:
        seen = [*x.columns, *x[0].values(), *x.scan[0].values(), *body(x.to_csv())]
        seen += [x.to_dict()["method"], x.to_pandas().shape]
        kernels = x.applied_kernel("0.25,1"), x.target_kernel("0.25,1")
        seen += map(_floats, (x.values, x.stat_errors, x.covariance, *kernels))
    return list(map(str, seen))
