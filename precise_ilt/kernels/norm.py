"""∫ κ² from a threshold on (lemma 31)."""

from flint import arb

from precise_ilt.arithmetic.balls import ball, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.kernels.function import EnergyFunction, Product
from precise_ilt.kernels.integral import integral, integral_from_zero
from precise_ilt.kernels.named import Cauchy, Gaussian, Step

# Further above its centre than this, a kernel's closed form cancels.
_FAR = 20


def squared_norm(kernel: EnergyFunction, typical: Rational, start: Rational) -> arb:
    """At the working precision. `typical` is an energy at which the kernel varies."""
    bits = working_bits()
    if isinstance(kernel, Gaussian | Cauchy | Step) and start < kernel.centre + _FAR * kernel.sigma:
        with precision(bits + 64):
            shape = _shape(kernel, ball((start - kernel.centre) / kernel.sigma))
            return kernel.height() ** 2 * ball(kernel.sigma) * shape
    square = Product(kernel, kernel)
    return integral(square, start, bits) if start else integral_from_zero(square, typical, bits)


def _shape(kernel: EnergyFunction, x: arb) -> arb:
    if isinstance(kernel, Gaussian):
        return arb.const_sqrt_pi() * x.erfc() / 2
    if isinstance(kernel, Cauchy):
        return (arb.pi() / 2 - x.atan() - x / (1 + x * x)) / 2
    return (-x).exp().log1p() - 1 / (1 + x.exp())
