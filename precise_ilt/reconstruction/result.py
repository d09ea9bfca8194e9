"""A reconstruction: its rows, what follows from its coefficients, and its files."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from flint import arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.exact import Rational, as_fraction, as_text, rational
from precise_ilt.correlators.health import as_floats
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.errors import InputError
from precise_ilt.extras import require
from precise_ilt.files.layout import abridged, aligned, as_html, as_json, comment
from precise_ilt.files.output import format_of, replacing
from precise_ilt.quantities import common, smearing
from precise_ilt.reconstruction import applied
from precise_ilt.reconstruction.diagnostics import weights_of
from precise_ilt.reconstruction.estimates import Estimate
from precise_ilt.reconstruction.settings import Settings
from precise_ilt.tables.table import Table, TableRow

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from precise_ilt.bounds.result import Bounds

FORMAT = "precise-ilt-reconstruction"
VERSION = 1
FILE_FORMATS = "csv", "json"
MAX_COVARIANCE_ROWS = 1000
_KERNEL_POINTS = 240
_MAX_KERNEL_VALUES = 2_000_000


class Reconstruction(Sequence[TableRow]):
    """A row for each energy and α, as `reconstruct` returns it.

    In a row, `omega` and `alpha` are fractions, the results are decimals, and `plateau` is a bool.
    """

    def __init__(
        self,
        settings: Settings,
        statistics: Statistics,
        cells: Sequence[Mapping[str, str]],
        chosen: Sequence[Estimate | None],
        scan: Sequence[Estimate],
        objects: Sequence[Any],
        warnings: Sequence[str],
    ) -> None:
        self._settings, self._statistics = settings, statistics
        self._cells, self._chosen, self._scan, self._objects = cells, chosen, scan, objects
        self.columns = tuple(cells[0])
        self.summary = statistics.summary
        """What was read."""
        self.warnings = list(warnings)

    @overload
    def __getitem__(self, index: int) -> TableRow: ...
    @overload
    def __getitem__(self, index: slice) -> list[TableRow]: ...
    def __getitem__(self, index: int | slice) -> TableRow | list[TableRow]:
        if isinstance(index, slice):
            return [_row(cells) for cells in self._cells[index]]
        return _row(self._cells[index])

    def __len__(self) -> int:
        return len(self._cells)

    @property
    def scan(self) -> list[TableRow]:
        """Every α that was computed, also those that "auto" passed over."""
        return [_row(cells_of(estimate)) for estimate in self._scan]

    @property
    def stat_errors(self) -> Any:
        return np.array([float(cells["stat_error"]) for cells in self._cells])

    @property
    def values(self) -> Any:
        """An array of floats or, for gvar and pyerrors input, of that library's numbers.

        Those stay correlated with the correlator, and carry the statistical error alone.
        """
        means = self._times_weights(lambda w: w * arb_mat(self._statistics.mean).transpose())
        if not self._objects:
            return means[:, 0]
        inputs = [self._objects[i] for i in self._statistics.positions]
        results = np.full(len(self), math.nan, dtype=object)
        for i, estimate in enumerate(self._chosen):
            if estimate:
                weights = as_floats(self._statistics.fold) @ weights_of([estimate])[0]
                total: Any = sum(float(w) * x for w, x in zip(weights, inputs, strict=True))
                # That sum cancels in binary64, so the certified mean takes the place of its own.
                rough = float(total.value if hasattr(total, "deltas") else total.mean)
                results[i] = total - rough + float(means[i, 0])
        return results

    @property
    def covariance(self) -> Any:
        """The statistical covariance between the rows, as floats."""
        require_small_covariance(len(self))
        data = self._statistics.covariance
        matrix = self._times_weights(lambda w: w * arb_mat(data) * w.transpose())
        matrix[:, [estimate is None for estimate in self._chosen]] = math.nan
        return matrix

    @property
    def regulator_matrix(self) -> Any:
        """hlt's B = Cov/C(tmin)² as exact fractions: the `covariance` of its coefficients."""
        rows = applied.regulator_matrix(self._settings, self._statistics).rows
        return np.array([[as_fraction(x) for x in row] for row in rows], dtype=object)

    def coefficients(self, digits: int | None = None) -> Table:
        """The g(t) that were applied, as a certified table, by default with enough digits."""
        chosen = [estimate for estimate in self._chosen if estimate]
        return applied.coefficients(self._settings, self._statistics, chosen, digits)

    def applied_kernel(self, energies: Any) -> Any:
        """a Σ_t g_t b_t(ω′) as floats, by row and energy ω′: what ρ is really smeared with."""
        points = self._energies(energies)

        def on_points(weights: arb_mat) -> arb_mat:
            return weights * self._settings.basis.without_weight().projections(points)

        return self._times_weights(on_points)

    def target_kernel(self, energies: Any) -> Any:
        """κ(ω′) in the same shape; NaN without a kernel."""
        settings, points = self._settings, self._energies(energies)
        if settings.kernel is None:
            return np.full((len(self), len(points)), math.nan)
        omegas = [rational(cells["omega"]) for cells in self._cells]
        kernels = {
            x: settings.basis.kernel(settings.kernel, x, settings.sigma) for x in set(omegas)
        }
        with precision(100):
            rows = {x: [float(kernels[x](ball(point))) for point in points] for x in kernels}
        return np.array([rows[omega] for omega in omegas])

    def _energies(self, energies: Any) -> list[Rational]:
        if isinstance(energies, np.ndarray):
            energies = [mpq(float(x)) if math.isfinite(x) else x for x in energies.flat]
        points = replace(common.OMEGA, name="energies", zero=True).grid(energies)
        if len(points) * max(len(self), self._settings.size) > _MAX_KERNEL_VALUES:
            raise InputError(f"at most {_MAX_KERNEL_VALUES:,} values of kernels are made at once")
        return list(points)

    def _times_weights(self, product: Callable[[arb_mat], arb_mat]) -> Any:
        """A product with the coefficients, at their full precision, and then as floats."""
        weights = [x.weights if x else [(0, 0)] * self._settings.size for x in self._chosen]
        with precision(64 + max(abs(m).bit_length() for row in weights for m, _ in row)):
            matrix = product(arb_mat([[arb(x) for x in row] for row in weights]))
            floats = np.array([[float(x) for x in row] for row in matrix.tolist()])
        floats[[estimate is None for estimate in self._chosen]] = math.nan
        return floats

    def _fields(self) -> dict[str, Any]:
        settings = self._settings
        names = "tmax", "a", "sigma", "period", "threshold", "weight", "mass", "tail"
        fields = {"format": FORMAT, "version": VERSION, "method": settings.method}
        if settings.kernel is not None:
            fields["kernel"] = smearing.KERNEL.text(settings.kernel)
        numbers = {name: as_text(x) for name in names if (x := getattr(settings, name))}
        ends = {name: getattr(settings, name) for name in ("tmin", "ceiling")}
        numbers |= {name: as_text(x) for name, x in ends.items() if x is not None}
        words = {name: getattr(settings, name) for name in ("parity", "staggered", "constraint")}
        numbers |= {name: x for name, x in words.items() if x not in ("even", "no", None)}
        return fields | numbers | {"bin": settings.bin, "read": self.summary}

    def to_csv(self) -> str:
        fields = [*self._fields().items(), *(("warning", text) for text in self.warnings)]
        lines = [comment(key, value) for key, value in fields]
        lines += map(",".join, [self.columns, *(cells.values() for cells in self._cells)])
        return "\n".join(lines) + "\n"

    def to_dict(self) -> dict[str, Any]:
        """The JSON document. Up to 1,000 rows, it has the covariance and the kernels too."""
        document = self._fields() | {
            "warnings": self.warnings,
            "columns": list(self.columns),
            "rows": [dict(cells) for cells in self._cells],
            "scan": [cells_of(estimate) for estimate in self._scan],
        }
        if len(self) <= MAX_COVARIANCE_ROWS:
            energies = self._kernel_energies()
            document["covariance"] = _listed(self.covariance)
            document["kernels"] = {
                "energies": [float(as_fraction(x)) for x in energies],
                "applied": _listed(self.applied_kernel(energies)),
                "target": _listed(self.target_kernel(energies)),
            }
        return document

    def _kernel_energies(self) -> list[Rational]:
        settings = self._settings
        low = settings.threshold
        high = max(
            2 * low, 2 * max(settings.omegas), max(settings.omegas) + 5 * (settings.sigma or 0)
        )
        high = min(high, settings.ceiling or high)
        return [low + (high - low) * k / _KERNEL_POINTS for k in range(_KERNEL_POINTS + 1)]

    def to_json(self) -> str:
        return as_json(self.to_dict())

    def save(self, path: str | os.PathLike[str] | None, format: str | None = None) -> None:
        """Write "csv" or "json" (by default as the name ends), replacing the file atomically."""
        target = None if path is None else Path(path)
        is_json = format_of(target, format, FILE_FORMATS) == "json"
        text = self.to_json() if is_json else self.to_csv()
        with replacing(target) as file:
            file.write(text.encode())

    def to_pandas(self) -> Any:
        """A DataFrame of floats."""
        frame = require("pandas", "pandas").DataFrame([dict(row) for row in self])
        return frame.astype({name: float for name in self.columns if name != "plateau"})

    def plot(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        bounds: "Bounds | str | os.PathLike[str] | None" = None,
    ) -> "Figure":
        """The density, the scan in α and the applied kernel; `path` saves the figure too.

        `bounds`, a result of `bound` for the same kernel or its file, lie under the density.
        """
        from precise_ilt.plots import bounds as band
        from precise_ilt.plots import reconstruction, style

        picture = reconstruction.draw(document := self.to_dict())
        if bounds is not None:
            band.underlay(picture.axes[0], document, bounds)
        return style.saved(picture, path)

    def _shown(self) -> list[Sequence[str]]:
        return abridged([list(cells.values()) for cells in self._cells], len(self.columns))

    def __repr__(self) -> str:
        return "\n".join([self.summary, *aligned([self.columns, *self._shown()])])

    def _repr_html_(self) -> str:
        return as_html(". ".join([self.summary, *self.warnings]), self.columns, self._shown())


def require_small_covariance(rows: int) -> None:
    if rows > MAX_COVARIANCE_ROWS:
        raise InputError(f"a covariance is given for at most {MAX_COVARIANCE_ROWS:,} rows")


def cells_of(estimate: Estimate) -> dict[str, str]:
    cells = {"omega": as_text(estimate.omega), "alpha": as_text(estimate.alpha)}
    cells |= {"value": estimate.value, "stat_error": estimate.stat_error}
    cells |= {"kernel_distance": x} if (x := estimate.kernel_distance) else {}
    return cells | dict(zip(("tail", "tail_shift"), estimate.tail, strict=False))


def _row(cells: Mapping[str, str]) -> TableRow:
    def typed(name: str, text: str) -> Any:
        if name == "plateau":
            return text == "yes"
        exact = name in ("omega", "alpha") and text != "nan"
        return as_fraction(rational(text)) if exact else Decimal(text)

    return TableRow({name: typed(name, text) for name, text in cells.items()})


def _listed(matrix: Any) -> list[list[float | None]]:
    return [[x if math.isfinite(x) else None for x in row] for row in matrix.tolist()]
