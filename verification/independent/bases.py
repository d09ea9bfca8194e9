"""Eigenvalues, eigenfunctions and metrics, as the paper prints them."""

from fractions import Fraction
from math import comb, prod

from mpmath import mp

from .precision import Number

HALF = Fraction(1, 2)


def whole(x: Number) -> int:
    """The integer that x, a ratio of rounded inputs, stands for."""
    n = int(mp.nint(x))
    if n < 0 or abs(x - n) > 16 * mp.eps * n:
        raise ValueError(f"{mp.nstr(x, 15)} is not a whole number")
    return n


def eigenvalue(s: Number) -> Number:
    """|lambda_s|^2, below eq. (8)."""
    return mp.pi / mp.cosh(mp.pi * s)


def mellin_factor(s: Number, p: Number = 0) -> Number:
    """lambda_{s,p} of eq. (17)."""
    return mp.gamma(mp.mpc(p + 0.5, s))


def mellin_basis(s: Number, t: Number) -> Number:
    """u_s(t), eq. (6)."""
    return mp.expj(s * mp.log(t)) / mp.sqrt(2 * mp.pi * t)


def mellin_cos(s: Number, t: Number) -> Number:
    """u_s^+(t) of eq. (S3)."""
    return mp.cos(s * mp.log(t)) / mp.sqrt(mp.pi * t)


def mellin_sin(s: Number, t: Number) -> Number:
    """u_s^-(t) of eq. (S4)."""
    return mp.sin(s * mp.log(t)) / mp.sqrt(mp.pi * t)


def continuum_metric(omega: Number, omega2: Number, tmax: Number = mp.inf) -> Number:
    """Eq. (5), or eq. (30) for a finite tmax."""
    total = omega + omega2
    return -mp.expm1(-tmax * total) / total if total else tmax


def lattice_metric(omega: Number, omega2: Number, a: Number = 1) -> Number:
    """Eq. (21)."""
    return a / mp.expm1(a * (omega + omega2))


def lattice_norm(s: Number) -> Number:
    """N_s, eq. (24)."""
    factor = mellin_factor(s)
    numerator = mp.sqrt(2 * mp.pi) * mp.gamma(mp.mpc(0, -2 * s)) * factor
    return numerator / (mp.mpc(0.5, -s) * mp.conj(factor))


def inverse_norm(s: Number) -> Number:
    """1/|N_s| by the reflection formula, which also holds at the pole s = 0."""
    return mp.sqrt((0.25 + s * s) * s * mp.sinh(2 * mp.pi * s)) / mp.pi


def dual_hahn(
    n: Fraction,
    s: Fraction,
    hahn_a: Fraction = HALF,
    hahn_b: Fraction = HALF,
    hahn_c: Fraction = 3 * HALF,
) -> Number:
    """Eq. (S20) in rational arithmetic, with the prefactor taken into each term."""
    degree = int(n)
    if degree != n or n < 0:
        raise ValueError(f"{n} is not a whole number")
    total, rising = Fraction(0), Fraction(1)
    for k in range(degree + 1):
        total += (-1) ** k * comb(degree, k) * rising
        if k < degree:
            total *= prod(hahn_a + other + k for other in (hahn_b, hahn_c))
            rising *= (hahn_a + k) ** 2 + s * s
    return mp.mpf(total.numerator) / total.denominator


def hilbert_eigenvector(n: Number, s: Number) -> Number:
    """x_n^{1/2+is}, the 3F2 form of eq. (S16)."""
    n = whole(n)
    mu = mp.mpc(0.5, s)
    # The alternating binomial sum loses about n bits.
    with mp.extraprec(n):
        series = mp.hyp3f2(-n, mu, mp.conj(mu), 1, 2, 1, maxterms=n + 10, zeroprec=4 * mp.prec)
    return eigenvalue(s) * series.real


def lattice_time_basis(s: Number, t: Number, a: Number = 1) -> Number:
    """vbar_s(t, a) of eq. (28)."""
    return mp.sqrt(eigenvalue(s) / a) * inverse_norm(s) * hilbert_eigenvector(t / a, s)


def lattice_energy_basis(s: Number, omega: Number, a: Number = 1) -> Number:
    """v_s(omega, a), eq. (23)."""
    gap = -mp.expm1(-a * omega)
    # 2F1 is singular at 1, so its argument must keep every digit of the gap.
    x = mp.fsub(1, gap, exact=True) if gap < 0.5 else mp.exp(-a * omega)
    series = mp.hyp2f1(mp.mpc(0.5, s), mp.mpc(1.5, s), 2, x)
    scale = mp.sqrt(2 * mp.pi * a) * inverse_norm(s) * x * eigenvalue(s)
    return scale * (mellin_basis(s, gap) * series).real
