"""Tables with a first time, a last time or a threshold against mpmath's quadrature over s."""

from collections.abc import Iterator
from typing import Any

from mpmath import mp

from precise_ilt.catalogue.quantity import find
from verification.benchmarks.measure import Figure, command, mean_seconds, speedup
from verification.independent.conical import last_time_energy_basis

TABLE = "table continuum-coefficients --t 1:64 --omega 0.26:1.24:0.02 --alpha 1e-4"
ROWS = 64 * 50
ENDS = {"tmin": "1", "tmax": "64", "threshold": "0.25"}


def by_mpmath(end: str, time: int, energy: str, ours: str) -> Any:
    """The integral of lemma 54, which is checked to give the table's 30 digits."""
    with mp.workdps(33):
        t, omega, place, alpha = map(mp.mpf, (time, energy, ENDS[end], "1e-4"))
        x, y = {
            "tmin": (omega * place, t / place),
            "tmax": (omega * place, place / t),
            "threshold": (t * place, omega / place),
        }[end]

        def integrand(s: Any) -> Any:
            if end == "tmax":
                transform = y * last_time_energy_basis(s, x)
            else:
                transform = mp.sqrt(2 / (mp.pi * x)) * mp.besselk(1j * s, x).real
            weight = s * mp.sinh(mp.pi * s) / (mp.pi + alpha * mp.cosh(mp.pi * s))
            return weight * transform * mp.legenp(mp.mpc(-0.5, s), 0, y, type=3).real

        value = mp.quad(integrand, mp.linspace(0, 60, 31), method="gauss-legendre")
        if abs(mp.mpf(ours) / value - 1) > 1e-28:
            raise ArithmeticError(f"mpmath gives {value}, not {ours}")
        return value


def figures() -> Iterator[Figure]:
    for end, place in ENDS.items():
        table = f"{TABLE} --{end} {place}"
        ours = find("continuum-coefficients").value(
            t=32, omega="0.74", alpha="1e-4", **{end: place}
        )
        peer = ROWS * mean_seconds(by_mpmath, [(end, 32, "0.74", str(ours))])
        yield speedup(f"3,200 values with `--{end}`", command(table), peer, 2000, 1000)
        cost = command(f"{table} --kernel gaussian --sigma 0.1", 1)
        met = cost.seconds < 30 and cost.megabytes < 1000
        yield Figure("the same with a Gaussian", str(cost), "30 s, under 1,000 MB", met)
