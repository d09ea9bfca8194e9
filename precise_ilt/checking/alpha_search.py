"""Heuristic: the α at which a quantity comes nearest to some answers. Diagnosis confirms it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, endpoints
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue.cost import Extent
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking.measure import enclosures
from precise_ilt.checking.tolerance import as_ball
from precise_ilt.errors import CertificationError, InputError

_ROUGH_BITS = 24
_MOST_BITS = 160
_STEPS = 16
_REACH = 4, 8, 16, 32, 64, 128
"""The powers of 2 by which α is moved until the size of the values is passed."""
_SCAN = range(-12, 13)


@dataclass
class Budget:
    """Estimated seconds, not measured ones, so that every machine gives the same diagnosis."""

    seconds: float


class Fit(NamedTuple):
    factor: Rational
    """By which the rows' α is multiplied."""
    spread: float
    """The relative change of it that the mismatch would hide."""


class _DeadEndError(Exception):
    """The quantity cannot be had at this α, or the budget is spent."""


def midpoint(x: arb) -> Rational:
    return endpoints(x.mid())[0]


def scaled_alpha(row: Row, factor: Rational) -> Rational:
    """The row's α, multiplied. An α of 0 counts as a small one."""
    return mpq(row["alpha"] or mpq(1, 10**12)) * factor


class Search:
    def __init__(
        self,
        quantity: Quantity,
        rows: Sequence[Row],
        values: Sequence[arb],
        bits: int,
        budget: Budget,
    ) -> None:
        self.quantity, self.rows, self.budget = quantity, rows, budget
        self.values = [x.mid() for x in values]
        self.bits = min(bits, _MOST_BITS)
        # Errors count against each value, but not against one that happens to be near 0.
        floor = max(abs(x) for x in self.values) / 1000
        self.scales = [max(abs(x), floor.mid()) for x in self.values]
        self.fitted = range(1, len(rows) - 1, 2)
        """Fewer than half of the rows. The others are left to confirm the fit."""

    def fits(self, guess: Rational, far: bool) -> Iterator[Fit]:
        """From ever costlier starts. `far` says that the guess may be poor."""
        try:
            yield from self._polish(guess)
            if far:
                start = self._of_equal_size(guess)
                yield from self._polish(start)
                yield from self._polish(min((start * mpq(2) ** k for k in _SCAN), key=self._misfit))
        except _DeadEndError:
            return

    def _at(self, factor: Rational, bits: int) -> list[arb]:
        rows = [{**row, "alpha": scaled_alpha(row, factor)} for row in self.rows]
        ends = {name: list({row[name] for row in rows}) for name in rows[0]}
        counts = {name: len(values) for name, values in ends.items()}
        self.budget.seconds -= self.quantity.cost(Extent(counts, ends, bits * 3 // 10))
        if self.budget.seconds < 0:
            raise _DeadEndError
        try:
            for alpha in ends["alpha"]:
                self.quantity.parameters["alpha"].parse(alpha)
            values = [as_ball(x) for (x,) in enclosures(self.quantity, rows, bits)]
        except (InputError, CertificationError):
            raise _DeadEndError from None
        if not all(x.is_finite() for x in values):
            raise _DeadEndError
        return [x.mid() for x in values]

    def _residual(self, factor: Rational, bits: int) -> list[arb]:
        values = self._at(factor, bits)
        return [(x - y) / s for x, y, s in zip(values, self.values, self.scales, strict=True)]

    def _misfit(self, factor: Rational) -> arb:
        return _norm(self._residual(factor, _ROUGH_BITS))

    def _of_equal_size(self, guess: Rational) -> Rational:
        """Bisection in log α, since the coefficients shrink as α grows."""

        def too_large(power: int) -> bool:
            return bool(_norm(self._at(guess * mpq(2) ** power, _ROUGH_BITS)) > _norm(self.values))

        side, near = too_large(0), 0
        for far in (reach if side else -reach for reach in _REACH):
            if too_large(far) != side:
                break
            near = far
        else:
            raise _DeadEndError
        while abs(far - near) > 1:
            middle = (near + far) // 2
            near, far = (middle, far) if too_large(middle) == side else (near, middle)
        return guess * mpq(2) ** near

    def _polish(self, start: Rational) -> Iterator[Fit]:
        """Gauss–Newton steps with a secant for the slope, until they stop gaining."""
        before, factor = start * mpq(65, 64), start
        old, best = self._residual(before, self.bits), None
        least, stalls = arb.pos_inf(), 0
        for _ in range(_STEPS):
            new = self._residual(factor, self.bits)
            slope = [(new[i] - old[i]) / ball(factor - before) for i in self.fitted]
            steepness, misfit = _norm(slope), _norm(new)
            if not steepness > 0:
                break
            stalls += not misfit < least * 0.75
            if misfit < least:
                least, best = misfit, Fit(factor, float(misfit / (steepness * ball(factor))))
            step = sum((x * new[i] for x, i in zip(slope, self.fitted, strict=True)), arb(0))
            following = max(midpoint(ball(factor) - step / steepness**2), factor / 100)
            if stalls > 1 or abs(following / factor - 1) < mpq(2) ** (8 - self.bits):
                break
            before, factor, old = factor, min(following, factor * 10**6), new
        if best and least < 1:
            yield best


def _norm(vector: Sequence[arb]) -> arb:
    return sum((x.mid() ** 2 for x in vector), arb(0)).sqrt().mid()
