"""g_{κ,α}(t) of eq. (20) for a Gaussian kernel, with no quadrature (lemma 66).

The ascending series of g_α is smeared term by term, so a table is the product of the kernels'
moments and the powers of the times. Below, x = c/σ and τ = σt.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, groupby, repeat
from operator import mul
from typing import NamedTuple

from flint import acb, arb, arb_mat

from precise_ilt.arithmetic.balls import (
    LN2,
    ball,
    complex_plus_minus,
    log2_size,
    precision,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.tikhonov import branches, collision_bits
from precise_ilt.kernels.choice import groups
from precise_ilt.kernels.named import NamedKernel

KERNELS = "gaussian", "half-gaussian"

_GUARD_BITS = 48
_MAX_REACH = 5000
_MATRIX_BYTES = 16e6


class Band(NamedTuple):
    """Times that share one product."""

    taus: Sequence[Rational]
    terms: int
    bits: float


def is_fast(energies: int, ct: Rational, tau: Rational, bits: float) -> bool:
    """Heuristic: whether the series beats the quadrature, for the largest centre and time."""
    return bool(ct + tau * tau <= min(_MAX_REACH, 15 * bits * (1 + 16 / energies) ** 0.4))


def coefficients(
    kernels: Sequence[NamedKernel], ts: Sequence[Rational], alpha: Rational, bits: int
) -> list[list[arb]]:
    """A row for each of these Gaussians, which share a width, and a column for each t."""
    sigma, centre = kernels[0].sigma, max(kernel.centre for kernel in kernels)
    goal = bits + collision_bits(alpha) + _GUARD_BITS
    sizes = [size(centre * t, sigma * t, alpha, goal) for t in ts]
    bands = []
    for _, alike in groupby(zip(ts, sizes, strict=True), lambda pair: pair[1][0].bit_length()):
        times, its_sizes = zip(*alike, strict=True)
        largest = max(its_sizes)
        runs = groups([sigma * t for t in times], _rows_that_fit(*largest))
        bands += [Band(taus, *largest) for taus in runs]
    terms, most_bits = max(sizes)
    xs = [kernel.centre / sigma for kernel in kernels]
    with precision(most_bits):
        runs = groups(xs, _rows_that_fit(2 * terms, most_bits))
        rows = [row for run in runs for row in series(run, bands, alpha)]
    with precision(goal):
        heights = [kernel.height() * ball(sigma) for kernel in kernels]
        return [[height * x for x in row] for height, row in zip(heights, rows, strict=True)]


def series(xs: Sequence[Rational], bands: Sequence[Band], alpha: Rational) -> list[list[arb]]:
    """Lemma 66 for the height 1/σ. Not finite if a band has too few terms to bound its tail."""
    rows = [[arb(0)] * sum(len(band.taus) for band in bands) for _ in xs]
    for root, count in branches(alpha):
        power = 0.5 - acb(0, 1) * root
        scale = acb(0, -count) / (ball(alpha) * (arb.pi() * root).sinh())
        moments = _moments(xs, power, 2 * max(band.terms for band in bands))
        first = 0
        for taus, terms, bits in bands:
            with precision(bits):
                factors = [scale * (power * ball(tau).log()).exp() for tau in taus]
                for row, sums in zip(rows, _sums(xs, moments, taus, terms), strict=True):
                    for i, (factor, total) in enumerate(zip(factors, sums, strict=True), first):
                        row[i] += (factor * total).real
            first += len(taus)
    return rows


def _sums(
    xs: Sequence[Rational], moments: Sequence[Sequence[acb]], taus: Sequence[Rational], terms: int
) -> list[list[acb]]:
    """Σ_k τ^(2k) n_2k for each x and τ. The tail is added to the last term."""
    tau, last, parts = max(taus), 2 * terms, []
    for x, n in zip(xs, moments, strict=True):
        tail = 2 * (abs(n[last - 1]) * ball(tau) + abs(n[last]) * ball(tau * tau))
        halving = 2 * (tau * abs(x) + tau * tau) <= last + 1
        even = list(n[:last:2])
        even[-1] += complex_plus_minus(tail if halving else arb.nan())
        parts += [[z.real for z in even], [z.imag for z in even]]
    powers = [list(accumulate(repeat(ball(y * y), terms - 1), mul, initial=arb(1))) for y in taus]
    sums = (arb_mat(parts) * arb_mat(powers).transpose()).tolist()
    return [list(map(acb, *pair)) for pair in zip(sums[::2], sums[1::2], strict=True)]


def _moments(xs: Sequence[Rational], power: acb, last: int) -> list[list[acb]]:
    """n_j = ∫₀^∞ u^(power + j) e^(−(u − x)²/2) du/Γ(power + j + 1), for j = 0 … last."""
    reciprocals = [1 / (power + j) for j in range(1, last + 1)]
    table = []
    for x in xs:
        slope, before, moments = ball(x), _moment(x, power), [_moment(x, power + 1)]
        for reciprocal in reciprocals:
            before, following = moments[-1], (moments[-1] * slope + before) * reciprocal
            moments.append(following)
        table.append(moments)
    return table


def _moment(x: Rational, nu: acb) -> acb:
    """∫₀^∞ u^(ν − 1) e^(−(u − x)²/2) du/Γ(ν)"""
    z = acb(ball(-x * x / 2))
    even = z.hypgeom_1f1((1 - nu) / 2, 0.5) * ((nu + 1) / 2).rgamma()
    odd = z.hypgeom_1f1(1 - nu / 2, 1.5) * (nu / 2).rgamma()
    return (even + ball(x) * arb(2).sqrt() * odd) * arb.const_sqrt_pi() / 2 ** (nu / 2)


def size(phase: Rational, width: Rational, alpha: Rational, goal: float) -> tuple[int, float]:
    """Heuristic: the terms and the precision for ct and τ. The terms cancel like e^(ct + τ²/2)."""
    ct, tau = float(phase), float(width)

    def log_term(j: int) -> float:  # by the saddle point of Cauchy's formula for the exponential
        inverse_radius = max(1e-300, (ct + math.sqrt(ct * ct + 4 * j * tau * tau)) / (2 * j))
        return (j + ct / inverse_radius) / 2 + j * math.log(inverse_radius)

    s0 = max(0.0, math.log(2 * math.pi) - LN2 * log2_size(ball(alpha))) / math.pi
    terms = math.ceil(ct + tau * tau) + 2
    while log_term(2 * terms - 2) > -goal * LN2:
        terms += 1 + terms // 32
    # Each step of the recurrence turns a box, and so widens it.
    turning = 2 * s0 * math.log2(2 + 2 * terms / (1 + s0))
    return terms, goal + (ct + tau * tau / 2) / LN2 + turning


def _rows_that_fit(terms: int, bits: float) -> int:
    return max(1, int(_MATRIX_BYTES / (terms * (80 + bits / 8))))
