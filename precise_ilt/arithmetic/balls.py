"""The thin layer over python-flint: precision, conversions and error terms.

flint's precision is one global for all threads, so all ball arithmetic runs inside `precision`.
A comparison of balls is true only when it is certain: write `not a < b`, never `a >= b`, for
"a < b is unproved".
"""

import math
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from flint import acb, acb_mat, arb, arb_mat, ctx, fmpq
from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational

Ball = TypeVar("Ball", arb, acb)
Matrix = TypeVar("Matrix", arb_mat, acb_mat)
Item = TypeVar("Item")

LN2 = math.log(2)
ESTIMATE_BITS = 64
"""Enough for error bounds and heuristics, which need only a few correct bits."""

_LOCK = threading.RLock()


@contextmanager
def precision(bits: float) -> Iterator[None]:
    """Compute with this many bits, excluding other threads, then restore flint's settings."""
    with _LOCK:
        saved = ctx.prec, ctx.threads
        try:
            ctx.prec, ctx.threads = max(2, math.ceil(bits)), 1
            yield
        finally:
            ctx.prec, ctx.threads = saved


def working_bits() -> int:
    return ctx.prec


def ball(value: Rational | int) -> arb:
    """An enclosure of an exact number at the working precision."""
    return arb(int(value.numerator)) / int(value.denominator)


def as_fmpq(value: Rational) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


def as_mpq(value: fmpq) -> Rational:
    return mpq(int(value.p), int(value.q))


def endpoints(x: arb) -> tuple[Rational, Rational]:
    """The exact ends of a finite ball (`lower` and `upper` would round them)."""
    middle, radius = _dyadic(x.mid()), _dyadic(x.rad())
    return middle - radius, middle + radius


def _dyadic(x: arb) -> Rational:
    mantissa, exponent = x.man_exp()
    return int(mantissa) * mpq(2) ** int(exponent)


def plus_minus(bound: arb) -> arb:
    """A ball around 0 that contains every real number up to `bound` in size."""
    return arb(0, bound.abs_upper()) if bound.is_finite() else arb.nan()


def complex_plus_minus(bound: arb) -> acb:
    """A box around 0 that contains every complex number up to `bound` in size."""
    return acb(plus_minus(bound), plus_minus(bound))


def largest(sizes: Iterable[arb | acb]) -> arb:
    """An upper bound on the absolute values of all the balls; not finite if one of them is not."""
    bound = arb(0)
    for size in sizes:
        bound = bound.max(size.abs_upper()) if size.is_finite() else arb.nan()
    return bound


def largest_ratio(sizes: Iterable[arb], units: Iterable[arb]) -> arb:
    """`largest` of the sizes, each in its own unit."""
    return largest(size / unit for size, unit in zip(sizes, units, strict=True))


def scaled_rows(matrix: Matrix, factors: Sequence[Any]) -> Matrix:
    """Each row times its factor."""
    rows = zip(matrix.tolist(), factors, strict=True)
    entries = [factor * entry for row, factor in rows for entry in row]
    return type(matrix)(matrix.nrows(), matrix.ncols(), entries)


def side_by_side(left: Matrix, right: Matrix) -> Matrix:
    return type(left)([one + two for one, two in zip(left.tolist(), right.tolist(), strict=True)])


def chunks(items: Sequence[Item], width: int) -> Iterator[Sequence[Item]]:
    """Runs of items so short that a matrix with `width` balls for each stays small."""
    size = max(16, 250_000 // max(1, width))
    return (items[i : i + size] for i in range(0, len(items), size))


def log2_size(x: arb | acb) -> float:
    """Roughly log₂|x|, for heuristics. Unlike `float(x)` it does not overflow."""
    if not x.is_finite():
        return math.inf
    mantissa, exponent = x.abs_upper().man_exp()
    return math.log2(int(mantissa)) + int(exponent) if mantissa else -math.inf


def shortened(matrix: Matrix) -> Matrix:
    """Rounded to the working precision: a product costs what its factors' digits do."""
    return matrix * 1
