"""The continuum integrals over s. Each integrand at -s is the conjugate of that at s."""

from mpmath import mp

from .bases import mellin_basis, mellin_factor
from .kernels import Kernel
from .precision import Function, Number, note_cancellation
from .quadrature import adaptive, midpoint
from .regulator import find_knee, frequency, gain, passed, smearing_guard
from .transforms import continuum_projection, probe


def over_all_s(f: Function, knee: int, waves: Number, near_poles: bool = False) -> Number:
    """The integral over the real line; `near_poles` if f may have some at |Im s| < 1/2."""
    if near_poles:
        return 2 * adaptive(lambda s: f(s).real, mp.arange(0, knee + 4, 2), growth=1.5)
    return 2 * midpoint(lambda s: f(s).real, knee, waves)


def coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    p: Number = 0,
    q: Number = 0,
    kernel: str | None = None,
    sigma: Number = None,
) -> Number:
    """Eq. (18), which is eq. (16) at p = q = 0."""
    knee = find_knee(alpha, p, q)
    with mp.extradps(smearing_guard(alpha, kernel)):
        weight = probe(omega, kernel, sigma)
        energy = continuum_projection(weight, knee)

        def integrand(s: Number) -> Number:
            first = mellin_factor(s, p)
            second = first if p == q else mellin_factor(s, q)
            bases = mp.conj(energy(s) * mellin_basis(s, t))
            return bases * first / (first * mp.conj(second) + alpha)

        waves = frequency(weight.scales(), [1 / t])
        return t**q * over_all_s(integrand, knee, waves, near_poles=p != q or p < 0)


def delta(
    omega: Number, omega2: Number, alpha: Number, kernel: str | None = None, sigma: Number = None
) -> Number:
    """Eq. (12)."""
    knee = find_knee(alpha)
    weight = probe(omega, kernel, sigma)
    energy = continuum_projection(weight, knee)
    return over_all_s(
        lambda s: mp.conj(energy(s)) * passed(s, alpha) * mellin_basis(s, omega2),
        knee,
        frequency(weight.scales(), [omega2]),
    )


def regular_inverse(omega: Number, omega2: Number, alpha: Number) -> Number:
    """Eq. (11) less delta(omega - omega2)/alpha, as 1/(x + alpha) - 1/alpha shows."""
    return -delta(omega, omega2, alpha) / alpha


def truncation_bound(omega: Number, alpha: Number, tmax: Number, mass: Number) -> Number:
    """Eq. (S12), per unit |C(tmax)|."""
    integral = over_all_s(lambda s: gain(s, alpha), find_knee(alpha), 0)
    return integral / (2 * mp.pi * mp.sqrt(omega * mass) * mp.sqrt(mass * tmax))


def truncation_error(omega: Number, alpha: Number, tmax: Number, mass: Number) -> Number:
    """Eq. (S14), for C(t) = exp(-mass t)."""

    def integrand(s: Number) -> Number:
        factor = mellin_factor(s)
        tail = mellin_basis(s, mass) * mp.gammainc(mp.mpc(0.5, -s), mass * tmax)
        return mp.conj(mellin_basis(s, omega)) * factor * tail / (abs(factor) ** 2 + alpha)

    return over_all_s(integrand, find_knee(alpha), frequency([omega], [mass, 1 / tmax]))


def regulator_bound(omega: Number, alpha: Number, kernel: str, sigma: Number) -> Number:
    """The square root of eq. (31), per unit norm of rho.

    The printed integrand decays only as fast as the kernel's transform. Its difference from
    Parseval's integral for the norm of the kernel decays like the eigenvalue.
    """
    knee = find_knee(alpha)
    weight = probe(omega, kernel, sigma)
    energy = continuum_projection(weight, knee)

    def integrand(s: Number) -> Number:
        fraction = passed(s, alpha)
        return abs(energy(s)) ** 2 * fraction * (2 - fraction)

    norm = Kernel(kernel, omega, sigma).norm_squared()
    square = norm - over_all_s(integrand, knee, frequency(weight.scales(), weight.scales()))
    note_cancellation(norm, square)
    return mp.sqrt(abs(square))
