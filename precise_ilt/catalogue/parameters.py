"""Parameters: their names, meanings and domains."""

import numbers
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, SupportsFloat, TypeAlias

from precise_ilt.arithmetic.exact import Rational, as_text, rational
from precise_ilt.catalogue.grids import MonotoneGrid, outermost, parse_grid
from precise_ilt.errors import InputError, excerpt, unknown

Number: TypeAlias = str | int | Decimal | numbers.Real | SupportsFloat
"""An exact input: text such as "0.1" or "1/3", or a Python, gmpy2, mpmath or SymPy number."""


@dataclass(frozen=True)
class Parameter(ABC):
    name: str
    meaning: str

    @property
    def label(self) -> str:
        """The name in files and on the command line."""
        return self.name.replace("_", "-")

    @property
    @abstractmethod
    def domain(self) -> str:
        """The allowed values, in words that follow "must be"."""

    @abstractmethod
    def parse(self, value: Any) -> Any:
        """One checked value, as the mathematics takes it."""

    @abstractmethod
    def grid(self, values: Any) -> Sequence[Any]:
        """A grid of checked values."""

    @abstractmethod
    def text(self, value: Any) -> str:
        """A parsed value as a cell of a table: ASCII, without commas, quotes or #."""


@dataclass(frozen=True)
class Choice(Parameter):
    """One of a few names."""

    names: tuple[str, ...]

    @property
    def domain(self) -> str:
        return f"one of {', '.join(self.names)}"

    def parse(self, value: Any) -> Any:
        name = value.strip().lower().replace("_", "-") if isinstance(value, str) else None
        if name not in self.names:
            raise unknown(self.label, value, self.names)
        return name

    def grid(self, values: Any) -> Sequence[Any]:
        if isinstance(values, str):
            values = values.split(",")
        listed = values if isinstance(values, list | tuple) and values else [values]
        return [self.parse(value) for value in listed]

    def text(self, value: Any) -> str:
        return str(value)


@dataclass(frozen=True)
class Numeric(Parameter):
    """A number from `low` to `high`, and also 0 if `zero` is set."""

    low: str
    high: str
    zero: bool = False
    whole: bool = False

    @property
    def domain(self) -> str:
        kind = "a whole number " if self.whole else ""
        return f"{'0 or ' if self.zero else ''}{kind}from {self.low} to {self.high}"

    def parse(self, value: Any) -> Rational:
        with self._naming():
            number = rational(value)
        self._require([number])
        return number

    def grid(self, values: Any) -> Sequence[Rational]:
        with self._naming():
            points = parse_grid(values)
        self._require(outermost(points, 200) if isinstance(points, MonotoneGrid) else points)
        return points

    def text(self, value: Rational) -> str:
        return as_text(value)

    def admits(self, x: Rational, low: Rational, high: Rational) -> bool:
        inside = low <= x <= high or (self.zero and x == 0)
        return inside and not (self.whole and x.denominator != 1)

    def _require(self, points: Sequence[Rational]) -> None:
        low, high = rational(self.low), rational(self.high)
        for x in points:
            if not self.admits(x, low, high):
                raise InputError(f"{self.label} must be {self.domain}, not {excerpt(as_text(x))}")

    @contextmanager
    def _naming(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(
                f"{self.label}: {error} ({self.label} must be {self.domain})"
            ) from None
