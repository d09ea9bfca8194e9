"""Heuristic: the α at which a quantity comes nearest to some answers. Diagnosis confirms it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from operator import sub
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
from precise_ilt.kernels.named import NAMED

_ROUGH_BITS = 24
_MOST_BITS = 160
_STEPS = 16
_SWEEPS = range(-16, 17, 4), range(-96, 97, 8)
"""The powers of 2 by which α is moved in search of the size of the values."""
_LARGEST_ALPHA = 10**20
# For the quadrature of a user's kernel, which the cost of a solve leaves out.
_FORMULA_SECONDS = 0.5


@dataclass
class Budget:
    """Estimated seconds, not measured ones, so that every machine gives the same diagnosis."""

    seconds: float
    refused: bool = False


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
        floor = max(abs(x) for x in self.values) / 100
        self.scales = [max(abs(x), floor.mid()) for x in self.values]
        self.fitted = range(1, len(rows) - 1, 2)
        """Fewer than half of the rows. The others are left to confirm the fit."""

    def fit(self, guess: Rational, far: bool) -> Fit | None:
        """`far` says that the guess may be poor."""
        if far:
            with suppress(_DeadEndError):
                guess = self._scan(guess)
        best = None
        with suppress(_DeadEndError):
            for found in self._polish(guess):
                best = found
        return best

    def _at(self, factors: Sequence[Rational], bits: int) -> list[list[arb]]:
        """The values for each factor. Most quantities share their quadrature between them."""
        rows = [{**row, "alpha": scaled_alpha(row, x)} for x in factors for row in self.rows]
        ends = {name: list({row[name] for row in rows}) for name in rows[0]}
        counts = {name: len(values) for name, values in ends.items()}
        seconds = self.quantity.cost(Extent(counts, ends, bits * 3 // 10))
        seconds += _FORMULA_SECONDS * (rows[0].get("kernel") not in (None, *NAMED))
        if seconds > self.budget.seconds:
            self.budget.refused = True
            raise _DeadEndError
        self.budget.seconds -= seconds
        try:
            for alpha in ends["alpha"]:
                self.quantity.parameters["alpha"].parse(alpha)
            values = [as_ball(x) for (x,) in enclosures(self.quantity, rows, bits)]
        except (InputError, CertificationError):
            raise _DeadEndError from None
        if not all(x.is_finite() for x in values):
            raise _DeadEndError
        size = len(self.rows)
        return [[x.mid() for x in values[i : i + size]] for i in range(0, len(values), size)]

    def _residual(self, values: Sequence[arb]) -> list[arb]:
        return [(x - y) / s for x, y, s in zip(values, self.values, self.scales, strict=True)]

    def _scan(self, guess: Rational) -> Rational:
        """The coefficients shrink as α grows. Find their size, and then the best α nearby."""

        def sweep(powers: range) -> dict[int, list[arb]]:
            factors = {k: guess * mpq(2) ** k for k in powers}
            most = max(scaled_alpha(row, mpq(1)) for row in self.rows)
            factors = {k: x for k, x in factors.items() if x * most <= _LARGEST_ALPHA}
            if not factors:
                raise _DeadEndError
            return dict(zip(factors, self._at(list(factors.values()), _ROUGH_BITS), strict=True))

        size = _norm(self.values)
        for powers in _SWEEPS:
            found = sweep(powers)
            smaller = [k for k, values in found.items() if _norm(values) < size]
            if 0 < len(smaller) < len(found):
                found = sweep(range(smaller[0] - powers.step - 3, smaller[0] + 4))
                break
        # Unscaled, since a value near a change of sign would make false minima.
        distances = {k: _norm(list(map(sub, values, self.values))) for k, values in found.items()}
        return guess * mpq(2) ** min(distances, key=distances.__getitem__)

    def _polish(self, start: Rational) -> Iterator[Fit]:
        """Gauss–Newton steps with a secant for the slope. Yields each fit that is the best yet."""
        before, factor = start * mpq(65, 64), start
        old, new = map(self._residual, self._at([before, factor], self.bits))
        least, stalls = arb.pos_inf(), 0
        for _ in range(_STEPS):
            slope = [(new[i] - old[i]) / ball(factor - before) for i in self.fitted]
            steepness, misfit = _norm(slope), _norm(new)
            if not steepness > 0:
                return
            stalls += not misfit < least * 0.75
            if misfit < least:
                least = misfit
                yield Fit(factor, float(misfit / (steepness * ball(factor))))
            step = sum((x * new[i] for x, i in zip(slope, self.fitted, strict=True)), arb(0))
            following = max(midpoint(ball(factor) - step / steepness**2), factor / 100)
            # A step that is small beside the misfit cannot mend it.
            settled = abs(step) / steepness < misfit / 100
            if stalls > 1 or settled or abs(following / factor - 1) < mpq(2) ** (8 - self.bits):
                return
            before, factor, old = factor, min(following, factor * 10**6), new
            new = self._residual(self._at([factor], self.bits)[0])


def _norm(vector: Sequence[arb]) -> arb:
    return sum((x.mid() ** 2 for x in vector), arb(0)).sqrt().mid()
