"""The files that release 0.1.0 wrote still open, and mean the same. make.py wrote data/."""

import hashlib
import json
import os
import pickle
import re

import numpy as np
import pytest

import precise_ilt as ilt
from tests.release.cases import DATA, RECONSTRUCT, RESULTS, RESUMED, TABLE, body, observed

pytestmark = pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")

PICKLES = json.loads((DATA / "pickles.json").read_text())
SUITE = json.loads((DATA / "conformance.json").read_text())
# These are slow, so they are computed only if PRECISE_ILT_WHOLE_SUITE is set.
SLOW = re.compile(
    r"smeared|truncation|regulator-bound|model-density"
    r"|(continuum|lattice)-coefficients\.(regulated|late|small-alpha|large-alpha)"
)


@pytest.mark.parametrize("name", ["table.csv", "table.json"])
def test_a_table_is_read_and_made_again(cli, name):
    table = ilt.read_table(DATA / name)
    assert observed(table) == PICKLES["table"]
    assert body(cli(TABLE)[1]) == body(table.to_csv())


@pytest.mark.parametrize("name", ["table.csv", "table.json", "table.npz", "table.h5"])
def test_a_table_or_an_export_passes_check(cli, name):
    status, text, _ = cli("check --format json", DATA / name)
    assert status == 0 and json.loads(text)["rows"] == 8


def test_the_c_export_has_the_same_names_and_numbers(cli):
    def code(text):
        return re.sub(r"/\*.*?\*/|//[^\n]*", "", text, flags=re.DOTALL).split()

    released = code((DATA / "table.h").read_text())
    assert sum("0x" in word for word in released) >= 8
    assert code(cli(f"{TABLE} --format c")[1]) == released


@pytest.mark.parametrize("name", ["reconstruction.csv", "reconstruction.json", "report.json"])
def test_plot_opens(cli, tmp_path, name):
    assert cli("plot", DATA / name, "-o", tmp_path / "picture.svg")[0] == 0
    assert "<svg" in (tmp_path / "picture.svg").read_text(encoding="utf-8")


def test_a_reconstruction_is_made_again(cli):
    _, text, _ = cli(RECONSTRUCT, DATA / "correlator.txt")
    assert body(text) == body((DATA / "reconstruction.csv").read_text())

    now = json.loads(cli(f"{RECONSTRUCT} --format json", DATA / "correlator.txt")[1])
    released = json.loads((DATA / "reconstruction.json").read_text())
    assert released.keys() <= now.keys()
    for key in released.keys() - {"warnings", "read", "covariance", "kernels"}:
        assert now[key] == released[key], key
    np.testing.assert_allclose(now["covariance"], released["covariance"], rtol=1e-12)
    for key, values in released["kernels"].items():
        np.testing.assert_allclose(now["kernels"][key], values, rtol=1e-12)


def test_unfinished_work_is_taken_up(cli, tmp_path):
    """One stored row gets a mark, and its block a new hash. Computing it again would lose that."""
    title, _, record, rest = (DATA / "resumed.csv.resume").read_bytes().split(b"\n", 3)
    *place, length, digest = record.split()[2:]
    rows, tail = rest[: int(length)], rest[int(length) :]

    def signed(lines):
        return hashlib.sha256(b"\n".join([title, b" ".join(place), lines])).hexdigest().encode()

    assert signed(rows) == digest
    expected = body((DATA / "resumed.csv").read_text())
    start, value, radius = expected[1].rsplit(",", 2)
    mark = ",".join([start, re.sub(r"\d", "7", value, count=6), radius])
    assert mark != expected[1]
    rows = rows.replace(expected[1].encode(), mark.encode())
    leftovers = tmp_path / "resumed.csv.resume"
    leftovers.write_bytes(
        b"\n".join([title, b"", record.replace(digest, signed(rows)), rows + tail])
    )

    assert cli(f"{RESUMED} --jobs 1 --resume -o", tmp_path / "resumed.csv")[0] == 0
    assert body((tmp_path / "resumed.csv").read_text()) == [expected[0], mark, *expected[2:]]
    assert not leftovers.exists()


def scored(cli, folder):
    status, text, _ = cli("conformance score --digits 12 --format json", folder)
    assert status == 0, text
    return {entry["table"]: entry["status"] for entry in json.loads(text)["tables"]}


def test_a_conformance_answer_passes_and_every_table_keeps_its_name(cli):
    statuses = scored(cli, DATA / "answers")
    assert statuses["eigenvalue.ordinary"] == "passed"
    assert len(SUITE) == 66 and SUITE.keys() <= statuses.keys()


def test_conformance_tables_keep_their_points_and_rows(cli, tmp_path):
    """`score` fails an answer that lacks one of the suite's points."""
    names = [x for x in SUITE if os.environ.get("PRECISE_ILT_WHOLE_SUITE") or not SLOW.search(x)]
    for name in names:
        grids = {key: ",".join(points) for key, points in SUITE[name]["grids"].items()}
        table = ilt.table(name.partition(".")[0], digits=40, **grids)
        assert table.sha256 == SUITE[name]["sha256"], name
        table.save(tmp_path / f"{name}.csv")
    statuses = scored(cli, tmp_path)
    assert [name for name in names if statuses[name] != "passed"] == []


@pytest.mark.parametrize("name", PICKLES)
def test_a_pickle_loads_and_works(tmp_path, name):
    result = pickle.loads((DATA / f"{name}.pickle").read_bytes())
    fresh = RESULTS[name]()
    assert type(result) is type(fresh) and repr(result)
    assert observed(result) == PICKLES[name]
    assert observed(fresh) == PICKLES[name]
    assert observed(pickle.loads(pickle.dumps(result))) == PICKLES[name]
    if isinstance(result, ilt.Table | ilt.CheckReport | ilt.Reconstruction):
        assert result.plot().axes and result._repr_html_() and json.loads(result.to_json())
    else:
        assert result == fresh
    if isinstance(result, ilt.CheckReport):
        assert result.to_text() and isinstance(result.notes, list)
    if isinstance(result, ilt.Reconstruction):
        assert result.summary and isinstance(result.warnings, list)
    if isinstance(result, ilt.Table | ilt.Reconstruction):
        result.save(tmp_path / "saved.csv")
        assert body((tmp_path / "saved.csv").read_text(encoding="utf-8")) == body(fresh.to_csv())
    if isinstance(result, ilt.Table):
        result.save(tmp_path / "saved.npz")
        assert ilt.check(tmp_path / "saved.npz")
