"""The look that all pictures share. No global setting of Matplotlib is changed."""

import io
import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from precise_ilt.errors import InputError
from precise_ilt.extras import require
from precise_ilt.files.output import replacing, require_writable

if TYPE_CHECKING:
    from matplotlib.figure import Figure
else:
    Figure = require("matplotlib.figure", "plot").Figure

COLOURS = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"
"""Okabe and Ito's palette, which stays distinct for colour-blind readers."""
MARKERS = "os^Dv<>"
GREY = "0.55"

_FORMATS: dict[str, Any] = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}
_SYMBOLS = {
    "omega": r"\omega",
    "omega2": r"\omega'",
    "alpha": r"\alpha",
    "sigma": r"\sigma",
    "tmax": r"t_{\max}",
    "mass": "M",
    "size": "N",
    **{name: name for name in "stnkapq"},
}


class Picture(Figure):
    """A Matplotlib figure that Jupyter shows without pyplot."""

    def _repr_png_(self) -> bytes:
        self.savefig(content := io.BytesIO(), format="png", dpi=100)
        return content.getvalue()


def panels(count: int = 1, columns: int | None = None) -> tuple[Picture, list[Any]]:
    columns = columns or count
    rows = math.ceil(count / columns)
    size = (6.8, 4.2) if count == 1 else (4.6 * columns, 3.7 * rows)
    picture = Picture(figsize=size, layout="constrained")
    axes = [picture.add_subplot(rows, columns, i + 1) for i in range(count)]
    for one in axes:
        one.set_prop_cycle(color=COLOURS)
        one.grid(color="0.92")
        one.set_axisbelow(True)
        one.spines[["top", "right"]].set_visible(False)
    return picture, axes


def legend(axes: Any, **options: Any) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize="small", framealpha=0.9, edgecolor="none", **options)


def plain(text: object, width: int = 70) -> str:
    """Text from a file, which must not be read as mathematics."""
    shown = "".join(x for x in str(text)[:1000] if x.isprintable() and x != "\\")
    return (shown if len(shown) <= width else shown[: width - 3] + "...").replace("$", r"\$")


def symbol(name: str) -> str:
    return f"${_SYMBOLS[name]}$" if name in _SYMBOLS else plain(name)


def assignment(name: str, text: str) -> str:
    return f"{symbol(name)} = {plain(text, 30)}"


def as_float(text: str) -> float:
    """A cell, which may be a fraction. NaN if it is no number."""
    top, _, bottom = str(text).partition("/")
    try:
        return float(top) / float(bottom or 1)
    except (ValueError, ZeroDivisionError):
        return math.nan


def scale_for(points: Sequence[float]) -> str:
    """A logarithmic axis if the points are spread more evenly on it."""
    xs = sorted({x for x in points if math.isfinite(x)})
    wide = len(xs) > 1 and xs[0] > 0 and xs[-1] > 50 * xs[0]
    return "log" if wide and xs[(len(xs) - 1) // 2] < 0.2 * xs[-1] else "linear"


def require_picture(path: Path) -> str:
    """The format that the name asks for."""
    if (format_ := path.suffix[1:].lower()) not in _FORMATS:
        raise InputError(f"the name of a picture ends in .png, .pdf or .svg, and {path} does not")
    require_writable(path)
    return format_


def saved(picture: Figure, path: str | os.PathLike[str] | None) -> Figure:
    if path is not None:
        format_, content = require_picture(Path(path)), io.BytesIO()
        picture.savefig(content, format=format_, dpi=130, metadata=_FORMATS[format_])
        with replacing(Path(path)) as file:
            file.write(content.getvalue())
    return picture
