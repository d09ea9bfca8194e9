"""The Mellin basis of the continuum, and its eigenvalues."""

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.continuum import mellin
from precise_ilt.errors import InputError
from precise_ilt.tables import cost
from precise_ilt.tables.catalogue import common
from precise_ilt.tables.evaluators import pointwise
from precise_ilt.tables.parameters import Number, Numeric
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified, CertifiedComplex

CLOSED_FORM_DIGITS = 20_000
FREQUENCY = Numeric("s", "the Mellin frequency", "-1e6", "1e6")
_SMALLEST_FREQUENCY = "1e-1000"


def frequency_not_tiny(s: Rational) -> None:
    """For the quantities that need a further bit of precision for each halving of s."""
    if 0 < abs(s) < rational(_SMALLEST_FREQUENCY):
        raise InputError(
            f"|s| must be at least {_SMALLEST_FREQUENCY} unless it is 0, not {common.shown(s)}"
        )


def _off_the_poles(s: Rational, p: Rational) -> None:
    if s == 0 and p < 0 and (p + mpq(1, 2)).denominator == 1:
        raise InputError(
            f"Gamma(p + 1/2 + is) has a pole at s = 0, p = {common.shown(p)}; "
            "at s = 0, p must not be -1/2, -3/2, ..."
        )


@quantity(
    "|lambda_s|^2 = pi / cosh(pi s), the eigenvalue of eq:Hdiagonal",
    [FREQUENCY],
    pointwise(mellin.eigenvalue),
    max_digits=CLOSED_FORM_DIGITS,
)
def eigenvalue(s: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """|λ_s|² = π/cosh πs, the eigenvalue of Carleman's kernel and of the Hilbert matrix.

    >>> print(eigenvalue(s="1.3", digits=12))
    1.05771212756e-1
    """
    return value_of(eigenvalue, locals())


@quantity(
    "lambda_{s,p} = Gamma(p + 1/2 + i s)",
    [FREQUENCY, Numeric("p", "the power that shifts the Mellin transform", "-1e4", "1e4")],
    pointwise(mellin.factor),
    conditions=[frequency_not_tiny, _off_the_poles],
    is_complex=True,
    max_digits=CLOSED_FORM_DIGITS,
    cost=cost.gamma,
)
def mellin_factor(s: Number, *, p: Number = 0, digits: int = DEFAULT_DIGITS) -> CertifiedComplex:
    """λ_{s,p} = Γ(p + 1/2 + is). For p ≤ −1/2 this continues the Laplace integral analytically.

    >>> print(mellin_factor(s="1.3", p=3, digits=6))
    (2.50467e-1 + 2.52122j)
    """
    return value_of(mellin_factor, locals())


@quantity(
    "u_s(t) = exp(i s log t) / sqrt(2 pi t) of eq:us",
    [FREQUENCY, common.TIME],
    pointwise(mellin.basis),
    is_complex=True,
    max_digits=CLOSED_FORM_DIGITS,
)
def mellin_basis(s: Number, t: Number, *, digits: int = DEFAULT_DIGITS) -> CertifiedComplex:
    """u_s(t) = e^(is log t)/√(2πt).

    >>> print(mellin_basis(s="1.3", t="0.2", digits=6))
    (-4.44388e-1 - 7.73495e-1j)
    """
    return value_of(mellin_basis, locals())


@quantity(
    "u_s^+(t) = cos(s log t) / sqrt(pi t)",
    [FREQUENCY, common.TIME],
    pointwise(mellin.cosine),
    max_digits=CLOSED_FORM_DIGITS,
)
def mellin_cos(s: Number, t: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """u_s⁺(t) = cos(s log t)/√(πt).

    >>> print(mellin_cos(s="1.3", t="0.2", digits=12))
    -6.28459149786e-1
    """
    return value_of(mellin_cos, locals())


@quantity(
    "u_s^-(t) = sin(s log t) / sqrt(pi t)",
    [FREQUENCY, common.TIME],
    pointwise(mellin.sine),
    max_digits=CLOSED_FORM_DIGITS,
)
def mellin_sin(s: Number, t: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """u_s⁻(t) = sin(s log t)/√(πt).

    >>> print(mellin_sin(s="1.3", t="0.2", digits=12))
    -1.09388688993
    """
    return value_of(mellin_sin, locals())
