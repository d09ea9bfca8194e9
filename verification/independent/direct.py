"""Tikhonov's problem (A + alpha) g = f on any domain, solved with no eigenfunction.

A is the integral of b b^T over omega. The trapezoid rule in log(omega - threshold) makes it B B^T,
and then g = (f - B (B^T B + alpha)^-1 B^T f)/alpha, where B^T B is the metric in closed form.
Time is never discretised. The rule is refined until two results agree.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import exp, mpfr
from mpmath import mp

from .domains import Bounded, Domain, Lattice, Thermal, Vector, vector
from .precision import Function, Number, digits_asked
from .smearing import smear
from .transforms import Smooth, probe

_SMALLEST_IN_BINARY64 = 1e-12
_EXTRA_DIGITS = -3, 0, 5, 15, 35


def _to_gmpy(x: Number) -> Number:
    sign, mantissa, exponent, _ = mp.mpf(x)._mpf_
    return mpfr(-mantissa if sign else mantissa) * mpfr(2) ** exponent


def _to_mpmath(x: Number) -> Number:
    return mp.mpf(tuple(map(int, x.as_mantissa_exp())))


def _domain(
    a: Number = None,
    tmin: Number = None,
    weight: Number = 0,
    tmax: Number = mp.inf,
    threshold: Number = 0,
    period: Number = None,
    parity: str = "even",
) -> Domain:
    if a is not None:
        first = a if tmin is None else tmin
        return Lattice(_to_gmpy(first), weight=_to_gmpy(weight), a=_to_gmpy(a))
    if period is not None:
        return Thermal(extent=_to_gmpy(period), sign={"even": 1, "odd": -1}[parity])
    if tmax != mp.inf:
        return Bounded(extent=_to_gmpy(tmax))
    return Domain(_to_gmpy(tmin or 0), _to_gmpy(threshold))


def _refined(matrix: Vector, right: Vector, alpha: float) -> Vector:
    """Iterative refinement of a binary64 solve. Each round gains about log(alpha/eps) digits."""
    inverse = np.linalg.inv(matrix.astype(float))
    gain = math.log2(min(alpha, 1) / 1e-14)
    solution, residual = 0 * right, right
    for _ in range(math.ceil(gmpy2.get_context().precision / gain)):
        size = max(abs(residual))
        if not size:
            break
        solution = solution + vector(map(mpfr, inverse @ (residual / size).astype(float))) * size
        residual = right - matrix @ solution
    return solution


def _eliminated(matrix: Vector, right: Vector) -> Vector:
    """Cholesky's method."""
    lower, solution = matrix.copy(), right.copy()
    for k in range(len(right)):
        column = lower[k:, k] - lower[k:, :k] @ lower[k, :k]
        lower[k:, k] = column / gmpy2.sqrt(column[0])
        solution[k] = (solution[k] - lower[k, :k] @ solution[:k]) / lower[k, k]
    for k in reversed(range(len(right))):
        solution[k] = (solution[k] - lower[k + 1 :, k] @ solution[k + 1 :]) / lower[k, k]
    return solution


def _rule(
    domain: Domain, scales: Sequence[Number], alpha: float, digits: int
) -> tuple[Vector, Vector]:
    """Nodes, and the roots of their weights.

    The integrand is analytic for |Im log omega| < pi/2, where it grows by 1/alpha. Beyond the
    scales it falls like 1/omega at worst, and like omega^(-3/2) where a small alpha passes modes.
    """
    depth, loss = digits * math.log(10), max(0, -math.log(alpha))
    step = math.pi**2 / (depth + loss + 6)
    above = depth / 1.5 if alpha < math.pi else depth
    below = above if domain.reaches_low_energies() else depth + loss
    logs = [math.log(x) for x in (*scales, *domain.energies())]
    nodes, roots = [], []
    for k in range(int((min(logs) - below - 3) / step), int((max(logs) + above + 3) / step)):
        offset = exp(k * mpfr(step))
        omega = domain.threshold + offset
        damping = (2 * domain.first - domain.weight) * omega
        if damping < depth + 2 * loss + 10:
            nodes.append(omega)
            roots.append(gmpy2.sqrt(step * offset * exp(-damping) * domain.occupation(omega)))
    return vector(nodes), vector(roots)


def _regulated(
    domain: Domain, source: Function, scales: Sequence[Number], alpha: Number, digits: int
) -> Function:
    """omega -> <x|(A + alpha)^-1|b(omega)> with its weight, for source(omega) = <x|b(omega)>."""
    nodes, roots = _rule(domain, scales, float(alpha), digits)
    metric = domain.metric(nodes)
    matrix = np.array([metric(x) * roots * root for x, root in zip(nodes, roots, strict=True)])
    matrix[np.diag_indices(len(nodes))] += alpha
    right = roots * vector(map(source, nodes))
    if alpha < _SMALLEST_IN_BINARY64:
        amplitudes = roots * _eliminated(matrix, right)
    else:
        amplitudes = roots * _refined(matrix, right, float(alpha))

    def at(energy: Number) -> Number:
        omega = _to_gmpy(energy)
        rest = (source(omega) - amplitudes @ metric(omega)) * domain.occupation(omega) / alpha
        return _to_mpmath(rest) * mp.exp(_to_mpmath(mpfr(domain.weight - domain.first)) * energy)

    return at


def _solve(
    source: Callable[[Domain], Function],
    scale: Number,
    omega: Number,
    alpha: Number,
    kernel: str | None = None,
    sigma: Number = None,
    **where: Any,
) -> Number:
    target, asked, previous = probe(omega, kernel, sigma), digits_asked(), None
    loss = max(0, int(-mp.log10(alpha)))
    for extra in _EXTRA_DIGITS:
        digits = max(asked, 6) + extra
        # Woodbury's formula cancels by alpha, after a solve whose condition is 1/alpha.
        with gmpy2.context(precision=math.ceil(3.33 * (digits + 2 * loss + 8))):
            domain = _domain(**where)
            scales = [float(x) for x in (scale, *target.scales())]
            value = _regulated(domain, source(domain), scales, _to_gmpy(alpha), digits)
            if isinstance(target, Smooth):
                result = smear(target, value, where.get("threshold", 0), scale, digits + loss // 2)
            else:
                result = value(omega)
        if previous is not None and abs(result - previous) * 10 ** (asked - 2) <= abs(result):
            return result
        previous = result
    raise ArithmeticError("no two rules agree")


def coefficients(t: Number, **arguments: Any) -> Number:
    """g(t|omega), in the continuum unless there is a spacing `a`."""

    def source(domain: Domain) -> Function:
        time = _to_gmpy(t)
        return lambda omega: domain.basis(time, omega)

    return _solve(source, 1 / (t or arguments["a"]), **arguments)


def delta(omega2: Number, **arguments: Any) -> Number:
    """The integral over time of g(t|omega) b_t(omega2)."""

    def source(domain: Domain) -> Function:
        energy = _to_gmpy(omega2)
        metric, fall = domain.metric(vector([energy])), exp(-domain.first * energy)
        return lambda omega: metric(omega)[0] * fall

    return _solve(source, omega2, **arguments)
