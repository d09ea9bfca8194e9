"""Vectors of ℓ² as the lattice quadrature sees them: through their transforms Σₙ bₙ F_n(s)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from flint import acb, acb_mat, arb, arb_mat

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.lattice.generating import generating_majorant, generating_table
from precise_ilt.lattice.hahn import cauchy_root, hahn_majorant, hahn_table


class Vectors(Protocol):
    """A family of vectors, whose transforms are entire and even in s, and real for real s."""

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        """A row for each point and a column for each vector."""

    def majorants(self, depth: int, reach: float) -> tuple[list[arb], arb]:
        """Each vector's C, and one γ, with |transform(σ + i·depth)| ≤ C e^(γ|σ|).

        `reach` only says up to which σ the bound should be good.
        """

    def scales(self) -> list[arb]:
        """Heuristic: each vector's factor in a low estimate of the results."""

    def norms(self) -> list[arb]:
        """At least the ℓ² norm of each vector."""

    def components(self, count: int) -> arb_mat:
        """A row for each n < count and a column for each vector."""

    def width(self) -> int:
        """Heuristic: the numbers that `transforms` holds for each point."""


def powers_of_q(xs: Sequence[arb], count: int) -> arb_mat:
    return arb_mat(count, len(xs), [(-(n + 1) * x).exp() for n in range(count) for x in xs])


@dataclass(frozen=True)
class Energies:
    """The vectors e^(−(n+1)x), for each x = aω."""

    xs: Sequence[Rational]

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        return acb_mat(generating_table(points, [ball(x) for x in self.xs]))

    def majorants(self, depth: int, reach: float) -> tuple[list[arb], arb]:
        return [generating_majorant(ball(x), depth) for x in self.xs], arb(0)

    def scales(self) -> list[arb]:
        return [ball(x).sqrt().min(1 / ball(x).expm1()) for x in self.xs]

    def norms(self) -> list[arb]:
        return [ball(2 * x).expm1().rsqrt() for x in self.xs]

    def components(self, count: int) -> arb_mat:
        return powers_of_q([ball(x) for x in self.xs], count)

    def width(self) -> int:
        return len(self.xs)


@dataclass(frozen=True)
class Times:
    """The unit vectors at rising indices n = t/a − 1."""

    indices: Sequence[int]

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        return acb_mat(hahn_table(points, self.indices))

    def majorants(self, depth: int, reach: float) -> tuple[list[arb], arb]:
        root = cauchy_root(self.indices[-1], reach)
        return [hahn_majorant(n, depth, root) for n in self.indices], 2 * root.atan()

    def scales(self) -> list[arb]:
        return [arb(n + 1) ** -1.5 for n in self.indices]

    def norms(self) -> list[arb]:
        return [arb(1)] * len(self.indices)

    def components(self, count: int) -> arb_mat:
        return arb_mat([[int(n == m) for n in self.indices] for m in range(count)])

    def width(self) -> int:
        return len(self.indices)
