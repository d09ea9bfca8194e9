"""How the cost grows with the rows, the processes, the digits, t/a and 1/α."""

from collections.abc import Iterator

from verification.benchmarks.measure import Figure, command, ratio

_LONG = "table lattice-coefficients --t 1:100 --alpha 1e-8 --omega "
_BASE = {"t": "1:32", "omega": "0.1:2:0.1", "alpha": "1e-8", "digits": "30"}
_GROWTH = {
    "digits": ("30", "100", "200", "400"),
    "t": ("1:32", "225:256", "993:1024", "4065:4096"),
    "alpha": ("1e-8", "1e-30", "1e-60", "1e-120"),
}


def figures() -> Iterator[Figure]:
    tenth, million = (command(f"{_LONG}{step}:2:{step}", 1) for step in ("0.002", "0.0002"))
    yield Figure("1,000,000 lattice values", str(million), "under 500 MB", million.megabytes < 500)
    yield ratio("the same", million, tenth, "100,000", 12)
    both = command(f"{_LONG}0.0002:2:0.0002", 1, cores=2)
    gain = million.seconds / both.seconds
    yield Figure("the same on two cores", f"{both}; {gain:.2f}x as fast", "1.7x", gain >= 1.7)
    for name, grids in _GROWTH.items():
        lines = (
            " ".join(f"--{k} {x}" for k, x in (_BASE | {name: grid}).items()) for grid in grids
        )
        costs = (command(f"table lattice-coefficients {line}", 1) for line in lines)
        measured = ", ".join(f"{cost.seconds:.1f}" for cost in costs)
        yield Figure(f"640 lattice values, {name} = {', '.join(grids)}", f"{measured} s")
