"""precise-ilt list"""

import textwrap
from collections.abc import Sequence

from precise_ilt.cli.parser import Parser
from precise_ilt.tables.quantity import CATALOGUE, Quantity, find

_EXAMPLES = """\
examples:
  precise-ilt list
  precise-ilt list lattice-coefficients
"""


def run(words: Sequence[str]) -> int:
    parser = Parser("list", "List the quantities, or describe one and its parameters.", _EXAMPLES)
    parser.add_argument("quantity", nargs="?", metavar="QUANTITY")
    options = parser.parse(words)
    if options.quantity:
        print(description(find(options.quantity)))
        return 0
    width = max(map(len, CATALOGUE)) + 2
    for name, quantity in sorted(CATALOGUE.items()):
        print(_entry(name, quantity.definition, width))
    print("\n'precise-ilt list QUANTITY' gives its parameters and their ranges.")
    return 0


def description(quantity: Quantity) -> str:
    lines = [textwrap.fill(f"{quantity.name}: {quantity.definition}", 100), "", "parameters:"]
    for name, parameter in quantity.parameters.items():
        text = f"{parameter.meaning}: {parameter.domain} ({quantity.presence(name)})"
        lines.append(_entry(f"  --{parameter.label}", text, 15))
    lines.append(_entry("  --digits", f"from 1 to {quantity.max_digits}", 15))
    return "\n".join(lines)


def _entry(name: str, text: str, width: int) -> str:
    return textwrap.fill(text, 100, initial_indent=name.ljust(width), subsequent_indent=" " * width)
