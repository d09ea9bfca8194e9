"""The Laplace transform of a kernel above a threshold: ∫ κ(ω) e^(−rate·ω) dω (lemma 25)."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import accumulate, pairwise
from operator import mul

from flint import acb, arb, arb_mat, fmpz_poly
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import as_fmpq, ball, chunks, plus_minus, precision, working_bits
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.errors import InputError
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.laplace_quadrature import KnowsExponentialDecay, by_quadrature
from precise_ilt.kernels.named import Cauchy, Gaussian, NamedKernel, Step

_GUARD_BITS = 48
_ATTEMPTS = 8
# Far out, Arb's erfc returns only an upper bound.
_FAR_TAIL = 1000
_BITS_PER_TERM = math.log2(3 + math.sqrt(8))


def laplace(
    kernel: EnergyFunction,
    rates: Sequence[Rational],
    threshold: Rational,
    ceiling: Rational | None = None,
) -> list[arb]:
    """At the working precision. Raises InputError unless the integrals are proved finite.

    A closed form has that relative accuracy in each value. For the rest see `by_quadrature`.
    """
    if ceiling is None and not converges(kernel, min(rates)):
        raise InputError(
            f"the integral of the kernel times exp({shown(-min(rates))} omega) up to infinity "
            + (
                "diverges"
                if isinstance(kernel, NamedKernel)
                else "diverges or is not provably finite"
            )
            + "; give a ceiling"
        )
    if isinstance(kernel, Gaussian):
        return _accurately(partial(_gaussian_between, kernel, threshold, ceiling), rates)
    if isinstance(kernel, Cauchy):
        return _accurately(partial(_between, partial(_cauchy, kernel), threshold, ceiling), rates)
    if isinstance(kernel, Step) and converges(kernel, min(rates)):
        step = partial(_between, partial(_step, kernel), threshold, ceiling)
        return [x for run in chunks(rates, working_bits()) for x in _accurately(step, run)]
    return by_quadrature(kernel, rates, threshold, ceiling)


def converges(kernel: EnergyFunction, rate: Rational) -> bool:
    """Whether ∫ |κ| e^(−rate·ω) up to infinity is proved finite."""
    if isinstance(kernel, KnowsExponentialDecay):
        return kernel.converges(rate)
    if isinstance(kernel, Step):
        return bool(rate * kernel.sigma > -1)
    return isinstance(kernel, Gaussian) or rate >= 0


def _between(
    above: Callable[[Rational, Sequence[Rational]], list[arb]],
    threshold: Rational,
    ceiling: Rational | None,
    rates: Sequence[Rational],
) -> list[arb]:
    """Lemma 32: the difference of an antiderivative."""
    whole = above(threshold, rates)
    if ceiling is None:
        return whole
    return [x - y for x, y in zip(whole, above(ceiling, rates), strict=True)]


def _gaussian_between(
    kernel: Gaussian, threshold: Rational, ceiling: Rational | None, rates: Sequence[Rational]
) -> list[arb]:
    """Lemma 32: below the integrand's peak the difference would cancel, so ω is mirrored."""
    upward = partial(_gaussian, kernel.height(), kernel.centre, kernel.sigma)
    downward = partial(_gaussian, kernel.height(), -kernel.centre, kernel.sigma)

    if ceiling is None:
        return upward(threshold, rates)
    rising = [rate for rate in rates if ceiling < kernel.centre - rate * kernel.sigma**2]
    others = sorted(set(rates) - set(rising))
    mirrored = _between(downward, -ceiling, -threshold, [-rate for rate in rising])
    straight = _between(upward, threshold, ceiling, others)
    values = dict(zip(rising + others, mirrored + straight, strict=True))
    return [values[rate] for rate in rates]


def _accurately(
    formula: Callable[[Sequence[Rational]], list[arb]], rates: Sequence[Rational]
) -> list[arb]:
    """Make up for what the formula loses to cancellation and to large exponents."""
    goal, guard, pending = working_bits(), _GUARD_BITS, list(rates)
    values: dict[Rational, arb] = {}
    for _ in range(_ATTEMPTS):
        with precision(goal + guard):
            values.update(zip(pending, formula(pending), strict=True))
        pending = [rate for rate in pending if values[rate].rel_accuracy_bits() < goal]
        if not pending:
            break
        guard = 2 * guard + goal // 2
    return [values[rate] for rate in rates]


