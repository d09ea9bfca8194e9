"""The coefficients that turn a correlator into a spectral density, for infinite time."""

from collections.abc import Sequence

from flint import arb

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.coefficients import argument_bits, coefficients
from precise_ilt.lattice.resolvent import resolvent
from precise_ilt.lattice.sides import Energies, Times
from precise_ilt.tables.catalogue import common
from precise_ilt.tables.evaluators import batched, on_product
from precise_ilt.tables.parameters import Number
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified


def _continuum(
    ts: Sequence[Rational], omegas: Sequence[Rational], *, alpha: Rational, bits: int
) -> list[arb]:
    with precision(argument_bits(alpha, bits)):
        xs = [ball(t * omega) for t, omega in zip(ts, omegas, strict=True)]
    return coefficients(xs, alpha, bits)


@quantity(
    "g_alpha(t|omega) of eq:gt, with rho_alpha(omega) = int dt g C(t)",
    [common.TIME, common.OMEGA, common.ALPHA],
    batched(_continuum, "t", "omega"),
)
def continuum_coefficients(
    t: Number, omega: Number, alpha: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """g_α(t|ω) = ∫ ds u_s*(ω) λ_s u_s*(t) / (|λ_s|² + α).

    >>> print(continuum_coefficients(t="0.6", omega="0.5", alpha="1e-4", digits=12))
    2.91815663676
    """
    return value_of(continuum_coefficients, locals())


def _lattice(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    a: Rational,
    bits: int,
) -> list[list[list[arb]]]:
    energies = Energies([a * omega for omega in omegas])
    times = Times([common.index_of(t, a) for t in ts])
    return [matrix.tolist() for matrix in resolvent(alphas, energies, times, bits)]


@quantity(
    "gbar_{a,alpha}(t|omega) of eq:gtalpha_bar, with rho_{a,alpha}(omega) = a sum_t gbar C(t)",
    [common.LATTICE_TIME, common.OMEGA, common.ALPHA, common.SPACING],
    on_product(_lattice, "alpha", "omega", "t"),
    conditions=[common.time_on_lattice, common.energy_on_lattice],
)
def lattice_coefficients(
    t: Number, omega: Number, alpha: Number, *, a: Number = 1, digits: int = DEFAULT_DIGITS
) -> Certified:
    """ḡ_{a,α}(t|ω) = ∫₀^∞ ds v_s(ω, a) |λ_s| v̄_s(t − a, a) / (|λ_s|² + α), at t = a, 2a, …

    >>> print(lattice_coefficients(t=3, omega="0.5", alpha="1e-8", digits=12))
    -3.58897372904e+2
    """
    return value_of(lattice_coefficients, locals())
