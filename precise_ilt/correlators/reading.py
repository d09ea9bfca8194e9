"""What the user says about a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from precise_ilt.arithmetic.exact import Rational, shown
from precise_ilt.catalogue.parameters import Choice, Numeric
from precise_ilt.errors import InputError

_ROWS = Choice("rows", "", ("configurations", "times"))
_SAMPLES = Choice("samples", "", ("configurations", "jackknife", "bootstrap"))
_PART = Choice("part", "", ("real", "imag"))
_FIRST_TIME = Numeric("first_time", "", "0", "1e100")
_BIN = Numeric("bin", "", "1", "1e9", whole=True)

REST = "values", "samples"
"""These take all the columns that the other names leave."""
ROLES = "key", "cfg", "t", "value", "error", *REST
_COLUMN = Choice("column", "", ROLES)


@dataclass(frozen=True)
class Reading:
    """None is what the user has not said."""

    a: Rational
    key: str | None = None
    rows: str | None = None
    columns: tuple[str, ...] | None = None
    first_slice: int | None = None
    samples: str | None = None
    part: str | None = None
    covariance: Any = None
    bin: int = 1

    @classmethod
    def parse(cls, options: Mapping[str, Any], a: Rational) -> "Reading":
        def choice(parameter: Choice) -> Any:
            given = options[parameter.name]
            return None if given is None else parameter.parse(given)

        if options["rows"] is not None and options["columns"] is not None:
            raise InputError("columns says what the rows are too; leave out rows")
        return cls(
            a,
            key=None if options["key"] is None else str(options["key"]),
            rows=choice(_ROWS),
            columns=None if options["columns"] is None else _columns(options["columns"]),
            first_slice=_first_slice(options["first_time"], a),
            samples=choice(_SAMPLES),
            part=choice(_PART),
            covariance=options["covariance"],
            bin=int(_BIN.parse(options["bin"])),
        )


def _first_slice(given: Any, a: Rational) -> int | None:
    if given is None:
        return None
    steps = (time := _FIRST_TIME.parse(given)) / a
    if steps.denominator != 1 or steps > 10**9:
        raise InputError(
            f"first-time must be a whole multiple of a = {shown(a)}, not {shown(time)}; it is a "
            "time, not an index"
        )
    return int(steps)


def _columns(given: str | Sequence[str]) -> tuple[str, ...]:
    words = given.replace(",", " ").split() if isinstance(given, str) else list(given)
    names = tuple("_" if word == "_" else _COLUMN.parse(word) for word in words)
    holders = [name for name in names if name in ("value", *REST)]
    if len(holders) != 1:
        raise InputError(
            "columns must have one of value, values and samples, as in cfg,t,value,_ or "
            "key,cfg,values or t,_,_,samples"
        )
    clashes = {"values": ("t", "error"), "samples": ("cfg", "error"), "value": ()}[holders[0]]
    if clash := next((name for name in names if name in clashes), None):
        raise InputError(
            f"columns cannot have {clash} beside {holders[0]}; write _ to leave it out"
        )
    if names.count("t") > 1 or names.count("error") > 1:
        raise InputError("columns may have only one t and one error")
    return names
