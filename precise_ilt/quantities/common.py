"""The parameters and conditions that several quantities share."""

from dataclasses import dataclass, replace

from precise_ilt.arithmetic.exact import Rational, rational, shown
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.parameters import Choice, Numeric
from precise_ilt.errors import InputError

MAX_STEPS = 20_000
MAX_SHIFT = 256
CLOSED_FORM_DIGITS = 20_000


def positive(name: str, meaning: str) -> Numeric:
    return Numeric(name, meaning, "1e-100", "1e100")


TIME = positive("t", "the Euclidean time")
LATTICE_TIME = replace(TIME, meaning="the Euclidean time (a multiple of a)")
OMEGA = positive("omega", "the energy")
ALPHA = Numeric("alpha", "the Tikhonov regulator", "1e-200", "1e20")
SPACING = positive("a", "the lattice spacing")
TMAX = positive("tmax", "the last time")
REGULATOR = Choice(
    "regulator", "cutoff keeps only the modes with |lambda_s|^2 >= alpha", ("tikhonov", "cutoff")
)


@dataclass(frozen=True)
class _Exponent(Numeric):
    """Γ(1/2 + p + is) is the Laplace transform of t^p u_s(t) only above p = −1/2."""

    @property
    def domain(self) -> str:
        return f"above {self.low} (where its integral over t diverges) and at most {self.high}"

    def admits(self, x: Rational, low: Rational, high: Rational) -> bool:
        return bool(low < x <= high)


P = _Exponent("p", "the power in lambda_{s,p}", "-0.5", "30")
Q = _Exponent("q", "the power of omega by which rho is divided", "-0.5", "30")


def quadrature_spare_bits(row: Row) -> int:
    """A kernel's quadrature grows fast with the precision, so it is given up sooner."""
    return 4096 if row["kernel"] is None else 600


def require_within(what: str, value: Rational, low: str = "1e-30", high: str = "1e30") -> None:
    if not rational(low) <= value <= rational(high):
        raise InputError(f"{what} must be from {low} to {high}, not {shown(value)}")


def require_on_lattice(name: str, time: Rational, a: Rational, most: int = MAX_STEPS) -> None:
    steps = time / a
    if steps.denominator != 1 or steps > most:
        raise InputError(
            f"{name} must be a whole multiple of a = {shown(a)}, at most {most} a, "
            f"not {shown(time)}; {name} is a time, not an index"
        )


def require_lattice_energy(name: str, energy: Rational, a: Rational) -> None:
    require_within(f"a*{name}", a * energy, "1e-12", "1e4")


def time_on_lattice(t: Rational, a: Rational) -> None:
    require_on_lattice("t", t, a)


def energy_on_lattice(omega: Rational, a: Rational) -> None:
    require_lattice_energy("omega", omega, a)


# For the conformance tables.
NEAR_PI = "3.14159265358979,3.1415926535898"
ALL_KERNELS = "kernel=gaussian,half-gaussian,cauchy,step"
