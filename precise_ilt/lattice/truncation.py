"""a Σ_{t > tmax} |ḡ(t)| e^(−M(t − tmax)), the most that later times can add (lemma 19)."""

import math
from collections.abc import Sequence

from flint import arb, arb_mat

from precise_ilt.arithmetic.balls import LN2, ball, plus_minus
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.lattice.resolvent import regulator_bits
from precise_ilt.lattice.sides import Side, Times
from precise_ilt.lattice.smeared import overlaps


def terms_for(alpha: Rational, steps: int, decay: Rational, bits: float) -> int:
    """Heuristic: where the bound ‖b‖/α on a coefficient stops mattering."""
    goal = bits + regulator_bits([alpha]) + 2 * math.log2(steps + 1)
    return math.ceil(goal * LN2 / float(decay)) + 2


def damped_tails(
    probe: Side, alpha: Rational, cuts: Sequence[int], decay: Rational, terms: int, bits: float
) -> list[list[arb]]:
    """Σ_{k ≥ 1} |ḡ| e^(−decay·k) at t/a = cut + k, by vector of the probe and by cut."""
    indices = sorted({n for cut in cuts for n in range(cut, cut + terms)})
    (table,) = overlaps([alpha], probe, Times(indices), bits)
    damping = arb_mat([[ball(-decay * k).exp()] for k in range(1, terms + 1)])
    rest = ball(-decay * terms).exp() / (ball(decay).expm1() * ball(alpha))
    starts = [indices.index(cut) for cut in cuts]
    results = []
    for row, norm in zip(table.tolist(), probe.norms(), strict=True):
        windows = arb_mat([[abs(x) for x in row[start : start + terms]] for start in starts])
        results.append([x + plus_minus(norm * rest) for x in (windows * damping).entries()])
    return results
