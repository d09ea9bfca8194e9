"""Model problems with exact answers: a correlator, and what a pipeline should make of it."""

from collections.abc import Sequence
from typing import Any

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, log2_size
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.continuum.filters import passed
from precise_ilt.continuum.projections import Conjugate
from precise_ilt.errors import InputError
from precise_ilt.kernels.integral import MARGIN
from precise_ilt.lattice.resolvent import regulator_bits
from precise_ilt.lattice.smeared import Mixture
from precise_ilt.models import Continuous
from precise_ilt.tables import cost
from precise_ilt.tables.catalogue import common, probes
from precise_ilt.tables.catalogue.model_parameters import (
    PARAMETERS,
    PeakList,
    build,
    model_is_whole,
)
from precise_ilt.tables.catalogue.smearing import (
    KERNEL,
    SIGMA,
    KernelChoice,
    decay_power,
    kernel_has_width,
    profile,
)
from precise_ilt.tables.evaluators import on_product, pointwise
from precise_ilt.tables.parameters import Number
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified


def _landmarks(peaks: Any, threshold: Rational | None, mass: Rational | None) -> list[Rational]:
    ends = [peaks[0][1], peaks[-1][1]] if peaks else [threshold, mass]
    return [energy for energy in ends if energy is not None]


def _time_in_range(t: Rational, peaks: Any, threshold: Any, mass: Any) -> None:
    for energy in _landmarks(peaks, threshold, mass):
        common.require_within("t times an energy of the model", t * energy, high="1e9")


def _energy_in_range(omega: Rational, peaks: Any, threshold: Any, mass: Any) -> None:
    for energy in _landmarks(peaks, threshold, mass):
        common.require_within("an energy of the model over omega", energy / omega)


def _model_on_lattice(a: Rational, peaks: Any, threshold: Any, mass: Any) -> None:
    for energy in _landmarks(peaks, threshold, mass):
        common.require_lattice_energy("(an energy of the model)", energy, a)


def _peaks_are_smeared(model: str, kernel: KernelChoice) -> None:
    if model == "peaks" and kernel is None:
        raise InputError("peaks are delta functions and have no value: add a kernel and sigma")


def _smearing_converges(
    kernel: KernelChoice,
    omega: Rational,
    sigma: Rational | None,
    power: Rational | None,
    q: Rational,
) -> None:
    if kernel is None or power is None or (decay := decay_power(kernel, omega, sigma)) is None:
        return
    if power - q > decay - 1 - MARGIN:
        fault = "an integral that converges too slowly" if power - q < decay - 1 else "no integral"
        raise InputError(
            f"omega^{common.shown(power - q)} times a kernel that is only known to fall like "
            f"omega^{float(-decay):.6g} has {fault}: power - q must be at most "
            f"{float(decay - 1 - MARGIN):.6g}; take a kernel that falls faster, or in the "
            "continuum a larger q"
        )


def _lattice_smearing_converges(
    kernel: KernelChoice, omega: Rational, sigma: Rational | None, power: Rational | None
) -> None:
    _smearing_converges(kernel, omega, sigma, power, mpq(0))


def _time_integral_converges(power: Rational | None, q: Rational) -> None:
    if power is not None and not q > power + mpq(1, 2):
        raise InputError(
            f"the integral over t diverges at 0 unless q > power + 1/2, not {common.shown(q)}; "
            "for power 2 take q = 3, which reconstructs rho/omega^3"
        )


