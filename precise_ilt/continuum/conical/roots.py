"""Lemma 14 for kernels that have a root, or another integrable power, at a threshold (lemma 61)."""

from collections.abc import Sequence

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ESTIMATE_BITS, ball, largest, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region, absolute_integral, plan
from precise_ilt.kernels.family import Samples
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.laplace_quadrature import End
from precise_ilt.kernels.sampling import Sampling, sample_all_above


def end_of(kernel: EnergyFunction) -> End | None:
    return next(iter(getattr(kernel, "ends", ())), None)


def sample_from(kernels: Sequence[EnergyFunction], threshold: Rational, bits: float) -> Sampling:
    """Either no kernel has an end at the threshold, or all have one with the same root."""
    ends = [end for end in map(end_of, kernels) if end]
    if not ends:
        return sample_all_above(kernels, threshold, mpq(0), bits)
    root, reach = ends[0].root, min(end.reach for end in ends)
    while 4 * reach**root > threshold:
        reach = reach * 3 / 4
    above = sample_all_above(kernels, threshold + reach**root, mpq(0), bits)

    def majorant(t: Region) -> arb:
        """Within 0.9 of the threshold, ω stays in the sector."""
        distance = t.box().abs_upper() ** root
        if not 10 * distance < 9 * ball(threshold):
            return arb.pos_inf()
        sizes = (end.majorant(t) / mass for end, mass in zip(ends, masses, strict=True))
        return largest(sizes) * (ball(threshold) - distance).rsqrt()

    def compute() -> Samples:
        energies, weights, amplitudes = above.samples()
        with precision(working_bits() + rule.extra_bits()):
            nodes = rule.nodes()
            rows = [[weight * end.density(t) for end in ends] for t, weight in nodes]
            near = [ball(threshold) + t**root for t, _ in nodes]
        return Samples(near + energies, arb_mat(rows + weights.tolist()), amplitudes)

    with precision(ESTIMATE_BITS):
        masses = [
            (mass + absolute_integral(end.majorant, mpq(0), reach) / ball(threshold).sqrt()).upper()
            for end, mass in zip(ends, above.masses, strict=True)
        ]
        rule = plan(majorant, mpq(0), reach, -bits - 4)
        return Sampling(compute, [], masses, above.error + rule.error, bits)
