"""The least-squares coefficients g = (aA + α)⁻¹ f: eqs. (S6) to (S8) on t = a … tmax."""

import math
from collections.abc import Callable, Iterator, Sequence

from flint import arb_mat

from precise_ilt.arithmetic.balls import ball, chunks, largest, log2_size, precision, scaled_rows
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.finite.basis import Basis, Target
from precise_ilt.finite.cauchy_matrix import inverse_gram
from precise_ilt.finite.exact import rational_coefficients
from precise_ilt.kernels.choice import KernelChoice

# The smallest eigenvalue of a Hilbert matrix loses log₂(1 + √2)⁴ bits with each row.
_BITS_PER_ROW = 5.1
_BITS_PER_PERIODIC_ROW = 7.7
_GUARD_BITS = 40


def least_squares(
    ts: Sequence[Rational],
    omegas: Sequence[Rational],
    *,
    alpha: Rational,
    tmax: Rational,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    period: Rational | None,
    threshold: Rational,
    weight: Rational,
    bits: int,
) -> list[tuple[Real, ...]]:
    """g in a row for each t and a column for each ω."""
    basis = Basis(int(tmax / a), a, period, threshold, weight)
    targets = [basis.target(kernel, omega, sigma) for omega in omegas]
    wanted = [int(t / a) - 1 for t in ts]
    columns = [[g[n] for n in wanted] for g in coefficients(basis, targets, alpha, bits)]
    return list(zip(*columns, strict=True))


def coefficients(
    basis: Basis, targets: Sequence[Target], alpha: Rational, bits: int
) -> Iterator[list[Real]]:
    """For each target in turn, g at t = a … tmax."""
    goal = bits + lost_bits(basis, alpha) + _GUARD_BITS
    with precision(goal):
        apply = inverse(basis, alpha)
    for run in chunks(targets, basis.size * math.ceil(goal / 256)):
        exact = [rational_coefficients(basis, target, alpha) for target in run]
        open_ = [target for target, g in zip(run, exact, strict=True) if len(g) < basis.size]
        with precision(goal):
            balls = iter(apply(basis.projections(open_)).transpose().tolist() if open_ else [])
        for g in exact:
            column = next(balls) if len(g) < basis.size else []
            yield [g[n] if n in g else column[n] for n in range(basis.size)]


def lost_bits(basis: Basis, alpha: Rational) -> float:
    """Heuristic: log₂ of the condition number of aA + α."""
    crowding = 2 * math.log2(1 + float(max(0, -basis.weight / basis.a)) / basis.size)
    mirrored = basis.period is not None and basis.period < 3 * basis.size * basis.a
    lost = basis.size * ((_BITS_PER_PERIODIC_ROW if mirrored else _BITS_PER_ROW) + crowding)
    if not alpha:
        return lost
    rate = 2 * basis.smallest_time - basis.weight
    by_alpha = max(0.0, log2_size(ball(basis.a / (rate * alpha))))
    singular = basis.period is not None and basis.period < 2 * basis.size * basis.a
    return by_alpha if singular else min(lost, by_alpha)


def solve(basis: Basis, matrix: arb_mat, right: arb_mat) -> arb_mat:
    """g from (aA + M) g = f for any regulator M. Not finite if the precision is too low.

    Arb's error bound is one for all of g, so the powers of e^threshold are scaled away first.
    """
    rows = [ball(min(times) * basis.threshold).exp().mid() for times in basis.times]
    columns = [1 / (row * largest([matrix[n, n]])) for n, row in enumerate(rows)]
    scaled = scaled_rows(scaled_rows(matrix, rows).transpose(), columns).transpose()
    solution = scaled.solve(scaled_rows(right, rows), nonstop=True, algorithm="precond")
    return scaled_rows(solution, columns)


def inverse(basis: Basis, alpha: Rational) -> Callable[[arb_mat], arb_mat]:
    """Takes f to g, at the working precision."""
    if alpha == 0 and basis.period is None:
        known = inverse_gram(basis)
        return lambda f: known * f
    matrix = basis.gram()
    for n in range(basis.size):
        matrix[n, n] += ball(alpha)
    return lambda f: solve(basis, matrix, f)
