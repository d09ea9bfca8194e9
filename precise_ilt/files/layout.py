"""Cells laid out for people to read."""

import html
import json
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

_SHOWN_ROWS = 20
_FORMULA = re.compile(r'([,;\t][ "]*)(?=[=+@]|(?<! )-)')


def aligned(
    rows: Sequence[Sequence[str]], justify: Callable[[str, int], str] = str.rjust
) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(justify, row, widths)).rstrip() for row in rows]


def abridged(rows: Sequence[Sequence[str]], width: int) -> list[Sequence[str]]:
    """The first and last rows of a long table."""
    if len(rows) <= _SHOWN_ROWS:
        return list(rows)
    return [*rows[: _SHOWN_ROWS // 2], ["..."] * width, *rows[-_SHOWN_ROWS // 2 :]]


def as_html(caption: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line(row, "td") for row in rows)
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><caption>{html.escape(caption)}</caption>'
        f"<thead>{line(header, 'th')}</thead><tbody>{body}</tbody></table>"
    )


def as_json(document: Mapping[str, Any]) -> str:
    """A line for each key, and for each record of a list."""

    def spelt(value: Any) -> str:
        if value and isinstance(value, list) and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]"
        return json.dumps(value)

    return (
        "{\n" + ",\n".join(f" {json.dumps(k)}: {spelt(x)}" for k, x in document.items()) + "\n}\n"
    )


def comment(key: str, value: object) -> str:
    """A `#` line of CSV. A spreadsheet splits it too, so no piece may start like a formula."""
    return _FORMULA.sub(r"\1'", f"# {key}: {value}")
