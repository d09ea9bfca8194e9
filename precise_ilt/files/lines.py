"""The lines of a text, measured before they are taken apart."""

import re
from collections.abc import Iterator

from precise_ilt.errors import InputError
from precise_ilt.files.memory import require_memory

MAX_LINES = 20_000_000
MAX_LINE_LENGTH = 5_000_000

_BLOCK = 1 << 20
_CELL = re.compile(r"[^\s,;|]++")


def require_few_lines(count: int, most: int | None = None) -> None:
    if count > (most := most or MAX_LINES):
        raise InputError(
            f"it has more than {most:,} lines, empty ones included, which is the limit for such a "
            "file; check that it is the right one, or split it"
        )


def long_line(number: int) -> InputError:
    return InputError(
        f"line {number} has more than {MAX_LINE_LENGTH:,} characters, which is the limit; give "
        "each row a line of its own"
    )


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Those that are not blank."""
    for first, block in _blocks(text):
        if not block.isspace():
            yield from ((n, x) for n, x in enumerate(block.split("\n"), first) if x.strip())


def count_lines(text: str) -> int:
    """Those that are not empty."""
    blocks = (block.split("\n") for _, block in _blocks(text) if not block.isspace())
    return sum(len(lines) - lines.count("") for lines in blocks)


def require_room_for(text: str, per_line: int, per_cell: int) -> None:
    """The limits, and then the memory at so many bytes each, judged by the start of each block."""
    lines = cells = 0.0
    for _, block in _blocks(text):
        sample = block[:10_000]
        scale = len(block) / len(sample)
        lines += scale * sum(bool(line.strip()) for line in sample.split("\n"))
        cells += scale * len(_CELL.findall(sample))
    about = f"its {round(lines, -3):,.0f} or so lines with {round(cells, -3):,.0f} cells"
    require_memory(2 * len(text) + per_line * lines + per_cell * cells, about)


def _blocks(text: str) -> Iterator[tuple[int, str]]:
    """Runs of whole lines, each with the number of its first."""
    start, number = 0, 1
    while start < len(text):
        end = text.rfind("\n", start, start + _BLOCK) + 1 or text.find("\n", start) + 1 or len(text)
        if end - start > MAX_LINE_LENGTH + 1:
            raise long_line(number)
        yield number, (block := text[start:end])
        start, number = end, number + block.count("\n")
        require_few_lines(number - 1)
