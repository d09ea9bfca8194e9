"""g_{κ,α}(t) of eq. (20) for the Gaussians and the step, with no integral over s (lemma 66).

These kernels are superpositions ∫ w(k) e^(−k(ω − c)/σ) dy along a line k = γ + iy, and the
coefficients of e^(−rω) are δ_α(t, r), which is elementary. Below, x = c/σ.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_mat, arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    LN2,
    ball,
    chunks,
    log2_size,
    plus_minus,
    precision,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.tikhonov import branches, collision_bits
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.kernels.named import NAMED

_HALF = mpq(1, 2)
# The part of the way from the line to the nearest singularity that the strip takes.
_STRIP = mpq(31, 32)
# At 150 bits, the integral over s is faster than more nodes than these.
_MOST_NODES = 15_000


@dataclass(frozen=True)
class GaussianLine:
    gamma: Rational

    def weight(self, k: acb) -> acb:
        return (k * k / 2).exp() / (2 * arb.pi()).sqrt()

    def mass(self) -> arb:
        """At least ∫|w| dy on every line of the strip."""
        return ball((self.gamma * (1 + _STRIP)) ** 2 / 2).exp()

    def tail(self, start: arb) -> arb:
        """At least ∫|w| over |y| ≥ start > 0."""
        return ball(self.gamma**2 / 2).exp() * (start / arb(2).sqrt()).erfc()

    def stop(self, nats: float) -> float:
        """Heuristic: where the tail is e^(−nats)."""
        return math.sqrt(2 * nats + float(self.gamma) ** 2)


class StepLine:
    gamma = _HALF

    def weight(self, k: acb) -> acb:
        return 1 / (2 * k.sin_pi())

    def mass(self) -> arb:
        return 1 / (2 * ball(_STRIP / 2).cos_pi())

    def tail(self, start: arb) -> arb:
        return 2 * (-arb.pi() * start).exp() / arb.pi()

    def stop(self, nats: float) -> float:
        return nats / math.pi


@dataclass(frozen=True)
class Rule:
    """The nodes are y = ±(j + 1/2)·step for j < count, so that no r is real and equal to a t."""

    line: GaussianLine | StepLine
    step: Rational
    count: int
    bits: float

    def error(self, x: Rational) -> arb:
        """Lemma 66, in units of height · √(σ/αt)."""
        gamma, depth = self.line.gamma, self.line.gamma * _STRIP
        on_edge = self.line.mass() * ball(gamma * x + depth * abs(x)).exp()
        on_edge /= ball(gamma - depth).sqrt()
        strip = 2 * on_edge / (2 * arb.pi() * ball(depth / self.step)).expm1()
        tail = self.line.tail(ball((self.count - _HALF) * self.step))
        return strip + tail * ball(gamma * x).exp() / ball(gamma).sqrt()


def choose_rule(
    kernel: KernelChoice,
    omegas: Sequence[Rational],
    sigma: Rational | None,
    ts: Sequence[Rational],
    alpha: Rational,
    bits: float,
) -> Rule | None:
    """Heuristic. None if the kernel has no such form, or is so narrow that it does not pay."""
    if sigma is None or kernel not in ("gaussian", "half-gaussian", "step"):
        return None
    x = float(min(max(omegas) / sigma, 10**9))
    with precision(ESTIMATE_BITS):
        # The coefficients lie below the unit of the error by powers of ωt and of α.
        late = log2_size(ball((max(omegas) + sigma) * max(ts)))
        early = -log2_size(ball((min(omegas) + sigma) * min(ts)))
        log2_alpha = log2_size(ball(alpha))
        bits += max(2 * late, early) + max(log2_alpha, -log2_alpha / 2) + math.log2(1 + x) + 8
        nats = bits * LN2
        best = mpq(min(math.sqrt(nats) / 2, nats / (1 + 2 * x)))
        line = StepLine() if kernel == "step" else GaussianLine(best)
        gamma, depth = float(line.gamma), float(line.gamma * _STRIP)
        on_edge = log2_size(line.mass()) * LN2 + (gamma + depth) * x
    step = 2 * math.pi * depth / (nats + on_edge)
    count = math.ceil(line.stop(nats + gamma * x) / step) + 1
    if count > _MOST_NODES * max(1.0, bits / 150) ** 2:
        return None
    cancelled = (gamma * x + gamma**2 / 2) / LN2 + collision_bits(alpha)
    return Rule(line, mpq(step), count, bits + cancelled + math.log2(count) + 16)


def coefficients(
    kernel: str,
    omegas: Sequence[Rational],
    sigma: Rational,
    ts: Sequence[Rational],
    alpha: Rational,
    rule: Rule,
) -> list[list[arb]]:
    """A row for each centre, and a column for each t."""
    with precision(rule.bits):
        xs, total = [ball(omega / sigma) for omega in omegas], arb_mat(len(omegas), len(ts))
        deltas = _Deltas(ts, alpha)
        for run in chunks(range(rule.count), 4 * (len(xs) + len(ts)) * math.ceil(rule.bits / 256)):
            ks = [acb(ball(rule.line.gamma), ball((j + _HALF) * rule.step)) for j in run]
            left = acb_mat([[(k * x).exp() for k in ks] for x in xs])
            right = deltas.at([k / ball(sigma) for k in ks], [rule.line.weight(k) for k in ks])
            total += left.real * right.real - left.imag * right.imag
        total *= ball(2 * rule.step)  # the nodes with y < 0 give the conjugate
        errors = arb_mat([[plus_minus(rule.error(omega / sigma))] for omega in omegas])
        total += errors * arb_mat([[ball(sigma / (alpha * t)).sqrt() for t in ts]])
        heights = [NAMED[kernel](omega, sigma).height() for omega in omegas]
        return [[h * g for g in row] for h, row in zip(heights, total.tolist(), strict=True)]


class _Deltas:
    """Lemma 15 for Re r > 0: δ_α(t, r) = 2√(rt) sin(s₀ log(r/t))/(α sinh πs₀ (r² − t²))."""

    def __init__(self, ts: Sequence[Rational], alpha: Rational) -> None:
        root, _ = branches(alpha)[0]
        self._powers = 0.5 + acb(0, 1) * root, 0.5 - acb(0, 1) * root
        up, down = ([ball(t) ** power for t in ts] for power in self._powers)
        scale = acb(0, -1) / (ball(alpha) * (arb.pi() * root).sinh())
        self._of_times = acb_mat([down, [-x for x in up]]) * scale
        self._squares = [ball(t * t) for t in ts]

    def at(self, rates: Sequence[acb], factors: Sequence[acb]) -> acb_mat:
        """A row for each r, times its factor, and a column for each t."""
        pairs = zip(rates, factors, strict=True)
        of_rates = acb_mat([[factor * r**power for power in self._powers] for r, factor in pairs])
        rows = zip((of_rates * self._of_times).tolist(), (r * r for r in rates), strict=True)
        return acb_mat(
            [[x / (r2 - t2) for x, t2 in zip(row, self._squares, strict=True)] for row, r2 in rows]
        )
