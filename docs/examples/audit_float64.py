"""Where doubles give out: g and ḡ in NumPy and SciPy, judged by precise_ilt.check."""

import numpy as np
from scipy.special import gamma

import precise_ilt as ilt

STEP = 0.05
S = STEP * np.arange(1, 801)  # the trapezoid rule converges fast for these integrands
MU = 0.5 + 1j * S
EIGENVALUE = np.pi / np.cosh(np.pi * S)


def continuum(t, omega, alpha):
    """Eq. (16)"""
    terms = (omega * t) ** -MU * gamma(MU) / (EIGENVALUE + alpha)
    at_zero = np.sqrt(np.pi / (omega * t)) / (np.pi + alpha)
    return STEP * (at_zero + 2 * terms.real.sum()) / (2 * np.pi)


def hahn_by_its_sum(n):
    """The ₃F₂ of eq. (S16), term by term."""
    total = term = np.ones_like(S)
    for k in range(n):
        term = term * (k - n) * ((k + 0.5) ** 2 + S**2) / ((k + 1) ** 2 * (k + 2))
        total = total + term
    return total


def hahn_by_recurrence(n):
    """The same, by lemma 8."""
    value, difference = np.ones_like(S), np.zeros_like(S)
    for k in range(n):
        difference = difference - (S**2 + 0.25) * value
        value = value + difference / ((k + 1) * (k + 2))
    return value


def lattice(hahn):
    """Eq. (27) for a = 1. SciPy's ₂F₁ takes no complex parameters, so G is summed here."""
    powers = np.arange(1, 257)
    table = np.array([hahn_by_recurrence(n - 1) for n in powers])

    def coefficient(t, omega, alpha):
        weight = 2 * S * (S**2 + 0.25) * np.tanh(np.pi * S) * EIGENVALUE / (EIGENVALUE + alpha)
        return STEP * np.sum(weight * (np.exp(-omega * powers) @ table) * hahn(t - 1))

    return coefficient


def audit(function, quantity, times, alphas):
    points = [(t, alpha) for t in times for alpha in alphas]
    values = [function(t, 0.5, alpha) for t, alpha in points]
    columns = dict(zip(("t", "alpha"), zip(*points, strict=True), strict=True), value=values)
    return ilt.check(columns, quantity, omega=0.5, digits=10, relative_to="largest")


if __name__ == "__main__":
    ALPHAS = 1e-4, 1e-8, 1e-16, 1e-24
    print("| code | t up to |", " | ".join(f"α = {alpha:g}" for alpha in ALPHAS), "|")
    for name, function, quantity, last in (
        ("g", continuum, "continuum-coefficients", 64),
        ("ḡ, ₃F₂ summed", lattice(hahn_by_its_sum), "lattice-coefficients", 16),
        ("ḡ, ₃F₂ summed", lattice(hahn_by_its_sum), "lattice-coefficients", 64),
        ("ḡ, recurrence", lattice(hahn_by_recurrence), "lattice-coefficients", 64),
    ):
        reports = [audit(function, quantity, range(1, last + 1), [alpha]) for alpha in ALPHAS]
        print(f"| {name} | {last} |", " | ".join(str(x.min_digits) for x in reports), "|")
    print(audit(lattice(hahn_by_its_sum), "lattice-coefficients", range(1, 49), [1e-4]).to_text(3))
