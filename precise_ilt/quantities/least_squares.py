"""Coefficients for finitely many times."""

from dataclasses import replace
from typing import Any

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import Row, on_product
from precise_ilt.catalogue.parameters import (
    Choice,
    Number,
    Numeric,
    OptionalChoice,
    OrInfinite,
    Parameter,
    Switch,
)
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, Condition, quantity
from precise_ilt.errors import InputError
from precise_ilt.finite.backus_gilbert import backus_gilbert
from precise_ilt.finite.basis import Basis
from precise_ilt.finite.coefficients import least_squares
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.problem import Problem
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.kernels.named import NAMED
from precise_ilt.quantities import common
from precise_ilt.quantities.covariance import COVARIANCE
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

MAX_SIZE = 1024
MAX_PERIOD_STEPS = 10**9
MAX_WEIGHT_STEPS = 10**6

MAX_CEILING_EXPONENT = 2000

TIME = replace(common.LATTICE_TIME, zero=True)
ALPHA = replace(common.ALPHA, zero=True)
TMIN = replace(common.positive("tmin", "the first time, by default a"), zero=True)
PERIOD = common.positive("period", "the period in time, which adds exp(-(period - t) omega) to b_t")
PARITY = Choice("parity", "the sign of that second term, + or -", ("even", "odd"))
THRESHOLD = replace(common.positive("threshold", "the lowest energy of the fit"), zero=True)
CEILING = OrInfinite("ceiling", "the highest energy of the fit", common.positive("ceiling", ""))
WEIGHT = Numeric("weight", "the time in the fit's weight exp(weight omega)", "-1e100", "1e100")
STAGGERED = Switch("staggered", "whether states with (-1)^(t/a) are to get the kernel 0")
CONSTRAINT = OptionalChoice("constraint", "area keeps the kernel's area", ("none", "area"))


def extent_on_lattice(tmin: Rational | None, tmax: Rational, a: Rational) -> None:
    common.require_on_lattice("tmax", tmax, a, MAX_SIZE)
    if tmin is not None:
        common.require_on_lattice("tmin", tmin, a, MAX_SIZE)
        if tmin > tmax:
            raise InputError(f"tmin must be at most tmax = {shown(tmax)}, not {shown(tmin)}")


def _time_within_extent(t: Rational, tmin: Rational | None, tmax: Rational) -> None:
    if t == 0 and tmin is None:
        raise InputError("t is 0, but the first time is t = a; t is a time, not an index from 0")
    if not (tmin or 0) <= t <= tmax:
        first = "a" if tmin is None else f"tmin = {shown(tmin)}"
        raise InputError(f"t must be from {first} to tmax = {shown(tmax)}, not {shown(t)}")


def _period_beyond_extent(
    period: Rational | None, tmax: Rational, alpha: Rational, a: Rational
) -> None:
    if period is None:
        return
    given = f"but tmax = {shown(tmax)} and period = {shown(period)}"
    if tmax >= period:
        raise InputError(f"tmax must be less than period, {given}")
    if alpha == 0 and 2 * tmax > period:
        raise InputError(f"at alpha = 0 tmax must be at most period/2, {given}")
    if period > MAX_PERIOD_STEPS * a:
        raise InputError(f"period must be at most {MAX_PERIOD_STEPS:,} a, not {shown(period)}")


def _solution_is_unique(
    tmin: Rational | None,
    tmax: Rational,
    a: Rational,
    period: Rational | None,
    parity: str,
    alpha: Rational,
    covariance: Covariance | None,
) -> None:
    if parity == "odd" and period is None:
        raise InputError("parity is the symmetry about period/2; give period, or leave it out")
    basis = Basis.of(tmin, tmax, a, period, parity)
    if covariance is not None and covariance.size != basis.size:
        raise InputError(
            f"the covariance is {covariance.size} x {covariance.size}, but there are {basis.size} "
            f"times from tmin = {shown(basis.times[0])} to tmax = {shown(tmax)}; give a row and a "
            "column for each"
        )
    if basis.odd and basis.size == 1 and 2 * tmax == period:
        raise InputError("with odd parity b_t is 0 at period/2; take other times")
    Problem(basis, covariance).require_unique(alpha)


def _energy_in_range(
    omega: Rational, threshold: Rational, ceiling: Rational | None, kernel: KernelChoice
) -> None:
    if kernel is None and not (threshold < omega and (ceiling is None or omega < ceiling)):
        below = "" if ceiling is None else f" and below ceiling = {shown(ceiling)}"
        raise InputError(
            f"without a kernel omega must be above threshold = {shown(threshold)}{below}, "
            f"not {shown(omega)}"
        )


