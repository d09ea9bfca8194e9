"""A statement is data: SymPy formulas, from which it is printed, proved and altered."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from sympy import Abs, Function, S, Symbol, Tuple, latex, sstr
from sympy.core.function import AppliedUndef

from precise_ilt.symbolic.symbols import Expr

_LATEX = {"=": "=", "<": "<", "≤": r"\le", "≈": r"\approx"}

_WORDS = {"mass", "period", "shift", "threshold", "tmax", "tmin"}


class Modulus(Function):  # type: ignore[misc]
    """|x|, left as it is written. SymPy's `Abs` rewrites its argument."""

    is_nonnegative = True

    def _eval_evalf(self, prec: int) -> Expr:
        return abs(self.args[0]._eval_evalf(prec) or S.NaN)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        power = f"^{{{exp}}}" if exp else ""
        return rf"\left\lvert {printer._print(self.args[0])}\right\rvert{power}"


@dataclass(frozen=True)
class Definition:
    body: Callable[..., Expr]
    parameters: tuple[Expr, ...]


DEFINITIONS: dict[Any, Definition] = {}


def define(name: str, body: Callable[..., Expr], *parameters: Expr) -> Any:
    """A short name for a formula. Statements print the name, and proofs get the formula."""
    function = Function(name)
    if function in DEFINITIONS:
        raise ValueError(f"two formulas are named {name}")
    DEFINITIONS[function] = Definition(body, parameters)
    return function


@cache
def unfold(expression: Expr) -> Expr:
    return S(expression).replace(
        lambda e: isinstance(e, AppliedUndef) and e.func in DEFINITIONS,
        lambda e: unfold(S(DEFINITIONS[e.func].body(*e.args)).replace(Abs, Modulus)),
    )


@dataclass(frozen=True)
class Claim:
    left: Expr
    relation: Literal["=", "<", "≤", "≈"]
    right: Expr

    def map(self, change: Callable[[Expr], Expr]) -> "Claim":
        return Claim(change(S(self.left)), self.relation, change(S(self.right)))

    def at(self, values: dict[Expr, Expr]) -> "Claim":
        """The claim with symbols replaced, bound ones too."""
        return self.map(lambda side: side.xreplace(values))

    def __str__(self) -> str:
        left, right = (sstr(side, full_prec=False) for side in (self.left, self.right))
        return f"{left} {self.relation} {right}"

    def as_latex(self) -> str:
        symbols = Tuple(self.left, self.right).atoms(Symbol)
        upright = {x: rf"\,\mathrm{{{x}}}" for x in symbols if x.name in _WORDS}
        left, right = (latex(side, symbol_names=upright) for side in (self.left, self.right))
        return f"{left} {_LATEX[self.relation]} {right}"


def domain(claims: tuple[Claim, ...]) -> list[str]:
    """What SymPy assumes of each free symbol, in words."""
    sides = [unfold(side) for claim in claims for side in (claim.left, claim.right)]
    names: dict[str, list[str]] = {}
    for symbol in sorted(set().union(*(side.free_symbols for side in sides)), key=str):
        names.setdefault(_range(symbol), []).append(symbol.name)
    return [f"{', '.join(group)} {words}" for words, group in names.items()]


def _range(symbol: Expr) -> str:
    if symbol.is_integer:
        return (
            "= 1, 2, …" if symbol.is_positive else "= 0, 1, …" if symbol.is_nonnegative else "whole"
        )
    if symbol.is_real:
        signs = {
            "> 0": symbol.is_positive,
            "< 0": symbol.is_negative,
            "≥ 0": symbol.is_nonnegative,
            "≤ 0": symbol.is_nonpositive,
            "real, not 0": symbol.is_nonzero,
        }
        return next((words for words, known in signs.items() if known), "real")
    return "complex"
