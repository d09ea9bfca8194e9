"""Choosing the picture for a name or a file."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from precise_ilt.errors import InputError, unknown
from precise_ilt.files.text import naming, read_text
from precise_ilt.plots import documents
from precise_ilt.tables.formats.reader import is_table, parse_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from precise_ilt.bounds.result import Bounds

_ONLY_UNDER_A_DENSITY = "bounds can lie only under a reconstruction; draw them on their own"


def plot(
    source: str | os.PathLike[str],
    path: str | os.PathLike[str] | None = None,
    *,
    bounds: "Bounds | str | os.PathLike[str] | None" = None,
) -> "Figure":
    """A named figure, or the picture of a file, as a Matplotlib figure; `path` saves it too.

    The names are "figure-1", "spectrum", "bases", "deltas", "continuum-limit", "truncated-solves",
    "domains" and "bounds". A file is a table, a JSON report of `check`, a reconstruction, or the
    bounds or certificate of `bound`. `bounds`, a result of `bound` or its file, lie under a
    reconstruction.
    """
    from precise_ilt.plots import bounds as band
    from precise_ilt.plots import check, reconstruction, style
    from precise_ilt.plots.named import FIGURES

    if path is not None:
        style.require_picture(Path(path))
    if isinstance(source, str) and (name := source.replace("_", "-")) in FIGURES:
        if bounds is not None:
            raise InputError(_ONLY_UNDER_A_DENSITY)
        return style.saved(FIGURES[name](), path)
    if source != "-" and not Path(source).exists() and not Path(source).suffix:
        raise unknown("figure or file", source, FIGURES)
    with naming(source):
        text = read_text(source)
        document = {} if is_table(text) else documents.parse(text)
        if bounds is not None and document.get("format") != documents.RECONSTRUCTION:
            raise InputError(_ONLY_UNDER_A_DENSITY)
        if not document:
            picture = parse_table(text).plot()
        else:
            drawers = {documents.CHECK: check.draw, documents.RECONSTRUCTION: reconstruction.draw}
            with documents.maybe_damaged():
                picture = drawers.get(document["format"], band.draw)(document)
    if bounds is not None:
        band.underlay(picture.axes[0], document, bounds)
    return style.saved(picture, path)
