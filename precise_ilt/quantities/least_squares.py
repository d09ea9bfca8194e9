"""Coefficients for finitely many times."""

from dataclasses import replace

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import Row, on_product
from precise_ilt.catalogue.parameters import Number, Numeric
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, quantity
from precise_ilt.errors import InputError
from precise_ilt.finite.basis import Basis
from precise_ilt.finite.coefficients import least_squares
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.kernels.named import NAMED
from precise_ilt.quantities import common
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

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
    basis = Basis(int(tmax / a), a, period, weight=weight)
    tau = basis.smallest_time
    if weight >= 2 * tau:
        raise basis.divergent(f"less than 2 tau = {shown(2 * tau)}")
    if kernel == "cauchy" and weight > tau:
        raise basis.divergent("at most tau for the cauchy kernel")
    if kernel == "step" and sigma and weight >= tau + 1 / sigma:
        limit = f"less than tau + 1/sigma = {shown(tau + 1 / sigma)} for the step kernel"
        raise basis.divergent(limit)
    if weight < -MAX_WEIGHT_STEPS * a:
        raise InputError(f"weight must be at least -{MAX_WEIGHT_STEPS:,} a, not {shown(weight)}")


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
        KERNEL,
        SIGMA,
        PERIOD,
        THRESHOLD,
        WEIGHT,
    ],
    on_product(least_squares, "t", "omega"),
    conditions=[
        _extent_on_lattice,
        common.time_on_lattice,
        _time_within_extent,
        common.energy_on_lattice,
        kernel_has_width,
        _period_beyond_extent,
        _threshold_on_lattice,
        _energy_above_threshold,
        _weight_converges,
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
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """Least squares on t = a … tmax, with A = ⟨b_t, b_t′⟩ and f = ⟨b_t, κ⟩.

    b_t(ω) = e^(−tω), plus e^(−(period − t)ω) if there is a period, and ⟨x, y⟩ is the integral of
    e^(weight·ω) x y above the threshold. Without a kernel, κ is a delta function at omega.

    >>> print(finite_coefficients(t=3, omega="0.5", alpha="1e-4", tmax=64, digits=12))
    1.86146910208e+1
    """
