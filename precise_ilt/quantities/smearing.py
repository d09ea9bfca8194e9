"""The parameters `kernel` and `sigma`, which several quantities share."""

import sys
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
    def parse(self, value: Any) -> Any:
        # Whoever holds an expression has imported SymPy.
        if "sympy" not in sys.modules or not isinstance(value, sys.modules["sympy"].Basic):
            return super().parse(value)
        from precise_ilt.kernels.formulas.tree import checked

        return checked(value)

    def text(self, value: Any) -> str:
        """A checked expression has no names of the user's, and no function of two arguments."""
        return value if isinstance(value, str) else f"kappa({value})".replace(" ", "")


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
