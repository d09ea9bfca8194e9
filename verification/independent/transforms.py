"""Projections of a weight in omega on the continuum and lattice bases.

Every smeared or model value is one integral over s of such projections. A smooth weight is
replaced by one quadrature rule in omega that serves all s. The rule is poor at large s, but by
linearity it only has to integrate the result of the s integral, which is analytic for
Re omega > 0 and whose spectrum in log omega ends near the knee of the regulator.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count

from mpmath import mp

from .bases import eigenvalue, inverse_norm, lattice_energy_basis, mellin_basis
from .formulas import formula
from .kernels import NAMES, Kernel
from .precision import Function, Number, tolerance
from .quadrature import gauss, gauss_nodes, resolve

Nodes = list[tuple[Number, Number]]  # (omega, weight)

HEAD_RATIO = 64  # a Taylor series covers omega < width/HEAD_RATIO


@dataclass(frozen=True)
class Lines:
    """A sum of delta functions."""

    nodes: Nodes

    def scales(self) -> list[Number]:
        return [omega for omega, _ in self.nodes]


@dataclass(frozen=True)
class Smooth:
    """A function on omega > lower that varies fastest within `width` of `centre`."""

    f: Function
    lower: Number
    centre: Number
    width: Number

    def scales(self) -> list[Number]:
        return [x for x in (self.lower, self.centre, abs(self.centre) + self.width) if x > 0]

    def landmarks(self) -> list[Number]:
        """Panel edges that keep a narrow peak from slipping between nodes."""
        points, offset = [self.centre, abs(self.centre) + 4 * self.width], 2 * self.width
        while offset < self.centre:
            points += [self.centre - offset, self.centre + offset]
            offset *= 3
        return points


Weight = Lines | Smooth


def probe(omega: Number, kernel: str | None, sigma: Number) -> Weight:
    """The kernel centred on omega, or a delta function there."""
    if kernel is None:
        return Lines([(omega, mp.one)])
    if kernel not in NAMES:
        return Smooth(formula(kernel, omega, sigma), mp.zero, omega, sigma or omega)
    return Smooth(Kernel(kernel, omega, sigma), mp.zero, omega, sigma)


def log_edges(lower: Number, landmarks: Sequence[Number]) -> list[Number]:
    """Panel edges in log omega: the landmarks above `lower`, and no gap wider than 3."""
    edges = [mp.log(lower)]
    for end in sorted({mp.log(x) for x in landmarks if x > lower}):
        pieces = int((end - edges[-1]) / 3) + 1
        edges += mp.linspace(edges[-1], end, pieces + 1)[1:]
    return edges


def rule(weight: Smooth, edges: Sequence[Number], knee: Number, a: Number = 0) -> Nodes:
    """Nodes for `weight` times a function like omega^(-1/2 + i knee) exp(-a omega)."""

    def typical(u: Number) -> Number:
        omega = mp.exp(u)
        return weight.f(omega) * mp.exp(mp.mpc(u / 2 - a * omega, knee * u))

    panels = resolve(typical, edges)
    allowed = tolerance() * mp.fsum(panel.size for panel in panels)
    nodes = []
    for lower, upper, value, size, _ in panels:
        if size < allowed / 10:
            continue
        # Bernstein's estimate for the other factor, continued to |Im log omega| = 1.
        order = int((mp.log(size / allowed) + knee) / (2 * mp.asinh(2 / (upper - lower)))) + 3
        while order < mp.dps and abs(gauss(typical, lower, upper, order)[0] - value) > allowed:
            order += 4
        for u, du in gauss_nodes(lower, upper, order + 2):
            omega = mp.exp(u)
            nodes.append((omega, du * omega * weight.f(omega)))
    return nodes


class _Head:
    """Integrals of f(x) x^(z-1) over 0 < x < end, where quadrature would meet endless waves."""

    def __init__(self, f: Function, end: Number) -> None:
        degree = int(mp.dps / mp.log10(HEAD_RATIO)) + 1
        self.end = end
        self.taylor = mp.taylor(lambda x: f(end * x), 0, degree, chop=False)

    def __call__(self, z: Number) -> Number:
        return self.end**z * mp.fsum(c / (z + m) for m, c in enumerate(self.taylor))


def continuum_projection(weight: Weight, knee: Number) -> Function:
    """s -> the integral of weight(omega) u_s(omega)."""
    if isinstance(weight, Lines):
        lines = weight.nodes
        return lambda s: mp.fsum(w * mellin_basis(s, omega) for omega, w in lines)
    start = weight.lower or weight.width / HEAD_RATIO
    head = None if weight.lower else _Head(weight.f, start)
    nodes = rule(weight, log_edges(start, weight.landmarks()), knee)
    logs = [mp.log(omega) for omega, _ in nodes]
    amplitudes = [w / mp.sqrt(omega) for omega, w in nodes]

    def project(s: Number) -> Number:
        total = mp.fdot(amplitudes, [mp.expj(s * u) for u in logs])
        if head:
            total += head(mp.mpc(0.5, s))
        return total / mp.sqrt(2 * mp.pi)

    return project


def _low_energy_part(nodes: Nodes, head: _Head | None, a: Number) -> Function:
    """s -> the sum over nodes with a omega < 1 of z 2F1(1/2+is, 1/2-is; 2; -z) in eq. (S31).

    That is a conical function, so with y = tanh(a omega/4) it also equals
    Re[Gamma(-is)/(2 sqrt(pi) Gamma(3/2-is)) y^(-1/2+is) 2F1(-1/2, -1/2+is; 1+is; y^2)],
    whose series converges quickly and has coefficients below 1 for every s.
    """
    ys = [(mp.tanh(a * omega / 4), w) for omega, w in reversed(nodes)]
    logs = [mp.log(y) for y, _ in ys]
    small = tolerance() / 10
    # Row k is for the term y^(2k). As y descends, each row stops where that is negligible.
    rows = [[w * y ** (2 * k - 0.5) for y, w in ys if y ** (2 * k) > small] for k in range(mp.dps)]
    head_rows = int(mp.log(small, head.end) / 2) + 1 if head else 0

    def part(s: Number) -> Number:
        phases = [mp.expj(s * u) for u in logs]
        total, coefficient = mp.zero, mp.one
        for k, row in enumerate(rows):
            if not row and k >= head_rows:
                break
            moment = mp.fdot(row, phases[: len(row)])
            if head and k < head_rows:
                moment += head(mp.mpc(2 * k + 0.5, s))
            total += coefficient * moment
            coefficient *= (k - 0.5) * mp.mpc(k - 0.5, s) / ((k + 1) * mp.mpc(k + 1, s))
        ratio = mp.gamma(mp.mpc(0, -s)) / mp.gamma(mp.mpc(1.5, -s))
        return (ratio * total).real / (2 * mp.sqrt(mp.pi))

    return part


def _high_energy_part(nodes: Nodes, a: Number, knee: Number) -> Function:
    """The same sum over nodes with a omega > 1, where the series in z itself converges."""
    # Its terms reach exp(1.5 s) before they cancel.
    extra = int(knee) + mp.dps
    small = tolerance() / 10
    with mp.extradps(extra):
        zs = [(1 / mp.expm1(a * omega), w) for omega, w in nodes]

    @cache
    def moment(k: int) -> Number:
        return mp.fsum(w * z * (-z) ** k for z, w in zs) / (mp.factorial(k) * mp.factorial(k + 1))

    def part(s: Number) -> Number:
        with mp.extradps(extra):
            total, rising, shift = mp.zero, mp.one, s * s + 0.25
            for k in count():
                term = rising * moment(k)
                total += term
                if abs(term) <= small * abs(total):
                    break
                rising *= shift + k * (k + 1)
        return total

    return part


def lattice_projection(weight: Weight, a: Number, knee: Number) -> Function:
    """s -> the integral of weight(omega) v_s(omega, a)."""
    if isinstance(weight, Lines):
        lines = weight.nodes
        return lambda s: mp.fsum(w * lattice_energy_basis(s, omega, a) for omega, w in lines)
    f, split = weight.f, mp.one / a
    start = weight.lower or min(weight.width, split) / HEAD_RATIO
    head = None
    if not weight.lower:
        head = _Head(
            lambda y: f(4 * mp.atanh(y) / a) * 4 / (a * (1 - y * y)), mp.tanh(a * start / 4)
        )
    nodes = rule(weight, log_edges(start, [split, *weight.landmarks()]), knee, a)
    low = _low_energy_part([node for node in nodes if node[0] < split], head, a)
    high = _high_energy_part([node for node in nodes if node[0] >= split], a, knee)
    return lambda s: mp.sqrt(a) * eigenvalue(s) * inverse_norm(s) * (low(s) + high(s))
