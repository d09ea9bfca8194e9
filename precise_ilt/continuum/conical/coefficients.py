"""g = (A + α)⁻¹ f with a first time, a last time or a threshold (lemma 54).

    first time t₀    ∫ ds W(s) ·  k_s(ωt₀)   ·  P_s(t/t₀)
    threshold ω₀     ∫ ds W(s) ·  P_s(ω/ω₀)  ·  k_s(tω₀)
    last time T      ∫ ds W(s) ·  J_s(ωT)    ·  (T/t) P_s(T/t)

where W = s tanh πs/(|λ_s|² + α). A kernel smears the factor that holds ω.
"""

from collections.abc import Sequence

from flint import arb

from precise_ilt.arithmetic.balls import ball, log2_size
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.conical import smearing
from precise_ilt.continuum.conical.domains import Domain, FirstTime, LastTime, Threshold
from precise_ilt.continuum.conical.factors import at_points
from precise_ilt.continuum.conical.integral import conical_integral, keeps_no_mode
from precise_ilt.kernels.choice import KernelChoice


def coefficients(
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    alpha: Rational,
    regulator: str,
    tmin: Rational,
    tmax: Rational | None,
    threshold: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[list[arb]]:
    """A row for each ω and a column for each t. One of tmin, tmax and threshold is positive."""
    if keeps_no_mode(alpha, regulator):
        return [[arb(0)] * len(ts) for _ in omegas]
    domain: Domain = FirstTime(tmin) if tmin else LastTime(tmax) if tmax else Threshold(threshold)
    times = [domain.time_argument(t) for t in ts]
    right = at_points(domain.of_time, times)
    # Heuristic: results fall below their scales as the arguments leave 1, and like 1/α².
    energies = [(omega + (sigma or 0)) * domain.unit for omega in omegas]
    goal = bits + _distance(times) + _distance(energies) + 2 * max(0.0, log2_size(ball(alpha))) + 8
    if kernel is None:
        left = at_points(domain.of_energy, energies)
        rows = conical_integral(alpha, regulator, left, right, goal).tolist()
    else:
        rows = []
        for group in domain.groups(kernel, omegas, sigma):
            left, errors = smearing.smeared(domain, group, ts, alpha, kernel, sigma, goal)
            rows += (conical_integral(alpha, regulator, left, right, goal) + errors).tolist()
    factors = [ball(domain.time_factor(t)) for t in ts]
    return [[factor * x for factor, x in zip(factors, row, strict=True)] for row in rows]


def _distance(arguments: Sequence[Rational]) -> float:
    """Heuristic: the bits that are lost far from 1. The bound on k_s loses more below it."""
    low, high = (log2_size(ball(x)) for x in (min(arguments), max(arguments)))
    return max(-1.5 * low, high)
