"""The systematic errors of a reconstruction: from the cut at tmax, and from the regulator."""

from collections.abc import Sequence

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, log2_size, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.filters import absolute_gain, gain, passed_power
from precise_ilt.continuum.projections import ExponentialTails, Points, Squared
from precise_ilt.continuum.spectral import sampling_bits, spectral_integral
from precise_ilt.kernels.integral import SECTOR, integral_from_zero
from precise_ilt.kernels.profile import Product
from precise_ilt.lattice import smeared, truncation
from precise_ilt.lattice.sides import Times
from precise_ilt.tables import cost
from precise_ilt.tables.catalogue import common, probes
from precise_ilt.tables.catalogue.smearing import (
    KERNEL,
    SIGMA,
    KernelChoice,
    kernel_has_width,
    profile,
)
from precise_ilt.tables.evaluators import batched, on_product
from precise_ilt.tables.parameters import Number
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified

MASS = common.positive("mass", "the rate at which the correlator falls beyond tmax")

_CONSTANT = Points([mpq(1)], mpq(1))


def _truncation_bound(
    omegas: Sequence[Rational],
    cuts: Sequence[Rational],
    masses: Sequence[Rational],
    *,
    alpha: Rational,
    bits: int,
) -> list[arb]:
    goal = bits + max(0.0, log2_size(ball(alpha))) + 8
    mean = spectral_integral(absolute_gain(alpha), _CONSTANT, _CONSTANT, goal)[0, 0]
    rows = zip(omegas, cuts, masses, strict=True)
    return [mean * ball(omega * tmax * mass**2).rsqrt() for omega, tmax, mass in rows]


