"""What a vector g proves about every ρ ≥ 0 that fits the data (lemma 42)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import fmpq_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import as_fmpq, as_mpq, ball, log2_size, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.finite.basis import Basis
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.positivity.inequality import Slack, unproved_place
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.named import NamedKernel

Coefficients = Sequence[Rational]


@dataclass(frozen=True)
class Data:
    """C_t = ∫ ρ b_t, and if staggered − (−1)^(t/a) ∫ ρ′ b_t, with the covariance Σ of the mean."""

    basis: Basis
    mean: tuple[Rational, ...]
    covariance: Covariance

    def later(self, count: int) -> "Data":
        """Without the first `count` times."""
        basis = replace(self.basis, steps=self.basis.steps[count:])
        rows = (row[count:] for row in self.covariance.rows[count:])
        return Data(basis, self.mean[count:], Covariance(rows))

    def moments(self, g: Coefficients) -> tuple[Rational, Rational]:
        """g·C and gᵀΣg, exactly."""
        row = fmpq_mat([[as_fmpq(x) for x in g]])
        variance = (row * self.covariance.matrix * row.transpose())[0, 0]
        return sum((x * c for x, c in zip(g, self.mean, strict=True)), mpq(0)), as_mpq(variance)


def is_at_most(data: Data, chi2: Rational, g: Coefficients, end: Rational) -> bool:
    """g·C + √(χ² gᵀΣg) ≤ end, exactly."""
    central, variance = data.moments(g)
    return bool(central <= end and chi2 * variance <= (end - central) ** 2)


def excludes_every_density(data: Data, chi2: Rational, g: Coefficients) -> bool:
    """Whether g proves that no density fits: Σ g b ≥ 0, and yet g·C + √(χ² gᵀΣg) < 0."""
    central, variance = data.moments(g)
    negative = central < 0 and chi2 * variance < central**2
    return bool(negative) and violation(data.basis, g, None, 1) is None


def violation(
    basis: Basis, g: Coefficients, kernel: EnergyFunction | None, sign: int
) -> Rational | None:
    """None if Σ g b ≥ sign·κ is proved, and if staggered also −Σ (−1)^(t/a) g b ≥ 0.

    Otherwise an energy at which one of them fails, or could not be proved.
    """
    if sign < 0 and isinstance(kernel, NamedKernel) and not any(g):
        return None  # the named kernels are positive
    with precision(_bits(g)):
        place = unproved_place(Slack(basis, g, kernel, sign))
        if place is None and basis.staggered:
            alternating = [x if n % 2 else -x for n, x in zip(basis.steps, g, strict=True)]
            place = unproved_place(Slack(basis, alternating, None, 1))
    return place


def _bits(g: Coefficients) -> int:
    """Heuristic: the sum cancels at most as many digits as the coefficients have."""
    sizes = [log2_size(ball(x)) for x in g if x]
    spread = max(sizes, default=0) - min(sizes, default=0)
    return 64 * math.ceil((320 + min(spread, 1000)) / 64)
