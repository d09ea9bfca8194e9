"""A user's SymPy expression as a `EnergyFunction`, once it is proved to be a kernel."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache, partial, reduce

import sympy
from flint import acb, arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, endpoints, plus_minus, precision, working_bits
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.errors import InputError, excerpt
from precise_ilt.kernels.exact_laplace import Term
from precise_ilt.kernels.formulas.decay import growth
from precise_ilt.kernels.formulas.divided import tighter
from precise_ilt.kernels.formulas.growth import Growth, UnboundedError
from precise_ilt.kernels.formulas.interval import Interval
from precise_ilt.kernels.formulas.places import PowerEnd
from precise_ilt.kernels.formulas.regularity import Regularity
from precise_ilt.kernels.formulas.terms import parts_of, terms_of
from precise_ilt.kernels.formulas.tree import (
    CENTRE,
    ENERGY,
    WIDTH,
    Expression,
    as_expression,
    constant_value,
    real_function,
    substituted,
)
from precise_ilt.kernels.function import Decay, no_decay
from precise_ilt.kernels.integral import MARGIN

_PROOF_BITS = 192
# The decay must show itself at one of these multiples of the centre, as powers of 2.
_STARTS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 40)
_STEEPEST = 2**20
_CANCELLED_BITS = 48
# So small a value has lost its bits to its exponent, not to a cancellation.
_NOTHING = arb((1, -(2**_CANCELLED_BITS)))
_ZERO = mpq(0)
_EVERYWHERE = (
    "Here a kernel must be analytic at every energy from 0 on; finite-coefficients needs that "
    "only between its threshold and its ceiling, and allows a root at either"
)
_IN_RANGE = "Change the kernel, or leave that energy out with the threshold or the ceiling"


class ExpressionKernel:
    def __init__(
        self,
        expression: Expression,
        scale: Rational,
        threshold: Rational = _ZERO,
        ceiling: Rational | None = None,
    ) -> None:
        """For an expression in the energy alone, which varies on about this scale."""
        self.expression, self._scale = expression, scale
        self._threshold, self._ceiling = threshold, ceiling
        self._value, self._regularity = real_function(expression), Regularity(expression, scale)

    @property
    def ends(self) -> Sequence[PowerEnd]:
        """The ends of its range at which it has an integrable power."""
        return self._regularity.ends

    def __call__(self, omega: arb) -> arb:
        """With more bits where terms cancel, as in the tail of 1 − tanh."""
        bits = working_bits()
        goal = min(bits, omega.rel_accuracy_bits()) - _CANCELLED_BITS
        value = self._value(omega)
        if value.is_finite() and value.rel_accuracy_bits() >= goal:
            return value
        forms: list[Callable[[arb], arb]] = [self._value, *self._regularity.removable, *self.ends]
        for factor in 1, 2, 4, 16:
            with precision(factor * bits):
                value = reduce(tighter, [form(omega) for form in forms])
            if not value.is_finite():  # an overflow, as in 1/(1 + exp(sinh x))
                value = plus_minus(self._regularity.bound(acb(omega)))
            if value.is_finite() and (value.rel_accuracy_bits() >= goal or abs(value) < _NOTHING):
                break
        return value

    def majorant(self, region: Region) -> arb:
        return self._regularity.bound(region.box())

    def decay(self, start: arb) -> Decay:
        return self.damped_decay(start, mpq(0))

    def damped_decay(self, start: arb, rate: Rational) -> Decay:
        """The decay of κ(ω) e^(−rate·(ω − start))."""
        try:
            bound = growth(self.expression, start)
        except UnboundedError:
            return no_decay()
        bound *= Growth(start, Interval.of(1), rate=Interval.of(ball(-rate)))
        power = -bound.top_power()
        return Decay(bound.factor.size(), power) if power.is_finite() else no_decay()

    def top_beyond(self, sign: int, start: Rational, rate: Rational) -> arb:
        """Lemma 45: at least sign·κ(ω) e^(rate·(ω − start)) for all ω ≥ start."""
        rising = sympy.exp(as_expression(rate) * ENERGY)
        spelt_out = self.expression.rewrite([sympy.sinh, sympy.cosh], sympy.exp)
        spelt_out = spelt_out.replace(sympy.tanh, lambda x: 1 - 2 / (1 + sympy.exp(2 * x)))
        terms = sympy.Add.make_args(spelt_out.replace(sympy.exp, _without_offset))
        # Term by term an equal rate cancels exactly; as a whole the constants of 1 − tanh do.
        forms = sympy.Add(*(term * rising for term in terms)), self.expression * rising
        top = min(_top(sign * form, ball(start)) for form in dict.fromkeys(forms))
        return (top * ball(-rate * start).exp()).upper() if top.is_finite() else arb.pos_inf()

    def converges(self, rate: Rational) -> bool:
        """Whether ∫ |κ| e^(−rate·ω) is proved finite, with the margin that a quadrature needs."""
        return any(power >= 1 + MARGIN for power in self.decay_powers(rate))

    def decay_powers(self, rate: Rational) -> Iterator[Rational]:
        """Powers p ≥ 1 for which κ e^(−rate·ω) is proved to fall like ω^(−p), from some ω on."""
        for start in self._starts():
            with precision(_PROOF_BITS):
                power = self.damped_decay(ball(start), rate).power.min(_STEEPEST)
            if power >= 1:
                yield endpoints(power)[0]

    def _starts(self) -> Iterator[Rational]:
        """From the kernel's own scale on, and then from 1 on in case that scale is idle."""
        for scale in dict.fromkeys([self._scale, max(self._scale, mpq(1))]):
            yield from (max(scale, self._threshold) * 2**k for k in _STARTS)

    def squared(self) -> "ExpressionKernel | None":
        """κ² on the same range, or None if it is not proved integrable at the ends."""
        square = ExpressionKernel(self.expression**2, self._scale, self._threshold, self._ceiling)
        try:
            square.require_kernel(decaying=False)
        except InputError:
            return None
        return square

    def require_kernel(self, *, decaying: bool = True) -> None:
        """Prove what `kernel_at` promises, and that it is not 0, or say what fails."""
        everywhere = decaying and not self._threshold and self._ceiling is None
        sides = () if everywhere else (1,) if self._ceiling is None else (1, -1)
        with precision(_PROOF_BITS):
            is_tame = self._falls if decaying else self._has_growth
            stop = self._ceiling or next(filter(is_tame, self._starts()), None)
            try:
                self._regularity.prove(self._threshold, stop or 32 * next(self._starts()), sides)
            except InputError as error:
                raise InputError(f"{error}. {_EVERYWHERE if everywhere else _IN_RANGE}") from None
            self._require_nonzero()
        if stop is None:
            demand = "fall at least like 1/omega" if decaying else "grow at most exponentially"
            raise InputError(
                f"a kernel must be real, analytic and {demand} at large energies, which could not "
                f"be proved for {excerpt(self.expression, 80)}. If it does, write it so that no "
                "large terms cancel. Otherwise it needs a ceiling, as finite-coefficients has"
            )

    def _falls(self, start: Rational) -> bool:
        return self.decay(ball(start)).power >= 1

    def _has_growth(self, start: Rational) -> bool:
        try:
            growth(self.expression, ball(start))
        except UnboundedError:
            return False
        return True

    def _require_nonzero(self) -> None:
        """Errors are measured against the kernel's size, so it must have one."""
        low, high = self._threshold, self._ceiling
        length = 2 * self._scale if high is None else high - low
        energies = [*(low + length * k / 34 for k in range(35)), self._scale, *self._starts()]
        inside = (x for x in energies if low <= x and (high is None or x <= high))
        if not any(abs(self(ball(omega))) > 0 for omega in inside):
            raise InputError(
                f"a kernel must not be 0, but {excerpt(self.expression, 80)} is 0 or cancels too "
                f"far to tell, around the energy {float(self._scale):.6g}. Check omega and sigma"
            )

    @cached_property
    def terms(self) -> Sequence[Term] | None:
        """The kernel as a sum of powers times exponentials with rational numbers, if it is one."""
        return terms_of(self.expression)

    @cached_property
    def parts(self) -> Sequence[tuple[Callable[[], arb] | None, Sequence[Term]]]:
        """The same with other constants: each, or None for 1, with the terms that it multiplies."""
        parts = parts_of(self.expression) or {}
        return [(None if x == 1 else partial(constant_value, x), parts[x]) for x in parts]


