"""One-sided bounds on a kernel at real energies: near a place, and from a place on (lemma 45)."""

from flint import arb

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.named import Cauchy, Gaussian, NamedKernel, Step


def top_on(kernel: EnergyFunction, sign: int, omega: arb) -> arb:
    """At least sign·κ at those energies of the ball that are in its range; else not finite."""
    value = sign * kernel(omega)
    for end in getattr(kernel, "ends", ()):
        if not value.is_finite():
            value = end.top(sign, omega)
    return value.upper()


def top_over_energy(kernel: EnergyFunction, sign: int, stop: Rational) -> arb | None:
    """At least sign·κ(ω)/ω for 0 < ω ≤ stop, or not finite. None unless κ has a root at 0."""
    for end in getattr(kernel, "ends", ()):
        if end.place == 0:
            top: arb = end.top(sign, arb(0).union(ball(stop)), 1)
            return top
    return None


def top_beyond(kernel: EnergyFunction, sign: int, start: Rational, rate: Rational) -> arb:
    """At least sign·κ(ω) e^(rate·(ω − start)) for all ω ≥ start, where rate ≥ 0; may be +∞."""
    if not isinstance(kernel, NamedKernel):
        from precise_ilt.kernels.formulas.kernel import ExpressionKernel

        if not isinstance(kernel, ExpressionKernel):
            return arb.pos_inf()
        return kernel.top_beyond(sign, start, rate)
    x, slope = (start - kernel.centre) / kernel.sigma, rate * kernel.sigma
    value = kernel(ball(start))
    if sign < 0:  # κ > 0, and the product is least at the start if it rises from there
        rises = isinstance(kernel, Cauchy) and x > 0 and slope * x >= 2
        rises = rises or (isinstance(kernel, Step) and slope >= 1)
        return -value if rises else arb(0)
    if isinstance(kernel, Step):
        return ball(-x).exp() if slope <= 1 else arb.pos_inf()
    falls = x >= slope if isinstance(kernel, Gaussian) else x >= 0 and rate == 0
    return value if falls else arb.pos_inf()
