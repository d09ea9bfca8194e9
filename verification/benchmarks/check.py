"""Checking a table against generating it."""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from verification.benchmarks.lattice import HEADLINE
from verification.benchmarks.measure import Cost, Figure, command, ratio


def _checking(folder: Path, table: str, share: float, repeats: int) -> Cost:
    command(f"{table} -o {folder}/table.csv", 1)
    header, *rows = (x for x in (folder / "table.csv").read_text().splitlines() if x[0] != "#")
    kept = random.Random(0).sample(rows, int(share * len(rows)))
    (folder / "theirs.csv").write_text("\n".join([header, *kept]))
    return command(
        f"check {folder}/theirs.csv --quantity lattice-coefficients --digits 49", repeats
    )


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder, generating = Path(name), command(HEADLINE)
        shuffled = _checking(folder, HEADLINE, 1, 3)
        yield ratio("checking them, shuffled", shuffled, generating, "generating", 2)
        thinned = _checking(folder, HEADLINE, 0.7, 3)
        yield ratio("checking 70% of them", thinned, generating, "generating", 2)
        longer = _checking(folder, HEADLINE.replace("0.02:2:0.02", "0.002:2:0.002"), 1, 1)
        yield ratio("checking ten times the rows", longer, shuffled, "12,800", 12)
        cost = command(f"conformance write {folder}/suite", 1)
        yield Figure("the conformance suite", str(cost), "under 120 s", cost.seconds < 120)
