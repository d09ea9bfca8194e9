"""Heuristic: the seconds that a block of rows takes on one core, within a factor of about 5.

The estimates size the blocks, choose the number of processes and refuse hopeless requests.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from precise_ilt.arithmetic.rounding import bits_for
from precise_ilt.errors import InputError

MAX_SECONDS = 3600
_PER_ROW = 35e-6


@dataclass(frozen=True)
class Extent:
    """The shape of a block."""

    counts: Mapping[str, int]
    """The number of points of each parameter that was given."""
    ends: Mapping[str, Sequence[Any]]
    """For every parameter, some values that include its extremes."""
    digits: int

    def count(self, *names: str) -> int:
        return math.prod(self.counts.get(name, 1) for name in names)

    def besides(self, *names: str) -> int:
        return math.prod(count for name, count in self.counts.items() if name not in names)

    def has(self, name: str) -> bool:
        return any(value is not None and value != 0 for value in self.ends.get(name, ()))

    def steps(self, name: str) -> float:
        """The largest value, in units of a."""
        return float(max(self.ends[name]) / min(self.ends.get("a", [1])))

    @property
    def bits(self) -> float:
        lost = (abs(math.log2(alpha)) for alpha in self.ends.get("alpha", ()) if alpha)
        return bits_for(self.digits) + 30 + max(lost, default=0.0)


Cost: TypeAlias = Callable[[Extent], float]


def require_affordable(seconds: float, remedy: str) -> None:
    if seconds > MAX_SECONDS:
        units = ("years", 3.156e7), ("days", 86400), ("hours", 3600)
        name, unit = next(x for x in units if seconds > 2 * x[1] or x[0] == "hours")
        raise InputError(
            f"the estimated cost is {seconds / unit:,.1f} {name} on one core, and the limit is an "
            f"hour; ask for fewer rows or digits, or {remedy}"
        )


def _product(bits: float) -> float:
    """One multiplication of balls, from Python."""
    return 0.3e-6 * (1 + math.pow(bits / 1000, 1.6))


def elementary(x: Extent) -> float:
    return x.besides() * (_PER_ROW + 60 * _product(x.bits))


def gamma(x: Extent) -> float:
    return elementary(x) + x.besides() * x.bits * _product(x.bits) / 4


def conical_basis(x: Extent) -> float:
    """The terms and the bits both grow with s and, for the last time's basis, with x."""
    bits = x.bits + 2.3 * float(max(x.ends["s"])) + min(x.bits, float(max(x.ends.get("x", [0]))))
    return x.besides() * (3e-4 + 20 * bits * _product(bits))


def recurrence(x: Extent) -> float:
    name = "n" if "n" in x.ends else "t"
    return elementary(x) + x.besides(name) * x.steps(name) * (1.2e-6 + _product(x.bits))


def spectrum(x: Extent) -> float:
    size = x.steps("size")
    return elementary(x) + x.besides("n") * size * (40e-6 + 20 * _product(x.bits + 6 * size))


def _over_s(x: Extent, other: str) -> float:
    """The Gauss–Legendre rule of the continuum, between ω and another axis."""
    size, energies = x.bits / 150, x.count("omega")
    seconds = size**2 * (0.4 + 5e-3 * (energies + x.count(other)) + 2e-4 * x.count("omega", other))
    if x.has("kernel") or "model" in x.ends:
        seconds += size**3 * (1.5 * math.ceil(energies / 100) + 0.1 * energies)
    return x.besides("omega", other) * seconds


def _thermal(x: Extent) -> float:
    """The trapezoid rule's nodes, times what each costs."""
    products = [omega * period for omega in x.ends["omega"] for period in x.ends["period"]]
    early = min(x.ends["t"]) / max(x.ends["period"])
    bits = x.bits + max(abs(math.log2(product)) for product in products) - math.log2(early)
    nodes = bits**2 / (10 if "cutoff" in x.ends["regulator"] else 28)
    energies, times = x.count("omega"), x.count("t")
    seconds = nodes * _product(2 * bits) * (50 + 15 * (energies + times) + energies * times / 4)
    if x.has("kernel"):
        seconds += (bits / 150) ** 3 * (0.7 * math.ceil(energies / 100) + 0.07 * energies)
    return x.besides("omega", "t") * seconds + elementary(x)


