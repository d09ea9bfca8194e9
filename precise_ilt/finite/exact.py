"""Coefficients that are rational or zero, which no ball could show to be so (lemma 28)."""

from collections import defaultdict
from functools import lru_cache

from flint import fmpq, fmpq_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import as_fmpq, as_mpq
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.finite.basis import Basis, Target
from precise_ilt.finite.problem import Problem
from precise_ilt.kernels.exact_laplace import (
    Exponentials,
    by_parts,
    exact_laplace,
    exponential_terms,
)

MAX_EXACT_SIZE = 256
# With a regulator the fractions grow much faster, and are not short decimals or zero by design.
MAX_REGULATED_EXACT_SIZE = 32


def exact_coefficients(problem: Problem, target: Target, alpha: Rational) -> dict[int, Real]:
    """The entries of g, by their position, that are found to be rational or to vanish."""
    found: dict[int, Real] = {**_rational_coefficients(problem, target, alpha)}
    if len(found) < problem.basis.size:
        found = by_parts(target, lambda part: _rational_coefficients(problem, part, alpha)) | found
    return found


def _rational_coefficients(
    problem: Problem, target: Target, alpha: Rational
) -> dict[int, Rational]:
    found = _in_span(problem, target) if alpha == 0 else {}
    if len(found) < problem.basis.size:
        found |= vanishing(problem) | _by_exact_solve(problem, target, alpha)
    return found


def is_rational(basis: Basis) -> bool:
    """Whether A and R are."""
    return basis.threshold == 0 and basis.ceiling is None


def vanishing(problem: Problem) -> dict[int, Rational]:
    """Where b_t is 0, so is g_t, unless the covariance ties it to another time."""
    zeros = [n for vector in problem.basis.null_vectors() if len(vector) == 1 for n in vector]
    if problem.covariance is not None:
        zeros = [n for n in zeros if sum(map(bool, problem.covariance.rows[n])) == 1]
    return dict.fromkeys(zeros, mpq(0))


def _by_exact_solve(problem: Problem, target: Target, alpha: Rational) -> dict[int, Rational]:
    basis = problem.basis
    if basis.size > (MAX_REGULATED_EXACT_SIZE if alpha else MAX_EXACT_SIZE):
        return {}
    if isinstance(target, mpq) and basis.size > 1 + basis.staggered:
        return {}
    # The threshold only rescales A if each b_t is a single exponential.
    single = all(len({t for _, t in its}) == 1 for its in basis.exponentials)
    rescaled = single and basis.ceiling is None and not (alpha or problem.constrained)
    if not ((is_rational(basis) or rescaled) and (parts := _right_side(problem, target))):
        return {}
    right = fmpq_mat([[as_fmpq(x) for x in part] for part in parts.values()]).transpose()
    solution, found = _rational_matrix(problem, alpha).solve(right).tolist(), {}
    for n, t in enumerate(basis.times):
        shift = (t - basis.weight) * basis.threshold
        terms = {exponent + shift: x for exponent, x in zip(parts, solution[n], strict=True) if x}
        if set(terms) <= {0}:
            found[n] = as_mpq(terms.get(0, fmpq(0)))
    return found


def _right_side(problem: Problem, target: Target) -> dict[Rational, list[Rational]]:
    """e^(t·threshold) f_t = Σ e^exponent · parts[exponent][t]; empty if f has no such form.

    With the constraint, a last entry holds the area in the same way.
    """
    basis = problem.basis
    rows = [
        [(sign, time - basis.weight, t * basis.threshold) for sign, time in its]
        for t, its in zip(basis.times, basis.exponentials, strict=True)
    ]
    if problem.constrained:
        rows.append([(1, mpq(0), mpq(0))])
    parts: dict[Rational, list[Rational]] = defaultdict(lambda: [mpq(0)] * len(rows))
    for n, row in enumerate(rows):
        for sign, rate, shift in row:
            if (terms := _transform(target, rate, basis.threshold)) is None:
                return {}
            for exponent, factor in terms.items():
                parts[exponent + shift][n] += sign * factor
    return parts


def _transform(target: Target, rate: Rational, threshold: Rational) -> Exponentials | None:
    if isinstance(target, mpq):
        return {-rate * target: mpq(1)}
    return exact_laplace(target, rate, threshold)


def _in_span(problem: Problem, target: Target) -> dict[int, Rational]:
    """At α = 0, the kernel Σ q_t b_t has g = q/a whatever the scalar product is.

    If staggered, the even and the odd times are two problems, each with twice the matrix.
    """
    basis, terms = problem.basis, exponential_terms(target)
    if (
        not terms
        or (basis.staggered and problem.constrained)
        or any(term.power or term.offset for term in terms)
    ):
        return {}
    rest: dict[Rational, Rational] = defaultdict(mpq, {term.rate: term.factor for term in terms})
    g = {}
    for n, (t, its) in enumerate(zip(basis.times, basis.exponentials, strict=True)):
        q = rest[t] / sum(sign for sign, time in its if time == t)
        for sign, time in its:
            rest[time] -= sign * q
        g[n] = q / basis.a
    if any(rest.values()):
        return {}
    if not basis.staggered:
        return g
    parities = {n % 2 for n, x in g.items() if x}
    return {n: x / 2 for n, x in g.items() if parities == {n % 2}}


@lru_cache(maxsize=1)
def _rational_matrix(problem: Problem, alpha: Rational) -> fmpq_mat:
    """The regulated matrix at threshold 0, bordered by aR if there is a constraint."""
    basis = problem.basis

    def integral(rate: Rational) -> fmpq:
        return as_fmpq(basis.a / rate)

    matrix = fmpq_mat(basis.gram_from(integral)) + problem.regulator(alpha)
    if not problem.constrained:
        return matrix
    areas = basis.areas_from(integral)
    rows = [[*row, area] for row, area in zip(matrix.tolist(), areas, strict=True)]
    return fmpq_mat([*rows, [*areas, 0]])
