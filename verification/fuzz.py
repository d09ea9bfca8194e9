"""Fuzzing the readers and the formula parser: python -m verification.fuzz TARGET [SECONDS]

Anything but a result or an InputError is a finding, and so is an input that takes five seconds.
The first ends the run, and is saved in the current folder; give that file in the place of SECONDS
to run it again. Further arguments go to libFuzzer.
"""

import gzip
import importlib
import io
import json
import random
import sys
import tempfile
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

_MEANS = [f"{0.6**t + 0.3 * 0.2**t:.6f}" for t in range(6)]
_SAMPLES = [
    [f"{float(x) * (1 + (7 * i + t * t) % 5 / 200):.6f}" for t, x in enumerate(_MEANS)]
    for i in range(5)
]


_ODD_NODES: list[Any] = [
    None,
    True,
    0,
    -1,
    10**400,
    1e308,
    "",
    "0",
    "1e9999",
    "\ud800",
    [],
    {},
    [[]],
]


class Target(NamedTuple):
    read: Callable[[Path], object]
    seeds: Callable[[], list[str | bytes]]


def _correlator(path: Path) -> object:
    from precise_ilt.arithmetic.exact import rational
    from precise_ilt.correlators.cells import Reader
    from precise_ilt.correlators.reading import Reading
    from precise_ilt.correlators.sources import read_correlator

    correlator = read_correlator(path, Reading(rational(1)))
    reader = Reader(correlator, sorted(correlator.slices)[:4])
    for ensemble in correlator.ensembles:
        for replica in ensemble:
            reader.matrix(replica)
    if correlator.errors or correlator.covariance:
        reader.given_covariance()
    return correlator.central and reader.matrix([correlator.central])


def _correlators() -> list[str | bytes]:
    long = [f"{i},{t},{x}" for i, row in enumerate(_SAMPLES) for t, x in enumerate(row)]
    replica = {"name": "A", "deltas": [[i, i / 99, -0.01, 0.02] for i in range(5)]}
    inputs = {"cov": [1e-4], "grad": [[1, 2, 3]]}
    entry = {"type": "Corr", "layout": "3, 1", "value": [3, 2, 1], "cdata": [inputs]}
    saved = {"obsdata": [entry | {"data": [{"replica": [replica]}]}]}
    return [
        "\n".join(map(" ".join, _SAMPLES)),
        "\n".join(f"pion [{', '.join(row)}]" for row in _SAMPLES),
        "\n".join(" ".join(f"({x}+0.001j)" for x in row) for row in _SAMPLES),
        "\n".join(["cfg,t,value", *long]),
        "\n".join(["5 6", *(line[2:].replace(",", " ") for line in long)]),
        "# t C error\n" + "\n".join(f"{t}\t{x}\t1D-3" for t, x in enumerate(_MEANS)),
        f"[{' '.join(x + '(12)' for x in _MEANS)}]",
        json.dumps(saved),
        json.dumps(saved | {"description": {"OBSDICT": {"pion": "DICTOBS0"}}}),
        *_arrays(),
    ]


def _arrays() -> list[bytes]:
    import numpy as np

    plain, archive = io.BytesIO(), io.BytesIO()
    np.save(plain, np.array(_SAMPLES, dtype=float))
    np.savez(archive, t=[1, 2], value=[0.5, 0.25])
    return [plain.getvalue(), archive.getvalue(), gzip.compress(b"t value\n1 0.5\n", mtime=0)]


def _answers(path: Path) -> object:
    from precise_ilt.checking.run import read

    return read(path, "lattice-coefficients", {"omega": "0.5", "alpha": "1e-4"})


def _tables() -> list[str | bytes]:
    import precise_ilt

    table = precise_ilt.table("lattice-coefficients", t="1:2", omega="0.5", alpha="1e-4", digits=5)
    return [
        table.to_csv(),
        table.to_json(),
        'Title\n"t";"g [GeV]"\n1;0,5\n2;-1,5e-3 # remark\n',
        "| t | value |\n|---|---|\n| 1 | [0.5 +/- 1e-9] |\n| 2 | mpf('0.25') |\n",
        "# t g\n{1, 2.5`20.*^2},\n{2, 0x1.8p-1}\n(3, 1/3)\n",
        '[{"t": 1, "value": 0.5}, {"t": 2, "value": NaN}]',
        '{"t": [1, 2], "value": [0.5, "1/3"]}',
        *_arrays(),
    ]


