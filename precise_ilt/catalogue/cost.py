"""Heuristic: the seconds that a block of rows takes on one core, within a factor of 2 to 5.

The estimates size the blocks, choose the number of processes and refuse hopeless requests.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from precise_ilt.arithmetic.rounding import bits_for
from precise_ilt.continuum import superposition
from precise_ilt.errors import InputError

MAX_SECONDS = 3600
_PER_ROW = 22e-6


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


def _mean(costs: Iterable[float]) -> float:
    listed = list(costs)
    return sum(listed) / len(listed)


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
    seconds = size**2 * (0.25 + 7e-3 * (energies + x.count(other)) + 2e-4 * x.count("omega", other))
    if "model" in x.ends or not set(x.ends.get("kernel", ())) <= {None, "cauchy"}:
        seconds += size**3 * (1.5 * math.ceil(energies / 100) + 0.14 * energies)
    if set(x.ends.get("regulator", ())) == {"cutoff"}:  # the integral stops early
        seconds /= 3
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
        tails = 1.0 if x.has("tmin") else _mean(map(_slow_tail, x.ends["kernel"]))
        seconds += tails * size**3.5 * (3 * math.ceil(energies / 100) + 0.1 * energies)
    return x.besides("omega", "t") * seconds


def _slow_tail(kernel: Any) -> float:
    """No first time damps high energies, so a kernel that falls like a power needs more samples."""
    return 5 if kernel == "cauchy" else 1 if isinstance(kernel, str) else 3


def _smeared(x: Extent, kernel: Any) -> float:
    """The Gaussians and the step have a faster route, unless they are very narrow."""
    omegas, ts, alpha = x.ends["omega"], x.ends["t"], min(x.ends["alpha"])
    sigma = min(x.ends["sigma"])
    rule = superposition.choose_rule(kernel, omegas, sigma, ts, alpha, bits_for(x.digits) + 20)
    if rule is None:
        return _over_s(x, "t")
    node = _product(rule.bits) * (100 + 14 * (x.count("omega") + x.count("t")))
    node += 2 * x.count("omega", "t") * _in_matrix(rule.bits)
    return x.besides("omega", "t") * rule.count * node + x.besides() * _PER_ROW


def continuum(x: Extent) -> float:
    if x.has("period"):
        return _thermal(x)
    if any(map(x.has, ("tmin", "tmax", "threshold"))):
        return _conical(x)
    if x.has("p") or x.has("q") or "cutoff" in x.ends.get("regulator", ()):
        return _over_s(x, "t")
    if x.has("kernel"):
        return _mean(_smeared(x, kernel) for kernel in x.ends["kernel"])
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


def _sharpness(x: Extent, kernel: Any) -> float:
    """A sampling grows with the widths that its kernels span, and with their poles."""
    first, *later = sorted(x.ends["omega"])
    gap = float(later[0] - first) if later else 0.0
    sigma = min((float(sigma) for sigma in x.ends["sigma"] if sigma), default=math.inf)
    widths = min(x.count("omega"), 100) * min(gap / sigma, 8)
    if not isinstance(kernel, str):  # each centre of a formula has a bound of its own
        return 0.6 + min(x.count("omega"), 100) / 40 + widths / 50
    if "gaussian" in kernel:
        return 0.36 + min(widths, 250) / 300
    return 0.5 + widths / 400 + (widths / 160) ** 2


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
    if x.has("kernel"):
        each *= _mean(_sharpness(x, kernel) for kernel in x.ends["kernel"])
    return x.besides("alpha", "omega", other) * each + x.besides() * (_PER_ROW + 10 * product)


def _in_matrix(bits: float) -> float:
    """One multiplication of balls, inside a product of matrices."""
    return 1.5e-8 + 1.4e-7 * math.pow(bits / 1000, 1.3)


def _finite_size(x: Extent) -> float:
    first = min(t or 0 for t in x.ends["tmin"]) / min(x.ends["a"])
    return max(1.0, x.steps("tmax") - float(first))


def _finite_solves(x: Extent) -> list[tuple[bool, int, float]]:
    """For α = 0 and for the others: whether regulated, how many, and their bits."""
    length = min((float(top * min(x.ends["a"])) for top in x.ends["ceiling"] if top), default=99)
    per_row = 2.9 * math.acosh(4 / -math.expm1(-max(length, 1e-100)) - 1) + 1.7 * x.has("period")
    most = bits_for(x.digits) + 90 + _finite_size(x) * per_row
    zeros = int(0 in x.ends["alpha"])
    solves = (False, zeros, most), (True, x.count("alpha") - zeros, min(most, x.bits + 60))
    return [solve for solve in solves if solve[1]]


def _inverting(size: float, bits: float) -> float:
    return 3.7 * size**3 * _in_matrix(bits) + 12 * size**2 * _product(bits)


def _transforms(kernel: Any, rates: float, energies: int, bits: float) -> float:
    """The right sides f."""
    each = 8e-6 + 4 * _product(bits)
    if kernel is None:
        return energies * rates * each
    if not isinstance(kernel, str):
        return energies * (0.15 + 0.1 * (bits / 300) ** 2 * (1 + rates / 200))
    if kernel == "step":
        terms = bits / 2.5
        return terms * rates * (2e-6 + _product(bits) + energies * (1.5 * _in_matrix(bits) + 1e-7))
    if kernel == "cauchy":
        return energies * rates * (each + 2 * bits * _product(bits))
    return rates * (2 * energies * each + math.sqrt(energies) * bits * _product(bits) / 8)


def finite(x: Extent) -> float:
    """All α share the right sides, and all energies a matrix. Each block pays for its own."""
    size, energies, solves = _finite_size(x), x.count("omega"), _finite_solves(x)
    rates, most_bits = size * (1 + x.has("period")), max(bits for _, _, bits in solves)
    seconds = _mean(_transforms(kernel, rates, energies, most_bits) for kernel in x.ends["kernel"])
    for regulated, count, bits in solves:
        product = size**2 * energies * _in_matrix(bits) + 4 * size * energies * _product(bits)
        if regulated and energies < size and not x.has("covariance"):
            seconds += count * (size**3 * _in_matrix(bits) / 3 + 3 * product)
        elif regulated or x.has("period") or x.has("ceiling") or "yes" in x.ends["staggered"]:
            seconds += count * (_inverting(size, bits) + product)
        else:
            seconds += count * (4 * size**2 * _product(bits) + product)
    return x.besides("t", "omega", "alpha") * seconds + x.besides() * _PER_ROW


def backus_gilbert(x: Extent) -> float:
    """Each energy has a matrix of its own."""
    size = _finite_size(x)
    seconds = sum(2.4 * count * _inverting(size, bits) for _, count, bits in _finite_solves(x))
    return x.besides("t", "alpha") * seconds + x.besides() * _PER_ROW
