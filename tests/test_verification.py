"""The verification run can fail. CI runs the whole of it as a step of its own."""

import json
import time
from dataclasses import replace

import pytest
import sympy
from flint import arb

from precise_ilt import Certified, symbolic
from precise_ilt.catalogue.quantity import CATALOGUE
from verification import report
from verification.__main__ import main
from verification.comparisons import quantities as comparison
from verification.comparisons import symbolic_forms as symbolic_values
from verification.identities.tools.steps import agree, equal
from verification.identities.tools.theorems import Theorem
from verification.independent import COUNTERPARTS
from verification.mutants import MUTANTS, ROOT
from verification.pages import identities as identity_page
from verification.runner import run_all


def test_numbers_never_prove_and_wide_balls_never_agree():
    x = sympy.Symbol("x", positive=True)
    assert equal(sympy.cosh(x) ** 2, 1 + sympy.sinh(x) ** 2) is True
    assert equal(x, 2 * x) is False
    assert equal(x + sympy.exp(-1000), x) is None
    assert agree(arb.nan(), arb(1), 10) is None
    assert agree(arb(1, 1), arb(1), 10) is None
    assert agree(arb(2), arb(1), 10) is False


def hang():
    time.sleep(600)


def crash():
    return 1 / 0


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_check_that_hangs_is_unknown_and_one_that_raises_has_failed():
    assert next(run_all([hang], 0.2))[1]["status"] == "unknown"
    assert next(run_all([crash], 60))[1]["status"] == "failed"


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_the_json_report_and_the_exit_status(capsys):
    assert main(["independent-eigenvalue", "--format", "json"]) == 0
    (entry,) = json.loads(capsys.readouterr().out)
    assert (entry["name"], entry["status"]) == ("independent-eigenvalue", "agreed")
    assert main(["independent-regulator-bound", "--seconds", "0.01"]) == 1


def outcome(module, name):
    return next(check for entry, check in module.checks(0, False) if entry["name"] == name)()


def test_a_wrong_or_missing_counterpart_fails(monkeypatch):
    right = COUNTERPARTS["eigenvalue"]
    monkeypatch.setitem(COUNTERPARTS, "eigenvalue", lambda s: right(s) + right(s) / 10**38)
    assert outcome(comparison, "independent-eigenvalue")["status"] == "failed"
    monkeypatch.setitem(CATALOGUE, "new", replace(CATALOGUE["eigenvalue"], name="new"))
    assert "no counterpart" in outcome(comparison, "independent-new")["detail"]
    assert not comparison.rounds_to(Certified("0", 5, exact=True), 1e-300)


def test_a_wrong_symbolic_form_fails(monkeypatch):
    monkeypatch.setattr(symbolic, "mellin_cos", symbolic.mellin_sin)
    assert outcome(symbolic_values, "symbolic-mellin-cos")["status"] == "failed"


def test_the_page_of_identities_is_current():
    assert identity_page.PAGE.read_text(encoding="utf-8") == identity_page.as_page()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_cited_identities_are_counted_apart_and_name_their_theorems(capsys):
    assert main(["continuum-metrics", "carleman-eigenvalue", "--format", "json"]) == 0
    proved, cited = entries = json.loads(capsys.readouterr().out)
    assert (proved["status"], proved["theorems"]) == ("proved", [])
    assert (cited["status"], cited["theorems"]) == ("cited", [Theorem.BETA.value])
    assert report.summary(entries).startswith("1 proved, 1 cited, 0 enclosed")
    assert Theorem.BETA.value in report.as_text(cited)


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda mutant: mutant.fault)
def test_each_planted_error_still_has_its_place(mutant):
    source = (ROOT / "precise_ilt" / mutant.module).read_text(encoding="utf-8")
    assert source.count(mutant.right) == 1
