"""A correlator before anything is computed from it. Cells are read only where they are used."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

from precise_ilt.errors import InputError, excerpt, unknown
from precise_ilt.files.matrix import Cell, Record, exact
from precise_ilt.files.numbers import is_number, read_number

Replica: TypeAlias = Sequence[Record]
Ensemble: TypeAlias = Sequence[Replica]

MAX_TIMES = 100_000
SMALL_PART = 0.3
"""An error, or an imaginary part that is noise, is at most this share of the values."""


class NoKeysError(InputError):
    """A key was given for data that have none."""


@dataclass
class Correlator:
    kind: str
    """The format, in words."""
    slices: Sequence[int]
    """t/a for each cell of a record."""
    ensembles: Sequence[Ensemble] = ()
    """Independent sets of configurations: the samples or, with `central`, their deviations."""
    central: Record | None = None
    errors: Record | None = None
    covariance: Sequence[Record] = ()
    """Of `central`, besides what the ensembles give."""
    objects: Sequence[Any] = ()
    """The user's own gvar or pyerrors number for each slice."""
    diagnostics: list[str] = field(default_factory=list)
    timed: bool = False
    """Whether the file or the user gave the times. Otherwise the first is assumed to be 0."""
    samples: str | None = None
    """What the samples are. If nobody said, they are assumed to be configurations."""
    part: str | None = None
    """Of complex data."""


def rough(cell: Cell) -> float:
    """For heuristics: NaN wherever the cell is no number of an ordinary size."""
    with suppress(ValueError, TypeError, OverflowError):
        return number if math.isfinite(number := float(cell)) else math.nan
    try:
        return float(Fraction(*map(int, exact(cell).as_integer_ratio())))
    except (InputError, OverflowError):
        return math.nan


def choose_key(choices: Mapping[str, Any], key: str | None) -> str:
    names = list(choices)
    if not names:
        raise InputError("it holds no correlator")
    if key is None and len(names) > 1:
        listed = ", ".join(excerpt(name, 80) for name in names[:200])
        raise InputError(f"it has {len(names):,} keys; choose one with --key: {listed}")
    if key is not None and key not in names:
        raise unknown("key", key, (excerpt(name, 80).strip("'") for name in names[:200]))
    return names[0] if key is None else key


def require_few_times(count: int) -> None:
    if count > MAX_TIMES:
        raise InputError(
            f"it has {count:,} values in a single column or row, and a correlator may have at most "
            f"{MAX_TIMES:,} times; give each configuration a row"
        )


def all_alike(count: int) -> InputError:
    return InputError(
        f"its first {count:,} rows are all the same, so they are neither samples nor times; check "
        "the program that wrote it"
    )


def require_no_key(key: str | None, kind: str) -> None:
    if key is not None:
        raise NoKeysError(f"this is {kind}, which has no keys; leave out --key")


def has_error(cell: Cell) -> bool:
    """As 1.23(4) has."""
    return isinstance(cell, str) and is_number(cell) and read_number(cell).error is not None


def choose_part(real_size: float, imaginary_size: float, part: str | None) -> str:
    """The real part, unless the user says otherwise or the imaginary one is more than noise."""
    if part is None and imaginary_size > SMALL_PART * real_size:
        raise InputError(
            "the data are complex, and their imaginary part is not small; choose with --part real "
            "or --part imag"
        )
    return part or "real"


def ambiguous(observation: str, *readings: tuple[str, str]) -> InputError:
    """The refusal to guess, with the option for each reading."""
    choices = "; ".join(f"if {reading}, give {option}" for reading, option in readings)
    return InputError(f"{observation}: {choices}")
