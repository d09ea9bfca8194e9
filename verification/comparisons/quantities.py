"""Every quantity against the independent implementation, at seeded random points."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from mpmath import mp

from precise_ilt import Certified, CertifiedComplex
from precise_ilt.catalogue.quantity import CATALOGUE
from verification.comparisons.chance import Chance, Point
from verification.comparisons.points import DOMAINS
from verification.independent import COUNTERPARTS, evaluate
from verification.runner import Check, Outcome

_GUARD_DIGITS = 3


def rounds_to(value: Certified | CertifiedComplex, other: Any) -> bool:
    """The other number is within half a unit of the last place, give or take its own error."""
    if isinstance(value, CertifiedComplex):
        return rounds_to(value.real, other.real) and rounds_to(value.imag, other.imag)
    with mp.workdps(value.digits + 20):
        half_unit = mp.mpf(10) ** (value.as_decimal().adjusted() - value.digits + 1) / 2
        return bool(abs(mp.mpf(value) - other) <= (half_unit * 1.02 if value else 0))


def disagreement(point: Point, ours: object, theirs: Any) -> Outcome:
    place = ", ".join(f"{key}={value}" for key, value in point.items())
    return {"status": "failed", "detail": f"at {place}: {ours} against {mp.nstr(theirs, 45)}"}


def _compare(name: str, label: str, seed: int, thorough: bool) -> Outcome:
    if name not in COUNTERPARTS or name not in DOMAINS:
        return {"status": "failed", "detail": "it has no counterpart, or no points to compare at"}
    points = 0
    for number, region in enumerate(DOMAINS[name]):
        if region.label != label:
            continue
        chance = Chance(f"{seed} {name} {number}")
        chance.thorough = thorough
        for _ in range(region.thorough if thorough else region.quick):
            point = region.draw(chance)
            given = {key: value for key, value in point.items() if value is not None}
            ours = CATALOGUE[name].function(digits=region.digits, **given)
            route = {"directly": True} if region.directly else {}
            theirs = evaluate(name, region.digits + _GUARD_DIGITS, **given, **route)
            if not rounds_to(ours, theirs):
                return disagreement(point, ours, theirs)
            points += 1
    return {"status": "agreed", "points": points}


def checks(seed: int, thorough: bool) -> Iterator[tuple[Outcome, Check]]:
    for name, quantity in CATALOGUE.items():
        labels = dict.fromkeys(["", *(region.label for region in DOMAINS.get(name, ()))])
        for label in labels:
            entry = {
                "name": f"independent-{name}-{label}".rstrip("-"),
                "statement": quantity.definition,
                "assumptions": f"random points of verification/comparisons/, seed {seed}",
                "equation": "as printed",
                "method": "the certified digits against a second implementation, whose errors are"
                " only estimated",
            }
            yield entry, partial(_compare, name, label, seed, thorough)
