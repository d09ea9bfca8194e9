"""The shared files: made-up layouts with their right answers, and real data."""

import json
import re

import gvar
import h5py
import numpy as np
import pytest
from pyerrors.input.json import load_json

import precise_ilt as ilt
from tests.helpers import ROOT, SHARED

FOLDER = SHARED / "correlators"
pytestmark = pytest.mark.skipif(not FOLDER.exists(), reason="no shared files")
LINES = (FOLDER / "cases.jsonl").read_text().splitlines() if FOLDER.exists() else []


@pytest.mark.parametrize("case", list(map(json.loads, LINES)), ids=lambda x: x["file"])
def test_case(cli, case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    status, output, messages = cli(
        f"reconstruct --format json --digits 6 {case['options']}", case["file"]
    )
    if case["expect"] == "warning":
        assert status == 0 and case["words"] in " ".join(json.loads(output)["warnings"])
    elif status == 2:
        assert "refused" in case["expect"] and "lower tmax" not in messages, messages
    else:
        (row,) = json.loads(output)["rows"]
        assert float(row["value"]) == pytest.approx(float(case["value"]), rel=1e-6)
        assert float(row["stat_error"]) == pytest.approx(float(case["stat_error"]), rel=1e-4)


def test_etas_from_its_second_time(cli):
    words = "reconstruct --method hlt --period 64 --tmin 2 --tmax 32 --alpha auto --format json"
    words += " --kernel gaussian --sigma 0.15 --omega 0.4"
    (row,) = json.loads(cli(words, SHARED / "data" / "etas.data")[1])["rows"]
    assert abs(float(row["value"]) - 0.1262) < float(row["total_error"]) < 0.008


GUIDE = (ROOT / "docs" / "correlators.md").read_text().partition("## Public data")[2]
COMMANDS = dict(re.findall(r"^\| `(\S+)` \| `(.*?)` \|", GUIDE, re.MULTILINE))


def by_other_libraries(name):
    """The mean and its covariance, from t = 0."""
    path = SHARED / "data" / name
    if name == "g2_vector.txt":
        numbers = gvar.gvar(path.read_text().split())
        return gvar.mean(numbers), gvar.evalcov(numbers)
    if name == "BB_b_24.dat":
        samples = np.pad(np.loadtxt(path)[:, 3:].T, [(0, 0), (2, 0)])
        return samples.mean(0), np.cov(samples.T, ddof=0) * (len(samples) - 1)
    if name == "etas.data":
        samples = np.array(gvar.dataset.Dataset(str(path))["etas"])
    elif name.endswith(".h5"):
        with h5py.File(path) as file:
            samples = file["Ds"][()] if "Ds" in file else np.pad(file["1s0.ll"], [(0, 0), (1, 0)])
    else:
        slices = load_json(str(path), verbose=False)
        runs = slices[0].names
        samples = np.array(
            [np.concatenate([x.deltas[r] + x.r_values[r] for r in runs]) for x in slices]
        ).T
    return samples.mean(0), np.cov(samples.T) / len(samples)


def test_every_file_has_a_command():
    assert set(COMMANDS) == {path.name for path in (SHARED / "data").iterdir()}


@pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")
@pytest.mark.parametrize("name", COMMANDS)
def test_documented_command(cli, name):
    common = re.search("FILE (.*?)`", GUIDE)[1]
    line = f"reconstruct {common} {COMMANDS[name]} --format json --digits 8"
    (row,) = json.loads(cli(line, SHARED / "data" / name)[1])["rows"]
    options = dict(re.findall(r"--(\S+) (\S+)", line))
    mean, covariance = by_other_libraries(name)
    a = float(options.get("a", 1))
    steps = range(round(float(options.get("tmin", a)) / a), round(float(options["tmax"]) / a) + 1)
    fold = np.eye(len(mean))[steps]
    if "period" in options:
        fold = (fold + np.eye(len(mean))[[-n for n in steps]]) / 2
    unread = "key", "columns", "samples", "first-time", "format", "digits"
    plain = ilt.reconstruct(
        fold @ mean,
        covariance=fold @ covariance @ fold.T,
        first_time=steps[0] * a,
        **{x: options[x] for x in options if x not in unread},
    )
    assert float(row["value"]) == pytest.approx(plain.values[0], rel=1e-6)
    assert float(row["stat_error"]) == pytest.approx(plain.covariance[0, 0] ** 0.5, rel=1e-6)
