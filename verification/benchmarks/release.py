"""The tables that analyses need, against the first release, which git's history must hold."""

import compileall
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from verification.benchmarks.lattice import HEADLINE
from verification.benchmarks.measure import Cost, Figure, command, estimate, process

RELEASE = "90466a1"
_ROOT = Path(__file__).parents[2]
_ROUNDS = 3
_OUTPUT = "output.csv"


class Workload(NamedTuple):
    name: str
    line: str
    factor: int
    """How many times as fast as the release it must be."""


_ENERGIES = "--omega 0.04:2:0.04"
_GRID = f"--t 1:64 {_ENERGIES} --alpha 1e-8"
_LATTICE = f"table lattice-coefficients {_GRID} --kernel"
TABLES = (
    Workload("64 x 50 lattice, Gaussian, σ = 0.2", f"{_LATTICE} gaussian --sigma 0.2", 3),
    Workload("64 x 50 lattice, Cauchy, σ = 0.2", f"{_LATTICE} cauchy --sigma 0.2", 4),
    Workload("64 x 50 lattice, step, σ = 0.02", f"{_LATTICE} step --sigma 0.02", 8),
    Workload(
        "64 x 50 continuum, Gaussian, σ = 0.2",
        f"table continuum-coefficients {_GRID} --kernel gaussian --sigma 0.2",
        5,
    ),
    Workload(
        "128 x 50 periodic least squares, α = 0, Gaussian, σ = 0.1",
        f"table finite-coefficients --t 1:128 --tmax 128 --period 256 {_ENERGIES} --alpha 0 "
        "--kernel gaussian --sigma 0.1",
        5,
    ),
    Workload(
        "96 x 50 periodic least squares, 25 α, step, σ = 0.05",
        f"table finite-coefficients --t 1:96 --tmax 96 --period 192 {_ENERGIES} "
        "--alpha log:1e-30:1e-6:25 --kernel step --sigma 0.05",
        4,
    ),
    Workload("12,800 lattice values, no kernel", HEADLINE, 1),
)
_PLATEAUS = Workload(
    "`reconstruct --alpha auto` by `mellin`, tmax = 24, 11 energies",
    "reconstruct ../correlator.txt --method mellin --period 48 --tmax 24 --omega 0.2:1.2:0.1 "
    "--alpha auto --kernel gaussian --sigma 0.15",
    8,
)
_LOOP = f"""
import time
import precise_ilt as ilt
def call(t):
    return ilt.lattice_coefficients(t, "0.5", "1e-8", kernel="gaussian", sigma="0.2")
values, start = [call(1)], time.perf_counter()
values += map(call, range(2, 25))
with open("{_OUTPUT}", "w") as file:
    print("#", (time.perf_counter() - start) / 23, file=file)
    print(*values, sep="\\n", file=file)
"""


def checkouts(folder: Path) -> tuple[Path, Path]:
    """Today's package and the released one, each in a folder of its own, with its bytecode."""
    ours, theirs, archive = folder / "ours", folder / RELEASE, folder / "release.zip"
    shutil.copytree(_ROOT / "precise_ilt", ours / "precise_ilt")
    subprocess.run(["git", "archive", "-o", archive, RELEASE, "precise_ilt"], cwd=_ROOT, check=True)
    shutil.unpack_archive(archive, theirs)
    compileall.compile_dir(folder, quiet=1)
    return ours, theirs


def _samples() -> np.ndarray:
    """The two states of docs/reconstruct.md."""
    t = np.arange(48)
    exact = sum(w * (np.exp(-e * t) + np.exp(-e * (48 - t))) for w, e in [(1, 0.4), (0.5, 0.9)])
    spread = np.linalg.cholesky(np.exp(-abs(t[:, None] - t) / 4))
    noise = np.random.default_rng(1).standard_normal((200, 48)) @ spread.T
    return np.asarray(exact * (1 + 0.005 * noise))


def _same_rows(folders: Sequence[Path]) -> bool:
    texts = ((folder / _OUTPUT).read_text(encoding="utf-8") for folder in folders)
    ours, theirs = ([x for x in text.splitlines() if not x.startswith("#")] for text in texts)
    return bool(ours) and ours == theirs


def _in_turns(line: str, folders: Sequence[Path]) -> list[Cost]:
    line += f" -o {_OUTPUT}"
    rounds = [[command(line, 1, folder=folder) for folder in folders] for _ in range(_ROUNDS)]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def _gain(name: str, ours: float, theirs: float, factor: int, same: bool) -> Figure:
    measured = f"{ours:.3g} s; {RELEASE} {theirs:.3g} s; {theirs / ours:.1f}x"
    met = same and theirs / ours >= factor
    return Figure(name, measured if same else f"{measured}; **other rows**", f"{factor}x", met)


def table_figures(table: Workload, folders: Sequence[Path]) -> Iterator[Figure]:
    ours, theirs = _in_turns(table.line, folders)
    yield _gain(table.name, ours.seconds, theirs.seconds, table.factor, _same_rows(folders))
    yield estimate(table.line, ours)


def plateau_figure(folders: Sequence[Path]) -> Figure:
    """The release has another plateau rule, so the rows are not compared."""
    np.savetxt(folders[0].with_name("correlator.txt"), _samples())
    ours, theirs = _in_turns(_PLATEAUS.line, folders)
    return _gain(_PLATEAUS.name, ours.seconds, theirs.seconds, _PLATEAUS.factor, same=True)


def loop_figure(folders: Sequence[Path]) -> Figure:
    for folder in folders:
        process(["-c", _LOOP], 1, folder=folder)
    ours, theirs = (float((folder / _OUTPUT).read_text().split()[1]) for folder in folders)
    name = "a call in a loop over t, lattice, Gaussian, after the first"
    return _gain(name, ours, theirs, 10, _same_rows(folders))


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        folders = checkouts(Path(scratch))
        for table in TABLES:
            yield from table_figures(table, folders)
        yield plateau_figure(folders)
        yield loop_figure(folders)
