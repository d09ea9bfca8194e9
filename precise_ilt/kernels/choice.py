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
_ZERO = mpq(0)


def kernel_at(
    kernel: KernelChoice,
    centre: Rational,
    sigma: Rational | None,
    threshold: Rational = _ZERO,
    ceiling: Rational | None = None,
    *,
    decaying: bool = True,
) -> EnergyFunction:
    """κ(ω), proved good between threshold and ceiling. Raises InputError if it is not.

    It may have an integrable power at an end, which `laplace` copes with. With the defaults it
    may not. Without a ceiling it falls like 1/ω, or if not `decaying` grows at most exponentially.
    """
    if isinstance(kernel, str):
        return NAMED[kernel](centre, sigma)
    from precise_ilt.kernels.formulas.kernel import expression_kernel

    return expression_kernel(kernel, centre, sigma, threshold, ceiling, decaying)


def decay_power(kernel: KernelChoice, centre: Rational, sigma: Rational | None) -> Rational | None:
    """A p for which the kernel is proved to fall like ω^(−p); None if every p will do."""
    if isinstance(kernel, str):
        return mpq(2) if kernel == "cauchy" else None
    from precise_ilt.kernels.formulas.kernel import expression_kernel

    return max(expression_kernel(kernel, centre, sigma).decay_powers(mpq(0)))


def groups(centres: Sequence[Rational], size: int = _GROUP) -> Iterator[Sequence[Rational]]:
    """Runs of centres whose kernels are sampled together."""
    return (centres[i : i + size] for i in range(0, len(centres), size))
