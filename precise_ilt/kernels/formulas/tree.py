"""SymPy expressions as kernels: what is accepted, and the values of their trees as balls."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import sympy
from flint import arb

from precise_ilt.arithmetic.balls import ball, plus_minus, precision, working_bits
from precise_ilt.arithmetic.exact import rational
from precise_ilt.errors import InexactFloatWarning, InputError, excerpt, warn

Expression: TypeAlias = Any

ENERGY, CENTRE, WIDTH = sympy.symbols("w c sigma")
FUNCTIONS = ("exp", "log", "sin", "cos", "sinh", "cosh", "tanh", "erf", "erfc", "atan")
MAX_NODES = 400
MAX_DEPTH = 40
MAX_POWER = 1000
MAX_DIGITS = 4000
"""Of a number in a kernel, which Python must be able to print."""
MAX_ARGUMENT = "1e1000"

# Of a number that SymPy works out, once omega and sigma are put in.
_MAX_BITS = 2**21
_MAX_ROOT = 1000
_TOO_LONG = 10**MAX_DIGITS

_OPERATIONS = {sympy.Add, sympy.Mul, sympy.Pow, *(getattr(sympy, name) for name in FUNCTIONS)}


def checked(expression: Expression) -> Expression:
    """The same function in exact numbers and the plain symbols w, c and sigma."""
    replacements, pending = {}, [(expression, 0)]
    floats = []
    for _ in range(MAX_NODES):
        node, depth = pending.pop()
        if depth > MAX_DEPTH:
            raise InputError(f"a kernel may be nested at most {MAX_DEPTH} deep")
        if isinstance(node, sympy.Symbol):
            replacements[node] = {"c": CENTRE, "sigma": WIDTH}.get(node.name, ENERGY)
        elif isinstance(node, sympy.Float | sympy.Rational):
            replacements[node] = require_short_numbers(as_expression(rational(node)))
            floats += [node] * isinstance(node, sympy.Float)
        elif type(node) not in _OPERATIONS and node not in (sympy.pi, sympy.E):
            raise InputError(
                f"a kernel must be real and analytic, and {excerpt(node)} is not known to be. Use "
                f"numbers, pi, E, + - * / **, sqrt, {', '.join(FUNCTIONS)}"
            )
        pending += [(argument, depth + 1) for argument in node.args]
        if not pending:
            break
    else:
        raise InputError(f"a kernel may have at most {MAX_NODES} operations and operands")
    energies = sorted(str(old) for old, new in replacements.items() if new == ENERGY)
    if len(energies) != 1 and not expression.is_Number:
        raise InputError(
            "a kernel needs exactly one symbol, the energy w, besides c and sigma; it has "
            + (excerpt(", ".join(energies)) if energies else "none")
        )
    if floats:
        warn(
            InexactFloatWarning(
                f"the kernel has the float {floats[0]}, which counts at its binary value, and "
                "SymPy may have rounded on the way to it; pass the formula as text, such as "
                "kernel='exp(-0.1*w)', where decimals are exact"
            )
        )
    return require_short_numbers(substituted(expression, replacements))


def require_short_numbers(node: Expression) -> Expression:
    if any(max(abs(x.p), x.q) >= _TOO_LONG for x in node.atoms(sympy.Rational)):
        raise InputError(f"a number in a kernel may have at most {MAX_DIGITS:,} digits in full")
    return node


def as_expression(number: Any) -> Expression:
    return sympy.Rational(int(number.numerator), int(number.denominator))


def substituted(node: Expression, replacements: dict[Expression, Expression]) -> Expression:
    """Like `xreplace`, but SymPy is not left to work out a huge power."""
    if not node.args:
        return replacements.get(node, node)
    return applied(node.func, *(substituted(argument, replacements) for argument in node.args))


def applied(operation: Any, *operands: Expression) -> Expression:
    """One operation. SymPy simplifies it at once, so what that would cost is checked first."""
    if operation not in (sympy.Add, sympy.Mul):
        _require_moderate(operands[-1])
    if operation is sympy.exp:
        node = _power(sympy.E, *operands)
    else:
        node = _power(*operands) if operation is sympy.Pow else operation(*operands)
    if node.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        raise InputError("a kernel must be real and finite, but it divides by 0 or has log(0)")
    if node.has(sympy.I):
        raise _not_real()
    for power in node.atoms(sympy.Pow):
        _require_small_exponent(power.exp)
    return node


def _not_real() -> InputError:
    return InputError(
        "a kernel must be real and finite, but it takes a root or logarithm of a negative number"
    )


def _require_moderate(argument: Expression) -> None:
    """SymPy finds the sign of sin(x) or exp(x) with as many digits as x has before its point."""
    if argument.is_number:
        with precision(4096):  # enough for exp at the limit
            if abs(constant_value(argument)) > arb(MAX_ARGUMENT):
                raise InputError(f"a function's argument or a power may be at most {MAX_ARGUMENT}")


def _require_small_exponent(exponent: Expression) -> None:
    if exponent.is_Rational and abs(exponent) > MAX_POWER:
        raise InputError(f"a power in a kernel may be at most {MAX_POWER}; write it with exp")


def _power(base: Expression, exponent: Expression) -> Expression:
    """SymPy raises each numerical factor of the base, so each is looked at."""
    if base != sympy.E:
        _require_small_exponent(exponent)
    if base.is_number and not exponent.is_Integer and base.is_negative:
        raise _not_real()
    apart, rest = [], []
    for factor in sympy.Mul.make_args(base):
        root, inner = factor.as_base_exp()
        total = inner * exponent
        if root == sympy.E:
            _require_few_bits(max(map(_folded_bits, sympy.Add.make_args(total))))
        elif root.is_Rational and total.is_Rational:
            _require_few_bits(_bits(root) * abs(total))
            if total.q > _MAX_ROOT and root != 0:
                apart.append(_unfolded_exp(total * sympy.log(abs(root))))
                factor = sympy.sign(factor)
        rest.append(factor)
    return sympy.Mul(*apart, sympy.Mul(*rest) ** exponent) if apart else base**exponent


def _unfolded_exp(x: Expression) -> Expression:
    """For 24^0.999999999, SymPy would work out integers with 10⁹ digits under one root."""
    size = sympy.cosh(abs(x)) + sympy.sinh(abs(x))
    return 1 / size if x.is_negative else size


def _folded_bits(term: Expression) -> Expression:
    """SymPy turns exp(n log x) into x^n, and n log x into log(x^n) within a factor of the term."""
    coefficient, factors = term.as_coeff_mul()
    if all(factor.is_number or isinstance(factor, sympy.log) for factor in factors):
        return _logarithm_bits(term) * (coefficient.q if coefficient.q > _MAX_ROOT else 1)
    return sum(map(_logarithm_bits, factors))


def _logarithm_bits(node: Expression) -> Expression:
    if isinstance(node, sympy.log):
        numbers = node.args[0].as_independent(ENERGY, CENTRE, WIDTH, as_Add=False)[0]
        return sum(map(_bits, numbers.atoms(sympy.Rational))) + _logarithm_bits(node.args[0])
    inner = sum(map(_logarithm_bits, node.args))
    return inner * max(1, abs(node.as_coeff_mul()[0])) if node.is_Mul else inner


def _bits(number: Expression) -> int:
    return int(max(abs(number.p), number.q) - 1).bit_length()


def _require_few_bits(bits: Expression) -> None:
    if bits > _MAX_BITS:
        raise InputError(
            "a power of a number in the kernel has too many digits; take a smaller or shorter "
            "exponent"
        )


def real_function(node: Expression) -> Callable[[arb], arb]:
    """The tree as a function of the energy, at the working precision of each call."""
    if node == ENERGY:
        return lambda omega: omega
    if node.is_Rational:
        number = rational(node)
        value = lru_cache(maxsize=4)(lambda _bits: ball(number))
        return lambda _: value(working_bits())
    if node in (sympy.pi, sympy.E):
        constant = arb.pi if node == sympy.pi else arb.const_e
        return lambda _: constant()
    if type(node) not in _OPERATIONS:  # SymPy's answer to sqrt(-1) or 1/0
        raise InputError(f"a kernel must be real and finite, but it contains {excerpt(node)}")
    first, *others = map(real_function, node.args)
    if node.is_Add:
        return lambda omega: sum((term(omega) for term in others), first(omega))
    if node.is_Mul:
        return lambda omega: math.prod((factor(omega) for factor in others), start=first(omega))
    if node.is_Pow and node.exp.is_Integer:
        n = int(node.exp)
        return lambda omega: _whole_power(first(omega), n)
    if node.is_Pow:
        return lambda omega: (others[0](omega) * first(omega).log()).exp()
    function = getattr(arb, type(node).__name__)
    return lambda omega: function(first(omega))


def constant_value(node: Expression) -> arb:
    return real_function(node)(arb.nan())


def _whole_power(x: arb, n: int) -> arb:
    """Arb's power of a ball around 0 is NaN."""
    return plus_minus(x.abs_upper() ** n) if n > 0 and x.contains(0) else x**n
