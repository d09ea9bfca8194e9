"""The proof that an expression is good on a range of energies, or the reason why it is not."""

from fractions import Fraction

import sympy
from flint import acb, arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, log2_size
from precise_ilt.arithmetic.exact import Rational, rational
from precise_ilt.arithmetic.legendre import Panel, Region
from precise_ilt.errors import InputError, excerpt
from precise_ilt.kernels.formulas.divided import value_function
from precise_ilt.kernels.formulas.local import IrregularError, Local, one_sided, two_sided
from precise_ilt.kernels.formulas.majorant import SingularError, enclosure, modulus_bound
from precise_ilt.kernels.formulas.places import PowerEnd, Removable
from precise_ilt.kernels.formulas.tree import ENERGY, Expression, real_function

MAX_PIECES = 20_000
MAX_REMOVABLE = 64
_RESOLUTION = mpq(1, 2**70)
_MAX_SHRINKINGS = 120
# A removable place that is no root of a linear part is found if it has so small a denominator.
_MAX_DENOMINATOR = 10**6


class Regularity:
    """An expression's bounds, with the special places that `prove` has found."""

    def __init__(self, expression: Expression, scale: Rational) -> None:
        self._expression, self._scale = expression, scale
        self._enclosure = enclosure(expression)
        self.removable: list[Removable] = []
        self.ends: list[PowerEnd] = []

    def bound(self, box: acb) -> arb:
        """At least |κ| on the box, and finite only if κ is analytic there."""
        bound = modulus_bound(self._enclosure, box)
        if self.removable:
            gaps = [(box.real - ball(x.place)).abs_upper() for x in self.removable]
            gap = min(gaps)
            if not bound.is_finite() or gap < 8 * box.rad():
                bound = min(bound, self.removable[gaps.index(gap)].bound(box))
        return bound

    def prove(self, start: Rational, stop: Rational, sides: tuple[int, ...]) -> None:
        """Raises InputError unless κ is analytic from start to stop.

        It may have an integrable power at the start if 1 is in `sides`, and at the stop if −1 is.
        """
        room, limits = min(self._scale, (stop - start) / 4), {1: start, -1: stop}
        for side in sides:
            try:
                end = self._end(limits[side], side, room)
            except InputError:
                if side < 0:  # a fault further down is named first
                    self._prove_analytic(limits[1], stop - room / 2**20)
                raise
            if end:
                self.ends.append(end)
                limits[side] += side * end.reach**end.root
        self._prove_analytic(limits[1], limits[-1])

    def _is_regular(self, place: Rational) -> bool:
        return self.bound(acb(ball(place))).is_finite()

    def _end(self, place: Rational, side: int, room: Rational) -> PowerEnd | None:
        if self._is_regular(place):
            return None
        try:
            if (local := two_sided(self._expression, place)).order >= 0 and self._remove(
                place, local
            ):
                return None
        except IrregularError:
            pass
        try:
            local = one_sided(self._expression, place, side)
        except IrregularError as error:
            raise self._refusal(str(error), place) from None
        if not _is_finite_at_zero(local):
            raise self._unexplained(place + side * room * _RESOLUTION, place, side)
        if (power := local.order / local.root) <= -1:
            fault = "has a pole" if power.denominator == 1 else f"has the power {power}"
            raise self._refusal(f"{fault}, which is not integrable,", place, local)
        end = PowerEnd(place, side, local)
        for k in range(_MAX_SHRINKINGS):
            # Heuristic: a short number whose power is a little below the length.
            exponent = (log2_size(ball(room)) - k) / end.root
            end.reach = mpq(int(2 ** (exponent % 1 + 16)) - 1) * mpq(2) ** int(exponent // 1 - 16)
            if (
                end.reach**end.root <= room
                and end.majorant(Region(arb(0), ball(end.reach), arb(0))).is_finite()
            ):
                return end
        raise self._refusal("could not be shown to be integrable", place)

    def _remove(self, place: Rational, local: Local) -> bool:
        removable = Removable(place, local)
        if not removable.bound(acb(ball(place))).is_finite():
            return False
        if len(self.removable) == MAX_REMOVABLE:
            raise self._refusal(
                f"has more than {MAX_REMOVABLE} removable singularities, one", place
            )
        self.removable.append(removable)
        return True

    def _prove_analytic(self, start: Rational, stop: Rational) -> None:
        pending = [Panel((start + stop) / 2, (stop - start) / 2)]
        tried: set[Rational] = set()
        roots: set[Rational] | None = None
        for _ in range(MAX_PIECES):
            panel = pending.pop()
            if not self.bound(panel.segment().box()).is_finite():
                low, high = panel.middle - panel.half, panel.middle + panel.half
                roots = _linear_roots(self._expression) if roots is None else roots
                suspects = {x for x in (*roots, _simple(panel.middle), low) if low <= x <= high}
                # The panel is then small enough for the first fault to be the one that is named.
                if panel.half < self._scale / 64:
                    for place in sorted(suspects - tried):
                        self._examine(place)
                    tried |= suspects
                if panel.half < _RESOLUTION * max(panel.middle, min(1, self._scale)):
                    raise self._unexplained(panel.middle + 3 * panel.half, low, 1, panel)
                pending += reversed(panel.halves())
            if not pending:
                return
        raise InputError(
            f"the kernel could not be shown to be analytic in {MAX_PIECES:,} steps, near the "
            f"energy {float(panel.middle):.6g}; write its divisors so that no large terms cancel"
        )

    def _examine(self, place: Rational) -> None:
        """Remove the singularity here, or name it. If neither works, the search goes on."""
        if self._is_regular(place):
            return
        try:
            local = two_sided(self._expression, place)
        except IrregularError as error:
            beyond = place + self._scale * _RESOLUTION
            raise self._complex(beyond, place, 1) or self._refusal(str(error), place) from None
        if local.order >= 0:
            self._remove(place, local)
        elif _is_finite_at_zero(local):
            raise self._refusal("has a pole", place, local)

    def _refusal(self, fault: str, place: Rational, local: Local | None = None) -> InputError:
        """With a `local` form, the fault is certain only if its rest does not vanish."""
        if local is not None and not abs(value_function(local.rest)(arb(0))) > 0:
            fault = "divides by 0, and the numerator could not be proved to make up for it,"
        return InputError(f"the kernel {fault} at the energy {float(place):.6g}")

    def _complex(self, probe: Rational, place: Rational, side: int) -> InputError | None:
        for part in sympy.postorder_traversal(self._expression):
            has_cut = isinstance(part, sympy.log) or (part.is_Pow and not part.exp.is_Integer)
            if has_cut and real_function(part.args[0])(ball(probe)) < 0:
                return InputError(
                    f"the kernel must be real, but its part {excerpt(part, 60)} is complex just "
                    f"{'above' if side > 0 else 'below'} the energy {float(place):.6g}"
                )
        return None

    def _unexplained(
        self, probe: Rational, place: Rational, side: int, panel: Panel | None = None
    ) -> InputError:
        """For a place without a local form. `probe` is an energy just beside it."""
        if error := self._complex(probe, place, side):
            return error
        try:
            self._enclosure(panel.segment().box() if panel else acb(ball(place)))
            part = self._expression
        except SingularError as singular:
            part = singular.part
        if part.is_Pow and part.exp.is_Integer and part.exp < 0:
            fault = (
                f"divides by {excerpt(part.base, 60)}, which is 0 or too near it to tell (a pole, "
                "unless it is removable, which is proved only at rational energies),"
            )
        else:
            fault = f"has a part, {excerpt(part, 60)}, with a branch point or too large a value"
        return self._refusal(fault, place)


def _is_finite_at_zero(local: Local) -> bool:
    try:
        return modulus_bound(enclosure(local.rest), acb(0)).is_finite()
    except InputError:  # the root of a negative constant
        return False


def _simple(x: Rational) -> Rational:
    near = Fraction(int(x.numerator), int(x.denominator)).limit_denominator(_MAX_DENOMINATOR)
    return mpq(near.numerator, near.denominator)


def _linear_roots(expression: Expression) -> set[Rational]:
    """Heuristic: the rational energies at which a part such as ω − c vanishes."""
    roots = {mpq(0)}
    for part in expression.atoms(sympy.Add):
        constant, term = part.as_independent(ENERGY, as_Add=True)
        if term.has(ENERGY) and (root := -constant * ENERGY / term).is_Rational:
            roots.add(rational(root))
    return roots
