"""Splitting text into cells, whatever separates them, and finding where its numbers start."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.json_text import MAX_NESTING, too_deep
from precise_ilt.files.lines import numbered_lines, require_room_for
from precise_ilt.files.numbers import is_number

MAX_WIDTH = 250_000
MAX_PREAMBLE = 100_000

_SAMPLE = 200
_OPENING = 5_000
# A spreadsheet's error values start with # too, and such a row must not vanish.
_COMMENT = re.compile(
    r'"?(?:#(?!N/A|NUM!|DIV/0!|VALUE!|NAME\?|REF!|#++[,;\t]++[-\d#])|%|!|//)[#%!]*+(?://){0,99}'
)
_REMARK = re.compile(r"\s(?:#|!|//)\s.*")
_RULE = re.compile(r"(?!\s*+-[,;\s]++-(?!-))[-=+|:_,;\"{}\s]*+|```\w*+\s*+")
_GROUP = r"""\[[^\[\]]*+\]|\([^()]*+\)|"[^"]*+\""""
# A run of spaces is tried only from its start. Each repeat of a group costs memory.
_PLUS_MINUS = r"(?:(?<!\s)\s++)?(?:\+/-|±|(?<=\s)\+-(?=\s))\s*+"
_WORD = re.compile(rf"(?:[\w.]++|{_GROUP}|{_PLUS_MINUS}|\S){{1,30000}}")
_NAME = re.compile(rf"(?:[\w.]++|{_GROUP}|[^\s,;|]){{1,30000}}")
_BINDING = re.compile(r'[\[("±]|\+/-|\+- ')
_PIECE = re.compile(r"""[^\s,;|"'()\[\]{}±]++""")
_DEEP = re.compile(rf"(?:\s*+[\[({{]){{{MAX_NESTING + 1}}}")
_LIST = re.compile(r"\s*+(?:[^\s\[({]++\s++)?([\[({])(?=[\s\[({]*+(?:[-+.\d]|\w++\.\w++\())")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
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
    if _DEEP.match(text):
        raise too_deep()
    require_room_for(text, per_line=400, per_cell=70)
    said = _texts(text)
    texts = list(islice(said, MAX_PREAMBLE + 1))
    if len(texts) > MAX_PREAMBLE and not _has_a_number(texts):
        raise _late_start()
    texts += said
    plain = [entry for entry in texts if not entry[2]]
    for number, line, _ in plain[:1] + plain[-1:]:
        _require_closed(number, line, text if number != plain[-1][0] else line)
    split = _splitter([line for _, line, _ in plain[-_SAMPLE:]])
    lines = []
    for number, line, commented in texts:
        try:
            cells = [] if commented else split(line)
        except csv.Error as error:
            raise InputError(f"line {number} cannot be split into cells: {error}") from None
        while cells and not cells[-1]:
            cells.pop()
        # A header is often spaced otherwise than the numbers are.
        if not cells or (len(cells) == 1 and not is_number(cells[0].replace(",", "."))):
            cells = [word.strip("\"'") for word in _NAME.findall(line)]
        if len(cells) > MAX_WIDTH:
            raise InputError(
                f"line {number} has {len(cells):,} cells, and a line may have at most "
                f"{MAX_WIDTH:,}; give each row a line of its own"
            )
        lines.append(Line(number, cells, commented))
    return _with_decimal_points(lines) if "," in text else lines


def opening(text: str) -> str | None:
    """The start of a long text, if it is mostly numbers: a fault in it need not await the rest."""
    if text.count("\n") < 20 * _OPENING:
        return None
    texts = list(islice(_texts(text), _OPENING))
    if 2 * sum(_has_a_number([entry]) for entry in texts[-_SAMPLE:]) <= _SAMPLE:
        return None
    return "\n".join(text.split("\n", texts[-1][0])[:-1]) + "\n"


def _texts(text: str) -> Iterator[tuple[int, str, bool]]:
    """The number of each line that says something, what it says, and whether in a comment."""
    for number, line in numbered_lines(text):
        if line[0].isdigit():
            yield number, _without_remark(line), False
        elif _RULE.fullmatch(line):
            continue
        elif mark := _COMMENT.match(line.lstrip()):
            yield number, line.lstrip()[mark.end() :], True
        else:
            yield number, _unwrapped(_without_remark(line)), False


def _has_a_number(texts: Sequence[tuple[int, str, bool]]) -> bool:
    lines = (line[:2000].replace("+/-", " ") for _, line, commented in texts if not commented)
    return any(is_number(piece) for line in lines for piece in _PIECE.findall(line))


def _late_start() -> InputError:
    return InputError(
        f"there are no rows of numbers in its first {MAX_PREAMBLE:,} lines, which is the limit for "
        "titles and comments"
    )


def _require_closed(number: int, line: str, rest: str) -> None:
    match = _LIST.match(line)
    if match and _CLOSING[match[1]] not in rest and len(_PIECE.findall(line[:2000])) > 3:
        raise InputError(
            f"the {match[1]} in line {number} is never closed; the list is cut short, so save it "
            "again"
        )


def _without_remark(line: str) -> str:
    return _REMARK.sub("", line) if "#" in line or "!" in line or "//" in line else line


def _unwrapped(line: str) -> str:
    """Without the brackets of a printed list, or the bars of a table."""
    bare = line.strip()
    if bare.startswith(("[", "(", "{")):
        listed = bare.removesuffix(",")
        inside = listed.lstrip("[({").rstrip("]}").strip()
        first, comma, _ = inside.partition(",")
        if listed.endswith(("]", "}")) and comma and "+/-" not in first and "±" not in first:
            return inside
        if listed.startswith("(") and listed.endswith(")") and comma:
            return listed[1:-1]
    return bare.strip("|") if bare.startswith("|") else line


def _words(line: str) -> list[str]:
    if _BINDING.search(line):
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
    if len(preamble) > MAX_PREAMBLE:
        raise _late_start()
    headers = {tuple(line.cells) for line in preamble if not line.commented}
    rows = [line for line in plain if line.number >= start and tuple(line.cells) not in headers]
    for line in rows:
        if len(line.cells) != width:
            raise InputError(
                f"line {line.number} has {len(line.cells)} cells where the others have {width}; "
                "complete the row or, if it is a remark, start it with #"
            )
    return Sheet(preamble, rows)
