"""The Mellin basis."""

from gmpy2 import mpq

from precise_ilt.arithmetic.certified import Certified, CertifiedComplex
from precise_ilt.arithmetic.exact import Rational, rational, shown
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import pointwise
from precise_ilt.catalogue.parameters import Number, Numeric
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.continuum import mellin
from precise_ilt.errors import InputError
from precise_ilt.quantities import common

FREQUENCY = Numeric("s", "the Mellin frequency", "-1e6", "1e6")
_SMALLEST_FREQUENCY = "1e-1000"


def frequency_not_tiny(s: Rational) -> None:
    """For the quantities that need a further bit of precision for each halving of s."""
    if 0 < abs(s) < rational(_SMALLEST_FREQUENCY):
        raise InputError(
            f"|s| must be at least {_SMALLEST_FREQUENCY} unless it is 0, not {shown(s)}"
        )


def _off_the_poles(s: Rational, p: Rational) -> None:
    if s == 0 and p < 0 and (p + mpq(1, 2)).denominator == 1:
        raise InputError(
            f"Gamma(p + 1/2 + is) has a pole at s = 0, p = {shown(p)}; "
            "at s = 0, p must not be -1/2, -3/2, ..."
        )


@quantity(
    "|lambda_s|^2 = pi / cosh(pi s), the eigenvalue of eq. (8)",
    [FREQUENCY],
    pointwise(mellin.eigenvalue),
    max_digits=common.CLOSED_FORM_DIGITS,
    summary="the eigenvalues of both metrics, eq. (8)",
    symbol=r"|\lambda_s|^2",
    formula=r"\frac{\pi}{\cosh\pi s}",
    conformance={
        "ordinary": "s=0:5:0.25",
        "tails": "s=-200,1e-6,20,100,200",
    },
)
def eigenvalue(s: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The eigenvalue of Carleman's kernel and of the Hilbert matrix.

    >>> print(eigenvalue(s="1.3", digits=12))
    1.05771212756e-1
    """


@quantity(
    "lambda_{s,p} = Gamma(p + 1/2 + i s) of eqs. (7) and (17)",
    [FREQUENCY, Numeric("p", "the power that shifts the Mellin transform", "-1e4", "1e4")],
    pointwise(mellin.factor),
    conditions=[frequency_not_tiny, _off_the_poles],
    is_complex=True,
    max_digits=common.CLOSED_FORM_DIGITS,
    cost=cost.gamma,
    summary="what the Laplace transform multiplies the basis by, eqs. (7) and (17)",
    symbol=r"\lambda_{s,p}",
    formula=r"\Gamma(\tfrac12+p+is)",
    conformance={
        "ordinary": "s=-2:2:0.5 p=0,3",
        "tails": "s=1e-6,30,300 p=-0.499,0,20",
    },
)
def mellin_factor(s: Number, *, p: Number = 0, digits: int = DEFAULT_DIGITS) -> CertifiedComplex:
    """For p ≤ −1/2 this continues the Laplace integral analytically.

    >>> print(mellin_factor(s="1.3", p=3, digits=6))
    (2.50467e-1 + 2.52122j)
    """


@quantity(
    "u_s(t) = exp(i s log t) / sqrt(2 pi t) of eq. (6)",
    [FREQUENCY, common.TIME],
    pointwise(mellin.basis),
    is_complex=True,
    max_digits=common.CLOSED_FORM_DIGITS,
    summary="the complex basis, eq. (6)",
    symbol="u_s(t)",
    formula=r"\frac{e^{is\log t}}{\sqrt{2\pi t}}",
    conformance={
        "ordinary": "s=-2:2 t=0.5,1,3",
        "phases": "s=1e-6,1000 t=1e-40,1.000001,1e40",
    },
)
def mellin_basis(s: Number, t: Number, *, digits: int = DEFAULT_DIGITS) -> CertifiedComplex:
    """The orthonormal basis in which Carleman's kernel is diagonal.

    >>> print(mellin_basis(s="1.3", t="0.2", digits=6))
    (-4.44388e-1 - 7.73495e-1j)
    """


@quantity(
    "u_s^+(t) = cos(s log t) / sqrt(pi t) of eq. (S3)",
    [FREQUENCY, common.TIME],
    pointwise(mellin.cosine),
    max_digits=common.CLOSED_FORM_DIGITS,
    summary="the even real basis, eq. (S3)",
    symbol="u_s^+(t)",
    formula=r"\frac{\cos(s\log t)}{\sqrt{\pi t}}",
    conformance={
        "ordinary": "s=0:2:0.5 t=0.5,3",
        "phases": "s=1e-6,1000 t=1e-40,1.000001,1e40",
    },
)
def mellin_cos(s: Number, t: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """√2 times the real part of `mellin_basis`.

    >>> print(mellin_cos(s="1.3", t="0.2", digits=12))
    -6.28459149786e-1
    """


@quantity(
    "u_s^-(t) = sin(s log t) / sqrt(pi t) of eq. (S4)",
    [FREQUENCY, common.TIME],
    pointwise(mellin.sine),
    max_digits=common.CLOSED_FORM_DIGITS,
    summary="the odd real basis, eq. (S4)",
    symbol="u_s^-(t)",
    formula=r"\frac{\sin(s\log t)}{\sqrt{\pi t}}",
    conformance={
        "ordinary": "s=0:2:0.5 t=0.5,3",
        "phases": "s=1e-6,1000 t=1e-40,1.000001,1e40",
    },
)
def mellin_sin(s: Number, t: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """√2 times the imaginary part of `mellin_basis`.

    >>> print(mellin_sin(s="1.3", t="0.2", digits=12))
    -1.09388688993
    """
