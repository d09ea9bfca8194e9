"""The lattice integrals over s > 0. Each integrand is even in s."""

from collections.abc import Sequence
from itertools import count

from mpmath import mp

from .bases import lattice_time_basis, whole
from .precision import Number, note_cancellation, tolerance
from .quadrature import midpoint, midpoint_terms
from .regulator import find_knee, frequency, gain, passed, smearing_guard
from .transforms import Lines, Weight, lattice_projection, probe


def _waves(first: Sequence[Number], second: Sequence[Number], a: Number) -> Number:
    """Standing waves multiply to the sum of their frequencies, each about log(1/(a omega))."""
    return sum(frequency([min(a * min(scales), 1)], [1]) for scales in (first, second))


def coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    a: Number = 1,
    kernel: str | None = None,
    sigma: Number = None,
) -> Number:
    """Eq. (27)."""
    n = whole(t / a) - 1
    knee = find_knee(alpha)
    with mp.extradps(smearing_guard(alpha, kernel)):
        weight = probe(omega, kernel, sigma)
        energy = lattice_projection(weight, a, knee)
        return midpoint(
            lambda s: energy(s) * gain(s, alpha) * lattice_time_basis(s, mp.mpf(n) * a, a),
            knee,
            _waves(weight.scales(), [1 / t], a),
        )


def overlap(first: Weight, second: Weight, alpha: Number, a: Number) -> Number:
    """The lattice delta function of eq. (25), integrated against a weight in each argument."""
    knee = find_knee(alpha)
    left, right = (lattice_projection(weight, a, knee) for weight in (first, second))
    return midpoint(
        lambda s: left(s) * passed(s, alpha) * right(s),
        knee,
        _waves(first.scales(), second.scales(), a),
    )


def delta(
    omega: Number,
    omega2: Number,
    alpha: Number,
    a: Number = 1,
    kernel: str | None = None,
    sigma: Number = None,
) -> Number:
    """The lattice delta function of eq. (25)."""
    return overlap(probe(omega, kernel, sigma), Lines([(omega2, mp.one)]), alpha, a)


def truncation_bound(
    omega: Number,
    alpha: Number,
    tmax: Number,
    mass: Number,
    a: Number = 1,
    kernel: str | None = None,
    sigma: Number = None,
) -> Number:
    """The sum over t > tmax of a |gbar(t|omega)| exp(-mass (t - tmax))."""
    if mass <= 0:
        raise ValueError("mass must be positive")
    first = whole(tmax / a)
    knee = find_knee(alpha)
    small = tolerance()
    with mp.extradps(smearing_guard(alpha, kernel)):
        weight = probe(omega, kernel, sigma)
        energy = lattice_projection(weight, a, knee)
        waves = _waves(weight.scales(), [1 / (tmax + a - mp.log(small) / mass)], a)
        terms = midpoint_terms(lambda s: energy(s) * gain(s, alpha), knee, waves)
    # The recurrence below loses up to n^2 units in the last place.
    with mp.extradps(smearing_guard(alpha, kernel) + 8):
        shifts = [s * s + 0.25 for s, _ in terms]
        row = [term * lattice_time_basis(s, mp.zero, a) for s, term in terms]
        flux = [mp.zero] * len(row)
        total = size = mp.zero
        for n in count():  # the row sums to gbar at t = (n + 1) a
            if n >= first:
                damping = a * mp.exp(-mass * a * (n + 1 - first))
                envelope = damping * mp.fsum(row, absolute=True)
                total += damping * abs(mp.fsum(row))
                size += envelope
                if envelope <= -10 * small * size * mp.expm1(-mass * a):
                    break
            # The difference equation of the polynomials in eq. (S20).
            flux = [f - shift * x for f, shift, x in zip(flux, shifts, row, strict=True)]
            row = [x + f / ((n + 1) * (n + 2)) for x, f in zip(row, flux, strict=True)]
    note_cancellation(size, total)
    return total
