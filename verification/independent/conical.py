"""The bases for a first time, a last time or a threshold, by mpmath's special functions."""

from mpmath import mp

from .precision import Number


def conical_basis(s: Number, y: Number) -> Number:
    legendre = mp.legenp(mp.mpc(-0.5, s), 0, y, type=3, maxprec=40_000, maxterms=10**5)
    return mp.sqrt(s * mp.tanh(mp.pi * s)) * mp.re(legendre)


def bessel_basis(s: Number, x: Number) -> Number:
    bessel = mp.besselk(mp.mpc(0, s), x, maxprec=40_000, maxterms=10**5)
    return mp.sqrt(2 * s * mp.sinh(mp.pi * s) / x) * mp.re(bessel) / mp.pi


def last_time_energy_basis(s: Number, x: Number) -> Number:
    """The even and the odd part of the power series, each a 2F3."""
    with mp.extraprec(int(1.5 * x + 2.3 * s)):
        even, odd = mp.mpc(0.25, s / 2), mp.mpc(0.75, s / 2)
        parts = (
            abs(mp.gamma(a)) ** 2 * mp.hyper([a, mp.conj(a)], lower, x * x / 4, maxterms=10**6).real
            for a, lower in ((even, [0.5, 0.5, 1]), (odd, [1, 1.5, 1.5]))
        )
        return (next(parts) - 2 * x * next(parts)) / (2 * mp.sqrt(mp.pi))
