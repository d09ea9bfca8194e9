"""From the search to coefficients that are proved: the best fit, and the two ends of a bound."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, endpoints, log2_size, precision
from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.arithmetic.rounding import round_rational
from precise_ilt.finite.positivity.claims import Data, excludes_every_density, violation
from precise_ilt.finite.positivity.search import Peak, Search, Space, search_bits
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.named import NamedKernel
from precise_ilt.kernels.one_sided import top_beyond, top_on

_MAX_ROUNDS = 150
_MAX_PROOFS = 24
# What each end may lose, as a share of the width.
_TOLERANCE = 6e-4
_FIT_TOLERANCE = 2e-6


class End(NamedTuple):
    """Of sign·∫κρ, which is at most g·C + √(χ² gᵀΣg)."""

    g: list[Rational] | None
    """None if no finite end is proved."""
    attained: Rational
    """By a density that fits."""
    reason: str = ""
    """Why there is no g: "tail", "threshold", "ceiling", "even" or "search"."""


def _idle_times(data: Data) -> int:
    """Staggered states of huge energy can cancel at every time but a first even one."""
    basis = data.basis
    return int(basis.staggered and basis.ceiling is None and basis.steps[0] % 2 == 0)


@lru_cache(maxsize=2)
def _fit(data: Data, enough: Rational = mpq(0)) -> Search:  # noqa: B008
    """Run inside `precision(search_bits(data))`. It stops early once χ² is below `enough`."""
    space = Space(data.later(_idle_times(data)))
    search = Search(space, [], [], space.energies)
    for _ in range(_MAX_ROUNDS):
        search.improve()
        chi2 = search.residual()[1]
        if chi2 < ball(enough) or search.worst_violation(_FIT_TOLERANCE * (1 + chi2)) < 1:
            break
    return search


def least_chi2(data: Data, enough: Rational = mpq(0)) -> Rational:  # noqa: B008
    """χ² of the best density that is found, or of the first that is below `enough`."""
    if data.basis.size == _idle_times(data):
        return mpq(0)
    with precision(search_bits(data)):
        return max(mpq(0), _exact(_fit(data, enough).residual()[1]))


def proof_of_no_fit(data: Data, chi2: Rational) -> list[Rational] | None:
    """Coefficients for `excludes_every_density`, if they can be found."""
    with precision(search_bits(data)):
        search = _fit(data)
        least = search.residual()[1]
        margin = (least - (least * ball(chi2)).sqrt()) / 2
        for share in 1, 1 / 16:
            g = [mpq(0)] * _idle_times(data) + _with_cushion(search, margin * share)
            if excludes_every_density(data, chi2, g):
                return g
    return None


def extremes(
    data: Data, chi2: Rational, kernel: EnergyFunction, features: Sequence[float]
) -> tuple[End, End]:
    """The ends for the signs −1 and 1, if a density fits. The kernel varies near `features`."""
    if data.basis.size == _idle_times(data):
        zero = [mpq(0)] if violation(data.basis, [mpq(0)], kernel, -1) is None else None
        return End(zero, mpq(0), "" if zero else "even"), End(None, mpq(0), "even")
    with precision(search_bits(data)):
        fit = _fit(data)
        searches = {sign: _start(fit, chi2, kernel, sign, features) for sign in (-1, 1)}
        reasons = {sign: _why_infinite(fit.space, kernel, sign) for sign in searches}
        finite = [search for sign, search in searches.items() if not reasons[sign]]
        _converge(finite, list(searches.values()))
        ends = []
        for sign, search in searches.items():
            g = None if reasons[sign] else _proved(data, search, kernel, sign, searches[-sign])
            ends.append(End(g, _exact(search.value), reasons[sign] or "search" * (g is None)))
    return ends[0], ends[1]


def _start(
    fit: Search, chi2: Rational, kernel: EnergyFunction, sign: int, features: Sequence[float]
) -> Search:
    def gain(peak: Peak) -> arb:
        value = sign * kernel(peak.omega) * peak.weight
        return value.mid() if value.is_finite() else arb(0)

    energies = fit.space.inside([*fit.energies, *features])
    return Search(fit.space, [*fit.peaks], [*fit.amounts], energies, gain, ball(chi2))


def _why_infinite(space: Space, kernel: EnergyFunction, sign: int) -> str:
    """A place where sign·κ outgrows every b_t, or "" if none is seen."""
    basis = space.basis
    if basis.odd and basis.threshold == 0 and sign * kernel(arb(0)) > 0:
        return "threshold"
    for name, end in ("threshold", basis.threshold), ("ceiling", basis.ceiling):
        if end is not None and not top_on(kernel, sign, ball(end)).is_finite():
            return name
    starts = ((basis.threshold + 1 / basis.a) * 4**k for k in range(1, 24))
    tops = (top_beyond(kernel, sign, start, basis.times[0]) for start in starts)
    return "" if basis.ceiling is not None or any(x.is_finite() for x in tops) else "tail"


def _tolerance(search: Search, other: Search) -> arb:
    width = search.value + other.value
    return (
        (_TOLERANCE * width.max(1e-20 * abs(search.value))).mid() if width > 0 else _guess(search)
    )


def _guess(search: Search) -> arb:
    """While the two ends are still one density, far less than the kernel's size."""
    gains = (abs(search.gain_of(search.space.grid_peak(x, False))) for x in search.energies)
    return 1e-30 * min((x for x in gains if x > 0), default=arb(1))


