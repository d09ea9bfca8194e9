"""The paths of the datasets in an HDF5 file. No link is followed out of it, or round a cycle."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from precise_ilt.errors import InputError

MAX_NAMES = 200_000
MAX_PATH_LENGTH = 2_000

_DEEPEST = 32
_MOST_SOFT_LINKS = 16  # in one path, as in HDF5 itself


def dataset_names(file: Any) -> list[str]:
    walk = _Walk()
    paths = list(islice(walk.paths(walk.number(file["/"]), "", ()), MAX_NAMES + 1))
    if len(paths) > MAX_NAMES:
        if 2 * sum(map(len, walk.members.values())) < MAX_NAMES:
            raise InputError(
                f"its {len(walk.groups):,} groups link to each other, in cycles or many times "
                f"over, which makes more than {MAX_NAMES:,} paths; copy the data to a plain file"
            )
        raise InputError(f"an HDF5 file may have at most {MAX_NAMES:,} names; split it")
    return [path for path in paths if not path.endswith("/")]


class _Walk:
    """Each group is listed once, however many paths lead to it."""

    def __init__(self) -> None:
        self.groups: list[Any] = []
        self.members: dict[int, list[tuple[str, int | None]]] = {}
        self._numbers: dict[Any, int] = {}

    def number(self, group: Any) -> int:
        if self._numbers.setdefault(group, len(self.groups)) == len(self.groups):
            self.groups.append(group)
        return self._numbers[group]

    def paths(self, group: int, prefix: str, ancestors: tuple[int, ...]) -> Iterator[str]:
        """That of a group ends in a /."""
        if group not in self.members:
            self.members[group] = list(self._listed(self.groups[group]))
        ancestors = (*ancestors, group)
        for name, inner in self.members[group]:
            if len(prefix) + len(name) > MAX_PATH_LENGTH:
                raise InputError(f"a path in HDF5 may have at most {MAX_PATH_LENGTH:,} characters")
            if inner is None:
                yield prefix + name
                continue
            yield f"{prefix}{name}/"
            if inner not in ancestors and len(ancestors) <= _DEEPEST:
                yield from self.paths(inner, f"{prefix}{name}/", ancestors)

    def _listed(self, group: Any) -> Iterator[tuple[str, int | None]]:
        """Each name, with the number of its group or None for a dataset."""
        for name in group:
            if type(group.get(name, getlink=True)).__name__ == "ExternalLink" or hasattr(
                item := _inside(group, name), "shape"
            ):
                yield name, None
            elif hasattr(item, "keys"):
                yield name, self.number(item)


def _inside(place: Any, name: str) -> Any:
    """What the name leads to through hard and soft links alone, or None."""
    pending, soft_links = [name], 0
    while pending:
        name = pending.pop()
        link = place.get(name, getlink=True) if hasattr(place, "keys") else None
        if type(link).__name__ == "HardLink":
            place = place.get(name)
        elif type(link).__name__ == "SoftLink" and soft_links < _MOST_SOFT_LINKS:
            path, soft_links = getattr(link, "path", ""), soft_links + 1
            place = place.file if path.startswith("/") else place
            pending += [step for step in reversed(path.split("/")) if step not in ("", ".")]
            if len(pending) > _DEEPEST:
                return None
        else:
            return None
    return place
