"""Errors in ULPs for the report's statistics. A verdict in ULPs is decided in `tolerance`."""

import math

from precise_ilt.arithmetic.binary import BINARY_FORMATS
from precise_ilt.checking.answers import Answer
from precise_ilt.checking.measure import Finding
from precise_ilt.files.numbers import Written

_FORMATS = [(x.precision, x.least_exponent, x.max_exponent) for x in BINARY_FORMATS.values()]
_BITS = 160
_FAR = 100_000


def ulp_errors(answer: Answer, finding: Finding) -> list[float]:
    """log₂ of the error in ULPs of each format, with the value read as a number of that format."""
    if not answer.is_finite():
        return [math.inf] * len(_FORMATS)
    top = max([m.bit_length() + e if m else -(2**62) for m, e in finding.truth])
    gaps = _gaps(answer.parts[0], *finding.truth[0])
    if len(answer.parts) > 1:
        gaps = list(map(max, gaps, _gaps(answer.parts[1], *finding.truth[1])))
    pairs = zip(gaps, _FORMATS, strict=True)
    return [gap - max(top - precision, least) for gap, (precision, least, _) in pairs]


def _gaps(part: Written, mantissa: int, power: int) -> list[float]:
    """log₂ of the distance from mantissa·2^power, in integers that count units of 2^unit."""
    size = math.log2(abs(mantissa)) + power if mantissa else -math.inf
    if part.scale or not part.value:
        return [math.inf if part.scale > 0 else size] * len(_FORMATS)
    top, bottom = map(int, part.value.as_integer_ratio())
    unit = top.bit_length() - bottom.bit_length() - _BITS
    value = (top << -unit) // bottom if unit < 0 else top // (bottom << unit)
    if power - unit > _FAR:
        return [size] * len(_FORMATS)
    truth = mantissa << (power - unit) if power > unit else mantissa >> (unit - power)
    length, gaps = value.bit_length(), []
    for precision, least, most in _FORMATS:
        shift = max(length - precision, least - unit)
        held = ((value >> (shift - 1)) + 1) >> 1 << shift
        if held.bit_length() + unit > most + 1:
            gaps.append(math.inf)
        elif not held:
            gaps.append(size)
        else:
            gaps.append(math.log2(abs(held - truth)) + unit if held != truth else -math.inf)
    return gaps
