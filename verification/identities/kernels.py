"""The Mellin and Laplace transforms of the named kernels."""

from collections.abc import Iterator

from sympy import (
    I,
    Symbol,
    atan,
    erfc,
    exp,
    expint,
    gamma,
    hyper,
    log,
    oo,
    pi,
    polylog,
    sqrt,
    symbols,
)

from precise_ilt.symbolic import c, kernel, kernel_transform, mellin_basis, n, omega, s, sigma
from precise_ilt.symbolic.symbols import HALF
from verification.identities.tools.calculus import (
    beta_integral,
    gamma_integral,
    geometric_sum,
    same,
)
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.series import k, rational, step_ratio, term
from verification.identities.tools.steps import equal, holds

_NU = HALF - I * s


@identity(
    "proved",
    "for the Cauchy kernel, √2π κ̂ = [(−c−iσ)^(ν−1) − (−c+iσ)^(ν−1)]/(2i sin πν)",
    assumptions="c, σ > 0; ν = ½ − is, s real; κ̂ = ∫₀^∞ dω κ u_s*",
    equation="lemma 17",
    method="partial fractions, and Euler's beta integral (DLMF 5.12.3)",
)
def mellin_transform_of_the_cauchy_kernel(slip: Slip) -> Iterator[Step]:
    parts = {-c - I * sigma: 1 / (2 * pi * I), -c + I * sigma: slip(-1, 1) / (2 * pi * I)}
    yield same(sum(size / (omega + b) for b, size in parts.items()), kernel("cauchy"))
    basis = mellin_basis(slip(-s, s), omega)
    transform = sum(size * beta_integral(basis, omega, b) for b, size in parts.items())
    yield equal(transform, kernel_transform("cauchy"))


@identity(
    "proved",
    "for the Gaussian, κ̂ = (√2σ)^ν e^(−z²) [Γ(ν/2) ₁F₁(ν/2; ½; z²)"
    " + 2z Γ((ν+1)/2) ₁F₁((ν+1)/2; 3/2; z²)]/(4πσ)",
    assumptions="σ > 0, z = c/(√2σ) > 0; ν = ½ − is, s real",
    equation="eq. (20)",
    method="the exponential series of e^(cω/σ²), termwise by Fubini's theorem, and Euler's integral"
    " for Γ; even and odd terms have the first values and ratios of the two ₁F₁",
)
def mellin_transform_of_the_gaussian(slip: Slip) -> Iterator[Step]:
    z, w = c / (sqrt(2) * sigma), Symbol("w", positive=True)
    energy = sigma * sqrt(2 * w)
    rest = exp(-(z**2)) * exp(-w) / (sigma * sqrt(2 * pi))
    yield same(kernel("gaussian", energy), rest * exp(2 * z * sqrt(w)))
    basis = energy ** (_NU - 1) / sqrt(2 * pi)
    yield same(basis, mellin_basis(-s, energy))
    integrand = rest * basis * energy.diff(w) * (2 * z * sqrt(w)) ** n / gamma(n + 1)
    summand = gamma_integral(integrand.expand(power_base=True, power_exp=False, mul=False), w)
    transform = kernel_transform("gaussian")
    even, odd = sorted(transform.atoms(hyper), key=lambda series: series.bq[0])
    for series, other, parity in (even, odd, 0), (odd, even, slip(1, 2)):
        yield same(transform.xreplace({series: 1, other: 0}), summand.subs(n, parity))
        ours = step_ratio(summand.subs(n, slip(2, 4) * k + parity))
        yield equal(ours, step_ratio(term(series)), rational)


