"""The manual's page of quantities, from the catalogue."""

import inspect
import re
from pathlib import Path

from precise_ilt.catalogue.quantity import Quantity, by_subject

PAGE = Path(__file__).parents[2] / "docs" / "quantities.md"

_PREAMBLE = """\
# Quantities

A Python function has the quantity's name with underscores. Numbers such as (27) are
[the paper's](paper.md). Further [limits](performance.md#limits) join parameters.
`python -m verification --write-docs` generates this page from the declarations.

```pycon
>>> import precise_ilt as ilt

```
"""


def _escaped(text: str) -> str:
    """Markdown leaves an underscore inside a word alone, but not a star."""
    return text.replace("*", "&ast;").replace("<", "&lt;")


def _section(quantity: Quantity) -> str:
    description, prompt, example = (inspect.getdoc(quantity.function) or "").partition(">>>")
    example = re.sub(rf"\b{quantity.function.__name__}\(", r"ilt.\g<0>", prompt + example)
    rows = []
    for name, parameter in quantity.parameters.items():
        cells = parameter.meaning, parameter.domain, quantity.presence(name)
        row = " | ".join(_escaped(cell).replace("|", "\\|") for cell in cells)
        rows.append(f"| `{parameter.label}` | {row} |\n")
    return (
        f"\n### {quantity.name}\n\n{quantity.summary[0].upper()}{quantity.summary[1:]}.\n\n"
        f"$${quantity.symbol}={quantity.formula}$$\n\n"
        f"{_escaped(description.strip())}\n\n```pycon\n{example}\n\n```\n\n"
        f"| parameter | meaning | range | |\n|---|---|---|---|\n{''.join(rows)}"
        f"| `digits` | significant digits | from 1 to {quantity.max_digits} | default 30 |\n"
    )


def as_page() -> str:
    return _PREAMBLE + "".join(
        f"\n## {subject}\n" + "".join(map(_section, quantities))
        for subject, quantities in by_subject().items()
    )
