"""The band between proved bounds, alone or under a reconstruction."""

import math
import os
import statistics
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from precise_ilt.bounds.result import Bounds
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.text import naming, read_text
from precise_ilt.plots import documents, style
from precise_ilt.plots.style import COLOURS, Picture, as_float, assignment, plain
from precise_ilt.tables.formats.reader import is_table

Document = Mapping[str, Any]
Source = Bounds | str | os.PathLike[str]

_COLOUR = COLOURS[2]
_FEWEST_FOR_A_BAND = 4
_LIMITS = {"level": "level ", "delta_chi2": r"$\Delta\chi^2$ = ", "chi2": r"$\chi^2\leq$ "}


class Band(NamedTuple):
    omegas: Sequence[float]
    lower: Sequence[float]
    upper: Sequence[float]
    label: str


def draw(document: Document) -> Picture:
    band = _band_of(document)
    picture, (axes,) = style.panels()
    _paint(axes, band, *_frame(band))
    axes.set(xlabel=r"$\omega$", ylabel=r"$\rho_\kappa$")
    words = [assignment("sigma", document["sigma"])] if "sigma" in document else []
    words.append(assignment("tmax", document.get("tmax") or document["times"][-1]))
    picture.suptitle(", ".join([plain(document["kernel"]), *words]), fontsize="medium")
    return picture


def underlay(axes: Any, density: Document, source: Source) -> None:
    """Adds the band to the axes that show the reconstruction `density`."""
    if isinstance(source, Bounds):
        band = _band_for(density, source.to_dict())
    elif isinstance(source, str | os.PathLike):
        with naming(source), documents.maybe_damaged():
            text = read_text(source)
            band = _band_for(density, {} if is_table(text) else documents.parse(text))
    else:
        raise InputError(f"bounds must be a result of bound or its file, not {excerpt(source)}")
    limits = (*axes.get_ylim(), *_frame(band))
    _paint(axes, band, min(limits), max(limits))


def _band_for(density: Document, document: Document) -> Band:
    if document.get("format") not in documents.BOUNDS:
        raise InputError("it holds no bounds; give the CSV, JSON or certificate that bound wrote")
    if _smearing(document) != _smearing(density):
        raise InputError(
            f"the bounds have {_in_words(document)}, and the reconstruction has "
            f"{_in_words(density)}. They are not of the same quantity; give both the same options"
        )
    return _band_of(document)


def _smearing(document: Document) -> tuple[str, float, float]:
    kernel = "".join(document.get("kernel", "").split())
    return kernel, as_float(document.get("sigma", "0")), as_float(document.get("a", "1"))


def _in_words(document: Document) -> str:
    kernel = f"the kernel {excerpt(document['kernel'])}" if "kernel" in document else "no kernel"
    numbers = [f"{name} = {excerpt(document[name])}" for name in ("sigma", "a") if name in document]
    return ", ".join([kernel, *numbers])


def _band_of(document: Document) -> Band:
    if not document["rows"]:
        raise InputError("no positive density fits these data, so there is no band to draw")
    rows = [[as_float(row[x]) for x in ("omega", "lower", "upper")] for row in document["rows"]]
    for number, (omega, lower, upper) in enumerate(rows, 1):
        if not (math.isfinite(omega) and lower <= upper):
            raise InputError(f"row {number} is no energy with a lower and an upper bound")
    limit = next(
        (text + plain(document[x], 12) for x, text in _LIMITS.items() if x in document), ""
    )
    omegas, lowers, uppers = zip(*sorted(rows), strict=True)
    return Band(omegas, lowers, uppers, rf"bounds for $\rho\geq0$, {limit}")


def _frame(band: Band) -> tuple[float, float]:
    """The range to show. A few huge ends run off it, and do not flatten the others."""
    ends = [x for x in (*band.lower, *band.upper) if math.isfinite(x)]
    # A bound that keeps the density away from zero always informs; one towards infinity may not.
    sure = [x for x in (*band.lower, *(-x for x in band.upper)) if 0 < x < math.inf]
    typical = statistics.median_low([abs(x) for x in ends if x] or [1])
    widths = [high - low for low, high in zip(band.lower, band.upper, strict=True)]
    scale = max([typical, *sure, *filter(math.isfinite, [statistics.median_low(widths)])])
    kept = [0, *(x for x in ends if abs(x) <= 4 * scale)]
    low, high = min(kept), max(kept)
    span = high - low or 1
    below = 0.2 if min(band.lower) < low else 0.05
    above = 0.2 if max(band.upper) > high else 0.05
    return low - below * span, high + above * span


def _paint(axes: Any, band: Band, bottom: float, top: float) -> None:
    # Matplotlib leaves out infinite points, which would look like no band at all.
    far = 1000 * (top - bottom)
    lower, upper = (
        [min(max(x, bottom - far), top + far) for x in ends] for ends in (band.lower, band.upper)
    )
    look = {"color": _COLOUR, "zorder": 0.9}
    shade = {"alpha": 0.25, "label": band.label, **look}
    if len(band.omegas) < _FEWEST_FOR_A_BAND:
        axes.vlines(band.omegas, lower, upper, linewidth=12, **shade)
        edge = {"linestyle": "none", "marker": "_", "markersize": 12}
    else:
        axes.fill_between(band.omegas, lower, upper, linewidth=0, **shade)
        edge = {"linewidth": 0.8, "marker": ".", "markersize": 3}
    for ends in lower, upper:
        axes.plot(band.omegas, ends, **edge, **look)
    axes.set_ylim(bottom, top)
    _mark_what_runs_off(axes, band, bottom, top)
    style.legend(axes)


def _mark_what_runs_off(axes: Any, band: Band, bottom: float, top: float) -> None:
    place = {"transform": axes.get_xaxis_transform(), "clip_on": False, "color": _COLOUR}
    for infinite, label in (True, "no finite bound"), (False, "bound off the scale"):
        for ends, height, marker in (band.upper, 1, "^"), (band.lower, 0, "v"):
            omegas = [
                omega
                for omega, end in zip(band.omegas, ends, strict=True)
                if not bottom <= end <= top and math.isinf(end) == infinite
            ]
            if omegas:
                face = _COLOUR if infinite else "white"
                axes.plot(omegas, [height] * len(omegas), marker, mfc=face, label=label, **place)
                label = ""
