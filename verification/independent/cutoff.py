"""The sharp cut, by Gauss-Legendre quadrature over s of the printed formulas.

A discretised operator would not do: its eigenvalues lie 1/log(range) apart, so a step between
them converges only logarithmically.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from mpmath import mp

from .bases import eigenvalue
from .modes import Modes, modes
from .precision import ROUNDING_DIGITS, Number, digits_asked
from .quadrature import checked_sum, gauss_nodes
from .smearing import edges_above
from .transforms import Nodes, Smooth, probe, rule


def _energies(kernel: Smooth, basis: Modes, threshold: Number, edge: Number) -> Nodes:
    """One rule in omega for every s up to the edge."""
    above = Smooth(lambda x: kernel.f(threshold + x), 0, kernel.centre - threshold, kernel.width)
    edges = edges_above(kernel, threshold, 1 / basis.decay if basis.decay else kernel.width)
    return [(threshold + x, weight) for x, weight in rule(above, edges, edge, basis.decay)]


def _rule_in_s(edge: Number, waves: Number) -> Nodes:
    """For an integrand with poles at i/2 that oscillates no faster than exp(i waves s)."""
    ends = [0, *(2**k - 1 for k in range(1, 12) if 2**k - 1 < edge), edge]
    depth, nodes = digits_asked() * mp.log(10), []
    for lower, upper in pairwise(ends):
        pole = mp.mpc(lower + upper, 1) / (upper - lower)
        order = depth / (2 * mp.acosh(pole).real) + waves * (upper - lower) / 2
        nodes += gauss_nodes(lower, upper, int(order) + 2)
    return nodes


def _integral(
    other: Callable[[Modes, Number], Number],
    scale: Number,
    omega: Number,
    alpha: Number,
    kernel: str | None = None,
    sigma: Number = None,
    **where: Any,
) -> Number:
    if alpha >= mp.pi:
        return mp.zero
    basis, edge = modes(**where), mp.acosh(mp.pi / alpha) / mp.pi
    target, threshold = probe(omega, kernel, sigma), where.get("threshold", 0)
    if isinstance(target, Smooth):
        with mp.workdps(digits_asked() + ROUNDING_DIGITS):
            lines = _energies(target, basis, threshold, edge)
    else:
        lines = target.nodes
    weighted = [(x, weight * basis.weight(x)) for x, weight in lines]

    def integrand(s: Number) -> Number:
        energy = mp.fsum(weight * basis.energy(s, x) for x, weight in weighted)
        return basis.norm(s) * (energy * other(basis, s)).real / eigenvalue(s)

    times = [where.get(name) for name in ("a", "tmin", "tmax", "period")]
    scales = [scale, *target.scales(), threshold, *(1 / t for t in times if t)]
    logs = [mp.log(x) for x in scales if x]
    # Two standing waves multiply to the sum of their frequencies.
    waves = 2 * (max(logs) - min(logs) + mp.log(2 + edge))
    return checked_sum([ds * integrand(s) for s, ds in _rule_in_s(edge, waves)])


def coefficients(t: Number, **arguments: Any) -> Number:
    """The integral of D(s)/|lambda_s|^2 over the s with |lambda_s|^2 >= alpha."""
    return _integral(lambda basis, s: basis.time(s, t), 1 / (t or arguments["a"]), **arguments)


def delta(omega2: Number, **arguments: Any) -> Number:
    """The integral over time of the coefficients times b_t(omega2)."""
    return _integral(lambda basis, s: mp.conj(basis.energy(s, omega2)), omega2, **arguments)
