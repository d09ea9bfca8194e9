"""The results of a run as text, and as the table in the docs."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from verification.runner import Outcome

PASSING = ("proved", "enclosed", "agreed")
PAGE = Path(__file__).parent.parent / "docs" / "identities.md"

_PREAMBLE = """\
# Identities

`python -m verification --write-docs` generates this page; [Verification](verification.md) explains
it. Equation labels are those of the paper's LaTeX source, and lemmas are in
[Error bounds](error-bounds.md).

| name | status | statement | assumptions | source | method |
|---|---|---|---|---|---|
"""


def as_text(entry: Outcome) -> str:
    lines = [f"{entry['status']:9}{entry['name']}  ({entry['equation']}; {entry['seconds']} s)"]
    for key in "statement", "assumptions", "method", "detail":
        if key in entry:
            lines.append(f"{'':9}{key}: {entry[key]}")
    return "\n".join(lines)


def summary(entries: Sequence[Outcome]) -> str:
    counts = Counter(entry["status"] for entry in entries)
    slips = sum(entry.get("slips_rejected", 0) for entry in entries)
    points = sum(entry.get("points", 0) for entry in entries)
    statuses = ", ".join(f"{counts[key]} {key}" for key in (*PASSING, "unknown", "failed"))
    return f"{statuses}. {slips} wrong variants were rejected, and {points:,} points compared."


def as_page(entries: Sequence[Outcome]) -> str:
    keys = "name", "status", "statement", "assumptions", "equation", "method"
    rows = (
        "| "
        + " | ".join(entry[key].replace("|", "\\|").replace("*", "\\*") for key in keys)
        + " |\n"
        for entry in entries
    )
    return _PREAMBLE + "".join(rows)
