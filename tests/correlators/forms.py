"""One made-up ensemble, written in many layouts, and what must come of reading it."""

import bz2
import gzip
import io
import re
from types import SimpleNamespace

import h5py
import numpy as np
import pandas as pd
from gmpy2 import mpq

from precise_ilt import InputError
from precise_ilt.correlators.health import as_floats
from precise_ilt.correlators.reading import Reading
from precise_ilt.correlators.statistics import read_statistics

CHOICES = {
    "count": [12, 3, 4, 6, 16, 40],
    "length": [16, 8, 12, 24],
    "noise": [0.01, 1e-5, 0.1, 0.3],
    "mass": [0.4, 0.1, 1.0],
    "scale": [1, 1e-20, -1, 3e4, 1e12],
    "shape": ["periodic", "open", "staggered", "noisy tail"],
    "layout": ["wide", "long", "times"],
    "label": [None, "from 0", "from 1", "trajectory", "gaps", "padded", "name"],
    "key": [None, None, "word", "words", "number", "numbers", "unsaid"],
    "imaginary": [None, None, "noise", "zero"],
    "header": [None, None, "plain", "commented"],
    "columns": ["usual", "usual", "labels last", "any"],
    "lines": ["usual", "usual", "by time", "any"],
    "spelling": ["{!r}", "{:.8e}", "{:.7g}", "{:+.15E}"],
    "separator": [" ", ",", "\t", ";"],
    "container": ["text", "text", "text", "gzip", "bz2", "npy", "hdf5", "frame"],
    "seed": range(1000),
}
USUAL = {name: values[0] for name, values in CHOICES.items()}
STEPS = range(1, 5)
_UNSAID = dict.fromkeys(["key", "rows", "columns", "first_time", "samples", "part", "covariance"])


def ensemble(form, random):
    t = np.arange(form.length)
    mean = np.exp(-form.mass * t) + 0.7 * np.exp(-2.5 * form.mass * t)
    if form.shape == "staggered":
        mean -= 0.6 * (-1) ** t * np.exp(-1.3 * form.mass * t)
    if form.shape in ("periodic", "staggered"):
        mean[1:] += mean[:0:-1].copy()
    size = np.exp(-0.4 * form.mass * t) if form.shape == "noisy tail" else abs(mean)
    kicks = random.standard_normal((form.count, form.length + 1))
    values = form.scale * (mean + form.noise * size * (kicks[:, 1:] + kicks[:, :1]) / 1.4)
    return np.array([[float(form.spelling.format(x)) for x in row] for row in values.tolist()])


def _labels(form, random):
    i = np.arange(form.count)
    return {
        "from 0": i.tolist(),
        "from 1": (i + 1).tolist(),
        "trajectory": (1000 + 20 * i).tolist(),
        "gaps": (200 + 4 * np.cumsum(random.integers(1, 4, form.count))).tolist(),
        "padded": [f"{10 * k:05d}" for k in i],
        "name": [f"run1n{k}" for k in i],
        None: [None] * form.count,
    }[form.label]


def _rows(form, values, key, labels, random):
    """Each is a list of (role, name, cell)."""
    keyed = [("key", "key", key)] * (key is not None)
    named = [[("cfg", "cfg", label)] * (label is not None) for label in labels]
    if form.layout == "wide":
        return [
            [*keyed, *label, *(("values", f"t{t}", x) for t, x in enumerate(row))]
            for label, row in zip(named, values.tolist(), strict=True)
        ]
    if form.layout == "times":
        return [
            [*keyed, ("t", "t", t), *(("samples", f"cfg{i}", x) for i, x in enumerate(row))]
            for t, row in enumerate(values.T.tolist())
        ]
    parts = values * form.noise * random.standard_normal(values.shape) * (form.imaginary != "zero")
    pairs = list(np.ndindex(values.shape))
    if form.lines == "by time":
        pairs.sort(key=lambda pair: pair[1])
    return [
        [*keyed, *named[i], ("t", "t", t), ("value", "re", float(values[i, t]))]
        + [("_", "im", float(parts[i, t]))] * bool(form.imaginary)
        for i, t in pairs
    ]


