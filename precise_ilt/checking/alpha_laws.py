"""How published codes get α from their λ, and which of those ways some fitted α follow."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import log2_size, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue.evaluators import Row
from precise_ilt.checking.alpha_search import midpoint, scaled_alpha
from precise_ilt.errors import CertificationError, InputError
from precise_ilt.kernels.choice import kernel_at
from precise_ilt.kernels.function import Product
from precise_ilt.kernels.laplace_quadrature import by_quadrature
from precise_ilt.kernels.norm import Squarable, squared_norm

# Programs work out their α in binary64, however many digits they solve with.
_LEAST_SPREAD = 1e-14
# A match must be this unlikely to be chance, since some dozens of laws are tried.
_CHANCE = 1e-4
_NORM_BITS = 100
_NORM = "kernel", "omega", "sigma", "threshold", "ceiling", "weight"
_HIDDEN = (
    "The file cannot show what the constant is. It may be a normalisation such as 1/C(1)^2, "
    "the ratio C(1)^2/C(0)^2 of a code that divides by C(0)^2 in place of C(1)^2, "
    "or hold the number of configurations"
)


class Fitted(NamedTuple):
    row: Row
    factor: Rational
    spread: float
    """The relative uncertainty of the factor."""

    @property
    def alpha(self) -> Rational:
        return scaled_alpha(self.row, self.factor)


class Law(NamedTuple):
    text: str
    alpha: Callable[[Row], Rational]
    """0 where the law gives none."""
    remark: str = ""

    def times(self, constant: Rational, text: str, remark: str) -> "Law":
        remarks = ". ".join(filter(None, (self.remark, remark)))
        return Law(f"{text} * {self.text}", lambda row: constant * self.alpha(row), remarks)

    def sentence(self) -> str:
        sentence = f"With lambda for the alpha given, that is {self.text}"
        return f"{sentence}. {self.remark}" if self.remark else sentence


def describe(fits: Sequence[Fitted]) -> str:
    several = len({fit.row["omega"] for fit in fits}) > 1
    places = (
        f"alpha = {_shown(fit.alpha, fit.spread)} in place of {_shown(fit.row['alpha'])}"
        + (f" at omega = {_shown(fit.row['omega'])}" if several else "")
        for fit in fits
    )
    return f"the values are those for {'; '.join(places)}"


def _shown(x: Rational, spread: float = 0) -> str:
    """Up to the first uncertain digit."""
    digits = sum(spread < 10.0**-k for k in range(12))
    return f"{float(x):.{max(digits, 3)}g}"


def recognise(fits: Sequence[Fitted]) -> Law | None:
    """The simplest law that the fits follow: as it is, times a count, or times any constant."""
    spreads = [10 * max(fit.spread, _LEAST_SPREAD) for fit in fits]
    spread = min(spreads)
    following = []
    for law in _laws(fits[0].row):
        if all(alphas := [law.alpha(fit.row) for fit in fits]):
            ratios = [fit.alpha / alpha for fit, alpha in zip(fits, alphas, strict=True)]
            constant = ratios[spreads.index(spread)]
            if all(abs(x / constant - 1) < s for x, s in zip(ratios, spreads, strict=True)):
                following.append((law, constant))
    for law, constant in following:
        if abs(constant - 1) < spread < _CHANCE and law.text != "lambda":
            return law
    for rank, (law, constant) in enumerate(following):
        for count, exact in _counts(constant, spread, _CHANCE if rank else 100 * _CHANCE):
            remark = (
                f"The whole number suggests N or N - 1 = {count} configurations, as between the "
                "covariance of one and that of the mean; the file cannot confirm that"
            )
            return law.times(exact, str(exact), remark)
    for law, constant in following:
        rivals = " ".join(other.text for other, _ in following[1:])
        parts = [x for x in ("A0", "omega^2", "(1 - lambda)") if x in rivals and x not in law.text]
        more = f". These rows cannot tell it from a factor with {' or '.join(parts)}" * bool(parts)
        return law.times(constant, _shown(constant, spread / 10), _HIDDEN + more)
    return None


def _counts(constant: Rational, spread: float, chance: float) -> Iterator[tuple[int, Rational]]:
    """N, 1/N, N/(N − 1) or its inverse, if the constant is sharp enough to single one out."""
    large = max(constant, 1 / constant)
    count = round(large) if large > 1.5 else round(1 / (large - 1 or 1))
    top, bottom = (count, 1) if large > 1.5 else (count + 1, count)
    sharp = spread * int(min(count, 10**9)) ** (1 if bottom == 1 else 2) < chance
    if constant < 1:
        top, bottom = bottom, top
    if sharp and count > 1 and abs(constant * bottom / top - 1) < spread:
        yield count, mpq(top, bottom)


def _laws(row: Row) -> list[Law]:
    """The products of the factors that codes have, the shortest first."""
    of_lambda = [
        Law("lambda", lambda r: r["alpha"]),
        Law("lambda/(1 - lambda)", lambda r: _odds(r["alpha"])),
        Law("(1 - lambda)/lambda", lambda r: _odds(1 - r["alpha"])),
    ]
    nothing = Law("", lambda _: mpq(1))
    norms, spacings = [nothing], [nothing]
    energies = [nothing, Law(" * omega^2", lambda r: r["omega"] ** 2)]
    if row.get("kernel") is not None:
        known = cache(_kernel_norm)

        def norm(r: Row) -> Rational:
            return known(*map(r.get, _NORM))

        remark = "A0 is the integral of the squared kernel, with the weight"
        norms += [
            Law(" * A0", norm, remark),
            Law(" / A0", lambda r: norm(r) and 1 / norm(r), remark),
        ]
    if "a" in row:
        spacings += [Law(" * a", lambda r: r["a"]), Law(" * 1/a", lambda r: 1 / r["a"])]
    choices = list(product(of_lambda, norms, energies, spacings))
    choices.sort(key=lambda parts: sum(x not in (nothing, of_lambda[0]) for x in parts))
    return [_product(parts) for parts in choices]


def _odds(x: Rational) -> Rational:
    return x / (1 - x) if 0 < x < 1 else mpq(0)


def _product(parts: Sequence[Law]) -> Law:
    def alpha(row: Row) -> Rational:
        value = mpq(1)
        for part in parts:
            value *= part.alpha(row)
        return value

    return Law("".join(x.text for x in parts), alpha, "".join(x.remark for x in parts))


def _kernel_norm(
    kernel: object,
    omega: Rational,
    sigma: Rational | None,
    threshold: Rational | None,
    ceiling: Rational | None,
    weight: Rational | None,
) -> Rational:
    """A₀ = ⟨κ, κ⟩, or 0 if it cannot be had."""
    start = threshold or mpq(0)
    try:
        with precision(_NORM_BITS):
            kappa = kernel_at(kernel, omega, sigma, start, ceiling, decaying=False)
            if weight:
                # Heuristic: a product does not know how fast it falls, so it is cut far out.
                far = start + 2 * omega + 100 * (sigma or omega)
                stop = ceiling or (far if weight > 0 else None)
                square = kappa.squared() if isinstance(kappa, Squarable) else Product(kappa, kappa)
                value = by_quadrature(square, [-weight], start, stop)[0] if square else arb(0)
            else:
                value = squared_norm(kappa, omega, start, ceiling)
    except (InputError, CertificationError):
        return mpq(0)
    return midpoint(value) if value.is_finite() and abs(log2_size(value)) < 1000 else mpq(0)
