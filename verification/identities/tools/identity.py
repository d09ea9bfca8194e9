"""An identity is a statement, its source, and a proof that is handed the statement's formulas."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from verification.identities.tools.alterations import alterations
from verification.identities.tools.statement import Claim, domain, unfold
from verification.identities.tools.steps import NotShown, Step
from verification.identities.tools.theorems import APPLIED, Theorem

Proof: TypeAlias = Callable[..., Iterable[Step]]
IDENTITIES: dict[str, "Identity"] = {}


@dataclass(frozen=True)
class Identity:
    name: str
    claims: tuple[Claim, ...]
    proof: Proof
    equation: str = ""
    method: str = ""
    given: str = ""
    theorems: frozenset[Theorem] = frozenset()

    @property
    def status(self) -> str:
        """What it is if its proof holds."""
        if any(claim.relation == "≈" for claim in self.claims):
            return "enclosed"
        return "cited" if self.theorems else "proved"

    @property
    def formulas(self) -> list[Claim]:
        """The claims with every short name written out."""
        return [claim.map(unfold) for claim in self.claims]

    def entry(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "statement": "; ".join(map(str, self.claims)),
            "assumptions": "; ".join(filter(None, [*domain(self.claims), self.given])),
            "equation": self.equation,
            "method": self.method,
            "theorems": [theorem.value for theorem in Theorem if theorem in self.theorems],
        }

    def run(self, thorough: bool = False) -> dict[str, Any]:
        APPLIED.clear()
        formulas = self.formulas
        verdict = self.verdict(formulas)
        if verdict is not True:
            return {"status": "unknown" if verdict is None else "failed"}
        if unnamed := APPLIED - self.theorems:
            return {"status": "failed", "detail": f"it does not name {unnamed.pop().value}"}
        rejected = 0
        for position, claim in enumerate(formulas):
            for change, altered in alterations(claim, thorough):
                if self.accepts([*formulas[:position], altered, *formulas[position + 1 :]]):
                    detail = f"formula {position + 1} also passes with {change}"
                    return {"status": "failed", "detail": detail}
                rejected += 1
        return {"status": self.status, "alterations_rejected": rejected}

    def verdict(self, formulas: Sequence[Claim]) -> Step:
        verdict = None
        try:
            for verdict in self.proof(*formulas):
                if verdict is not True:
                    break
        except NotShown:
            return None
        return verdict

    def accepts(self, formulas: Sequence[Claim]) -> bool:
        try:
            return self.verdict(formulas) is True
        except (ArithmeticError, TypeError, ValueError):  # not of the form that the proof needs
            return False


def identity(
    *claims: Claim,
    equation: str,
    method: str,
    given: str = "",
    cites: Sequence[Theorem] = (),
    uses: Sequence[Identity] = (),
) -> Callable[[Proof], Identity]:
    """Enter a proof under its own name. It gets the claims as arguments, and yields steps.

    `given` narrows the domain that the symbols' assumptions state. An identity inherits the
    theorems of those that it `uses`.
    """

    def enter(proof: Proof) -> Identity:
        name = proof.__name__.replace("_", "-")
        if name in IDENTITIES:
            raise ValueError(f"two identities are named {name}")
        theorems = frozenset(cites).union(*(other.theorems for other in uses))
        steps = method + (f". It uses {', '.join(other.name for other in uses)}" if uses else "")
        IDENTITIES[name] = Identity(name, claims, proof, equation, steps, given, theorems)
        return IDENTITIES[name]

    return enter


def load() -> dict[str, Identity]:
    """All of them, by file and then as they stand in it."""
    package = importlib.import_module("verification.identities")
    for module in pkgutil.iter_modules(package.__path__):
        importlib.import_module(f"{package.__name__}.{module.name}")
    return dict(sorted(IDENTITIES.items(), key=lambda item: item[1].proof.__module__))


def check(name: str, thorough: bool) -> dict[str, Any]:
    """Run one by name, which is all that another process needs to be sent."""
    return load()[name].run(thorough)
