"""a Σ_{t > tmax} |ḡ(t)| e^(−M(t − tmax)), the most that later times can add (lemma 19)."""

import math
from collections.abc import Sequence

from flint import arb, arb_mat

from precise_ilt.arithmetic.balls import LN2, ball, log2_size, plus_minus
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.choice import KernelChoice, groups
from precise_ilt.lattice.integral import energy_vectors, overlaps, sampling_bits
from precise_ilt.lattice.resolvent import regulator_bits
from precise_ilt.lattice.vectors import Times, Vectors


def truncation_bound(
    omegas: Sequence[Rational],
    cuts: Sequence[Rational],
    *,
    alpha: Rational,
    mass: Rational,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[list[arb]]:
    """In a row for each ω and a column for each of the rising tmax."""
    steps = [int(tmax / a) for tmax in cuts]
    goal = bits + max(0.0, -log2_size(ball(a * (min(omegas) + (sigma or 0)))))
    terms = terms_for(alpha, steps[-1], a * mass, goal)
    sampling = sampling_bits([alpha], Times([steps[-1] + terms]), goal)
    results = []
    for group in groups(omegas, max(1, min(100, 1_000_000 // (terms + steps[-1])))):
        left = energy_vectors(group, a, kernel, sigma, sampling)
        results += damped_tails(left, alpha, steps, a * mass, terms, goal)
    return [[ball(a) * x for x in row] for row in results]


def terms_for(alpha: Rational, steps: int, decay: Rational, bits: float) -> int:
    """Heuristic: where the bound ‖b‖/α on a coefficient stops mattering."""
    goal = bits + regulator_bits([alpha]) + 2 * math.log2(steps + 1)
    return math.ceil(goal * LN2 / float(decay)) + 2


def damped_tails(
    left: Vectors, alpha: Rational, cuts: Sequence[int], decay: Rational, terms: int, bits: float
) -> list[list[arb]]:
    """Σ_{k ≥ 1} |ḡ| e^(−decay·k) at t/a = cut + k, by vector of `left` and by cut."""
    indices = sorted({n for cut in cuts for n in range(cut, cut + terms)})
    (table,) = overlaps([alpha], left, Times(indices), bits)
    damping = arb_mat([[ball(-decay * k).exp()] for k in range(1, terms + 1)])
    rest = ball(-decay * terms).exp() / (ball(decay).expm1() * ball(alpha))
    starts = [indices.index(cut) for cut in cuts]
    results = []
    for row, norm in zip(table.tolist(), left.norms(), strict=True):
        windows = arb_mat([[abs(x) for x in row[start : start + terms]] for start in starts])
        results.append([x + plus_minus(norm * rest) for x in (windows * damping).entries()])
    return results
