"""What the three special functions have in common: tables as matrix products, and bounds."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import accumulate, repeat
from operator import mul
from typing import NamedTuple, TypeAlias

from flint import acb, acb_mat, arb, arb_mat

from precise_ilt.arithmetic.balls import log2_size

GUARD_BITS = 24


class Fall(NamedTuple):
    """|φ_s| ≤ size · e^(−rate·(|Re s| − gap)), wherever |Re s| ≥ gap and |Im s| ≤ height."""

    size: arb
    rate: arb


class Part(NamedTuple):
    """Some columns of a table, as left · right. A smearing multiplies `right` first."""

    columns: Sequence[int]
    left: arb_mat
    right: arb_mat | None = None


Use: TypeAlias = Callable[[Part], None]


class Family(ABC):
    """Functions φ_s(x) that are even in s, and real for real s."""

    @abstractmethod
    def scale(self, x: arb) -> arb:
        """The unit of the errors and bounds at x."""

    @abstractmethod
    def fall(self, low: arb, high: arb, gap: arb, height: arb) -> Fall:
        """In units of the scale, for all low ≤ x ≤ high. Finite only if analytic in s."""

    @abstractmethod
    def tabulate(self, points: Sequence[arb], xs: Sequence[arb], bits: float, use: Use) -> None:
        """φ_s(x) to 2^(−bits) of the scale, in a row for each s > 0.

        Each part goes to `use` at the precision that its product needs.
        """

    @abstractmethod
    def cancelling_bits(self, largest_s: float, xs: Sequence[arb], bits: float) -> float:
        """Heuristic: how many more bits than the results the s and x need."""

    def table(
        self, points: Sequence[arb], xs: Sequence[arb], bits: float, weights: arb_mat | None = None
    ) -> arb_mat:
        """A row for each s and a column for each x; or that matrix times the weights."""
        found: dict[int, list[arb]] = {}
        rows = [] if weights is None else weights.tolist()
        total = arb_mat(len(points), 0 if weights is None else weights.ncols())

        def keep(part: Part) -> None:
            values = part.left if part.right is None else part.left * part.right
            found.update(zip(part.columns, values.transpose().tolist(), strict=True))

        def add(part: Part) -> None:
            nonlocal total
            chosen = arb_mat([rows[i] for i in part.columns])
            total += part.left * (chosen if part.right is None else part.right * chosen)

        self.tabulate(points, xs, bits, keep if weights is None else add)
        return arb_mat([found[i] for i in range(len(xs))]).transpose() if found else total


def split(xs: Sequence[arb], crossover: float) -> tuple[list[int], list[int]]:
    """The indices below a crossover, and the others."""
    below = [x < crossover for x in xs]
    return [i for i, b in enumerate(below) if b], [i for i, b in enumerate(below) if not b]


def pole_bits(points: Sequence[arb]) -> float:
    """Heuristic: two conjugate branches have opposite poles at s = 0."""
    return max(0.0, -min(map(log2_size, points)))


def power_sums(coefficients: Sequence[Sequence[acb]], arguments: Sequence[arb]) -> list[list[acb]]:
    """Each row of coefficients as a polynomial, at each argument."""
    last = len(coefficients[0]) - 1
    powers = arb_mat([list(accumulate(repeat(x, last), mul, initial=arb(1))) for x in arguments])
    sums: list[list[acb]] = (acb_mat(coefficients) * acb_mat(powers.transpose())).tolist()
    return sums


def real_branches(
    points: Sequence[arb], sums: Sequence[Sequence[acb]], logs: Sequence[arb], sizes: Sequence[arb]
) -> arb_mat:
    """sizes[j] · Re(sums[i][j] · e^(i·points[i]·logs[j]))"""
    turns = [acb(0, log) for log in logs]
    entries = [
        ((turn * s).exp() * x).real * size
        for s, row in zip(points, sums, strict=True)
        for turn, x, size in zip(turns, row, sizes, strict=True)
    ]
    return arb_mat(len(points), len(logs), entries)


def steep_angle(gap: arb, height: arb) -> float:
    """Heuristic: an angle in [0, π/2) for lemma 56, where |Re s| is far above the argument."""
    return max(0.0, math.pi / 2 - 1 / (float(gap) / (float(height) + 1) + 2 / math.pi))
