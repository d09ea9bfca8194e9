"""The conical function P_s(y) = P_{−1/2+is}(y), for y > 0 (lemma 55)."""

from collections.abc import Sequence

from flint import acb, arb, arb_mat

from precise_ilt.arithmetic.balls import LN2, chunks, precision, scaled_rows
from precise_ilt.arithmetic.series import GaussSeries
from precise_ilt.continuum.conical.family import (
    GUARD_BITS,
    Fall,
    Family,
    Part,
    Use,
    pole_bits,
    real_branches,
    split,
)

# Above this y the series in e^(−2ξ) gains more than 1.7 bits a term.
_CROSSOVER = 1.2


def branch_factor(s: arb) -> acb:
    """P_s(y) tends to twice the real part of this times (2y)^(−1/2+is)."""
    return acb(0, s).gamma() * acb(0.5, s).rgamma() / arb.const_sqrt_pi()


def _angle(y: arb) -> arb:
    """At least the ξ with cosh ξ = y, or 0 if y < 1."""
    return y.upper().max(1).upper().acosh().upper()


class Conical(Family):
    """P_s(y). Its bound needs y ≥ 1."""

    def scale(self, x: arb) -> arb:
        """P_{−1/2}(y)"""
        return 1 / ((x + 1) / 2).sqrt().agm(1)

    def fall(self, low: arb, high: arb, gap: arb, height: arb) -> Fall:
        return Fall((height * _angle(high)).exp(), arb(0))

    def cancelling_bits(self, largest_s: float, xs: Sequence[arb], bits: float) -> float:
        above = max((float(y) - 1 for y in xs if y < _CROSSOVER), default=0.0)
        return float(largest_s * (2 * max(0.0, above)) ** 0.5 / LN2)

    def tabulate(self, points: Sequence[arb], xs: Sequence[arb], bits: float, use: Use) -> None:
        near, far = split(xs, _CROSSOVER)
        if ones := [i for i in near if xs[i] == 1]:
            with precision(bits + GUARD_BITS):
                use(Part(ones, arb_mat([[1] * len(ones)] * len(points))))
        lost = self.cancelling_bits(float(max(points)), xs, bits)
        for run in chunks([i for i in near if i not in ones], len(points)):
            with precision(bits + lost + GUARD_BITS):
                use(Part(run, _about_one(points, [xs[i] for i in run])))
        for run in chunks(far, len(points)):
            with precision(bits + pole_bits(points) + GUARD_BITS):
                use(Part(run, _by_branches(points, [xs[i] for i in run])))


def _about_one(points: Sequence[arb], ys: Sequence[arb]) -> arb_mat:
    series = GaussSeries([(1 - y) / 2 for y in ys])
    rows = series([(acb(0.5, s), acb(0.5, -s), acb(1)) for s in points])
    return arb_mat([[x.real for x in row] for row in rows])


def _by_branches(points: Sequence[arb], ys: Sequence[arb]) -> arb_mat:
    xis = [y.acosh() for y in ys]
    series = GaussSeries([(-2 * xi).exp() for xi in xis])
    rows = series([(acb(0.5), acb(0.5, -s), acb(1, -s)) for s in points])
    factors = map(branch_factor, points)
    sums = [[factor * x for x in row] for factor, row in zip(factors, rows, strict=True)]
    return real_branches(points, sums, xis, [2 * (-xi / 2).exp() for xi in xis])


class Stieltjes(Conical):
    """∫₁^∞ P_s(u) du/(u + y) = (π/cosh πs) P_s(y), for every y > 0: Mehler's formula."""

    def fall(self, low: arb, high: arb, gap: arb, height: arb) -> Fall:
        pi = arb.pi()
        floor = (-(-2 * pi * gap).expm1()).lower()
        if height < 0.5:
            floor = floor.max((pi * height).cos().lower())
        size = 2 * pi * (height * _angle(high) - pi * gap / 2).exp()
        return Fall(size / floor if floor > 0 else arb.pos_inf(), pi / 2)

    def tabulate(self, points: Sequence[arb], xs: Sequence[arb], bits: float, use: Use) -> None:
        def scaled(part: Part) -> None:
            eigenvalues = [arb.pi() / (arb.pi() * s).cosh() for s in points]
            use(part._replace(left=scaled_rows(part.left, eigenvalues)))

        super().tabulate(points, xs, bits, scaled)
