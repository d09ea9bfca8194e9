"""The headline table against mpmath's quadrature of the same integral."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from mpmath import mp

from verification.benchmarks.measure import Figure, command, mean_seconds, speedup

HEADLINE = "table lattice-coefficients --t 1:128 --omega 0.02:2:0.02 --alpha 1e-8 --digits 50"
ROWS = 12_800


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
    return mean_seconds(by_mpmath, [(3, "0.5"), (64, "1"), (128, "1.9")])


def figures() -> Iterator[Figure]:
    yield speedup("12,800 lattice values", command(HEADLINE), ROWS * seconds_per_value(), 5_000)
