"""Raising the precision until a question about each value is decided."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import arb

from precise_ilt.arithmetic.balls import precision
from precise_ilt.errors import CertificationError

Item = TypeVar("Item")
Enclosure = TypeVar("Enclosure")
Answer = TypeVar("Answer")

# One value in about 2^20 lies so near a rounding boundary that it needs a second pass.
_FIRST_GUARD_BITS = 20


class _Short(arb):
    missing_bits: float


def short_of(bits: float, value: arb) -> arb:
    """The same ball, with a guess at the bits that it lacks. `refine` adds them in one step."""
    marked = _Short(value)
    marked.missing_bits = bits
    return marked


def refine(
    items: Sequence[Item],
    enclose: Callable[[Sequence[Item], int], Sequence[Enclosure]],
    decide: Callable[[Item, Enclosure], Answer | None],
    *,
    bits: int,
    spare_bits: Callable[[Item], int],
    describe: Callable[[Item], str],
) -> list[Answer]:
    """Answer `decide` for each item, enclosing again only those that it left undecided.

    `enclose(items, goal)` aims at `goal` correct bits. If it misses, that costs another pass, and
    never a wrong answer. The goal rises from a little above `bits` to `bits + spare_bits(item)`.
    """
    answers: dict[int, Answer] = {}
    pending = list(range(len(items)))
    guard = _FIRST_GUARD_BITS
    while pending:
        missing = 0.0
        with precision(bits + guard):
            enclosures = enclose([items[i] for i in pending], bits + guard)
            for i, enclosure in zip(pending, enclosures, strict=True):
                if (answer := decide(items[i], enclosure)) is not None:
                    answers[i] = answer
                elif isinstance(enclosure, _Short):
                    missing = max(missing, enclosure.missing_bits)
        pending = [i for i in pending if i not in answers]
        hardest = min(pending, key=lambda i: spare_bits(items[i]), default=None)
        if hardest is None:
            break
        if guard >= (spare := spare_bits(items[hardest])):
            raise CertificationError(
                f"could not certify {describe(items[hardest])}: with {guard:,} spare bits the "
                "value is still not separated from zero or from a rounding tie. Move a parameter "
                "slightly, or ask for another number of digits"
            )
        guard = min(spare, max(2 * guard + 40, _rounded_up(min(spare, guard + missing))))
    return [answers[i] for i in range(len(items))]


def _rounded_up(bits: float) -> int:
    """To one of four steps in an octave, so that similar calls can share their work."""
    unit = 1 << max(0, int(bits).bit_length() - 3)
    return unit * math.ceil(bits / unit)
