"""The Laplace transforms that are finite sums Σ q e^r with rational q and r (lemma 28)."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from math import perm
from typing import Any, NamedTuple, TypeAlias

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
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


class Sum(NamedTuple):
    """A kernel that is known only by its terms."""

    terms: Sequence[Term]


def by_parts(kernel: object, exactly: Callable[[Any], Mapping[int, Real]]) -> dict[int, Real]:
    """The entries of a linear function of a kernel such as π e^(−ω) + e^(−2ω).

    `exactly` gives those that it can of each part without its constant, so a zero stays exact.
    """
    parts = [(constant, exactly(Sum(terms))) for constant, terms in getattr(kernel, "parts", ())]
    entries: dict[int, Real] = {}
    for n in set.intersection(*(set(found) for _, found in parts)) if parts else ():
        terms = [
            (constant, found[n])
            for constant, found in parts
            if isinstance(found[n], arb) or found[n]
        ]
        if all(constant is None and not isinstance(x, arb) for constant, x in terms):
            entries[n] = sum((x for _, x in terms), mpq(0))
        else:
            balls = (
                (x if isinstance(x, arb) else ball(x)) * (constant() if constant else 1)
                for constant, x in terms
            )
            entries[n] = sum(balls, arb(0))
    return entries


def exact_laplace(
    kernel: EnergyFunction, rate: Rational, threshold: Rational, ceiling: Rational | None = None
) -> Exponentials | None:
    """None if the transform is not known to have this form."""
    if (terms := exponential_terms(kernel)) is not None:
        return _of_terms(terms, rate, threshold, ceiling)
    whole = _of_named(kernel, rate, threshold)
    if ceiling is None or whole is None:
        return whole
    # Only the Cauchy kernel has such a form at two energies.
    above = _of_named(kernel, rate, ceiling)
    return None if above is None else {r: q - above[r] for r, q in whole.items()}


def _of_named(kernel: EnergyFunction, rate: Rational, threshold: Rational) -> Exponentials | None:
    if isinstance(kernel, HalfGaussian):
        return {mpq(0): mpq(1)} if rate == threshold == 0 else None
    if isinstance(kernel, Gaussian):
        c, b = kernel.centre, rate * kernel.sigma
        return {b * b / 2 - rate * c: mpq(1, 2)} if c - threshold == b * kernel.sigma else None
    if isinstance(kernel, Cauchy):
        x = (threshold - kernel.centre) / kernel.sigma
        return {mpq(0): (2 - x) / 4} if rate == 0 and x in (-1, 0, 1) else None
    return None


def _of_terms(
    terms: Sequence[Term], rate: Rational, threshold: Rational, ceiling: Rational | None
) -> Exponentials | None:
    total: Exponentials = defaultdict(mpq)
    ends = [(threshold, 1)] if ceiling is None else [(threshold, 1), (ceiling, -1)]
    for factor, k, offset, own_rate in terms:
        s = rate + own_rate
        if ceiling is None and s <= 0:
            return None
        for end, sign in ends:
            moments = (perm(k, j) * end ** (k - j) / s ** (j + 1) for j in range(k + 1))
            above = sum(moments) if s else -(end ** (k + 1)) / (k + 1)
            total[offset - s * end] += sign * factor * above
    return total
