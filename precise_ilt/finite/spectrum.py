"""Eigenvalues and eigenvectors of the Hilbert matrix H = 1/(n + m + 2), for n, m < size.

H shares its eigenvectors with a tridiagonal integer matrix L, whose eigenvalues θ are far apart
and in the opposite order (lemma 23). Each θ is guessed, and then proved by Sturm's count.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from flint import arb, arb_poly, fmpz_poly
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import plus_minus, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real

# The smallest eigenvalue of H cancels 5.1 bits for each row, and the recurrence loses the rest.
_BITS_PER_ROW = 10
_BISECTIONS = 64


def eigenvalue(size: Rational, k: Rational) -> Real:
    """The k-th largest eigenvalue, from the first row of Hv = λv."""
    if size == 1:
        return mpq(1, 2)
    with precision(_goal(int(size))):
        vector = _eigenvector(int(size), int(k))
        return sum((v / (m + 2) for m, v in enumerate(vector)), arb(0))


def eigenvector_components(
    ns: Sequence[Rational], *, size: Rational, k: Rational, bits: int
) -> list[Real]:
    vector = unit_eigenvector(int(size), int(k))
    return [vector[int(n)] for n in ns]


def unit_eigenvector(size: int, k: int) -> Sequence[Real]:
    """The unit eigenvector of the k-th largest eigenvalue whose component 0 is positive."""
    if size == 1:
        return [mpq(1)]
    with precision(_goal(size)):
        vector = _eigenvector(size, k)
    with precision(working_bits() + size.bit_length()):
        scale = sum((v * v for v in vector), arb(0)).rsqrt()
        return [scale * v for v in vector]


def _goal(size: int) -> int:
    return working_bits() + _BITS_PER_ROW * size


def _eigenvector(size: int, k: int) -> list[arb]:
    """Scaled so that component 0 is 1. Not finite if θ could not be isolated."""
    goal = working_bits()
    matrix = commuting_matrix(size)
    with precision(1.5 * goal):
        guess = matrix.newton(matrix.bisect(k))
        theta = matrix.isolate(k, guess, guess * arb(2) ** -goal)
    return matrix.solution(theta)[:size]


class Tridiagonal:
    """A positive definite integer matrix with this diagonal, and −couplings[i] < 0 beside it."""

    def __init__(self, diagonal: Sequence[int], couplings: Sequence[int]) -> None:
        # The 1 lets the recurrence take a last step, to a positive multiple of det(L − θ).
        self._rows = list(zip([0, *couplings], diagonal, [*couplings, 1], strict=True))
        previous, minor = fmpz_poly(), fmpz_poly([1])
        for left, middle, _ in self._rows:
            previous, minor = minor, fmpz_poly([middle, -1]) * minor - left * left * previous
        self._determinant = minor

    def solution(self, theta: arb) -> list[arb]:
        """The v with v₀ = 1 that solves (L − θ)v = 0. Its extra entry is 0 at an eigenvalue."""
        vector = [arb(0), arb(1)]
        for left, middle, right in self._rows:
            vector.append(((middle - theta) * vector[-1] - left * vector[-2]) / right)
        return vector[1:]

    def isolate(self, k: int, guess: arb, radius: arb) -> arb:
        """Lemma 24: a ball around the k-th smallest eigenvalue, or NaN if the guess misses it."""
        counts = self._count_below(guess - radius), self._count_below(guess + radius)
        return guess + plus_minus(radius) if counts == (k - 1, k) else arb.nan()

    def _count_below(self, theta: arb) -> int | None:
        vector = self.solution(theta)
        if not all(v > 0 or v < 0 for v in vector):
            return None
        return sum((one > 0) != (other > 0) for one, other in pairwise(vector))

    def bisect(self, k: int) -> float:
        """Heuristic: the k-th smallest eigenvalue, by counting negative pivots in floats."""
        rows = [(float(left * left), float(middle)) for left, middle, _ in self._rows]
        low, high = 0.0, float(max(map(sum, self._rows)))
        for _ in range(_BISECTIONS):
            theta, pivot, count = (low + high) / 2, 1.0, 0
            for square, middle in rows:
                pivot = (middle - theta - square / pivot) or 1e-100
                count += pivot < 0
            low, high = (theta, high) if count < k else (low, theta)
        return high

    def newton(self, start: float) -> arb:
        """Heuristic: the eigenvalue near `start`, to about the working precision."""
        determinant = arb_poly(self._determinant)
        slope, theta = determinant.derivative(), arb(start)
        for _ in range((working_bits() // 16).bit_length()):
            theta = (theta - determinant(theta).mid() / slope(theta).mid()).mid()
        return theta


@lru_cache(maxsize=2)
def commuting_matrix(size: int) -> Tridiagonal:
    """L of lemma 23."""
    b = [i * (i + 1) * (size - i) * (size + i + 1) for i in range(size + 1)]
    return Tridiagonal([b[i - 1] + b[i] + 2 * i * i for i in range(1, size + 1)], b[1:size])
