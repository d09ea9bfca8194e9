"""Linear systems from an approximate inverse (lemma 64) or an approximate solution (lemma 65).

Arb's own solver has one bound for all of a solution, whose entries here differ by hundreds of
bits, and it keeps nothing for the next right side.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_mat

from precise_ilt.arithmetic.balls import largest_ratio, plus_minus

_UNIT = arb(0, 1)


class Inverse(NamedTuple):
    """The solution of Mg = f lies in x + spread · (gauge · x), for x = approximate · f."""

    approximate: arb_mat
    spread: arb_mat
    gauge: arb_mat

    def times(self, right: arb_mat) -> arb_mat:
        x = self.approximate * right
        return x + self.spread * (self.gauge * x)


def inverse(matrix: arb_mat, scales: Sequence[arb]) -> Inverse:
    """Not finite if the precision is too low. The g_n/scales[n] should be of like size."""
    return certified_inverse(matrix, _approximate_inverse(matrix), scales)


def certified_inverse(matrix: arb_mat, approximate: arb_mat, scales: Sequence[arb]) -> Inverse:
    """Lemma 64, for any `approximate` and any exact positive scales."""
    defect = 1 - approximate * matrix  # a number stands for that multiple of the identity
    sums = (defect * arb_mat([[_UNIT * scale] for scale in scales])).entries()
    room = 1 - largest_ratio(sums, scales)
    spread = [[plus_minus(x / room) if room > 0 else arb.nan()] for x in sums]
    return Inverse(approximate, arb_mat(spread), arb_mat([[_UNIT / scale for scale in scales]]))


def _approximate_inverse(matrix: arb_mat) -> arb_mat:
    """Heuristic, for a symmetric matrix. Transposed, since it is RM that must be near 1."""
    identity = arb_mat(matrix.nrows(), matrix.nrows()) + 1
    return matrix.solve(identity, nonstop=True, algorithm="approx").transpose()


def solve_above(matrix: arb_mat, floor: arb, right: arb_mat) -> arb_mat:
    """For a symmetric matrix with no eigenvalue below floor > 0. Faster for few right sides."""
    guess = matrix.solve(right, nonstop=True, algorithm="approx")
    return certified_solution(matrix, floor, right, guess)


def certified_solution(matrix: arb_mat, floor: arb, right: arb_mat, guess: arb_mat) -> arb_mat:
    """Lemma 65, for any guess."""
    size = matrix.nrows()
    norms = arb_mat(1, size, [_UNIT] * size) * (right - matrix * guess)
    return guess + arb_mat(size, 1, [_UNIT / floor] * size) * norms
