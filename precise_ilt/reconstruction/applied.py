"""The coefficients that a reconstruction applied, as a table that `check` can prove again."""

import math
from collections.abc import Sequence

from precise_ilt.arithmetic.rounding import radius_text
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS
from precise_ilt.correlators.statistics import Statistics
from precise_ilt.errors import InputError
from precise_ilt.finite.covariance import Covariance
from precise_ilt.reconstruction.estimates import Estimate
from precise_ilt.reconstruction.methods import finite_problem
from precise_ilt.reconstruction.settings import Settings
from precise_ilt.tables.formats.text import Heading, result_columns
from precise_ilt.tables.table import Table


def require_matrix(settings: Settings) -> None:
    if settings.method != "hlt":
        raise InputError(f"only hlt is regulated by a matrix; {settings.method} needs none")


def require_table(settings: Settings) -> None:
    if settings.tail is not None:
        raise InputError(
            "with a tail the last coefficient includes its sum, which is no value of "
            "lattice-coefficients; leave out tail to save the coefficients"
        )


def regulator_matrix(settings: Settings, statistics: Statistics) -> Covariance:
    require_matrix(settings)
    return finite_problem(settings, statistics).covariance or Covariance([])


def coefficients(
    settings: Settings, statistics: Statistics, chosen: Sequence[Estimate], digits: int | None
) -> Table:
    """For each estimate in turn, a row for each time."""
    require_table(settings)
    if not chosen:
        raise InputError("no energy has a plateau, so no coefficients were applied; give an alpha")
    quantity = settings.quantity
    digits = quantity.parse_digits(_enough_digits(chosen) if digits is None else digits)
    fixed = settings.parameters() | {"covariance": finite_problem(settings, statistics).covariance}
    fixed = {name: x for name, x in fixed.items() if name in quantity.parameters}
    rows = [
        {**quantity.defaults, **fixed, "t": t, "omega": x.omega, "alpha": x.alpha}
        for x in chosen
        for t in settings.basis.times
    ]
    names = [
        name
        for name in quantity.parameters
        if name not in quantity.defaults or rows[0][name] != quantity.defaults[name]
    ]
    lines = []
    for row, parts in zip(rows, quantity.certify(rows, digits), strict=True):
        cells = [quantity.parameters[name].text(row[name]) for name in names]
        lines.append(",".join([*cells, parts[0][0], radius_text(parts, digits)]) + "\n")
    columns = (*quantity.labels(names), *result_columns(is_complex=False))
    return Table(Heading(quantity.name, quantity.definition, digits, columns), lines)


def _enough_digits(chosen: Sequence[Estimate]) -> int:
    """Heuristic: the sum over t cancels about as many digits as its largest weight has."""
    bits = max(abs(m).bit_length() + e for estimate in chosen for m, e in estimate.weights)
    return max(DEFAULT_DIGITS, 20 + math.ceil(bits * math.log10(2)))
