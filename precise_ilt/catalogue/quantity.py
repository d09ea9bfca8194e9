"""The one declaration of a quantity, from which its function, options, help and tables come."""

import inspect
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, wraps
from itertools import cycle, islice
from operator import is_, itemgetter
from typing import Any, TypeAlias, TypeVar, cast

from gmpy2 import mpq

from precise_ilt.arithmetic.certified import Certified, CertifiedComplex, certified
from precise_ilt.arithmetic.refine import refine
from precise_ilt.arithmetic.rounding import Rounded, bits_for, round_decimal
from precise_ilt.catalogue.cost import Cost, Extent, elementary, require_affordable
from precise_ilt.catalogue.evaluators import Evaluator, Row, Value
from precise_ilt.catalogue.parameters import Numeric, Parameter
from precise_ilt.errors import InputError, unknown

Function = TypeVar("Function", bound=Callable[..., Any])
Answer = TypeVar("Answer")
Condition: TypeAlias = Callable[..., None]
"""Raises InputError unless the parameters that its arguments name fit together."""

DEFAULT_DIGITS = 30
CATALOGUE: dict[str, "Quantity"] = {}


@dataclass(frozen=True)
class Quantity:
    name: str
    definition: str
    """One line of ASCII, which tables carry."""
    parameters: Mapping[str, Parameter]
    defaults: Mapping[str, Any]
    """The parsed default of each parameter that may be left out."""
    conditions: Sequence[Condition]
    evaluate: Evaluator
    function: Callable[..., Any]
    is_complex: bool
    max_digits: int
    spare_bits: Callable[[Row], int]
    """How far the precision may rise above the digits before a row is given up."""
    cost: Cost
    subject: str
    """The first line of the module that declares it."""
    summary: str
    """A few words for `precise-ilt list`."""
    symbol: str
    formula: str
    """In LaTeX, like the symbol that it defines."""
    conformance: Mapping[str, str]
    """The grids of each of its tables in the conformance suite."""

    def __reduce__(self) -> tuple[Any, ...]:
        return find, (self.name,)

    def given(self, arguments: Mapping[str, Any]) -> dict[str, Any]:
        """The arguments that are not None, in the declared order, once their names are checked."""
        named = {key.replace("-", "_"): x for key, x in arguments.items() if x is not None}
        if strangers := [name for name in named if name not in self.parameters]:
            raise unknown(f"parameter of {self.name}", strangers[0], self.labels(self.parameters))
        for name, parameter in self.parameters.items():
            if name not in named and name not in self.defaults:
                raise InputError(
                    f"{self.name} needs {parameter.label}, {parameter.meaning}: {parameter.domain}"
                )
        return {name: named[name] for name in self.parameters if name in named}

    def presence(self, name: str) -> str:
        if name not in self.defaults:
            return "required"
        default = self.defaults[name]
        return "optional" if default is None else f"default {self.parameters[name].text(default)}"

    def labels(self, names: Iterable[str]) -> list[str]:
        return [self.parameters[name].label for name in names]

    def row(self, arguments: Mapping[str, Any]) -> Row:
        """A whole row from single values as the user gives them."""
        parsed = {name: self.parameters[name].parse(x) for name, x in self.given(arguments).items()}
        return {**self.defaults, **parsed}

    def parse_digits(self, digits: Any) -> int:
        return int(Numeric("digits", "", "1", str(self.max_digits), whole=True).parse(digits))

    def check(self, rows: Sequence[Row]) -> None:
        @cache
        def column(name: str) -> list[Any]:
            """Only one entry, if all rows have the same."""
            values = list(map(itemgetter(name), rows))
            return values[:1] if all(map(is_, values, cycle(values[:1]))) else values

        for condition in self.conditions:
            columns = [column(name) for name in involved(condition)]
            points = islice(zip(*map(cycle, columns), strict=False), max(map(len, columns)))
            for values in dict.fromkeys(points):
                condition(*values)

    def admits(self, rows: Sequence[Row]) -> bool:
        try:
            self.check(rows)
        except InputError:
            return False
        return True

    def describe(self, row: Row) -> str:
        cells = (
            f"{parameter.label}={parameter.text(row[name])[:60]}"
            for name, parameter in self.parameters.items()
            if name not in self.defaults or row[name] != self.defaults[name]
        )
        return f"{self.name} at {', '.join(cells)}"

    def most_spare_bits(self, row: Row) -> int:
        """An input of n bits can lie within 2⁻ⁿ of a place where terms cancel, as α can of π."""
        numbers = (x for x in row.values() if isinstance(x, mpq))
        longest = max((x.denominator.bit_length() for x in numbers), default=0)
        return self.spare_bits(row) + 2 * longest

    def decide(
        self, rows: Sequence[Row], bits: int, question: Callable[[Row, Value], Answer | None]
    ) -> list[Answer]:
        """Answer a question about each row's value, with `bits` bits and more where needed."""
        self.check(rows)
        return refine(
            rows,
            self.evaluate,
            question,
            bits=bits,
            spare_bits=self.most_spare_bits,
            describe=self.describe,
        )

    def certify(self, rows: Sequence[Row], digits: int) -> list[tuple[Rounded, ...]]:
        """The correctly rounded value at each row: one part, or the real and imaginary parts."""

        def rounded(_: Row, value: Value) -> tuple[Rounded, ...] | None:
            if not isinstance(value, tuple):
                return (real,) if (real := round_decimal(value, digits)) else None
            real, imaginary = (round_decimal(part, digits) for part in value)
            return (real, imaginary) if real and imaginary else None

        return self.decide(rows, bits_for(digits), rounded)

    def value(self, digits: Any = DEFAULT_DIGITS, **arguments: Any) -> Certified | CertifiedComplex:
        """One value, from arguments as the user gives them."""
        digits, row = self.parse_digits(digits), self.row(arguments)
        self.check([row])
        seconds = self.cost(Extent({}, {name: [x] for name, x in row.items()}, digits))
        require_affordable(seconds, "call table with force=True")
        return certified(self.certify([row], digits)[0], digits)


