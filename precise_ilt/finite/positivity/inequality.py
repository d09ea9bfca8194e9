"""The proof that Σ g_t b_t(ω) ≥ sign·κ(ω) at every energy of the range (lemmas 43 to 46)."""

from collections.abc import Sequence
from functools import lru_cache

from flint import arb, arb_mat, arb_poly, fmpz_poly
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Panel, Region
from precise_ilt.finite.basis import Basis
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.one_sided import top_beyond, top_on, top_over_energy

MAX_PANELS = 4000
_MAX_DOUBLINGS = 64
_MAX_DEPTH = 100
_DEGREE = 32
# The ellipses that are tried. A short panel affords a large one, and so resolves a deep dip.
_RHOS = 4, 16, 256, 65536


class Slack:
    """F(ω) = e^(rω) (Σ g_t b_t(ω) − sign·κ(ω)), where r is the least time with g_t ≠ 0.

    The sum is a polynomial in x = e^(−aω), since the period is a multiple of a.
    """

    def __init__(
        self, basis: Basis, g: Sequence[Rational], kernel: EnergyFunction | None, sign: int
    ) -> None:
        self.basis, self.g, self.kernel, self.sign = basis, g, kernel, sign
        terms = [
            (time, parity * factor)
            for factor, its in zip(g, basis.exponentials, strict=True)
            for parity, time in its
            if factor
        ]
        self.rate = min((time for time, _ in terms), default=basis.times[0])
        by_power = [mpq(0)] * (
            1 + max((int((t - self.rate) / basis.a) for t, _ in terms), default=0)
        )
        for time, factor in terms:
            by_power[int((time - self.rate) / basis.a)] += factor
        self._sum = arb_poly([ball(x) for x in by_power])
        self._sizes = arb_poly([ball(abs(x)) for x in by_power])
        self._leading = by_power[0]
        self._a, self._rate = ball(basis.a), ball(self.rate)
        self.is_zero = not terms and kernel is None

    def __call__(self, omega: arb) -> arb:
        total = self._sum((-self._a * omega).exp())
        if self.kernel is None:
            return total
        return total - self.sign * self.kernel(omega) * (self._rate * omega).exp()

    def is_positive_on(self, omega: arb) -> bool:
        """By ball arithmetic alone, which suffices far from the zeros of F."""
        total = self._sum((-self._a * omega).exp())
        if self.kernel is not None:
            total -= top_on(self.kernel, self.sign, omega) * (self._rate * omega).exp()
        return bool(total >= 0)

    def majorant(self, region: Region) -> arb:
        bound = self._sizes((-self._a * region.low.lower()).exp())
        if self.kernel is None:
            return bound
        return bound + self.kernel.majorant(region) * (self._rate * region.high.upper()).exp()

    def is_positive_beyond(self, start: Rational) -> bool:
        """Lemma 45: the first term outweighs the others and the kernel, from `start` on."""
        others = self._sizes((-self._a * ball(start)).exp()) - ball(abs(self._leading))
        least = ball(self._leading) - others
        if self.kernel is not None:
            top = top_beyond(self.kernel, self.sign, start, self.rate)
            least -= top * ball(self.rate * start).exp()
        return bool(least >= 0)

    def vanishes_at_zero(self) -> bool:
        """Exactly: every odd b_t does."""
        return self.basis.odd and (self.kernel is None or self.kernel(arb(0)).is_zero())


def unproved_place(slack: Slack) -> Rational | None:
    """None if F ≥ 0 is proved on the whole range, and otherwise an energy where it is not."""
    if slack.is_zero:
        return None
    start, ceiling = slack.basis.threshold, slack.basis.ceiling
    stop = power_of_two_above(start + 1 / (2 * slack.basis.a))
    for _ in range(_MAX_DOUBLINGS):
        if start == ceiling or (start > 0 and slack.is_positive_beyond(start)):
            return None
        stop = stop if ceiling is None else min(stop, ceiling)
        if (place := _unproved_between(slack, start, stop)) is not None:
            return place
        start, stop = stop, 2 * stop
    return start