def _gaussian(
    height: arb, c: Rational, sigma: Rational, threshold: Rational, rates: Sequence[Rational]
) -> list[arb]:
    x, half = (threshold - c) / sigma, arb(0.5)
    scale = height * ball(sigma) * half.sqrt()

    bits, values = working_bits(), []
    for rate, decay in zip(rates, exponentials(rates, c), strict=True):
        b = rate * sigma
        if (z := x + b) > _FAR_TAIL:
            tricomi = ball(z * z / 2).hypgeom_u(half, half)
            values.append(ball(-x * x / 2 - rate * threshold).exp() * tricomi)
        else:
            values.append(decay * _growth(b, bits) * _gaussian_tail(z, bits))
    return [scale * value for value in values]


@lru_cache(maxsize=4096)
def _growth(b: Rational, bits: int) -> arb:
    return ball(b * b / 2).exp()


@lru_cache(maxsize=4096)
def _gaussian_tail(z: Rational, bits: int) -> arb:
    """√π erfc(z/√2). On even grids of times and centres the same z come again and again."""
    return (ball(z) * arb(0.5).sqrt()).erfc() * arb.const_sqrt_pi()


def exponentials(rates: Sequence[Rational], energy: Rational) -> list[arb]:
    """Each e^(−rate·energy) from the one before, since few gaps between rates differ."""
    gaps = [later - earlier for earlier, later in pairwise([mpq(0), *rates])]
    factors = {gap: ball(-gap * energy).exp() for gap in set(gaps)}
    return list(accumulate((factors[gap] for gap in gaps), mul))


def _cauchy(kernel: Cauchy, threshold: Rational, rates: Sequence[Rational]) -> list[arb]:
    gap, sigma = ball(threshold - kernel.centre), ball(kernel.sigma)

    def transform(rate: Rational) -> arb:
        if rate == 0:
            return arb.atan2(sigma, gap)
        z = ball(rate) * acb(gap, -sigma)
        return ball(-rate * threshold).exp() * (z.exp() * z.expint(1)).imag

    return [transform(rate) / arb.pi() for rate in rates]


def _step(kernel: Step, threshold: Rational, rates: Sequence[Rational]) -> list[arb]:
    """Lemma 26: 1/(1 + y) is replaced by a polynomial, and integrated term by term."""
    c, sigma = kernel.centre, kernel.sigma
    x, bs = (threshold - c) / sigma, tuple(rate * sigma for rate in rates)
    terms, error = _reciprocal(working_bits())
    y = ball(-abs(x)).exp()
    powers = arb_mat([[term * y**k] for k, term in enumerate(terms)])
    above = _moments_above(bs, working_bits())
    at_threshold = exponentials(rates, threshold)
    if x >= 0:
        sums = [y * e * s for e, s in zip(at_threshold, (above * powers).entries(), strict=True)]
    else:
        below, whole = _moments_below(bs, working_bits())
        cut, at_centre, sums = below * powers, exponentials(rates, c), []
        for i, b in enumerate(bs):
            resonant = terms[int(b)] * ball(-x) if b.denominator == 1 and b < len(terms) else 0
            sums.append(at_centre[i] * (whole[i, 0] + resonant) - at_threshold[i] * cut[i, 0])
    return [ball(sigma) * total / (1 + plus_minus(error)) for total in sums]


@lru_cache(maxsize=8)
def _reciprocal(bits: int) -> tuple[list[arb], arb]:
    """A polynomial's coefficients, and its relative distance from 1/(1 + y) on [0, 1]."""
    chebyshev = fmpz_poly.chebyshev_t(math.ceil(bits / _BITS_PER_TERM))(fmpz_poly([1, -2]))
    peak = chebyshev(-1)
    quotient = (peak - chebyshev) // fmpz_poly([1, 1])
    return [arb(term) / peak for term in quotient.coeffs()], 1 / arb(peak)


@lru_cache(maxsize=2)
def _moments_above(bs: tuple[Rational, ...], bits: int) -> arb_mat:
    """1/(k + 1 + b). All centres of one width share them."""
    ks = range(len(_reciprocal(bits)[0]))
    return arb_mat([[1 / (k + 1 + b) for k in ks] for b in map(as_fmpq, bs)])


@lru_cache(maxsize=2)
def _moments_below(bs: tuple[Rational, ...], bits: int) -> tuple[arb_mat, arb_mat]:
    """1/(k − b) or else 0, and the polynomial's sum over both kinds."""
    terms, _ = _reciprocal(bits)
    ks = range(len(terms))
    below = arb_mat([[1 / (k - b) if k != b else 0 for k in ks] for b in map(as_fmpq, bs)])
    return below, (_moments_above(bs, bits) + below) * arb_mat([[term] for term in terms])
