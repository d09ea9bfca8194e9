"""What the names of the columns say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from precise_ilt.correlators.reading import REST, ROLES
from precise_ilt.errors import InputError
from precise_ilt.files.matrix import Record

LABEL = "label"
"""The role of a column that was not measured, until it is known what it labels."""

_NAMES = {
    "t": "t time t/a tau tau/a x0 x_0 x0/a nt n_t timeslice time_slice slice t_sep tsep dt",
    "cfg": "cfg conf config configuration cnfg icfg iconf ncfg nconf cfg_id conf_id config_id traj "
    "trajectory sample meas measurement stream replica jk jack jackknife boot bootstrap",
    "key": "key tag name channel operator",
    "value": "c c(t) g g(t) corr correlator mean avg average central value val re real re(c) "
    "re_c c_re corr_re value_re",
    "error": "error errors err dc sdev std stddev stderr sem sigma stat_error dc(t) c_err corr_err",
    "imag": "im imag imaginary im(c) im_c c_im corr_im value_im",
    "variance": "var variance",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_NUMBERED = re.compile(r"(\D*)(\d{1,6})(?:\.0*)?\D?")
_RESAMPLED = {"jackknife": r"(jk|jack)", "bootstrap": r"(bs|boot)"}


@dataclass
class Layout:
    """The role of each column: a name of `--columns`, "imag", or None while it is unknown."""

    roles: list[str | None]
    numbers: dict[int, float] = field(default_factory=dict)
    """The number in the name of a column, by its position."""
    timed: bool = False
    """Whether those numbers are times, if the columns turn out to be slices."""
    rows: str | None = None
    """What a row is, where the names of the columns show it."""
    samples: str | None = None
    """The kind of samples, where a name gives it."""

    def where(self, *roles: str | None) -> list[int]:
        return [i for i, role in enumerate(self.roles) if role in roles]

    def assign(self, positions: Sequence[int], role: str) -> None:
        for i in positions:
            self.roles[i] = role

    def option(self, **positions: Sequence[int]) -> str:
        """The `--columns` that says this layout, with these roles changed."""
        changed = {i: role for role, its in positions.items() for i in its}
        roles = [changed.get(i, role) for i, role in enumerate(self.roles)]
        label = "_" if "samples" in roles else "cfg"
        roles = [label if role in (LABEL, "cfg") else role for role in roles]
        words = []
        for word, run in groupby(str(role) if role in ROLES else "_" for role in roles):
            words += [word] * (1 if word in REST else len(list(run)))
        return "--columns " + ",".join(words)


def role_of(name: object) -> str | None:
    return _ROLES.get(str(name).strip().lower())


def named(header: Record | None, width: int) -> Layout:
    layout = Layout([None] * width)
    if header is None:
        return layout
    names = [str(cell).strip().lower() for cell in header.cells]
    layout.roles = [role_of(name) for name in names]
    if variance := layout.where("variance"):
        if not layout.where("error"):
            raise InputError(f"{header.place}: give the error, not {names[variance[0]]}")
        layout.roles = ["_" if role == "variance" else role for role in layout.roles]
    _number(layout, names)
    for kind, prefix in _RESAMPLED.items():
        candidates = (names[i] for i in (*layout.where("cfg"), *layout.numbers))
        if any(re.match(prefix, name) for name in candidates):
            layout.samples = kind
    return layout


def _number(layout: Layout, names: Sequence[str]) -> None:
    """The largest family of names that differ only by a number, such as t0, t1, …"""
    families: dict[str, dict[int, float]] = {}
    for i, name in enumerate(names):
        if (match := _NUMBERED.fullmatch(name)) or (
            match := re.fullmatch(r"(\D*)(\d+\.\d+(?:e[+-]\d+)?)\D?", name)
        ):
            families.setdefault(match[1], {})[i] = float(match[2])
    prefix = max(families, key=lambda x: len(families[x]), default="")
    if len(family := families.get(prefix, {})) < 4:
        return
    layout.numbers = family
    for i in family:
        layout.roles[i] = None
    # V1, V2, … count from 1, and pandas' own labels from 0, whatever the first time is.
    counted = not prefix and list(family.values()) == list(range(len(family)))
    layout.timed = not counted and (
        not prefix or bool(re.search(r"(^|[\W_])(t|time|tau)\W*_?$", prefix))
    )
    if layout.timed and prefix:
        layout.rows = "configurations"
    elif role_of(prefix.strip("_-=[( ")) == "cfg":
        layout.rows = "times"
