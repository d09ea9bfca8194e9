"""The Hilbert matrix and the lattice bases."""

from dataclasses import replace

from precise_ilt.arithmetic.certified import Certified, CertifiedComplex
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import batched, on_product, pointwise
from precise_ilt.catalogue.parameters import Number, Numeric
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.errors import InputError
from precise_ilt.finite import spectrum
from precise_ilt.lattice import bases
from precise_ilt.lattice import dual_hahn as polynomials
from precise_ilt.quantities import common
from precise_ilt.quantities.mellin import FREQUENCY, frequency_not_tiny

_MAX_SIZE = 1024
_MAX_EXACT_DIGITS = 2_500_000

# The recurrence and the series take a precision that grows in proportion to |s|.
_LATTICE_FREQUENCY = replace(FREQUENCY, low="-1e4", high="1e4")
_SHIFT = Numeric("shift", "lambda in the matrix 1/(n + m + lambda)", "1", str(common.MAX_SHIFT))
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
    "N_s of eq. (24), which normalises the lattice bases",
    [FREQUENCY],
    pointwise(bases.norm),
    conditions=[_off_the_pole, frequency_not_tiny],
    is_complex=True,
    max_digits=common.CLOSED_FORM_DIGITS,
    cost=cost.gamma,
    summary="the normalisation of the lattice bases, eq. (24)",
    symbol="N_s",
    formula=r"\sqrt{2\pi}\,\frac{\Gamma(-2is)\,\lambda_s}{(\frac12-is)\,\lambda_s^*}",
    conformance={
        "ordinary": "s=0.25:3:0.25",
        "tails": "s=-1e-6,1e-6,30,100",
    },
)
def lattice_norm(s: Number, *, digits: int = DEFAULT_DIGITS) -> CertifiedComplex:
    """The complex normalisation of the lattice bases, for s ≠ 0.

    >>> print(lattice_norm(s="1.3", digits=6))
    (4.51954e-2 + 1.32901e-2j)
    """


