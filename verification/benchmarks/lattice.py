"""The headline table against mpmath's quadrature of the same integral."""

from collections.abc import Iterator
from functools import cache, partial
from operator import mul
from typing import Any

from flint import acb, arb
from gmpy2 import mpq
from mpmath import mp

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import ESTIMATE_BITS, precision, scaled_rows
from precise_ilt.arithmetic.rounding import bits_for
from precise_ilt.lattice.resolvent import plan
from precise_ilt.lattice.vectors import Energies, Times
from verification.benchmarks.measure import Figure, in_turns, mean_seconds, ratio, speedup

HEADLINE = "table lattice-coefficients --t 1:128 --omega 0.02:2:0.02 --alpha 1e-8 --digits 50"
ROWS = 12_800
_POINTS = (3, "0.5"), (64, "1"), (128, "1.9")


def by_mpmath(t: int, omega: str) -> Any:
    with mp.workdps(55):
        alpha, z = mp.mpf("1e-8"), 1 / mp.expm1(mp.mpf(omega))

        def integrand(s: Any) -> Any:
            mu = mp.mpc(0.5, s)
            weight = 2 * mp.pi * s * (s * s + 0.25) * mp.tanh(mp.pi * s)
            product = z * mp.hyp2f1(mu, 1 - mu, 2, -z) * mp.hyp3f2(1 - t, mu, 1 - mu, 1, 2, 1)
            return weight * product.real / (mp.pi + alpha * mp.cosh(mp.pi * s))

        return mp.quad(integrand, mp.linspace(0, 88, 45), method="gauss-legendre")


@cache
def seconds_per_value() -> float:
    return mean_seconds(by_mpmath, _POINTS)


def floor_seconds() -> float:
    """The ball matrix product of the table alone: energies by nodes, times nodes by times."""
    sides = Energies([mpq(k, 50) for k in range(1, 101)]), Times(range(128))
    with precision(ESTIMATE_BITS):
        rule, bits = plan([mpq("1e-8")], *sides, bits_for(50) + 20)
    with precision(bits):
        left, right = (x.transforms([acb(s) for s in rule.nodes()]).real for x in sides)
        weights = [1 / (arb.pi() * s).cosh() for s in rule.nodes()]
        factors = scaled_rows(left, weights).transpose(), right
        return min(mean_seconds(mul, [factors]) for _ in range(3))


def figures() -> Iterator[Figure]:
    table, ten = in_turns([HEADLINE, HEADLINE.replace("1e-8", "log:1e-12:1e-3:10")], 5)
    yield speedup("12,800 lattice values", table, ROWS * seconds_per_value(), 60_000)
    floor = floor_seconds()
    yield Figure("their floor, the matrix product", f"{floor:.2f} s; {table.seconds / floor:.1f}x")
    yield ratio("the same for ten values of α", ten, table, "one", 6)
    ours = mean_seconds(partial(ilt.lattice_coefficients, alpha="1e-8", digits=50), _POINTS)
    factor = seconds_per_value() / ours
    measured = f"{ours * 1000:.0f} ms; peer {seconds_per_value():.1f} s; {factor:.0f}x"
    yield Figure("one of them, in a running process", measured, "25x", factor >= 25)
