"""Gauss's series ₂F₁(a, b; c; x) for many small x at once, with a proved tail (lemma 9)."""

import math
from collections import defaultdict
from collections.abc import Sequence

from flint import acb, acb_poly, arb

from precise_ilt.arithmetic.balls import complex_plus_minus, largest, log2_size, working_bits

_STRIDE = 6
# Up to this many arguments, Arb's own summation beats listing the coefficients in Python.
_FEW = 2


class GaussSeries:
    """₂F₁ at fixed real arguments, all at most 1/3 in size, for any parameters."""

    def __init__(self, arguments: Sequence[arb]) -> None:
        self._arguments = [acb(x) for x in arguments]
        # Arguments that need about as many terms share one polynomial.
        groups: dict[int, list[int]] = defaultdict(list)
        for i, x in enumerate(arguments):
            groups[int(3 * math.log2(-log2_size(x)))].append(i)
        self._groups = [group for _, group in sorted(groups.items(), reverse=True)]
        self._sizes = [largest(arguments[i] for i in group) for group in self._groups]
        self._log2_sizes = [log2_size(size) for size in self._sizes]

    def __call__(self, a: acb, b: acb, c: acb) -> list[acb]:
        counts = _term_counts(complex(a), complex(b), complex(c), self._log2_sizes)
        return self.truncated(a, b, c, counts)

    def truncated(self, a: acb, b: acb, c: acb, counts: Sequence[int]) -> list[acb]:
        """Enclosures from counts[g] terms for the g-th group of arguments, the smallest first."""
        if len(self._arguments) <= _FEW:
            # Arb's tail bound pairs the first upper parameter with c, as lemma 9 does with b.
            return [x.hypgeom([b, a], [c], n=max(counts)) for x in self._arguments]
        terms = coefficients(a, b, c, max(counts) + 1)
        values = list(self._arguments)
        for group, size, count in zip(self._groups, self._sizes, counts, strict=True):
            # As a last coefficient, the tail bound is multiplied by x^count for free.
            tail = complex_plus_minus(abs(terms[count]) * tail_factor(a, b, c, size, count))
            polynomial = acb_poly([*terms[:count], tail])
            for i in group:
                values[i] = polynomial(values[i])
        return values


def coefficients(a: acb, b: acb, c: acb, count: int) -> list[acb]:
    """(a)ₖ (b)ₖ / ((c)ₖ k!) for k < count."""
    terms = [acb(1)]
    for k in range(count - 1):
        terms.append(terms[-1] * ((a + k) * (b + k)) / ((c + k) * (k + 1)))
    return terms


def tail_factor(a: acb, b: acb, c: acb, size: arb, count: int) -> arb:
    """Lemma 9: for |x| ≤ size, the terms from `count` on sum to at most this times the first."""
    ratio = size * (1 + abs(a - 1) / (count + 1)) * (1 + abs(b - c) / (count + c.real))
    return 1 / (1 - ratio) if count + c.real > 0 and ratio < 1 else arb.pos_inf()


def _term_counts(a: complex, b: complex, c: complex, log2_sizes: Sequence[float]) -> list[int]:
    """Heuristic: for each size, in rising order, where the terms fall below the precision."""
    goal, counts = -working_bits(), []
    k, log2_term = 0, 0.0
    for log2_x in log2_sizes:
        while (
            log2_term + k * log2_x > goal
            or k + c.real < 1
            or 2**log2_x * (1 + abs(a - 1) / (k + 1)) * (1 + abs(b - c) / (k + c.real)) > 0.9
        ):
            j = k + _STRIDE / 2 - 0.75  # mid-stride, and clear of the zeros of each factor
            log2_term += _STRIDE * math.log2(abs((a + j) * (b + j) / ((c + j) * (j + 1))) + 1e-9)
            k += _STRIDE
        counts.append(k)
    return counts
