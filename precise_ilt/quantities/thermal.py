"""The basis at finite temperature."""

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import pointwise
from precise_ilt.catalogue.parameters import Number, Numeric
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.continuum import thermal_basis
from precise_ilt.quantities import common
from precise_ilt.quantities.continuum_domains import (
    PARITY,
    PERIOD,
    energy_fits_period,
    time_in_half_period,
)
from precise_ilt.quantities.mellin import frequency_not_tiny

FREQUENCY = Numeric("s", "the Mellin frequency", "0", "1000")


@quantity(
    "phi_s(t) = sqrt(2/(period sin(pi t/period))) cos(s log tan(pi t/(2 period))); sin if odd",
    [FREQUENCY, common.TIME, PERIOD, PARITY],
    pointwise(thermal_basis.time_basis),
    conditions=[time_in_half_period],
    max_digits=common.CLOSED_FORM_DIGITS,
    summary="the real basis of times at finite temperature",
    symbol=r"\phi_s(t)",
    formula=r"\sqrt{\frac{2}{\beta\sin(\pi t/\beta)}}"
    r"\,\cos\left(s\log\tan\frac{\pi t}{2\beta}\right)",
    conformance={
        "ordinary": "s=0:2:0.5 t=1,3,8 period=16 parity=even,odd",
        "ends": "s=1e-6,1000 t=1e-20,7.999999999999 period=16 parity=even,odd",
    },
)
def thermal_time_basis(
    s: Number, t: Number, period: Number, *, parity: str = "even", digits: int = DEFAULT_DIGITS
) -> Certified:
    """The orthonormal basis on 0 < t ≤ β/2 in which the metric of period β is diagonal.

    Its eigenvalues are the paper's. Odd parity has the sine in place of the cosine.

    >>> print(thermal_time_basis(s="1.3", t=3, period=16, digits=12))
    9.51153359264e-3
    """


@quantity(
    "psi_s(omega) = int_0^(period/2) dt (exp(-t omega) +- exp(-(period - t) omega)) phi_s(t)",
    [FREQUENCY, common.OMEGA, PERIOD, PARITY],
    pointwise(thermal_basis.energy_basis),
    conditions=[energy_fits_period, frequency_not_tiny],
    cost=cost.thermal_basis,
    summary="the Laplace transform of that basis",
    symbol=r"\psi_s(\omega)",
    formula=r"\int_0^{\beta/2}dt\,\left(e^{-t\omega}\pm e^{-(\beta-t)\omega}\right)\phi_s(t)",
    conformance={
        "ordinary": "s=0:2:0.5 omega=0.1,0.5 period=16 parity=even,odd",
        "ends": "s=1e-6,40 omega=1e-12,30,1e12 period=16 parity=even,odd",
    },
)
def thermal_energy_basis(
    s: Number, omega: Number, period: Number, *, parity: str = "even", digits: int = DEFAULT_DIGITS
) -> Certified:
    """The Laplace transform of `thermal_time_basis`.

    Divided by |λ_s|, these are orthonormal under the weight 1/(1 + e^(−2βω)).

    >>> print(thermal_energy_basis(s="1.3", omega="0.5", period=16, digits=12))
    -3.44736898020e-1
    """
