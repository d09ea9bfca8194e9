"""The examples of the manual run, and the audits find what their page says."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from tests.helpers import ROOT, command
from verification.pages import quantities as reference

EXAMPLES = ROOT / "docs" / "examples"


def test_the_audit_of_float64(capsys):
    runpy.run_path(EXAMPLES / "audit_float64.py", run_name="__main__")
    output = capsys.readouterr().out
    assert "| ḡ, ₃F₂ summed | 64 | 0.0 |" in output
    assert float(output.partition("| g | 64 |")[2].split()[0]) > 11
    assert "precision runs out as t grows" in output


@pytest.mark.filterwarnings("ignore:invalid escape sequence")  # in its source, if not compiled
def test_the_audit_of_lsdensities(capsys):
    pytest.importorskip("lsdensities")
    runpy.run_path(EXAMPLES / "audit_lsdensities.py", run_name="__main__")
    output = capsys.readouterr().out
    assert output.startswith("{} 39.")
    assert output.count("factor exp(weight*threshold)") == 2
    assert output.count("factor pi") == 2
    constant = output.partition("1/C(1)^2 = ")[2][:10]
    assert re.search(rf"that is {constant}\d* \* lambda \* A0 \* omega\^2", output)


@pytest.mark.parametrize(
    "name", ["generate_references", "verify_a_code", "explore_the_mathematics"]
)
def test_the_notebooks(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(EXAMPLES / f"{name}.py")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    "page", [x for x in sorted(ROOT.glob("docs/*.md")) if blocks(x, "sh")], ids=lambda x: x.name
)
def test_the_commands_of_a_page(page, tmp_path):
    run_in_shell("".join(blocks(page, "sh")), tmp_path)


def run_in_shell(commands, folder):
    script = 'precise-ilt() { python -m precise_ilt "$@"; }\n' + commands
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)}
    subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script], cwd=folder, env=environment, check=True
    )


def test_the_readme_shows_real_output():
    first = blocks(ROOT / "README.md", "sh")[0]
    output = command(*first.partition("precise-ilt ")[2].split()).stdout
    assert output.endswith(blocks(ROOT / "README.md", "text")[0])
    assert output == blocks(ROOT / "docs" / "formats.md", "text")[0]


def test_the_band_of_the_readme_holds_the_truth(tmp_path):
    run_in_shell(blocks(ROOT / "README.md", "sh")[2], tmp_path)
    lines = (tmp_path / "band.csv").read_text().splitlines()
    omega, lower, upper, _ = np.loadtxt([x for x in lines if x[0].isdigit()], delimiter=",").T
    truth = sum(np.exp(-((omega - e) ** 2) / 0.08) for e in (0.4, 1)) / np.sqrt(0.08 * np.pi)
    assert ((lower < truth) & (truth < upper) & (upper - lower < 1)).all()
    assert (tmp_path / "band.png").read_bytes().startswith(b"\x89PNG")


def test_the_page_of_quantities_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.as_page()
