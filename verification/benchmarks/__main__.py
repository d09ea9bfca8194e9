"""Prints the figures of docs/performance.md. The exit status is 1 if a target is missed."""

import argparse
import importlib
import sys

GROUPS = (
    "lattice",
    "peers",
    "release",
    "scale",
    "blocks",
    "kernels",
    "formulas",
    "check",
    "reconstruct",
    "bounds",
    "thermal",
    "conical",
    "shifted",
)


def main() -> int:
    parser = argparse.ArgumentParser("python -m verification.benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(GROUPS)} (default: all)")
    groups = parser.parse_args().groups or GROUPS
    if strangers := set(groups) - set(GROUPS):
        parser.error(f"unknown group {strangers.pop()}")
    print("| workload | measured | target |\n|---|---|---|")
    missed = False
    for group in groups:
        for figure in importlib.import_module(f"verification.benchmarks.{group}").figures():
            verdict = "" if figure.met else ": **missed**"
            print(
                f"| {figure.workload} | {figure.measured} | {figure.target}{verdict} |", flush=True
            )
            missed |= not figure.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
