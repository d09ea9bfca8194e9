"""Splitting text into cells, whatever separates them, and finding where its numbers start."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.numbers import is_number

_SAMPLE = 200
# A spreadsheet's error values start with # too, and such a row must not vanish.
_COMMENT = re.compile(r'"?(?:#(?!N/A|NUM!|DIV/0!|VALUE!|NAME\?|REF!|#+[,;\t]+[-\d#])|%|!|//)+')
_REMARK = re.compile(r"\s(?:#|!|//)\s.*")
_RULE = re.compile(r"(?!\s*-[,;\s]+-(?!-))[-=+|:_,;\"{}\s]*|```\w*\s*")
_GROUP = r"""\[[^\[\]]*\]|\([^()]*\)|"[^"]*\""""
_WORD = re.compile(rf"(?:{_GROUP}|\s*(?:\+/-|±|\s\+-(?=\s))\s*|\S)+")
_LISTED = re.compile(r"[\[({]+\s*(?![^,]*(?:\+/-|±))(.*,.*?)\s*[\]}]+,?|\((.*,.*)\),?")
_DECIMAL_COMMA = re.compile(r"[+\-−]?\d*,\d+(?:\(\d+\))?(?:[eEdD][+\-−]?\d+)?")


class Line(NamedTuple):
    number: int
    cells: list[str]
    commented: bool = False


class Sheet(NamedTuple):
    """Rows of equal length, and the titles, comments and header above them."""

    preamble: list[Line]
    rows: list[Line]


def split_lines(text: str) -> list[Line]:
    """Every line that says something, with decimal commas made points.

    >>> split_lines("# t, value\\n\\n1;0,5\\n")
    [Line(number=1, cells=['t', 'value'], commented=True), Line(number=3, cells=['1', '0.5'], commented=False)]
    """  # noqa: E501
    texts = []
    for number, line in enumerate(text.split("\n"), 1):
        if _RULE.fullmatch(line):
            continue
        if mark := _COMMENT.match(line.lstrip()):
            texts.append((number, line.lstrip()[mark.end() :], True))
        else:
            texts.append((number, _unwrapped(line), False))
    split = _splitter([line for _, line, commented in texts if not commented][-_SAMPLE:])
    lines = []
    for number, line, commented in texts:
        try:
            cells = [] if commented else split(line)
        except csv.Error as error:
            raise InputError(f"line {number} cannot be split into cells: {error}") from None
        while cells and not cells[-1]:
            cells.pop()
        # A header is often spaced otherwise than the numbers are.
        if len(cells) <= 1 and not any(is_number(cell.replace(",", ".")) for cell in cells):
            cells = [word.strip("\"'") for word in re.findall(rf"(?:{_GROUP}|[^\s,;|])+", line)]
        lines.append(Line(number, cells, commented))
    return _with_decimal_points(lines)


def _unwrapped(line: str) -> str:
    """Without a remark at its end, the brackets of a printed list, or the bars of a table."""
    if "#" in line or "!" in line or "//" in line:
        line = _REMARK.sub("", line)
    bare = line.strip()
    if bare[:1] in "[({" and (match := _LISTED.fullmatch(bare)):
        return match[1] or match[2]
    return bare.strip("|") if bare.startswith("|") else line


def _words(line: str) -> list[str]:
    if any(mark in line for mark in ("[", "(", '"', "±", "+/-", "+- ")):
        return [word.strip('"') if word[0] == '"' else word for word in _WORD.findall(line)]
    return line.split()


def _at(delimiter: str) -> Callable[[str], list[str]]:
    outside_brackets = re.compile(re.escape(delimiter) + r"(?![^()]{0,20}\))")

    def split(line: str) -> list[str]:
        if '"' in line:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        else:
            cells = outside_brackets.split(line) if "(" in line else line.split(delimiter)
        return [cell.strip() for cell in cells]

    return split


def _splitter(sample: Sequence[str]) -> Callable[[str], list[str]]:
    """The delimiter that leaves the largest share of numbers; of equals, the least ambiguous."""

    def share(split: Callable[[str], list[str]]) -> float:
        try:
            cells = [cell for line in sample for cell in split(line[:2000]) if cell]
        except csv.Error:
            return 0
        lone = len(cells) <= len(sample)
        numbers = (is_number(cell if lone else cell.replace(",", ".")) for cell in cells)
        return sum(numbers) / max(1, len(cells))

    present = (_at(d) for d in ";\t|," if 2 * sum(d in line for line in sample) >= len(sample))
    return max([*present, _words], key=share)


def _with_decimal_points(lines: list[Line]) -> list[Line]:
    commas = [
        (line, k)
        for line in lines
        for k, cell in enumerate(line.cells)
        if "," in cell and _DECIMAL_COMMA.fullmatch(cell)
    ]
    if not commas:
        return lines
    first, position = commas[0]
    for line in lines:
        pointed = [cell for cell in line.cells if "." in cell and is_number(cell)]
        if pointed and len(line.cells) == len(first.cells) and not line.commented:
            raise InputError(
                f"line {first.number} has {excerpt(first.cells[position])} and line {line.number} "
                f"has {excerpt(pointed[0])}, so a comma may be a decimal mark or a thousands "
                "separator; use one decimal mark, and no separators"
            )
    for line, k in commas:
        line.cells[k] = line.cells[k].replace(",", ".")
    return lines


def as_sheet(lines: Sequence[Line]) -> Sheet:
    """Once the numbers have started, only comments and repeats of a header are passed over."""
    plain = [line for line in lines if not line.commented]
    widths = Counter(len(line.cells) for line in plain if any(map(is_number, line.cells)))
    width = max(widths, key=lambda w: (widths[w], w), default=0)

    def is_row(line: Line) -> bool:
        numbers = sum(map(is_number, line.cells))
        return numbers == len(line.cells) or (len(line.cells) == width and 2 * numbers >= width)

    start = next((line.number for line in plain if line.cells and is_row(line)), None)
    if start is None:
        raise InputError("there are no rows of numbers in it")
    preamble = [line for line in lines if line.number < start]
    headers = {tuple(line.cells) for line in preamble if not line.commented}
    rows = [line for line in plain if line.number >= start and tuple(line.cells) not in headers]
    for line in rows:
        if len(line.cells) != width:
            raise InputError(
                f"line {line.number} has {len(line.cells)} cells where the others have {width}; "
                "complete the row or, if it is a remark, start it with #"
            )
    return Sheet(preamble, rows)
