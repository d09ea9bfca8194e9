"""Checking a table against generating it."""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from verification.benchmarks.lattice import HEADLINE
from verification.benchmarks.measure import Figure, command, in_turns, ratio


def _checking(file: Path, table: str, share: float) -> str:
    """The command that checks a share of the table's rows, shuffled."""
    command(f"{table} -o {file}", 1)
    header, *rows = (line for line in file.read_text().splitlines() if line[0] != "#")
    file.write_text("\n".join([header, *random.Random(0).sample(rows, int(share * len(rows)))]))
    return f"check {file} --quantity lattice-coefficients --digits 49"


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        longer = HEADLINE.replace("0.02:2:0.02", "0.002:2:0.002")
        cases = enumerate([(HEADLINE, 1.0), (HEADLINE, 0.7), (longer, 1.0)])
        lines = [_checking(Path(folder, str(i)), table, share) for i, (table, share) in cases]
        generating, shuffled, thinned, tenfold = in_turns([HEADLINE, *lines])
        yield ratio("checking the 12,800, shuffled", shuffled, generating, "generating", 2)
        yield ratio("checking 70% of them", thinned, generating, "generating", 2)
        yield ratio("checking ten times the rows", tenfold, shuffled, "12,800", 12)
        cost = command(f"conformance write {folder}/suite", 1)
        yield Figure("the conformance suite", str(cost), "under 120 s", cost.seconds < 120)
