"""The one place where users' JSON is parsed, so that whatever walks it may recurse."""

import json
import re
from typing import Any

from precise_ilt.errors import InputError
from precise_ilt.files.memory import require_memory

MAX_NESTING = 30
MAX_ITEMS = 50_000_000

# An escaped backslash, a surrogate pair, or half of one, which no file or hash could encode.
_ESCAPE = re.compile(r"(\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w)|\\ud[89a-f][\da-f]{2}", re.IGNORECASE)


def parse_json(text: str, **options: Any) -> Any:
    """The options are those of `json.loads`."""
    items, containers = text.count(","), text.count("[") + 2 * text.count("{")
    require_few_items(items)
    size = len(text) + 90 * items + 100 * containers
    require_memory(size, f"its JSON of {len(text):,} characters")
    if "\\u" in text:
        text = _ESCAPE.sub(lambda match: match[1] or r"\ufffd", text)
    try:
        document = json.loads(text, **options)
    except InputError:
        raise
    except RecursionError:
        raise too_deep() from None
    except ValueError as error:
        raise InputError(f"the JSON is damaged or cut short: {error}") from None
    _require_shallow(document)
    return document


def require_few_items(commas: int) -> None:
    if commas > MAX_ITEMS:
        raise InputError(f"JSON may have at most {MAX_ITEMS:,} values; split it")


def too_deep() -> InputError:
    return InputError(
        f"its brackets are nested more than {MAX_NESTING} deep, which is the limit; save the "
        "numbers in flat lists"
    )


def _require_shallow(document: Any) -> None:
    level = [[document]]
    for _ in range(MAX_NESTING + 1):
        level = [
            item
            for node in level
            for item in (node.values() if isinstance(node, dict) else node)
            if type(item) in (list, dict)
        ]
    if level:
        raise too_deep()
