"""Coefficients for infinite time."""

from dataclasses import replace

from precise_ilt.arithmetic.certified import Certified
from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.catalogue import cost
from precise_ilt.catalogue.evaluators import Row, batched, either, on_product
from precise_ilt.catalogue.parameters import Number, Numeric
from precise_ilt.catalogue.quantity import DEFAULT_DIGITS, involved, quantity
from precise_ilt.continuum import coefficients as continuum
from precise_ilt.continuum import domains
from precise_ilt.errors import InputError
from precise_ilt.kernels.choice import KernelChoice
from precise_ilt.lattice import coefficients as lattice
from precise_ilt.quantities import common
from precise_ilt.quantities import continuum_domains as domain
from precise_ilt.quantities.smearing import KERNEL, SIGMA, kernel_has_width

_LATTICE_TMIN = replace(common.positive("tmin", "the first time, by default a"), zero=True)
_WEIGHT = Numeric("weight", "the time in the fit's weight exp(weight omega)", "-1e100", "1e100")


def _from_first_time(t: Rational, tmin: Rational | None, a: Rational) -> None:
    if t == 0 and tmin is None:
        raise InputError("t is 0, but the first time is t = a; t is a time, not an index from 0")
    if tmin is not None:
        common.require_on_lattice("tmin", tmin, a)
        if t < tmin:
            raise InputError(f"t must be at least tmin = {shown(tmin)}, not {shown(t)}")


def _shift_in_range(tmin: Rational | None, weight: Rational, a: Rational) -> None:
    twice = 2 * (a if tmin is None else tmin)
    if weight > twice - a:
        raise InputError(
            f"weight must be at most 2 tmin - a = {shown(twice - a)}, not {shown(weight)}; for "
            "more, take finite-coefficients"
        )
    common.require_within("(2 tmin - weight)/a", (twice - weight) / a, "1", str(common.MAX_SHIFT))


