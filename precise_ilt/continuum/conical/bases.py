"""The bases of the three domains, at single points."""

import math

from flint import arb

from precise_ilt.arithmetic.balls import LN2, ball, log2_size, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.conical.bessel import Bessel
from precise_ilt.continuum.conical.family import Family, pole_bits
from precise_ilt.continuum.conical.legendre import Conical
from precise_ilt.continuum.conical.reflected import ReflectedLaplace


def conical(s: Rational, y: Rational) -> arb:
    """√(s tanh πs) P_{−1/2+is}(y)"""
    if s == 0:
        return arb(0)
    return (ball(s) * (arb.pi() * ball(s)).tanh()).sqrt() * _value(Conical(), s, y, 0.0)


def bessel(s: Rational, x: Rational) -> arb:
    """√(2s sinh(πs)/x) K_{is}(x)/π"""
    if s == 0:
        return arb(0)
    lost = _decay_bits(s) + max(0.0, -log2_size(ball(x)) / 2)
    return (ball(s) * (arb.pi() * ball(s)).sinh() / arb.pi()).sqrt() * _value(Bessel(), s, x, lost)


def reflected(s: Rational, x: Rational) -> arb:
    """J_s(x)"""
    return _value(ReflectedLaplace(), s, x, _decay_bits(s))


def _decay_bits(s: Rational) -> float:
    return math.pi * float(s) / 2 / LN2


def _value(family: Family, s: Rational, x: Rational, lost: float) -> arb:
    """A table's errors are absolute, so a value that lies `lost` bits lower needs as many more."""
    bits = working_bits() + lost
    goal = bits + pole_bits([ball(s)])  # infinite at s = 0, which leaves J its ascending series
    cancelling = family.cancelling_bits(float(s), [ball(x)], goal)
    with precision((goal if s else bits) + cancelling + 64):
        value: arb = family.table([ball(s)], [ball(x)], bits)[0, 0]
        return value
