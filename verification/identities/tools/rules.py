"""Rules that evaluate an integral or sum as it stands in a claim, once its hypotheses are shown."""

from collections.abc import Callable
from functools import cache

from sympy import (
    Add,
    DiracDelta,
    Dummy,
    Function,
    I,
    Integral,
    Mul,
    S,
    Sum,
    atan,
    cancel,
    cos,
    erfc,
    exp,
    expand,
    expint,
    log,
    nan,
    oo,
    pi,
    preorder_traversal,
    re,
    sin,
)

from precise_ilt.symbolic.symbols import Expr, s
from verification.identities.tools.calculus import (
    beta_integral,
    exponentials,
    gamma_integral,
    geometric_sum,
    residue_term,
    same,
)
from verification.identities.tools.operators import coefficients, integrand, outermost, terms
from verification.identities.tools.steps import Step, require
from verification.identities.tools.theorems import Theorem, cite


def _to_infinity(node: Expr, kind: type) -> tuple[Expr, Expr]:
    ((variable, start, end),) = node.limits
    require(isinstance(node, kind) and end == oo)
    return variable, start


def _found(value: Expr) -> Expr:
    require(not S(value).has(nan))
    return value


@cache
def euler(integral: Expr) -> Expr:
    """The integrals that define Γ(ν) and Γ(ν, x)."""
    x, start = _to_infinity(integral, Integral)
    return Add(*(_found(gamma_integral(f, x, start)) for f in terms(integral.function, x)))


@cache
def beta(integral: Expr, *shifts: Expr) -> Expr:
    """∫₀^∞ of a power over Π (x + shift), by partial fractions."""
    x, start = _to_infinity(integral, Integral)
    require(start == 0)
    factors = Mul.make_args(integral.function)
    fraction = Mul(*(f for f in factors if f.has(x) and f.is_rational_function(x)))
    top = integral.function / fraction * cancel(fraction * expand(Mul(*(x + b for b in shifts))))
    return sum(
        _found(beta_integral(top, x, b)) / Mul(*(other - b for other in shifts if other != b))
        for b in shifts
    )


@cache
def geometric(series: Expr) -> Expr:
    n, start = _to_infinity(series, Sum)
    return _found(geometric_sum(series.function.subs(n, n + start), n))


@cache
def by_antiderivative(integral: Expr, primitive: Expr) -> Expr:
    """The fundamental theorem of calculus, for a primitive with no pole or cut on its path."""
    ((x, start, end),) = integral.limits
    require(isinstance(integral, Integral))
    require(all(_is_smooth(part) for part in preorder_traversal(primitive) if part.has(x)))
    slope = primitive.diff(x).replace(expint, lambda order, z: expint(order, z).expand(func=True))
    require(same(slope, integral.function))
    return _value_at(primitive, x, end) - _value_at(primitive, x, start)


def _is_smooth(part: Expr) -> bool:
    if part.is_Pow:
        return bool(part.base.is_positive or (part.exp.is_Integer and part.exp > 0))
    if isinstance(part, log):
        return bool(part.args[0].is_positive)
    if isinstance(part, atan):
        return bool(part.args[0].is_real)
    if isinstance(part, expint):
        return bool(part.args[1].as_real_imag()[1].is_nonzero)
    return bool(part.is_Symbol or part.is_Add or part.is_Mul or isinstance(part, exp | erfc))


@cache
def _value_at(f: Expr, x: Expr, point: Expr) -> Expr:
    if not point.is_infinite:
        return f.subs(x, point)
    # E₁(z) is the tail of an integral of e^(−z)/z, and erfc that of a Gaussian.
    tails = [g for g in f.atoms(erfc, expint) if re(g.args[-1]).limit(x, point) == oo]
    if not f.xreplace({tail: Dummy() for tail in tails}).has(x):
        return _found(f.xreplace(dict.fromkeys(tails, S.Zero)))
    return _found(f.limit(x, point))


@cache
def limit_of(f: Expr, x: Expr, point: Expr) -> Expr:
    return f.limit(x, point)


@cache
def termwise(outer: Expr, rule: Callable[..., Expr], *hints: Expr) -> Expr:
    """An integral of integrals over s, in the other order and with the rule applied inside."""
    cite(Theorem.FUBINI)
    ((inner,),) = {node.limits for node in outermost(outer.function)}
    require(outer.variables[0] not in inner.free_symbols)
    body = integrand(outer.function, *inner)
    return Integral(rule(Integral(body, *outer.limits), *hints), inner)


def folded(f: Expr) -> Expr:
    """The integrand over s > 0 that has the integral of f over the line."""
    return f + f.subs(s, -s)


def by_residues(f: Expr, top: Expr, bottom: Expr, height: int, poles: list[Expr]) -> Expr:
    """∫ f ds, for f = top/bottom that a shift by i·height multiplies by a constant."""
    cite(Theorem.RESIDUES)
    require(same(f, top / bottom))
    upper_edge = cancel(exponentials((top / bottom).subs(s, s + height * I) * bottom / top))
    require(not upper_edge.has(s))
    return _found(sum(residue_term(top, bottom, pole) for pole in poles)) / (1 - upper_edge)


@cache
def fourier(f: Expr, x: Expr) -> Expr:
    """∫ f dx over the line, for a sum of plane waves."""
    cite(Theorem.FOURIER)
    require(not outermost(f))
    total = S.Zero
    for call in f.atoms(Function):
        if call.has(x):
            require(isinstance(call, exp | sin | cos) and _is_linear(call.args[0], x))
    for wave in Add.make_args(expand(exponentials(f))):
        frequency = expand(wave.diff(x) / (I * wave))
        require(not frequency.has(x) and frequency.is_real)
        total += 2 * pi * wave.subs(x, 0) * DiracDelta(frequency)
    return total


def _is_linear(f: Expr, x: Expr) -> bool:
    return bool(f.is_polynomial(x) and not f.diff(x).has(x))


@cache
def mellin_waves(expression: Expr, t: Expr) -> Expr:
    """An integral over t > 0 that t = e^η turns into Fourier's."""
    eta = Dummy(real=True)
    return fourier((t * integrand(expression, t, 0, oo)).subs(t, exp(eta)), eta)


def same_delta(left: Expr, right: Expr, x: Expr, root: Expr) -> Step:
    """Both are the same multiple of δ(x − root)."""
    return same(_strength(left, x, root), _strength(right, x, root))


@cache
def _strength(expression: Expr, x: Expr, root: Expr) -> Expr:
    total = S.Zero
    for delta, factor in coefficients(expression, expression.atoms(DiracDelta)).items():
        (argument,) = delta.args
        slope = argument.diff(x)
        require(argument.subs(x, root) == 0 and (slope.is_positive or slope.is_negative))
        total += (factor / abs(slope)).subs(x, root)
    return total
