"""The coefficients of Backus and Gilbert: unit area, and the least spread about ω₀ (lemma 40).

g = W⁻¹R/(a R·W⁻¹R),        W = aA + α (or + α a B),        A = ∫ (ω − ω₀)² b_t b_t′ dω
"""

from collections.abc import Sequence
from typing import Any

from flint import arb, arb_mat, fmpq_mat

from precise_ilt.arithmetic.balls import as_fmpq, as_mpq, ball, log2_size, precision
from precise_ilt.arithmetic.cache import remembered
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.finite.basis import Basis
from precise_ilt.finite.coefficients import GUARD_BITS, entries_at, in_words
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.exact import MAX_REGULATED_EXACT_SIZE, is_rational, vanishing
from precise_ilt.finite.problem import Problem

# At α = 0 the fractions stay short for longer.
_MAX_UNREGULATED_EXACT_SIZE = 64


def backus_gilbert(
    alphas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    omega: Rational,
    covariance: Covariance | None,
    bits: int,
    **basis_parameters: Any,
) -> list[list[Real]]:
    """g by α and t."""
    basis = Basis.of(**basis_parameters)
    problem, rows = Problem(basis, covariance, constrained=True), []
    spread_bits = 2 * abs(log2_size(ball(omega + 1 / basis.times[-1] if basis.times[-1] else 1)))
    wanted = [basis.position(t) for t in ts]
    for alpha in alphas:
        most = MAX_REGULATED_EXACT_SIZE if alpha else _MAX_UNREGULATED_EXACT_SIZE
        with precision(in_words(bits + problem.lost_bits(alpha) + spread_bits + GUARD_BITS)):
            if is_rational(basis) and basis.size <= most:
                g = _exactly(problem, omega, alpha)
                rows.append([g[n] for n in wanted])
            else:
                balls = _in_balls(problem, omega, alpha)
                rows.append(entries_at(wanted, vanishing(problem), balls, bits))
    return rows


@remembered(megabytes=8)
def _in_balls(problem: Problem, omega: Rational, alpha: Rational) -> list[arb]:
    areas = problem.basis.areas()
    direction = problem.solve(_gram(problem.basis, omega), alpha, areas)
    area = ball(problem.basis.a) * (areas.transpose() * direction)[0, 0]
    return [x / area for x in direction.entries()]


@remembered(megabytes=8)
def _gram(basis: Basis, omega: Rational) -> arb_mat:
    return arb_mat(basis.gram_from(lambda rate: ball(basis.a) * _spread(basis, omega, rate)))


@remembered(megabytes=8)
def _exactly(problem: Problem, omega: Rational, alpha: Rational) -> list[Real]:
    basis = problem.basis
    gram = basis.gram_from(lambda rate: as_fmpq(basis.a * _factor(-omega, rate)))
    areas = fmpq_mat(basis.size, 1, basis.areas_from(lambda rate: as_fmpq(1 / rate)))
    direction = (fmpq_mat(gram) + problem.regulator(alpha)).solve(areas)
    area = as_fmpq(basis.a) * (areas.transpose() * direction)[0, 0]
    return [as_mpq(x / area) for x in direction.entries()]


def _spread(basis: Basis, omega: Rational, rate: Rational) -> arb:
    """Lemma 38: ∫ (ω − omega)² e^(−rate·ω) dω."""

    def beyond(end: Rational) -> arb:
        if rate == 0:
            return ball(-((end - omega) ** 3) / 3)
        return ball(_factor(end - omega, rate)) * ball(-rate * end).exp()

    return beyond(basis.threshold) - (0 if basis.ceiling is None else beyond(basis.ceiling))


def _factor(gap: Rational, rate: Rational) -> Rational:
    return gap**2 / rate + 2 * gap / rate**2 + 2 / rate**3
