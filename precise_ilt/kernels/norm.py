"""∫ κ² from a threshold to a ceiling (lemma 31)."""

from typing import Protocol, runtime_checkable

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.function import EnergyFunction, Product
from precise_ilt.kernels.integral import integral, integral_from_zero
from precise_ilt.kernels.laplace import converges
from precise_ilt.kernels.laplace_quadrature import by_quadrature
from precise_ilt.kernels.named import Cauchy, Gaussian, NamedKernel, Step

# Further above its centre than this, a kernel's closed form cancels.
_FAR = 20


@runtime_checkable
class Squarable(Protocol):
    def squared(self) -> EnergyFunction | None:
        """κ² on the same range, or None if it is not proved integrable at the ends."""


def squared_norm(
    kernel: EnergyFunction, typical: Rational, start: Rational, ceiling: Rational | None = None
) -> arb:
    """At the working precision; infinite unless proved finite.

    `typical` is an energy at which the kernel varies.
    """
    bits = working_bits()
    if isinstance(kernel, Squarable):
        square = kernel.squared()
        if square is None or (ceiling is None and not converges(square, mpq(0))):
            return arb.pos_inf()
        return by_quadrature(square, [mpq(0)], start, ceiling)[0]
    if isinstance(kernel, Gaussian | Cauchy | Step) and _is_central(kernel, start, ceiling):
        with precision(bits + 64 + (0 if ceiling is None else _FAR**2 * 2)):
            shape = _shape(kernel, ball((start - kernel.centre) / kernel.sigma))
            if ceiling is not None:
                shape -= _shape(kernel, ball((ceiling - kernel.centre) / kernel.sigma))
            return kernel.height() ** 2 * ball(kernel.sigma) * shape
    square = Product(kernel, kernel)
    if ceiling is not None:
        return by_quadrature(square, [mpq(0)], start, ceiling)[0]
    return integral(square, start, bits) if start else integral_from_zero(square, typical, bits)


def _is_central(kernel: NamedKernel, start: Rational, ceiling: Rational | None) -> bool:
    reach = _FAR * kernel.sigma
    return start < kernel.centre + reach and (ceiling is None or ceiling > kernel.centre - reach)


def _shape(kernel: EnergyFunction, x: arb) -> arb:
    if isinstance(kernel, Gaussian):
        return arb.const_sqrt_pi() * x.erfc() / 2
    if isinstance(kernel, Cauchy):
        return (arb.pi() / 2 - x.atan() - x / (1 + x * x)) / 2
    return (-x).exp().log1p() - 1 / (1 + x.exp())
