"""The coefficients g_α(t|ω) of eq. (16), and their general form, eq. (18):

    g_α(t|ω, p, q) = t^q ∫ ds  u_s*(ω)  ·  λ_{s,p}/(λ_{s,p} λ*_{s,q} + α)  ·  u_s*(t)

Eq. (16) is the case p = q = 0. With a kernel they are the g_{κ,α}(t) of eq. (20).
"""

from collections.abc import Sequence

from flint import arb

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum import residues, superposition
from precise_ilt.continuum.filters import coefficient_filter
from precise_ilt.continuum.integral import integral_over_s
from precise_ilt.continuum.transforms import Points
from precise_ilt.kernels.choice import KernelChoice


def coefficients(
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    alpha: Rational,
    p: Rational,
    q: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
    regulator: str = "tikhonov",
) -> list[list[arb]]:
    """Eq. (18) in a row for each ω and a column for each t. In general, an integral over s."""
    if regulator == "tikhonov" and p == q == 0 and sigma is not None:
        rule = superposition.choose_rule(kernel, omegas, sigma, ts, alpha, bits)
        if rule is not None:
            return superposition.coefficients(kernel, omegas, sigma, ts, alpha, rule)
    integrals = integral_over_s(
        omegas,  # u_s*(ω)
        coefficient_filter(alpha, p, q, regulator),
        lambda unit, _: Points(ts, 1 / unit),  # u_s*(t), with t in units of 1/unit
        typical_energies=[1 / t for t in ts],
        kernel=kernel,
        sigma=sigma,
        bits=bits,
    )
    powers = [ball(t) ** ball(q) for t in ts]
    return [[power * x for power, x in zip(powers, row, strict=True)] for row in integrals]


def plain_coefficients(
    ts: Sequence[Rational], omegas: Sequence[Rational], *, alpha: Rational, bits: int, **_: object
) -> list[arb]:
    """Eq. (16) at each pair (t, ω), much faster, as a sum of residues that depends on ωt alone."""
    with precision(residues.argument_bits(alpha, bits)):
        xs = [ball(t * omega) for t, omega in zip(ts, omegas, strict=True)]
    return residues.coefficients(xs, alpha, bits)
