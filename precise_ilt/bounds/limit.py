"""The largest χ² that counts as a fit, and the advice when no density has it."""

from dataclasses import dataclass, replace

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational, as_text, shown
from precise_ilt.arithmetic.rounding import round_up
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.finite.basis import Basis
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.positivity.claims import Data
from precise_ilt.finite.positivity.fit import least_chi2
from precise_ilt.finite.positivity.quantile import chi2_at_level

MAX_TIMES = 128
CHI2_DIGITS = 6
_DOUBTFUL_LEVEL = mpq(9999, 10000)
_FEWEST_TIMES = 3


@dataclass(frozen=True)
class Limit:
    option: str
    """"level", "chi2" or "delta-chi2"."""
    value: Rational
    bins: int | None = None
    """None if the covariance is taken as known."""

    def chi2(self, data: Data) -> Rational:
        if self.option == "level":
            return chi2_at_level(self.value, data.basis.size, self.bins)
        if self.option == "chi2":
            return self.value
        return round_up(least_chi2(data), CHI2_DIGITS) + self.value

    def admits(self, data: Data) -> bool:
        return bool(least_chi2(data, chi2 := self.chi2(data)) <= chi2)


def data_of(basis: Basis, statistics: Statistics) -> Data:
    return Data(basis, Covariance.of(statistics.mean).rows[0], Covariance.of(statistics.covariance))


def bins_of(statistics: Statistics) -> int | None:
    """The fewest of any ensemble. The number of bootstrap samples says nothing of the data's."""
    counts = [history.nrows() for history in statistics.histories]
    return min(counts) if counts and not statistics.resampled else None


def advice(data: Data, limit: Limit) -> str:
    """The smallest change with which a density fits, for data that none does."""
    basis, remedies = data.basis, []
    if (skipped := _first_that_fits(data, limit, 1)) is not None:
        remedies.append(f"--tmin {as_text(basis.times[skipped])}")
    if not basis.staggered and (basis.period or 0) / basis.a % 2 == 0:
        staggered = replace(data, basis=replace(basis, staggered=True))
        most = None if skipped is None else skipped - 1
        if (later := _first_that_fits(staggered, limit, 0, most)) is not None:
            tmin = f" --tmin {as_text(basis.times[later])}" * (later > 0)
            is_far_better = skipped is not None and skipped > later + 2
            remedies.insert(0 if is_far_better else len(remedies), f"--staggered{tmin}")
    if basis.threshold or basis.ceiling is not None:
        widest = replace(data, basis=replace(basis, threshold=mpq(0), ceiling=None))
        if limit.admits(widest):
            remedies.insert(0, "a lower --threshold or a higher --ceiling")
    if remedies:
        return f"A density fits with {', or with '.join(remedies)}"
    if all(x < 0 for x in data.mean[:2]):
        return "The correlator is negative; change its sign"
    return "No later --tmin helps; check --period, --samples and the errors, or lower --tmax"


def _first_that_fits(data: Data, limit: Limit, least: int, most: int | None = None) -> int | None:
    """The fewest times to leave out. That lowers the limit too, so each candidate is tested."""
    last = data.basis.size - _FEWEST_TIMES
    last = last if most is None else min(last, most)
    while least <= last:
        count = _first_below(data, limit.chi2(data.later(least)), least, last)
        if count is None or count == least:
            return count
        least = count
    return None


def _first_below(data: Data, chi2: Rational, least: int, last: int) -> int | None:
    """Leaving out more times only lowers the least χ², so it doubles and then halves."""

    def fits(count: int) -> bool:
        return bool(least_chi2(data.later(count), chi2) <= chi2)

    failed, count = least - 1, least
    while not fits(count):
        if count == last:
            return None
        failed, count = count, min(last, max(count + 1, 2 * count))
    while count - failed > 1:
        middle = (failed + count) // 2
        failed, count = (failed, middle) if fits(middle) else (middle, count)
    return count


def doubts(basis: Basis, statistics: Statistics) -> list[str]:
    """A warning if the data are very unlikely to come from a density of one sign."""
    bins = bins_of(statistics)
    if statistics.singular or not 1 < basis.size <= MAX_TIMES or (bins and bins <= basis.size):
        return []
    data, limit = data_of(basis, statistics), Limit("level", _DOUBTFUL_LEVEL, bins)
    if all(x < 0 for x in data.mean[:2]):
        data = replace(data, mean=tuple(-x for x in data.mean))
    if limit.admits(data):
        return []
    return [
        f"no positive density fits the data: the least chi2 is "
        f"{shown(round_up(least_chi2(data), 4))} for {basis.size} times. Unless the density may "
        f"change its sign, the result and its errors may be far off. {advice(data, limit)}"
    ]
