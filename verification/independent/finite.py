"""Finite matrices: the least-squares coefficients and the truncated Hilbert matrix."""

from functools import cache, lru_cache

from mpmath import mp

from .bases import whole
from .kernels import Kernel
from .precision import Number


def solve(matrix: list[list[Number]], right: list[Number]) -> list[Number]:
    """Solve a symmetric system, given by its lower triangle, as L D L^T."""
    lower: list[list[Number]] = []
    pivots: list[Number] = []
    forward: list[Number] = []
    for i, entries in enumerate(matrix):
        scaled: list[Number] = []
        for j in range(i):
            scaled.append(entries[j] - mp.fdot(scaled, lower[j]))
        lower.append([x / pivot for x, pivot in zip(scaled, pivots, strict=True)])
        # A pivot lost to rounding gives noise, which the next precision will not confirm.
        pivots.append(entries[i] - mp.fdot(scaled, lower[i]) or mp.eps * entries[i])
        forward.append(right[i] - mp.fdot(forward, lower[i]))
    solution = [y / pivot for y, pivot in zip(forward, pivots, strict=True)]
    for i in reversed(range(len(solution))):
        solution[i] -= mp.fdot((lower[j][i], solution[j]) for j in range(i + 1, len(solution)))
    return solution


def coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    tmax: Number,
    a: Number = 1,
    kernel: str | None = None,
    sigma: Number = None,
    period: Number = None,
    threshold: Number = 0,
    weight: Number = 0,
) -> Number:
    """The discrete form of eq. (S7): g solves (a A + alpha) g = f."""
    size, index = whole(tmax / a), whole(t / a)
    if not 1 <= index <= size:
        raise ValueError("t must lie between a and tmax")

    rounding = 64 * mp.eps

    @cache
    def gram(time: Number) -> Number:
        if time <= weight:
            raise ValueError("the integral diverges")
        return mp.exp((weight - time) * threshold) / (time - weight)

    def source(time: Number) -> Number:
        # On the border weight = time, rounding must not pick a side.
        rate = mp.zero if mp.almosteq(time, weight, rounding, 0) else time - weight
        if kernel is None:
            return mp.exp(-rate * omega)
        return Kernel(kernel, omega, sigma).laplace(rate, threshold)

    condition = 2 * size if alpha == 0 else min(2 * size, max(0, int(-mp.log10(alpha))))
    # The inputs keep their rounding: the solution is far less sensitive to them than to A.
    with mp.extradps(condition):
        forward = [a * mp.mpf(n + 1) for n in range(size)]
        times = [[x] if period is None else [x, period - x] for x in forward]
        matrix = [
            [a * mp.fsum(gram(x + y) for x in row for y in column) for column in times[: i + 1]]
            for i, row in enumerate(times)
        ]
        for entries in matrix:
            entries[-1] += alpha
        return solve(matrix, [mp.fsum(map(source, row)) for row in times])[index - 1]


@lru_cache(maxsize=16)
def _hilbert_eigensystem(size: int, digits: int) -> tuple[Number, Number]:
    """Ascending eigenvalues, and eigenvectors in columns, of eq. (S15) cut to `size`."""
    # The smallest gap is about 10^(-1.53 size) and the smallest component its square root.
    with mp.workdps(digits + 5 * size // 2 + 5):
        rows = [[mp.one / (n + m + 2) for m in range(size)] for n in range(size)]
        values, vectors = mp.eigsy(mp.matrix(rows))
    return values, vectors


def _column(size: Number, k: Number) -> int:
    if not 1 <= k <= size:
        raise ValueError("k must lie between 1 and size")
    return whole(size) - whole(k)


def hilbert_spectrum(size: Number, k: Number) -> Number:
    """The k-th largest eigenvalue."""
    column = _column(size, k)
    return _hilbert_eigensystem(whole(size), mp.dps)[0][column]


def hilbert_eigenvector(size: Number, k: Number, n: Number) -> Number:
    """Component n of its unit eigenvector, with component 0 positive."""
    column = _column(size, k)
    vectors = _hilbert_eigensystem(whole(size), mp.dps)[1]
    return vectors[whole(n), column] * mp.sign(vectors[0, column])
