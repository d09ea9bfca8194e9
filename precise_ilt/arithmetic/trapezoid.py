"""The trapezoid rule on [0, ∞), corrected for the poles of the integrand (lemmas 5 and 6)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from flint import acb, arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import LN2, ball, log2_size
from precise_ilt.arithmetic.exact import Rational

# What one more unit of depth costs, in nodes, through the poles that it takes in.
_COST_OF_DEPTH = 4


@dataclass(frozen=True)
class Envelope:
    """The bound |f(σ + id)| ≤ size · (|σ| + offset)^degree · e^(−rate·|σ|) on a horizontal line."""

    size: arb
    offset: arb
    rate: arb
    degree: int = 3

    def times(self, size: arb, growth: arb) -> "Envelope":
        """The envelope of f times a function that is at most size · e^(growth·|σ|)."""
        return replace(self, size=self.size * size, rate=self.rate - growth)

    def reach(self, log2_error: float) -> float:
        """Heuristic: the σ beyond which the integral is below 2^log2_error."""
        cut = 1.0
        for _ in range(3 + self.degree // 4):
            excess = log2_size(self.integral(arb(cut))) + 1 - log2_error
            cut = max(1.0, cut + excess * LN2 / float(self.rate))
        return cut

    def integral(self, start: arb) -> arb:
        """Lemma 6: at least the integral of the envelope over σ ≥ start."""
        if not self.rate > 0:
            return arb.pos_inf()
        power = (start + self.offset + self.degree / self.rate) ** self.degree
        return self.size * power * (-self.rate * start).exp() / self.rate


@dataclass(frozen=True)
class Rule:
    """Nodes step, 2·step, … count·step, and the poles up to the line Im s = depth.

    It serves even integrands that are real on the real line and vanish at 0.
    """

    step: Rational
    count: int
    depth: int
    tuned_to: float | None = None
    """The σ near which the envelopes that chose it are tightest, if not its last node."""

    def nodes(self) -> list[arb]:
        return [ball(j * self.step) for j in range(1, self.count + 1)]

    def pole_weight(self, pole: acb) -> acb:
        """Lemma 5: what multiplies the residue at a simple pole with 0 < Im < depth."""
        return acb(0, -2 * arb.pi()) / ((-2 * pole / ball(self.step)).exp_pi_i() - 1)

    def strip_error(self, on_edge: Envelope) -> arb:
        """Lemma 5: the remainder, from an envelope on the line Im s = depth."""
        return 2 * on_edge.integral(arb(0)) / (2 * arb.pi() * ball(self.depth / self.step)).expm1()

    def tail_error(self, on_axis: Envelope) -> arb:
        """Lemma 6: the nodes that are left out, from an envelope on the real line."""
        shifted = replace(on_axis, offset=on_axis.offset + ball(self.step))
        return shifted.integral(ball(self.count * self.step))


def choose_rule(
    envelope: Callable[[int], Envelope], log2_error: float, integrands: int = 1
) -> Rule:
    """Heuristic: a cheap rule of even depth whose error is near 2^log2_error.

    The integrands share the nodes, but each has poles of its own.
    """
    on_axis = envelope(0)
    cut = on_axis.reach(log2_error)
    # The nodes fall like cut · bits/depth, and the poles rise like the depth.
    bits = max(1.0, log2_size(on_axis.integral(arb(0))) - log2_error)
    cost = _COST_OF_DEPTH * (1 + 3 * integrands) / 4
    depth = 2 * math.ceil(math.sqrt(cut * bits * LN2 / (2 * math.pi * cost)) / 2)
    gain = max(1.0, (log2_size(envelope(depth).integral(arb(0))) + 2 - log2_error) * LN2)
    widest = min(1.0, 2 * math.pi * depth / gain)
    # A short dyadic step makes the nodes exact, and multiplying by them cheap.
    unit = mpq(2) ** (math.floor(math.log2(widest)) - 5)
    step = math.floor(widest / float(unit)) * unit
    return Rule(step, math.ceil(cut / float(step)), depth)
