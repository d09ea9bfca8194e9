"""The shape of a correlator in time: its point of symmetry, and whether it is folded.

These are heuristics, in floating point.
"""

import math
from typing import NamedTuple

import numpy as np

from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.correlators.correlator import Correlator, ambiguous
from precise_ilt.correlators.evidence import as_array
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import require_rectangle

_ROWS_TRIED = 128


class Mirror(NamedTuple):
    """C(period − t) = ±C(t), with the period in slices."""

    period: int
    odd: bool


class Shape:
    """C and its error by slice, from a part of the samples."""

    def __init__(self, correlator: Correlator) -> None:
        errors = np.zeros(len(correlator.slices))
        if correlator.ensembles:
            records = [record for replica in correlator.ensembles[0] for record in replica]
            picked = records[:: 1 + len(records) // _ROWS_TRIED]
            require_rectangle(picked, len(errors))
            samples = as_array(picked)
            count = len(samples)
            factor = {"jackknife": len(records) / math.sqrt(count), "bootstrap": 1}
            with np.errstate(all="ignore"):
                means = samples.mean(0)
                errors = samples.std(0) * factor.get(correlator.samples or "", count**-0.5)
        if correlator.central:
            means = as_array([correlator.central])[0]
        if correlator.errors:
            errors = as_array([correlator.errors])[0]
        known = [(t, x, dx) for t, x, dx in zip(correlator.slices, means, errors, strict=True)]
        self.means = {t: float(x) for t, x, _ in known if math.isfinite(x) and x}
        self.errors = {t: float(np.nan_to_num(dx)) for t, _, dx in known}
        self.first, self.last = min(correlator.slices), max(correlator.slices)

    def mirror(self) -> Mirror | None:
        """For data that fall and rise again, over about their whole length."""
        span = self.first + self.last
        found = [(self._mismatch(period), period) for period in range(max(8, span - 4), span + 5)]
        found = sorted(x for x in found if math.isfinite(x[0]))
        if not found or found[0][0] > 0.15 or (len(found) > 1 and found[1][0] < 3 * found[0][0]):
            return None
        period = found[0][1]
        signs = [self.means[t] * self.means[period - t] < 0 for t in self._pairs(period)]
        return Mirror(period, odd=all(signs)) if len(set(signs)) == 1 else None

    def _pairs(self, period: int) -> list[int]:
        """The early times that stand clear of their errors, like their mirror images."""
        early = (t for t in sorted(self.means) if 0 < 2 * t < period - 1)
        return [t for t in early if self._is_clear(t) and self._is_clear(period - t)][:8]

    def _is_clear(self, t: int) -> bool:
        return abs(self.means.get(t, 0)) > 4 * self.errors.get(t, 0)

    def _mismatch(self, period: int) -> float:
        if len(pairs := self._pairs(period)) < 2:
            return math.inf
        sizes = [abs(self.means[t]) for t in pairs]
        if max(sizes) < 1.1 * min(sizes) or sizes[0] < sizes[-1] / 3:
            return math.inf
        gaps = [abs(math.log(abs(self.means[period - t] / self.means[t]))) for t in pairs]
        return sum(gaps) / len(gaps)

    def looks_folded(self) -> bool:
        """Whether it ends like a cosh at its minimum, and clearly not like an exponential."""
        for step in 1, 2:
            end, one, two = (self.means.get(self.last - k * step, math.nan) for k in range(3))
            if not (one / end > 1 and self.last > 3 * step):
                continue
            excess, noise = (one / end) * (one / end) - 1, self.errors[self.last] / abs(end)
            if abs(two / end - 1 - 2 * excess) < 0.25 * excess and excess > 4 * noise:
                return True
        return False

    def rises(self) -> bool:
        """Whether it grows a good deal from its first slices on, as no decay does."""
        sizes = [abs(self.means[t]) for t in sorted(self.means) if self._is_clear(t)]
        half = sizes[: len(sizes) // 2 + 1]
        return len(half) > 4 and max(half[4:]) > 2 * max(half[:4])


def require_symmetry(
    correlator: Correlator, shape: Shape, a: Rational, period: int | None, odd: bool
) -> None:
    """The data's point of symmetry must be where the reading and the period put it."""
    if (mirror := shape.mirror()) is None:
        return
    length, assumed = len(correlator.slices), not correlator.timed
    symmetric = f"the data are symmetric about t = {shown(mirror.period * a / 2)}"
    shift, remainder = divmod((length if period is None else period) - mirror.period, 2)
    if assumed and not remainder and shift in (1, -1):
        if shift == -1:
            raise InputError(
                f"{symmetric}, so the first column may be no time slice; leave it out with "
                "--columns _,values, or confirm it with --first-time 0"
                + f" --period {shown(mirror.period * a)}"
                * (period is not None)
            )
        raise ambiguous(
            f"read from t = 0, {symmetric}",
            (f"they start at t = {shown(a)}", f"--first-time {shown(a)}"),
            ("they start at 0", f"--first-time 0 --period {shown(mirror.period * a)}"),
        )
    if period is not None and period != mirror.period:
        raise InputError(
            f"{symmetric}, which does not fit period = {shown(period * a)}; the period is a time, "
            f"here {shown(mirror.period * a)} if the first slice is at t = {shown(shape.first * a)}"
        )
    if period is not None and odd != mirror.odd:
        parity = "odd" if mirror.odd else "even"
        raise InputError(
            f"the data are {parity} about period/2, so this folding would cancel them; give "
            f"--parity {parity}"
        )
