"""Coefficients that are rational or zero, which no ball could show to be so (lemma 28)."""

from collections import defaultdict
from functools import lru_cache

from flint import fmpq, fmpq_mat
from gmpy2 import mpq

from precise_ilt.arithmetic.exact import Rational
from precise_ilt.finite.basis import Basis, Target
from precise_ilt.kernels.exact_laplace import Exponentials, exact_laplace, exponential_terms

MAX_EXACT_SIZE = 256
# With a regulator the fractions grow much faster, and are not short decimals or zero by design.
MAX_REGULATED_EXACT_SIZE = 32


def rational_coefficients(basis: Basis, target: Target, alpha: Rational) -> dict[int, Rational]:
    """The entries of g that are found to be rational, by their index from 0."""
    if basis.size > (MAX_REGULATED_EXACT_SIZE if alpha else MAX_EXACT_SIZE):
        return {}
    if isinstance(target, mpq) and basis.size > 1:
        return {}
    parts = _parts_of_f(basis, target)
    if not parts or (basis.threshold and alpha):
        return {}
    if basis.threshold and any(len(set(times)) > 1 for times in basis.times):
        return _in_span(basis, target)
    right = fmpq_mat([[_fmpq(x) for x in part] for part in parts.values()]).transpose()
    found = {}
    for n, row in enumerate(_rational_matrix(basis, alpha).solve(right).tolist()):
        shift = (basis.times[n][0] - basis.weight) * basis.threshold
        terms = {exponent + shift: x for exponent, x in zip(parts, row, strict=True) if x != 0}
        if set(terms) <= {0}:
            found[n] = _mpq(terms.get(0, fmpq(0)))
    return found


def _parts_of_f(basis: Basis, target: Target) -> dict[Rational, list[Rational]]:
    """e^(t·threshold) f_t = Σ e^exponent · parts[exponent][t]; empty if f has no such form."""
    parts: dict[Rational, list[Rational]] = defaultdict(lambda: [mpq(0)] * basis.size)
    for n, times in enumerate(basis.times):
        for t in times:
            if (terms := _transform(target, t - basis.weight, basis.threshold)) is None:
                return {}
            for exponent, factor in terms.items():
                parts[exponent + times[0] * basis.threshold][n] += factor
    return parts


def _transform(target: Target, rate: Rational, threshold: Rational) -> Exponentials | None:
    if isinstance(target, mpq):
        return {-rate * target: mpq(1)}
    return exact_laplace(target, rate, threshold)


def _in_span(basis: Basis, target: Target) -> dict[int, Rational]:
    """At α = 0, the kernel Σ q_t b_t has g = q/a whatever the scalar product is."""
    terms = exponential_terms(target) or []
    if any(term.power or term.offset for term in terms):
        return {}
    given = {term.rate: term.factor for term in terms}
    q = [given.get(times[0], mpq(0)) / times.count(times[0]) for times in basis.times]
    spanned = {
        t: x * times.count(t) for x, times in zip(q, basis.times, strict=True) for t in times if x
    }
    return {n: x / basis.a for n, x in enumerate(q)} if given and spanned == given else {}


@lru_cache(maxsize=1)
def _rational_matrix(basis: Basis, alpha: Rational) -> fmpq_mat:
    """aA + α at threshold 0."""
    matrix = fmpq_mat(basis.gram_from(lambda rate: _fmpq(basis.a / rate)))
    for n in range(basis.size):
        matrix[n, n] += _fmpq(alpha)
    return matrix


def _fmpq(x: Rational) -> fmpq:
    return fmpq(int(x.numerator), int(x.denominator))


def _mpq(x: fmpq) -> Rational:
    return mpq(int(x.p), int(x.q))