def involved(condition: Callable[..., object]) -> tuple[str, ...]:
    return tuple(inspect.signature(condition).parameters)


def quantity(
    definition: str,
    parameters: Sequence[Parameter],
    evaluate: Evaluator,
    *,
    summary: str,
    symbol: str,
    formula: str,
    conformance: Mapping[str, str],
    conditions: Sequence[Condition] = (),
    is_complex: bool = False,
    max_digits: int = 2000,
    spare_bits: Callable[[Row], int] = lambda _: 4096,
    cost: Cost = elementary,
) -> Callable[[Function], Function]:
    """Enter a quantity in the catalogue, and make its public function.

    The decorated function has no body. Its signature gives the order and the defaults.
    """

    def declare(function: Function) -> Function:
        by_name = {parameter.name: parameter for parameter in parameters}
        signature = inspect.signature(function)
        slots = {name: slot for name, slot in signature.parameters.items() if name != "digits"}
        defaults = {
            name: None if slot.default is None else by_name[name].parse(slot.default)
            for name, slot in slots.items()
            if slot.default is not slot.empty
        }
        name = function.__name__.replace("_", "-")

        @wraps(function)
        def public(*positional: Any, **keywords: Any) -> Certified | CertifiedComplex:
            function(*positional, **keywords)  # for Python's own message on a wrong call
            return CATALOGUE[name].value(**signature.bind(*positional, **keywords).arguments)

        CATALOGUE[name] = Quantity(
            name=name,
            definition=definition,
            parameters={key: by_name[key] for key in slots},
            defaults=defaults,
            conditions=conditions,
            evaluate=evaluate,
            function=public,
            is_complex=is_complex,
            max_digits=max_digits,
            spare_bits=spare_bits,
            cost=cost,
            subject=str(sys.modules[function.__module__].__doc__).splitlines()[0].rstrip("."),
            summary=summary,
            symbol=symbol,
            formula=formula,
            conformance=conformance,
        )
        return cast(Function, public)

    return declare


def find(wanted: str | Callable[..., Any]) -> Quantity:
    """A quantity, by its function or by its name with hyphens or underscores."""
    name = str(getattr(wanted, "__name__", wanted)).replace("_", "-")
    if name not in CATALOGUE:
        raise unknown("quantity", name, CATALOGUE)
    return CATALOGUE[name]


def by_subject() -> dict[str, list[Quantity]]:
    """In the order of their declaration, which puts the coefficients first."""
    subjects = defaultdict(list)
    for declared in CATALOGUE.values():
        subjects[declared.subject].append(declared)
    return subjects