def range_on_lattice(threshold: Rational, ceiling: Rational | None, a: Rational) -> None:
    common.require_within("a*threshold", a * threshold, "0", "1e4")
    if ceiling is not None:
        if ceiling <= threshold:
            raise InputError(
                f"ceiling must be above threshold = {shown(threshold)}, not {shown(ceiling)}"
            )
        common.require_within("a*(ceiling - threshold)", a * (ceiling - threshold), "1e-6", "1e6")


def _weight_converges(
    weight: Rational,
    period: Rational | None,
    tmin: Rational | None,
    tmax: Rational,
    a: Rational,
    ceiling: Rational | None,
    kernel: KernelChoice,
    sigma: Rational | None,
) -> None:
    basis = Basis.of(tmin, tmax, a, period, weight=weight)
    tau = basis.smallest_time
    if abs(weight) > MAX_WEIGHT_STEPS * a and (weight < 0 or ceiling is not None):
        limit = (
            f"at least -{MAX_WEIGHT_STEPS:,} a" if weight < 0 else f"at most {MAX_WEIGHT_STEPS:,} a"
        )
        raise InputError(f"weight must be {limit}, not {shown(weight)}")
    if ceiling is not None:
        if (weight - 2 * tau) * ceiling > MAX_CEILING_EXPONENT:
            raise InputError(
                f"(weight - 2 tau)*ceiling must be at most {MAX_CEILING_EXPONENT:,}, where tau = "
                f"{shown(tau)} is the smallest time in any b_t; lower the weight or the ceiling"
            )
    elif weight >= 2 * tau:
        raise basis.divergent(f"less than 2 tau = {shown(2 * tau)}")
    elif kernel == "cauchy" and weight > tau:
        raise basis.divergent("at most tau for the cauchy kernel")
    elif kernel == "step" and sigma and weight >= tau + 1 / sigma:
        limit = f"less than tau + 1/sigma = {shown(tau + 1 / sigma)} for the step kernel"
        raise basis.divergent(limit)


def require_foldable(basis: Basis, most_steps: int = MAX_PERIOD_STEPS) -> None:
    """For data, which are folded about period/2."""
    if basis.period is None:
        if basis.odd:
            raise InputError("parity is the symmetry about period/2; give period, or leave it out")
        return
    common.require_on_lattice(PERIOD.name, basis.period, basis.a, most_steps)
    if 2 * basis.times[-1] > basis.period:
        raise InputError(
            "tmax must be at most period/2: the later times of a folded correlator repeat the "
            "earlier ones"
        )
    if basis.odd and 2 * basis.times[-1] == basis.period:
        raise InputError("an odd correlator is 0 at period/2, so tmax must be less than that")
    if basis.staggered and int(basis.period / basis.a) % 2:
        raise InputError("folding staggered data needs an even number of slices in a period")


def _areas_converge(tmin: Rational | None, ceiling: Rational | None) -> None:
    if tmin == 0 and ceiling is None:
        raise InputError("at t = 0 the area of b_t is infinite; give a ceiling, or a later tmin")


def _constraint_converges(
    constraint: str | None, tmin: Rational | None, ceiling: Rational | None
) -> None:
    if constraint:
        _areas_converge(tmin, ceiling)


_SHARED: list[Parameter] = [TIME, common.OMEGA, ALPHA, TMIN, common.TMAX, common.SPACING]
_SHARED += [PERIOD, PARITY, THRESHOLD, CEILING, COVARIANCE]
_OF_THE_BASIS: list[Condition] = [
    extent_on_lattice,
    common.time_on_lattice,
    _time_within_extent,
    common.energy_on_lattice,
    _period_beyond_extent,
    _solution_is_unique,
    range_on_lattice,
]


def _spare_bits(row: Row) -> int:
    """A named kernel has a closed form, and needs no quadrature.

    Far from its centre a kernel can be so near to the span of the b_t that g cancels as e^(tω).
    """
    spare = common.quadrature_spare_bits({"kernel": None} if row["kernel"] in NAMED else row)
    energy = row["threshold"] + (row["omega"] if row["kernel"] else 0)
    return spare + int(min(2 * row["tmax"] * energy, 10 * spare))


