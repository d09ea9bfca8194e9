"""The one finite problem that `table`, `check` and `reconstruct` solve (lemma 40):

    (aA + α) g = f,        or with a covariance        (aA + α a B) g = f.

The constraint a Σ_t g_t R_t = area adds the multiple of R to f that meets it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import arb, arb_mat, fmpq_mat

from precise_ilt.arithmetic.balls import (
    LN2,
    as_fmpq,
    ball,
    largest,
    log2_size,
    precision,
    side_by_side,
    working_bits,
)
from precise_ilt.arithmetic.cache import remembered
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.errors import InputError
from precise_ilt.finite.basis import Basis, Target
from precise_ilt.finite.cauchy_matrix import inverse_gram
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.inverse import Inverse, inverse, solve_above

# Up to this spread in e^(−t·threshold), one error bound for all of g is good enough.
_MOST_UNEVEN = 8


@dataclass(frozen=True)
class Problem:
    basis: Basis
    covariance: Covariance | None = None
    constrained: bool = False

    def solutions(
        self,
        alphas: Sequence[Rational],
        f: arb_mat,
        targets: Sequence[Target],
        precisions: Sequence[int] | None = None,
    ) -> Iterator[arb_mat]:
        """For each α, g in the shape of the targets' f. Not finite if the precision is too low.

        That is the working precision, unless each α is given its own.
        """
        basis = self.basis
        areas = [basis.area_of(target) for target in targets] if self.constrained else []
        right = side_by_side(f, basis.areas()) if self.constrained else f
        for alpha, bits in zip(alphas, precisions or [working_bits()] * len(alphas), strict=True):
            with precision(bits):
                if alpha == 0 and self._is_cauchy:
                    solved = inverse_gram(basis) * right
                elif self._alpha_suffices(alpha) and right.ncols() < basis.size:
                    solved = solve_above(_gram(basis) + ball(alpha), ball(alpha), right)
                else:
                    solved = _regulated_inverse(self, alpha).times(right)
            yield self._constrain(solved, areas) if self.constrained else solved

    def solve(self, gram: arb_mat, alpha: Rational, right: arb_mat) -> arb_mat:
        """(gram + α)⁻¹ right, or (gram + α a B)⁻¹ right."""
        return self.inverse(gram, alpha).times(right)

    def inverse(self, gram: arb_mat, alpha: Rational) -> Inverse:
        matrix = gram + arb_mat(self.regulator(alpha))
        # Heuristic: f_t falls like e^(−t·threshold), and g_t like that over the diagonal.
        slowest = (min(t for _, t in its) for its in self.basis.exponentials)
        scales = [
            (ball(-t * self.basis.threshold).exp() / largest([matrix[n, n]])).mid()
            for n, t in enumerate(slowest)
        ]
        return inverse(matrix, scales)

    def regulator(self, alpha: Rational) -> fmpq_mat:
        """α, or α a B."""
        if self.covariance is not None:
            return self.covariance.matrix * as_fmpq(alpha * self.basis.a)
        matrix = fmpq_mat(self.basis.size, self.basis.size)
        for n in range(self.basis.size):
            matrix[n, n] = as_fmpq(alpha)
        return matrix

    def _constrain(self, solved: arb_mat, areas: Sequence[arb]) -> arb_mat:
        """From the solutions for each f and, in the last column, for R."""
        *free, along = solved.transpose().tolist()
        *reached, slope = (self.basis.areas().transpose() * solved * ball(self.basis.a)).entries()
        multiples = [(area - x) / slope for area, x in zip(areas, reached, strict=True)]
        return arb_mat(free).transpose() + arb_mat([along]).transpose() * arb_mat([multiples])

    @property
    def _is_cauchy(self) -> bool:
        basis = self.basis
        return basis.period is None and basis.ceiling is None and not basis.staggered

    def _alpha_suffices(self, alpha: Rational) -> bool:
        """Whether the matrix is aA + α. Heuristic: and 1/α is a good bound on its inverse."""
        if self.covariance is not None or not alpha:
            return False
        even = self.basis.times[-1] * self.basis.threshold <= _MOST_UNEVEN
        return bool(even) and self.lost_bits(alpha) < self.lost_bits(0 * alpha)

    def require_unique(self, alpha: Rational) -> None:
        """Lemma 39: the regulator must hold whatever the b_t leave free."""
        basis = self.basis
        if basis.period is None or not (vectors := basis.null_vectors()):
            return
        null = fmpq_mat([[vector.get(n, 0) for n in range(basis.size)] for vector in vectors])
        if (null * self.regulator(alpha) * null.transpose()).rank() < len(vectors):
            where = "with odd parity b_t is 0 at period/2, and " * basis.odd
            cause = "the covariance is singular there too" if alpha else "alpha is 0"
            raise InputError(
                f"the solution is not unique: {where}the b_t repeat beyond period/2, and {cause}; "
                f"take tmax {'below' if basis.odd else 'at most'} {shown(basis.period / 2)}"
            )

    def lost_bits(self, alpha: Rational) -> float:
        """Heuristic: log₂ of the condition number of the regulated matrix."""
        basis = self.basis
        lost = basis.size * _bits_per_row(basis)
        rate = 2 * basis.smallest_time - basis.weight
        if rate < 0 and basis.ceiling is not None:  # the integrals pile up at the ceiling
            lost += float(-rate * (basis.ceiling - basis.threshold)) / LN2
        if not alpha:
            return lost
        if self.covariance is not None:
            least = min(row[n] for n, row in enumerate(self.covariance.rows))
            if not least:
                return lost
            alpha *= basis.a * least / 2**12
        top = basis.a / rate if rate > 0 else None
        size = ball(basis.a) * basis.integral(rate) if top is None else ball(top)
        by_alpha = max(0.0, log2_size(size / ball(alpha)))
        singular = basis.period is not None and basis.period < 2 * basis.times[-1]
        return by_alpha if singular or basis.null_vectors() else min(lost, by_alpha)


@remembered(megabytes=64)
def _regulated_inverse(problem: Problem, alpha: Rational) -> Inverse:
    """Every block of a table, and every energy of a loop, has the same."""
    return problem.inverse(_gram(problem.basis), alpha)


@remembered(megabytes=8)
def _gram(basis: Basis) -> arb_mat:
    return basis.gram()


def _bits_per_row(basis: Basis) -> float:
    """Heuristic: how fast polynomials in e^(−aω) that are small on its range can grow at −1."""
    length = math.inf if basis.ceiling is None else basis.a * (basis.ceiling - basis.threshold)
    span = -math.expm1(-max(1e-100, float(length)))
    bits = 2 * math.acosh(4 / span - 1) / LN2
    late = float(max(0, 2 * basis.steps[0] - 2 - basis.weight / basis.a))
    return bits + 2 * math.log2(1 + late / basis.size) + _mirror_bits(basis)


def _mirror_bits(basis: Basis) -> float:
    """Heuristic, fitted: what a period near twice the last time adds for each row."""
    if basis.period is None or not basis.times[-1]:
        return 0.0
    gap = float(basis.period / basis.times[-1] - 2)
    return (1.7 if basis.ceiling is None and gap >= 0 else 2.8) / (1 + 3 * max(0.0, gap))
