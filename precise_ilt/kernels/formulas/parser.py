"""Kernels as text. It is parsed by this grammar, and never evaluated.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = {"+" | "-"} atom [("^" | "**") signed]
atom    = number | name | [function] "(" sum ")"
"""

import difflib
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import NamedTuple

import sympy

from precise_ilt.arithmetic.exact import rational
from precise_ilt.errors import InputError, excerpt
from precise_ilt.kernels.formulas.tree import (
    CENTRE,
    ENERGY,
    FUNCTIONS,
    MAX_DEPTH,
    WIDTH,
    Expression,
    applied,
    as_expression,
    checked,
    require_short_numbers,
)
from precise_ilt.kernels.named import NAMED

MAX_LENGTH = 10_000
MAX_TOKENS = 2_000

_CELL = "kappa("
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<name>[A-Za-z_][A-Za-z_0-9]*|[ωσπ])|\*\*|\S"
)
# Signs that arrive with a formula copied from a paper; one character for one keeps the columns.
_TYPOGRAPHY = str.maketrans("−–×·⋅", "--***")
_SYMBOLS = {
    **dict.fromkeys(["w", "ω"], ENERGY),
    "c": CENTRE,
    **dict.fromkeys(["sigma", "σ"], WIDTH),
    **dict.fromkeys(["pi", "π"], sympy.pi),
    **dict.fromkeys(["e", "E"], sympy.E),
}


def _inverse(x: Expression) -> Expression:
    return applied(sympy.Pow, x, sympy.S.NegativeOne)


_FUNCTIONS: dict[str, Callable[[Expression], Expression]] = {
    **{name: partial(applied, getattr(sympy, name)) for name in FUNCTIONS},
    "sqrt": lambda x: applied(sympy.Pow, x, sympy.S.Half),
    "ln": partial(applied, sympy.log),
    "arctan": partial(applied, sympy.atan),
    "tan": lambda x: applied(sympy.sin, x) * _inverse(applied(sympy.cos, x)),
    "coth": lambda x: _inverse(applied(sympy.tanh, x)),
}


@lru_cache(maxsize=1024)
def parsed(text: str) -> Expression:
    """The checked tree of a formula, or of a table's cell.

    >>> parsed("exp(-0.1*w)/w^2")
    exp(-w/10)/w**2
    """
    _require_short(text)
    tree = checked(_Parser(text).formula())
    _require_short(cell(tree))
    return tree


@lru_cache(maxsize=16)
def cell(tree: Expression) -> str:
    """ASCII without spaces, commas or quotes, which no spreadsheet takes for its own formula."""
    return f"{_CELL}{tree})".replace(" ", "")


def _require_short(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"a kernel may have at most {MAX_LENGTH:,} characters, with its numbers written out"
        )


class _Token(NamedTuple):
    kind: str | None
    text: str
    start: int


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self._position, self._depth = text, 0, 0
        matches = _TOKEN.finditer(text.translate(_TYPOGRAPHY))
        self._tokens = [_Token(match.lastgroup, match[0], match.start()) for match in matches]
        if len(self._tokens) > MAX_TOKENS:
            raise InputError(f"a kernel may have at most {MAX_TOKENS:,} numbers, names and signs")
        self._tokens.append(_Token("end", "", len(text)))

    def formula(self) -> Expression:
        if self._text.lstrip().startswith(_CELL):
            self._take()
        tree = self._sum()
        if self._next.kind != "end":
            raise self._unexpected()
        return tree

    @property
    def _next(self) -> _Token:
        return self._tokens[self._position]

    def _take(self) -> _Token:
        self._position += 1
        return self._tokens[self._position - 1]

    def _sum(self) -> Expression:
        first, terms = self._next, [self._product()]
        while self._next.text in ("+", "-"):
            terms.append(self._product() if self._take().text == "+" else -self._product())
        with self._at(first):
            return _formed(sympy.Add, *terms)

    def _product(self) -> Expression:
        first, factors = self._next, [self._signed()]
        while self._next.text in ("*", "/"):
            sign, factor = self._take(), self._signed()
            with self._at(sign):
                factors.append(factor if sign.text == "*" else _inverse(factor))
        with self._at(first):
            return _formed(sympy.Mul, *factors)

    def _signed(self) -> Expression:
        self._depth += 1
        if self._depth > MAX_DEPTH + 2:  # the operand itself, and the cell's own bracket
            raise self._mistake(self._next, f"a kernel may be nested at most {MAX_DEPTH} deep")
        negative = False
        while self._next.text in ("+", "-"):
            negative ^= self._take().text == "-"
        tree = self._atom()
        if self._next.text in ("^", "**"):
            sign, exponent = self._take(), self._signed()
            with self._at(sign):
                tree = _formed(sympy.Pow, tree, exponent)
        self._depth -= 1
        return -tree if negative else tree

    def _atom(self) -> Expression:
        token = self._take()
        if token.kind == "number":
            with self._at(token):
                return require_short_numbers(as_expression(rational(token.text)))
        if token.text in _SYMBOLS:
            return _SYMBOLS[token.text]
        if token.text == "(":
            return self._bracket(token)
        if token.text in _FUNCTIONS:
            if self._next.text != "(":
                raise self._mistake(self._next, f"{token.text} needs brackets: {token.text}(w)")
            argument = self._bracket(self._take())
            with self._at(token):
                return require_short_numbers(_FUNCTIONS[token.text](argument))
        if token.kind == "name":
            raise self._mistake(token, _unknown(token.text))
        found = "the formula ends" if token.kind == "end" else f"there is {excerpt(token.text)}"
        raise self._mistake(token, f"a number, a name or '(' must follow, but {found}")

    def _bracket(self, opening: _Token) -> Expression:
        tree = self._sum()
        if self._next.kind == "end":
            raise self._mistake(opening, "this '(' is never closed")
        if self._next.text != ")":
            raise self._unexpected()
        self._take()
        return tree

    def _unexpected(self) -> InputError:
        """For what stands where only an operator may."""
        token = self._next
        if token.kind or token.text == "(":
            cause = f"an operator is missing before {excerpt(token.text)}; write a product as 2*w"
        elif token.text == ")":
            cause = "this ')' closes nothing"
        elif token.text == ",":
            cause = "a function has one argument, and a decimal is written 0.5"
        else:
            cause = f"{excerpt(token.text)} is no operator; use + - * / ^ and round brackets"
        return self._mistake(token, cause)

    def _mistake(self, token: _Token, cause: str) -> InputError:
        before, after = self._text[: token.start], self._text[token.start :]
        before = before if len(before) <= 30 else "…" + before[-29:]
        place = excerpt(f"{before}>>>{after}", len(before) + 33)
        return InputError(f"kernel {place}, column {token.start + 1}: {cause}")

    @contextmanager
    def _at(self, token: _Token) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self._mistake(token, str(error)) from None


def _formed(operation: type, *operands: Expression) -> Expression:
    if len(operands) == 1:
        return operands[0]
    return require_short_numbers(applied(operation, *operands))


def _unknown(name: str) -> str:
    if name in NAMED:
        return f"{name} is a named kernel, which stands alone; write its formula out"
    known = [word for word in (*_SYMBOLS, *_FUNCTIONS) if word.isascii()]
    close = difflib.get_close_matches(name[:100].lower(), [*known, *NAMED], n=1)
    guess = f" Did you mean {close[0]}?" if close and name != "omega" else ""
    return (
        f"unknown name {excerpt(name)}.{guess} The energy is w, c is the value of omega, and the "
        f"other names are sigma, pi, e, {', '.join(_FUNCTIONS)}"
    )
