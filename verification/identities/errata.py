"""Where the paper misleads: a counterexample to the printed form, and the form that holds."""

from collections.abc import Iterator

from sympy import (
    DiracDelta,
    I,
    Integral,
    Limit,
    S,
    Symbol,
    conjugate,
    cosh,
    exp,
    oo,
    pi,
    sqrt,
)

from precise_ilt import symbolic
from precise_ilt.symbolic import alpha, omega, omega2, s, t
from verification.identities.tools.calculus import (
    same,
    with_eigenvalue,
)
from verification.identities.tools.identity import identity
from verification.identities.tools.modes import same_in_modes
from verification.identities.tools.notation import (
    LINE,
    Lam,
    P,
    delta,
    g,
    lam,
    laplace,
    over,
    s2,
    t2,
    u,
)
from verification.identities.tools.operators import (
    evaluated,
    integrand,
    outermost,
    under_the_limit,
)
from verification.identities.tools.rules import (
    beta,
    fourier,
    limit_of,
    same_delta,
)
from verification.identities.tools.statement import Claim, Modulus, define, unfold
from verification.identities.tools.steps import Step, positive, require
from verification.identities.tools.theorems import Theorem

_g = g(t, omega, alpha, 0, 0)
_WAVES = u(-s, omega) * u(s, omega2)


@identity(
    Claim(over(u(s, t2) / (t + t2), t2) + alpha * u(s, t), "=", (Lam(s) + alpha) * u(s, t)),
    Claim(1 / (Lam(0) + alpha), "<", Lam(0) + alpha),
    equation="eq. (S8), eq. (13)",
    method="the left side of the first is A applied to u. The second compares, at s = 0, the"
    " eigenvalue of S with that of A",
    cites=[Theorem.BETA],
)
def erratum_a_is_the_inverse_of_s(image: Claim, order: Claim) -> Iterator[Step]:
    yield same(evaluated(image.left, beta, t), image.right)
    yield positive(order.right - order.left)


_DIAGONAL = delta(omega, omega, alpha)


@identity(
    Claim(laplace(_g, t, omega2), "=", delta(omega, omega2, alpha)),
    Claim(laplace(_g, t, omega), "=", _DIAGONAL),
    Claim(0, "<", _DIAGONAL),
    Claim(Modulus(delta(omega, omega2, alpha)), "≤", sqrt(omega / omega2) * _DIAGONAL),
    equation="after eq. (16)",
    method="Euler's integral for Γ gives the printed form, which is the second. Its integrand is"
    " positive, and that at ω₂ has the same modulus times √(ω/ω₂)",
    cites=[Theorem.FUBINI, Theorem.TRIANGLE],
)
def erratum_the_last_omega_has_a_prime(
    right: Claim, printed: Claim, sign: Claim, fall: Claim
) -> Iterator[Step]:
    yield same_in_modes(right.left, right.right)
    yield same_in_modes(printed.left, printed.right)
    yield positive(integrand(sign.right - sign.left, *LINE))
    require(isinstance(fall.left, Modulus))
    body, majorant = integrand(fall.left.args[0], *LINE), integrand(fall.right, *LINE)
    yield same(body * conjugate(body), majorant**2)
    yield positive(majorant)


_INVERSE = _WAVES / (Lam(s) + alpha)
_regular = define("R", symbolic.regular_inverse, omega, omega2, alpha)


@identity(
    Claim(
        Limit(_INVERSE * conjugate(_INVERSE), s, oo),
        "=",
        1 / (4 * pi**2 * alpha**2 * omega * omega2),
    ),
    Claim(
        Integral(_INVERSE, LINE),
        "=",
        DiracDelta(omega - omega2) / alpha + _regular(omega, omega2, alpha),
    ),
    equation="eq. (11), lemma 15",
    method="the integrand of eq. (11) less that of R is a plane wave",
    cites=[Theorem.FOURIER],
)
def erratum_the_inverse_is_a_distribution(size: Claim, value: Claim) -> Iterator[Step]:
    square = 1 / (4 * pi**2 * omega * omega2 * (unfold(Lam(s)) + alpha) ** 2)
    yield same(under_the_limit(size.left, s, oo), square)
    yield same(limit_of(square, s, oo), size.right)
    singular = value.right.xreplace(dict.fromkeys(outermost(value.right), S.Zero))
    wave = unfold(_WAVES) / alpha
    yield same(integrand(value.left - value.right + singular, *LINE), wave)
    yield same_delta(fourier(wave, s), singular, omega2, omega)


_ROOT = sqrt(23) / 2
_p = Symbol("p", real=True)


@identity(
    Claim(
        g(t, omega, alpha, 0, 3),
        "=",
        Integral(u(-s, omega) * lam(s, 0) * u(-s, t) * t**3 / (P(s, 0, 3) + alpha), LINE),
    ),
    Claim(P(_ROOT, 0, 3), "=", -24 * pi / cosh(pi * _ROOT)),
    Claim((P(s, 0, 3) - conjugate(P(s, 0, 3))) / (2 * I), "=", Lam(s) * s * (s**2 - _ROOT**2)),
    Claim(P(s, _p, _p), "=", lam(s, _p) * conjugate(lam(s, _p))),
    equation="eq. (18)",
    method="Γ(z+1) = zΓ(z) and Euler's reflection formula. The second formula gives the α at which"
    " the denominator has a zero, and the third its imaginary part",
)
def erratum_p_and_q_can_put_a_pole_on_the_contour(
    form: Claim, zero: Claim, phase: Claim, square: Claim
) -> Iterator[Step]:
    yield same(integrand(form.left, *LINE), integrand(form.right, *LINE))
    yield same(with_eigenvalue(zero.left, _ROOT), zero.right)
    yield same(with_eigenvalue(phase.left), phase.right)
    yield same(square.left, square.right)


_eta = Symbol("eta", real=True)
_SUBSTITUTED = exp(_eta) * conjugate(u(s, exp(_eta))) * u(s2, exp(_eta))
_PRINTED = exp(I * _eta * (s - s2)) / (2 * pi)


@identity(
    Claim(_SUBSTITUTED, "=", _PRINTED.subs(_eta, -_eta)),
    Claim(_SUBSTITUTED, "=", -_PRINTED).at({_eta: S.One, s: s2 + pi / 2}),
    equation="eq. (S1)",
    method="the substitution t = e^η. The second is a point at which it is minus the printed form",
)
def erratum_the_sign_in_the_orthogonality(*claims: Claim) -> Iterator[Step]:
    for claim in claims:
        yield same(claim.left, claim.right)
