"""A reconstruction against its table of coefficients, plus NumPy's reading of its file."""

import tempfile
from collections.abc import Iterator

import numpy as np

from verification.benchmarks.measure import Figure, in_turns, mean_seconds

_GRID = "--omega 0.02:2:0.02 --alpha 1e-8 --kernel gaussian --sigma 0.2"
_FIT = "--tmax 48 --period 96"


def figures() -> Iterator[Figure]:
    t, noise = np.arange(96), np.random.default_rng(0).standard_normal((1000, 96))
    with tempfile.NamedTemporaryFile(suffix=".txt") as file:
        np.savetxt(file.name, np.cosh(0.3 * (t - 48)) * (1 + 0.01 * noise))
        reading = mean_seconds(np.loadtxt, [(file.name,)])
        for method, table in (
            ("least-squares", f"finite-coefficients {_FIT}"),
            ("hlt", f"finite-coefficients {_FIT}"),
            ("mellin", "lattice-coefficients"),
        ):
            line = f"reconstruct {file.name} --method {method} {_FIT} {_GRID}"
            cost, alone = in_turns([line, f"table {table} --t 1:48 {_GRID}"])
            allowed = 3 * alone.seconds + reading
            yield Figure(
                f"1,000 x 96 samples at 100 energies, {method}",
                str(cost),
                f"3 tables and the reading: {allowed:.2f} s; under 1,000 MB",
                cost.seconds < allowed and cost.megabytes < 1000,
            )
