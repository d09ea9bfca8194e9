"""The audits find what their page says."""

import runpy

import pytest

from tests.helpers import ROOT

EXAMPLES = ROOT / "docs" / "examples"


def test_the_audit_of_float64(capsys):
    runpy.run_path(EXAMPLES / "audit_float64.py", run_name="__main__")
    output = capsys.readouterr().out
    assert "| ḡ, ₃F₂ summed | 64 | 0.0 |" in output
    assert float(output.partition("| g | 64 |")[2].split()[0]) > 11
    assert "precision runs out as t grows" in output


def test_the_audit_of_lsdensities(capsys):
    pytest.importorskip("lsdensities")
    runpy.run_path(EXAMPLES / "audit_lsdensities.py", run_name="__main__")
    output = capsys.readouterr().out
    assert output.startswith("{} 39.")
    assert "factor exp(weight*threshold)" in output
    assert output.count("factor pi") == 2