@quantity(
    "the least-squares g on t = tmin ... tmax, which solves (a A + alpha) g = f, or with a "
    "covariance (a A + alpha a B) g = f",
    [*_SHARED, KERNEL, SIGMA, WEIGHT, STAGGERED, CONSTRAINT],
    on_product(least_squares, "alpha", "omega", "t"),
    conditions=[
        *_OF_THE_BASIS,
        kernel_has_width,
        _energy_in_range,
        _weight_converges,
        _constraint_converges,
    ],
    spare_bits=_spare_bits,
    cost=cost.finite,
    summary="least-squares coefficients on finitely many times",
    symbol=r"g(t|\omega)",
    formula=r"\bigl[(aA+\alpha)^{-1}f\bigr]_t",
    conformance={
        "ordinary": "t=1:16 omega=0.5,1 alpha=1e-2,1e-4 tmax=16",
        "unregulated": "t=1:64 omega=0.5 alpha=0 tmax=64",
        "smeared": f"t=1:16 omega=0.5 alpha=0,1e-8 tmax=16 {common.ALL_KERNELS} sigma=0.2",
        "periodic": "t=1:16 omega=0.5 alpha=0,1e-8 tmax=16 kernel=gaussian sigma=0.2 period=32"
        " threshold=0.1 weight=1",
        "ceiling": "t=0:12 omega=0.5 alpha=0,1e-8 tmin=0 tmax=12 kernel=gaussian sigma=0.2"
        " threshold=0.1 ceiling=4 weight=0,4.99 constraint=none,area",
        "staggered": "t=2:15 omega=0.7 alpha=0,1e-8 tmin=2 tmax=15 kernel=step sigma=0.1"
        " period=32 parity=even,odd staggered=no,yes",
    },
)
def finite_coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    tmax: Number,
    *,
    a: Number = 1,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    period: Number | None = None,
    threshold: Number = 0,
    weight: Number = 0,
    tmin: Number | None = None,
    ceiling: Number | None = None,
    parity: str = "even",
    staggered: str | bool = "no",
    constraint: str | None = None,
    covariance: Any = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """Least squares on t = tmin … tmax, with A = ⟨b_t, b_t′⟩ and f = ⟨b_t, κ⟩.

    b_t(ω) = e^(−tω), plus or minus e^(−(period − t)ω) if there is a period, and ⟨x, y⟩ is the
    integral of e^(weight·ω) x y from the threshold to the ceiling. Without a kernel, κ is a delta
    function at omega. A covariance B makes the regulator α a B. If staggered, A becomes A + SAS
    with S = diag((−1)^(t/a)). The constraint "area" is a Σ g_t ∫ b_t dω = ∫ κ dω.

    >>> print(finite_coefficients(t=3, omega="0.5", alpha="1e-4", tmax=64, digits=12))
    1.86146910208e+1
    """


@quantity(
    "g = W^-1 R / (a R.W^-1 R), with R = int b_t, W = a A + alpha (or + alpha a B) and "
    "A = int (w - omega)^2 b_t b_t'",
    _SHARED,
    on_product(backus_gilbert, "alpha", "t"),
    conditions=[*_OF_THE_BASIS, _areas_converge],
    cost=cost.backus_gilbert,
    summary="the Backus-Gilbert coefficients: unit area, and the least spread",
    symbol=r"g_{\mathrm{BG}}(t|\omega)",
    formula=r"\frac{[W^{-1}R]_t}{a\,R\cdot W^{-1}R}",
    conformance={
        "ordinary": "t=1:12 omega=0.5,1 alpha=1e-4,1e-8 tmax=12",
        "unregulated": "t=2:47 omega=0.5 alpha=0 tmin=2 tmax=47 period=96 parity=even,odd"
        " threshold=0.1 ceiling=4",
    },
)
def backus_gilbert_coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    tmax: Number,
    *,
    a: Number = 1,
    tmin: Number | None = None,
    period: Number | None = None,
    parity: str = "even",
    threshold: Number = 0,
    ceiling: Number | None = None,
    covariance: Any = None,
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The applied kernel a Σ g_t b_t has unit area, and is as narrow around omega as α allows.

    With the b_t of `finite_coefficients`, R_t = ∫ b_t dω and A = ∫ (ω − omega)² b_t b_t′ dω, from
    the threshold to the ceiling. W is aA + α, or aA + α a B with a covariance B.

    >>> print(backus_gilbert_coefficients(t=4, omega="0.5", alpha="1e-8", tmax=12, digits=12))
    1.45580045115e+2
    """