@quantity(
    "gbar_{a,alpha}(t|omega) of eq. (27), or its analogue for tmin, weight or the cutoff; "
    "rho = a sum_t gbar C(t)",
    [
        replace(common.LATTICE_TIME, zero=True),
        common.OMEGA,
        common.ALPHA,
        common.SPACING,
        KERNEL,
        SIGMA,
        _LATTICE_TMIN,
        _WEIGHT,
        common.REGULATOR,
    ],
    on_product(lattice.coefficients, "alpha", "omega", "t"),
    conditions=[
        common.time_on_lattice,
        common.energy_on_lattice,
        kernel_has_width,
        _from_first_time,
        _shift_in_range,
    ],
    spare_bits=common.quadrature_spare_bits,
    cost=cost.lattice,
    summary="coefficients on a lattice of infinite extent, eq. (27)",
    symbol=r"\overline{g}_{a,\alpha}(t|\omega)",
    formula=r"\int_0^\infty ds\,v_s(\omega,a)\,\frac{|\lambda_s|}{|\lambda_s|^2+\alpha}"
    r"\,\overline{v}_s(t-a,a)",
    conformance={
        "ordinary": "t=1:16 omega=0.5,1 alpha=1e-2,1e-4",
        "small-alpha": "t=1,8,32,128 omega=0.02,2 alpha=1e-16,1e-60",
        "large-alpha": f"t=1,8,32 omega=0.5 alpha={common.NEAR_PI},1e4",
        "late": "t=64,512,4096 omega=1e-4,0.5,20 alpha=1e-8",
        "spacing": "t=0.125:1:0.125 omega=2 alpha=1e-4 a=0.125",
        "smeared": f"t=1,2,8,32 omega=0.5 alpha=1e-4 {common.ALL_KERNELS} sigma=0.2",
        "first-time": "t=2,3,16 omega=0.5 alpha=1e-4,1e-20 tmin=2 weight=0,1/3,1.5,3",
        "cutoff": f"t=1,8,32 omega=0.5 alpha=1e-4,1e-20,{common.NEAR_PI} regulator=cutoff",
    },
)
def lattice_coefficients(
    t: Number,
    omega: Number,
    alpha: Number,
    *,
    a: Number = 1,
    kernel: KernelChoice = None,
    sigma: Number | None = None,
    tmin: Number | None = None,
    weight: Number = 0,
    regulator: str = "tikhonov",
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The coefficients at t = a, 2a, …, with which ρ̄ = a Σ ḡ C(t).

    With a kernel centred on `omega`, it is ∫ dω κ(ω) ḡ_{a,α}(t|ω). With a first time and a
    weight it solves (aA + α) g = f of `finite_coefficients` on all t ≥ tmin, as long as
    weight ≤ 2 tmin − a. The regulator "cutoff" inverts the modes with |λ_s|² ≥ α alone.

    >>> print(lattice_coefficients(t=3, omega="0.5", alpha="1e-8", digits=12))
    -3.58897372904e+2
    """


def _is_plain(
    p: Rational,
    q: Rational,
    kernel: KernelChoice,
    regulator: str,
    tmin: Rational,
    tmax: Rational | None,
    threshold: Rational,
    period: Rational | None,
) -> bool:
    on_papers_domain = not domain.moved_ends(tmin, tmax, threshold, period)
    return bool(p == q == 0) and kernel is None and regulator == "tikhonov" and on_papers_domain


def _product_in_range(
    t: Rational,
    omega: Rational,
    p: Rational,
    q: Rational,
    kernel: KernelChoice,
    regulator: str,
) -> None:
    if p or q or kernel is not None:
        common.require_within("omega*t, with a kernel or with p and q,", omega * t)
    elif regulator == "cutoff":
        common.require_within("omega*t, with the cutoff,", omega * t)


def _continuum_spare_bits(row: Row) -> int:
    return 4096 if _is_plain(*(row[name] for name in involved(_is_plain))) else 600


@quantity(
    "g_alpha(t|omega,p,q) of eqs. (16) and (18), or its analogue on another domain or for the "
    "cutoff; rho = int dt g C(t)",
    [
        common.TIME,
        common.OMEGA,
        common.ALPHA,
        common.P,
        common.Q,
        KERNEL,
        SIGMA,
        *domain.PARAMETERS,
        common.REGULATOR,
    ],
    either(
        _is_plain,
        batched(continuum.plain_coefficients, "t", "omega"),
        on_product(domains.coefficients, "omega", "t"),
    ),
    conditions=[kernel_has_width, *domain.CONDITIONS, _product_in_range],
    spare_bits=_continuum_spare_bits,
    cost=cost.continuum,
    summary="coefficients for continuous time, eqs. (16) and (18)",
    symbol=r"g_\alpha(t|\omega)",
    formula=r"t^q\int_{-\infty}^\infty ds\,\frac{u_s^*(\omega)\,\lambda_{s,p}"
    r"\,u_s^*(t)}{\lambda_{s,p}\lambda_{s,q}^*+\alpha}",
    conformance={
        "ordinary": "t=0.5:8:0.5 omega=0.5,1 alpha=1e-2,1e-4",
        "small-alpha": "t=log:1e-12:1e6:19 omega=1 alpha=1e-16,1e-60",
        "large-alpha": f"t=0.01,1,100 omega=0.5 alpha={common.NEAR_PI},1e4",
        "regulated": "t=0.5,2,8 omega=0.5 alpha=1e-4 p=0,3 q=3",
        "cutoff": f"t=0.5,8 omega=0.5 alpha=1e-16,1e-4,{common.NEAR_PI} regulator=cutoff",
        "thermal": "t=1:8 omega=0.1,0.5 alpha=1e-4 period=16 parity=even,odd",
        "thermal-ends": "t=1e-9,7.999999 omega=1e-6,40 alpha=1e-30,1e4 period=16 parity=even,odd",
        "thermal-cutoff": "t=1,8 omega=0.5 alpha=1e-4 period=16 parity=even,odd regulator=cutoff",
        "thermal-smeared": "t=1,3,8 omega=0.5 alpha=1e-4 kernel=gaussian sigma=0.2 period=16",
        "first-time": "t=1,1.000001,3,1000 omega=0.5,40 alpha=1e-4 tmin=1",
        "last-time": "t=1e-3,3,10 omega=0.5,4 alpha=1e-4 tmax=10",
        "threshold": "t=0.5,3,64 omega=0.25,0.2500001,2 alpha=1e-4 threshold=0.25",
        "smeared": f"t=0.5,2,8 omega=0.5 alpha=1e-4 {common.ALL_KERNELS} sigma=0.2",
    },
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
    tmin: Number = 0,
    tmax: Number = "inf",
    threshold: Number = 0,
    period: Number | None = None,
    parity: str = "even",
    regulator: str = "tikhonov",
    digits: int = DEFAULT_DIGITS,
) -> Certified:
    """The coefficients with which ρ_α = ∫ dt g C(t).

    It reconstructs ρ(ω)/ω^q. With a kernel centred on `omega`, it is ∫ dω κ(ω) g_α(t|ω, p, q).
    One of `tmin`, `tmax`, `threshold` and `period` solves (A + α) g = f on that domain instead.
    With a period, t runs to period/2 and the energies have the weight 1/(1 + e^(−2·period·ω)).

    >>> print(continuum_coefficients(t="0.6", omega="0.5", alpha="1e-4", digits=12))
    2.91815663676
    """
