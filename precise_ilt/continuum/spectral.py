"""(1/2π) ∫ W(s) A(s) B(s) ds over the real line, for a filter W and transforms A, B (lemma 17).

The rule is planned from bounds on W in the complex plane. That it exists proves that the contour
is clear of poles, and it grows denser where one comes near.
"""

from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    chunks,
    log2_size,
    plus_minus,
    precision,
    scaled_rows,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import (
    NearPoleError,
    Region,
    absolute_integral,
    plan,
)
from precise_ilt.continuum.filters import Filter
from precise_ilt.continuum.transforms import MellinTransforms
from precise_ilt.errors import CertificationError


def spectral_integral(
    weight: Filter, left: MellinTransforms, right: MellinTransforms, bits: float
) -> arb_mat:
    """A row for each function of `left` and a column for `right`, to 2^(−bits) of their scales."""

    def majorant(region: Region) -> arb:
        bound = weight.majorant(region)
        return (
            bound * left.majorant(region) * right.majorant(region) if bound.is_finite() else bound
        )

    with precision(ESTIMATE_BITS):
        stop, error = weight.cut(bits)
        if stop == 0:  # a sharp cut above the whole spectrum
            return arb_mat(len(left.scales()), len(right.scales()))
        bits += max(0.0, -log2_size(ball(stop)))
        for size, growth in (
            (left.error, left.growth),
            (right.error, right.growth),
            (left.error * right.error, left.growth + right.growth),
        ):
            error += 0 if size.is_zero() else size * _absolute(weight, stop, growth)
        terms = log2_size(_absolute(weight, stop, 0) * _size_of_terms(left, right))
        rule = plan(majorant, mpq(0), stop, -bits - 4)
        column = arb_mat([[plus_minus((error + rule.error) * u)] for u in left.scales()])
        total = column * arb_mat([right.scales()])
    with precision(bits + max(0.0, terms) + rule.extra_bits() + 32):
        for nodes in chunks(rule.nodes(), left.width() + right.width()):
            points = [s for s, _ in nodes]
            weighted = scaled_rows(left.at(points), [w * weight(s) for s, w in nodes])
            total += (weighted.transpose() * right.at(points)).real
        return total / arb.pi()  # 1/√2π from each u_s, and twice the real part for s < 0


def _size_of_terms(left: MellinTransforms, right: MellinTransforms) -> arb:
    origin = Region(arb(0), arb(0), arb(0))
    return left.majorant(origin) * right.majorant(origin)


def sampling_bits(weight: Filter, growth: float, bits: float) -> float:
    """Heuristic: how well to sample a kernel, whose error the filter will magnify."""
    with precision(ESTIMATE_BITS):
        stop, _ = weight.cut(bits)
        return bits + max(0.0, log2_size(_absolute(weight, stop, growth)))


def _absolute(weight: Filter, stop: Rational, growth: float) -> arb:
    """At least ∫ |W| e^(growth·s) from 0 to stop."""
    if stop == 0:
        return arb(0)
    try:
        return absolute_integral(
            lambda region: weight.majorant(region) * (growth * region.high).exp(), mpq(0), stop
        )
    except NearPoleError as error:
        raise CertificationError(
            f"the denominator of eq. (18) vanishes at s = {float(error.place):.9g} on the real "
            "line, or within 1e-100 of it. With a pole on its contour the integral does not "
            "exist; change alpha slightly, or take p = q"
        ) from None
