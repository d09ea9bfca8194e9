"""What the user asks of `bound`, checked before any data are read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.bounds.limit import MAX_TIMES, Limit
from precise_ilt.catalogue.parameters import Numeric
from precise_ilt.errors import InputError
from precise_ilt.finite.basis import Basis
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.quantities import common, least_squares
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

MAX_ENERGIES = 2000
MAX_PERIOD_STEPS = 4096
CHI2 = Numeric("chi2", "", "1e-6", "1e30")

_LIMITS = (
    CHI2,
    Numeric("level", "", "0.01", "0.999999999"),
    Numeric("delta_chi2", "", "0.01", "1e30"),
)
_DEFAULT_LIMIT = Limit("level", mpq(95, 100))
_DIGITS = Numeric("digits", "", "1", "30", whole=True)
_OF_THE_BASIS = (
    least_squares.TMIN,
    common.SPACING,
    least_squares.PERIOD,
    least_squares.PARITY,
    least_squares.THRESHOLD,
    least_squares.CEILING,
    least_squares.STAGGERED,
)


@dataclass(frozen=True)
class Settings:
    basis: Basis
    omegas: Sequence[Rational]
    kernel: KernelChoice
    sigma: Rational | None
    limit: Limit
    digits: int


def basis_of(options: Mapping[str, Any]) -> Basis:
    one: dict[str, Any] = {"tmin": None, "a": mpq(1), "tmax": common.TMAX.parse(options["tmax"])}
    one |= {
        x.name: x.parse(options[x.name]) for x in _OF_THE_BASIS if options.get(x.name) is not None
    }
    least_squares.extent_on_lattice(one["tmin"], one["tmax"], one["a"])
    basis = Basis.of(**one)
    least_squares.range_on_lattice(basis.threshold, basis.ceiling, basis.a)
    least_squares.require_foldable(basis, MAX_PERIOD_STEPS)
    if basis.size > MAX_TIMES:
        raise InputError(f"bound takes at most {MAX_TIMES} times, not {basis.size}; lower tmax")
    return basis


def parse(options: Mapping[str, Any]) -> Settings:
    basis, omegas = basis_of(options), common.OMEGA.grid(options["omega"])
    if len(omegas) > MAX_ENERGIES:
        raise InputError(f"bound takes at most {MAX_ENERGIES:,} energies at once; split them")
    if options["kernel"] is None:
        raise InputError(f"only a smeared density has bounds; give a kernel, {KERNEL.domain}")
    kernel = KERNEL.parse(options["kernel"])
    sigma = None if options["sigma"] is None else SIGMA.parse(options["sigma"])
    for omega in omegas:
        kernel_has_width(kernel, sigma, omega)
        common.energy_on_lattice(omega, basis.a)
    basis.kernel(kernel, omegas[0], sigma)  # a formula is refused before the data are read
    limits = [
        Limit(x.label, x.parse(_spelt(options[x.name])))
        for x in _LIMITS
        if options[x.name] is not None
    ]
    if len(limits) > 1:
        raise InputError("give only one of level, chi2 and delta-chi2")
    limit, digits = limits[0] if limits else _DEFAULT_LIMIT, int(_DIGITS.parse(options["digits"]))
    return Settings(basis, list(omegas), kernel, sigma, limit, digits)


def _spelt(number: Any) -> Any:
    """Here a float means the decimal that it prints as."""
    return str(number) if isinstance(number, float) else number
