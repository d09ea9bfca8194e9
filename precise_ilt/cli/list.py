"""precise-ilt list"""

import textwrap
from collections.abc import Sequence

from precise_ilt.catalogue.quantity import CATALOGUE, Quantity, by_subject, find
from precise_ilt.cli.parser import Parser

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
    for subject, quantities in by_subject().items():
        print(subject)
        for quantity in quantities:
            print(_entry(f"  {quantity.name}", quantity.summary, width + 2))
        print()
    print("Equation numbers are those of arXiv:2407.04141; S marks its supplement.")
    print("'precise-ilt list QUANTITY' gives the definition, the parameters and their ranges.")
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
