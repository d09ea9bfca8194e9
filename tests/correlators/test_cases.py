"""The shared files: made-up layouts with their right answers, and real data."""

import json

import pytest

from tests.helpers import SHARED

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
