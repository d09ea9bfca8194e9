"""The eigenfunctions of each domain as docs/domains.md prints them, for the sharp cut."""

from collections.abc import Callable
from typing import NamedTuple

from mpmath import mp

from .bases import eigenvalue, whole
from .precision import Function, Number

Pair = Callable[[Number, Number], Number]


class Modes(NamedTuple):
    """D(s) = norm(s) Re[time(s, t) energy(s, omega)] weight(omega)."""

    time: Pair
    energy: Pair  # the Laplace transform of the conjugate of `time`
    norm: Function
    weight: Function = lambda _: 1
    decay: Number = 0  # energy times weight falls like exp(-decay omega)


def _conical(s: Number, y: Number) -> Number:
    return mp.hyp2f1(mp.mpc(0.5, s), mp.mpc(0.5, -s), 1, (1 - y) / 2).real


def _macdonald(s: Number, x: Number) -> Number:
    """The integral of exp(-x y) P(y) over y > 1."""
    return mp.sqrt(2 / (mp.pi * x)) * mp.besselk(mp.mpc(0, s), x).real


def _reciprocal(s: Number, x: Number) -> Number:
    """The integral of exp(-x/y) P(y)/y over y > 1, by its even and odd powers of x."""
    mu = mp.mpc(0.5, s)

    def series(k: int) -> Number:
        top, bottom = (k + mu) / 2, k + 0.5
        sum_ = mp.hyper([top, mp.conj(top)], [bottom, bottom, 1], x * x / 4).real
        return abs(mp.gamma(top)) ** 2 * (-2 * x) ** k * sum_

    with mp.extraprec(int(1.5 * x) + 20):
        return (series(0) + series(1)) / (2 * mp.sqrt(mp.pi))


def _mehler_fock(s: Number) -> Number:
    return s * mp.tanh(mp.pi * s)


def _lattice(a: Number, tmin: Number, weight: Number) -> Modes:
    shift = (2 * tmin - weight) / a

    def time(s: Number, t: Number) -> Number:
        n, mu = whole(t / a) - whole(tmin / a), mp.mpc(0.5, s)
        with mp.extraprec(n):
            return mp.hyp3f2(-n, mu, mp.conj(mu), 1, shift, 1, maxterms=n + 10).real

    def energy(s: Number, omega: Number) -> Number:
        mu, z = mp.mpc(0.5, s), 1 / mp.expm1(a * omega)
        return a * mp.exp(-tmin * omega) * (1 + z) * mp.hyp2f1(mu, mp.conj(mu), shift, -z).real

    def norm(s: Number) -> Number:
        top = mp.gamma(mp.mpc(0.5, s)) ** 2 * mp.gamma(mp.mpc(shift - 0.5, s))
        return abs(top * mp.rgamma(mp.mpc(0, 2 * s)) / mp.gamma(shift)) ** 2 / (2 * mp.pi * a)

    return Modes(time, energy, norm, lambda omega: mp.exp(weight * omega), tmin - weight)


def _thermal(period: Number, parity: str) -> Modes:
    part = {"even": mp.re, "odd": mp.im}[parity]

    def time(s: Number, t: Number) -> Number:
        half = t / (2 * period)
        tangent = mp.sinpi(half) / mp.cospi(half) if half != 0.25 else 1
        return part(mp.expj(s * mp.log(tangent))) / mp.sqrt(2 * period * mp.sinpi(2 * half))

    def energy(s: Number, omega: Number) -> Number:
        mu, k = mp.mpc(0.5, s), mp.mpc(0.5, period * omega / mp.pi)

        def arc(m: Number) -> Number:
            # Pfaff's transformation moves the argument from -1 to 1/2.
            return mp.beta(m, k) * 2**-m * mp.hyp2f1(m, m, m + k, 0.5)

        with mp.extradps(int(s + abs(mp.log10(period * omega)))):
            image = mp.exp(-period * omega) * (-mp.j) ** (1 - mu) * arc(1 - mu)
            return part(mp.sqrt(period) / mp.pi * (mp.j**mu * arc(mu) + image))

    return Modes(time, energy, lambda _: 4, lambda omega: 1 / (1 + mp.exp(-2 * period * omega)))


def modes(
    a: Number = None,
    tmin: Number = None,
    weight: Number = 0,
    tmax: Number = mp.inf,
    threshold: Number = 0,
    period: Number = None,
    parity: str = "even",
) -> Modes:
    if a is not None:
        return _lattice(a, a if tmin is None else tmin, weight)
    if period is not None:
        return _thermal(period, parity)
    if tmin:
        return Modes(
            lambda s, t: _conical(s, t / tmin),
            lambda s, omega: tmin * _macdonald(s, omega * tmin),
            lambda s: _mehler_fock(s) / tmin,
            decay=tmin,
        )
    if tmax != mp.inf:
        return Modes(
            lambda s, t: tmax / t * _conical(s, tmax / t),
            lambda s, omega: tmax * _reciprocal(s, omega * tmax),
            lambda s: _mehler_fock(s) / tmax,
        )
    if threshold:
        return Modes(
            lambda s, t: _macdonald(s, t * threshold),
            lambda s, omega: eigenvalue(s) * _conical(s, omega / threshold) / threshold,
            lambda s: threshold * _mehler_fock(s) / eigenvalue(s),
        )
    return Modes(
        lambda s, t: t ** mp.mpc(-0.5, -s),
        lambda s, omega: mp.gamma(mp.mpc(0.5, s)) * omega ** mp.mpc(-0.5, -s),
        lambda _: 1 / mp.pi,
    )
