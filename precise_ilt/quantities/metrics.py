"""Metrics."""

from dataclasses import replace

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.arithmetic.exact import Rational, rational, shown
from precise_ilt.catalogue.evaluators import pointwise
from precise_ilt.catalogue.parameters import Number, OrInfinite
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.continuum.metric import metric as continuum
from precise_ilt.errors import InputError
from precise_ilt.lattice.metric import metric as lattice
from precise_ilt.quantities import common

_OMEGA = replace(common.OMEGA, zero=True)
_OMEGA2 = replace(_OMEGA, name="omega2", meaning="the second energy")
_LARGEST_EXPONENT = "1e9"


def _overlap_converges(omega: Rational, omega2: Rational, tmax: Rational | None) -> None:
    if tmax is None:
        _some_decay(omega, omega2)


def _some_decay(omega: Rational, omega2: Rational) -> None:
    if omega + omega2 == 0:
        raise InputError("omega + omega2 must be positive: over infinite time the metric diverges")


def _exponent_in_range(omega: Rational, omega2: Rational, a: Rational) -> None:
    if (exponent := a * (omega + omega2)) > rational(_LARGEST_EXPONENT):
        raise InputError(
            f"a*(omega + omega2) must be at most {_LARGEST_EXPONENT}, not {shown(exponent)}"
        )


@quantity(
    "the integral of exp(-(omega + omega2) t) from 0 to tmax: eq. (5), or eq. (30) for finite tmax",
    [_OMEGA, _OMEGA2, OrInfinite("tmax", common.TMAX.meaning, common.TMAX)],
    pointwise(continuum),
    conditions=[_overlap_converges],
    max_digits=common.CLOSED_FORM_DIGITS,
    summary="Carleman's kernel, eqs. (5) and (30)",
    symbol=r"\mathcal{H}(\omega,\omega')",
    formula=r"\frac{1-e^{-(\omega+\omega')t_{\max}}}{\omega+\omega'}",
    conformance={
        "ordinary": "omega=0.25:1:0.25 omega2=0.5,2",
        "short": "omega=1e-9,0.5 omega2=1e-9,100 tmax=1e-6,1,1000",
    },
)
def continuum_metric(
    omega: Number, omega2: Number, *, tmax: Number = "inf", digits: int = DEFAULT_DIGITS
) -> Certified:
    """The overlap of two exponentials up to tmax. At tmax = ∞ it is Carleman's kernel.

    >>> print(continuum_metric(omega="0.5", omega2="0.7", tmax=4, digits=12))
    8.26475210792e-1
    >>> continuum_metric(omega="0.5", omega2="0.3", digits=3)
    Certified('1.25', digits=3, exact=True)
    """


@quantity(
    "Hbar_a(omega, omega2) = a / (exp(a (omega + omega2)) - 1) of eq. (21)",
    [_OMEGA, _OMEGA2, common.SPACING],
    pointwise(lattice),
    conditions=[_some_decay, _exponent_in_range],
    max_digits=common.CLOSED_FORM_DIGITS,
    summary="its form on the lattice, eq. (21)",
    symbol=r"\overline{\mathcal{H}}_a(\omega,\omega')",
    formula=r"\frac{a}{e^{a(\omega+\omega')}-1}",
    conformance={
        "ordinary": "omega=0.25:1:0.25 omega2=0.5,2",
        "extreme": "omega=0.01,20 omega2=0.01,20 a=1e-8,1,10",
    },
)
def lattice_metric(
    omega: Number, omega2: Number, *, a: Number = 1, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The overlap of two exponentials on the times a, 2a, …

    >>> print(lattice_metric(omega="0.5", omega2="0.7", a="0.2", digits=12))
    7.37329498592e-1
    """
