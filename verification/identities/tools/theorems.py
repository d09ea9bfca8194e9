"""The theorems that a proof may cite. Whatever rests on one is `cited`, and not `proved`."""

from enum import Enum


class Theorem(Enum):
    ASYMPTOTICS = "the expansions of Legendre's P at ∞ and of Bessel's K at 0"
    BINOMIAL = "the binomial series"
    BETA = "Euler's beta integral (DLMF 5.12.3)"
    CAUCHY_MATRIX = "Cauchy's formula for the inverse of 1/(x_n + x_m)"
    CAUCHY_SCHWARZ = "the Cauchy–Schwarz inequality"
    CONNECTION = "Gauss's connection formulas (DLMF 15.8.2, 15.10.21)"
    CONTINUATION = "the identity theorem for analytic functions"
    DARBOUX = "Darboux's method"
    DOMINATED = "dominated convergence"
    DUPLICATION = "Legendre's duplication formula for Γ"
    EULER_HYPERGEOMETRIC = "Euler's integral for ₂F₁ (DLMF 15.6.1)"
    FOURIER = "Fourier's inversion theorem"
    FROBENIUS = "the uniqueness of a Frobenius solution"
    FUBINI = "the theorem of Fubini and Tonelli"
    GAUSS_EQUATION = "the hypergeometric equation (DLMF 15.10.1)"
    GAUSS_INTEGRAL = "the beta integral of a ₂F₁"
    HYPERGEOMETRIC_MELLIN = "the Mellin integral of a ₂F₁"
    KONTOROVICH_LEBEDEV = "the Kontorovich–Lebedev inversion"
    LEGENDRE_LAPLACE = "the Laplace transform of Legendre's P on y > 1"
    LEGENDRE_MELLIN = "the Mellin transform of Legendre's P on y > 1"
    MEAN_VALUE = "the mean value theorem"
    MEHLER = "Mehler's formula"
    MEHLER_FOCK = "the Mehler–Fock inversion"
    PLANCHEREL = "Plancherel's theorem"
    POLYNOMIALS = "the density of polynomials for a weight that falls exponentially"
    RESIDUES = "the residue theorem"
    TRIANGLE = "the triangle inequality for integrals"
    WEIERSTRASS = "Weierstrass's approximation theorem"
    WILSON = "the orthogonality of the continuous dual Hahn polynomials (DLMF 18.25)"


APPLIED: set[Theorem] = set()
"""Those that rules have applied since the current proof began."""


def cite(theorem: Theorem) -> None:
    """Called by a rule that applies the theorem, so that an identity cannot omit to name it."""
    APPLIED.add(theorem)
