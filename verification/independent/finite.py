"""Finite matrices: least squares, Backus-Gilbert, and the truncated Hilbert matrix."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cache, cached_property, lru_cache
from math import perm
from typing import Any, TypeAlias

from mpmath import mp

from .bases import whole
from .formulas import formula
from .kernels import NAMES, Kernel
from .moments import laplace
from .precision import Function, Number

Matrix: TypeAlias = list[list[Number]]


def solve(matrix: Matrix, right: list[Number]) -> list[Number]:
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


@dataclass(frozen=True)
class Problem:
    """The times, their functions b_t, and the range of every integral over omega."""

    tmax: Number
    a: Number = 1
    tmin: Number = None
    period: Number = None
    parity: str = "even"
    threshold: Number = 0
    ceiling: Number = mp.inf
    covariance: Sequence[Sequence[Number]] | None = None
    rounding: Number = field(default_factory=lambda: 64 * mp.eps)

    @cached_property
    def steps(self) -> range:
        """Kept from its first use, before guard digits would show the inputs' rounding."""
        first = 1 if self.tmin is None else whole(self.tmin / self.a)
        return range(first, whole(self.tmax / self.a) + 1)

    def position(self, t: Number) -> int:
        return self.steps.index(whole(t / self.a))

    def basis(self) -> list[list[tuple[int, Number]]]:
        """Each b_t as the signs and the times of its exponentials."""
        times = [self.a * mp.mpf(n) for n in self.steps]
        if self.period is None:
            return [[(1, t)] for t in times]
        sign = {"even": 1, "odd": -1}[self.parity]
        # In the middle, rounding must not keep an odd b_t from vanishing.
        mirrors = [t if self.same(2 * t, self.period) else self.period - t for t in times]
        return [[(1, t), (sign, mirror)] for t, mirror in zip(times, mirrors, strict=True)]

    def same(self, x: Number, y: Number) -> bool:
        """Equal but for the rounding of the inputs."""
        return bool(mp.almosteq(x, y, self.rounding, 0))

    def guard_digits(self, alpha: Number) -> int:
        most = 2 * len(self.steps)
        return min(most, max(0, int(-mp.log10(alpha)))) if alpha and not self.covariance else most

    def integral(self, rate: Number, power: int = 0, centre: Number = 0) -> Number:
        """Of (omega - centre)^power exp(-rate omega)."""
        if rate <= 0 and self.ceiling == mp.inf:
            raise ValueError("the integral diverges")

        def primitive(omega: Number) -> Number:
            if omega == mp.inf:
                return mp.zero
            x = mp.mpf(omega) - centre
            if rate == 0:
                return x ** (power + 1) / (power + 1)
            terms = (perm(power, k) * x ** (power - k) / rate ** (k + 1) for k in range(power + 1))
            return -mp.exp(-rate * omega) * mp.fsum(terms)

        return primitive(self.ceiling) - primitive(self.threshold)

    def vector(self, of_time: Function) -> list[Number]:
        return [mp.fsum(sign * of_time(t) for sign, t in terms) for terms in self.basis()]

    def matrix(self, of_time: Function, alpha: Number, staggered: bool = False) -> Matrix:
        """The lower triangle of aA + alpha, or of aA + alpha a B."""
        basis, of_time = self.basis(), cache(of_time)

        def entry(i: int, j: int) -> Number:
            gram = mp.fsum(u * v * of_time(x + y) for u, x in basis[i] for v, y in basis[j])
            if staggered:
                gram += (-1) ** (i + j) * gram
            penalty = self.a * self.covariance[i][j] if self.covariance else int(i == j)
            return self.a * gram + alpha * penalty

        return [[entry(i, j) for j in range(i + 1)] for i in range(len(basis))]

    def moments(
        self, kernel: str | Function | None, omega: Number, sigma: Number, rates: Sequence[Number]
    ) -> list[Number]:
        """The integrals of kappa exp(-rate omega)."""
        if kernel is None:
            return [mp.exp(-rate * omega) for rate in rates]
        if not isinstance(kernel, str):
            kappa = kernel
        elif kernel in NAMES:
            kappa = named = Kernel(kernel, omega, sigma)
            if self.ceiling == mp.inf:
                return [named.laplace(rate, self.threshold) for rate in rates]
        else:
            kappa = formula(kernel, omega, sigma)
        features = omega, self.threshold + 2 * omega
        edges = sorted(
            {self.threshold, *(x for x in features if self.threshold < x < self.ceiling)}
        )
        return laplace(kappa, rates, edges, self.ceiling)


def all_coefficients(
    problem: Problem,
    omega: Number,
    alpha: Number,
    kernel: str | Function | None = None,
    sigma: Number = None,
    weight: Number = 0,
    staggered: str = "no",
    constraint: str = "none",
) -> list[Number]:
    """The discrete form of eq. (S7): g solves (a A + alpha) g = f, for every t."""

    def rate(time: Number) -> Number:
        # On the border weight = time, rounding must not pick a side.
        return mp.zero if problem.same(time, weight) else time - weight

    # The inputs keep their rounding: the solution is far less sensitive to them than to A.
    with mp.extradps(problem.guard_digits(alpha)):
        matrix = problem.matrix(lambda t: problem.integral(rate(t)), alpha, staggered == "yes")
        times = list({t for terms in problem.basis() for _, t in terms})
        moments = problem.moments(kernel, omega, sigma, [rate(t) for t in times])
        free = solve(matrix, problem.vector(dict(zip(times, moments, strict=True)).__getitem__))
        if constraint == "none":
            return free
        (area,) = problem.moments(kernel, omega, sigma, [mp.zero])
        return _with_area(problem, matrix, free, area)


def _with_area(problem: Problem, matrix: Matrix, free: list[Number], area: Number) -> list[Number]:
    """Add the multiple of W^-1 R that makes a R.g the area: Lagrange's condition."""
    areas = problem.vector(problem.integral)
    direction = solve(matrix, areas)
    multiplier = (area / problem.a - mp.fdot(areas, free)) / mp.fdot(areas, direction)
    return [x + multiplier * y for x, y in zip(free, direction, strict=True)]


def all_backus_gilbert(problem: Problem, omega: Number, alpha: Number) -> list[Number]:
    """The least spread about omega at unit area, for every t."""
    with mp.extradps(problem.guard_digits(alpha)):
        matrix = problem.matrix(lambda t: problem.integral(t, 2, omega), alpha)
        return _with_area(problem, matrix, [mp.zero] * len(matrix), mp.one)


def coefficients(t: Number, **arguments: Any) -> Number:
    problem = Problem(
        **{x.name: arguments.pop(x.name) for x in fields(Problem) if x.name in arguments}
    )
    return all_coefficients(problem, **arguments)[problem.position(t)]


def backus_gilbert(t: Number, omega: Number, alpha: Number, **arguments: Any) -> Number:
    problem = Problem(**arguments)
    return all_backus_gilbert(problem, omega, alpha)[problem.position(t)]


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
