"""The spectrum and eigenvectors of the Hilbert matrix, and the lattice bases made of them."""

from collections.abc import Sequence
from dataclasses import replace

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.errors import InputError
from precise_ilt.finite import spectrum
from precise_ilt.lattice import bases
from precise_ilt.lattice import dual_hahn as polynomials
from precise_ilt.tables import cost
from precise_ilt.tables.catalogue import common
from precise_ilt.tables.catalogue.mellin import CLOSED_FORM_DIGITS, FREQUENCY, frequency_not_tiny
from precise_ilt.tables.evaluators import batched, on_product, pointwise
from precise_ilt.tables.parameters import Number, Numeric
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified, CertifiedComplex

_MAX_SIZE = 1024
_MAX_EXACT_DIGITS = 2_500_000

# The recurrence and the series take a precision that grows in proportion to |s|.
_LATTICE_FREQUENCY = replace(FREQUENCY, low="-1e4", high="1e4")
_INDEX = Numeric("n", "the index, from 0", "0", str(common.MAX_STEPS), whole=True)
_SIZE = Numeric("size", "the number of rows of the matrix", "1", str(_MAX_SIZE), whole=True)
_RANK = replace(_SIZE, name="k", meaning="the rank of the eigenvalue, 1 for the largest")
_HAHN = [Numeric(f"hahn_{x}", f"the parameter {x} of the polynomial", "-1e6", "1e6") for x in "abc"]


def _off_the_pole(s: Rational) -> None:
    if s == 0:
        raise InputError("s must not be 0, where N_s has the pole of Gamma(-2is)")


def _exact_value_fits(
    n: Rational, s: Rational, hahn_a: Rational, hahn_b: Rational, hahn_c: Rational
) -> None:
    if (length := polynomials.exact_digits(int(n), s, hahn_a, hahn_b, hahn_c)) > _MAX_EXACT_DIGITS:
        raise InputError(
            f"the exact polynomial may have at most {_MAX_EXACT_DIGITS:,} digits, not about "
            f"{length:,}; lower n, or give s, hahn-a, hahn-b and hahn-c with fewer digits"
        )


def _rank_within_size(size: Rational, k: Rational) -> None:
    if k > size:
        raise InputError(f"k must be from 1 to size = {size}, not {k}")


def _index_within_size(size: Rational, n: Rational) -> None:
    if n >= size:
        raise InputError(f"n must be from 0 to size - 1 = {size - 1}, not {n}")


@quantity(
    "N_s of eq:Ns, which normalises the lattice bases",
    [FREQUENCY],
    pointwise(bases.norm),
    conditions=[_off_the_pole, frequency_not_tiny],
    is_complex=True,
    max_digits=CLOSED_FORM_DIGITS,
    cost=cost.gamma,
)
def lattice_norm(s: Number, *, digits: int = DEFAULT_DIGITS) -> CertifiedComplex:
    """N_s = √(2π) Γ(−2is) λ_s / ((1/2 − is) λ_s*), for s ≠ 0.

    >>> print(lattice_norm(s="1.3", digits=6))
    (4.51954e-2 + 1.32901e-2j)
    """
    return value_of(lattice_norm, locals())


def _dual_hahn(
    ns: Sequence[Rational],
    *,
    s: Rational,
    hahn_a: Rational,
    hahn_b: Rational,
    hahn_c: Rational,
    bits: int,
) -> Sequence[Real]:
    return polynomials.dual_hahn([int(n) for n in ns], s, hahn_a, hahn_b, hahn_c)


