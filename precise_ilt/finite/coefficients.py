"""The least-squares coefficients g = (aA + α)⁻¹ f on t = a … tmax, with A = 1/(t + t′)."""

from collections.abc import Sequence
from math import comb

from flint import arb, arb_mat, fmpz_mat

from precise_ilt.arithmetic.balls import ball, log2_size, precision
from precise_ilt.arithmetic.exact import Rational

# The smallest eigenvalue of a Hilbert matrix loses log₂(1 + √2)⁴ bits with each row.
_BITS_PER_ROW = 5.1


def coefficients(size: int, xs: Sequence[Rational], alpha: Rational, bits: int) -> arb_mat:
    """A row for each t/a = 1 … size, and a column for each x = aω."""
    lost = _BITS_PER_ROW * size
    if alpha:
        lost = min(lost, max(0.0, -log2_size(ball(alpha))))
    with precision(bits + lost + 40):
        targets = arb_mat([[(-n * ball(x)).exp() for x in xs] for n in range(1, size + 1)])
        if alpha == 0:
            return arb_mat(hilbert_inverse(size)) * targets
        matrix = arb_mat([[1 / arb(n + m + 2) for m in range(size)] for n in range(size)])
        for n in range(size):
            matrix[n, n] += ball(alpha)
        return matrix.solve(targets, nonstop=True, algorithm="precond")


def hilbert_inverse(size: int) -> fmpz_mat:
    """Lemma 11: the inverse of 1/(n + m), for n, m = 1 … size. Its entries are integers."""
    times = range(1, size + 1)
    factor = {n: (-1) ** n * n * comb(size + n, n) * comb(size, n) for n in times}
    return fmpz_mat([[factor[n] * factor[m] // (n + m) for m in times] for n in times])
