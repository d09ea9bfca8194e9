"""The JSON format of pyerrors (Joswig, Kuberski, Kuhlmann and Neuendorf), read without it."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from precise_ilt.correlators.correlator import Correlator, choose_key
from precise_ilt.errors import InputError, excerpt
from precise_ilt.files.arrays import require_few_values
from precise_ilt.files.json_text import parse_json
from precise_ilt.files.matrix import Record

TIME_KEY = r"(?:t[=_]?)?(\d{1,9})"


def from_json(text: str, key: str | None) -> Correlator:
    document = parse_json(text)
    if not isinstance(document.get("obsdata"), list):
        raise InputError("this JSON is not from pyerrors: it has no list 'obsdata'")
    try:
        entries = _by_key(document)
        key = choose_key(entries, key)
        correlator = _correlator(_joined(entries[key]) if "Obs" in entries[key] else entries[key])
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(
            f"the pyerrors file is damaged ({type(error).__name__}: {error})"
        ) from None
    correlator.kind += f", key {excerpt(key)}" * (len(entries) > 1)
    return correlator


def _by_key(document: Mapping[str, Any]) -> dict[str, Any]:
    """Entries go by their names in a saved dict, or else by their tags or positions."""
    entries, description = document["obsdata"], document.get("description")
    if isinstance(description, dict) and "OBSDICT" in description:
        return dict(_leaves(description["OBSDICT"], entries, ""))
    if len(entries) > 1 and all(entry["type"] == "Obs" for entry in entries):
        return {"0": {"Obs": entries}}
    names = [_tag(entry) or str(i) for i, entry in enumerate(entries)]
    if len(set(names)) < len(names):
        names = [str(i) for i in range(len(entries))]
    return dict(zip(names, entries, strict=True))


def _tag(entry: Mapping[str, Any]) -> str | None:
    tags = entry.get("tag") if entry["type"] == "Corr" else None
    tags = tags.get("tag") if isinstance(tags, dict) else tags
    return str(tags[-1]) if tags and tags[-1] != "None" else None


def _leaves(tree: Any, entries: Sequence[Any], path: str) -> list[tuple[str, Any]]:
    """The entries of a saved dict by their paths. Observables that are keyed by time are one."""

    def entry(node: Any) -> Any:
        saved = isinstance(node, str) and re.fullmatch(r"DICTOBS(\d+)", node)
        return entries[int(saved[1])] if saved else {}

    if not isinstance(tree, dict | list):
        return [(path, entry(tree))] if entry(tree) else []
    nodes = dict(tree if isinstance(tree, dict) else enumerate(tree))
    times = {name: re.fullmatch(TIME_KEY, str(name)) for name in nodes}
    if len(nodes) > 1 and all(times[k] and entry(x).get("type") == "Obs" for k, x in nodes.items()):
        by_time = {int(match[1]): entry(nodes[name]) for name, match in times.items() if match}
        slices = sorted(by_time)
        whole = {"Obs": [by_time[t] for t in slices], "slices": isinstance(tree, dict) and slices}
        return [(path or "0", whole)]
    prefix = f"{path}/" if path else ""
    return [leaf for k, x in nodes.items() for leaf in _leaves(x, entries, f"{prefix}{k}")]


def _joined(parts: Mapping[str, Any]) -> dict[str, Any]:
    """A correlator that was saved as one observable after the other."""
    entries = parts["Obs"]
    if len(set(map(id, entries))) < len(entries):
        raise InputError("the pyerrors file is damaged: it names one observable for two times")

    def outline(entry: Mapping[str, Any]) -> list[Any]:
        replicas = (replica for ensemble in entry["data"] for replica in ensemble["replica"])
        return [(x["name"], [row[0] for row in x["deltas"]]) for x in replicas]

    if any(entry.get("cdata") or outline(entry) != outline(entries[0]) for entry in entries):
        raise InputError("its observables are not on the same configurations; save them as a Corr")
    data = entries[0]["data"]
    for entry in entries[1:]:
        for ensemble, other in zip(data, entry["data"], strict=True):
            for replica, more in zip(ensemble["replica"], other["replica"], strict=True):
                for row, cells in zip(replica["deltas"], more["deltas"], strict=True):
                    row += cells[1:]
    values = [entry["value"][0] for entry in entries]
    whole = {"type": "List", "layout": str(len(values)), "value": values, "data": data}
    return whole | {"slices": parts.get("slices")}


def _correlator(entry: Mapping[str, Any]) -> Correlator:
    length, *more = (int(x) for x in str(entry.get("layout", "1")).split(",") if x.strip())
    if length == 1:
        raise InputError("this is a single observable, not a correlator; save a Corr or a list")
    if any(size != 1 for size in more):
        raise InputError(
            f"it holds a matrix of correlators, with the layout {excerpt(entry['layout'])}; save "
            "one element or projection"
        )
    if len(entry["value"]) != length:
        raise InputError(f"its layout promises {length} values, but it has {len(entry['value'])}")
    ensembles = [
        [
            [
                Record(f"configuration {row[0]} of {excerpt(replica['name'])}", row[1:])
                for row in replica["deltas"]
            ]
            for replica in ensemble["replica"]
        ]
        for ensemble in entry.get("data", ())
    ]
    inputs = [(source["cov"], source["grad"]) for source in entry.get("cdata", ())]
    return Correlator(
        f"pyerrors {'Corr' if entry['type'] == 'Corr' else 'list'}",
        entry.get("slices") or range(length),
        ensembles,
        central=Record("", entry["value"]),
        covariance=propagated(inputs),
        timed=entry["type"] == "Corr" or bool(entry.get("slices")),
    )


def propagated(inputs: Sequence[tuple[Any, Any]]) -> list[Record]:
    """The covariance that comes from external inputs, each with its own and its gradients."""
    if not inputs:
        return []
    import numpy as np

    total: Any = 0
    for covariance, gradients in inputs:
        slopes = np.array(gradients, dtype=float)
        require_few_values("the covariance of its inputs", slopes.shape[-1:] * 2, slopes.dtype)
        total += slopes.T @ np.reshape(covariance, (len(slopes), -1)) @ slopes
    return [Record("the covariance of its inputs", row) for row in total.tolist()]
