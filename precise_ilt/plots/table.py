"""A table as curves against the parameter that has the most points."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from precise_ilt.catalogue.quantity import find
from precise_ilt.plots import style
from precise_ilt.plots.style import Picture, as_float, assignment, symbol

_MOST_SHADED = 24


def notation(quantity: str) -> str:
    return f"${find(quantity).symbol}$"


def draw(quantity: str, columns: Mapping[str, Sequence[str]]) -> Picture:
    parts = [name for name in columns if name.startswith("value")]
    points = {k: list(dict.fromkeys(x)) for k, x in columns.items() if k not in (*parts, "radius")}
    numeric = [name for name, texts in points.items() if math.isfinite(as_float(texts[0]))]
    across = max(numeric, key=lambda name: len(points[name]))
    if len(points.get("t", ())) >= min(16, len(points[across])):
        across = "t"
    others = [name for name, texts in points.items() if name != across and len(texts) > 1]
    curves = defaultdict(list)
    for i in range(len(columns[across])):
        curves[tuple(columns[name][i] for name in others)].append(i)

    picture, (axes,) = style.panels()
    shaded = len(curves) > len(style.COLOURS) and len(others) == 1 and others[0] in numeric
    keys = _spread(list(curves), _MOST_SHADED if shaded else len(style.COLOURS))
    colours = _shades(picture, axes, others[0], keys) if shaded else style.COLOURS
    texts = [columns[part][i] for part in parts for key in keys for i in curves[key]]
    in_range = all(abs(int(text.partition("e")[2] or 0)) < 290 for text in texts)
    read = float if in_range else _log10
    for key, colour in zip(keys, colours, strict=False):
        rows = sorted(curves[key], key=lambda i: as_float(columns[across][i]))
        for part, line in zip(parts, ("-", "--"), strict=False):
            words = [*([] if shaded else map(assignment, others, key)), part[6:].capitalize()]
            axes.plot(
                [as_float(columns[across][i]) for i in rows],
                [read(columns[part][i]) for i in rows],
                line + "o" * ((len(rows) <= 64 and not shaded) or len(rows) < 3),
                color=colour,
                markersize=3.5,
                linewidth=1.2,
                label=", ".join(filter(None, words)) if not shaded or key == keys[0] else "",
            )
    axes.set(xlabel=symbol(across), xscale=style.scale_for(list(map(as_float, points[across]))))
    axes.set_ylabel(
        notation(quantity) if in_range else f"log₁₀ of the size of {notation(quantity)}"
    )
    if in_range:
        _scale_values(axes, list(map(float, texts)))
    fixed = [assignment(name, texts[0]) for name, texts in points.items() if len(texts) == 1]
    share = f" ({len(keys)} of {len(curves):,} curves)" * (len(keys) < len(curves))
    axes.set_title(f"{quantity}{share}\n{', '.join(fixed)}".strip(), fontsize="medium")
    style.legend(axes, **({} if shaded else {"loc": "upper left", "bbox_to_anchor": (1, 1)}))
    return picture


def _spread(items: Sequence[Any], most: int) -> Sequence[Any]:
    if len(items) <= most:
        return items
    return [items[round(i * (len(items) - 1) / (most - 1))] for i in range(most)]


def _shades(picture: Picture, axes: Any, name: str, keys: Sequence[Sequence[str]]) -> Any:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LogNorm, Normalize

    levels = [as_float(text) for (text,) in keys]
    finite = [x for x in levels if math.isfinite(x)]
    norm = LogNorm if style.scale_for(finite) == "log" else Normalize
    shades: Any = ScalarMappable(norm(min(finite), max(finite)), "viridis")
    picture.colorbar(shades, ax=axes, label=symbol(name))
    return [shades.to_rgba(min(level, max(finite))) for level in levels]


def _log10(text: str) -> float:
    significand, _, exponent = text.partition("e")
    return math.log10(abs(float(significand)) or math.nan) + int(exponent or 0)


def _scale_values(axes: Any, values: Sequence[float]) -> None:
    """Logarithmic if most values would vanish beside the largest."""
    sizes = sorted(abs(x) for x in values if x)
    if sizes and sizes[len(sizes) // 4] < 1e-3 * sizes[-1]:
        if min(values) > 0:
            axes.set_yscale("log")
        else:
            axes.set_yscale(
                "symlog", linthresh=10 ** math.ceil(math.log10(sizes[len(sizes) // 10]))
            )
            axes.yaxis.get_major_locator().set_params(numticks=11)
