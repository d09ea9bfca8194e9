"""The Hilbert matrix, infinite and finite, and the lattice metric."""

from collections.abc import Iterator

from sympy import Symbol, cancel, exp, expand, gamma, integrate, oo, pi, re, sin, solve, symbols

from precise_ilt.symbolic import (
    a,
    eigenvalue,
    hahn_function,
    hilbert_eigenvector,
    lattice_metric,
    n,
    omega,
    omega2,
)
from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.lattice_notation import (
    energy_basis_in_q,
    energy_basis_scale,
    generating_in,
    mu,
    operator,
    operator_ratio,
    q,
    recurrence,
    y,
)
from verification.identities.tools.series import reflected, split
from verification.identities.tools.steps import equal, holds


@identity(
    "proved",
    "Σ_n x_n^μ/(n+m+2) = (π/sin πμ) x_m^μ = |λ_s|² x_m^μ",
    assumptions="m = 0, 1, 2, …; μ = ½ + is, s real",
    equation="eq. (S15)",
    method="with G = Σ q^(n+1) F_n (generating-function-links-the-bases), the sum is"
    " |λ_s|² ∫₀¹ q^m G dq; it converges absolutely by Darboux's method, as the exponents of G at"
    " q = 1 have real part −½. By parts, the integral obeys the recurrence of F_m, and at m = 0"
    " it is Euler's beta integral with Gauss's sum (Gradshteyn and Ryzhik 7.512.4)",
)
def hilbert_eigenvalue_equation(slip: Slip) -> Iterator[Step]:
    m = Symbol("m", integer=True, nonnegative=True)
    yield equal(integrate(q ** (m + n + 1), (q, 0, 1)), 1 / (n + m + slip(2, 1)))
    yield equal(hilbert_eigenvector(), eigenvalue() * hahn_function())

    # m = 0, with G in the form of eq. (23): ∫ q^(c−1) (1−q)^(μ−1) ₂F₁(a, b; c; q) dq.
    factor, series = split(energy_basis_in_q() / energy_basis_scale())
    (one, two), (c,) = series.ap, series.bq
    excess = c + mu - one - two
    yield holds(series.argument == q and all(re(w).is_positive for w in (c, mu, excess)))
    first = gamma(c) * gamma(mu) * gamma(excess) / (gamma(c + mu - one) * gamma(c + mu - two))
    yield equal(first, pi / sin(expand(pi * slip(mu, mu + 1))), reflected)
    yield equal(first, eigenvalue(), reflected)
    rest = Symbol("rest", positive=True)
    yield equal((factor / (q ** (c - 1) * (1 - q) ** (mu - 1))).subs(q, 1 - rest), 1)

    # Lagrange's identity: q^m (operator G) − G (recurrence q^m) is the derivative of `boundary`.
    yield equal(operator_ratio(generating_in(q)), -y)
    g, slope, curvature = symbols("g slope curvature")
    boundary = (1 - q) ** 2 * (q ** (m + 1) * slope - (m + 1) * q**m * g)
    derivative = boundary.diff(q) + boundary.diff(g) * slope + boundary.diff(slope) * curvature
    applied = q * ((1 - q) ** 2 * curvature - 2 * (1 - q) * slope)
    yield equal(derivative, q**m * applied - g * recurrence(lambda j: q**j, m))

    # The boundary term vanishes: G(0) = 0, and (1 − q)²G′ has a positive exponent at q = 1.
    yield equal(factor.subs(q, 0), 0)
    power = Symbol("power")
    indicial = cancel(expand((operator((1 - q) ** power) / (1 - q) ** power).subs(q, 1 - rest)))
    exponents = solve(indicial.subs(rest, 0) + y, power)
    yield holds([2 * re(w) for w in exponents] == [-1, -1])


@identity(
    "proved",
    "a Σ_n e^(−aω(n+1)) Ā_a(an, am) = ∫₀^∞ dω′ H̄_a(ω, ω′) e^(−aω′(m+1)),"
    " with Ā_a(an, am) = 1/(a(n+m+2))",
    assumptions="a, ω > 0; m = 0, 1, 2, …",
    equation="eq. (21), eq. (S27)",
    method="H̄ is a geometric series of positive terms, integrated termwise by Tonelli's theorem",
)
def hilbert_matrix_intertwines_the_lattice_metric(slip: Slip) -> Iterator[Step]:
    m = Symbol("m", integer=True, nonnegative=True)
    summand = a * exp(-a * (omega + omega2) * (n + 1))
    ratio = expand(summand.subs(n, n + 1) / summand).powsimp()
    yield holds(summand.is_positive and ratio.func == exp and ratio.exp.is_negative)
    yield equal(summand.subs(n, 0) / (1 - ratio), lattice_metric())
    integrand = (summand * exp(-a * omega2 * (m + slip(1, 0)))).powsimp()
    rate = -cancel(integrand.diff(omega2) / integrand)
    yield holds(rate.is_positive and not rate.has(omega2))
    integral = integrand.subs(omega2, 0) * integrate(exp(-q), (q, 0, oo)) / rate
    yield equal(integral, a * exp(-a * omega * (n + 1)) / (a * (n + m + slip(2, 1))))


@identity(
    "proved",
    "H_ij = 1/(i+j) commutes with the Jacobi matrix L_ii = b_{i−1} + b_i + 2i², L_{i,i+1} = −b_i,"
    " where b_i = i(i+1)(N−i)(N+i+1) > 0 for 0 < i < N",
    assumptions="1 ≤ i, j ≤ N, any N",
    equation="lemma 23",
    method="(LH)_ij is a rational function that is symmetric in i and j; b_0 = b_N = 0, so the"
    " first and last rows are no exception",
)
def tridiagonal_matrix_commutes_with_hilbert(slip: Slip) -> Iterator[Step]:
    i, j, size = symbols("i j N", positive=True)
    coupling = i * (i + 1) * (size - i) * (size + i + slip(1, 0))

    def b(row: Expr) -> Expr:
        return coupling.subs(i, row)

    yield holds(b(0) == 0 and b(size) == 0)
    yield holds(coupling.subs(size, i + j).is_positive)
    w = i + j
    product = (b(i - 1) + b(i) + slip(2, 1) * i**2) / w - b(i) / (w + 1) - b(i - 1) / (w - 1)
    yield equal(product, product.xreplace({i: j, j: i}), cancel)
    yield equal(product, 2 * i * j * (size * (size + 1) + i * j) / (w * (w**2 - 1)), cancel)
