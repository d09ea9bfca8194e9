"""Lattice tables with a first time and a weight against mpmath's quadrature over s."""

from collections.abc import Iterator
from typing import Any

from mpmath import mp

import precise_ilt as ilt
from verification.benchmarks.measure import Figure, command, mean_seconds, speedup

TMIN, WEIGHT, ALPHA = 3, "1.5", "1e-4"
TABLE = (
    f"table lattice-coefficients --t {TMIN}:{TMIN + 63} --omega 0.04:2:0.04 --alpha {ALPHA} "
    f"--tmin {TMIN} --weight {WEIGHT}"
)
ROWS = 64 * 50


def by_mpmath(regulator: str, t: int, omega: str) -> Any:
    """The integral of docs/domains.md, which is checked to give the table's 30 digits."""
    with mp.workdps(36):
        alpha, x, weight = map(mp.mpf, (ALPHA, omega, WEIGHT))
        shift, z, sharp = 2 * TMIN - weight, 1 / mp.expm1(x), regulator == "cutoff"

        def integrand(s: Any) -> Any:
            mu = mp.mpc(0.5, s)
            measure = 2 * s * mp.tanh(mp.pi * s) * abs(mp.gamma(shift - 1 + mu)) ** 2
            both = mp.hyp3f2(TMIN - t, mu, 1 - mu, 1, shift, 1) * mp.hyp2f1(mu, 1 - mu, shift, -z)
            return measure * both.real / (mp.pi / mp.cosh(mp.pi * s) + (0 if sharp else alpha))

        ends = [0, 1, mp.acosh(mp.pi / alpha) / mp.pi] if sharp else mp.linspace(0, 60, 31)
        integral = mp.quad(integrand, ends, method="gauss-legendre")
        value = integral * z * mp.exp((1 + weight - TMIN) * x) / mp.gamma(shift) ** 2
        options: dict[str, Any] = {"tmin": TMIN, "weight": WEIGHT, "regulator": regulator}
        ours = ilt.lattice_coefficients(t, omega, ALPHA, **options)
        if abs(mp.mpf(str(ours)) / value - 1) > 1e-28:
            raise ArithmeticError(f"mpmath gives {value}, not {ours}")
        return value


def figures() -> Iterator[Figure]:
    for regulator in "tikhonov", "cutoff":
        peer = ROWS * mean_seconds(by_mpmath, [(regulator, 5, "0.2"), (regulator, 50, "1.6")])
        name = f"3,200 lattice values with `--tmin`, `--weight` and `--regulator {regulator}`"
        figure = speedup(name, command(f"{TABLE} --regulator {regulator}"), peer, 2000, 1000)
        # The target is for the domains. A sharp cut shortens mpmath's integral tenfold.
        yield figure if regulator == "tikhonov" else Figure(name, figure.measured)
