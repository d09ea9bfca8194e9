"""The Laplace transforms that are finite sums Σ q e^r with rational q and r (lemma 28)."""

from collections import defaultdict
from collections.abc import Sequence
from math import perm
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.named import Cauchy, Gaussian, HalfGaussian

Exponentials: TypeAlias = dict[Rational, Rational]
"""The factor q of each exponent r."""


class Term(NamedTuple):
    """factor · ω^power · e^(offset − rate·ω)"""

    factor: Rational
    power: int
    offset: Rational
    rate: Rational


def exponential_terms(kernel: object) -> Sequence[Term] | None:
    """A kernel that is a sum of such terms says so in its attribute `terms`."""
    return getattr(kernel, "terms", None)


def exact_laplace(
    kernel: EnergyFunction, rate: Rational, threshold: Rational
) -> Exponentials | None:
    """None if the transform is not known to have this form."""
    if isinstance(kernel, HalfGaussian):
        return {mpq(0): mpq(1)} if rate == threshold == 0 else None
    if isinstance(kernel, Gaussian):
        c, b = kernel.centre, rate * kernel.sigma
        return {b * b / 2 - rate * c: mpq(1, 2)} if c - threshold == b * kernel.sigma else None
    if isinstance(kernel, Cauchy):
        x = (threshold - kernel.centre) / kernel.sigma
        return {mpq(0): (2 - x) / 4} if rate == 0 and x in (-1, 0, 1) else None
    if (terms := exponential_terms(kernel)) is None:
        return None
    total: Exponentials = defaultdict(mpq)
    for factor, k, offset, own_rate in terms:
        s = rate + own_rate
        moments = (perm(k, j) * threshold ** (k - j) / s ** (j + 1) for j in range(k + 1))
        total[offset - s * threshold] += factor * sum(moments)
    return total
