"""The parameter `covariance`: a matrix that is read exactly, and that tables know by its hash."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue.parameters import Parameter
from precise_ilt.errors import InputError, warn
from precise_ilt.files.matrix import Record, exact, read_matrix, require_rectangle
from precise_ilt.files.text import naming
from precise_ilt.finite.covariance import HASH_PREFIX, Covariance, is_semidefinite

MAX_SIZE = 1025
# Relative to the two errors. Rounding to five digits or more stays below it.
_ROUNDING = 1e-4


@dataclass(frozen=True)
class _CovarianceParameter(Parameter):
    @property
    def domain(self) -> str:
        return "a file or array with a symmetric matrix that has no negative eigenvalue"

    def parse(self, value: Any) -> Covariance:
        if isinstance(value, Covariance):
            return value
        if isinstance(value, str) and re.fullmatch(HASH_PREFIX + "[0-9a-f]{32}", value):
            raise InputError(
                f"the table was made with the matrix whose hash is {value}; give that same "
                "matrix with --covariance FILE"
            )
        with naming(value):
            covariance = _symmetric(_square(read_matrix(value)))
            if not is_semidefinite(covariance.matrix):
                raise InputError(
                    "the covariance is indefinite: it has a negative eigenvalue. Rounding does "
                    "that to one that is singular or nearly so; give it with more digits, use "
                    "fewer times, or add a little to its diagonal"
                )
        return covariance

    def grid(self, values: Any) -> Sequence[Covariance]:
        return [self.parse(values)]

    def text(self, value: Covariance) -> str:
        return value.digest


COVARIANCE = _CovarianceParameter("covariance", "the matrix B for the times tmin ... tmax")


def _square(records: Sequence[Record]) -> list[list[Rational]]:
    height, width = len(records), len(records[0].cells)
    require_rectangle(records, width)
    if height != width or height > MAX_SIZE:
        raise InputError(
            f"the covariance is {height} x {width}; it must be square, with a row and a column "
            f"for each of at most {MAX_SIZE:,} times, and no labels"
        )
    rows = []
    for place, cells in records:
        try:
            rows.append([exact(cell) for cell in cells])
        except InputError as error:
            raise InputError(f"{place} of the covariance: {error}") from None
    return rows


def _symmetric(rows: Sequence[Sequence[Rational]]) -> Covariance:
    size, rounded = len(rows), 0
    if negative := [n + 1 for n in range(size) if rows[n][n] < 0]:
        raise InputError(f"the covariance is indefinite: its variance {negative[0]} is negative")
    for n in range(size):
        for m in range(n):
            gap = rows[n][m] - rows[m][n]
            if gap and gap**2 * round(_ROUNDING**-2) > rows[n][n] * rows[m][m]:
                raise InputError(
                    f"the covariance is not symmetric: row {n + 1}, column {m + 1} differs from "
                    f"row {m + 1}, column {n + 1} by more than rounding; give the whole matrix"
                )
            rounded += gap != 0
    if rounded:
        note = f"the covariance is symmetric but for rounding in {rounded:,} of its pairs"
        warn(UserWarning(f"{note}; the mean of it and its transpose is used"))
    return Covariance(((rows[n][m] + rows[m][n]) / 2 for m in range(size)) for n in range(size))