@quantity(
    "the bound that follows eq:syst_tmax on |rho_alpha - rho_{alpha,tmax}|, per unit |C(tmax)|",
    [common.OMEGA, common.ALPHA, common.TMAX, MASS],
    batched(_truncation_bound, "omega", "tmax", "mass"),
    spare_bits=lambda _: 600,
    cost=cost.quadrature,
)
def truncation_bound(
    omega: Number, alpha: Number, tmax: Number, mass: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """∫ ds |λ_s|/(|λ_s|² + α) / (2π M √(ω tmax)), if |C(t)| ≤ |C(tmax)| e^(−M(t − tmax)).

    >>> print(truncation_bound(omega="0.5", alpha="1e-4", tmax=20, mass="0.3", digits=12))
    3.34806106463e+1
    """
    return value_of(truncation_bound, locals())


def _truncation_error(
    omegas: Sequence[Rational],
    cuts: Sequence[Rational],
    *,
    alpha: Rational,
    mass: Rational,
    bits: int,
) -> list[list[arb]]:
    return probes.in_continuum(
        gain(alpha, mpq(0), mpq(0)),
        omegas,
        lambda unit, _: ExponentialTails(mass, cuts, 1 / unit),
        [1 / (tmax + 1 / mass) for tmax in cuts],
        kernel=None,
        sigma=None,
        bits=bits,
    )


def _cut_in_range(omega: Rational, tmax: Rational, mass: Rational) -> None:
    common.require_within("omega*tmax", omega * tmax)
    common.require_within("mass*tmax", mass * tmax, high="1e6")


@quantity(
    "rho_alpha - rho_{alpha,tmax} of eq:syst_tmax, for C(t) = exp(-mass t) beyond tmax",
    [common.OMEGA, common.ALPHA, common.TMAX, MASS],
    on_product(_truncation_error, "omega", "tmax"),
    conditions=[_cut_in_range],
    spare_bits=lambda _: 600,
    cost=cost.quadrature,
)
def truncation_error(
    omega: Number, alpha: Number, tmax: Number, mass: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """∫ ds u_s*(ω) λ_s u_s(M) Γ(1/2 − is, M tmax) / (|λ_s|² + α), where M is the mass.

    >>> print(truncation_error(omega="0.5", alpha="1e-4", tmax=20, mass="0.3", digits=12))
    8.31869912486e-3
    """
    return value_of(truncation_error, locals())


def _lattice_truncation(
    omegas: Sequence[Rational],
    cuts: Sequence[Rational],
    *,
    alpha: Rational,
    mass: Rational,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[list[arb]]:
    steps = [int(tmax / a) for tmax in cuts]
    goal = bits + max(0.0, -log2_size(ball(a * (min(omegas) + (sigma or 0)))))
    terms = truncation.terms_for(alpha, steps[-1], a * mass, goal)
    sampling = smeared.sampling_bits([alpha], Times([steps[-1] + terms]), goal)
    results = []
    for group in probes.groups(omegas, max(1, min(100, 1_000_000 // (terms + steps[-1])))):
        probe = probes.lattice_probe(group, a, kernel, sigma, sampling)
        results += truncation.damped_tails(probe, alpha, steps, a * mass, terms, goal)
    return [[ball(a) * x for x in row] for row in results]


def _cut_on_lattice(tmax: Rational, mass: Rational, a: Rational) -> None:
    common.require_on_lattice("tmax", tmax, a)
    common.require_within("a*mass", a * mass, "0.005", "1e4")


@quantity(
    "the least bound on |a sum_{t>tmax} gbar C(t)|, per unit |C(tmax)|, if C falls at rate mass",
    [common.OMEGA, common.ALPHA, common.TMAX, MASS, common.SPACING, KERNEL, SIGMA],
    on_product(_lattice_truncation, "omega", "tmax"),
    conditions=[_cut_on_lattice, common.energy_on_lattice, kernel_has_width],
    max_digits=100,
    spare_bits=lambda _: 300,
    cost=cost.lattice,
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
    """a Σ_{t > tmax} |ḡ_{a,α}(t|ω)| e^(−M(t − tmax)), if |C(t)| ≤ |C(tmax)| e^(−M(t − tmax)).

    The lattice counterpart of `truncation_bound`. It is attained if C has the signs of ḡ.

    >>> print(lattice_truncation_bound(omega="0.5", alpha="1e-4", tmax=20, mass="0.3", digits=6))
    4.97311
    """
    return value_of(lattice_truncation_bound, locals())


def _regulator(
    omegas: Sequence[Rational], *, alpha: Rational, kernel: KernelChoice, sigma: Rational, bits: int
) -> list[arb]:
    """By Parseval's identity, ‖κ‖² less an integral that converges fast for any width."""
    weight, results = passed_power(alpha), []
    goal = bits + max(0.0, -log2_size(ball(alpha))) + 8
    for group in probes.groups(omegas):
        probe = probes.continuum_probe(
            group, group[0] + sigma, kernel, sigma, lambda: sampling_bits(weight, 2 * SECTOR, goal)
        )
        kept = spectral_integral(weight, Squared(probe), _CONSTANT, goal).entries()
        for omega, part in zip(group, kept, strict=True):
            kappa = profile(kernel, omega, sigma)
            whole = integral_from_zero(Product(kappa, kappa), omega + sigma, goal)
            with precision(goal):
                results.append((whole - part).sqrt())
    return results


@quantity(
    "the bound of eq:syst on |rho_kappa - rho_{kappa,alpha}|, per unit L2 norm of rho",
    [common.OMEGA, common.ALPHA, KERNEL, SIGMA],
    on_product(_regulator, "omega"),
    conditions=[kernel_has_width],
    spare_bits=lambda _: 600,
    cost=cost.quadrature,
)
def regulator_bound(
    omega: Number,
    alpha: Number,
    kernel: KernelChoice,
    sigma: Number,
    *,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """(∫ ds |κ̂(s)|² α²/(|λ_s|² + α)²)^(1/2), with κ̂(s) = ∫ dω κ(ω) u_s*(ω).

    It is the L² distance between the kernel and the one that is really applied.

    >>> print(regulator_bound("0.5", "1e-4", kernel="gaussian", sigma="0.2", digits=12))
    2.86834129973e-1
    """
    return value_of(regulator_bound, locals())
