"""The least-squares coefficients: eqs. (S6) to (S8) on t = tmin … tmax. See `problem.py`."""

import math
from collections.abc import Sequence
from typing import Any

from precise_ilt.arithmetic.balls import chunks, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.finite.basis import Basis, Target
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.exact import exact_coefficients
from precise_ilt.finite.problem import Problem
from precise_ilt.kernels.choice import KernelChoice

GUARD_BITS = 40


def least_squares(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    kernel: KernelChoice,
    sigma: Rational | None,
    constraint: str | None,
    covariance: Covariance | None,
    bits: int,
    **basis_parameters: Any,
) -> list[list[list[Real]]]:
    """g by α, ω and t."""
    basis = Basis.of(**basis_parameters)
    problem = Problem(basis, covariance, constraint == "area")
    targets = [basis.target(kernel, omega, sigma) for omega in omegas]
    wanted = [basis.position(t) for t in ts]
    goal = bits + max(map(problem.lost_bits, alphas)) + GUARD_BITS
    tables: list[list[list[Real]]] = [[] for _ in alphas]
    for run in chunks(targets, basis.size * math.ceil(goal / 256)):
        with precision(goal):
            for table, rows in zip(tables, _solved(problem, alphas, run, wanted), strict=True):
                table += rows
    return tables


def _solved(
    problem: Problem, alphas: Sequence[Rational], targets: Sequence[Target], wanted: Sequence[int]
) -> list[list[list[Real]]]:
    """Exact numbers where lemma 28 finds them, and otherwise balls. One f serves every α."""
    known: list[list[dict[int, Real]]] = [
        [exact_coefficients(problem, target, alpha) for target in targets] for alpha in alphas
    ]
    if any(n not in g for by_target in known for g in by_target for n in wanted):
        solutions = problem.solutions(alphas, problem.basis.projections(targets), targets)
        for by_target, solution in zip(known, solutions, strict=True):
            for i, g in enumerate(by_target):
                g.update({n: solution[n, i] for n in wanted if n not in g})
    return [[[g[n] for n in wanted] for g in by_target] for by_target in known]
