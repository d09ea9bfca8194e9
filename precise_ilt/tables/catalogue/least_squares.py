"""The coefficients on a lattice of finite extent."""

from collections.abc import Sequence
from dataclasses import replace

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.rounding import Real
from precise_ilt.errors import InputError
from precise_ilt.finite.basis import Basis, Target
from precise_ilt.finite.coefficients import coefficients
from precise_ilt.kernels.laplace_quadrature import KnowsExponentialDecay
from precise_ilt.kernels.named import NAMED
from precise_ilt.tables import cost
from precise_ilt.tables.catalogue import common, smearing
from precise_ilt.tables.catalogue.common import shown
from precise_ilt.tables.catalogue.smearing import KernelChoice
from precise_ilt.tables.evaluators import Row, on_product
from precise_ilt.tables.parameters import Number, Numeric
from precise_ilt.tables.quantity import DEFAULT_DIGITS, quantity, value_of
from precise_ilt.tables.results import Certified

MAX_SIZE = 1024
MAX_PERIOD_STEPS = 10**9
MAX_WEIGHT_STEPS = 10**6

PERIOD = common.positive("period", "the period in time, which adds exp(-(period - t) omega) to b_t")
THRESHOLD = replace(common.positive("threshold", "the lowest energy of the fit"), zero=True)
WEIGHT = Numeric("weight", "the time in the fit's weight exp(weight omega)", "-1e100", "1e100")


def _extent_on_lattice(tmax: Rational, a: Rational) -> None:
    common.require_on_lattice("tmax", tmax, a, MAX_SIZE)


def _time_within_extent(t: Rational, tmax: Rational) -> None:
    if t > tmax:
        raise InputError(f"t must be from a to tmax = {shown(tmax)}, not {shown(t)}")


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


def _energy_above_threshold(omega: Rational, threshold: Rational, kernel: KernelChoice) -> None:
    if kernel is None and omega <= threshold:
        raise InputError(
            f"without a kernel omega must be above threshold = {shown(threshold)}, "
            f"not {shown(omega)}"
        )


def _threshold_on_lattice(threshold: Rational, a: Rational) -> None:
    common.require_within("a*threshold", a * threshold, "0", "1e4")


def _weight_converges(
    weight: Rational,
    period: Rational | None,
    tmax: Rational,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
) -> None:
    tau = Basis(int(tmax / a), a, period).smallest_time
    if weight >= 2 * tau:
        raise _divergent(f"less than 2 tau = {shown(2 * tau)}", weight, tau)
    if kernel == "cauchy" and weight > tau:
        raise _divergent("at most tau for the cauchy kernel", weight, tau)
    if kernel == "step" and sigma and weight >= tau + 1 / sigma:
        limit = f"less than tau + 1/sigma = {shown(tau + 1 / sigma)} for the step kernel"
        raise _divergent(limit, weight, tau)
    if weight < -MAX_WEIGHT_STEPS * a:
        raise InputError(f"weight must be at least -{MAX_WEIGHT_STEPS:,} a, not {shown(weight)}")


def _divergent(limit: str, weight: Rational, tau: Rational) -> InputError:
    return InputError(
        f"for the integrals to converge, weight must be {limit}, not {shown(weight)}; "
        f"tau = {shown(tau)} is the smallest time in any b_t"
    )


def target(basis: Basis, kernel: KernelChoice, omega: Rational, sigma: Rational | None) -> Target:
    if kernel is None:
        return omega
    profile, tau = smearing.profile(kernel, omega, sigma), basis.smallest_time
    rate = tau - basis.weight
    if rate <= 0 and isinstance(profile, KnowsExponentialDecay) and not profile.converges(rate):
        limit = "so small that the kernel times exp((weight - tau) omega) provably falls off"
        raise _divergent(limit, basis.weight, tau)
    return profile


def _finite(
    ts: Sequence[Rational],
    omegas: Sequence[Rational],
    *,
    alpha: Rational,
    tmax: Rational,
    a: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    period: Rational | None,
    threshold: Rational,
    weight: Rational,
    bits: int,
) -> list[tuple[Real, ...]]:
    basis = Basis(int(tmax / a), a, period, threshold, weight)
    targets = [target(basis, kernel, omega, sigma) for omega in omegas]
    wanted = [common.index_of(t, a) for t in ts]
    columns = [[g[n] for n in wanted] for g in coefficients(basis, targets, alpha, bits)]
    return list(zip(*columns, strict=True))


def _spare_bits(row: Row) -> int:
    """A named kernel has a closed form, and needs no quadrature."""
    return common.quadrature_spare_bits({"kernel": None} if row["kernel"] in NAMED else row)


@quantity(
    "the least-squares g on t = a ... tmax, which solves (a A + alpha) g = f",
    [
        common.LATTICE_TIME,
        common.OMEGA,
        replace(common.ALPHA, zero=True),
        common.TMAX,
        common.SPACING,
        smearing.KERNEL,
        smearing.SIGMA,
        PERIOD,
        THRESHOLD,
        WEIGHT,
    ],
    on_product(_finite, "t", "omega"),
    conditions=[
        _extent_on_lattice,
        common.time_on_lattice,
        _time_within_extent,
        common.energy_on_lattice,
        smearing.kernel_has_width,
        _period_beyond_extent,
        _threshold_on_lattice,
        _energy_above_threshold,
        _weight_converges,
    ],
    spare_bits=_spare_bits,
    cost=cost.finite,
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
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The solution of (aA + α) g = f on t = a … tmax, with A = ⟨b_t, b_t′⟩ and f = ⟨b_t, κ⟩.

    b_t(ω) = e^(−tω), plus e^(−(period − t)ω) if there is a period, and ⟨x, y⟩ is the integral of
    e^(weight·ω) x y above the threshold. Without a kernel, κ is a delta function at omega.

    >>> print(finite_coefficients(t=3, omega="0.5", alpha="1e-4", tmax=64, digits=12))
    1.86146910208e+1
    """
    return value_of(finite_coefficients, locals())
