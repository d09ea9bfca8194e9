"""Prove the paper's identities, and compare every quantity with a second implementation."""

import argparse
import json
import sys
from collections.abc import Sequence
from functools import partial

from verification import report
from verification.comparisons import quantities as comparison
from verification.comparisons import symbolic_forms as symbolic_values
from verification.identities.tools.identity import check, load
from verification.pages import identities as identity_page
from verification.pages import quantities as reference
from verification.runner import Check, Outcome, run_all


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m verification", description=__doc__)
    parser.add_argument("names", nargs="*", help="run only the checks whose names contain these")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--thorough", action="store_true", help="more alterations and points")
    parser.add_argument("--seed", type=int, default=0, help="of the random points (default: 0)")
    parser.add_argument("--seconds", type=float, help="the time limit of a check (default: 120)")
    parser.add_argument("--write-docs", action="store_true", help="update the generated pages")
    options = parser.parse_args(words)

    def wanted(name: str) -> bool:
        return not options.names or any(word in name for word in options.names)

    checks: list[tuple[Outcome, Check]] = [
        (identity.entry(), partial(check, name, options.thorough))
        for name, identity in load().items()
        if wanted(name)
    ]
    for module in symbolic_values, comparison:
        checks += module.checks(options.seed, options.thorough)
    checks = [(entry, work) for entry, work in checks if wanted(entry["name"])]
    if not checks or (options.names and options.write_docs):
        parser.error("the names must match some checks, and --write-docs needs all of them")

    entries = [entry for entry, _ in checks]
    seconds = options.seconds or (7200 if options.thorough else 120)
    for position, outcome in run_all([work for _, work in checks], seconds):
        entries[position].update(outcome)
        if options.format == "text":
            print(report.as_text(entries[position]), flush=True)
    print(json.dumps(entries, indent=1) if options.format == "json" else report.summary(entries))
    if any(entry["status"] not in report.PASSING for entry in entries):
        return 1
    if options.write_docs:
        for page in identity_page, reference:
            page.PAGE.write_text(page.as_page(), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
