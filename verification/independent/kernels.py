"""The smearing kernels and their closed-form integrals."""

from dataclasses import dataclass

from mpmath import mp

from .precision import Number

NAMES = ("gaussian", "half-gaussian", "cauchy", "step")


@dataclass(frozen=True)
class Kernel:
    name: str
    centre: Number
    sigma: Number

    def __post_init__(self) -> None:
        if self.name not in NAMES:
            raise ValueError(f"unknown kernel {self.name!r}")
        if self.sigma is None or self.sigma <= 0:
            raise ValueError("a kernel needs sigma > 0")

    def _area(self) -> Number:
        return mp.ncdf(self.centre / self.sigma) if self.name == "half-gaussian" else 1

    def __call__(self, omega: Number) -> Number:
        x = (omega - self.centre) / self.sigma
        if self.name == "cauchy":
            return 1 / (mp.pi * self.sigma * (1 + x * x))
        if self.name == "step":
            return 1 / (1 + mp.exp(x))
        return mp.npdf(x) / (self.sigma * self._area())

    def laplace(self, time: Number, lower: Number) -> Number:
        """The integral of kappa(omega) exp(-time omega) over omega > lower."""
        x = (lower - self.centre) / self.sigma
        b = time * self.sigma
        if self.name == "cauchy":
            if time < 0:
                raise ValueError("the integral diverges")
            if time == 0:
                return mp.atan2(1, x) / mp.pi
            pole = mp.mpc(self.centre, self.sigma)
            return (mp.exp(-time * pole) * mp.e1(time * (lower - pole))).imag / mp.pi
        if self.name == "step":
            if b <= -1:
                raise ValueError("the integral diverges")
            # Euler's integral, in the variable exp(-(omega - lower)/sigma).
            series = mp.hyp2f1(1, b + 1, mp.fadd(b + 1, 1, exact=True), -mp.exp(-x))
            return self.sigma * mp.exp(-time * lower - x) * series.real / (b + 1)
        return mp.exp(b * b / 2 - time * self.centre) * mp.ncdf(-x - b) / self._area()

    def norm_squared(self) -> Number:
        """The integral of kappa^2 over omega > 0."""
        x = self.centre / self.sigma
        if self.name == "cauchy":
            return (mp.atan2(1, -x) + x / (1 + x * x)) / (2 * mp.pi**2 * self.sigma)
        if self.name == "step":
            return self.sigma * (mp.log1p(mp.exp(x)) - 1 / (1 + mp.exp(-x)))
        return mp.erfc(-x) / (4 * mp.sqrt(mp.pi) * self.sigma * self._area() ** 2)
