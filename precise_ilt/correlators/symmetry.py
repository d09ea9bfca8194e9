"""The shape of a correlator in time: its point of symmetry, and whether it is folded.

These are heuristics, in floating point.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.correlators.correlator import Correlator, ambiguous
from precise_ilt.correlators.evidence import as_array
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import require_rectangle

_ROWS_TRIED = 128
_CLEAR = 4
"""A value stands clear of its error if it is this many times larger."""
_SHORTEST_PERIOD = 8
_SHIFTS_TRIED = 4
"""The period is looked for within this many slices of the data's length."""
_PAIRS_TRIED = 8
_SYMMETRIC = 0.15
"""The most that log |C| differs from its mirror image, on average."""
_BETTER = 3
"""The period must fit this many times better than any other."""
_SHAPE_TOLERANCE = 0.25
"""Of the difference between a cosh or sinh and an exponential."""


class Mirror(NamedTuple):
    """C(period − t) = ±C(t), with the period in slices."""

    period: int
    odd: bool


class Shape:
    """C and its error by slice, from a part of the samples."""

    def __init__(self, correlator: Correlator) -> None:
        errors = np.zeros(len(correlator.slices))
        if correlator.ensembles:
            means, errors = _of_some_samples(correlator)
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
        periods = range(max(_SHORTEST_PERIOD, span - _SHIFTS_TRIED), span + _SHIFTS_TRIED + 1)
        fits = sorted((self._mismatch(period), period) for period in periods)
        (best, period), (second, _), *_ = *fits, (math.inf, 0), (math.inf, 0)
        if best > _SYMMETRIC or second < _BETTER * best:
            return None
        signs = [self.means[t] * self.means[period - t] < 0 for t in self._pairs(period)]
        return Mirror(period, odd=all(signs)) if len(set(signs)) == 1 else None

    def _pairs(self, period: int) -> list[int]:
        """The early times that stand clear of their errors, like their mirror images."""
        early = (t for t in sorted(self.means) if 0 < 2 * t < period - 1)
        return [t for t in early if self._is_clear(t) and self._is_clear(period - t)][:_PAIRS_TRIED]

    def _is_clear(self, t: int) -> bool:
        return abs(self.means.get(t, 0)) > _CLEAR * self.errors.get(t, 0)

    def _mismatch(self, period: int) -> float:
        if len(pairs := self._pairs(period)) < 2:
            return math.inf
        sizes = [abs(self.means[t]) for t in pairs]
        flat, rising = max(sizes) < 1.1 * min(sizes), 3 * sizes[0] < sizes[-1]
        if flat or rising:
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
            miss = abs(two / end - 1 - 2 * excess)  # cosh 2x = 2 cosh² x − 1
            if miss < _SHAPE_TOLERANCE * excess and excess > _CLEAR * noise:
                return True
        return False

    def looks_folded_odd(self) -> bool:
        """Whether it ends like a sinh at its zero."""
        one, two, three = (self.means.get(self.last - k, math.nan) for k in (1, 2, 3))
        vanishes = abs(self.means.get(self.last, 0)) < 1e-6 * abs(one)
        lost = not self._is_clear(self.last) and _CLEAR**2 * self.errors[self.last] < abs(one)
        ratio = two / one  # 2 cosh x, and sinh 3x/sinh x is its square less 1
        like_sinh = ratio > 1.9 and abs(three / one - ratio * ratio + 1) < 2 * _SHAPE_TOLERANCE
        return (vanishes or lost) and self._is_clear(self.last - 1) and like_sinh

    def rises(self) -> bool:
        """Whether it grows a good deal from its first slices on, as no decay does."""
        sizes = [abs(self.means[t]) for t in sorted(self.means) if self._is_clear(t)]
        half = sizes[: len(sizes) // 2 + 1]
        return len(half) > 4 and max(half[4:]) > 2 * max(half[:4])


def _of_some_samples(correlator: Correlator) -> tuple[Any, Any]:
    """The mean and its error."""
    records = [record for replica in correlator.ensembles[0] for record in replica]
    picked = records[:: 1 + len(records) // _ROWS_TRIED]
    require_rectangle(picked, len(correlator.slices))
    samples, root = as_array(picked), math.sqrt(len(picked))
    factors = {"jackknife": len(records) / root, "bootstrap": 1}
    with np.errstate(all="ignore"):
        return samples.mean(0), samples.std(0) * factors.get(correlator.samples or "", 1 / root)


def require_symmetry(
    correlator: Correlator, shape: Shape, a: Rational, period: int | None, odd: bool
) -> None:
    """The data's point of symmetry must be where the reading and the period put it."""
    if (mirror := shape.mirror()) is None:
        if period == 2 * shape.last and not odd and shape.looks_folded_odd():
            raise InputError("the data vanish at period/2, as odd ones do; give --parity odd")
        return
    if not correlator.timed:
        _require_first_time(mirror, a, period, len(correlator.slices))
    if period is not None and period != mirror.period:
        raise InputError(
            f"{_symmetric(mirror, a)}, which does not fit period = {shown(period * a)}; the period "
            f"is a time, here {shown(mirror.period * a)} if the first slice is at t = "
            f"{shown(shape.first * a)}"
        )
    if period is not None and odd != mirror.odd:
        parity = "odd" if mirror.odd else "even"
        raise InputError(
            f"the data are {parity} about period/2, so this folding would cancel them; give "
            f"--parity {parity}"
        )


def _require_first_time(mirror: Mirror, a: Rational, period: int | None, length: int) -> None:
    """Each slice by which the start is wrong changes the apparent period by 2."""
    excess = mirror.period - (length if period is None else period)
    apparent = f" --period {shown(mirror.period * a)}"
    if excess == 2:
        raise InputError(
            f"{_symmetric(mirror, a)}, so the first column may be no time slice; leave it out with "
            f"--columns _,values, or confirm it with --first-time 0{apparent if period else ''}"
        )
    if excess == -2:
        raise ambiguous(
            f"read from t = 0, {_symmetric(mirror, a)}",
            (f"they start at t = {shown(a)}", f"--first-time {shown(a)}"),
            ("they start at 0", f"--first-time 0{apparent}"),
        )


def _symmetric(mirror: Mirror, a: Rational) -> str:
    return f"the data are symmetric about t = {shown(mirror.period * a / 2)}"
