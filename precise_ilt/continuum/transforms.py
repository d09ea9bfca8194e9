"""Mellin transforms ∫ f(x) u_s*(x) dx, the factors of the integrals over s (lemma 17).

Each transform is multiplied by unit^(is). Units that cancel between the two factors of an integral
leave its value alone, and keep it from oscillating merely because ω is large and t is small.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence

from flint import acb, acb_mat, arb, arb_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import (
    ESTIMATE_BITS,
    ball,
    complex_plus_minus,
    largest,
    precision,
    scaled_rows,
    working_bits,
)
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.arithmetic.legendre import Region
from precise_ilt.continuum.filters import log_gamma
from precise_ilt.kernels.integral import SECTOR
from precise_ilt.kernels.named import Cauchy
from precise_ilt.kernels.sampling import Sampling


class MellinTransforms(ABC):
    """A family of real functions. The factor 1/√2π of u_s is left to the integral."""

    error = arb(0)
    """`at` misses by at most scale · error · e^(growth·|s|) on the real line."""
    growth = 0.0

    @abstractmethod
    def at(self, points: Sequence[arb]) -> acb_mat:
        """A row for each real s, and a column for each function."""

    @abstractmethod
    def scales(self) -> list[arb]:
        """For each function, a bound on its true transform for all real s."""

    @abstractmethod
    def majorant(self, region: Region) -> arb:
        """A bound on the continuation of `at`, in units of the scales."""

    def width(self) -> int:
        """Heuristic: the numbers that `at` holds for each point."""
        return len(self.scales())


def _phases(points: Sequence[arb], logs: Sequence[arb]) -> tuple[arb_mat, arb_mat]:
    """The sine and cosine of s · log."""
    pairs = [(s * log).sin_cos() for s in points for log in logs]
    shape = len(points), len(logs)
    return arb_mat(*shape, [x for x, _ in pairs]), arb_mat(*shape, [x for _, x in pairs])


def _powers(points: Sequence[arb], logs: Sequence[arb], weights: arb_mat) -> acb_mat:
    """Σⱼ weights[j, i] e^(−is·logs[j])"""
    sines, cosines = _phases(points, logs)
    return acb_mat(cosines * weights) - acb(0, 1) * acb_mat(sines * weights)


def _oscillation(region: Region, ratios: Sequence[Rational]) -> arb:
    """At least |ratio^(is)| on the region."""
    return (region.height * largest(ball(x).log() for x in (min(ratios), max(ratios)))).exp()


class Points(MellinTransforms):
    """δ(x − x₀) for each x₀: the basis itself."""

    def __init__(self, xs: Sequence[Rational], unit: Rational) -> None:
        self._xs, self._ratios = xs, [x / unit for x in xs]
        self._ends = min(self._ratios), max(self._ratios)

    def at(self, points: Sequence[arb]) -> acb_mat:
        pairs = [
            (ball(x).log(), scale) for x, scale in zip(self._ratios, self.scales(), strict=True)
        ]
        return acb_mat([[scale * acb(0, -s * log).exp() for log, scale in pairs] for s in points])

    def scales(self) -> list[arb]:
        return [ball(x).rsqrt() for x in self._xs]

    def majorant(self, region: Region) -> arb:
        return _oscillation(region, self._ends)


ONE = Points([mpq(1)], mpq(1))
"""The transform that is 1 at every s, for an integral with a single factor."""


class Sampled(MellinTransforms):
    """Functions in the form of lemma 14."""

    growth = SECTOR

    def __init__(self, sampling: Sampling, unit: Rational) -> None:
        self._sampling, self._unit, self.error = sampling, unit, sampling.error
        with precision(ESTIMATE_BITS):
            energies, weights, amplitudes = sampling.samples()
            self._width = len(energies) + len(sampling.masses)
            # Nodes that oscillate about as fast share one term of the majorant.
            self._bands: dict[int, arb] = defaultdict(arb)
            for omega, size in zip(energies, sampling.sizes(weights), strict=True):
                speed = (2 * (omega / ball(unit)).log()).abs_upper().ceil()
                self._bands[int(speed.unique_fmpz() or 0)] += size * omega.rsqrt()
            pairs = zip(sampling.sizes(amplitudes), sampling.rates, strict=True)
            self._exponentials = sum((size * ball(t).rsqrt() for size, t in pairs), arb(0))

    def at(self, points: Sequence[arb]) -> acb_mat:
        energies, weights, amplitudes = self._sampling.samples()
        logs = [(omega / ball(self._unit)).log() for omega in energies]
        total = _powers(points, logs, scaled_rows(weights, [x.rsqrt() for x in energies]))
        if rates := self._sampling.rates:
            logs = [-ball(t * self._unit).log() for t in rates]
            sums = _powers(points, logs, scaled_rows(amplitudes, [ball(t).rsqrt() for t in rates]))
            total += scaled_rows(sums, [acb(0.5, -s).gamma() for s in points])
        return total

    def scales(self) -> list[arb]:
        return list(self._sampling.masses)

    def majorant(self, region: Region) -> arb:
        terms = (size * (region.height * speed / 2).exp() for speed, size in self._bands.items())
        bound = sum(terms, arb(0))
        if rates := self._sampling.rates:
            oscillation = _oscillation(region, [t * self._unit for t in rates])
            bound += self._exponentials * oscillation * log_gamma(mpq(1, 2), region).bound()
        return bound

    def width(self) -> int:
        return self._width


class CauchyKernels(MellinTransforms):
    """r^(−μ) sin(μφ)/cosh πs, where r e^(iφ) = −c + iσ. Sampling their long tails is slow."""

    def __init__(self, kernels: Sequence[Cauchy], unit: Rational) -> None:
        self._kernels = kernels
        self._squares = [(k.centre**2 + k.sigma**2) / unit**2 for k in kernels]

    def at(self, points: Sequence[arb]) -> acb_mat:
        polar = [
            (scale, ball(square).log() / 2, arb.atan2(ball(k.sigma), -ball(k.centre)))
            for k, square, scale in zip(self._kernels, self._squares, self.scales(), strict=True)
        ]
        rows = [
            [
                scale * acb(0, -s * log).exp() * (acb(0.5, s) * phi).sin()
                for scale, log, phi in polar
            ]
            for s in points
        ]
        return scaled_rows(acb_mat(rows), [acb((arb.pi() * s).sech()) for s in points])

    def scales(self) -> list[arb]:
        return [ball(k.centre**2 + k.sigma**2).sqrt().rsqrt() for k in self._kernels]

    def majorant(self, region: Region) -> arb:
        floor = (arb.pi() * region.distance(arb(0))).tanh().lower()
        if region.height < 0.5:
            floor = floor.max(region.height.cos_pi().lower())
        return _oscillation(region, self._squares).sqrt() / floor


class PowerAbove(MellinTransforms):
    """x^exponent above a threshold, for exponent < −1/2."""

    def __init__(self, exponent: Rational, threshold: Rational, unit: Rational) -> None:
        self._excess, self._threshold, self._ratio = (
            -exponent - mpq(1, 2),
            threshold,
            threshold / unit,
        )

    def at(self, points: Sequence[arb]) -> acb_mat:
        excess, log, (scale,) = ball(self._excess), ball(self._ratio).log(), self.scales()
        return acb_mat([[scale * excess * acb(0, -s * log).exp() / acb(excess, s)] for s in points])

    def scales(self) -> list[arb]:
        return [ball(self._threshold) ** -ball(self._excess) / ball(self._excess)]

    def majorant(self, region: Region) -> arb:
        excess = ball(self._excess)
        nearest = region.distance(arb(0)).max((excess - region.height).lower())
        return _oscillation(region, [self._ratio]) * excess / nearest


class ExponentialTails(MellinTransforms):
    """e^(−mass·t) beyond each tmax: mass^(−1/2+is) Γ(1/2 − is, mass·tmax)."""

    def __init__(self, mass: Rational, cuts: Sequence[Rational], unit: Rational) -> None:
        self._mass, self._cuts, self._unit = mass, cuts, unit

    def at(self, points: Sequence[arb]) -> acb_mat:
        log, size = ball(self._mass * self._unit).log(), ball(self._mass).rsqrt()
        rows = [[_incomplete_gamma(s, self._mass * cut) for cut in self._cuts] for s in points]
        return scaled_rows(acb_mat(rows), [size * acb(0, s * log).exp() for s in points])

    def scales(self) -> list[arb]:
        root = (arb.pi() / ball(self._mass)).sqrt()
        return [root * ball(self._mass * cut).sqrt().erfc() for cut in self._cuts]

    def majorant(self, region: Region) -> arb:
        x = ball(self._mass * min(self._cuts))
        oscillation = _oscillation(region, [cut / self._unit for cut in self._cuts])
        return oscillation * (1 + (region.height + 1) / x) ** region.height


def _incomplete_gamma(s: arb, x: Rational) -> acb:
    """Γ(1/2 − is, x), whose series cancel like e^x until the asymptotic one takes over."""
    bits = working_bits()
    for extra in 32, 64 + int(min(3 * x, 20 * bits)):
        with precision(bits + extra):
            value = acb(ball(x)).gamma_upper(acb(0.5, -s.mid()))
        if value.rel_accuracy_bits() > bits - 16:
            break
    # The series would magnify the radius of s as much, so lemma 17 bounds its effect.
    with precision(ESTIMATE_BITS):
        size = arb.const_sqrt_pi() * ball(x).sqrt().erfc()
        spread = s.rad() * size * (abs(ball(x).log()) + ball(1 / x).log1p())
    return value + complex_plus_minus(spread)


class Conjugate(MellinTransforms):
    """The transforms on u_s in place of u_s*."""

    def __init__(self, factor: MellinTransforms) -> None:
        self._factor, self.error, self.growth = factor, factor.error, factor.growth

    def at(self, points: Sequence[arb]) -> acb_mat:
        return self._factor.at(points).conjugate()

    def scales(self) -> list[arb]:
        return self._factor.scales()

    def majorant(self, region: Region) -> arb:
        return self._factor.majorant(region)

    def width(self) -> int:
        return self._factor.width()


class Squared(MellinTransforms):
    """The squared modulus of each transform."""

    def __init__(self, factor: MellinTransforms) -> None:
        self._factor = factor
        self.error, self.growth = factor.error * (2 + factor.error), 2 * factor.growth

    def at(self, points: Sequence[arb]) -> acb_mat:
        return acb_mat(
            [[x * x.conjugate() for x in row] for row in self._factor.at(points).tolist()]
        )

    def scales(self) -> list[arb]:
        return [scale * scale for scale in self._factor.scales()]

    def majorant(self, region: Region) -> arb:
        bound = self._factor.majorant(region)
        return bound * bound

    def width(self) -> int:
        return self._factor.width()
