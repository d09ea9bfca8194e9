"""Model spectral densities, their correlators and their reconstructions."""

from dataclasses import dataclass
from fractions import Fraction

from mpmath import mp

from . import continuum, lattice
from .bases import mellin_basis, mellin_factor
from .kernels import Kernel
from .precision import Function, Number
from .quadrature import adaptive, checked_sum
from .regulator import find_knee, frequency
from .transforms import Lines, Smooth, Weight, continuum_projection, log_edges, probe


@dataclass(frozen=True)
class Model:
    model: str
    peaks: str = ""
    power: Number = None
    threshold: Number = None
    mass: Number = None
    width: Number = None

    def __post_init__(self) -> None:
        if self.model not in ("peaks", "power-law", "resonance"):
            raise ValueError(f"unknown model {self.model!r}")

    def lorentzian(self) -> Kernel:
        return Kernel("cauchy", self.mass, self.width / 2)

    def weight(self, q: Number = 0) -> Weight:
        """rho(omega)/omega^q."""
        if self.model == "peaks":
            items = [
                [mp.mpf(x.numerator) / x.denominator for x in map(Fraction, item.split("@"))]
                for item in self.peaks.split()
            ]
            return Lines([(energy, height / energy**q) for height, energy in items])
        lower = self.threshold
        if self.model == "power-law":
            return Smooth(lambda omega: omega ** (self.power - q), lower, lower, lower)
        shape = self.lorentzian()
        return Smooth(lambda omega: shape(omega) / omega**q, lower, shape.centre, shape.sigma)

    def projection(self, q: Number, knee: int) -> Function:
        """s -> the integral of u_s(omega) rho(omega)/omega^q."""
        if self.model != "power-law":
            return continuum_projection(self.weight(q), knee)
        excess = q - self.power - 0.5
        if excess <= 0:
            raise ValueError("a power law needs q > power + 1/2")
        edge = self.threshold ** (self.power - q + 1)
        return lambda s: edge * mellin_basis(s, self.threshold) / mp.mpc(excess, -s)


def correlator(t: Number, **parameters: Number) -> Number:
    """Eq. (1)."""
    model = Model(**parameters)
    rho = model.weight()
    if isinstance(rho, Lines):
        return mp.fsum(height * mp.exp(-energy * t) for energy, height in rho.nodes)
    if model.model == "resonance":
        return model.lorentzian().laplace(t, model.threshold)
    return model.threshold ** (model.power + 1) * mp.expint(-model.power, model.threshold * t)


def density(
    omega: Number,
    q: Number = 0,
    kernel: str | None = None,
    sigma: Number = None,
    **parameters: Number,
) -> Number:
    """rho(omega)/omega^q, smeared as in eq. (2) if there is a kernel."""
    rho, kappa = Model(**parameters).weight(q), probe(omega, kernel, sigma)
    if isinstance(rho, Lines):
        if isinstance(kappa, Lines):
            raise ValueError("peaks need a kernel")
        return checked_sum([height * kappa.f(energy) for energy, height in rho.nodes])
    if isinstance(kappa, Lines):
        return rho.f(omega) if omega > rho.lower else mp.zero
    if kernel == "cauchy" and parameters["model"] == "power-law" and parameters["power"] >= q + 1:
        raise ValueError("the integral diverges")

    def integrand(u: Number) -> Number:
        energy = mp.exp(u)
        return energy * rho.f(energy) * kappa.f(energy)

    # Far out on a narrow kernel the integrand magnifies the rounding of its argument.
    with mp.extradps(5):
        edges = log_edges(rho.lower, rho.landmarks() + kappa.landmarks())
        return adaptive(integrand, edges, growth=2)


def continuum_density(
    omega: Number,
    alpha: Number,
    p: Number = 0,
    q: Number = 0,
    kernel: str | None = None,
    sigma: Number = None,
    **parameters: Number,
) -> Number:
    """Eq. (15) with eq. (18). The integral over t gives lambda_{s,q}^* u_s/omega^q."""
    model = Model(**parameters)
    knee = find_knee(alpha, p, q)
    kappa = probe(omega, kernel, sigma)
    left, right = continuum_projection(kappa, knee), model.projection(q, knee)

    def integrand(s: Number) -> Number:
        product = mellin_factor(s, p) * mp.conj(mellin_factor(s, q))
        return mp.conj(left(s)) * product / (product + alpha) * right(s)

    near_poles = p != q or p < 0 or (model.model == "power-law" and q < model.power + 1)
    waves = frequency(kappa.scales(), model.weight().scales())
    return continuum.over_all_s(integrand, knee, waves, near_poles)


def lattice_density(
    omega: Number,
    alpha: Number,
    a: Number = 1,
    kernel: str | None = None,
    sigma: Number = None,
    **parameters: Number,
) -> Number:
    """Eq. (26). By eq. (S29) the sum over t gives the lattice delta function."""
    return lattice.overlap(probe(omega, kernel, sigma), Model(**parameters).weight(), alpha, a)
