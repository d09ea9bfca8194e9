"""The least-squares coefficients: eqs. (S6) to (S8) on t = tmin … tmax. See `problem.py`."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from flint import arb, arb_mat

from precise_ilt.arithmetic.balls import chunks, log2_size, precision, working_bits
from precise_ilt.arithmetic.cache import remembered
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.refine import short_of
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
    precisions = tuple(in_words(bits + problem.lost_bits(alpha) + GUARD_BITS) for alpha in alphas)
    tables: list[list[list[Real]]] = [[] for _ in alphas]
    with precision(max(precisions)):
        for run in chunks(targets, basis.size * math.ceil(max(precisions) / 256)):
            solved = _solved(problem, tuple(alphas), tuple(run), precisions, wanted, bits)
            for table, rows in zip(tables, solved, strict=True):
                table += rows
    return tables


def in_words(bits: float) -> int:
    """The rest of a machine word costs nothing, and lets similar requests share their work."""
    return 64 * math.ceil(bits / 64)


def _solved(
    problem: Problem,
    alphas: tuple[Rational, ...],
    targets: tuple[Target, ...],
    precisions: tuple[int, ...],
    wanted: Sequence[int],
    bits: int,
) -> list[list[list[Real]]]:
    """Exact numbers where lemma 28 finds them, and otherwise balls."""
    known = _exactly(problem, alphas, targets)
    if all(n in g for by_target in known for g in by_target for n in wanted):
        return [[[g[n] for n in wanted] for g in by_target] for by_target in known]
    solutions = _in_balls(problem, alphas, targets, precisions)
    return [
        [
            entries_at(wanted, g, column, bits)
            for g, column in zip(by_target, solution.transpose().tolist(), strict=True)
        ]
        for by_target, solution in zip(known, solutions, strict=True)
    ]


# A loop over t, with a call for each, finds all of g in these two.
@remembered(megabytes=8)
def _exactly(
    problem: Problem, alphas: Sequence[Rational], targets: Sequence[Target]
) -> list[list[dict[int, Real]]]:
    return [[exact_coefficients(problem, target, alpha) for target in targets] for alpha in alphas]


@remembered(megabytes=16)
def _in_balls(
    problem: Problem,
    alphas: Sequence[Rational],
    targets: Sequence[Target],
    precisions: Sequence[int],
) -> list[arb_mat]:
    """One f serves every α."""
    return list(problem.solutions(alphas, problem.basis.projections(targets), targets, precisions))


def entries_at(
    wanted: Sequence[int], known: Mapping[int, Real], g: Sequence[arb], bits: int
) -> list[Real]:
    """Each is known, or else a ball, which says how many bits it lacks if it is too wide."""
    if min(x.rel_accuracy_bits() for x in g) < bits:
        g = _with_shortfalls(g, bits)
    return [known.get(n, g[n]) for n in wanted]


def _with_shortfalls(g: Sequence[arb], bits: int) -> list[arb]:
    """Heuristic: an entry that is lost in its error is as large as the least that is not."""
    least = min((log2_size(x) for x in g if x.rel_accuracy_bits() > 0), default=math.inf)

    def missing(x: arb) -> float:
        if not x.is_finite():
            return working_bits() / 2
        if x.rel_accuracy_bits() > 0:
            return bits - int(x.rel_accuracy_bits())
        return bits + (log2_size(x) - least if log2_size(x) > least else 0)

    return [x if x.rel_accuracy_bits() >= bits else short_of(missing(x), x) for x in g]