def thermal_basis(x: Extent) -> float:
    bits = x.bits + 3 * float(max(x.ends["s"]))
    return elementary(x) + x.besides() * 10 * bits * _product(bits)


def _conical(x: Extent) -> float:
    """The nodes grow like the square of the bits, and so does the cost of a series at each."""
    size, energies = x.bits / 150, x.count("omega")
    growth = size**2 * max(1.0, size / 3.5) ** 2
    seconds = growth * (0.3 + 0.01 * (energies + x.count("t")) + 1e-4 * x.count("omega", "t"))
    if x.has("kernel"):
        size += float(max(x.ends["t"]) * max(x.ends["threshold"])) / 400
        seconds += size**3.5 * (3 * math.ceil(energies / 100) + 0.1 * energies)
    return x.besides("omega", "t") * seconds


def continuum(x: Extent) -> float:
    if x.has("period"):
        return _thermal(x)
    if any(map(x.has, ("tmin", "tmax", "threshold"))):
        return _conical(x)
    if any(map(x.has, ("kernel", "p", "q"))) or "cutoff" in x.ends.get("regulator", ()):
        return _over_s(x, "t")
    return elementary(x) + (x.besides() + 4 * x.count("alpha")) * x.bits * _product(2 * x.bits)


def continuum_delta(x: Extent) -> float:
    return _over_s(x, "omega2") if x.has("kernel") else elementary(x)


def quadrature(x: Extent) -> float:
    return _over_s(x, "tmax")


def model(x: Extent) -> float:
    smeared = x.has("kernel") and not x.has("peaks")
    return gamma(x) + smeared * x.besides() * 0.05 * (x.bits / 130) ** 2


def chebyshev(x: Extent) -> float:
    """One rule serves every order."""
    size = (x.bits + float(max(x.ends["k"])) / 2) / 150
    return elementary(x) + x.besides("k") * (0.1 * size**2 + 0.01 * size**3)


def lattice(x: Extent) -> float:
    """The trapezoid rule's nodes, times what each costs."""
    bits, product = x.bits, _product(x.bits)
    other = next((name for name in ("t", "omega2", "tmax") if name in x.ends), "")
    last = x.steps("t") if other == "t" else 0.0
    columns = float(x.count(other))
    if other == "tmax":
        columns += 0.7 * bits / float(min(x.ends["a"]) * min(x.ends["mass"]))
        last = x.steps("tmax") + columns
    peaks, planning = float(x.count("omega") + x.count("omega2") - 1), 0.01
    products = x.count("alpha", "omega") * columns
    if x.has("kernel") or "model" in x.ends:
        groups = math.ceil(x.count("omega") / 100)
        peaks, planning = 5 * bits * groups, groups * (bits / 150) ** 2
        products += 5 * bits * x.count("omega")
    series = peaks * (5e-6 + bits * product / 25) + bits * product / 6
    node = series + product * (4 * last + products / 5 + 100 * x.count("alpha"))
    each = planning + 0.087 * math.pow(bits, 1.5) * node
    return x.besides("alpha", "omega", other) * each + x.besides() * (_PER_ROW + 10 * product)


def finite(x: Extent) -> float:
    size, unregulated = x.steps("tmax"), 0 in x.ends["alpha"]
    product = _product(x.bits + unregulated * size * (7.7 if x.has("period") else 5.1))
    solving = 2 * size**2 if unregulated and not x.has("period") else size**3 / 2
    each = size * (size / 4 + (200 if x.has("kernel") else 10))
    return x.besides("t", "omega") * product * (solving + x.count("omega") * each) + elementary(x)


def backus_gilbert(x: Extent) -> float:
    """Each energy has a matrix of its own."""
    size = x.steps("tmax")
    product = _product(x.bits + (0 in x.ends["alpha"]) * size * 7)
    return x.besides("t") * product * (size**3 / 2 + 30 * size**2) + elementary(x)
