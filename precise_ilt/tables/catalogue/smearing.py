"""The parameters `kernel` and `sigma`, which several quantities share."""

import sys
from dataclasses import dataclass
from typing import Any, TypeAlias

from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.errors import InputError
from precise_ilt.kernels.named import NAMED
from precise_ilt.kernels.profile import Profile
from precise_ilt.tables.catalogue import common
from precise_ilt.tables.parameters import Choice

KernelChoice: TypeAlias = Any
"""The name of a kernel or, from Python, a SymPy expression."""

WIDTHS = "1e-6", "1e6"


@dataclass(frozen=True)
class KernelParameter(Choice):
    def parse(self, value: Any) -> Any:
        # Whoever holds an expression has imported SymPy.
        if "sympy" not in sys.modules or not isinstance(value, sys.modules["sympy"].Basic):
            return super().parse(value)
        from precise_ilt.kernels.expression_tree import checked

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
        ratio = common.shown(sigma / omega)
        raise InputError(f"sigma/omega must be from {low} to {high}, not {ratio}")


def profile(kernel: KernelChoice, centre: Rational, sigma: Rational | None) -> Profile:
    """Raises InputError for an expression that is no kernel at this centre and width."""
    if isinstance(kernel, str):
        return NAMED[kernel](centre, sigma)
    from precise_ilt.kernels.expression import expression_kernel

    return expression_kernel(kernel, centre, sigma)


def decay_power(kernel: KernelChoice, centre: Rational, sigma: Rational | None) -> Rational | None:
    """A p for which the kernel is proved to fall like ω^(−p); None if every p will do."""
    if isinstance(kernel, str):
        return rational(2) if kernel == "cauchy" else None
    from precise_ilt.kernels.expression import expression_kernel

    return max(expression_kernel(kernel, centre, sigma).decay_powers(rational(0)))
