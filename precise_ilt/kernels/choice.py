"""From the user's choice of a kernel to the function at one centre and width."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.function import EnergyFunction
from precise_ilt.kernels.named import NAMED

KernelChoice: TypeAlias = Any
"""The name of a kernel, a SymPy expression, or None for no smearing."""

# Kernels that share a sampling. Each adds a column to it, and a narrow one adds nodes too.
_GROUP = 100


def kernel_at(kernel: KernelChoice, centre: Rational, sigma: Rational | None) -> EnergyFunction:
    """κ(ω). Raises InputError for an expression that is no kernel at this centre and width."""
    if isinstance(kernel, str):
        return NAMED[kernel](centre, sigma)
    from precise_ilt.kernels.formulas.kernel import expression_kernel

    return expression_kernel(kernel, centre, sigma)


def decay_power(kernel: KernelChoice, centre: Rational, sigma: Rational | None) -> Rational | None:
    """A p for which the kernel is proved to fall like ω^(−p); None if every p will do."""
    if isinstance(kernel, str):
        return mpq(2) if kernel == "cauchy" else None
    from precise_ilt.kernels.formulas.kernel import expression_kernel

    return max(expression_kernel(kernel, centre, sigma).decay_powers(mpq(0)))


def groups(centres: Sequence[Rational], size: int = _GROUP) -> Iterator[Sequence[Rational]]:
    """Runs of centres whose kernels are sampled together."""
    return (centres[i : i + size] for i in range(0, len(centres), size))
