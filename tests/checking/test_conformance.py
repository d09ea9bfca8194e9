import json
import math

import precise_ilt as ilt
from precise_ilt.catalogue.quantity import CATALOGUE
from precise_ilt.checking import suite


def test_every_quantity_has_an_ordinary_and_a_hard_region():
    names = list(suite.requests())
    for quantity in CATALOGUE:
        assert f"{quantity}.ordinary" in names
        assert sum(name.startswith(f"{quantity}.") for name in names) > 1


def test_the_suite_changes_only_with_its_version(cli, tmp_path):
    assert cli("conformance write", tmp_path)[0] == 0
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert (manifest["version"], manifest["sha256"][:16]) == (2, "fd5fd4f9d5598927")
    for entry in manifest["tables"]:
        assert ilt.read_table(tmp_path / entry["file"]).sha256 == entry["sha256"]


def test_scoring(cli, tmp_path):
    def score(points, *options):
        rows = (f"{s} {math.pi / math.cosh(math.pi * s)}\n" for s in points)
        (tmp_path / "eigenvalue.ordinary.txt").write_text("s value\n" + "".join(rows))
        status, output, _ = cli("conformance score --format json", tmp_path, *options)
        return status, next(x for x in json.loads(output)["tables"] if x["status"] != "missing")

    assert cli("conformance score", tmp_path)[0] == 2
    points = [k / 4 for k in range(21)]
    assert score(points)[0] == 0
    assert score(points, "--all")[0] == 1
    assert score(points, "--digits", 20)[1]["failed_rows"] == 21
    status, table = score(points[1:])
    assert (status, table["reason"]) == (
        1,
        "1 of its points are missing, such as eigenvalue at s=0",
    )
    assert "0 tables passed, 1 failed" in cli("conformance score", tmp_path)[1]


def test_answers_are_not_overwritten(cli, tmp_path):
    (path := tmp_path / "eigenvalue.tails.csv").write_text("mine")
    assert cli("conformance write", tmp_path)[0] == 2
    assert path.read_text() == "mine"