@identity(
    "proved",
    "for the step, √2π κ̂ = −σ^ν Γ(ν) Li_ν(−e^(c/σ))",
    assumptions="σ > 0, c real; ν = ½ − is, s real",
    equation="eq. (20)",
    method="for c < 0 the geometric series, termwise by Fubini's theorem, gives the series that"
    " defines Li; both sides are analytic in c along the real line",
)
def mellin_transform_of_the_step(slip: Slip) -> Iterator[Step]:
    depth = Symbol("depth", positive=True)
    ratio = exp(-(omega + depth) / sigma)
    # The series alternates: it is its even terms less its odd ones.
    even, odd = (geometric_sum((ratio ** (2 * n + j)).powsimp(), n) for j in (1, 2))
    yield same(even - slip(odd, -odd), kernel("step", c=-depth))
    summand = (-1) ** n * gamma_integral(ratio ** (n + 1) * mellin_basis(-s, omega), omega)
    transform = kernel_transform("step", c=-depth)
    (function,) = transform.atoms(polylog)
    order, argument = function.args
    defining = argument ** (n + 1) / (n + slip(1, 2)) ** order
    yield equal(summand / transform.xreplace({function: defining}), 1)


@identity(
    "proved",
    "∫_T^∞ dω κ e^(−rω) = ½ e^(r²σ²/2 − rc) erfc(((T−c)/σ + rσ)/√2) for the Gaussian; at r = T = 0"
    " that is the half-Gaussian's norm",
    assumptions="σ > 0; c, r and T real",
    equation="lemma 25",
    method="it is the antiderivative that vanishes at T = ∞",
)
def laplace_transform_of_the_gaussian(slip: Slip) -> Iterator[Step]:
    rate, threshold = symbols("r T", real=True)
    z = (threshold - c) / sigma + slip(rate, -rate) * sigma
    value = exp((rate * sigma) ** 2 / slip(2, 1) - rate * c) * erfc(z / sqrt(2)) / 2
    yield same(value.diff(threshold), -kernel("gaussian", threshold) * exp(-rate * threshold))
    yield holds(z.diff(threshold).is_positive and erfc(oo) == 0)
    yield same(kernel("gaussian") / kernel("half-gaussian"), value.subs({rate: 0, threshold: 0}))


@identity(
    "proved",
    "∫_T^∞ dω κ e^(−rω) = e^(−rT) Im[e^ζ E₁(ζ)]/π for the Cauchy kernel, with ζ = r(T − c − iσ)",
    assumptions="c, σ, r > 0; T real",
    equation="lemma 25",
    method="it is the antiderivative that vanishes at T = ∞, since E₁ does (DLMF 6.12.1) and ζ"
    " stays off its cut",
)
def laplace_transform_of_the_cauchy_kernel(slip: Slip) -> Iterator[Step]:
    rate, threshold = Symbol("r", positive=True), Symbol("T", real=True)
    zeta = rate * (threshold - c - slip(I, -I) * sigma)
    yield holds(zeta.as_real_imag()[1].is_nonzero)
    slope = (exp(zeta - rate * threshold).expand() * expint(1, zeta)).diff(threshold)
    imaginary = (slope - slope.subs(I, -I)).expand(func=True) / (2 * I)
    yield same(imaginary / slip(pi, 1), -kernel("cauchy", threshold) * exp(-rate * threshold))


@identity(
    "proved",
    "∫_x^∞ φ² is √π erfc(x)/2, (π/2 − arctan x − x/(1+x²))/2 and log(1+e^(−x)) − 1/(1+e^x) for the"
    " shapes φ of the Gaussian, the Cauchy kernel and the step",
    assumptions="x real",
    equation="lemma 31",
    method="each is the antiderivative that vanishes at infinity",
)
def norms_of_the_kernels(slip: Slip) -> Iterator[Step]:
    x = Symbol("x", real=True)
    for name, height, norm in (
        ("gaussian", 1 / sqrt(2 * pi), sqrt(pi) * erfc(x) / slip(2, 1)),
        ("cauchy", 1 / pi, (pi / 2 - atan(x) - slip(x, -x) / (1 + x**2)) / 2),
        ("step", 1, log(1 + exp(-x)) - slip(1, 2) / (1 + exp(x))),
    ):
        yield same(norm.diff(x), -((kernel(name, x, 0, 1) / height) ** 2))
        yield equal(norm.limit(x, oo), 0)
