"""Keeping results that hold balls, within a bound on their memory."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from flint import acb_mat, arb_mat

from precise_ilt.arithmetic.balls import precision, working_bits

Result = TypeVar("Result")

_BYTES_PER_BALL = 80


class Remembered(Generic[Result]):
    """A function of hashable arguments and of the working precision. Do not alter its results."""

    def __init__(self, function: Callable[..., Result], megabytes: float) -> None:
        self._function, self._limit = function, megabytes * 1e6
        self._kept: OrderedDict[Hashable, tuple[Result, int]] = OrderedDict()
        self._bytes = 0

    def __call__(self, *arguments: Any) -> Result:
        with precision(bits := working_bits()):  # for its lock
            if (key := (bits, arguments)) in self._kept:
                self._kept.move_to_end(key)
                return self._kept[key][0]
            result = self._function(*arguments)
            size = (_count(result) + _count(arguments)) * (_BYTES_PER_BALL + bits // 8)
            if size <= self._limit:
                self._kept[key] = result, size
                self._bytes += size
            while self._bytes > self._limit:
                _, (_, freed) = self._kept.popitem(last=False)
                self._bytes -= freed
            return result

    def cache_clear(self) -> None:
        self._kept.clear()
        self._bytes = 0


def remembered(megabytes: float) -> Callable[[Callable[..., Result]], Remembered[Result]]:
    """Like `lru_cache`, but by precision too, and bounded by the size of the results."""
    return lambda function: Remembered(function, megabytes)


def _count(numbers: Any) -> int:
    if isinstance(numbers, arb_mat | acb_mat):
        return int(numbers.nrows() * numbers.ncols()) * (1 + isinstance(numbers, acb_mat))
    if isinstance(numbers, dict):
        return 2 + len(numbers)
    return 1 + sum(map(_count, numbers)) if isinstance(numbers, list | tuple) else 1
