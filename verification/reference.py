"""The manual's page of quantities, from the catalogue."""

import inspect
from pathlib import Path

from precise_ilt.tables.quantity import CATALOGUE, Quantity

PAGE = Path(__file__).parent.parent / "docs" / "quantities.md"

_PREAMBLE = """\
# Quantities

`python -m verification --write-docs` generates this page from the catalogue. A Python function has
the quantity's name with underscores. Further [limits](performance.md#limits) join parameters.
"""


def _escaped(text: str) -> str:
    return text.replace("*", "\\*").replace("_", "\\_").replace("<", "&lt;")


def _section(quantity: Quantity) -> str:
    description = (inspect.getdoc(quantity.function) or "").partition(">>>")[0].strip()
    rows = []
    for name, parameter in quantity.parameters.items():
        cells = parameter.meaning, parameter.domain, quantity.presence(name)
        row = " | ".join(_escaped(cell).replace("|", "\\|") for cell in cells)
        rows.append(f"| `{parameter.label}` | {row} |\n")
    return (
        f"\n## {quantity.name}\n\n{_escaped(quantity.definition)}.\n\n"
        f"{_escaped(description)}\n\n"
        f"| parameter | meaning | range | |\n|---|---|---|---|\n{''.join(rows)}"
        f"| `digits` | significant digits | from 1 to {quantity.max_digits} | default 30 |\n"
    )


def as_page() -> str:
    return _PREAMBLE + "".join(_section(CATALOGUE[name]) for name in sorted(CATALOGUE))
