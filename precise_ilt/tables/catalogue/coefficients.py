"""The coefficients that turn a correlator into a spectral density, for infinite time."""

from collections.abc import Sequence

from flint import arb

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.coefficients import argument_bits, coefficients
from precise_ilt.continuum.filters import gain
from precise_ilt.continuum.projections import Points
from precise_ilt.lattice.sides import Times
from precise_ilt.tables import cost
from precise_ilt.tables.catalogue import common, probes
from precise_ilt.tables.catalogue.smearing import KERNEL, SIGMA, KernelChoice, kernel_has_width
from precise_ilt.tables.evaluators import Row, Value, batched, on_product
from precise_ilt.tables.parameters import Number
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified


def _by_residues(
    ts: Sequence[Rational], omegas: Sequence[Rational], *, alpha: Rational, bits: int, **_: object
) -> list[arb]:
    with precision(argument_bits(alpha, bits)):
        xs = [ball(t * omega) for t, omega in zip(ts, omegas, strict=True)]
    return coefficients(xs, alpha, bits)


def _by_quadrature(
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    alpha: Rational,
    p: Rational,
    q: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[list[arb]]:
    rows = probes.in_continuum(
        gain(alpha, p, q),
        omegas,
        lambda unit, _: Points(ts, 1 / unit),
        [1 / t for t in ts],
        kernel=kernel,
        sigma=sigma,
        bits=bits,
    )
    powers = [ball(t) ** ball(q) for t in ts]
    return [[power * x for power, x in zip(powers, row, strict=True)] for row in rows]


def _is_plain(p: Rational, q: Rational, kernel: KernelChoice) -> bool:
    return bool(p == q == 0) and kernel is None


def _continuum(rows: Sequence[Row], bits: int) -> list[Value]:
    plain = [_is_plain(row["p"], row["q"], row["kernel"]) for row in rows]
    results = {}
    for kind, evaluate in (
        (True, batched(_by_residues, "t", "omega")),
        (False, on_product(_by_quadrature, "omega", "t")),
    ):
        if chosen := [row for row, its in zip(rows, plain, strict=True) if its == kind]:
            results[kind] = iter(evaluate(chosen, bits))
    return [next(results[kind]) for kind in plain]


def _product_in_range(
    t: Rational, omega: Rational, p: Rational, q: Rational, kernel: KernelChoice
) -> None:
    if not _is_plain(p, q, kernel):
        common.require_within("omega*t, with a kernel or with p and q,", omega * t)


@quantity(
    "g_alpha(t|omega,p,q) of eq:gt and eq:galpha_pq, with rho_alpha(omega) = int dt g C(t)",
    [common.TIME, common.OMEGA, common.ALPHA, common.P, common.Q, KERNEL, SIGMA],
    _continuum,
    conditions=[kernel_has_width, _product_in_range],
    spare_bits=lambda row: 4096 if _is_plain(row["p"], row["q"], row["kernel"]) else 600,
    cost=cost.continuum,
)
def continuum_coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    *,
    p: Number = 0,
    q: Number = 0,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """g_α(t|ω, p, q) = t^q ∫ ds u_s*(ω) λ_{s,p} u_s*(t) / (λ_{s,p} λ*_{s,q} + α).

    It reconstructs ρ(ω)/ω^q. With a kernel centred on `omega`, it is ∫ dω κ(ω) g_α(t|ω, p, q).

    >>> print(continuum_coefficients(t="0.6", omega="0.5", alpha="1e-4", digits=12))
    2.91815663676
    """
    return value_of(continuum_coefficients, locals())


def _lattice(
    alphas: Sequence[Rational],
    omegas: Sequence[Rational],
    ts: Sequence[Rational],
    *,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    bits: int,
) -> list[list[list[arb]]]:
    times = Times([common.index_of(t, a) for t in ts])
    return probes.on_lattice(alphas, omegas, times, a=a, kernel=kernel, sigma=sigma, bits=bits)


@quantity(
    "gbar_{a,alpha}(t|omega) of eq:gtalpha_bar, with rho_{a,alpha}(omega) = a sum_t gbar C(t)",
    [common.LATTICE_TIME, common.OMEGA, common.ALPHA, common.SPACING, KERNEL, SIGMA],
    on_product(_lattice, "alpha", "omega", "t"),
    conditions=[common.time_on_lattice, common.energy_on_lattice, kernel_has_width],
    spare_bits=common.quadrature_spare_bits,
    cost=cost.lattice,
)
def lattice_coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    *,
    a: Number = 1,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """ḡ_{a,α}(t|ω) = ∫₀^∞ ds v_s(ω, a) |λ_s| v̄_s(t − a, a) / (|λ_s|² + α), at t = a, 2a, …

    With a kernel centred on `omega`, it is ∫ dω κ(ω) ḡ_{a,α}(t|ω).

    >>> print(lattice_coefficients(t=3, omega="0.5", alpha="1e-8", digits=12))
    -3.58897372904e+2
    """
    return value_of(lattice_coefficients, locals())
