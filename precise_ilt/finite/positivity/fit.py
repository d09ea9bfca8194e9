"""The density that fits best, and the coefficients that prove that none fits well enough."""

from functools import lru_cache

from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.finite.positivity.claims import Data, excludes_every_density
from precise_ilt.finite.positivity.peaks import Space, search_bits
from precise_ilt.finite.positivity.search import MAX_ROUNDS, Search, midpoint

_TOLERANCE = 1e-8
_PERFECT = mpq(1, 10**30)
_ZERO = mpq(0)


def idle_times(data: Data) -> int:
    """Staggered states of huge energy can cancel at every time but a first even one."""
    basis = data.basis
    is_free = basis.ceiling is None or basis.size == 1
    return int(basis.staggered and is_free and basis.steps[0] % 2 == 0)


@lru_cache(maxsize=2)
def best_fit(data: Data, enough: Rational = _ZERO) -> Search:
    """Run inside `precision(search_bits(data))`. It stops early once χ² is below `enough`."""
    space = Space(data.later(idle_times(data)))
    search = Search(space, [], [], space.energies)
    for _ in range(MAX_ROUNDS):
        search.improve()
        chi2 = search.residual()[1]
        if chi2 < ball(enough) or search.worst_violation(_TOLERANCE * (1 + chi2)) < 1:
            break
    return search


def least_chi2(data: Data, enough: Rational = _ZERO) -> Rational:
    """χ² of the best density that is found, or of the first that is below `enough`."""
    if data.basis.size == idle_times(data):
        return mpq(0)
    with precision(search_bits(data)):
        least = midpoint(best_fit(data, enough).residual()[1])
    return least if least > _PERFECT else _ZERO


def proof_of_no_fit(data: Data, chi2: Rational) -> list[Rational] | None:
    """Coefficients for `excludes_every_density`, if they can be found."""
    with precision(search_bits(data)):
        search = best_fit(data)
        least = search.residual()[1]
        margin = (least - (least * ball(chi2)).sqrt()) / 2
        for share in 1, 1 / 16:
            g = [mpq(0)] * idle_times(data) + search.with_cushion(margin * share)
            if excludes_every_density(data, chi2, g):
                return g
    return None
