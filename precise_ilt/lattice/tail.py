"""The sum of eq. (26) beyond tmax, for a correlator that goes on as one exponential (lemma 63).

    Σ_{t > tmax} ḡ(t) e^(−M(t − tmax)) = e^(M(tmax − tmin)) Σₙ ḡₙ e^(−naM) − the terms up to tmax

The whole sum is one more overlap, with the vector e^(−naM), so nothing is truncated.
"""

from collections.abc import Sequence
from dataclasses import replace

from flint import arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import LN2, ball, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.lattice.hilbert import Hilbert
from precise_ilt.lattice.integral import integral_over_s
from precise_ilt.lattice.vectors import Energies, Joined, Times


def coefficients_and_tails(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    size: int,
    masses: Sequence[Rational],
    *,
    matrix: Hilbert,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: float,
) -> list[tuple[arb_mat, arb_mat]]:
    """For each α, ḡ at the first `size` times and the tail for each mass, in a row for each ω."""
    times, decays = Times(range(size), matrix), [a * mass for mass in masses]
    right = Joined(times, Energies(decays, replace(matrix, damping=mpq(0)))) if masses else times
    goal = bits + float(max(decays, default=0)) * size / LN2
    results = []
    for rows in integral_over_s(alphas, omegas, right, a=a, kernel=kernel, sigma=sigma, bits=goal):
        with precision(2 * goal):
            g, tails = arb_mat([row[:size] for row in rows]), arb_mat(len(rows), len(decays))
            for j, x in enumerate(decays):
                growth = [ball((size - 1 - n) * x).exp() for n in range(size)]
                kept = g * arb_mat(size, 1, growth)
                for i, row in enumerate(rows):
                    tails[i, j] = growth[0] * row[size + j] - kept[i, 0]
        results.append((g, tails))
    return results
