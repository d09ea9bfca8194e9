"""The usual mistakes, each as a rule that says what a program with it would have computed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import combinations, pairwise
from typing import Any

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball
from precise_ilt.arithmetic.binary import BINARY_FORMATS
from precise_ilt.arithmetic.exact import as_text
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.catalogue.quantity import CATALOGUE, Quantity
from precise_ilt.checking import variants
from precise_ilt.checking.answers import Answers, as_decimal, as_double, respelled

_ENDS = ("tmin", "tmax", "threshold", "period")
_LONGEST_SOLVE = 256
_TIMES = "the values are the certified ones times the factor "


@dataclass(frozen=True)
class Cause:
    code: str
    message: str
    quantity: Quantity
    move: Callable[[Row], Row] = lambda row: row
    """The parameters at which that program really evaluates `quantity`."""
    factor: Callable[[Row], arb] | None = None
    earlier: tuple[tuple[str, str], ...] = ()
    """The codes and messages of the mistakes that this one comes on top of."""

    def then(self, other: "Cause") -> "Cause":
        """Both mistakes at once."""
        earlier = (*self.earlier, (self.code, self.message), *other.earlier)
        return replace(other, move=lambda row: other.move(self.move(row)), earlier=earlier)


def other_points(answers: Answers) -> Iterator[Cause]:
    quantity, row = answers.quantity, answers.items[0].row
    yield from _shifts(answers)
    if answers.inputs == "decimal":
        message = "the inputs were rounded to binary64; check with --inputs binary64"
        yield Cause("input-rounding", message, quantity, lambda r: respelled(r, as_double))
    else:
        message = "the inputs were exact decimals, not binary64; check with --inputs decimal"
        yield Cause("input-rounding", message, quantity, lambda r: respelled(r, as_decimal))
    message = "the inputs were rounded to binary32; hold them in more precision"
    yield Cause("input-rounding", message, quantity, lambda r: respelled(r, _as_single))
    if "t" in row and row.get("a", 1) != 1:
        message = "t is an index here: the value given for t belongs to the time a*t"
        yield Cause("time-index", message, quantity, lambda r: {**r, "t": r["t"] * r["a"]})
    if "alpha" in row:
        for formula, sign, remark in (
            ("alpha/(1 - alpha)", -1, "what is called alpha here is the lambda"),
            ("alpha/(1 + alpha)", 1, "lambda was used where lambda/(1 - lambda) belongs"),
        ):
            message = f"the regulator is {formula}: {remark} of (1 - lambda) A + lambda B"
            move = _regulator(sign)
            alphas = (
                f"alpha = {float(move(row)['alpha']):.12g} in place of {float(row['alpha']):.12g}"
            )
            named = Cause("lambda-convention", message, quantity, move)
            yield named.then(Cause("other-alpha", f"the values are those for {alphas}", quantity))
        message = "the values are those for alpha = 0, with no regulator"
        yield Cause("other-alpha", message, quantity, lambda r: {**r, "alpha": mpq(0)})
    yield from other_problems(answers)


def other_problems(answers: Answers) -> Iterator[Cause]:
    """Each way in which codes differ in the problem that they solve, and then several at once."""
    quantity, row = answers.quantity, answers.items[0].row
    single = []
    if row.get("covariance") is not None:
        message = "only the diagonal of the covariance was used"
        diagonal = _changed("covariance", cache(lambda matrix: matrix.diagonal()))
        single.append(Cause("diagonal-covariance", message, quantity, diagonal))
    if "constraint" in row:
        message = (
            f"the values are those {'without' if row['constraint'] else 'with'} the area constraint"
        )
        other = _changed("constraint", lambda constraint: None if constraint else "area")
        single.append(Cause("other-constraint", message, quantity, other))
    if row.get("threshold") and quantity.name.endswith("coefficients"):
        message = "the values are those with no threshold: the integrals start at 0"
        none = _changed("threshold", lambda _: quantity.defaults["threshold"])
        single.append(Cause("other-threshold", message, quantity, none))
    for count in range(1, len(single) + 1):
        for chosen in combinations(single, count):
            yield reduce(Cause.then, chosen)
    if row.get("threshold") and "constraint" in row:
        code = "other-threshold" if row["constraint"] else "other-constraint"
        message = "the values are those with an area constraint whose integrals start at 0"
        area = _changed("constraint", lambda _: "area")
        from_zero = Cause(code, message, variants.with_area_from_zero(quantity), area)
        yield from_zero
        yield from (x.then(from_zero) for x in single if x.code == "diagonal-covariance")
    if row.get("threshold") and row.get("weight"):
        larger = variants.with_weight_from_threshold(quantity)
        yield Cause("constant-factor", _TIMES + "exp(weight*threshold)", larger)


def _changed(name: str, change: Callable[[Any], Any]) -> Callable[[Row], Row]:
    return lambda row: {**row, name: change(row[name])}


def _as_single(value: Any) -> Any:
    exact = isinstance(value, mpq)
    return (BINARY_FORMATS["binary32"].round_rational(value).value or value) if exact else value


def _regulator(sign: int) -> Callable[[Row], Row]:
    return lambda row: {**row, "alpha": row["alpha"] / ((1 + sign * row["alpha"]) or -1)}


def _times(answers: Answers) -> list[Any]:
    return sorted({answer.row["t"] for answer in answers.items})


def _shifts(answers: Answers) -> Iterator[Cause]:
    quantity = answers.quantity
    for name in (name for name in ("t", "n", "k") if name in quantity.parameters):
        step = mpq(1)
        if name == "t" and "a" not in quantity.parameters:
            gaps = {after - before for before, after in pairwise(_times(answers))}
            step = gaps.pop() if len(gaps) == 1 else step
        size = "a" if name == "t" and "a" in quantity.parameters else as_text(step)
        for sign in 1, -1:
            message = (
                f"{name} is shifted by one step: the value given for {name} belongs to "
                f"{name} {'+' if sign > 0 else '-'} {size}"
            )
            yield Cause("time-shift", message, quantity, _shift(name, sign, step))


def _shift(name: str, sign: int, step: Any) -> Callable[[Row], Row]:
    return lambda row: {**row, name: row[name] + sign * (row.get("a", step) if name == "t" else 1)}


def other_families(answers: Answers) -> Iterator[Cause]:
    own, _, kind = answers.quantity.name.partition("-")

    def cause(code: str, message: str, family: str, **fixed: Any) -> Cause:
        other = CATALOGUE[f"{family}-{kind}"]
        # The mistake is to take the paper's formula, whose continuum has no ends.
        ends = _ENDS if "continuum" in (own, family) else ()
        shared = [name for name in other.parameters if name not in ends]

        def move(row: Row) -> Row:
            return {**other.defaults, **{k: row[k] for k in shared if k in row}, **fixed}

        return Cause(code, message, other, move)

    if own in ("lattice", "finite") and kind in ("coefficients", "delta"):
        message = f"these are the continuum-{kind}, which do not hold on a lattice"
        yield cause("continuum-on-lattice", message, "continuum")
    if kind != "coefficients" or "t" not in answers.quantity.parameters:
        return
    times = _times(answers)
    if own == "continuum":
        message = f"these are the lattice-coefficients with a = {as_text(times[0])}"
        yield cause("lattice-for-continuum", message, "lattice", a=times[0])
    elif own == "finite":
        message = "these are the lattice-coefficients, for an infinite extent"
        yield cause("infinite-for-finite", message, "lattice")
    else:
        a = answers.items[0].row["a"]
        last = int(times[-1] / a)
        for size in sorted({last, last + 1, *range(last, 33), *range(36, 65, 4), 96, 128}):
            if last <= size <= _LONGEST_SOLVE:
                message = f"these are the finite-coefficients with tmax = {as_text(size * a)}"
                yield cause("finite-for-infinite", message, "finite", tmax=size * a)


def known_factors(answers: Answers) -> Iterator[Cause]:
    row = answers.items[0].row
    factors: dict[str, Callable[[Row], arb]] = {
        "pi": lambda _: arb.pi(),
        "sqrt(2 pi)": lambda _: (2 * arb.pi()).sqrt(),
        "(2 pi)": lambda _: 2 * arb.pi(),
        "sqrt(pi)": lambda _: arb.pi().sqrt(),
        "sqrt(2)": lambda _: arb(2).sqrt(),
    }
    if "a" in row:
        factors = {"a": lambda r: ball(r["a"]), "sqrt(a)": lambda r: ball(r["a"]).sqrt()} | factors
    if row.get("kernel") in ("gaussian", "half-gaussian"):
        factors["(the half-line norm, the Gaussian's area on omega >= 0)"] = lambda r: (
            (-ball(r["omega"] / r["sigma"]) / arb(2).sqrt()).erfc() / 2
        )
    if "weight" in row and "threshold" in row:
        factors["exp(weight*threshold)"] = variants.weight_at_threshold
    yield times("-1", answers.quantity, lambda _: arb(-1))
    for sign in 1, -1:
        for name, factor in factors.items():
            for power in 1, -1:
                text = f"{'-' * (sign < 0)}{'1/' * (power < 0)}{name}"
                yield times(text, answers.quantity, _signed_power(factor, sign, power))


def _signed_power(factor: Callable[[Row], arb], sign: int, power: int) -> Callable[[Row], arb]:
    return lambda row: sign * factor(row) ** power


def times(name: str, quantity: Quantity, factor: Callable[[Row], arb]) -> Cause:
    return Cause("constant-factor", _TIMES + name, quantity, factor=factor)
