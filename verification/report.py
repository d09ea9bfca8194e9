"""The results of a run as text."""

from collections import Counter
from collections.abc import Sequence

from verification.runner import Outcome

PASSING = ("proved", "cited", "enclosed", "agreed")


def as_text(entry: Outcome) -> str:
    lines = [f"{entry['status']:9}{entry['name']}  ({entry['equation']}; {entry['seconds']} s)"]
    fields = {**entry, "theorems": "; ".join(entry.get("theorems", ()))}
    for key in "statement", "assumptions", "method", "theorems", "detail":
        if fields.get(key):
            lines.append(f"{'':9}{key}: {fields[key]}")
    return "\n".join(lines)


def summary(entries: Sequence[Outcome]) -> str:
    counts = Counter(entry["status"] for entry in entries)
    altered = sum(entry.get("alterations_rejected", 0) for entry in entries)
    points = sum(entry.get("points", 0) for entry in entries)
    statuses = ", ".join(f"{counts[key]} {key}" for key in (*PASSING, "unknown", "failed"))
    return (
        f"{statuses}. {altered:,} altered formulas were rejected, and {points:,} points compared."
    )
