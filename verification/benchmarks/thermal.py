"""A table at finite temperature against mpmath's quadrature over s."""

from collections.abc import Iterator
from typing import Any

from mpmath import mp

import precise_ilt as ilt
from verification.benchmarks.measure import Figure, command, mean_seconds, speedup

TABLE = "table continuum-coefficients --period 128 --t 1:64 --omega 0.02:1:0.02 --alpha 1e-4"
ROWS = 64 * 50


def by_mpmath(t: int, omega: str) -> Any:
    """The integral of lemma 50, which is checked to give the table's 30 digits."""
    with mp.workdps(33):
        period, alpha, x = 128, mp.mpf("1e-4"), 128 * mp.mpf(omega)
        k, y = mp.mpc(0.5, x / mp.pi), mp.log(mp.tan(mp.pi * t / (2 * period)))

        def part(m: Any) -> Any:
            return mp.beta(m, k) * mp.hyp2f1(m, m, m + k, 0.5) / 2**m

        def integrand(s: Any) -> Any:
            mu = mp.mpc(0.5, s)
            energy = mp.expjpi(mu / 2) * (part(mu) - 1j * mp.exp(-x) * part(1 - mu))
            eigenvalue = mp.pi / mp.cosh(mp.pi * s)
            return mp.cos(s * y) * energy.real / (eigenvalue + alpha)

        integral = mp.quad(integrand, mp.linspace(0, 54, 28), method="gauss-legendre")
        value = integral * mp.sqrt(8 * mp.cosh(y)) / (mp.pi * (1 + mp.exp(-2 * x)))
        ours = ilt.continuum_coefficients(t, omega, "1e-4", period=period)
        if abs(mp.mpf(str(ours)) / value - 1) > 1e-28:
            raise ArithmeticError(f"mpmath gives {value}, not {ours}")
        return value


def figures() -> Iterator[Figure]:
    peer = ROWS * mean_seconds(by_mpmath, [(3, "0.1"), (40, "0.8")])
    yield speedup("3,200 values at finite temperature", command(TABLE), peer, 2000, 1000)
    for words in "--regulator cutoff", "--kernel gaussian --sigma 0.1":
        cost = command(f"{TABLE} {words}", 1)
        met = cost.seconds < 20 and cost.megabytes < 1000
        yield Figure(f"the same with `{words}`", str(cost), "20 s, under 1,000 MB", met)
