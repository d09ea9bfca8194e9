"""The paper's mathematics in pictures. Every point is a certified value."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from precise_ilt.plots.style import COLOURS, GREY, MARKERS, Picture, legend, panels
from precise_ilt.plots.table import notation
from precise_ilt.tables.table import table


def _curve(quantity: str, across: str, digits: int = 5, /, **grids: Any) -> tuple[Any, Any]:
    rows = table(quantity, digits=digits, **grids)
    return [float(row[across]) for row in rows], rows.to_numpy()


def _alpha(exponent: int) -> str:
    return rf"$\alpha = 10^{{{exponent}}}$"


def _finish(axes: Any, **settings: Any) -> None:
    axes.set(**settings)
    axes.title.set_fontsize("medium")
    legend(axes)


def figure_1() -> Picture:
    picture, (axes,) = panels()
    for exponent, line in (-2, "-"), (-4, "--"), (-8, "-"):
        grids = {"t": "log:1e-3:1e3:1200", "omega": "0.5", "alpha": f"1e{exponent}"}
        t, g = _curve("continuum-coefficients", "t", **grids)
        axes.plot(t, g * 10 ** (exponent / 2), line, label=_alpha(exponent))
    label = r"$\sqrt{\alpha}\;g_\alpha(t\,|\,0.5)$"
    _finish(axes, xscale="log", xlim=(1e-3, 1e3), xlabel="$t$", ylabel=label)
    return picture


def spectrum() -> Picture:
    picture, (left, right) = panels(2)
    left.plot(*_curve("eigenvalue", "s", s="0:3:0.02"), color="black", label=r"$\pi/\cosh\pi s$")
    right.axhline(math.pi, color="black", linestyle=":", label=r"$\pi$")
    for size, colour, marker in zip((8, 32, 128), COLOURS, MARKERS, strict=False):
        k, values = _curve("hilbert-spectrum", "k", size=size, k=range(1, min(size, 16) + 1))
        look = {"color": colour, "marker": marker, "markersize": 5, "label": f"$N = {size}$"}
        left.plot([math.acosh(math.pi / x) / math.pi for x in values], values, ls="", **look)
        right.plot(k, values, **look)
    title = "Carleman's spectrum, and where the finite ones lie"
    limits = {"xlim": (0, 3), "ylim": (3e-4, 5), "yscale": "log"}
    _finish(left, xlabel="$s$", ylabel=notation("eigenvalue"), title=title, **limits)
    title = r"The $N \times N$ matrix $1/(n+m+2)$"
    _finish(right, yscale="log", xlabel="$k$", ylabel="$k$-th eigenvalue", title=title)
    return picture


def bases() -> Picture:
    picture, (mellin, energy, time) = panels(3)
    for s in "0.5", "1", "2":
        t, u = _curve("mellin-cos", "t", s=s, t="log:0.01:100:500")
        mellin.plot(t, u, label=f"$s = {s}$")
        energy.plot(*_curve("lattice-energy-basis", "omega", s=s, omega="log:0.01:10:400"))
        time.plot(*_curve("lattice-time-basis", "t", s=s, t="0:40"), "o-", ms=3, lw=0.8)
    _finish(mellin, xscale="log", xlabel="$t$", ylabel=notation("mellin-cos"), title="Mellin basis")
    title = "Lattice basis in energy, $a = 1$"
    label = notation("lattice-energy-basis")
    _finish(energy, xscale="log", xlabel=r"$\omega$", ylabel=label, title=title)
    title = "Lattice basis in time, $a = 1$"
    _finish(time, xlabel="$t$", ylabel=notation("lattice-time-basis"), title=title)
    return picture


def deltas() -> Picture:
    picture, axes = panels(2)
    for one, family, title in zip(axes, ("continuum", "lattice"), ("", ", $a = 1$"), strict=True):
        for exponent in -2, -8, -24:
            grids = {"omega": "0.5", "omega2": "log:0.05:2:360", "alpha": f"1e{exponent}"}
            one.plot(*_curve(f"{family}-delta", "omega2", **grids), label=_alpha(exponent))
        label, title = notation(f"{family}-delta"), rf"{family}, $\omega = 0.5${title}"
        _finish(one, xlabel=r"$\omega'$", ylabel=label, title=title)
    return picture


def continuum_limit() -> Picture:
    picture, (left, right) = panels(2)
    point: dict[str, Any] = {"omega": "0.5", "alpha": "0.01"}
    t, g = _curve("continuum-coefficients", "t", t="0.1:12:0.02", **point)
    left.plot(t, g, color="black", label=notation("continuum-coefficients"))
    for a, colour, marker in zip((2, 1), COLOURS, MARKERS, strict=False):
        values = _curve("lattice-coefficients", "t", t=f"{a}:12:{a}", a=a, **point)
        left.plot(*values, marker, color=colour, label=rf"$\overline{{g}}$, $a = {a}$")
    _finish(left, xlabel="$t$", title=r"$\omega = 0.5$, $\alpha = 0.01$")
    spacings = [Fraction(1, n) for n in sorted({round(2 ** (k / 8)) for k in range(16, 73)})]
    a, on_lattice = _curve("lattice-coefficients", "a", 10, t=1, a=spacings, **point)
    limit = _curve("continuum-coefficients", "t", 10, t=1, **point)[1]
    right.plot(a, (on_lattice - limit) / [x * x for x in a], "o-", markersize=3)
    label, title = r"$(\overline{g} - g)/a^2$", "Bounded, but oscillating in log $a$ ($t = 1$)"
    _finish(right, xscale="log", xlabel="$a$", ylabel=label, title=title)
    return picture


def truncated_solves() -> Picture:
    picture, (left, right) = panels(2)
    point: dict[str, Any] = {"omega": "0.5", "alpha": "1e-4"}
    t, limit = _curve("lattice-coefficients", "t", 8, t="1:32", **point)
    left.plot(t, limit, color="black", label=notation("lattice-coefficients"))
    for tmax, colour, marker in zip((8, 16, 32), COLOURS, MARKERS, strict=False):
        values = _curve("finite-coefficients", "t", t=f"1:{tmax}", tmax=tmax, **point)
        left.plot(*values, marker, color=colour, markersize=4, label=rf"$t_{{\max}} = {tmax}$")
    _finish(left, xlabel="$t$", title=r"$\omega = 0.5$, $\alpha = 10^{-4}$, $a = 1$")
    extents = [round(2 ** (k / 2)) for k in range(6, 17)]
    _, solves = _curve("finite-coefficients", "tmax", 8, t="1:8", tmax=extents, **point)
    right.plot(extents, abs(solves.T - limit[:8]).max(axis=1), "o-")
    label = r"largest $|g - \overline{g}|$ for $t \leq 8$"
    _finish(right, xscale="log", yscale="log", xlabel=r"$t_{\max}$", ylabel=label)
    return picture


def _against_bound(axes: Any, xs: Sequence[float], errors: Any, bounds: Any) -> None:
    axes.plot(xs, bounds, color=GREY, linewidth=2, label="the paper's bound")
    axes.plot(xs, abs(errors), "o-", markersize=3, color=COLOURS[0], label="true error")
    axes.set_yscale("log")


def bounds() -> Picture:
    picture, (left, right) = panels(2)
    cut: dict[str, Any] = {"omega": "0.5", "alpha": "1e-4", "mass": "0.3", "tmax": "2:32:2"}
    tmax, errors = _curve("truncation-error", "tmax", 3, **cut)
    per_unit = _curve("truncation-bound", "tmax", 3, **cut)[1]
    _against_bound(left, tmax, errors, per_unit * [math.exp(-0.3 * t) for t in tmax])
    label = r"$|\rho_\alpha - \rho_{\alpha,t_{\max}}|$"
    title = r"$C = e^{-0.3t}$, $\omega = 0.5$, $\alpha = 10^{-4}$"
    _finish(left, xlabel=r"$t_{\max}$", ylabel=label, title=title)

    # This density has the norm 1.
    model: dict[str, Any] = {"model": "power-law", "power": -1, "threshold": 1}
    target: dict[str, Any] = {"omega": "1.5", "kernel": "cauchy", "sigma": "0.5"}
    grid = "1e-6,1e-4,1e-2,1"
    alphas, regulated = _curve("continuum-model-density", "alpha", 4, alpha=grid, **model, **target)
    exact = _curve("model-density", "omega", **model, **target)[1]
    limits = _curve("regulator-bound", "alpha", 2, alpha=grid, **target)[1]
    _against_bound(right, alphas, regulated - exact, limits)
    label = r"$|\rho_\kappa - \rho_{\kappa,\alpha}|$"
    title = r"$\rho = 1/\omega$ above 1; Cauchy kernel at 1.5, $\sigma = 0.5$"
    _finish(right, xscale="log", xlabel=r"$\alpha$", ylabel=label, title=title)
    return picture


def domains() -> Picture:
    picture, (ends, thermal, cut) = panels(3)
    point: dict[str, Any] = {"omega": "0.5", "alpha": "0.01"}

    def coefficients(axes: Any, times: str, label: str, colour: str, **where: Any) -> None:
        curve = _curve("continuum-coefficients", "t", 4, t=times, **point, **where)
        axes.plot(*curve, color=colour, label=label)

    coefficients(ends, "log:0.05:40:120", "the paper's", GREY)
    coefficients(ends, "log:0.5:40:60", r"$t \geq 0.5$", COLOURS[0], tmin="0.5")
    coefficients(ends, "log:0.05:5:60", r"$t \leq 5$", COLOURS[1], tmax=5)
    coefficients(ends, "log:0.05:40:80", r"$\omega \geq 0.25$", COLOURS[2], threshold="0.25")
    title = r"One end moved: $\omega = 0.5$, $\alpha = 0.01$"
    _finish(ends, xscale="log", xlabel="$t$", ylabel="$g(t)$", title=title)
    coefficients(thermal, "log:0.05:8:100", "the paper's", GREY)
    for parity, colour in zip(("even", "odd"), COLOURS, strict=False):
        coefficients(thermal, "log:0.05:8:60", parity, colour, period=16, parity=parity)
    _finish(thermal, xscale="log", xlabel="$t$", ylabel="$g(t)$", title=r"Period $\beta = 16$")
    for regulator in "tikhonov", "cutoff":
        grids = {"omega": "0.5", "omega2": "log:0.02:10:150", "alpha": "1e-8"}
        cut.plot(
            *_curve("continuum-delta", "omega2", 4, regulator=regulator, **grids), label=regulator
        )
    label, title = notation("continuum-delta"), r"Two regulators: $\alpha = 10^{-8}$"
    _finish(cut, xscale="log", xlabel=r"$\omega'$", ylabel=label, title=title)
    return picture


FIGURES: dict[str, Callable[[], Picture]] = {
    draw.__name__.replace("_", "-"): draw
    for draw in (
        figure_1,
        spectrum,
        bases,
        deltas,
        continuum_limit,
        truncated_solves,
        bounds,
        domains,
    )
}
