"""Where the paper misleads: a counterexample to the printed form, and the form that holds."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from flint import arb
from sympy import I, Integral, Symbol, cosh, exp, expand, oo, pi, sqrt, symbols

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.symbolic import (
    alpha,
    continuum_coefficients,
    continuum_delta,
    eigenvalue,
    mellin_basis,
    mellin_factor,
    omega,
    omega2,
    regular_inverse,
    s,
    t,
)
from verification.identities.tools.calculus import (
    beta_integral,
    gamma_integral,
    same,
    with_eigenvalue,
)
from verification.identities.tools.identity import Slip, Step, identity
from verification.identities.tools.steps import below, enclosure, equal, holds


@identity(
    "proved",
    "A_α = 1/(t+t′) + αδ(t−t′) multiplies u_s by |λ_s|² + α, so it is ⟨t|S_α⁻¹|t′⟩. The printed"
    " ⟨t|S_α|t′⟩ multiplies u_0 by 1/(π+α), which is less",
    assumptions="α, t > 0; s real",
    equation="eq. (S8), eq. (13)",
    method="Euler's beta integral",
)
def erratum_a_is_the_inverse_of_s(slip: Slip) -> Iterator[Step]:
    other = Symbol("t2", positive=True)
    factor = beta_integral(mellin_basis(s, other), other, t) / mellin_basis() + alpha
    in_s = 1 / (eigenvalue() + alpha)
    yield same(factor, in_s ** slip(-1, 1))
    yield holds(expand((factor / in_s).subs(s, 0).simplify() - 1).is_positive)


@identity(
    "proved",
    "δ_α(ω, ω′) = ∫ dt ⟨ω|S_α|t⟩⟨t|ω′⟩. With the printed ⟨t|ω⟩ the right side is δ_α(ω, ω), which"
    " does not fall to 0 as ω′ → ∞ and the left side does",
    assumptions="α, ω, ω′ > 0",
    equation="after eq. (16)",
    method="Euler's integral for Γ; the integrand at ω′ = ω is positive, and otherwise it has the"
    " same modulus times √(ω/ω′)",
)
def erratum_the_last_omega_has_a_prime(slip: Slip) -> Iterator[Step]:
    right, printed = (
        with_eigenvalue(gamma_integral(continuum_coefficients().function * exp(-rate * t), t))
        for rate in (slip(omega2, omega), omega)
    )
    yield same(right, continuum_delta().function)
    diagonal = eigenvalue() / (eigenvalue() + alpha) / (2 * pi * omega)
    yield same(printed, diagonal)
    yield holds(diagonal.is_positive)
    delta = continuum_delta().function
    yield same(delta * delta.conjugate(), diagonal**2 * omega / omega2)


@identity(
    "proved",
    "the integrand of eq. (11) has a modulus that tends to 1/(2πα√(ωω′)), so the integral diverges."
    " As a distribution, H_α⁻¹ = (δ − δ_α)/α",
    assumptions="α, ω, ω′ > 0",
    equation="eq. (11), lemma 15",
    method="the integrand less that of δ/α (mellin-basis-is-complete) is that of −δ_α/α",
)
def erratum_the_inverse_is_a_distribution(slip: Slip) -> Iterator[Step]:
    waves = mellin_basis(-s, omega) * mellin_basis(s, omega2)
    yield same(waves * waves.conjugate(), 1 / (4 * pi**2 * omega * omega2))
    yield same((1 / (eigenvalue() + alpha)).limit(s, oo), 1 / alpha)
    factor, integral = regular_inverse().as_independent(Integral)
    regular = waves / (eigenvalue() + alpha) - waves / slip(alpha, 1)
    yield same(regular, factor * integral.function)


@identity(
    "proved",
    "for p = 0, q = 3 and α = 24π/cosh(π√23/2) = 0.08067…, the denominator of eq. (18) has a"
    " simple zero at s = √23/2, so the integral does not exist. For p = q it is at least α",
    assumptions="s real",
    equation="eq. (18)",
    method="Γ(z+1) = zΓ(z) and Euler's reflection formula; the numerator has no zeros",
)
def erratum_p_and_q_can_put_a_pole_on_the_contour(slip: Slip) -> Iterator[Step]:
    product = with_eigenvalue(mellin_factor(s, 0) * mellin_factor(-s, slip(3, 2)))
    root = sqrt(slip(23, 19)) / 2
    yield same(product.subs(s, root), -slip(24, 12) * pi / cosh(pi * root))
    phase = expand(product / eigenvalue()).as_real_imag()[1]
    yield holds(phase.diff(s).subs(s, root).is_nonzero)
    p = Symbol("p", real=True)
    yield same(mellin_factor(-s, p), mellin_factor(s, p).conjugate())


@identity(
    "proved",
    "with t = e^η, u_s* u_s′ dt = e^(iη(s′−s)) dη/2π, not e^(iη(s−s′)) dη/2π. The integral is"
    " δ(s − s′) either way",
    assumptions="s, s′, η real",
    equation="eq. (S1)",
    method="substitution; the two differ at η(s − s′) = π/2, and η → −η takes one to the other",
)
def erratum_the_sign_in_the_orthogonality(slip: Slip) -> Iterator[Step]:
    eta, other = symbols("eta s2", real=True)
    integrand = (t * mellin_basis(-s) * mellin_basis(other)).subs(t, exp(eta))
    printed = exp(I * eta * (s - other)) / (2 * pi)
    yield same(integrand, printed.subs(eta, slip(-eta, eta)))
    yield holds(equal(integrand, printed) is False)
    yield same((integrand / printed).subs({eta: 1, s: other + pi / 2}), -1)


@identity(
    "enclosed",
    "for α > π the cutoff effects are larger than O(a²): |ḡ − g|/a² grows by more than 1.7 with"
    " each halving of a, and the factor nears 4^(1−d₀) = 1.738…, with d₀ = 1 − arccos(π/α)/π",
    assumptions="a = 2⁻¹ … 2⁻¹²; α = 10, t = 1, ω = 0.5",
    equation="after eq. (29)",
    method="certified values",
)
def erratum_a_large_regulator_slows_the_continuum_limit(slip: Slip) -> Iterator[Step]:
    point = 1, "0.5", slip(10, 1)
    limit = ilt.continuum_coefficients(*point)
    values = [ilt.lattice_coefficients(*point, a=Fraction(1, 2**k)) for k in range(1, 13)]
    with precision(100):
        gaps = [enclosure(value) - enclosure(limit) for value in values]
        growth = [4 * after / before for before, after in pairwise(gaps)]
        yield from (below(arb(1.7), factor) for factor in growth)
        yield below(abs(growth[-1] - 4 ** ((arb.pi() / 10).acos() / arb.pi())), 0.001)
