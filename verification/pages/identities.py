"""docs/identities.md, typeset from the formulas that the proofs are handed."""

from collections.abc import Iterable
from pathlib import Path

from sympy import S
from sympy.core.function import AppliedUndef

from precise_ilt.symbolic.symbols import Expr
from verification.identities.tools.identity import Identity, load
from verification.identities.tools.statement import DEFINITIONS, Claim

PAGE = Path(__file__).parent.parent.parent / "docs" / "identities.md"

_PREAMBLE = """\
# Identities

`python -m verification --write-docs` generates this page from the formulas that are checked;
[Verification](verification.md) defines each status. The formulas are the whole claim, and the text
under them only says how it is shown. Short names are in [Notation](#notation), and lemmas in
[Error bounds](error-bounds.md).
"""
_STATUSES = {
    "proved": "reduced to nothing by the elementary rules",
    "cited": "reduced to the theorems that each entry names",
    "enclosed": "true within 0.1% in ball arithmetic",
}


def as_page() -> str:
    identities = load().values()
    groups = {status: [i for i in identities if i.status == status] for status in _STATUSES}
    counts = (
        f"| [`{status}`](#{status}) | {len(groups[status])} | {meaning} |\n"
        for status, meaning in _STATUSES.items()
    )
    parts = [_PREAMBLE, "| status | identities | meaning |\n|---|---|---|\n" + "".join(counts)]
    for status, group in groups.items():
        parts += [f"## {status.capitalize()}\n", *map(_section, group)]
    return "\n".join([*parts, "## Notation\n", _notation(identities)])


def _section(identity: Identity) -> str:
    entry = identity.entry()
    fields = {
        "For": entry["assumptions"],
        "Source": entry["equation"],
        "Method": entry["method"],
        "Theorems": "; ".join(entry["theorems"]),
    }
    formulas = "".join(f"$$\n{claim.as_latex()}\n$$\n\n" for claim in identity.claims)
    lines = "".join(f"- {key}: {text}\n" for key, text in fields.items() if text).replace(
        "*", r"\*"
    )
    return f"### {identity.name}\n\n{formulas}{lines}"


def _notation(identities: Iterable[Identity]) -> str:
    """Every short name that the statements use, also through another one."""
    sides = [side for i in identities for claim in i.claims for side in (claim.left, claim.right)]
    found: dict[str, str] = {}
    while sides:
        for function in {call.func for call in S(sides.pop()).atoms(AppliedUndef)}:
            if function in DEFINITIONS and function.name not in found:
                found[function.name], formula = _definition(function)
                sides.append(formula)
    return "".join(found[name] for name in sorted(found, key=lambda name: (name.lower(), name)))


def _definition(function: Expr) -> tuple[str, Expr]:
    body, parameters = DEFINITIONS[function].body, DEFINITIONS[function].parameters
    name, formula = function(*parameters), body(*parameters)
    exported = getattr(body, "func", body)  # the function inside a `partial`
    if exported.__module__.startswith("precise_ilt.symbolic"):
        source = f", from `symbolic.{exported.__name__}`"
    else:
        source = ""
    return f"- ${Claim(name, '=', formula).as_latex()}${source}\n", formula
