"""The parameters `kernel` and `sigma`, which several quantities share."""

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
        return super().parse(value)


KERNEL = KernelParameter("kernel", "the smearing kernel, centred on omega", tuple(NAMED))
SIGMA = common.positive("sigma", "the width of the kernel")


def kernel_has_width(kernel: KernelChoice, sigma: Rational | None, omega: Rational) -> None:
    if kernel is None and sigma is not None:
        raise InputError(f"sigma is the width of a kernel: add kernel, {KERNEL.domain}")
    if kernel in NAMED and sigma is None:
        raise InputError(f"the {kernel} kernel needs sigma, its width: {SIGMA.domain}")
    low, high = WIDTHS
    if sigma is not None and not rational(low) <= sigma / omega <= rational(high):
        ratio = common.shown(sigma / omega)
        raise InputError(f"sigma/omega must be from {low} to {high}, not {ratio}")


def profile(kernel: KernelChoice, centre: Rational, sigma: Rational | None) -> Profile:
    return NAMED[kernel](centre, sigma)