def _converge(searches: Sequence[Search], both: Sequence[Search]) -> None:
    """In turns, since the tolerance of each is a share of the distance between the two."""
    pending = list(searches)
    for _ in range(_MAX_ROUNDS):
        for search in pending:
            search.improve()
        pending = [x for x in pending if x.worst_violation(_tolerance(both[0], both[1])) > 1]
        if not pending:
            return


def _proved(
    data: Data, search: Search, kernel: EnergyFunction, sign: int, other: Search
) -> list[Rational] | None:
    """Where a proof fails the search looks again, and after several failures the cushion grows."""
    idle = [mpq(0)] * _idle_times(data)
    for attempt in range(_MAX_PROOFS):
        tolerance = _tolerance(search, other)
        margin = tolerance * (1 + max(1.0, search.worst_violation(tolerance)))
        margin *= 16 ** max(0, attempt - _MAX_PROOFS // 2)
        if sign < 0 and isinstance(kernel, NamedKernel) and search.value + margin > 0:
            return [mpq(0)] * data.basis.size  # 0 is the better bound
        g = idle + _with_cushion(search, margin)
        if (place := violation(data.basis, g, kernel, sign)) is None:
            return g
        around = (float(place) * (1 + side * 2.0**-k) for side in (-1, 0, 1) for k in (5, 9, 14))
        search.energies = search.space.inside([*search.energies, *around])
        search.worst_violation(tolerance)
        _converge([search], [search, other])
    return None


def _with_cushion(search: Search, margin: arb) -> list[Rational]:
    """g + margin·cushion, in decimals whose rounding is far below that margin."""
    space, coefficients = search.space, []
    for n, (x, cushion) in enumerate(zip(search.g, space.cushion, strict=True)):
        value = x + margin * cushion
        size = abs(space.mean[0, n]) + ball(space.data.covariance.rows[n][n]).sqrt()
        digits = 10 + math.ceil(max(0.0, log2_size(value * size / margin)) * math.log10(2))
        coefficients.append(rational(round_rational(_exact(value), digits)[0]))
    return coefficients


def _exact(x: arb) -> Rational:
    """Its midpoint, or 0 for one too small to write."""
    return endpoints(x.mid())[0] if log2_size(x.mid()) > -40_000 else mpq(0)