@quantity(
    "the continuous dual Hahn polynomial S_n(s^2; a, b, c) of eq:hahn_poly",
    [_INDEX, FREQUENCY, *_HAHN],
    on_product(_dual_hahn, "n"),
    conditions=[_exact_value_fits],
    max_digits=CLOSED_FORM_DIGITS,
    cost=cost.recurrence,
)
def dual_hahn(
    n: Number,
    s: Number,
    *,
    hahn_a: Number = "1/2",
    hahn_b: Number = "1/2",
    hahn_c: Number = "3/2",
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """S_n(s²; a, b, c) = (a + b)ₙ (a + c)ₙ ₃F₂(−n, a + is, a − is; a + b, a + c; 1).

    It is a polynomial in all four of s, a, b and c, and is computed in exact arithmetic.

    >>> dual_hahn(n=2, s="0.5", digits=3)
    Certified('7.25', digits=3, exact=True)
    """
    return value_of(dual_hahn, locals())


def _eigenvector(ns: Sequence[Rational], *, s: Rational, bits: int) -> Sequence[Real]:
    return bases.hilbert_eigenvector(s, [int(n) for n in ns])


@quantity(
    "x_n^{1/2+is} of eq:xn, the eigenvector of the infinite Hilbert matrix 1/(n + m + 2)",
    [_INDEX, _LATTICE_FREQUENCY],
    on_product(_eigenvector, "n"),
    max_digits=CLOSED_FORM_DIGITS,
    cost=cost.recurrence,
)
def hilbert_eigenvector(n: Number, s: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """x_n^(1/2 + is) = |λ_s|² ₃F₂(−n, 1/2 + is, 1/2 − is; 1, 2; 1), with eigenvalue |λ_s|².

    >>> print(hilbert_eigenvector(n=40, s="1.3", digits=12))
    1.23660718140e-2
    """
    return value_of(hilbert_eigenvector, locals())


def _time_basis(ts: Sequence[Rational], *, s: Rational, a: Rational, bits: int) -> Sequence[Real]:
    return bases.time_basis(s, [int(t / a) for t in ts], a)


@quantity(
    "vbar_s(t, a) of eq:gtalpha_bar, the orthonormal basis on t = 0, a, 2a, ...",
    [_LATTICE_FREQUENCY, replace(common.LATTICE_TIME, zero=True), common.SPACING],
    on_product(_time_basis, "t"),
    conditions=[common.time_on_lattice],
    max_digits=CLOSED_FORM_DIGITS,
    cost=cost.recurrence,
)
def lattice_time_basis(
    s: Number, t: Number, *, a: Number = 1, digits: int = DEFAULT_DIGITS
) -> Certified:
    """v̄_s(t, a) = |λ_s| x_n^(1/2 + is)/(√a |N_s|) at t = na. It is even in s, and 0 at s = 0.

    >>> print(lattice_time_basis(s="1.3", t="1.4", a="0.2", digits=12))
    -6.19420710874e-1
    """
    return value_of(lattice_time_basis, locals())


def _energy_basis(
    omegas: Sequence[Rational], *, s: Rational, a: Rational, bits: int
) -> Sequence[Real]:
    return bases.energy_basis(s, omegas, a)


@quantity(
    "v_s(omega, a) of eq:vs, the orthonormal eigenfunctions of the lattice metric",
    [_LATTICE_FREQUENCY, common.OMEGA, common.SPACING],
    batched(_energy_basis, "omega"),
    conditions=[frequency_not_tiny, common.energy_on_lattice],
    max_digits=CLOSED_FORM_DIGITS,
    cost=cost.gamma,
)
def lattice_energy_basis(
    s: Number, omega: Number, *, a: Number = 1, digits: int = DEFAULT_DIGITS
) -> Certified:
    """v_s(ω, a) = √(2πa) u_s(1 − q) q |λ_s|² ₂F₁(1/2 + is, 3/2 + is; 2; q)/|N_s|, q = e^(−aω).

    It is real, even in s, and 0 at s = 0.

    >>> print(lattice_energy_basis(s="1.3", omega="0.5", a="0.2", digits=12))
    -1.02386022094
    """
    return value_of(lattice_energy_basis, locals())


@quantity(
    "the k-th largest eigenvalue of the matrix 1/(n + m + 2) with n, m = 0 ... size - 1",
    [_SIZE, _RANK],
    pointwise(lambda size, k: spectrum.eigenvalue(int(size), int(k))),
    conditions=[_rank_within_size],
    max_digits=CLOSED_FORM_DIGITS,
    cost=cost.spectrum,
)
def hilbert_spectrum(size: Number, k: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The k-th largest eigenvalue of 1/(n + m + 2), for n, m = 0 … size − 1 and k = 1 … size.

    >>> print(hilbert_spectrum(size=16, k=16, digits=12))
    1.67643861793e-23
    """
    return value_of(hilbert_spectrum, locals())


def _finite_eigenvector(
    ns: Sequence[Rational], *, size: Rational, k: Rational, bits: int
) -> Sequence[Real]:
    vector = spectrum.unit_eigenvector(int(size), int(k))
    return [vector[int(n)] for n in ns]


@quantity(
    "component n of the unit eigenvector that belongs to hilbert-spectrum, with component 0 > 0",
    [_SIZE, _RANK, replace(_INDEX, high=str(_MAX_SIZE - 1))],
    batched(_finite_eigenvector, "n"),
    conditions=[_rank_within_size, _index_within_size],
    max_digits=CLOSED_FORM_DIGITS,
    cost=cost.spectrum,
)
def finite_hilbert_eigenvector(
    size: Number, k: Number, n: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """Component n, from 0, of the unit eigenvector of `hilbert_spectrum(size, k)`.

    The sign is such that component 0 is positive.

    >>> print(finite_hilbert_eigenvector(size=2, k=2, n=1, digits=6))
    -8.21926e-1
    """
    return value_of(finite_hilbert_eigenvector, locals())
