"""Model problems with exact answers."""

from typing import Any

from gmpy2 import mpq

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import on_product, pointwise
from precise_ilt.catalogue.parameters import Number
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.continuum import density as continuum
from precise_ilt.errors import InputError
from precise_ilt.kernels.choice import KernelChoice, decay_power
from precise_ilt.kernels.integral import MARGIN
from precise_ilt.lattice import density as lattice
from precise_ilt.quantities import common
from precise_ilt.quantities.model_parameters import (
    PARAMETERS,
    PeakList,
    model_is_whole,
)
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

_PEAKS = "model=peaks peaks=1@0.4,0.5@0.9"
_VECTOR = "model=power-law power=2 threshold=0.3"
_RESONANCE = "model=resonance mass=0.8 width=0.3 threshold=0.3"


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
            f"omega^{shown(power - q)} times a kernel that is only known to fall like "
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
            f"the integral over t diverges at 0 unless q > power + 1/2, not {shown(q)}; "
            "for power 2 take q = 3, which reconstructs rho/omega^3"
        )


@quantity(
    "the correlator C(t) of a model density, by eq. (1)",
    [*PARAMETERS, common.TIME],
    pointwise(continuum.correlator),
    conditions=[model_is_whole, _time_in_range],
    cost=cost.model,
    summary="a model's correlator, eq. (1)",
    symbol="C(t)",
    formula=r"\int_0^\infty d\omega\,\rho(\omega)\,e^{-\omega t}",
    conformance={
        "ordinary": f"{_PEAKS} t=1:8",
        "vector": f"{_VECTOR} t=1e-6,1,1000",
        "resonance": f"{_RESONANCE} t=1e-6,1,1000",
    },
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
    """The correlator, which is the same in the continuum and on the lattice.

    "peaks" is Σ weight δ(ω − energy). Above a threshold, "power-law" is ω^power and "resonance" is
    (width/2π)/((ω − mass)² + width²/4).

    >>> print(model_correlator("power-law", t=1, power=2, threshold=1, digits=12))  # 5/e
    1.83939720586
    """


@quantity(
    "a model's exact rho(omega)/omega^q, or with a kernel its rho_kappa of eq. (2)",
    [*PARAMETERS, common.OMEGA, common.Q, KERNEL, SIGMA],
    pointwise(continuum.exact_density),
    conditions=[
        model_is_whole,
        kernel_has_width,
        _peaks_are_smeared,
        _smearing_converges,
        _energy_in_range,
    ],
    spare_bits=common.quadrature_spare_bits,
    cost=cost.model,
    summary="its exact density, plain or smeared, eq. (2)",
    symbol=r"\rho(\omega)",
    formula=r"\lim_{\alpha\to0}\rho_\alpha(\omega)",
    conformance={
        "ordinary": f"{_PEAKS} omega=0.4,0.7 {common.ALL_KERNELS} sigma=0.2",
        "threshold": f"{_RESONANCE} omega=0.01,0.3,0.8 kernel=gaussian sigma=0.01",
    },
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


@quantity(
    "a model's rho_alpha of eq. (15), or with a kernel its rho_{kappa,alpha} of eq. (20)",
    [*PARAMETERS, common.OMEGA, common.ALPHA, common.P, common.Q, KERNEL, SIGMA],
    on_product(continuum.regulated_density, "omega"),
    conditions=[
        model_is_whole,
        kernel_has_width,
        _time_integral_converges,
        _smearing_converges,
        _energy_in_range,
    ],
    spare_bits=lambda _: 600,
    cost=cost.quadrature,
    summary="its regulated density for continuous time, eqs. (15) and (20)",
    symbol=r"\rho_\alpha(\omega)",
    formula=r"\int_0^\infty dt\,g_\alpha(t|\omega,p,q)\,C(t)",
    conformance={
        "ordinary": f"{_PEAKS} omega=0.4,0.7 alpha=1e-4",
        "vector": f"{_VECTOR} omega=0.31,0.7 alpha=1e-16 p=3 q=3",
    },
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
    """The model's correlator under `continuum_coefficients`.

    >>> print(continuum_model_density("peaks", "0.5", "1e-4", peaks="1@0.7", digits=12))  # δ_α
    1.45293341382
    """


@quantity(
    "a model's rhobar_{a,alpha} of eq. (26), smeared if there is a kernel",
    [*PARAMETERS, common.OMEGA, common.ALPHA, common.SPACING, KERNEL, SIGMA],
    on_product(lattice.regulated_density, "alpha", "omega"),
    conditions=[
        model_is_whole,
        kernel_has_width,
        _lattice_smearing_converges,
        common.energy_on_lattice,
        _model_on_lattice,
    ],
    spare_bits=lambda _: 600,
    cost=cost.lattice,
    summary="its regulated density on the lattice, eq. (26)",
    symbol=r"\overline{\rho}_{a,\alpha}(\omega)",
    formula=r"a\sum_{t=a}^\infty\overline{g}_{a,\alpha}(t|\omega)\,C(t)",
    conformance={
        "ordinary": f"{_PEAKS} omega=0.4,0.7 alpha=1e-4",
        "vector": f"{_VECTOR} omega=0.31,0.7 alpha=1e-16",
    },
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
    """The model's correlator under `lattice_coefficients`.

    >>> print(lattice_model_density("peaks", "0.5", "1e-4", a="0.5", peaks="1@0.7", digits=12))
    1.45569935909
    """