def _top(expression: Expression, start: arb) -> arb:
    """At least the expression from `start` on; exact, and perhaps +∞."""
    try:
        bound = growth(expression, start)
    except UnboundedError:
        return arb.pos_inf()
    if bound.is_bounded():
        return bound.values().high
    if not bound.factor.high <= 0:
        return arb.pos_inf()
    reciprocal = Growth(start, Interval.of(1), -bound.power, -bound.rate)
    return bound.factor.high if reciprocal.is_bounded() else arb(0)


def _without_offset(exponent: Expression) -> Expression:
    """e^exponent, with a constant term as a factor: in the exponent it would blur the rate."""
    offset, rest = exponent.as_independent(ENERGY, as_Add=True)
    return sympy.exp(offset) * sympy.exp(rest)


@lru_cache(maxsize=1024)
def expression_kernel(
    expression: Expression,
    centre: Rational,
    sigma: Rational | None,
    threshold: Rational = _ZERO,
    ceiling: Rational | None = None,
    decaying: bool = True,
) -> ExpressionKernel:
    """For an expression that `checked` returned. Raises InputError if it is no kernel."""
    numbers = {CENTRE: centre} if sigma is None else {CENTRE: centre, WIDTH: sigma}
    function = substituted(expression, {key: as_expression(x) for key, x in numbers.items()})
    kernel = ExpressionKernel(
        function, max(map(abs, numbers.values())) or mpq(1), threshold, ceiling
    )
    kernel.require_kernel(decaying=decaying)
    return kernel