@quantity(
    "the correlator C(t) of a model density, by e:ct",
    [*PARAMETERS, common.TIME],
    pointwise(lambda t, **model: build(**model).correlator(t)),
    conditions=[model_is_whole, _time_in_range],
    cost=cost.model,
)
def model_correlator(
    model: str,
    t: Number,
    *,
    peaks: PeakList | None = None,
    power: Number | None = None,
    threshold: Number | None = None,
    mass: Number | None = None,
    width: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """C(t) = ∫ dω ρ(ω) e^(−ωt), which is the same in the continuum and on the lattice.

    "peaks" is Σ weight δ(ω − energy). Above a threshold, "power-law" is ω^power and "resonance" is
    (width/2π)/((ω − mass)² + width²/4).

    >>> print(model_correlator("power-law", t=1, power=2, threshold=1, digits=12))  # 5/e
    1.83939720586
    """
    return value_of(model_correlator, locals())


def _density(
    omega: Rational, q: Rational, kernel: KernelChoice, sigma: Rational | None, **model: Any
) -> Real:
    rho = build(**model)
    if kernel is None and isinstance(rho, Continuous):
        return rho.density(omega, q)
    return rho.smeared(profile(kernel, omega, sigma), q)


@quantity(
    "a model's exact rho(omega)/omega^q, or with a kernel its rho_kappa of eq:rhokappa",
    [*PARAMETERS, common.OMEGA, common.Q, KERNEL, SIGMA],
    pointwise(_density),
    conditions=[
        model_is_whole,
        kernel_has_width,
        _peaks_are_smeared,
        _smearing_converges,
        _energy_in_range,
    ],
    spare_bits=common.quadrature_spare_bits,
    cost=cost.model,
)
def model_density(
    model: str,
    omega: Number,
    *,
    q: Number = 0,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    peaks: PeakList | None = None,
    power: Number | None = None,
    threshold: Number | None = None,
    mass: Number | None = None,
    width: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """ρ(ω)/ω^q, or with a kernel ∫ dω κ(ω) ρ(ω)/ω^q: what a reconstruction tends to as α → 0.

    >>> print(model_density("peaks", "0.5", peaks="2@0.5", kernel="step", sigma="0.1", digits=3))
    1.00
    """
    return value_of(model_density, locals())


def _in_continuum(
    omegas: Sequence[Rational],
    *,
    alpha: Rational,
    p: Rational,
    q: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
    **model: Any,
) -> list[arb]:
    rho = build(**model)
    rows = probes.in_continuum(
        passed(alpha, p, q),
        omegas,
        lambda unit, sampling_bits: Conjugate(rho.projection(q, unit, sampling_bits())),
        rho.energies(),
        kernel=kernel,
        sigma=sigma,
        bits=bits,
    )
    return [value for (value,) in rows]


@quantity(
    "a model's rho_alpha of eq:rhosol, or with a kernel its rho_{kappa,alpha} of eq:rhokappa_sol",
    [*PARAMETERS, common.OMEGA, common.ALPHA, common.P, common.Q, KERNEL, SIGMA],
    on_product(_in_continuum, "omega"),
    conditions=[
        model_is_whole,
        kernel_has_width,
        _time_integral_converges,
        _smearing_converges,
        _energy_in_range,
    ],
    spare_bits=lambda _: 600,
    cost=cost.quadrature,
)
def continuum_model_density(
    model: str,
    omega: Number,
    alpha: Number,
    *,
    p: Number = 0,
    q: Number = 0,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    peaks: PeakList | None = None,
    power: Number | None = None,
    threshold: Number | None = None,
    mass: Number | None = None,
    width: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """∫ dt g_α(t|ω, p, q) C(t), with the model's correlator and `continuum_coefficients`.

    >>> print(continuum_model_density("peaks", "0.5", "1e-4", peaks="1@0.7", digits=12))  # δ_α
    1.45293341382
    """
    return value_of(continuum_model_density, locals())


def _on_lattice(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
    **model: Any,
) -> list[list[arb]]:
    rho = build(**model)
    goal = bits + max(0.0, -log2_size(ball(a * min(rho.energies())))) + 8
    spread = max(0.0, -log2_size(ball(a * min(omegas))))
    right = Mixture(rho.sampling(mpq(0), a, goal + spread + regulator_bits(alphas)), a)
    tables = probes.on_lattice(alphas, omegas, right, a=a, kernel=kernel, sigma=sigma, bits=goal)
    return [[ball(a) * value for (value,) in rows] for rows in tables]


@quantity(
    "a model's rhobar_{a,alpha} of eq:rhosol_sum, smeared if there is a kernel",
    [*PARAMETERS, common.OMEGA, common.ALPHA, common.SPACING, KERNEL, SIGMA],
    on_product(_on_lattice, "alpha", "omega"),
    conditions=[
        model_is_whole,
        kernel_has_width,
        _lattice_smearing_converges,
        common.energy_on_lattice,
        _model_on_lattice,
    ],
    spare_bits=lambda _: 600,
    cost=cost.lattice,
)
def lattice_model_density(
    model: str,
    omega: Number,
    alpha: Number,
    *,
    a: Number = 1,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    peaks: PeakList | None = None,
    power: Number | None = None,
    threshold: Number | None = None,
    mass: Number | None = None,
    width: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """a Σ ḡ_{a,α}(t|ω) C(t) over all t ≥ a, with the model's correlator and `lattice_coefficients`.

    >>> print(lattice_model_density("peaks", "0.5", "1e-4", a="0.5", peaks="1@0.7", digits=12))
    1.45569935909
    """
    return value_of(lattice_model_density, locals())
