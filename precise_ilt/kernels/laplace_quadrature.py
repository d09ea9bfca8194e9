"""Laplace transforms of a kernel without a closed form, by one rule for all rates (lemma 27)."""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    largest,
    log2_size,
    plus_minus,
    precision,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import GaussRule, Region, absolute_integral, plan
from precise_ilt.kernels.function import Decay, EnergyFunction, no_decay
from precise_ilt.kernels.integral import in_logarithm, mass, span


@runtime_checkable
class KnowsExponentialDecay(Protocol):
    def damped_decay(self, start: arb, rate: Rational) -> Decay:
        """The decay of κ(ω) e^(−rate·(ω − start)), for a rate of either sign."""

    def converges(self, rate: Rational) -> bool:
        """Whether ∫ |κ| e^(−rate·ω) is proved finite."""


def by_quadrature(
    kernel: EnergyFunction,
    rates: Sequence[Rational],
    threshold: Rational,
    ceiling: Rational | None = None,
) -> list[arb]:
    """The errors are small beside e^(−rate·T) ∫ |κ| e^(−min(rates)·(ω − T)), T the threshold."""
    bits, slowest, fastest = working_bits(), min(rates), max(rates)
    origin = 1 / (max(fastest, -slowest) or mpq(1))

    def majorant(y: Region) -> arb:
        """In y = ω − threshold, for every rate."""
        corners = (-ball(rate) * end for rate in (slowest, fastest) for end in (y.low, y.high))
        damping = largest(exponent.upper().exp() for exponent in corners)
        shift = ball(threshold)
        return kernel.majorant(Region(y.low + shift, y.high + shift, y.height)) * damping

    def tail(y: arb) -> arb:
        start = y + ball(threshold)
        return _damped_decay(kernel, start, slowest).integral(start) * (-ball(slowest) * y).exp()

    with precision(ESTIMATE_BITS):
        if ceiling is None:
            size = absolute_integral(majorant, mpq(0), origin) + mass(majorant, tail, origin)
            log2_error = log2_size(size) - bits - 16
            stop = span(tail, origin, log2_error)
            cut = tail(ball(origin) * ball(stop).exp())
        else:
            origin, stop, cut = ceiling - threshold, mpq(0), arb(0)
            log2_error = log2_size(absolute_integral(majorant, mpq(0), origin)) - bits - 16
        near = plan(majorant, mpq(0), origin, log2_error)
        far = (
            plan(in_logarithm(majorant, origin), mpq(0), stop, log2_error)
            if stop
            else GaussRule([], arb(0))
        )
        error = plus_minus(near.error + far.error + cut)
    with precision(bits + 64 + max(near.extra_bits(), far.extra_bits())):
        nodes = near.nodes()
        for u, weight in far.nodes():
            y = ball(origin) * u.exp()
            nodes.append((y, weight * y))
        terms = [weight * kernel(ball(threshold) + y) for y, weight in nodes]
        # Lattice times are evenly spaced, so few different factors lead from one to the next.
        factors: dict[Rational, list[arb]] = {}
        values, previous = {}, mpq(0)
        for rate in sorted(set(rates)):
            if (step := rate - previous) not in factors:
                factors = {step: [(-ball(step) * y).exp() for y, _ in nodes]}
            terms = [term * factor for term, factor in zip(terms, factors[step], strict=True)]
            values[rate], previous = sum(terms, error) * ball(-rate * threshold).exp(), rate
        return [values[rate] for rate in rates]


def _damped_decay(kernel: EnergyFunction, start: arb, rate: Rational) -> Decay:
    if isinstance(kernel, KnowsExponentialDecay):
        return kernel.damped_decay(start, rate)
    return kernel.decay(start).times(Decay(arb(1), ball(rate) * start) if rate >= 0 else no_decay())
