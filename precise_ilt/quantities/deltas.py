"""Resolution."""

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import on_product, pointwise
from precise_ilt.catalogue.parameters import Number
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.continuum import delta as continuum
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.lattice import delta as lattice
from precise_ilt.quantities import common
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

OMEGA2 = common.positive("omega2", "the second energy")


def _ratio_in_range(omega: Rational, omega2: Rational, kernel: KernelChoice) -> None:
    if kernel is not None:
        common.require_within("omega2/omega, with a kernel,", omega2 / omega)


@quantity(
    "delta_alpha(omega, omega2) of eq. (12), or its analogue for the cutoff",
    [common.OMEGA, OMEGA2, common.ALPHA, KERNEL, SIGMA, common.REGULATOR],
    on_product(continuum.deltas, "omega", "omega2"),
    conditions=[kernel_has_width, _ratio_in_range],
    max_digits=20_000,
    spare_bits=common.quadrature_spare_bits,
    cost=cost.continuum_delta,
    summary="the smeared delta function, eq. (12)",
    symbol=r"\delta_\alpha(\omega,\omega')",
    formula=r"\int_{-\infty}^\infty ds\,u_s^*(\omega)"
    r"\,\frac{|\lambda_s|^2}{|\lambda_s|^2+\alpha}\,u_s(\omega')",
    conformance={
        "ordinary": "omega=0.5 omega2=0.25:1.5:0.25 alpha=1e-2,1e-4",
        "diagonal": f"omega=0.5 omega2=0.5,0.500000001,1e6 alpha=1e-60,{common.NEAR_PI},1e4",
        "cutoff": f"omega=0.5 omega2=0.5,0.7 alpha=1e-30,1e-4,{common.NEAR_PI} regulator=cutoff",
    },
)
def continuum_delta(
    omega: Number,
    omega2: Number,
    alpha: Number,
    *,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    regulator: str = "tikhonov",
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The resolution that the regulator leaves, between `omega` and `omega2`.

    With a kernel centred on `omega`, it is ∫ dω κ(ω) δ_α(ω, ω₂): the kernel really applied.

    >>> print(continuum_delta(omega="0.5", omega2="0.7", alpha="1e-4", digits=12))
    1.45293341382
    """


@quantity(
    "the regular part of H_alpha^-1 (eq. (11)), which is delta(omega - omega2)/alpha plus this",
    [common.OMEGA, OMEGA2, common.ALPHA],
    pointwise(continuum.regular_inverse),
    max_digits=20_000,
    summary="the regulated inverse without its delta function, eq. (11)",
    symbol=r"\mathcal{H}_\alpha^{-1}-\delta/\alpha",
    formula=r"-\delta_\alpha(\omega,\omega')/\alpha",
    conformance={
        "ordinary": "omega=0.5 omega2=0.25:1.5:0.25 alpha=1e-2",
        "diagonal": f"omega=0.5 omega2=0.5,0.500000001 alpha=1e-60,{common.NEAR_PI}",
    },
)
def regular_inverse(
    omega: Number, omega2: Number, alpha: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The regular part of the inverse of Carleman's kernel, which itself is a distribution.

    >>> print(regular_inverse(omega="0.5", omega2="0.7", alpha="1e-4", digits=12))
    -1.45293341382e+4
    """


def _second_energy_on_lattice(omega2: Rational, a: Rational) -> None:
    common.require_lattice_energy("omega2", omega2, a)


@quantity(
    "deltabar_{a,alpha}(omega, omega2) of eq. (25), or its analogue for the cutoff",
    [common.OMEGA, OMEGA2, common.ALPHA, common.SPACING, KERNEL, SIGMA, common.REGULATOR],
    on_product(lattice.deltas, "alpha", "omega", "omega2"),
    conditions=[common.energy_on_lattice, _second_energy_on_lattice, kernel_has_width],
    spare_bits=common.quadrature_spare_bits,
    cost=cost.lattice,
    summary="the smeared delta function on the lattice, eq. (25)",
    symbol=r"\overline{\delta}_{a,\alpha}(\omega,\omega')",
    formula=r"\int_0^\infty ds\,v_s(\omega,a)\,\frac{|\lambda_s|^2}{|\lambda_s|^2+\alpha}"
    r"\,v_s(\omega',a)",
    conformance={
        "ordinary": "omega=0.5 omega2=0.25:1.5:0.25 alpha=1e-2,1e-4",
        "extreme": "omega=1e-4,0.5 omega2=0.5,20 alpha=1e-30,1e4",
        "cutoff": "omega=0.5 omega2=0.5,2 alpha=1e-4,1e4 regulator=cutoff",
    },
)
def lattice_delta(
    omega: Number,
    omega2: Number,
    alpha: Number,
    *,
    a: Number = 1,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    regulator: str = "tikhonov",
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The resolution that the regulator leaves on the lattice, between `omega` and `omega2`.

    With a kernel centred on `omega`, it is ∫ dω κ(ω) δ̄_{a,α}(ω, ω₂): the kernel really applied.

    >>> print(lattice_delta(omega="0.5", omega2="0.7", alpha="1e-4", a="0.5", digits=12))
    1.45569935909
    """