def power_of_two_above(energy: Rational) -> Rational:
    """Where a tail may start: there a formula's rate of decay is found without rounding."""
    power = mpq(2) ** (energy.numerator.bit_length() - energy.denominator.bit_length())
    return power if power > energy else 2 * power


def _unproved_between(slack: Slack, start: Rational, stop: Rational) -> Rational | None:
    """The panels always cover what is left of [start, stop]."""
    panels = [Panel((start + stop) / 2, (stop - start) / 2)]
    for _ in range(MAX_PANELS):
        panel = panels.pop()
        middle = slack(ball(panel.middle))
        if middle < 0 or panel.half * 2 ** (working_bits() - 32) < stop:
            return panel.middle
        if not _is_proved(slack, panel, middle):
            panels += panel.halves()
        if not panels:
            return None
    return panels[-1].middle


def _is_proved(slack: Slack, panel: Panel, middle: arb) -> bool:
    segment = panel.segment()
    if slack.is_positive_on(segment.low.union(segment.high)):
        return True
    if panel.middle == panel.half and slack.vanishes_at_zero():
        return _rises_from_zero(slack, 2 * panel.half)
    error = _interpolation_error(slack, panel)
    if not error < middle:
        return False
    nodes, to_powers = _interpolation(working_bits())
    centre, half = ball(panel.middle), ball(panel.half)
    values = arb_mat([[slack(centre + half * node)] for node in nodes])
    return _is_positive(arb_poly((to_powers * values).entries()) - error.upper())


def _interpolation_error(slack: Slack, panel: Panel) -> arb:
    """Lemma 43: F is within this of the polynomial that interpolates it. It may be infinite."""
    least = arb.pos_inf()
    for rho in _RHOS:
        height = (rho - mpq(1, rho)) / 2
        error = 4 * panel.ellipse_bound(slack.majorant, height) / ((rho - 1) * arb(rho) ** _DEGREE)
        if not error < least:
            break
        least = error
    return least


def _rises_from_zero(slack: Slack, stop: Rational) -> bool:
    """Lemma 46, for F(0) = 0, on [0, stop]."""
    needed = arb(0)
    if slack.kernel is not None:
        top = top_over_energy(slack.kernel, slack.sign, stop)
        if top is not None:  # κ is not analytic, so the lemma is for the sum alone
            needed = ball(stop) * top * arb(0).union(ball(slack.rate * stop)).exp()
            slack = Slack(slack.basis, slack.g, None, 1)
    radius = ball(stop / slack.basis.a**3).root(4)
    bound = slack.majorant(Region(-radius, radius, radius))
    curvature = 4 * bound * (ball(stop) / radius) ** 2
    return bool(radius > ball(stop) and slack(ball(stop)) > needed + curvature)


def _is_positive(polynomial: arb_poly) -> bool:
    """Lemma 44: on all of [−1, 1], by halving."""
    halves = arb_poly([-0.5, 0.5]), arb_poly([0.5, 0.5])
    pending = [(polynomial, 0)]
    while pending:
        part, depth = pending.pop()
        if not part(arb(0, 1)) > 0:
            if depth == _MAX_DEPTH or not part(arb(0)) > 0:
                return False
            pending += [(part(half), depth + 1) for half in halves]
    return True


@lru_cache(maxsize=4)
def _interpolation(bits: int) -> tuple[list[arb], arb_mat]:
    """The points cos(πj/n), and the matrix from values there to the powers of the interpolant.

    `bits` is the working precision, passed to keep precisions apart in the cache.
    """
    n, indices = _DEGREE, range(_DEGREE + 1)
    halved = [mpq(1, 2) if j in (0, n) else mpq(1) for j in indices]
    to_chebyshev = arb_mat(
        [
            [ball(2 * halved[k] * halved[j] / n) * ball(mpq(j * k, n)).cos_pi() for j in indices]
            for k in indices
        ]
    )
    to_powers = arb_mat([[fmpz_poly.chebyshev_t(k)[m] for k in indices] for m in indices])
    return [ball(mpq(j, n)).cos_pi() for j in indices], to_powers * to_chebyshev
