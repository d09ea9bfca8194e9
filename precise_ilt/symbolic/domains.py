"""The real bases of the continuum's other domains, for s ≥ 0, and their Laplace transforms."""

from sympy import (
    I,
    S,
    besselk,
    cos,
    cosh,
    exp,
    gamma,
    hyper,
    log,
    oo,
    pi,
    sin,
    sqrt,
    tan,
    tanh,
)

from precise_ilt.errors import InputError, unknown
from precise_ilt.symbolic.symbols import HALF, Expr, omega, period, s, t, tmax, tmin, x, y

PARITIES = {"even": 1, "odd": -1}


def conical_basis(s: Expr = s, y: Expr = y) -> Expr:
    """√(s tanh πs) P_{−1/2+is}(y), orthonormal on y ≥ 1."""
    return sqrt(s * tanh(pi * s)) * hyper([HALF + I * s, HALF - I * s], [1], (1 - S(y)) / 2)


def bessel_basis(s: Expr = s, x: Expr = x) -> Expr:
    """√(2s sinh πs/x) K_{is}(x)/π, orthonormal on x > 0."""
    return first_time_transform(s, x, 1) * sqrt(cosh(pi * s) / pi)


def last_time_energy_basis(s: Expr = s, x: Expr = x) -> Expr:
    """J_s(x) = ∫₁^∞ e^(−x/y) P_{−1/2+is}(y) dy/y, by its even and odd powers of x."""

    def powers(first: int) -> Expr:
        one, two = (first + HALF + I * s) / 2, (first + HALF - I * s) / 2
        series = hyper([one, two], [first + HALF, first + HALF, 1], S(x) ** 2 / 4)
        return (-2 * x) ** first * gamma(one) * gamma(two) * series

    return (powers(0) + powers(1)) / (2 * sqrt(pi))


def first_time_basis(s: Expr = s, t: Expr = t, tmin: Expr = tmin) -> Expr:
    """The orthonormal basis on t ≥ tmin."""
    return conical_basis(s, S(t) / tmin) / sqrt(tmin)


def first_time_transform(s: Expr = s, omega: Expr = omega, tmin: Expr = tmin) -> Expr:
    """The Laplace transform of `first_time_basis`."""
    return sqrt(2 * s * tanh(pi * s) / (pi * omega)) * besselk(I * s, omega * tmin)


def last_time_basis(s: Expr = s, t: Expr = t, tmax: Expr = tmax) -> Expr:
    """The orthonormal basis on 0 < t ≤ tmax."""
    return sqrt(tmax) / t * conical_basis(s, S(tmax) / t)


def last_time_transform(s: Expr = s, omega: Expr = omega, tmax: Expr = tmax) -> Expr:
    """The Laplace transform of `last_time_basis`."""
    return sqrt(s * tanh(pi * s) * tmax) * last_time_energy_basis(s, S(omega) * tmax)


def _sign(parity: str) -> int:
    if parity not in PARITIES:
        raise unknown("parity", parity, PARITIES)
    return PARITIES[parity]


def thermal_time_basis(
    s: Expr = s, t: Expr = t, period: Expr = period, *, parity: str = "even"
) -> Expr:
    """The orthonormal basis on 0 < t ≤ period/2."""
    wave = cos if _sign(parity) > 0 else sin
    angle = pi * t / period
    return sqrt(2 / (period * sin(angle))) * wave(s * log(tan(angle / 2)))


def thermal_transform(s: Expr, omega: Expr, period: Expr, side: int = 1) -> Expr:
    """E_s(ω) of docs/domains.md. Its conjugate has −s and the side −1."""
    mu, k = HALF + I * s, HALF + side * I * period * omega / pi

    def ray(m: Expr) -> Expr:
        return gamma(m) * gamma(k) / gamma(m + k) * hyper([m, k], [m + k], -1)

    start = exp(side * I * pi * mu / 2) * ray(mu)
    end = exp(-period * omega - side * I * pi * (1 - mu) / 2) * ray(1 - mu)
    return sqrt(period) / pi * (start + end)


def thermal_energy_basis(
    s: Expr = s, omega: Expr = omega, period: Expr = period, *, parity: str = "even"
) -> Expr:
    """The Laplace transform of `thermal_time_basis`, with the image of each time."""
    value, conjugate = (thermal_transform(side * s, omega, period, side) for side in (1, -1))
    return value + conjugate if _sign(parity) > 0 else (value - conjugate) / I


def thermal_weight(omega: Expr = omega, period: Expr = period) -> Expr:
    return 1 / (1 + exp(-2 * period * omega))


def density(
    t: Expr, omega: Expr, tmin: Expr, tmax: Expr, threshold: Expr, period: Expr, parity: str
) -> Expr | None:
    """D(s) of docs/domains.md, or None on the paper's own domain."""
    moved = [tmin != 0, tmax != oo, threshold != 0, period is not None]
    if sum(moved) > 1:
        raise InputError("there is a closed form for only one of tmin, tmax, threshold and period")
    if period is not None:
        time = thermal_time_basis(s, t, period, parity=parity)
        energy = thermal_energy_basis(s, omega, period, parity=parity)
        return time * energy * thermal_weight(omega, period)
    if _sign(parity) < 0:
        raise InputError("parity is the symmetry about period/2; give period, or leave it out")
    if tmin != 0:
        return first_time_basis(s, t, tmin) * first_time_transform(s, omega, tmin)
    if threshold != 0:
        return first_time_basis(s, omega, threshold) * first_time_transform(s, t, threshold)
    if tmax != oo:
        return last_time_basis(s, t, tmax) * last_time_transform(s, omega, tmax)
    return None
