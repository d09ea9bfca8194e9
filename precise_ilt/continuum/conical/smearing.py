"""The factor that holds ω, smeared with kernels in the form of lemma 14 (lemma 61)."""

from collections.abc import Sequence

from flint import arb, arb_mat

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    LN2,
    ball,
    log2_size,
    plus_minus,
    precision,
    scaled_rows,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.conical.domains import Domain
from precise_ilt.continuum.conical.factors import Factor, weighted_term
from precise_ilt.continuum.conical.legendre import Stieltjes
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.kernels.sampling import Sampling


def smeared(
    domain: Domain,
    centres: Sequence[Rational],
    ts: Sequence[Rational],
    alpha: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
) -> tuple[Factor, arb_mat]:
    """The factor, and what its integral misses for each centre and time."""
    with precision(ESTIMATE_BITS):
        gain = (1 + 2 * ball(alpha).rsqrt()) / ball(alpha)
        lost = max(0.0, log2_size(gain)) + float(domain.decay_exponent(max(ts))) / LN2
        sampling = domain.sampling(kernel, centres, sigma, bits + lost)
        by_centre = [[plus_minus(gain * sampling.error * mass)] for mass in sampling.masses]
        by_time = [ball(domain.envelope_time(t)).rsqrt() / ball(domain.time_factor(t)) for t in ts]
        return _factor(domain, sampling), arb_mat(by_centre) * arb_mat([by_time])


def _factor(domain: Domain, sampling: Sampling) -> Factor:
    def peaks() -> tuple[list[arb], arb_mat]:
        energies, weights, _ = sampling.samples()
        xs = [omega * ball(domain.unit) for omega in energies]
        return xs, _without_specks(weights, list(map(domain.of_energy.scale, xs)), scales)

    def exponentials() -> tuple[list[arb], arb_mat]:
        factors, ys = zip(*map(domain.exponential, sampling.rates), strict=True)
        amplitudes = sampling.samples().amplitudes
        return list(map(ball, ys)), scaled_rows(amplitudes, list(map(ball, factors)))

    # Heuristic: each function of ω is about (ω · unit)^(−1/2), as the masses' envelope is.
    scales = [mass * ball(domain.unit).rsqrt() for mass in sampling.masses]
    terms = [weighted_term(domain.of_energy, peaks, scales)] if peaks()[0] else []
    if sampling.rates:
        terms.append(weighted_term(Stieltjes(), exponentials, scales))
    return Factor(terms, scales)


def _without_specks(weights: arb_mat, by_row: Sequence[arb], by_column: Sequence[arb]) -> arb_mat:
    """Weights below the precision, as balls around 0: a wide range of sizes slows a product."""
    floors = [scale * arb(2) ** -working_bits() for scale in by_column]
    entries = [
        plus_minus(w) if abs(w) * size < floor else w
        for row, size in zip(weights.tolist(), by_row, strict=True)
        for w, floor in zip(row, floors, strict=True)
    ]
    return arb_mat(weights.nrows(), weights.ncols(), entries)
