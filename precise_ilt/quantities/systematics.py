"""Systematic errors."""

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import batched, on_product
from precise_ilt.catalogue.parameters import Number
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.continuum import regulator_bound as regulator
from precise_ilt.continuum import truncation as continuum
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.lattice import truncation as lattice
from precise_ilt.quantities import common
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

MASS = common.positive("mass", "the rate at which the correlator falls beyond tmax")


@quantity(
    "the bound of eq. (S12) on |rho_alpha - rho_{alpha,tmax}|, per unit |C(tmax)|",
    [common.OMEGA, common.ALPHA, common.TMAX, MASS],
    batched(continuum.truncation_bound, "omega", "tmax", "mass"),
    spare_bits=lambda _: 600,
    cost=cost.quadrature,
    summary="the most that a cut at tmax can change, eq. (S12)",
    symbol=r"B_{t_{\max}}",
    formula=r"\frac{1}{2\pi M\sqrt{\omega t_{\max}}}\int_{-\infty}^\infty ds"
    r"\,\frac{|\lambda_s|}{|\lambda_s|^2+\alpha}",
    conformance={
        "ordinary": "omega=0.5 alpha=1e-2,1e-4 tmax=16,32 mass=0.3",
        "extreme": "omega=0.5 alpha=1e-30,1e4 tmax=32 mass=1e-3",
    },
)
def truncation_bound(
    omega: Number, alpha: Number, tmax: Number, mass: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """Per unit |C(tmax)|, if C falls beyond tmax at least at the rate M, the `mass`.

    >>> print(truncation_bound(omega="0.5", alpha="1e-4", tmax=20, mass="0.3", digits=12))
    3.34806106463e+1
    """


def _cut_in_range(omega: Rational, tmax: Rational, mass: Rational) -> None:
    common.require_within("omega*tmax", omega * tmax)
    common.require_within("mass*tmax", mass * tmax, high="1e6")


@quantity(
    "rho_alpha - rho_{alpha,tmax} of eq. (S14), for C(t) = exp(-mass t) beyond tmax",
    [common.OMEGA, common.ALPHA, common.TMAX, MASS],
    on_product(continuum.truncation_error, "omega", "tmax"),
    conditions=[_cut_in_range],
    spare_bits=lambda _: 600,
    cost=cost.quadrature,
    summary="what the cut changes for one exponential, eq. (S14)",
    symbol=r"\rho_\alpha-\rho_{\alpha,t_{\max}}",
    formula=r"\int_{-\infty}^\infty ds\,\frac{u_s^*(\omega)\,\lambda_s"
    r"\,u_s(M)}{|\lambda_s|^2+\alpha}\,\Gamma(\tfrac12-is,Mt_{\max})",
    conformance={
        "ordinary": "omega=0.5 alpha=1e-4 tmax=16,32 mass=0.3",
        "extreme": "omega=0.5 alpha=1e-20 tmax=0.01,200 mass=1",
    },
)
def truncation_error(
    omega: Number, alpha: Number, tmax: Number, mass: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The error of the cut if C(t) = e^(−Mt) beyond tmax, where M is the `mass`.

    >>> print(truncation_error(omega="0.5", alpha="1e-4", tmax=20, mass="0.3", digits=12))
    8.31869912486e-3
    """


def _cut_on_lattice(tmax: Rational, mass: Rational, a: Rational) -> None:
    common.require_on_lattice("tmax", tmax, a)
    common.require_within("a*mass", a * mass, "0.005", "1e4")


@quantity(
    "the least bound on |a sum_{t>tmax} gbar C(t)|, per unit |C(tmax)|, if C falls at rate mass",
    [common.OMEGA, common.ALPHA, common.TMAX, MASS, common.SPACING, KERNEL, SIGMA],
    on_product(lattice.truncation_bound, "omega", "tmax"),
    conditions=[_cut_on_lattice, common.energy_on_lattice, kernel_has_width],
    max_digits=100,
    spare_bits=lambda _: 300,
    cost=cost.lattice,
    summary="the most that a cut at tmax can change on the lattice",
    symbol=r"\overline{B}_{t_{\max}}",
    formula=r"a\sum_{t>t_{\max}}|\overline{g}_{a,\alpha}(t|\omega)|\,e^{-M(t-t_{\max})}",
    conformance={
        "ordinary": "omega=0.5 alpha=1e-4 tmax=16,32 mass=0.5",
        "extreme": "omega=0.02 alpha=1e-20 tmax=128 mass=1",
    },
)
def lattice_truncation_bound(
    omega: Number,
    alpha: Number,
    tmax: Number,
    mass: Number,
    *,
    a: Number = 1,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """Per unit |C(tmax)|, if C falls beyond tmax at least at the rate M, the `mass`.

    The lattice counterpart of `truncation_bound`. It is attained if C has the signs of ḡ.

    >>> print(lattice_truncation_bound(omega="0.5", alpha="1e-4", tmax=20, mass="0.3", digits=6))
    4.97311
    """


@quantity(
    "the bound of eq. (31) on |rho_kappa - rho_{kappa,alpha}|, per unit L2 norm of rho",
    [common.OMEGA, common.ALPHA, KERNEL, SIGMA],
    on_product(regulator.regulator_bound, "omega"),
    conditions=[kernel_has_width],
    spare_bits=lambda _: 600,
    cost=cost.quadrature,
    summary="the most that the regulator can change, eq. (31)",
    symbol=r"B_\alpha",
    formula=r"\Bigl(\int_{-\infty}^\infty ds\,\frac{\alpha^2}{(|\lambda_s|^2+\alpha)^2}"
    r"\Bigl|\int_0^\infty d\omega\,\kappa(\omega)u_s^*(\omega)\Bigr|^2\Bigr)^{1/2}",
    conformance={
        "ordinary": f"omega=0.5 alpha=1e-4 {common.ALL_KERNELS} sigma=0.2",
        "narrow": "omega=0.5 alpha=1e-16 kernel=gaussian,cauchy sigma=0.005",
    },
)
def regulator_bound(
    omega: Number,
    alpha: Number,
    kernel: KernelChoice,
    sigma: Number | None = None,
    *,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The bound on the error of a smeared density, per unit L² norm of ρ.

    It is the L² distance between the kernel and the one that is really applied.

    >>> print(regulator_bound("0.5", "1e-4", kernel="gaussian", sigma="0.2", digits=12))
    2.86834129973e-1
    """
