"""A check report as errors in ULPs, beside what the condition number excuses."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from precise_ilt.plots import style
from precise_ilt.plots.style import Picture, as_float, assignment, plain, symbol

_FLOOR, _CEILING = 0.01, 1e100


def draw(report: Mapping[str, Any]) -> Picture:
    profile = report["profile"]
    picture, (axes,) = style.panels()
    others, curve = profile["others"], profile["curve"]
    xs = [as_float(x) for x in curve["x"]]
    envelope = [max(0.5, x / 2) for x in _clipped(curve["condition"])]
    axes.fill_between(xs, _FLOOR, envelope, color=style.COLOURS[5], alpha=0.3, linewidth=0)
    axes.plot(xs, envelope, color=style.COLOURS[0], label="condition number × ½ ULP")
    if others["x"]:
        places = [as_float(x) for x in others["x"]]
        axes.plot(places, _clipped(others["ulps"]), ".", color="0.75", ms=3, label="other rows")
    fixed = (assignment(k, x) for k, x in report["worst"].items() if k != profile["across"])
    label = ", ".join(fixed) or "error"
    axes.plot(xs, _clipped(curve["ulps"]), "o", color=style.COLOURS[1], ms=4, label=label)
    for x, ulps in zip(xs, curve["ulps"], strict=True):
        if ulps == "inf":
            where = axes.get_xaxis_transform()
            axes.plot(x, 1, "^", color=style.COLOURS[1], transform=where, clip_on=False)
    axes.set(xlabel=symbol(profile["across"]), xscale=style.scale_for(xs), yscale="log")
    axes.set_ylabel(f"error in ULPs of {plain(profile['binary'])}")
    verdict = "passed" if report["passed"] else "failed"
    title = f"{report['quantity']}: {verdict}, with at least {report['min_digits']} digits"
    axes.set_title(plain(title), fontsize="medium")
    style.legend(axes)
    return picture


def _clipped(texts: Sequence[str]) -> list[float]:
    """An infinite error has no place on the axis, and is marked at its top."""
    values = ((text, as_float(text)) for text in texts)
    return [math.nan if text == "inf" else min(max(x, _FLOOR), _CEILING) for text, x in values]
