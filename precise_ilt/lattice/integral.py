"""⟨b|(H + α)⁻¹|b′⟩ when a vector is b = ∫ f(ω) |ω⟩ dω, for a sampled f (lemma 18)."""

from collections.abc import Sequence

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    largest,
    largest_ratio,
    log2_size,
    plus_minus,
    precision,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.errors import InputError
from precise_ilt.kernels.choice import KernelChoice, groups, kernel_at
from precise_ilt.kernels.laplace import converges
from precise_ilt.kernels.sampling import sample
from precise_ilt.lattice.cutoff import cut_inverse, is_below_pi
from precise_ilt.lattice.hilbert import PAPER, Hilbert
from precise_ilt.lattice.mixture import Mixture
from precise_ilt.lattice.resolvent import regulator_bits, resolvent
from precise_ilt.lattice.vectors import Energies, Times, Vectors

# Later times let a sampling's exponentials cancel less, but lengthen their own integral.
_LONGEST_STRIDE = 16


def integral_over_s(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    right: Vectors,
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
    cutoff: bool = False,
) -> list[list[list[arb]]]:
    """∫₀^∞ ds G(s, aω) W(s) B(s) = ⟨ω|(H + α)⁻¹|b⟩, by α, ω and the vector b of `right`.

    A kernel replaces |ω⟩ by the |κ⟩ of eq. (19), and `cutoff` Tikhonov's regulator by a sharp cut.
    """
    if kernel is not None:  # results fall with the energy, while the norm of a kernel rises
        bits += max(0.0, -log2_size(ball(a * (min(omegas) + (sigma or 0)))))
    results: list[list[list[arb]]] = [[] for _ in alphas]
    for group in [omegas] if kernel is None else groups(omegas):
        accuracy = sampling_bits(alphas, right, bits)
        left = energy_vectors(group, a, kernel, sigma, accuracy, right.matrix)
        for rows, matrix in zip(results, overlaps(alphas, left, right, bits, cutoff), strict=True):
            rows += matrix.tolist()
    return results


def regulated(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    right: Vectors,
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    regulator: str,
    bits: float,
) -> Sequence[Sequence[Sequence[Real]]]:
    """The same for either regulator. Above α = π a sharp cut keeps no mode, and gives exactly 0."""
    cutoff = regulator == "cutoff"
    kept = [alpha for alpha in alphas if not cutoff or is_below_pi(alpha)]
    options = {"a": a, "kernel": kernel, "sigma": sigma, "bits": bits, "cutoff": cutoff}
    tables = dict(
        zip(kept, integral_over_s(kept, omegas, right, **options) if kept else [], strict=True)
    )
    return [tables.get(alpha) or [[mpq(0)] * len(right.scales())] * len(omegas) for alpha in alphas]


def energy_vectors(
    omegas: Sequence[Rational],
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
    matrix: Hilbert = PAPER,
) -> Vectors:
    """|ω⟩ at each ω, or |κ⟩ for the kernel that is centred there."""
    if kernel is None:
        return Energies([a * omega for omega in omegas], matrix)
    kernels = [kernel_at(kernel, omega, sigma) for omega in omegas]
    rate, first = a * matrix.damping, a * matrix.first
    if rate <= 0 and not all(converges(kappa, rate) for kappa in kernels):
        raise InputError(
            "the kernel times exp((weight - tmin) omega) does not provably fall off, so its "
            "integrals diverge; lower the weight"
        )
    typical = min(omegas) + (sigma or 0)
    options = {"damping": rate, "first_rate": first, "longest_stride": _LONGEST_STRIDE}
    return Mixture(sample(kernels, typical, a, bits, **options), a, matrix)


def sampling_bits(alphas: Sequence[Rational], other: Vectors, bits: float) -> float:
    """Heuristic: how well to sample a kernel, whose error the resolvent will magnify."""
    with precision(ESTIMATE_BITS):
        ratio = largest_ratio(other.norms(), other.scales())
        return bits + regulator_bits(alphas) + log2_size(ratio) + 3


def overlaps(
    alphas: Sequence[Rational], left: Vectors, right: Vectors, bits: float, cutoff: bool = False
) -> list[arb_mat]:
    """As `resolvent`, for the true vectors of mixtures. Only `left` may have exponentials."""
    if cutoff:
        results = [cut_inverse(alpha, left, right, bits) for alpha in alphas]
    else:
        results = resolvent(alphas, left, right, bits)
    with precision(ESTIMATE_BITS):
        one, two = _sampling_error(left), _sampling_error(right)
        column = arb_mat([[plus_minus((one + two + one * two) * u)] for u in left.norms()])
        error = column * arb_mat([right.norms()])
    if isinstance(right, Mixture) and right.sampling.rates:
        raise ValueError("exponentials belong on the left")
    if isinstance(left, Mixture) and left.sampling.rates:
        results = _with_exponentials(results, alphas, left, right, bits, cutoff)
    with precision(bits + 32):
        return [total + error / ball(alpha) for total, alpha in zip(results, alphas, strict=True)]


def _sampling_error(vectors: Vectors) -> arb:
    return vectors.sampling.error if isinstance(vectors, Mixture) else arb(0)


def _with_exponentials(
    results: Sequence[arb_mat],
    alphas: Sequence[Rational],
    left: Mixture,
    right: Vectors,
    bits: float,
    cutoff: bool,
) -> list[arb_mat]:
    """e^(−(tmin + ma)ω) gives the vector H eₘ/a, and (H + α)⁻¹H = 1 − α(H + α)⁻¹."""
    sampling = left.sampling
    indices = [int(rate / left.a - left.matrix.first) for rate in sampling.rates]
    with precision(ESTIMATE_BITS):
        amplitudes = sampling.samples().amplitudes  # as precise as the peaks have needed them
        size = largest(sampling.sizes(amplitudes)) * ball(left.a).rsqrt()
        bits += max(0.0, log2_size(size)) + 8
    units = Times(indices, left.matrix)
    with precision(sampling_bits(alphas, right, bits) + 32):
        if cutoff:
            kept = [cut_inverse(alpha, units, right, bits, projection=True) for alpha in alphas]
        else:
            inverses, whole = resolvent(alphas, units, right, bits), right.components(indices)
            kept = [whole - ball(alpha) * x for alpha, x in zip(alphas, inverses, strict=True)]
        factors = amplitudes.transpose() / ball(left.a)
        return [total + factors * part for total, part in zip(results, kept, strict=True)]
