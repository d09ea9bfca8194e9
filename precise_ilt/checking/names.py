"""Which column is which."""

import re
from collections.abc import Sequence

from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking.answers import value_names
from precise_ilt.errors import InputError, excerpt

_ALIASES = {
    "t": ("time",),
    "omega": ("ω", "w", "energy"),
    "alpha": ("α",),
    "sigma": ("σ",),
    "value": ("values", "g", "gbar", "coefficient", "result"),
    "value_re": ("re", "real"),
    "value_im": ("im", "imag"),
}
_UNIT = re.compile(r"(?:\[[^\[\]]*+\]|\([^)]{0,60}+\))$")


def _plain(name: str) -> str:
    return re.sub(r"[-\s]+", "_", _UNIT.sub("", name[:200].strip()).rstrip().lower())


def without_units(cells: Sequence[str]) -> list[str]:
    """A header that was split at spaces, less such cells as "[GeV]"."""
    return [cell for cell in cells if not _UNIT.fullmatch(cell.lstrip())]


def recognised(quantity: Quantity, names: Sequence[str]) -> dict[str, int]:
    """The position of each parameter and value. A proper name goes before another word for it."""
    plain, positions = [_plain(name) for name in names], {}
    for wanted in (*quantity.parameters, *value_names(quantity)):
        found = [i for i, name in enumerate(plain) if name == wanted] or [
            i for i, name in enumerate(plain) if name in _ALIASES.get(wanted, ())
        ]
        if len(found) > 1:
            raise InputError(
                f"columns {found[0] + 1} and {found[1] + 1} could both be {wanted}; name them with "
                "--columns, with _ for one to leave out"
            )
        if found:
            positions[wanted] = found[0]
    return positions


def positions_in(quantity: Quantity, names: Sequence[str]) -> tuple[dict[str, int], list[str]]:
    """As `recognised`, with the values required, and a note on the columns that are left out."""
    positions = recognised(quantity, names)
    if missing := [name for name in value_names(quantity) if name not in positions]:
        raise InputError(
            f"there is no column {missing[0]} among {excerpt(', '.join(names), 80)}; name the "
            f"columns with --columns, as in --columns {example(quantity)}"
        )
    spare = [
        excerpt(name)
        for i, name in enumerate(names)
        if i not in positions.values() and name not in ("", "_", "radius")
    ]
    return positions, [f"columns that were not used: {', '.join(spare[:20])}"] if spare else []


def example(quantity: Quantity) -> str:
    required = [name for name in quantity.parameters if name not in quantity.defaults]
    return ",".join([*quantity.labels(required), *value_names(quantity)])
