"""The parameters `kernel` and `sigma`, which several quantities share."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from precise_ilt.arithmetic.exact import Rational, rational, shown
from precise_ilt.catalogue.parameters import Choice
from precise_ilt.errors import InputError
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.kernels.named import NAMED
from precise_ilt.quantities import common

WIDTHS = "1e-6", "1e6"


@dataclass(frozen=True)
class KernelParameter(Choice):
    """A name, which stays text, or a formula, which becomes a checked SymPy expression."""

    @property
    def domain(self) -> str:
        return f"{super().domain}, or a formula in the energy w, c (= omega) and sigma"

    def parse(self, value: Any) -> Any:
        if isinstance(value, str) and not _looks_like_a_name(value):
            from precise_ilt.kernels.formulas.parser import parsed

            return parsed(value)
        # Whoever holds an expression has imported SymPy.
        if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic):
            from precise_ilt.kernels.formulas.tree import checked

            return checked(value)
        try:
            return super().parse(value)
        except InputError as error:
            raise InputError(f"{error}, or write a formula in the energy w") from None

    def grid(self, values: Any) -> Sequence[Any]:
        return super().grid(_listed(values) if isinstance(values, str) else values)

    def text(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        from precise_ilt.kernels.formulas.parser import cell

        return cell(value)


def _looks_like_a_name(text: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z_\s-]*", text)) and not re.search(r"\bw\b", text)


def _listed(text: str) -> list[str]:
    """Split at the commas outside brackets; one inside is a mistake that the parser shows."""
    items: list[list[str]] = []
    depth = 0
    for piece in text.split(","):
        if depth <= 0:
            items.append([])
        items[-1].append(piece)
        depth += piece.count("(") - piece.count(")")
    return [",".join(pieces) for pieces in items]


KERNEL = KernelParameter("kernel", "the smearing kernel, centred on omega", tuple(NAMED))
SIGMA = common.positive("sigma", "the width of the kernel")


def kernel_has_width(kernel: KernelChoice, sigma: Rational | None, omega: Rational) -> None:
    if kernel is None and sigma is not None:
        raise InputError(f"sigma is the width of a kernel: add kernel, {KERNEL.domain}")
    if kernel in NAMED and sigma is None:
        raise InputError(f"the {kernel} kernel needs sigma, its width: {SIGMA.domain}")
    if sigma is None and "sigma" in map(str, getattr(kernel, "free_symbols", ())):
        raise InputError(f"the kernel has the symbol sigma, so it needs sigma: {SIGMA.domain}")
    low, high = WIDTHS
    if sigma is not None and not rational(low) <= sigma / omega <= rational(high):
        ratio = shown(sigma / omega)
        raise InputError(f"sigma/omega must be from {low} to {high}, not {ratio}")
