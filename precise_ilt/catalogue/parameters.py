"""Parameters: their names, meanings and domains."""

import numbers
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice
from typing import Any, SupportsFloat, TypeAlias

from precise_ilt.arithmetic.exact import Rational, as_text, rational
from precise_ilt.catalogue.grids import MAX_LISTED_POINTS, MonotoneGrid, outermost, parse_grid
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
class Switch(Choice):
    """Yes or no, which Python may give as a bool."""

    names: tuple[str, ...] = ("no", "yes")

    def parse(self, value: Any) -> Any:
        return self.names[value] if isinstance(value, bool) else super().parse(value)


@dataclass(frozen=True)
class OptionalChoice(Choice):
    """The name "none" is the same as leaving it out."""

    def parse(self, value: Any) -> Any:
        name = super().parse(value)
        return None if name == "none" else name

    def text(self, value: Any) -> str:
        return str(value or "none")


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


@dataclass(frozen=True)
class OrInfinite(Parameter):
    """A number, or infinity, which the mathematics takes as None."""

    finite: Numeric

    @property
    def domain(self) -> str:
        return f"{self.finite.domain}, or inf"

    def parse(self, value: Any) -> Rational | None:
        return None if _is_infinite(value) else self.finite.parse(value)

    def grid(self, values: Any) -> Sequence[Rational | None]:
        if isinstance(values, str):
            parts = values.split(",")
        elif isinstance(values, Iterable) and not isinstance(values, range | bytes):
            values = parts = list(islice(getattr(values, "flat", values), MAX_LISTED_POINTS + 1))
        else:
            parts = [values]
        if not any(map(_is_infinite, parts)):
            return self.finite.grid(values)
        grids = ([None] if _is_infinite(part) else self.finite.grid(part) for part in parts)
        points = list(islice(chain.from_iterable(grids), MAX_LISTED_POINTS + 1))
        if len(points) > MAX_LISTED_POINTS:
            raise InputError(f"a list with inf may have at most {MAX_LISTED_POINTS:,} points")
        return points

    def text(self, value: Rational | None) -> str:
        return "inf" if value is None else self.finite.text(value)


def _is_infinite(value: Any) -> bool:
    """Infinity as text, or as Python, mpmath and SymPy print it."""
    spellings = "inf", "infinity", "oo", "∞"
    # Exact ratios are finite, and Python refuses to print very long ones.
    return not hasattr(value, "denominator") and (
        str(value).strip().lower().removeprefix("+") in spellings
    )
