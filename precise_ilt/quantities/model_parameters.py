"""The parameters that choose a model density."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from precise_ilt.arithmetic.exact import Rational, as_text
from precise_ilt.catalogue.parameters import Choice, Number, Numeric, Parameter
from precise_ilt.continuum.models import MODELS, build
from precise_ilt.errors import InputError, excerpt
from precise_ilt.quantities import common

PeakList: TypeAlias = str | Sequence[tuple[Number, Number]]
"""Pairs (weight, energy), or the same as text: "1@0.4 0.5@0.9"."""

MAX_PEAKS = 1000
_WEIGHT = Numeric("weight of a peak", "", "-1e100", "1e100")
_ENERGY = common.positive("energy of a peak", "")


@dataclass(frozen=True)
class _PeaksParameter(Parameter):
    @property
    def domain(self) -> str:
        return f"1 to {MAX_PEAKS} items weight@energy, such as 1@0.4,0.5@0.9"

    def parse(self, value: Any) -> tuple[tuple[Rational, Rational], ...]:
        pairs = value
        if isinstance(value, str):
            items = re.split(r"[\s,]+", value.strip(), maxsplit=MAX_PEAKS)
            pairs = [item.split("@") for item in items]
        if not (
            isinstance(pairs, list | tuple)
            and 0 < len(pairs) <= MAX_PEAKS
            and all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs)
        ):
            raise InputError(f"peaks must be {self.domain}, not {excerpt(value)}")
        weights: dict[Rational, Rational] = {}
        for weight, place in pairs:
            energy = _ENERGY.parse(place)
            weights[energy] = weights.get(energy, 0) + _WEIGHT.parse(weight)
        if not any(weights.values()):
            raise InputError("peaks must have a weight that is not 0")
        return tuple((weight, energy) for energy, weight in sorted(weights.items()) if weight)

    def grid(self, values: Any) -> Sequence[Any]:
        return [self.parse(values)]

    def text(self, value: Any) -> str:
        return " ".join(f"{as_text(weight)}@{as_text(energy)}" for weight, energy in value)


PARAMETERS = [
    Choice("model", "the density", tuple(MODELS)),
    _PeaksParameter("peaks", "for peaks, the terms weight * delta(omega - energy)"),
    Numeric("power", "for power-law, the exponent of omega", "-30", "30"),
    common.positive("threshold", "for power-law and resonance, the energy up to which rho is 0"),
    common.positive("mass", "for resonance, its energy"),
    common.positive("width", "for resonance, its full width at half height"),
]


def model_is_whole(
    model: str, peaks: Any, power: Any, threshold: Any, mass: Any, width: Any
) -> None:
    build(model, peaks=peaks, power=power, threshold=threshold, mass=mass, width=width)
    if width is not None:
        common.require_within("width/mass", width / mass, "1e-6", "1e6")
        common.require_within("threshold/mass", threshold / mass, high="1e6")
