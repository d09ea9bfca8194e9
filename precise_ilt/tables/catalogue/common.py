"""The parameters and conditions that several quantities share."""

from dataclasses import replace

from precise_ilt.arithmetic.exact import Rational, as_text, rational
from precise_ilt.errors import InputError, excerpt
from precise_ilt.tables.parameters import Numeric

MAX_STEPS = 20_000
LATTICE_ENERGIES = "1e-12", "1e4"


def positive(name: str, meaning: str) -> Numeric:
    return Numeric(name, meaning, "1e-100", "1e100")


TIME = positive("t", "the Euclidean time")
LATTICE_TIME = replace(TIME, meaning="the Euclidean time (a multiple of a)")
OMEGA = positive("omega", "the energy")
ALPHA = Numeric("alpha", "the Tikhonov regulator", "1e-200", "1e20")
SPACING = positive("a", "the lattice spacing")
TMAX = positive("tmax", "the last time")


def shown(value: Rational) -> str:
    return excerpt(as_text(value)).strip("'")


def require_on_lattice(name: str, time: Rational, a: Rational, most: int = MAX_STEPS) -> None:
    steps = time / a
    if steps.denominator != 1 or steps > most:
        raise InputError(
            f"{name} must be a whole multiple of a = {shown(a)}, at most {most} a, "
            f"not {shown(time)}; {name} is a time, not an index"
        )


def require_lattice_energy(name: str, energy: Rational, a: Rational) -> None:
    low, high = LATTICE_ENERGIES
    if not rational(low) <= a * energy <= rational(high):
        raise InputError(f"a*{name} must be from {low} to {high}, not {shown(a * energy)}")


def time_on_lattice(t: Rational, a: Rational) -> None:
    require_on_lattice("t", t, a)


def energy_on_lattice(omega: Rational, a: Rational) -> None:
    require_lattice_energy("omega", omega, a)


def index_of(t: Rational, a: Rational) -> int:
    """The paper's n, which is 0 at t = a."""
    return int(t / a) - 1
