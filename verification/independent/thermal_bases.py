"""The basis at finite temperature, and its Laplace transform from the defining integral."""

from mpmath import mp

from .precision import Number
from .quadrature import checked_sum


def time_basis(s: Number, t: Number, period: Number, parity: str = "even") -> Number:
    """Twice the real or imaginary part of x^(is)/sqrt(2 beta sin(pi t/beta))."""
    x = mp.tan(mp.pi * t / (2 * period))
    u = mp.power(x, mp.mpc(0, s)) / mp.sqrt(2 * period * mp.sinpi(t / period))
    return 2 * (u.imag if parity == "odd" else u.real)


def energy_basis(s: Number, omega: Number, period: Number, parity: str = "even") -> Number:
    """The integral of exp(-omega t) times that from 0 to beta, by the midpoint rule in log x."""
    wave, sign = (mp.sin, -1) if parity == "odd" else (mp.cos, 1)
    gain = mp.dps * mp.ln10
    step = 9 / (gain + 1.5 * s + 3)
    terms = []
    for j in range(int((2 * gain + mp.log1p(period * omega)) / step)):
        y = -(j + mp.mpf(0.5)) * step
        t = 2 * period / mp.pi * mp.atan(mp.exp(y))
        factor = wave(s * y) / mp.sqrt(mp.cosh(y))
        terms += [factor * mp.exp(-omega * t), sign * factor * mp.exp(-omega * (period - t))]
    return step * mp.sqrt(2 * period) / mp.pi * checked_sum(terms)
