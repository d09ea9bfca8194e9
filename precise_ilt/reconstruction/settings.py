"""What the user asks for, checked before any data are read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue.cost import require_affordable
from precise_ilt.catalogue.parameters import Choice, Numeric
from precise_ilt.catalogue.quantity import Quantity, find
from precise_ilt.errors import InputError
from precise_ilt.finite.basis import Basis
from precise_ilt.quantities import common
from precise_ilt.quantities.least_squares import extent_on_lattice, require_foldable
from precise_ilt.tables.request import Request

METHOD = Choice("method", "", ("mellin", "least-squares", "hlt"))
MAX_RESULTS = 20_000
MAX_COEFFICIENTS = 4_000_000
AUTO_STEPS = 42

_SHARED: tuple[str, ...] = ("tmax", "a", "kernel", "sigma", "period", "threshold", "weight")
_SHARED += ("tmin", "ceiling", "parity", "staggered", "constraint")
_TAIL = common.positive("tail", "")
_BIN = Numeric("bin", "", "1", "1e9", whole=True)
_DIGITS = Numeric("digits", "", "1", "100", whole=True)


@dataclass(frozen=True)
class Settings:
    method: str
    omegas: Sequence[Rational]
    alphas: Sequence[Rational] | None
    """None for the plateau rule."""
    tmax: Rational
    a: Rational
    kernel: Any
    sigma: Rational | None
    period: Rational | None
    threshold: Rational
    weight: Rational
    mass: Rational | None
    bin: int
    digits: int
    # With these defaults, a pickle that lacks them is whole.
    tmin: Rational | None = None
    ceiling: Rational | None = None
    parity: str = "even"
    staggered: str = "no"
    constraint: str | None = None
    tail: Rational | None = None

    @property
    def size(self) -> int:
        return self.basis.size

    @property
    def basis(self) -> Basis:
        """The b_t that the coefficients multiply. ḡ knows nothing of a period."""
        basis = self.data_basis
        return replace(basis, period=None, odd=False) if self.method == "mellin" else basis

    @property
    def data_basis(self) -> Basis:
        """The b_t of which the data are made."""
        return Basis.of(
            self.tmin,
            self.tmax,
            self.a,
            self.period,
            self.parity,
            self.threshold,
            self.ceiling,
            self.weight,
            self.staggered,
        )

    @property
    def quantity(self) -> Quantity:
        """The one whose values are the coefficients."""
        return find("lattice-coefficients" if self.method == "mellin" else "finite-coefficients")

    def parameters(self) -> dict[str, Any]:
        """Those that fix the coefficients, apart from t, ω and α."""
        return {name: getattr(self, name) for name in _SHARED}


def parse(options: Mapping[str, Any]) -> Settings:
    method, fit = METHOD.parse(options["method"]), find("finite-coefficients")
    declared = fit.parameters
    auto = isinstance(options["alpha"], str) and options["alpha"].strip().lower() == "auto"
    one: dict[str, Any]
    one = {
        k: fit.defaults.get(k)
        if options[k] is None and k != "tmax"
        else declared[k].parse(options[k])
        for k in _SHARED
    }
    omegas = declared["omega"].grid(options["omega"])
    alphas = None if auto else declared["alpha"].grid(options["alpha"])
    extent_on_lattice(one["tmin"], one["tmax"], one["a"])
    _require_few(len(omegas) * (len(alphas) if alphas else AUTO_STEPS), int(one["tmax"] / one["a"]))
    mass = options["mass"]
    settings = Settings(
        method,
        list(omegas),
        alphas and list(alphas),
        mass=None if mass is None else find("truncation-bound").parameters["mass"].parse(mass),
        tail=None if options["tail"] is None else _TAIL.parse(options["tail"]),
        bin=int(_BIN.parse(options["bin"])),
        digits=int(_DIGITS.parse(options["digits"])),
        **one,
    )
    _require_meaning(settings)
    grids = {"t": settings.tmax, "omega": settings.omegas, "alpha": settings.alphas or mpq(1)} | one
    for used in [settings.quantity] + [find("lattice-truncation-bound")] * (mass is not None):
        given = grids | {"mass": settings.mass}
        given = {name: x for name, x in given.items() if name in used.parameters}
        seconds = Request.parse(used.name, given, settings.digits + 10).seconds()
        require_affordable(seconds * (1 if alphas else AUTO_STEPS / 3), "split the energies")
    return settings


def _require_few(results: int, size: int) -> None:
    if results > MAX_RESULTS or results * size > MAX_COEFFICIENTS:
        raise InputError(
            f"at most {min(MAX_RESULTS, MAX_COEFFICIENTS // size):,} pairs of omega and alpha are "
            f"computed at once, not {results:,} (auto counts as {AUTO_STEPS}); split the energies"
        )


def _require_meaning(settings: Settings) -> None:
    require_foldable(settings.data_basis)
    if settings.method == "mellin":
        _require_meaning_for_mellin(settings)
    elif settings.mass is not None or settings.tail is not None:
        name = "tail" if settings.mass is None else "mass"
        raise InputError(
            f"{name} is about the times beyond tmax that mellin leaves out. {settings.method} has "
            f"no such times, and kernel_distance shows what tmax costs it; leave out {name}"
        )


def _require_meaning_for_mellin(settings: Settings) -> None:
    if settings.threshold or settings.ceiling or settings.constraint or settings.staggered == "yes":
        raise InputError(
            "mellin's basis covers all energies, so it has no threshold, ceiling, constraint or "
            "staggered states; take the method least-squares or hlt"
        )
    if 0 in (settings.alphas or ()):
        raise InputError(
            "mellin's coefficients diverge at alpha = 0; take alpha > 0, or least-squares"
        )
    if settings.tail is not None:
        common.require_lattice_energy("tail", settings.tail, settings.a)
        common.require_within("tail*tmax", settings.tail * settings.tmax, "1e-12", "500")
        if settings.mass is not None:
            raise InputError("mass bounds the times beyond tmax, and tail adds them; give only one")
    if settings.mass is not None and (settings.weight or settings.tmin not in (None, settings.a)):
        raise InputError("mass has its bound only for tmin = a and no weight; give tail instead")
