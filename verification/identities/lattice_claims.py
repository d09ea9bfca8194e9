"""What the paper claims for the lattice coefficients, tried on certified values."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from flint import arb
from sympy import MatrixSymbol, exp, symbols

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import plus_minus, precision
from precise_ilt.symbolic import a, alpha, n, omega
from verification.identities.tools.calculus import gamma_integral, same
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.steps import below, enclosure, holds


def _approaches(
    lattice: Callable[..., Any], limit: ilt.Certified, power: int, most: float
) -> Iterator[Step]:
    """Over a^power the difference is small at each a, and does not die away either."""
    with precision(100):
        scaled = [
            abs(enclosure(lattice(a=Fraction(1, 2**k))) - enclosure(limit)) * 2 ** (k * power)
            for k in range(1, 11)
        ]
    yield from (below(size, most) for size in scaled)
    yield below(arb(most / 10), sum(scaled[-4:], arb(0)) / 4)


@identity(
    "enclosed",
    "|ḡ − g|/a² < 1.1 and |δ̄ − δ|/a² < 0.1, and neither tends to 0",
    assumptions="a = 2⁻¹ … 2⁻¹⁰; α = 0.01, ω = 0.5; t = 1, ω′ = 0.75",
    equation="after eq. (29)",
    method="certified values",
)
def lattice_approaches_the_continuum_like_a_squared(slip: Slip) -> Iterator[Step]:
    for lattice, continuum, point, most in (
        (ilt.lattice_coefficients, ilt.continuum_coefficients, (1, "0.5", "0.01"), 1.1),
        (ilt.lattice_delta, ilt.continuum_delta, ("0.5", "0.75", "0.01"), 0.1),
    ):
        yield from _approaches(partial(lattice, *point), continuum(*point), slip(2, 1), most)


@identity(
    "enclosed",
    "for C = e^(−t) and a Gaussian κ, a Σ_t ḡ_κ C misses ρ_κ = κ(1) ≈ 0.8 by less than 0.1, 0.02"
    " and 0.001 as α falls; a Σ_t g_κ C misses it by more than 0.7, 10 and 200",
    assumptions="α = 1e-4, 1e-8, 1e-16; a = ½; c = 1, σ = ½",
    equation="after eq. (29)",
    method="the first sum is δ̄_κ(1). In the second, |g_κ| < 3/α for t ≥ 1 bounds the times beyond"
    " 48, since ∫κ/√ω < 3 and ∫|λ_s| ds < 2π",
)
def only_the_lattice_coefficients_recover_the_density(slip: Slip) -> Iterator[Step]:
    smeared: dict[str, Any] = {"omega": 1, "kernel": "gaussian", "sigma": "0.5", "digits": 15}
    for exponent, near, far in (4, 0.1, 0.7), (8, 0.02, 10), (16, 0.001, 200):
        regulator, mass = f"1e-{exponent}", slip(1, 2) if exponent == 4 else 1
        on_lattice = ilt.lattice_delta(omega2=mass, alpha=regulator, a="0.5", **smeared)
        with precision(100):
            truth = (2 / arb.pi()).sqrt()
            yield below(abs(enclosure(on_lattice) - truth), near)
        rows = ilt.table(ilt.continuum_coefficients, t="0.5:48:0.5", alpha=regulator, **smeared)
        with precision(100):
            total = sum(enclosure(row.value) * arb(-float(row.t)).exp() for row in rows) / 2
            tail = plus_minus(3 * 10**exponent * arb(-48).exp())
            yield below(arb(far), abs(total + tail - truth))


@identity(
    "enclosed",
    "the least-squares g on t ≤ tmax approaches ḡ: each doubling of tmax halves the difference at"
    " least, down to 0.0121 of ḡ = 18.687",
    assumptions="tmax = 8, 16, … 256; t = 3, ω = 0.5, α = 1e-4, a = 1",
    equation="before “Finite temporal domain”",
    method="certified values",
)
def truncated_solves_approach_the_lattice_coefficients(slip: Slip) -> Iterator[Step]:
    limit = ilt.lattice_coefficients(slip(3, 4), "0.5", "1e-4")
    solves = [ilt.finite_coefficients(3, "0.5", "1e-4", 2**k, digits=12) for k in range(3, 9)]
    with precision(100):
        gaps = [abs(enclosure(solve) - enclosure(limit)) for solve in solves]
    yield from (below(2 * after, before) for before, after in pairwise(gaps))
    yield below(gaps[-1], 0.0121)


@identity(
    "proved",
    "on t = a … tmax, ∫ dω [κ − a Σ g_t e^(−tω)]² + α a Σ g_t² is least where (aA + α) g = f, with"
    " A = 1/(t+t′); and aA is the Hilbert matrix, whose inverse with α is that of eq. (27)",
    assumptions="α ≥ 0, any tmax; f_t = ∫ dω κ e^(−tω)",
    equation="eq. (S6), eq. (S7), eq. (S15)",
    method="the square is completed; aA + α is a Gram matrix of independent functions, so positive",
)
def lattice_least_squares_is_tikhonov(slip: Slip) -> Iterator[Step]:
    m, size = symbols("m N", integer=True, nonnegative=True)
    overlap = gamma_integral(exp(-a * (n + 1) * omega) * exp(-a * (m + 1) * omega), omega)
    yield same(a * overlap, 1 / (n + m + slip(2, 1)))
    gram = MatrixSymbol("A", size, size)
    best, step = (MatrixSymbol(name, size, 1) for name in "gh")
    f = a * gram * best + slip(alpha, alpha / a) * best

    def cost(g: Any) -> Any:
        return a**2 * g.T * gram * g + alpha * a * g.T * g - a * (g.T * f + f.T * g)

    square = a**2 * step.T * gram * step + alpha * a * step.T * step
    excess = (cost(best + step) - cost(best) - square).doit().expand().subs(gram.T, gram).doit()
    yield holds(excess.expand().is_ZeroMatrix)
