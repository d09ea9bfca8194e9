"""The coefficients of a kernel in Chebyshev polynomials of e^(−a(ω − threshold)) (lemma 37).

With cos(θ/2) = sech u the integrand is analytic at the threshold, and falls like κ e^(−u).
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, repeat
from operator import mul

from flint import acb, acb_mat, arb
from gmpy2 import bincoef, mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    chunks,
    endpoints,
    largest,
    log2_size,
    plus_minus,
    precision,
)
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.arithmetic.legendre import Region, absolute_integral, plan
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.errors import InputError
from precise_ilt.kernels.choice import KernelChoice, kernel_at
from precise_ilt.kernels.exact_laplace import Term, exponential_terms
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.integral import mass, span
from precise_ilt.kernels.laplace_quadrature import KnowsExponentialDecay, _damped_decay

_MAX_EXACT_DEGREE = 1000


def coefficients(
    orders: Sequence[Rational],
    *,
    omega: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    a: Rational,
    threshold: Rational,
    bits: int,
) -> Sequence[Real]:
    """(2/π) ∫₀^π κ cos kθ dθ for each order k."""
    function = kernel_at(kernel, omega, sigma, threshold, decaying=False)
    if terms := _closed_terms(function, a):
        return [_closed_form(terms, int(k), a, threshold) for k in orders]
    if not isinstance(kernel, str):  # a factor such as 1/π leaves the zeros where they are
        from precise_ilt.kernels.formulas.tree import factored

        factor, shape = (
            kernel_at(part, omega, sigma, threshold, decaying=False) for part in factored(kernel)
        )
        if terms := _closed_terms(shape, a):
            exact = (_closed_form(terms, int(k), a, threshold) for k in orders)
            return [_times(factor(arb(1)), x) for x in exact]
    if isinstance(function, KnowsExponentialDecay) and not function.converges(a / 2):
        raise InputError(
            "the Chebyshev coefficients exist only if the kernel grows more slowly than "
            f"exp(a*w/2), with a = {shown(a)}, which could not be proved; damp it with a step"
        )
    values = by_quadrature(Integrand(function, a, threshold, int(max(orders))), bits)
    return [values[int(k)] for k in orders]


@dataclass(frozen=True)
class Integrand:
    """κ(ω) sech u cos kθ as a function of u, for every k up to `order`."""

    kernel: EnergyFunction
    a: Rational
    threshold: Rational
    order: int

    def energy(self, excess: arb) -> arb:
        """ω at |cosh u|² = 1 + excess."""
        return ball(self.threshold) + excess.log1p() / ball(self.a)

    def majorant(self, u: Region) -> arb:
        sine = _square(u.height.sin()) if u.height < 1.5 else arb(1)
        near, far = (_square(p.sinh()) for p in (u.distance(arb(0)), largest([u.low, u.high])))
        if not near + 1 - sine > 0:
            return arb.pos_inf()
        sech = (near + 1 - sine).rsqrt()
        tanh = largest((x + sine) / (x + 1 - sine) for x in (near, far)).sqrt()
        height = 2 * u.height * tanh / ball(self.a)
        energies = Region(self.energy(near - sine), self.energy(far), height)
        return self.kernel.majorant(energies) * sech * (2 * self.order * u.height * sech).cosh()

    def tail(self, u: arb) -> arb:
        start = self.energy(_square(u.sinh()))
        beyond = _damped_decay(self.kernel, start, self.a / 2).integral(start)
        return beyond * ball(self.a) / (2 * u.sinh())


def _square(x: arb) -> arb:
    """Arb's power of a ball around 0 is NaN."""
    return x * x


def by_quadrature(f: Integrand, bits: float) -> list[arb]:
    """Every order from one rule, to `bits` bits of ∫ |κ| dθ."""
    zero, one = mpq(0), mpq(1)
    with precision(ESTIMATE_BITS):
        size = absolute_integral(f.majorant, zero, one) + mass(f.majorant, f.tail, one)
        log2_error = log2_size(size) - bits - 16
        stop = endpoints(ball(span(f.tail, one, log2_error)).exp())[1]
        rule = plan(f.majorant, zero, stop, log2_error)
        error = plus_minus(rule.error + f.tail(ball(stop)))
    # Each product of complex balls may widen them by √2.
    with precision(bits + 64 + f.order // 2 + rule.extra_bits()):
        return [(total + error) * 4 / arb.pi() for total in _sums(f, rule.nodes())]


def _sums(f: Integrand, nodes: Sequence[tuple[arb, arb]]) -> list[arb]:
    """With z = e^(iθ) and k = mn + j, the sums of z^(mn) z^j are one matrix product."""
    n = math.isqrt(f.order) + 1
    total = acb_mat(n, n)
    for run in chunks(nodes, 16 * n):
        coarse, fine = [], []
        for u, weight in run:
            sinh, cosh = u.sinh_cosh()
            half = acb(1, sinh) / cosh
            *powers, step = accumulate(repeat(half * half, n), mul, initial=acb(1))
            term = acb(weight * f.kernel(f.energy(sinh * sinh)) / cosh)
            fine.append(powers)
            coarse.append(list(accumulate(repeat(step, n - 1), mul, initial=term)))
        total += acb_mat(coarse).transpose() * acb_mat(fine)
    return [total[divmod(k, n)].real for k in range(f.order + 1)]


def _closed_terms(kernel: EnergyFunction, a: Rational) -> Sequence[Term]:
    """Its terms, if it is a polynomial in e^(−aω) plus ω times another; else none."""
    terms = exponential_terms(kernel) or ()
    degrees = (term.rate / a for term in terms)
    whole = all(n.denominator == 1 and 0 <= n <= _MAX_EXACT_DEGREE for n in degrees)
    return terms if whole and all(term.power <= 1 for term in terms) else ()


def _times(factor: arb, value: Real) -> arb:
    return factor * (value if isinstance(value, arb) else ball(value))


def _closed_form(terms: Sequence[Term], k: int, a: Rational, threshold: Rational) -> Real:
    """Exact if it is rational, since no ball decides a 0 or a tie."""
    plain: dict[Rational, Rational] = defaultdict(mpq)
    with_log: dict[Rational, Rational] = defaultdict(mpq)
    for factor, power, offset, rate in terms:
        n, exponent = int(rate / a), offset - rate * threshold
        plain[exponent] += factor * threshold**power * _of_power(n, k)
        if power:
            others = (j for j in range(-n, n + 1) if j != k)
            series = sum(_of_power(n, j) * (-1) ** abs(k - j) / abs(k - j) for j in others)
            plain[exponent] += factor * series / a
            with_log[exponent] += 2 * factor * _of_power(n, k) / a
    if not any(with_log.values()) and not any(q for r, q in plain.items() if r):
        return plain[mpq(0)]
    log = arb.const_log2()
    parts = ((ball(q) + ball(with_log[r]) * log) * ball(r).exp() for r, q in plain.items())
    return sum(parts, arb(0))


def _of_power(n: int, k: int) -> Rational:
    """The coefficient of ((1 + cos θ)/2)^n."""
    return mpq(2 * bincoef(2 * n, n + abs(k)), 4**n)
