"""The eigenvectors of the infinite Hilbert matrix, and the two bases made of them (lemma 21)."""

from collections.abc import Sequence

from flint import acb, arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.continuum.mellin import PHASE_BITS, eigenvalue, smallness_bits
from precise_ilt.lattice.generating import generating_matrix
from precise_ilt.lattice.hahn import scaled_hahn
from precise_ilt.lattice.hilbert import Hilbert

# Energies share a list of series coefficients, whose memory grows as the square of the precision.
_MAX_SHARED_BITS = 16_000


def norm(s: Rational) -> tuple[arb, arb]:
    """The real and imaginary parts of N_s of eq. (24), for s ≠ 0."""
    with precision(working_bits() + PHASE_BITS + smallness_bits(s)):
        mu = acb(0.5, ball(s))
        factor = mu.gamma()
        numerator = (2 * arb.pi()).sqrt() * acb(0, ball(-2 * s)).gamma() * factor
        value = numerator / (mu * factor).conjugate()
        return value.real, value.imag


def hilbert_eigenvector(ns: Sequence[Rational], *, s: Rational, bits: int) -> list[arb]:
    """x_n^(1/2 + is) of eq. (S16) at rising indices n."""
    with precision(bits + PHASE_BITS):
        return scaled_hahn(eigenvalue(s), s, [int(n) for n in ns])


def time_basis(
    ts: Sequence[Rational], *, s: Rational, a: Rational, shift: Rational, bits: int
) -> Sequence[Real]:
    """v̄_s(t, a) of eq. (28) at rising times: √(D |λ_s|²/a) F_n(s), with n = t/a.

    For any λ it is √(M/a) F_n, with the measure M of `hilbert.py`.
    """
    indices = [int(t / a) for t in ts]
    if s == 0:
        return [mpq(0)] * len(indices)
    with precision(bits + PHASE_BITS):
        scale = (_squared_normalisation(s, shift) * eigenvalue(s) / ball(a)).sqrt()
        return scaled_hahn(scale, s, indices, shift)


def energy_basis(
    omegas: Sequence[Rational], *, s: Rational, a: Rational, shift: Rational, bits: int
) -> Sequence[Real]:
    """v_s(ω, a) of eq. (23) at each ω. With q = e^(−aω) the paper has

        √(2πa) u_s(1 − q) q |λ_s|² ₂F₁(1/2 + is, 3/2 + is; 2; q)/|N_s|,

    and Pfaff's transformation makes it √(aD) G(s, aω), which is eq. (S31) and is computed here
    (lemma 21). G = z ₂F₁(1/2 + is, 1/2 − is; 2; −z) with z = q/(1 − q), and D = |λ_s|⁴/|N_s|².
    For any λ it is the transform of the vectors e^(−(n + λ/2)aω), normalised in the same way.
    """
    if s == 0:
        return [mpq(0)] * len(omegas)
    matrix = Hilbert(shift, shift / 2)
    bits += PHASE_BITS
    guarded = bits + _generating_loss(s, a * max(omegas)) + matrix.guard_bits
    width = len(omegas) if guarded < _MAX_SHARED_BITS else 1
    with precision(bits):
        scale = (_squared_normalisation(s, shift) * ball(a)).sqrt()
        values = []
        for start in range(0, len(omegas), width):
            with precision(guarded):
                xs = [ball(a * omega) for omega in omegas[start : start + width]]
                row = generating_matrix([acb(ball(s))], xs, matrix).entries()
            values += [scale * value.real for value in row]
    return values


def _squared_normalisation(s: Rational, shift: Rational) -> arb:
    """D = M/|λ_s|². For λ = 2 that is the paper's |λ_s|⁴/|N_s|² = 2s(s² + 1/4) tanh πs."""
    return Hilbert(shift, shift / 2).numerator(ball(s)) / arb.pi()


def _generating_loss(s: Rational, x: Rational) -> float:
    """Heuristic: the branches of G cancel like s, and its series in z like e^(2|s|√z)."""
    return smallness_bits(s) + (1.2 * abs(int(s)) if x > 2 else 0)
