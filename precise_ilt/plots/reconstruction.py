"""A reconstruction: the density with its band, the scan in α, and the kernel that was applied."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from precise_ilt.plots import style
from precise_ilt.plots.style import COLOURS, Picture, as_float, assignment, plain

Rows = Sequence[Mapping[str, str]]


def draw(document: Mapping[str, Any]) -> Picture:
    """The CSV has no kernels, and a scan only if it has several α."""
    rows, scan = document["rows"], document.get("scan") or document["rows"]
    found = [row for row in rows if row["value"] != "nan"] or rows
    found = [row for row in found if "plateau" in row or row["alpha"] == found[-1]["alpha"]]
    highest = max(
        found,
        key=lambda row: (
            as_float(row["value"]) - 2 * as_float(row.get("total_error", row["stat_error"]))
        ),
    )
    scan = [row for row in scan if row["omega"] == highest["omega"]]
    kernels = document.get("kernels") if highest["value"] != "nan" else None
    picture, axes = style.panels(1 + (len(scan) > 1) + bool(kernels))
    _density(axes[0], rows)
    if len(scan) > 1:
        _scan(axes[1], scan, highest)
    if kernels:
        _kernels(axes[-1], kernels, rows.index(highest), highest)
    words = [assignment(name, document[name]) for name in ("sigma", "tmax") if name in document]
    named = (plain(document[name]) for name in ("method", "kernel") if name in document)
    picture.suptitle(", ".join([*named, *words]), fontsize="medium")
    return picture


def _column(rows: Rows, name: str) -> list[float]:
    return [as_float(row[name]) for row in rows]


def _band(axes: Any, rows: Rows, error: str, colour: str, shade: float, label: str = "") -> None:
    omegas, values, errors = (_column(rows, name) for name in ("omega", "value", error))
    if len(rows) < 4:
        axes.errorbar(omegas, values, errors, fmt="none", color=colour, capsize=3, label=label)
    else:
        low, high = (
            [x + sign * dx for x, dx in zip(values, errors, strict=True)] for sign in (-1, 1)
        )
        axes.fill_between(omegas, low, high, color=colour, alpha=shade, linewidth=0, label=label)


def _density(axes: Any, rows: Rows) -> None:
    rows = sorted(rows, key=lambda row: as_float(row["omega"]))
    if "plateau" in rows[0]:
        _band(axes, rows, "total_error", COLOURS[5], 0.3, "total error")
        _band(axes, rows, "stat_error", COLOURS[0], 0.35, "statistical error")
        axes.plot(_column(rows, "omega"), _column(rows, "value"), ".-", color=COLOURS[0])
        if lost := _column([row for row in rows if row["plateau"] == "no"], "omega"):
            axes.plot(lost, [0] * len(lost), "x", color=COLOURS[1], label="no plateau")
    else:
        alphas = list(dict.fromkeys(row["alpha"] for row in rows))
        for alpha, colour in zip(alphas[::-1][:: -(-len(alphas) // 4)], COLOURS, strict=False):
            its = [row for row in rows if row["alpha"] == alpha]
            _band(axes, its, "stat_error", colour, 0.25)
            label = assignment("alpha", alpha)
            axes.plot(_column(its, "omega"), _column(its, "value"), ".-", color=colour, label=label)
        axes.set_title("statistical errors only", fontsize="small")
    _frame_the_informative(axes, rows)
    axes.set(xlabel=r"$\omega$", ylabel=r"$\rho_{\kappa,\alpha}$")
    style.legend(axes)


def _frame_the_informative(axes: Any, rows: Rows) -> None:
    """Energies with huge errors run off the picture, and do not flatten the others."""
    errors = _column(rows, "total_error" if "plateau" in rows[0] else "stat_error")
    points = [x for x in zip(_column(rows, "value"), errors, strict=True) if math.isfinite(sum(x))]
    if not points:
        return
    best = sorted(points, key=lambda point: point[1])[: (len(points) + 1) // 2]
    scale = max(abs(value) + error for value, error in best)
    kept = [(value, error) for value, error in points if error <= max(3 * scale, abs(value) / 2)]
    low, high = min(0, *(x - dx for x, dx in kept)), max(0, *(x + dx for x, dx in kept))
    if len(kept) < len(points) and low < high:
        axes.set_ylim(low - 0.2 * (high - low), high + 0.2 * (high - low))
        note = "larger errors run off the scale"
        axes.annotate(note, (0.02, 0.02), xycoords="axes fraction", fontsize="x-small")


def _scan(axes: Any, scan: Rows, chosen: Mapping[str, str]) -> None:
    scan = [row for row in scan if as_float(row["alpha"]) > 0]
    if "total_error" in chosen and chosen["value"] != "nan":
        value, error = as_float(chosen["value"]), as_float(chosen["total_error"])
        scan = [row for row in scan if as_float(row["stat_error"]) < 8 * error]
        axes.axhspan(value - error, value + error, color=COLOURS[5], alpha=0.3, linewidth=0)
        axes.axvline(as_float(chosen["alpha"]), color=COLOURS[1], linestyle=":", label="chosen")
    columns = (_column(scan, name) for name in ("alpha", "value", "stat_error"))
    axes.errorbar(*columns, fmt="o", markersize=4, capsize=2, color=COLOURS[0])
    axes.set(xscale="log", xlabel=r"$\alpha$", ylabel=r"$\rho_{\kappa,\alpha}$")
    axes.set_title(assignment("omega", chosen["omega"]), fontsize="small")
    style.legend(axes)


def _kernels(axes: Any, kernels: Mapping[str, Any], index: int, row: Mapping[str, str]) -> None:
    energies = kernels["energies"]
    target, applied = (
        [as_float(x) for x in kernels[name][index]] for name in ("target", "applied")
    )
    axes.plot(energies, applied, color=COLOURS[1], label="applied")
    if not math.isnan(target[0]):
        axes.plot(energies, target, "--", color="black", label=r"target $\kappa$")
        if max(map(abs, applied)) > 3 * (peak := max(map(abs, target))):
            axes.set_ylim(-peak, 2 * peak)  # it may be wild below the lowest state
    axes.set(xlabel=r"$\omega'$", ylabel=r"$a\,\Sigma_t\,g_t\,b_t(\omega')$")
    axes.set_title(", ".join(assignment(x, row[x]) for x in ("omega", "alpha")), fontsize="small")
    style.legend(axes)
