"""An identity is data: a statement, its source, and steps that can each come out false."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypeVar

Step: TypeAlias = bool | None
"""True if it is shown, False if it is refuted, None if it is neither."""

Value = TypeVar("Value")
IDENTITIES: dict[str, "Identity"] = {}


@dataclass
class Slip:
    """Marks a sign, factor or index of a statement: `slip(right, wrong)`.

    The identity is run once with every right value, and once for each mark with its wrong one.
    """

    wrong: int | None = None
    marks: int = 0

    def __call__(self, right: Value, wrong: Value) -> Value:
        self.marks += 1
        return wrong if self.wrong == self.marks else right


Steps: TypeAlias = Callable[[Slip], Iterable[Step]]


@dataclass(frozen=True)
class Identity:
    name: str
    statement: str
    assumptions: str
    equation: str
    method: str
    claim: Literal["proved", "enclosed"]
    steps: Steps

    def run(self) -> dict[str, Any]:
        honest = Slip()
        status = self._status(honest)
        if status != self.claim:
            return {"status": status}
        survivors = [k for k in range(1, honest.marks + 1) if self._status(Slip(k)) == self.claim]
        if survivors or not honest.marks:
            fault = f"passes with slip {survivors[0]}" if survivors else "has no slip"
            return {"status": "failed", "detail": f"the check {fault}, so it shows nothing"}
        return {"status": status, "slips_rejected": honest.marks}

    def _status(self, slip: Slip) -> str:
        status = "unknown"
        for step in self.steps(slip):
            if step is not True:
                return "failed" if step is False else "unknown"
            status = self.claim
        return status


def identity(
    claim: Literal["proved", "enclosed"],
    statement: str,
    *,
    assumptions: str,
    equation: str,
    method: str,
) -> Callable[[Steps], Steps]:
    """Enter a generator of steps under its own name.

    "proved" is symbolic and for general parameters; `method` names each classical theorem that it
    rests on. "enclosed" is rigorous numerics at the points that `assumptions` states.
    """

    def enter(steps: Steps) -> Steps:
        name = steps.__name__.replace("_", "-")
        if name in IDENTITIES:
            raise ValueError(f"two identities are named {name}")
        IDENTITIES[name] = Identity(name, statement, assumptions, equation, method, claim, steps)
        return steps

    return enter


def load() -> dict[str, Identity]:
    package = importlib.import_module("verification.identities")
    for module in pkgutil.iter_modules(package.__path__):
        importlib.import_module(f"{package.__name__}.{module.name}")
    return IDENTITIES