def _document(path: Path) -> object:
    from precise_ilt.bounds import certificate
    from precise_ilt.files.text import read_text
    from precise_ilt.plots import documents
    from precise_ilt.tables.formats.reader import is_table, parse_table

    if is_table(text := read_text(path)):
        return parse_table(text)
    return documents.parse(text)["format"].endswith("certificate") and certificate.parse(text)


def _documents() -> list[str | bytes]:
    row = {"omega": "0.5", "lower": "0", "upper": "inf"}
    data = {"times": ["1", "2"], "mean": ["2", "1"], "covariance": [["1", "0"], ["0", "1"]]}
    settings = {"kernel": "gaussian", "sigma": "0.3", "a": "1", "chi2": "4", "period": "8"}
    rows = [row | {"lower_coefficients": ["0", "0"], "upper_coefficients": None}]
    heading = {"format": "precise-ilt-certificate", "version": 1}
    return [
        *_tables()[:2],
        json.dumps(heading | settings | data | {"rows": rows}),
        "# format: precise-ilt-bounds\n# version: 1\nomega,lower,upper\n0.5,0,inf\n",
    ]


def _formula(path: Path) -> object:
    from precise_ilt.kernels.formulas.parser import parsed

    return parsed(path.read_bytes().decode(errors="replace"))


def _formulas() -> list[str | bytes]:
    return [
        "exp(-(w-c)^2/(2*sigma**2))/sqrt(2*pi)",
        "kappa(erfc(w)*tanh(1e-3*w)+log(1+w))",
        "cosh(2)^0.5*sin(w)/(1+atan(w)^-3)",
        "9^9^2*coth(ln(2)*w)-tan(e^99)",
    ]


TARGETS = {
    "correlators": Target(_correlator, _correlators),
    "answers": Target(_answers, _tables),
    "documents": Target(_document, _documents),
    "formulas": Target(_formula, _formulas),
}


def as_bytes(seed: str | bytes) -> bytes:
    return seed.encode() if isinstance(seed, str) else seed


def attempt(target: str, content: bytes, path: Path) -> None:
    from precise_ilt.errors import InputError

    path.unlink(missing_ok=True)  # overwriting would wait for the disk
    path.write_bytes(content)
    with suppress(InputError):
        TARGETS[target].read(path)


def _with_another_node(content: bytes, chance: random.Random) -> bytes | None:
    """Changing bytes of JSON mostly breaks its syntax, and never reaches what walks it."""
    try:
        root = [json.loads(content)]
    except (ValueError, RecursionError):
        return None
    nodes: list[Any] = [root]
    places = []
    for node in nodes:
        for key in node if isinstance(node, dict) else range(len(node)):
            places.append((node, key))
            nodes += [node[key]] * isinstance(node[key], dict | list)
    (node, key), (other, its) = chance.choices(places, k=2)
    node[key] = json.loads(json.dumps(chance.choice([*_ODD_NODES, other[its]])))
    return json.dumps(root[0]).encode() if chance.random() < 0.8 else None


def main(target: str = "", seconds: str = "60", *options: str) -> None:
    if target not in TARGETS:
        sys.exit(f"{__doc__}\nThe targets are: {', '.join(TARGETS)}")
    try:  # nothing of the package may be imported yet, or it would not be instrumented
        atheris = importlib.import_module("atheris")
    except ImportError:
        sys.exit("this needs atheris; run: pip install '.[fuzz]'")
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        path, corpus = Path(folder, "input"), Path(folder, "corpus")
        corpus.mkdir()
        # A module is instrumented as the seeds first import it.
        with atheris.instrument_imports(include=["precise_ilt"]):
            for number, seed in enumerate(map(as_bytes, TARGETS[target].seeds())):
                (corpus / str(number)).write_bytes(seed)
                attempt(target, seed, path)
        inputs = [str(corpus), f"-max_total_time={seconds}"] if seconds.isdigit() else [seconds]
        atheris.Setup(
            ["fuzz", "-timeout=5", "-max_len=4096", "-len_control=0", *inputs, *options],
            lambda content: attempt(target, content, path),
            custom_mutator=lambda content, size, seed: (
                _with_another_node(content, random.Random(seed)) or atheris.Mutate(content, size)
            )[:size],
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