@quantity(
    "the continuous dual Hahn polynomial S_n(s^2; a, b, c) of eq. (S20)",
    [_INDEX, FREQUENCY, *_HAHN],
    on_product(polynomials.dual_hahn, "n"),
    conditions=[_exact_value_fits],
    max_digits=common.CLOSED_FORM_DIGITS,
    cost=cost.recurrence,
    summary="the continuous dual Hahn polynomials, eq. (S20)",
    symbol="S_n(s^2)",
    formula=r"(a+b)_n(a+c)_n\;{}_3F_2(-n,a+is,a-is;a+b,a+c;1)",
    conformance={
        "ordinary": "n=0:6 s=0,0.5,2",
        "high": "n=20,60 s=0.1,10 hahn-a=0.5,2",
    },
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
    """The continuous dual Hahn polynomial with the parameters a, b and c.

    It is a polynomial in all four of s, a, b and c, and is computed in exact arithmetic.

    >>> dual_hahn(n=2, s="0.5", digits=3)
    Certified('7.25', digits=3, exact=True)
    """


@quantity(
    "x_n^{1/2+is} of eq. (S16), the eigenvector of the infinite Hilbert matrix 1/(n + m + 2)",
    [_INDEX, _LATTICE_FREQUENCY],
    on_product(bases.hilbert_eigenvector, "n"),
    max_digits=common.CLOSED_FORM_DIGITS,
    cost=cost.recurrence,
    summary="the eigenvectors of the infinite Hilbert matrix, eq. (S16)",
    symbol="x_n^{1/2+is}",
    formula=r"|\lambda_s|^2\;{}_3F_2(-n,\tfrac12+is,\tfrac12-is;1,2;1)",
    conformance={
        "ordinary": "n=0:7 s=0,0.5,2",
        "high": "n=50,500,5000 s=1e-6,2,30",
    },
)
def hilbert_eigenvector(n: Number, s: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """Component n of the eigenvector of 1/(n + m + 2) that belongs to `eigenvalue(s)`.

    >>> print(hilbert_eigenvector(n=40, s="1.3", digits=12))
    1.23660718140e-2
    """


@quantity(
    "vbar_s(t, a) of eq. (28) or its analogue for another shift, orthonormal on t = 0, a, 2a, ...",
    [_LATTICE_FREQUENCY, replace(common.LATTICE_TIME, zero=True), common.SPACING, _SHIFT],
    on_product(bases.time_basis, "t"),
    conditions=[common.time_on_lattice],
    max_digits=common.CLOSED_FORM_DIGITS,
    cost=cost.recurrence,
    summary="the lattice basis in time, eq. (28)",
    symbol=r"\overline{v}_s(t,a)",
    formula=r"\frac{|\lambda_s|^3}{\sqrt{a}\,|N_s|}\;{}_3F_2(-t/a,\tfrac12+is,\tfrac12-is;1,2;1)",
    conformance={
        "ordinary": "s=0.5,2 t=0:7",
        "late": "s=1e-6,2,30 t=5,50,500 a=0.1",
        "shifted": "s=0.5,2 t=0,1,50 shift=1,2.5,10/3",
    },
)
def lattice_time_basis(
    s: Number, t: Number, *, a: Number = 1, shift: Number = 2, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The orthonormal basis on t = 0, a, 2a, … It is even in s, and 0 at s = 0.

    With a `shift` λ, it diagonalises 1/(n + m + λ) at n = t/a.

    >>> print(lattice_time_basis(s="1.3", t="1.4", a="0.2", digits=12))
    -6.19420710874e-1
    """


@quantity(
    "v_s(omega, a) of eq. (23), the orthonormal eigenfunctions of the lattice metric, or its "
    "analogue for another shift",
    [_LATTICE_FREQUENCY, common.OMEGA, common.SPACING, _SHIFT],
    batched(bases.energy_basis, "omega"),
    conditions=[frequency_not_tiny, common.energy_on_lattice],
    max_digits=common.CLOSED_FORM_DIGITS,
    cost=cost.gamma,
    summary="the lattice basis in energy, eq. (23)",
    symbol=r"v_s(\omega,a)",
    formula=r"\sqrt{2\pi a}\,\frac{u_s(1-e^{-a\omega})}{|N_s|}\,e^{-a\omega}|\lambda_s|^2"
    r"\;{}_2F_1(\tfrac12+is,\tfrac32+is;2;e^{-a\omega})",
    conformance={
        "ordinary": "s=0.5,2 omega=0.25:2:0.25",
        "extreme": "s=1e-6,2,100 omega=1e-8,1e-3,2.4,20",
        "shifted": "s=0.5,2 omega=1e-3,0.5,20 shift=1,2.5,10/3",
    },
)
def lattice_energy_basis(
    s: Number, omega: Number, *, a: Number = 1, shift: Number = 2, digits: int = DEFAULT_DIGITS
) -> Certified:
    """The orthonormal eigenfunctions of `lattice_metric`.

    It is real, even in s, and 0 at s = 0. With a `shift` λ, it is the Laplace transform of that
    `lattice_time_basis` on the times (n + λ/2)a, over |λ_s|.

    >>> print(lattice_energy_basis(s="1.3", omega="0.5", a="0.2", digits=12))
    -1.02386022094
    """


@quantity(
    "the k-th largest eigenvalue of the matrix 1/(n + m + 2) with n, m = 0 ... size - 1",
    [_SIZE, _RANK],
    pointwise(spectrum.eigenvalue),
    conditions=[_rank_within_size],
    max_digits=common.CLOSED_FORM_DIGITS,
    cost=cost.spectrum,
    summary="the eigenvalues of a finite Hilbert matrix",
    symbol="h_k",
    formula=r"\sum_{n,m}\frac{x^{(k)}_nx^{(k)}_m}{n+m+2}",
    conformance={
        "ordinary": "size=6 k=1:6",
        "tiny": "size=64 k=1,2,16,32,63,64",
    },
)
def hilbert_spectrum(size: Number, k: Number, *, digits: int = DEFAULT_DIGITS) -> Certified:
    """The k-th largest eigenvalue of 1/(n + m + 2), for n, m = 0 … size − 1 and k = 1 … size.

    >>> print(hilbert_spectrum(size=16, k=16, digits=12))
    1.67643861793e-23
    """


@quantity(
    "component n of the unit eigenvector that belongs to hilbert-spectrum, with component 0 > 0",
    [_SIZE, _RANK, replace(_INDEX, high=str(_MAX_SIZE - 1))],
    batched(spectrum.eigenvector_components, "n"),
    conditions=[_rank_within_size, _index_within_size],
    max_digits=common.CLOSED_FORM_DIGITS,
    cost=cost.spectrum,
    summary="its unit eigenvectors",
    symbol="x^{(k)}_n",
    formula=r"\frac{1}{h_k}\sum_m\frac{x^{(k)}_m}{n+m+2}",
    conformance={
        "ordinary": "size=4 k=1:4 n=0:3",
        "tiny": "size=32 k=1,16,32 n=0,15,31",
    },
)
def finite_hilbert_eigenvector(
    size: Number, k: Number, n: Number, *, digits: int = DEFAULT_DIGITS
) -> Certified:
    """Component n, from 0, of the unit eigenvector of `hilbert_spectrum(size, k)`.

    The sign is such that component 0 is positive.

    >>> print(finite_hilbert_eigenvector(size=2, k=2, n=1, digits=6))
    -8.21926e-1
    """
