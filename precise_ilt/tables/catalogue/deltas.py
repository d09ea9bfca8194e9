"""The smeared δ functions: the resolution that the regulator leaves."""

from collections.abc import Sequence

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.delta import delta
from precise_ilt.continuum.filters import passed
from precise_ilt.continuum.projections import Conjugate, Points
from precise_ilt.lattice.sides import Energies
from precise_ilt.tables import cost
from precise_ilt.tables.catalogue import common, probes
from precise_ilt.tables.catalogue.smearing import KERNEL, SIGMA, KernelChoice, kernel_has_width
from precise_ilt.tables.evaluators import on_product, pointwise
from precise_ilt.tables.parameters import Number
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified

OMEGA2 = common.positive("omega2", "the second energy")


def _continuum(
    omegas: Sequence[Rational],
    seconds: Sequence[Rational],
    *,
    alpha: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[list[arb]]:
    if kernel is None:
        return [[delta(omega, omega2, alpha) for omega2 in seconds] for omega in omegas]
    return probes.in_continuum(
        passed(alpha, mpq(0), mpq(0)),
        omegas,
        lambda unit, _: Conjugate(Points(seconds, unit)),
        seconds,
        kernel=kernel,
        sigma=sigma,
        bits=bits,
    )


def _ratio_in_range(omega: Rational, omega2: Rational, kernel: KernelChoice) -> None:
    if kernel is not None:
        common.require_within("omega2/omega, with a kernel,", omega2 / omega)


@quantity(
    "delta_alpha(omega, omega2) of eq:delta_alpha",
    [common.OMEGA, OMEGA2, common.ALPHA, KERNEL, SIGMA],
    on_product(_continuum, "omega", "omega2"),
    conditions=[kernel_has_width, _ratio_in_range],
    max_digits=20_000,
    spare_bits=common.quadrature_spare_bits,
    cost=cost.continuum_delta,
)
def continuum_delta(
    omega: Number,
    omega2: Number,
    alpha: Number,
    *,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """δ_α(ω, ω₂) = ∫ ds u_s*(ω) |λ_s|² u_s(ω₂) / (|λ_s|² + α).

    With a kernel centred on `omega`, it is ∫ dω κ(ω) δ_α(ω, ω₂): the kernel really applied.

    >>> print(continuum_delta(omega="0.5", omega2="0.7", alpha="1e-4", digits=12))
    1.45293341382
    """
    return value_of(continuum_delta, locals())


@quantity(
    "the regular part of H_alpha^-1 (eq:Hinv), which is delta(omega - omega2)/alpha plus this",
    [common.OMEGA, OMEGA2, common.ALPHA],
    pointwise(lambda omega, omega2, alpha: -delta(omega, omega2, alpha) / ball(alpha)),
    max_digits=20_000,
)
def regular_inverse(
    omega: Number, omega2: Number, alpha: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """H_α⁻¹(ω, ω₂) − δ(ω − ω₂)/α = −δ_α(ω, ω₂)/α. H_α⁻¹ itself is a distribution.

    >>> print(regular_inverse(omega="0.5", omega2="0.7", alpha="1e-4", digits=12))
    -1.45293341382e+4
    """
    return value_of(regular_inverse, locals())


def _lattice(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    seconds: Sequence[Rational],
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[list[list[arb]]]:
    right, spacing = Energies([a * omega for omega in seconds]), ball(a)
    tables = probes.on_lattice(alphas, omegas, right, a=a, kernel=kernel, sigma=sigma, bits=bits)
    return [[[spacing * x for x in row] for row in rows] for rows in tables]


def _second_energy_on_lattice(omega2: Rational, a: Rational) -> None:
    common.require_lattice_energy("omega2", omega2, a)


@quantity(
    "deltabar_{a,alpha}(omega, omega2), the lattice form of eq:delta_alpha",
    [common.OMEGA, OMEGA2, common.ALPHA, common.SPACING, KERNEL, SIGMA],
    on_product(_lattice, "alpha", "omega", "omega2"),
    conditions=[common.energy_on_lattice, _second_energy_on_lattice, kernel_has_width],
    spare_bits=common.quadrature_spare_bits,
    cost=cost.lattice,
)
def lattice_delta(
    omega: Number,
    omega2: Number,
    alpha: Number,
    *,
    a: Number = 1,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """δ̄_{a,α}(ω, ω₂) = ∫₀^∞ ds v_s(ω, a) |λ_s|² v_s(ω₂, a) / (|λ_s|² + α).

    With a kernel centred on `omega`, it is ∫ dω κ(ω) δ̄_{a,α}(ω, ω₂): the kernel really applied.

    >>> print(lattice_delta(omega="0.5", omega2="0.7", alpha="1e-4", a="0.5", digits=12))
    1.45569935909
    """
    return value_of(lattice_delta, locals())
