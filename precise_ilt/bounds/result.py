"""Bounds as `bound` returns them, and the report of proving a certificate again."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from precise_ilt.arithmetic.exact import Rational, as_fraction, as_text, rational
from precise_ilt.bounds.certificate import Certificate
from precise_ilt.bounds.limit import Limit
from precise_ilt.extras import require
from precise_ilt.files.layout import abridged, aligned, as_html, as_json, comment
from precise_ilt.files.output import format_of, replacing
from precise_ilt.tables.table import TableRow

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = "precise-ilt-bounds"
VERSION = 1
FILE_FORMATS = "csv", "json"


class Bounds(Sequence[TableRow]):
    """A row for each energy, with the fraction `omega` and the decimals `lower`, `upper`, `gap`."""

    columns = "omega", "lower", "upper", "gap"

    def __init__(
        self,
        certificate: Certificate,
        limit: Limit,
        least: Rational,
        gaps: Sequence[float],
        summary: str,
        warnings: Sequence[str],
    ) -> None:
        self._certificate, self._limit, self._least = certificate, limit, least
        self._cells = [
            {
                "omega": as_text(row.omega),
                "lower": "-inf" if row.lower is None else as_text(row.lower),
                "upper": "inf" if row.upper is None else as_text(row.upper),
                "gap": f"{math.ceil(min(gap, 1) * 1e4) / 1e4:.4f}",
            }
            for row, gap in zip(certificate.rows, gaps, strict=True)
        ]
        self.summary = summary
        """What was read."""
        self.warnings = list(warnings)

    @property
    def fits(self) -> bool:
        """False if it is proved that no positive density does."""
        return self._certificate.no_fit_coefficients is None

    @property
    def chi2(self) -> Decimal:
        """The most that a density may have."""
        top, _, bottom = as_text(self._certificate.chi2).partition("/")
        return Decimal(top) / Decimal(bottom) if bottom else Decimal(top)

    @property
    def chi2_min(self) -> Decimal:
        """That of the best density found."""
        return Decimal(as_text(self._least))

    @overload
    def __getitem__(self, index: int) -> TableRow: ...
    @overload
    def __getitem__(self, index: slice) -> list[TableRow]: ...
    def __getitem__(self, index: int | slice) -> TableRow | list[TableRow]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        cells = self._cells[index]
        numbers = {name: Decimal(cells[name]) for name in self.columns[1:]}
        return TableRow({"omega": as_fraction(rational(cells["omega"])), **numbers})

    def __len__(self) -> int:
        return len(self._cells)

    def _fields(self) -> dict[str, Any]:
        times = self._certificate.data.basis.times
        fields = {"format": FORMAT, "version": VERSION, **self._certificate.settings()}
        fields |= {"tmin": as_text(times[0]), "tmax": as_text(times[-1])}
        fields[self._limit.option.replace("-", "_")] = as_text(self._limit.value)
        return fields | {"chi2_min": as_text(self._least), "read": self.summary}

    def to_csv(self) -> str:
        fields = [*self._fields().items(), *(("warning", text) for text in self.warnings)]
        lines = [comment(key, value) for key, value in fields]
        lines += map(",".join, [self.columns, *(cells.values() for cells in self._cells)])
        return "\n".join(lines) + "\n"

    def to_dict(self) -> dict[str, Any]:
        rows = [dict(cells) for cells in self._cells]
        return self._fields() | {
            "warnings": self.warnings,
            "columns": [*self.columns],
            "rows": rows,
        }

    def to_json(self) -> str:
        return as_json(self.to_dict())

    def to_pandas(self) -> Any:
        """A DataFrame of floats."""
        rows = [dict(row) for row in self]
        return require("pandas", "pandas").DataFrame(rows, columns=self.columns).astype(float)

    def save(self, path: str | os.PathLike[str] | None, format: str | None = None) -> None:
        """Write "csv" or "json" (by default as the name ends), replacing the file atomically."""
        target = None if path is None else Path(path)
        is_json = format_of(target, format, FILE_FORMATS) == "json"
        with replacing(target) as file:
            file.write((self.to_json() if is_json else self.to_csv()).encode())

    def save_certificate(self, path: str | os.PathLike[str]) -> None:
        """Write the JSON from which `check` proves every bound again, or that no density fits."""
        with replacing(Path(path)) as file:
            file.write(as_json(self._certificate.to_dict()).encode())

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """The band between the bounds; `path` saves the figure too."""
        from precise_ilt.plots import bounds, style

        return style.saved(bounds.draw(self.to_dict()), path)

    def _shown(self) -> list[Sequence[str]]:
        return abridged([list(cells.values()) for cells in self._cells], len(self.columns))

    def _fit_line(self) -> str:
        verdict = "" if self.fits else ", so no positive density fits"
        return f"the least chi2 is {self.chi2_min}, and the limit {self.chi2}{verdict}"

    def __repr__(self) -> str:
        return "\n".join([self.summary, self._fit_line(), *aligned([self.columns, *self._shown()])])

    def _repr_html_(self) -> str:
        caption = ". ".join([self.summary, self._fit_line(), *self.warnings])
        return as_html(caption, self.columns, self._shown())


@dataclass(frozen=True)
class CertificateReport:
    """What `check` finds of a certificate."""

    rows: int
    faults: tuple[str, ...]
    claim: str

    @classmethod
    def of(cls, certificate: Certificate) -> "CertificateReport":
        claim = "no positive density has"
        if certificate.rows:
            claim = "every bound holds for all positive densities with"
        claim += f" chi2 at most {as_text(certificate.chi2)} against the certificate's data"
        return cls(len(certificate.rows), tuple(certificate.faults()), claim)

    @property
    def passed(self) -> bool:
        return not self.faults

    def __bool__(self) -> bool:
        return self.passed

    def to_text(self, show: int | None = None) -> str:
        if self.passed:
            return f"PASSED: {self.claim}\n"
        return "\n".join(
            [*self.faults[:show], f"FAILED: {len(self.faults):,} claims are not proved\n"]
        )

    def to_json(self, show: int | None = None) -> str:
        diagnosis = [{"code": "not-proved", "message": fault} for fault in self.faults[:show]]
        document = {"format": "precise-ilt-certificate-check", "version": 1, "passed": self.passed}
        return as_json(document | {"rows": self.rows, "claim": self.claim, "diagnosis": diagnosis})

    def __str__(self) -> str:
        return self.to_text()
