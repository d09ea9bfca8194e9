"""The two ways of choosing a working precision that delivers the digits asked for."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeAlias

from mpmath import mp

Number: TypeAlias = Any  # mpf or mpc; mpmath has no annotations
Function: TypeAlias = Callable[[Number], Number]

ROUNDING_DIGITS = 3
ATTEMPTS = 8
_FIRST_ALLOWANCE = 3

_digits_lost: ContextVar[float] = ContextVar("digits_lost", default=0.0)


def digits_asked() -> int:
    """The digits that `by_cancellation` is after, for a route that judges its own convergence."""
    return int(mp.dps) - 2 - ROUNDING_DIGITS - _FIRST_ALLOWANCE


def tolerance() -> Number:
    """The error that a quadrature aims at, relative to the integral of the modulus."""
    return mp.mpf(10) ** (ROUNDING_DIGITS - mp.dps)


def note_cancellation(size: Number, value: Number) -> None:
    """Record that terms of total modulus `size` added up to `value`."""
    if size:
        lost = float(mp.log10(size / abs(value))) if value else mp.dps
        _digits_lost.set(max(_digits_lost.get(), lost))


def by_cancellation(compute: Callable[[], Number], digits: int) -> Number:
    """Compute once, and again only if the noted cancellation used up the guard digits."""
    allowance = _FIRST_ALLOWANCE
    for _ in range(ATTEMPTS):
        _digits_lost.set(0.0)
        with mp.workdps(digits + 2 + ROUNDING_DIGITS + allowance):
            value = compute()
        lost = _digits_lost.get()
        if lost <= allowance:
            return value
        # A result that is all noise only gives a lower limit on the loss.
        allowance = int(lost) + 2 if lost < digits + allowance else 2 * int(lost)
    raise ArithmeticError("the sum cancels beyond every precision tried")


def by_agreement(compute: Callable[[], Number], digits: int) -> Number:
    """Raise the precision until two results agree."""
    previous = None
    for attempt in range(ATTEMPTS):
        with mp.workdps(digits + 15 * 2**attempt):
            value = compute()
            if previous is not None and abs(value - previous) * 10 ** (digits + 2) <= abs(value):
                return value
        previous = value
    raise ArithmeticError("no two precisions agree")
