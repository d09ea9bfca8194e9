"""The coefficients of a kernel in Chebyshev polynomials of e^(−a(ω − threshold)) (lemma 37).

With cos(θ/2) = sech u the integrand is analytic at the threshold, and falls like κ e^(−u).
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, repeat
from operator import mul
from typing import TYPE_CHECKING, Any

from flint import acb, acb_mat, arb
from gmpy2 import bincoef, mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    chunks,
    complex_plus_minus,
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
from precise_ilt.kernels.exact_laplace import Term, by_parts, exponential_terms
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.integral import mass, span
from precise_ilt.kernels.laplace_quadrature import KnowsExponentialDecay, damped_decay

if TYPE_CHECKING:
    from precise_ilt.kernels.formulas.places import PowerEnd

_MAX_EXACT_DEGREE = 1000
_NEAR_ROOT = mpq(1, 2**12)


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

    def closed(part: Any) -> dict[int, Real]:
        terms = _closed_terms(part, a)
        return {int(k): _closed_form(terms, int(k), a, threshold) for k in orders} if terms else {}

    if found := closed(function) or by_parts(function, closed):
        return [found[int(k)] for k in orders]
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
        tanh = largest((x + sine) / (x + 1 - sine) for x in (near, far)).sqrt()
        height = 2 * u.height * tanh / ball(self.a)
        energies = Region(self.energy(near - sine), self.energy(far), height)
        return self.kernel.majorant(energies) * self.factor((near + 1 - sine).rsqrt(), u.height)

    def factor(self, sech: arb, height: arb) -> arb:
        """At least |sech u cos kθ|, from bounds on |sech u| and |Im u|."""
        return sech * (2 * self.order * height * sech).cosh()

    def point(self, u: arb) -> tuple[arb, arb]:
        """u and κ, times the Jacobian if the variable is another."""
        return u, self.kernel(self.energy(_square(u.sinh())))

    def tail(self, u: arb) -> arb:
        start = self.energy(_square(u.sinh()))
        beyond = damped_decay(self.kernel, start, self.a / 2).integral(start)
        return beyond * ball(self.a) / (2 * u.sinh())


def _square(x: arb) -> arb:
    """Arb's power of a ball around 0 is NaN."""
    return x * x


@dataclass(frozen=True)
class NearRoot:
    """The integrand in v = u^(1/root), where κ has a power at the threshold."""

    f: Integrand
    end: "PowerEnd"

    @property
    def power(self) -> int:
        return 2 * self.end.order + self.end.root - 1

    def stop(self) -> Rational:
        """Here t is within the end's reach, and u so small that the majorant is sharp."""
        within = (ball(self.end.reach) ** self.end.root * ball(self.f.a)).sqrt() / 2
        return endpoints(within.min(ball(_NEAR_ROOT)).root(self.end.root))[0]

    def majorant(self, v: Region) -> arb:
        box, root = v.box(), self.end.root
        u = box.abs_upper() ** root
        if not u < 1:
            return arb.pos_inf()
        stretch = ((1 + complex_plus_minus(u * u / 3)) / ball(self.f.a)) ** (1 / arb(root))
        kernel = abs(stretch) ** self.end.order * self.end.rest_bound(box * box * stretch)
        return root * box.abs_upper() ** self.power * kernel * self.f.factor(1 / u.cos(), u)

    def point(self, v: arb) -> tuple[arb, arb]:
        root = self.end.root
        u = v**root
        t = (_square(u.sinh()).log1p() / ball(self.f.a)).root(root)
        return u, self.end.density(t) * (v / t) ** (root - 1)


def by_quadrature(f: Integrand, bits: float) -> list[arb]:
    """Every order from one rule, to `bits` bits of ∫ |κ| dθ."""
    pieces: list[tuple[Integrand | NearRoot, Rational, Rational]] = []
    start, one = mpq(0), mpq(1)
    with precision(ESTIMATE_BITS):
        for end in getattr(f.kernel, "ends", ()):
            near = NearRoot(f, end)
            if near.power < 0:
                raise InputError(
                    "the Chebyshev coefficients diverge, since at the threshold the kernel grows "
                    "like 1/sqrt(w - threshold) or faster; raise the threshold"
                )
            pieces.append((near, start, near.stop()))
            start = near.stop() ** end.root
        first = [*pieces, (f, start, one)]
        size = sum(absolute_integral(g.majorant, low, high) for g, low, high in first)
        log2_error = log2_size(size + mass(f.majorant, f.tail, one)) - bits - 16
        stop = endpoints(ball(span(f.tail, one, log2_error)).exp())[1]
        pieces.append((f, start, stop))
        rules = [(g, plan(g.majorant, low, high, log2_error)) for g, low, high in pieces]
        error = plus_minus(sum(rule.error for _, rule in rules) + f.tail(ball(stop)))
    # Each product of complex balls may widen them by √2.
    with precision(bits + 64 + f.order // 2 + max(rule.extra_bits() for _, rule in rules)):
        nodes = [(*g.point(x), weight) for g, rule in rules for x, weight in rule.nodes()]
        return [(total + error) * 4 / arb.pi() for total in _sums(nodes, f.order)]


def _sums(nodes: Sequence[tuple[arb, arb, arb]], order: int) -> list[arb]:
    """With z = e^(iθ) and k = mn + j, the sums of z^(mn) z^j are one matrix product."""
    n = math.isqrt(order) + 1
    total = acb_mat(n, n)
    for run in chunks(nodes, 16 * n):
        coarse, fine = [], []
        for u, value, weight in run:
            sinh, cosh = u.sinh_cosh()
            half = acb(1, sinh) / cosh
            *powers, step = accumulate(repeat(half * half, n), mul, initial=acb(1))
            term = acb(weight * value / cosh)
            fine.append(powers)
            coarse.append(list(accumulate(repeat(step, n - 1), mul, initial=term)))
        total += acb_mat(coarse).transpose() * acb_mat(fine)
    return [total[divmod(k, n)].real for k in range(order + 1)]


def _closed_terms(kernel: EnergyFunction, a: Rational) -> Sequence[Term]:
    """Its terms, if it is a polynomial in e^(−aω) plus ω times another; else none."""
    terms = exponential_terms(kernel) or ()
    degrees = (term.rate / a for term in terms)
    whole = all(n.denominator == 1 and 0 <= n <= _MAX_EXACT_DEGREE for n in degrees)
    return terms if whole and all(term.power <= 1 for term in terms) else ()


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
