"""The inverse of aA without a period or a ceiling: a Cauchy matrix, rescaled by the threshold."""

from flint import arb_mat

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.finite.basis import Basis


def cauchy_factors(size: int, shift: Rational) -> list[Rational]:
    """Lemma 11: the uₙ for which uₙuₘ/(n + m + shift) is the inverse of 1/(n + m + shift)."""
    first = 2 + shift
    for k in range(2, size + 1):
        first *= (1 + k + shift) / (k - 1)
    factors = [first]
    for n in range(1, size):
        factors.append(-factors[-1] * (n + size + 1 + shift) * (size - n) / ((n + 1 + shift) * n))
    return factors


def inverse_gram(basis: Basis) -> arb_mat:
    """(aA)⁻¹ at the working precision."""
    size, shift = basis.size, 2 * (basis.steps[0] - 1) - basis.weight / basis.a
    u = [
        ball(factor) * ball((t - basis.weight / 2) * basis.threshold).exp()
        for factor, t in zip(cauchy_factors(size, shift), basis.times, strict=True)
    ]
    by_sum = [ball(1 / (k + shift)) for k in range(2, 2 * size + 1)]
    return arb_mat([[u[n] * u[m] * by_sum[n + m] for m in range(size)] for n in range(size)])
