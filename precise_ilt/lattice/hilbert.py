"""The Hilbert matrix H = 1/(n + m + λ), and its spectral measure (lemma 7).

On t = tmin + na, with the weight e^(weight·ω), aA is this matrix for λ = (2 tmin − weight)/a. The
paper has λ = 2. For every λ ≥ 1 the eigenvalues are |λ_s|² = π/cosh πs, and

    ⟨b|φ(H)|b′⟩ = ∫₀^∞ ds M(s) φ(|λ_s|²) A(s) B(s),      M = 2s tanh πs |Γ(λ − 1/2 + is)|²/Γ(λ)²,

where A = Σ bₙ F_n(s) is the transform of b. For λ = 2, M = D |λ_s|² as in `coefficients.py`.
"""

import math
from dataclasses import dataclass

from flint import acb, arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.arithmetic.trapezoid import Envelope
from precise_ilt.continuum.filters import log_gamma

_HALF = mpq(1, 2)


@dataclass(frozen=True)
class Hilbert:
    shift: Rational
    """λ"""
    damping: Rational
    """d = (tmin − weight)/a: an energy gives the vector |ω⟩ₙ = e^(−(n + d)aω)."""

    @classmethod
    def of(cls, a: Rational, tmin: Rational | None, weight: Rational) -> "Hilbert":
        first = 1 if tmin is None else tmin / a
        return cls(2 * first - weight / a, first - weight / a)

    @property
    def first(self) -> Rational:
        """tmin/a"""
        return self.shift - self.damping

    @property
    def guard_bits(self) -> float:
        """Heuristic: what the series of G cancel beyond the paper's case."""
        return 4 * abs(float(self.shift - 2))

    def gammas(self, s: acb) -> acb:
        """Γ(λ − 1/2 + is) Γ(λ − 1/2 − is)/Γ(λ)²"""
        if self.shift == 2:
            return arb.pi() * (s * s + 0.25) / (arb.pi() * s).cosh()
        x, i_s = ball(self.shift - _HALF), acb(0, 1) * s
        return (x + i_s).gamma() * (x - i_s).gamma() * ball(self.shift).rgamma() ** 2

    def numerator(self, s: arb) -> arb:
        """M cosh πs, so that Tikhonov's weight is W = numerator/(π + α cosh πs)."""
        return 2 * s * (arb.pi() * s).sinh() * self.gammas(acb(s)).real

    def poles(self, depth: int) -> list[tuple[acb, acb]]:
        """The poles of the numerator with 0 < Im s < depth, each with its residue."""
        x = self.shift - _HALF
        if x.denominator == 1:  # the zeros of sinh πs cancel them
            return []
        factor = ball(x).sin_pi() * ball(2 * x).gamma() * ball(self.shift).rgamma() ** 2
        poles = []
        for k in range(math.ceil(depth - x)):
            poles.append((acb(0, ball(x + k)), acb(0, 2 * ball(x + k) * factor)))
            factor *= ball((2 * x + k) / (k + 1))
        return poles

    def weight_envelope(self, depth: int) -> Envelope:
        """A bound on α|W| along the line Im s = depth, for an even depth."""
        if depth % 2:
            raise ValueError("lemma 7 needs an even depth")
        offset, excess = self.shift - _HALF + depth, 2 * self.shift - 2
        degree = math.ceil(excess)
        ratio = ball(offset).gamma() * ball(offset + degree - excess).rgamma()
        size = 4 * arb.pi() * ratio * ball(self.shift).rgamma() ** 2
        return Envelope(size, ball(offset), arb.pi(), int(degree) + 1)

    def numerator_majorant(self, region: Region) -> arb:
        """At least its absolute value on a region of s; finite only if no pole is there."""
        farthest = region.low.abs_upper().max(region.high.abs_upper())
        gamma = log_gamma(self.shift - _HALF, region).bound() * ball(self.shift).rgamma()
        return 2 * (farthest + region.height) * (arb.pi() * farthest).cosh() * gamma * gamma


PAPER = Hilbert(mpq(2), mpq(1))
