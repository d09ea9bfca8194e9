"""Classical integrals, for the continuum identities.

Each rule checks its own hypotheses. If one cannot be shown it returns NaN, which equals nothing.
"""

from functools import cache

from sympy import (
    I,
    Mul,
    S,
    cancel,
    exp,
    expand,
    expand_func,
    expand_log,
    gamma,
    log,
    nan,
    pi,
    re,
    sin,
    together,
    uppergamma,
)
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from precise_ilt.symbolic import eigenvalue, mellin_factor, s
from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.steps import Step, equal
from verification.identities.tools.theorems import Theorem, cite


def exponentials(expression: Expr) -> Expr:
    """Circular and hyperbolic functions and symbolic powers, all in terms of exp."""
    return (
        S(expression)
        .replace(
            lambda e: isinstance(e, TrigonometricFunction | HyperbolicFunction),
            lambda e: e.rewrite(exp),
        )
        .replace(
            lambda e: e.is_Pow and not e.exp.is_Rational,
            lambda e: exp(expand(e.exp * expand_log(log(e.base), factor=True))),
        )
        .replace(exp, lambda argument: expand(exp(expand(argument))))
    )


def _numerator(expression: Expr) -> Expr:
    expression = expression.replace(gamma, lambda w: expand_func(gamma(expand(w))))
    top, bottom = together(exponentials(expression)).as_numer_denom()
    return nan if any(expand(part) == 0 for part in Mul.make_args(bottom)) else expand(top)


def same(left: Expr, right: Expr) -> Step:
    """`equal`, by clearing denominators and multiplying out: nothing is left to `simplify`."""
    return equal(left, right, _numerator)


@cache
def with_eigenvalue(expression: Expr, s: Expr = s) -> Expr:
    """λ_s* written as |λ_s|²/λ_s, by eigenvalue-is-the-squared-factor."""
    expression = expression.replace(gamma, lambda w: expand_func(gamma(expand(w))))
    return expression.xreplace({mellin_factor(-s): eigenvalue(s) / mellin_factor(s)})


@cache
def power_and_rate(f: Expr, x: Expr) -> tuple[Expr, Expr]:
    """The ν and r for which the product f is a constant times x^(ν−1) e^(−rx)."""
    varying = [part for part in Mul.make_args(f) if part.has(x)]
    slope = expand(sum(cancel(x * part.diff(x) / part) for part in varying))
    rate = -slope.diff(x)
    return (nan, nan) if rate.has(x) else (expand(slope + rate * x + 1), rate)


def gamma_integral(f: Expr, x: Expr, start: Expr = 0) -> Expr:
    """∫ f dx from `start` to ∞, for f ∝ x^(ν−1) e^(−rx): Euler's integral (DLMF 5.2.1, 8.2.2)."""
    nu, rate = power_and_rate(f, x)
    if not (rate.is_positive and (S(start).is_positive or (start == 0 and re(nu).is_positive))):
        return nan
    constant = (f * exp(rate * x)).subs(x, 1).powsimp()
    return constant * (gamma(nu) if start == 0 else uppergamma(nu, rate * start)) / rate**nu


def beta_integral(f: Expr, x: Expr, b: Expr) -> Expr:
    """∫₀^∞ f/(x + b) dx, for f ∝ x^(ν−1): DLMF 5.12.3, continued in b to the cut plane."""
    cite(Theorem.BETA)
    nu, rate = power_and_rate(f, x)
    off_the_cut = b.is_positive or b.as_real_imag()[1].is_nonzero
    if not (rate == 0 and re(nu).is_positive and re(1 - nu).is_positive and off_the_cut):
        return nan
    return f.subs(x, 1) * b ** (nu - 1) * pi / sin(expand(pi * nu))


def geometric_sum(term: Expr, n: Expr) -> Expr:
    """Σ term over n ≥ 0, if it is geometric with a ratio between 0 and 1."""
    rate = expand(cancel(term.diff(n) / term))
    return term.subs(n, 0) / (1 - exp(rate)) if rate.is_negative and not rate.has(n) else nan


@cache
def residue_term(top: Expr, bottom: Expr, pole: Expr) -> Expr:
    """2πi times the residue in s of top/bottom, for an entire top and a simple zero of bottom."""
    if same(bottom.subs(s, pole), 0) is not True:
        return nan
    return 2 * pi * I * (top / bottom.diff(s)).subs(s, pole)
