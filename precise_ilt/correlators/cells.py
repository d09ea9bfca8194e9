"""The cells of the slices that are used, as exact matrices."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from precise_ilt.correlators.correlator import Correlator
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Record, exact, require_rectangle
from precise_ilt.files.memory import require_memory, require_room_to_go_on
from precise_ilt.files.numbers import ordinary_ratio

MAX_CELLS = 10_000_000
_BYTES_PER_CELL = 600


class Reader:
    """Reads the cells of some slices exactly, and says where one is wrong."""

    def __init__(self, correlator: Correlator, slices: Sequence[int]) -> None:
        self.correlator, self.slices = correlator, slices
        place = {t: i for i, t in enumerate(correlator.slices)}
        if not (correlator.ensembles or correlator.errors or correlator.covariance):
            raise InputError(
                "a single configuration, without errors, gives no error of the result; give more, "
                "a column of errors, or a covariance"
            )
        if missing := [t for t in slices if t not in place]:
            remedy = "lower tmax" if missing[0] > max(place) else "add it"
            if missing[0] < min(place):
                remedy = "raise tmin"
            if len(place) < 6 and not correlator.timed:
                remedy = "if its columns are not times, say what they are with --columns"
            raise InputError(
                f"t/a = {missing[0]} is needed, but the data have {len(place)} slices from t/a = "
                f"{min(place)} to {max(place)}; {remedy}"
            )
        self.positions = [place[t] for t in slices]
        records = sum(len(replica) for ensemble in correlator.ensembles for replica in ensemble)
        if records * len(slices) > MAX_CELLS:
            raise InputError(f"at most {MAX_CELLS:,} values are used; bin the configurations first")
        require_memory(records * len(slices) * _BYTES_PER_CELL, f"{records * len(slices):,} values")

    def matrix(self, records: Sequence[Record]) -> fmpq_mat:
        require_rectangle(records, len(self.correlator.slices))
        entries: list[fmpq] = []
        for place, cells in records:
            for t, position in zip(self.slices, self.positions, strict=True):
                require_room_to_go_on(len(entries))
                if isinstance(cell := cells[position], str) and (ratio := ordinary_ratio(cell)):
                    entries.append(fmpq(*ratio))
                    continue
                try:
                    value = exact(cell)
                except InputError as error:
                    where = f"{place}{', ' * bool(place)}t/a = {t}"
                    raise InputError(f"{where}: {error}; mend it, or leave out that time") from None
                entries.append(fmpq(int(value.numerator), int(value.denominator)))
        return fmpq_mat(len(records), len(self.slices), entries)

    def given_covariance(self) -> fmpq_mat:
        correlator, size = self.correlator, len(self.slices)
        errors = self.matrix([correlator.errors]).entries() if correlator.errors else []
        self._require_positive(errors)
        scales = fmpq_mat(size, size)
        for i, error in enumerate(errors):
            scales[i, i] = error
        if not correlator.covariance:
            return scales * scales
        matrix = self.matrix([correlator.covariance[i] for i in self.positions])
        diagonal = [matrix[i, i] for i in range(size)]
        if not correlator.ensembles:
            self._require_positive(diagonal)
        for i in range(size):
            for j in range(i):
                if 10**8 * (matrix[i, j] - matrix[j, i]) ** 2 > diagonal[i] * diagonal[j]:
                    raise InputError(f"the covariance is not symmetric at t/a = {self.slices[i]}")
        if errors and all(10**6 * abs(x - 1) < 1 for x in diagonal):  # a correlation matrix
            matrix, errors = scales * matrix * scales, []
        for t, variance, error in zip(self.slices, diagonal, errors, strict=False):
            if not 1 < 2 * variance / error**2 < 4:
                raise InputError(
                    f"at t/a = {t} the covariance is {float(variance / error**2):.3g} times the "
                    "squared error; it must be the covariance of the mean, in the same order"
                )
        return (matrix + matrix.transpose()) / 2

    def _require_positive(self, errors: Sequence[fmpq]) -> None:
        for t, error in zip(self.slices, errors, strict=False):
            if error <= 0:
                fault = "zero" if error == 0 else "negative"
                raise InputError(f"the error at t/a = {t} is {fault}; every error must be positive")
