"""Taking a claim apart. Each function accounts for the whole formula, or raises `NotShown`."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import product

from sympy import Add, Dummy, Integral, Limit, Mul, S, Sum, Tuple, ordered

from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.statement import Claim
from verification.identities.tools.steps import require


def outermost(expression: Expr) -> set[Expr]:
    """The integrals and sums that lie inside no other."""
    if isinstance(expression, Integral | Sum):
        return {expression}
    return set().union(*map(outermost, expression.args))


def coefficients(expression: Expr, parts: Iterable[Expr]) -> dict[Expr, Expr]:
    """The c_i for which the expression is Σ c_i·part_i, with nothing left over."""
    names = {part: Dummy() for part in ordered(parts)}
    form = S(expression).xreplace(names)
    found = {part: _coefficient(form, name) for part, name in names.items()}
    require(form.xreplace(dict.fromkeys(names.values(), S.Zero)) == 0)
    require(not Tuple(*found.values()).has(*names.values()))
    return found


def _coefficient(form: Expr, name: Expr) -> Expr:
    """The derivative, without the cost of `diff` on the factors that are constant."""
    if not form.has(name) or form == name:
        return S(int(form == name))
    if form.is_Add:
        return Add(*(_coefficient(term, name) for term in form.args))
    require(form.is_Mul)
    constant, rest = form.as_independent(name, as_Add=False)
    require(not rest.is_Mul)
    return constant * _coefficient(rest, name)


@cache
def _body(expression: Expr, kind: type, limits: tuple[Expr, ...]) -> Expr:
    total = S.Zero
    for node, factor in coefficients(expression, outermost(expression)).items():
        require(node.func == kind and node.limits == (limits,))
        require(limits[0] not in factor.free_symbols)
        total += factor * node.function
    return total


def integrand(expression: Expr, *limits: Expr) -> Expr:
    """The f for which the expression, linear in integrals with these limits, is ∫ f."""
    return _body(expression, Integral, limits)


def summand(expression: Expr, *limits: Expr) -> Expr:
    """The f for which the expression, linear in sums with these limits, is Σ f."""
    return _body(expression, Sum, limits)


@cache
def under_the_limit(expression: Expr, variable: Expr, point: Expr) -> Expr:
    """The f for which the expression is the limit of f at this point."""
    ((limit, factor),) = coefficients(expression, expression.atoms(Limit)).items()
    require(limit.args[1:3] == (variable, point) and variable not in factor.free_symbols)
    return factor * limit.args[0]


def terms(expression: Expr, variable: Expr) -> list[Expr]:
    """Products that add up to the expression, with no sum among the factors that vary."""
    if expression.is_Add and expression.has(variable):
        return [term for part in expression.args for term in terms(part, variable)]
    if expression.is_Mul:
        choices = product(*(terms(factor, variable) for factor in expression.args))
        return [Mul(*factors) for factors in choices]
    return [expression]


@cache
def evaluated(expression: Expr, rule: Callable[..., Expr], *hints: Expr) -> Expr:
    """Each outermost integral or sum replaced by the value that the rule finds for it."""
    return expression.xreplace({node: rule(node, *hints) for node in outermost(expression)})


@cache
def as_multiple(node: Expr, known: Claim) -> Expr:
    """The value of a sum or integral whose body is a constant times that of the known left side."""
    (limits,) = node.limits
    ratio = (node.function / _body(known.left, node.func, limits)).powsimp()
    require(limits[0] not in ratio.free_symbols)
    return ratio * known.right


def rewritten(expression: Expr, known: Claim) -> Expr:
    """A product, with the known left side exchanged for the right one."""
    return expression / known.left * known.right
