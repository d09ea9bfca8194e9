"""From the search to coefficients that are proved, for the two ends of a bound."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.finite.positivity.claims import Data, violation
from precise_ilt.finite.positivity.fit import best_fit, idle_times
from precise_ilt.finite.positivity.inequality import power_of_two_above
from precise_ilt.finite.positivity.peaks import Peak, Space, search_bits
from precise_ilt.finite.positivity.search import MAX_ROUNDS, Search, midpoint
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.named import NamedKernel
from precise_ilt.kernels.one_sided import top_beyond, top_on, top_over_energy

_MAX_PROOFS = 24
_MAX_REPEATS = 3
# What each end may lose, as a share of its scale.
_TOLERANCE = 6e-4
# An end is measured by its own size once the width is so many times that.
_LOPSIDED = 30


class End(NamedTuple):
    """Of sign·∫κρ, which is at most g·C + √(χ² gᵀΣg)."""

    g: list[Rational] | None
    """None if no finite end is proved."""
    attained: Rational
    """By a density that fits."""
    reason: str = ""
    """Why there is no g: "tail", "threshold", "ceiling", "even" or "search"."""
    scale: Rational | None = None
    """What stands in for the width, if the other end is infinite or very far away."""


def extremes(
    data: Data, chi2: Rational, kernel: EnergyFunction, centre: float, spread: float
) -> list[End]:
    """The ends for the signs −1 and 1, if a density fits. The kernel varies near `centre`."""
    if data.basis.size == idle_times(data):
        zero = [mpq(0)] if violation(data.basis, [mpq(0)], kernel, -1) is None else None
        return [End(zero, mpq(0), "" if zero else "even"), End(None, mpq(0), "even")]
    with precision(search_bits(data)):
        pair = _Pair(data, chi2, kernel, centre, spread)
        pair.converge([sign for sign in (-1, 1) if not pair.reasons[sign]])
        # Both proofs come first, since either may find a peak that changes the width.
        proved = {sign: pair.proved(sign) for sign in (-1, 1) if not pair.reasons[sign]}
        return [pair.end(sign, proved.get(sign)) for sign in (-1, 1)]


class _Pair:
    """The searches for both ends, by sign. They go together, since each needs the width."""

    def __init__(
        self, data: Data, chi2: Rational, kernel: EnergyFunction, centre: float, spread: float
    ) -> None:
        self.data, self.kernel = data, kernel
        fit = best_fit(data)
        space = fit.space
        features = [centre + k * spread / 2 for k in range(-12, 13)]
        features += [centre * k / 8 for k in range(1, 25)]
        energies = space.inside([*fit.energies, *features])
        self.searches = {
            sign: Search(
                space, [*fit.peaks], [*fit.amounts], energies, partial(self._gain, sign), ball(chi2)
            )
            for sign in (-1, 1)
        }
        self.reasons = {sign: _why_infinite(space, kernel, sign) for sign in (-1, 1)}
        gains = {x: abs(self.searches[1].gain_of(space.grid_peak(x, False))) for x in energies}
        sizes = sorted(x for x in gains.values() if x > 0) or [arb(1)]
        self._least_gain = sizes[0]
        self._typical_gain = max(sizes[len(sizes) // 2], gains.get(centre, arb(0)))
        # The cushion is made for a usual χ², and costs more at a huge one.
        self._share = _TOLERANCE / ball(chi2 / 256).max(1).sqrt()

    def _gain(self, sign: int, peak: Peak) -> arb:
        value = sign * self.kernel(peak.omega) * peak.weight
        return value.mid() if value.is_finite() else arb(0)

    def _width(self) -> arb:
        return self.searches[-1].value + self.searches[1].value

    def _own_scale(self, sign: int) -> arb | None:
        """None if the width is a fair measure of this end's accuracy."""
        own = abs(self.searches[sign].value).max(self._typical_gain / 10)
        return own if self.reasons[-sign] or self._width() > _LOPSIDED * own else None

    def _tolerance(self, sign: int) -> arb:
        if (scale := self._own_scale(sign)) is None:
            if not self._width() > 0:  # the two ends are still one density
                return 1e-30 * self._least_gain
            scale = self._width().max(1e-20 * abs(self.searches[sign].value))
        return (self._share * scale).mid()

    def _lack(self, sign: int) -> float:
        return self.searches[sign].worst_violation(self._tolerance(sign))

    def converge(self, signs: Sequence[int]) -> None:
        for _ in range(MAX_ROUNDS):
            for sign in signs:
                self.searches[sign].improve()
            if not (signs := [sign for sign in signs if self._lack(sign) > 1]):
                return

    def end(self, sign: int, g: list[Rational] | None) -> End:
        attained, scale = midpoint(self.searches[sign].value), self._own_scale(sign)
        if g is None:
            return End(None, attained, self.reasons[sign] or "search")
        return End(g, attained, scale=None if scale is None else midpoint(scale))

    def proved(self, sign: int) -> list[Rational] | None:
        """Where a proof fails the search looks again. If that does not help, the cushion grows."""
        search, basis = self.searches[sign], self.data.basis
        failures: list[Rational] = []
        far = mpq(8 * search.energies[-1])  # all failures beyond count as one: the tail's
        while len(failures) < _MAX_PROOFS:
            repeats = len(failures) - len(set(failures))
            if repeats > _MAX_REPEATS or failures.count(far) > 1:
                break
            margin = self._tolerance(sign) * (1 + max(1.0, self._lack(sign)))
            margin *= 16 ** max(0, repeats - 1, len(failures) - _MAX_PROOFS // 2)
            if self._is_positive_below(sign) and search.value + margin > 0:
                break  # 0 is the better bound
            g = [mpq(0)] * idle_times(self.data) + search.with_cushion(margin)
            if (place := violation(basis, g, self.kernel, sign)) is None:
                return g
            failures.append(min(place, far))
            shifts = [side * 2.0**-k for side in (-1, 0, 1) for k in (5, 9, 14)]
            around = [float(place) * (1 + shift) for shift in shifts]
            search.energies = search.space.inside([*search.energies, *around])
            self._lack(sign)  # notes the new peaks
            self.converge([sign])
        return [mpq(0)] * basis.size if self._is_positive_below(sign) else None

    def _is_positive_below(self, sign: int) -> bool:
        """Whether this is a lower end for which g = 0 is known to serve."""
        return sign < 0 and isinstance(self.kernel, NamedKernel)


def _why_infinite(space: Space, kernel: EnergyFunction, sign: int) -> str:
    """A place where sign·κ outgrows every b_t, or "" if none is seen."""
    basis = space.basis
    if basis.odd and basis.threshold == 0:
        slope = top_over_energy(kernel, sign, mpq(2) ** -100 / basis.a)
        if sign * kernel(arb(0)) > 0 or (slope is not None and not slope.is_finite()):
            return "threshold"
    for name, end in ("threshold", basis.threshold), ("ceiling", basis.ceiling):
        if end is not None and not top_on(kernel, sign, ball(end)).is_finite():
            return name
    if basis.ceiling is not None:
        return ""
    first = power_of_two_above(basis.threshold + 1 / basis.a)
    tops = (top_beyond(kernel, sign, first * 4**k, basis.times[0]) for k in range(1, 24))
    return "" if any(x.is_finite() for x in tops) else "tail"
