"""The kernel near a place where its formula fails: a removable singularity, or an end."""

from flint import acb, arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.kernels.formulas.divided import value_function
from precise_ilt.kernels.formulas.local import Local
from precise_ilt.kernels.formulas.majorant import SingularError, enclosure, modulus_bound
from precise_ilt.kernels.formulas.tree import ENERGY, real_function


class Removable:
    """Lemma 33: the same function, by a formula that holds at the place too."""

    def __init__(self, place: Rational, local: Local) -> None:
        self.place = place
        formula = ENERGY ** int(local.order) * local.rest
        self._value, self._enclosure = value_function(formula), enclosure(formula)

    def __call__(self, omega: arb) -> arb:
        return self._value(omega - ball(self.place))

    def bound(self, box: acb) -> arb:
        return modulus_bound(self._enclosure, box - ball(self.place))


class PowerEnd:
    """Lemma 34: κ |dω/dt| is analytic in t, where ω = place + side · t^root. It is an `End`."""

    def __init__(self, place: Rational, side: int, local: Local) -> None:
        self.place, self.side = place, side
        inner = int(local.order.denominator)
        self.root, self.reach = local.root * inner, mpq(0)
        self.order = int(local.order.numerator)
        self._power = self.order + self.root - 1
        self._inner, self._inner_box = real_function(ENERGY**inner), enclosure(ENERGY**inner)
        self._rest, self._rest_box = value_function(local.rest), enclosure(local.rest)

    def __call__(self, omega: arb) -> arb:
        """κ, for those energies of the ball that are in the range."""
        gap = self.side * (omega - ball(self.place))
        if not gap.upper() >= 0:
            return arb.nan()
        t = gap.root(self.root) if gap > 0 else arb(0).union(gap.upper().root(self.root))
        return real_function(ENERGY**self.order)(t) * self._rest(self._inner(t))

    def top(self, sign: int, omega: arb, power: int = 0) -> arb:
        """At least sign·κ/|ω − place|^power on the ball, also if that is infinite at the end."""
        gap = (self.side * (omega - ball(self.place))).upper().max(0)
        t = gap.root(self.root).upper() if gap > 0 else arb(0)
        rest = sign * self._rest(self._inner(arb(0).union(t)))
        order = self.order - power * self.root
        if order >= 0:
            return (rest * (arb(0).union(t**order) if order else 1)).upper()
        if not rest < 0:
            return arb.nan()
        return (rest * t**order).upper() if t > 0 else arb(0)

    def density(self, t: arb) -> arb:
        return self.root * t**self._power * self._rest(self._inner(t))

    def majorant(self, region: Region) -> arb:
        box = region.box()
        return self.root * box.abs_upper() ** self._power * self.rest_bound(box)

    def rest_bound(self, box: acb) -> arb:
        """Of κ/t^order."""
        try:
            inner = self._inner_box(box).box
        except SingularError:
            return arb.pos_inf()
        return modulus_bound(self._rest_box, inner)
