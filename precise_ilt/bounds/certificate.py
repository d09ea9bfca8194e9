"""Certificates: all that it takes to prove bounds again, without the search or the data file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational, as_text, rational, shown
from precise_ilt.bounds.settings import CHI2, basis_of
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.json_text import parse_json
from precise_ilt.finite.covariance import Covariance, is_semidefinite
from precise_ilt.finite.positivity import claims
from precise_ilt.finite.positivity.claims import Coefficients, Data
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.quantities import common
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

FORMAT = "precise-ilt-certificate"
VERSION = 1
MAX_ROWS = 20_000


class Row(NamedTuple):
    """An end of None is infinite, and needs no proof."""

    omega: Rational
    lower: Rational | None
    upper: Rational | None
    lower_coefficients: Coefficients | None
    upper_coefficients: Coefficients | None


@dataclass(frozen=True)
class Certificate:
    data: Data
    chi2: Rational
    kernel: KernelChoice
    sigma: Rational | None
    rows: Sequence[Row]
    no_fit_coefficients: Coefficients | None = None

    def faults(self) -> list[str]:
        """Each claim that is not proved. With none, lemma 42 gives every bound."""
        faults = [fault for row in self.rows for fault in self._faults_of(row)]
        g = self.no_fit_coefficients
        if g is not None and not claims.excludes_every_density(self.data, self.chi2, g):
            faults.append("the coefficients do not prove that no density fits")
        return faults

    def _faults_of(self, row: Row) -> list[str]:
        basis, faults = self.data.basis, []
        kappa = basis.kernel(self.kernel, row.omega, self.sigma)
        for name, sign, end, given in (
            ("lower", -1, row.lower, row.lower_coefficients),
            ("upper", 1, row.upper, row.upper_coefficients),
        ):
            if end is None:
                continue
            claim = f"the {name} bound at omega = {shown(row.omega)}"
            g = [sign * x for x in given or ()]
            if not g:
                faults.append(f"{claim} has no coefficients")
            elif not claims.is_at_most(self.data, self.chi2, g, sign * end):
                faults.append(f"{claim} is tighter than its coefficients and the data give")
            elif (place := claims.violation(basis, g, kappa, sign)) is not None:
                faults.append(f"{claim} fails: its inequality is not proved at {float(place):.9g}")
        return faults

    def to_dict(self) -> dict[str, Any]:
        basis = self.data.basis
        document: dict[str, Any] = {"format": FORMAT, "version": VERSION, **self.settings()}
        document |= {"times": _texts(basis.times), "mean": _texts(self.data.mean)}
        document["covariance"] = [_texts(row) for row in self.data.covariance.rows]
        document["rows"] = [
            {
                "omega": as_text(row.omega),
                "lower": "-inf" if row.lower is None else as_text(row.lower),
                "upper": "inf" if row.upper is None else as_text(row.upper),
                "lower_coefficients": _texts(row.lower_coefficients),
                "upper_coefficients": _texts(row.upper_coefficients),
            }
            for row in self.rows
        ]
        return document | {"no_fit_coefficients": _texts(self.no_fit_coefficients)}

    def settings(self) -> dict[str, str]:
        """Those that are not at their defaults, and always a and χ²."""
        basis = self.data.basis
        numbers = {"sigma": self.sigma, "a": basis.a, "period": basis.period}
        numbers |= {"threshold": basis.threshold, "ceiling": basis.ceiling, "chi2": self.chi2}
        words = {"parity": "odd" * basis.odd, "staggered": "yes" * basis.staggered}
        given = {name: as_text(x) for name, x in numbers.items() if x}
        return {"kernel": KERNEL.text(self.kernel)} | given | {k: x for k, x in words.items() if x}


def parse(text: str) -> Certificate:
    try:
        return _from_dict(parse_json(text, object_pairs_hook=_without_repeats))
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the certificate is damaged: it lacks the field {error}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        cause = f"{type(error).__name__}: {excerpt(error, 100)}"
        raise InputError(f"the certificate is damaged or cut short ({cause})") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Otherwise a reader may see one claim, while another is proved."""
    if len(fields := dict(pairs)) < len(pairs):
        raise InputError("the certificate gives a field twice; keep one of the two")
    return fields


def _from_dict(document: Mapping[str, Any]) -> Certificate:
    if str(document["version"]) not in (str(VERSION), f"{VERSION}.0"):
        raise InputError(
            f"the certificate has version {excerpt(document['version'])} and this release reads "
            f"version {VERSION}; upgrade precise-ilt"
        )
    times = _numbers(document["times"])
    basis = basis_of({**document, "tmin": times[0], "tmax": times[-1]})
    if times != basis.times:
        raise InputError("its times must rise in steps of a")

    def vector(cells: Any) -> Any:
        if cells is not None and len(cells) != basis.size:
            raise InputError(f"it has {len(cells)} numbers where there are {basis.size} times")
        return cells and tuple(_numbers(cells))

    covariance = Covariance(map(vector, document["covariance"]))
    if covariance.size != basis.size:
        raise InputError(f"its covariance needs a row for each of the {basis.size} times")
    matrix = covariance.matrix
    if matrix != matrix.transpose() or not is_semidefinite(matrix) or matrix.rank() < basis.size:
        raise InputError("its covariance is not symmetric and positive definite")
    if len(document["rows"]) > MAX_ROWS:
        raise InputError(f"a certificate may have at most {MAX_ROWS:,} rows")
    rows = [
        Row(
            common.OMEGA.parse(row["omega"]),
            None if row["lower"] == "-inf" else _numbers([row["lower"]])[0],
            None if row["upper"] == "inf" else _numbers([row["upper"]])[0],
            vector(row["lower_coefficients"]),
            vector(row["upper_coefficients"]),
        )
        for row in document["rows"]
    ]
    kernel, no_fit = KERNEL.parse(document["kernel"]), vector(document.get("no_fit_coefficients"))
    sigma = None if document.get("sigma") is None else SIGMA.parse(document["sigma"])
    if kernel is None:
        raise InputError("the certificate names no kernel")
    for row in rows:
        kernel_has_width(kernel, sigma, row.omega)
        common.energy_on_lattice(row.omega, basis.a)
    if not (rows or no_fit):
        raise InputError("the certificate claims nothing")
    data = Data(basis, vector(document["mean"] or []), covariance)
    return Certificate(data, CHI2.parse(document["chi2"]), kernel, sigma, rows, no_fit)


def _texts(numbers: Sequence[Rational] | None) -> list[str] | None:
    return None if numbers is None else [as_text(mpq(x)) for x in numbers]


def _numbers(cells: Any) -> list[Rational]:
    if not (isinstance(cells, list) and all(isinstance(cell, str) for cell in cells)):
        raise InputError("its numbers must be strings, so that they are exact")
    return [rational(cell) for cell in cells]
