"""The three domains: which special function holds the time, and which the energy (lemma 54)."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import groupby

from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.continuum.conical.bessel import Bessel
from precise_ilt.continuum.conical.family import Family
from precise_ilt.continuum.conical.legendre import Conical
from precise_ilt.continuum.conical.reflected import ReflectedLaplace
from precise_ilt.continuum.conical.roots import end_of, sample_from
from precise_ilt.kernels.choice import KernelChoice, groups, kernel_at
from precise_ilt.kernels.sampling import Sampling, sample


class Domain(ABC):
    of_time: Family
    of_energy: Family

    def __init__(self, end: Rational) -> None:
        self.end = end

    @property
    def unit(self) -> Rational:
        """The argument of `of_energy` is ω times this."""
        return self.end

    @abstractmethod
    def time_argument(self, t: Rational) -> Rational:
        """The argument of `of_time`."""

    def time_factor(self, t: Rational) -> Rational:
        return mpq(1)

    @abstractmethod
    def sampling(
        self, kernel: KernelChoice, centres: Sequence[Rational], sigma: Rational | None, bits: float
    ) -> Sampling:
        """Lemma 14, with the envelope of lemma 61."""

    def groups(
        self, kernel: KernelChoice, centres: Sequence[Rational], sigma: Rational | None
    ) -> Iterator[Sequence[Rational]]:
        """Runs of centres that can share a sampling."""
        return groups(centres)

    def envelope_time(self, t: Rational) -> Rational:
        """The τ of lemma 61."""
        return t

    def decay_exponent(self, t: Rational) -> Rational:
        """Heuristic: g falls below the bound of lemma 61 by e to the power of minus this."""
        return mpq(0)

    def exponential(self, rate: Rational) -> tuple[Rational, Rational]:
        """Lemma 61: `of_energy` smeared with e^(−rate·ω) is c |λ_s|² P_s(y). Gives c and y."""
        return 1 / self.end, rate / self.end


class FirstTime(Domain):
    of_time, of_energy = Conical(), Bessel()

    def time_argument(self, t: Rational) -> Rational:
        return t / self.end

    def sampling(
        self, kernel: KernelChoice, centres: Sequence[Rational], sigma: Rational | None, bits: float
    ) -> Sampling:
        kernels = [kernel_at(kernel, centre, sigma) for centre in centres]
        return sample(kernels, min(centres) + (sigma or 0), self.end, bits)

    def envelope_time(self, t: Rational) -> Rational:
        return self.end


class LastTime(Domain):
    of_time, of_energy = Conical(), ReflectedLaplace()

    def time_argument(self, t: Rational) -> Rational:
        return self.end / t

    def time_factor(self, t: Rational) -> Rational:
        return self.end / t

    def sampling(
        self, kernel: KernelChoice, centres: Sequence[Rational], sigma: Rational | None, bits: float
    ) -> Sampling:
        kernels = [kernel_at(kernel, centre, sigma) for centre in centres]
        return sample(kernels, min(centres) + (sigma or 0), mpq(0), bits)

    def exponential(self, rate: Rational) -> tuple[Rational, Rational]:
        return 1 / rate, self.end / rate


class Threshold(Domain):
    of_time, of_energy = Bessel(), Conical()

    @property
    def unit(self) -> Rational:
        return 1 / self.end

    def time_argument(self, t: Rational) -> Rational:
        return t * self.end

    def sampling(
        self, kernel: KernelChoice, centres: Sequence[Rational], sigma: Rational | None, bits: float
    ) -> Sampling:
        kernels = [kernel_at(kernel, centre, sigma, self.end) for centre in centres]
        return sample_from(kernels, self.end, bits)

    def groups(
        self, kernel: KernelChoice, centres: Sequence[Rational], sigma: Rational | None
    ) -> Iterator[Sequence[Rational]]:
        def root(centre: Rational) -> int:
            end = end_of(kernel_at(kernel, centre, sigma, self.end))
            return end.root if end else 0

        for _, run in groupby(centres, root):
            yield from groups(list(run))

    def decay_exponent(self, t: Rational) -> Rational:
        return t * self.end
