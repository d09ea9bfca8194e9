"""Vectors of ℓ² as the lattice quadrature sees them: through their transforms Σₙ bₙ F_n(s)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from flint import acb, acb_mat, arb, arb_mat

from precise_ilt.arithmetic.balls import ball, side_by_side
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.lattice.generating import generating_majorant, generating_matrix
from precise_ilt.lattice.hahn import cauchy_root, hahn_majorant, hahn_matrix
from precise_ilt.lattice.hilbert import PAPER, Hilbert


class Vectors(Protocol):
    """A family of vectors, whose transforms are entire and even in s, and real for real s."""

    @property
    def matrix(self) -> Hilbert:
        """The one whose eigenvectors are the F_n."""

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        """A row for each point and a column for each vector."""

    def majorants(self, depth: float, reach: float) -> tuple[list[arb], arb]:
        """Each vector's C, and one γ, with |transform(σ + ih)| ≤ C e^(γ|σ|) for |h| ≤ depth.

        `reach` only says up to which σ the bound should be good.
        """

    def scales(self) -> list[arb]:
        """Heuristic: each vector's factor in a low estimate of the results."""

    def norms(self) -> list[arb]:
        """At least the ℓ² norm of each vector."""

    def components(self, indices: Sequence[int]) -> arb_mat:
        """A row for each of the indices n and a column for each vector."""

    def width(self) -> int:
        """Heuristic: the numbers that `transforms` holds for each point."""


def powers_of_q(xs: Sequence[arb], indices: Sequence[int], matrix: Hilbert) -> arb_mat:
    rates = [ball(n + matrix.damping) for n in indices]
    return arb_mat(len(rates), len(xs), [(-rate * x).exp() for rate in rates for x in xs])


@dataclass(frozen=True)
class Energies:
    """The vectors e^(−(n+d)x), for each x = aω."""

    xs: Sequence[Rational]
    matrix: Hilbert = PAPER

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        return generating_matrix(points, [ball(x) for x in self.xs], self.matrix)

    def majorants(self, depth: float, reach: float) -> tuple[list[arb], arb]:
        return [generating_majorant(ball(x), depth, self.matrix) for x in self.xs], arb(0)

    def scales(self) -> list[arb]:
        return [ball(x).sqrt().min(1) * self._first(x) for x in self.xs]

    def norms(self) -> list[arb]:
        return [self._first(x) * (-ball(-2 * x).expm1()).rsqrt() for x in self.xs]

    def _first(self, x: Rational) -> arb:
        return ball(-self.matrix.damping * x).exp()

    def components(self, indices: Sequence[int]) -> arb_mat:
        return powers_of_q([ball(x) for x in self.xs], indices, self.matrix)

    def width(self) -> int:
        return len(self.xs)


@dataclass(frozen=True)
class Times:
    """The unit vectors at rising indices n = (t − tmin)/a."""

    indices: Sequence[int]
    matrix: Hilbert = PAPER

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        return hahn_matrix(points, self.indices, self.matrix.shift)

    def majorants(self, depth: float, reach: float) -> tuple[list[arb], arb]:
        root = cauchy_root(self.indices[-1], reach)
        return [hahn_majorant(n, depth, root) for n in self.indices], 2 * root.atan()

    def scales(self) -> list[arb]:
        return [arb(n + 1) ** -1.5 for n in self.indices]

    def norms(self) -> list[arb]:
        return [arb(1)] * len(self.indices)

    def components(self, indices: Sequence[int]) -> arb_mat:
        return arb_mat([[int(n == m) for n in self.indices] for m in indices])

    def width(self) -> int:
        return len(self.indices)


@dataclass(frozen=True)
class Joined:
    """The vectors of one family, and then those of another."""

    first: Vectors
    second: Vectors

    @property
    def matrix(self) -> Hilbert:
        return self.first.matrix

    def transforms(self, points: Sequence[acb]) -> acb_mat:
        return side_by_side(self.first.transforms(points), self.second.transforms(points))

    def majorants(self, depth: float, reach: float) -> tuple[list[arb], arb]:
        sizes, growth = self.first.majorants(depth, reach)
        more_sizes, other_growth = self.second.majorants(depth, reach)
        return sizes + more_sizes, growth.max(other_growth)

    def scales(self) -> list[arb]:
        return self.first.scales() + self.second.scales()

    def norms(self) -> list[arb]:
        return self.first.norms() + self.second.norms()

    def components(self, indices: Sequence[int]) -> arb_mat:
        return side_by_side(self.first.components(indices), self.second.components(indices))

    def width(self) -> int:
        return self.first.width() + self.second.width()