def _order(form, roles, random):
    """Without names, the slices and the two parts have to keep their order."""
    places = list(range(len(roles)))
    labels = [i for i in places if roles[i] in ("key", "cfg", "t")]
    data = [i for i in places if i not in labels]
    if form.columns == "any" and form.header:
        return random.permutation(places).tolist()
    if form.columns == "any":
        return random.permutation(labels).astype(int).tolist() + data
    return data + labels if form.columns == "labels last" else places


def written(choices, path):
    """The source, the samples in it, and the options without which it cannot be known."""
    form = SimpleNamespace(**USUAL | choices)
    random = np.random.default_rng(form.seed)
    values, labels = ensemble(form, random), _labels(form, random)
    keys = {"word": ["pion"], "words": ["kaon", "pion"], "number": [100], "numbers": [110, 100]}
    keys["unsaid"] = keys["numbers"]
    rows = []
    for key in keys.get(form.key, [None]):
        its = values if key in ("pion", 100, None) else 1.7 * ensemble(form, random)
        rows += _rows(form, its, key, labels, random)
    if form.lines == "any" and (form.label or form.layout != "long"):
        rows = [rows[i] for i in random.permutation(len(rows))]
    order = _order(form, [role for role, _, _ in rows[0]], random)
    names = [rows[0][i][1] for i in order]
    table = [[row[i][2] for i in order] for row in rows]
    options = {"key": keys[form.key][-1]} if form.key in ("words", "numbers") else {}
    return _contained(form, names, table, path), values, options


def _contained(form, names, table, path):
    if form.container == "frame":
        return pd.DataFrame(table, columns=names if form.header else None)
    content = io.BytesIO()
    if form.container in ("npy", "hdf5") and not any(isinstance(x, str) for x in table[0]):
        array = np.array(table, dtype=float)
        if form.header:
            array = np.rec.fromarrays(array.T, names=names)
        if form.container == "npy":
            np.save(content, array)
        else:
            with h5py.File(content, "w") as file:
                file["run/c"] = array
    else:
        cells = [[form.spelling.format(x) if type(x) is float else x for x in row] for row in table]
        lines = [form.separator.join(map(str, row)) + "\n" for row in [names, *cells]]
        lines[0] = {None: "", "plain": lines[0], "commented": "# " + lines[0]}[form.header]
        pack = {"gzip": gzip.compress, "bz2": bz2.compress}.get(form.container, bytes)
        content.write(pack("".join(lines).encode()))
    path.unlink(missing_ok=True)  # overwriting would wait for the disk
    path.write_bytes(content.getvalue())
    return path


def outcome(source, values, options):
    """The word "right" or "wrong", or the message of a refusal."""
    try:
        reading = Reading.parse(_UNSAID | {"bin": 1} | options, mpq(1))
        _, _, found = read_statistics(source, reading, STEPS, None, False)
    except InputError as error:
        return str(error)
    used = values[:, STEPS]
    right = np.allclose(as_floats(found.mean)[0], used.mean(0), 1e-9, 0) and np.allclose(
        np.diag(as_floats(found.covariance)), used.var(0, ddof=1) / len(used), 1e-6, 0
    )
    return "right" if right else "wrong"


def advice_works(source, values, options, message, depth=2):
    """Whether one of the options that a refusal offers leads to the right result."""
    offers = re.findall(r"--(columns|rows|part|samples|first-time) ([\w,]*\w)", message)
    offers += [("key", "100")] * ("choose one with --key" in message)
    for name, value in offers if depth else ():
        more = options | {name.replace("-", "_"): value}
        found = outcome(source, values, more)
        if found == "right" or advice_works(source, values, more, found, depth - 1):
            return True
    return False
