"""What two processes gain, and what `--resume` costs, against one process that keeps nothing."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from verification.benchmarks.measure import Figure, command, estimate, ratio

_ROUNDS = 2
TABLES = {
    "256 x 300 x 2 lattice values, 60 digits": (
        "table lattice-coefficients --t 1:256 --omega 0.01:3:0.01 --alpha 1e-6,1e-10 --digits 60"
    ),
    "64 x 400 lattice values, step": (
        "table lattice-coefficients --t 1:64 --omega 0.005:2:0.005 --alpha 1e-8 "
        "--kernel step --sigma 0.02"
    ),
    "96 x 50 x 25 periodic least-squares values, step": (
        "table finite-coefficients --t 1:96 --tmax 96 --period 192 --omega 0.04:2:0.04 "
        "--alpha log:1e-30:1e-6:25 --kernel step --sigma 0.05"
    ),
}
_WAYS = ("--jobs 1", 1), ("--jobs 2", 2), ("--jobs 1 --resume", 1)


def table_figures(name: str, line: str) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{i}.csv") for i in range(len(_WAYS))]
        runs = [(f"{line} {x} -o {path}", n) for (x, n), path in zip(_WAYS, paths, strict=True)]
        rounds = [[command(run, 1, cores) for run, cores in runs] for _ in range(_ROUNDS)]
        same = len({path.read_bytes() for path in paths}) == 1
    one, two, resumed = (min(costs) for costs in zip(*rounds, strict=True))
    yield Figure(name, str(one), "the same file in all three ways", same)
    yield estimate(line, one)
    gain = one.seconds / two.seconds
    yield Figure("the same with `--jobs 2`", f"{two}; {gain:.2f}x as fast", "1.6x", gain >= 1.6)
    yield ratio("the same with `--resume`", resumed, one, "without", 1.1)


def figures() -> Iterator[Figure]:
    for name, line in TABLES.items():
        yield from table_figures(name, line)
