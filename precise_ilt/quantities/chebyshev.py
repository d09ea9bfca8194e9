"""Chebyshev expansions of a kernel."""

from dataclasses import replace

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import batched
from precise_ilt.catalogue.parameters import Number, Numeric
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.finite import chebyshev
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.quantities import common
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

ORDER = Numeric("k", "the degree of the polynomial", "0", "200", whole=True)
THRESHOLD = replace(common.positive("threshold", "the lowest energy of the expansion"), zero=True)


def _threshold_in_range(threshold: Rational, a: Rational) -> None:
    common.require_within("a*threshold", a * threshold, "0", "1e4")


@quantity(
    "(2/pi) integral of kappa(w) cos(k theta) over 0 < theta < pi, "
    "exp(-a (w - threshold)) = (1 + cos theta)/2",
    [ORDER, common.OMEGA, KERNEL, SIGMA, common.SPACING, THRESHOLD],
    batched(chebyshev.coefficients, "k"),
    conditions=[kernel_has_width, common.energy_on_lattice, _threshold_in_range],
    max_digits=500,
    spare_bits=lambda _: 920,  # a coefficient may be 1e-270 of the kernel
    cost=cost.chebyshev,
    summary="a kernel in Chebyshev polynomials of exp(-a omega)",
    symbol="c_k",
    formula=r"\frac2\pi\int_0^\pi d\theta\,\kappa(\omega)\cos k\theta,\qquad "
    r"e^{-a(\omega-\mathrm{threshold})}=\frac{1+\cos\theta}2",
    conformance={
        "ordinary": f"k=0:16 omega=0.5 {common.ALL_KERNELS} sigma=0.2",
        "high-order": "k=0:200:8 omega=0.8 kernel=cauchy,step sigma=0.01 a=0.5 threshold=0.3",
    },
)
def chebyshev_coefficients(
    k: Number,
    omega: Number,
    kernel: KernelChoice,
    sigma: Number | None = None,
    a: Number = 1,
    threshold: Number = 0,
    *,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The c_k of κ(ω) = c₀/2 + Σ c_k T_k(2 e^(−a(ω − threshold)) − 1), summed over k ≥ 1.

    The kernel need not decay, but must grow more slowly than e^(aω/2).

    >>> print(chebyshev_coefficients(5, "0.6", kernel="step", sigma="0.1", digits=12))
    7.14411462522e-2
    """
