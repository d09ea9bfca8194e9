"""Verdicts and errors of `check`, against values from mpmath and exact arithmetic."""

import hashlib
import json
import math
import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.testing import assert_matches


def eigenvalue(s):
    return mpmath.pi / mpmath.cosh(mpmath.pi * mpmath.mpf(s))


def check_metric(value, **options):
    """The truth is 1/3."""
    return ilt.check({"value": [value]}, "continuum-metric", omega=1, omega2=2, **options)


def test_the_boundary_of_a_rational_value_is_exact():
    edge, hair = Fraction(1, 3) * (1 + Fraction(1, 10**8)), Fraction(1, 10**300)
    assert check_metric(edge, digits=8).passed
    assert not check_metric(edge + hair, digits=8).passed
    assert check_metric(Fraction(1, 3), rtol=0).passed


@given(st.integers(3, 60), st.integers(5, 200), st.sampled_from([-1, 1]), st.booleans())
def test_the_boundary_of_an_irrational_value(digits, closeness, sign, inside):
    with mpmath.workdps(300):
        error = mpmath.mpf(10) ** -digits * (1 + (-1) ** inside * mpmath.mpf(10) ** -closeness)
        value = eigenvalue("0.7") * (1 + sign * error)
        report = ilt.check({"value": [value]}, "eigenvalue", s="0.7", digits=digits)
    assert report.passed == inside
    assert digits - 0.11 < report.min_digits <= digits


@pytest.mark.parametrize("side", [-1, 1])
def test_a_tolerance_within_a_hair_of_the_error(side):
    with mpmath.workdps(200):
        rtol = mpmath.nstr(1 - 3 / mpmath.pi + side * mpmath.mpf("1e-150"), 190)
    assert ilt.check({"value": ["3"]}, "eigenvalue", s=0, rtol=rtol).passed == (side > 0)


@given(st.integers(-40, 40))
def test_ulps(steps):
    value = 1 / 3 + steps * math.ulp(1 / 3)
    error = abs(Fraction(value) - Fraction(1, 3)) * 2**54
    for spelling in value, repr(value), value.hex():
        assert check_metric(spelling, ulps=error).passed
        report = check_metric(spelling, ulps=error - Fraction(1, 10**30))
        assert not report.passed
    errors = report.to_dict()["errors"]
    assert float(errors["ulp_binary64"]["max"]) == pytest.approx(error, rel=0.05)
    assert float(errors["ulp_binary128"]["max"]) == pytest.approx(error * 2**60, rel=0.05)
    assert errors["ulp_binary32"]["max"] == "0.33"


def test_maximum_rms_worst_row_and_condition_number(mp):
    errors = {"1": 3e-9, "2": 4e-9, "3": 0}
    values = [eigenvalue(s) * (1 + mp.mpf(error)) for s, error in errors.items()]
    report = ilt.check({"s": list(errors), "value": values}, "eigenvalue", digits=10)
    result = json.loads(pickle.loads(pickle.dumps(report)).to_json())
    assert (result["passed"], result["rows"], result["failed_rows"]) == (False, 3, 2)
    assert (result["min_digits"], result["worst"]) == (8.3, {"s": "2"})
    assert result["errors"]["relative"] == {"max": "4.0e-09", "rms": "2.9e-09", "worst": {"s": "2"}}
    assert [row["condition"] for row in result["failures"]] == ["6.3", "3.1"]  # πs tanh πs


@pytest.mark.parametrize("value", ["nan", "-Infinity", "1e999999999", "0", "1e-999999999"])
@pytest.mark.parametrize("criterion", [{"digits": 1}, {"ulps": 1000}])
def test_what_is_no_answer_fails(value, criterion):
    report = check_metric(value, **criterion)
    assert (report.passed, report.min_digits, report.diagnosis) == (False, 0, [])
    assert "FAILED" in str(report)
    json.loads(report.to_json(), parse_constant=pytest.fail)


def test_zeros_and_underflow():
    def sine(value, **options):
        return ilt.check({"t": [1, 2], "value": [value, "0.2549"]}, "mellin-sin", s=1, **options)

    assert sine("-0.0", digits=3).passed
    assert not sine("1e-300", digits=3).passed
    assert "zero crossing" in str(sine("1e-9", digits=3))
    assert sine("1e-9", digits=3, relative_to="largest").passed
    assert not sine("1e-3", digits=3, relative_to="largest").passed
    tiny = {"s": [1000], "value": [0.0]}
    assert ilt.check(tiny, "eigenvalue", ulps=1).passed
    assert not ilt.check(tiny, "eigenvalue", ulps=1, binary="binary128").passed


def test_a_lattice_in_binary64():
    """ḡ depends on t/a and aω alone."""
    value = str(ilt.lattice_coefficients(3, Fraction(0.1) * 5, Fraction(1e-4), digits=40))
    data = {"t": [repr(0.1 + 0.1 + 0.1)], "value": [value]}
    options = {"a": "0.1", "omega": 5, "alpha": "1e-4", "digits": 39}
    assert ilt.check(data, "lattice-coefficients", inputs="binary64", **options).passed
    with pytest.raises(ilt.InputError, match=r"row 1: t must be.*--inputs binary64"):
        ilt.check(data, "lattice-coefficients", **options)


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_a_table_of_ours_is_hashed_and_recomputed(cli, tmp_path, ending):
    path = tmp_path / f"table.{ending}"
    table = ilt.table("mellin-factor", s="0:2", digits=8)
    table.save(path)
    assert cli("check", path)[0] == 0
    path.write_text(path.read_text().replace("1.7724539", "1.7724538"))
    status, output, _ = cli("check --format json", path)
    report = json.loads(output)
    assert (status, report["failed_rows"], report["worst"]) == (1, 1, {"s": "0"})
    assert report["diagnosis"][0]["code"] == "hash-mismatch"
    assert cli("check --digits 6", path)[0] == 0


def test_a_forged_hash_or_a_lost_row_does_not_pass(tmp_path):
    table, path = ilt.table("eigenvalue", s="0,1", digits=4), tmp_path / "table.csv"
    rows = "0,3.141,5e-4\n1,2.710e-1,5e-5\n"
    head = table.to_csv().partition("0,3.142")[0]
    path.write_text(head.replace(table.sha256, hashlib.sha256(rows.encode()).hexdigest()) + rows)
    assert (ilt.check(path).passed, ilt.check(path).failed_rows) == (False, 1)
    path.write_text(head + "0,3.142,5e-4\n")
    assert (ilt.check(path).passed, ilt.check(path).failed_rows) == (False, 0)


def test_a_table_with_a_sympy_kernel_is_checked_with_or_without_it():
    kernel = sympy.exp(-sympy.Symbol("w") / 3)
    table = ilt.table("finite-coefficients", t=1, tmax=2, omega=1, alpha=1, kernel=kernel, digits=5)
    assert ilt.check(table, kernel=kernel).passed
    assert ilt.check(table).passed


@pytest.mark.parametrize(
    "options",
    ["--digits 3 --ulps 1", "--rtol -1", "--digits 1e9", "--inputs x", "--format x", "--show x"],
)
def test_bad_options(cli, tmp_path, options):
    (path := tmp_path / "a.csv").write_text("s,value\n0,3.14159\n")
    assert cli("check --quantity eigenvalue", path)[0] == 0
    status, output, message = cli(f"check --quantity eigenvalue {options}", path)
    assert (status, output, message.count("\n")) == (2, "", 1)


def test_assert_matches(mp):
    assert assert_matches(eigenvalue, "eigenvalue", s="0.1:1:0.1", digits=50).rows == 10
    assert assert_matches(eigenvalue, ilt.eigenvalue, s="0.1,1", digits=50, convert=mp.mpf)
    assert assert_matches(lambda s, p: mp.gamma(mp.mpc(0.5 + p, s)), "mellin-factor", p=1, s="0:2")
    assert assert_matches(lambda x, y: 1 / (x + y), "continuum-metric", omega=0.1, omega2=1, ulps=1)
    assert assert_matches(
        lambda omega2, w: complex(omega2 + 0 * w) ** -1, "continuum-metric", omega="1e-30", omega2=2
    )
    with pytest.raises(AssertionError):
        assert_matches(lambda s: 3, "eigenvalue", s=0)
    with pytest.raises(AssertionError, match=r"(?s)FAILED.*factor 1/pi.*condition"):
        assert_matches(lambda s: 1 / math.cosh(math.pi * s), "eigenvalue", s="0:3")


def test_a_failure_is_reported_for_a_kernel_with_a_root_at_the_threshold():
    """The condition number cannot lower that threshold."""
    fit = {"tmax": 1, "omega": 1, "alpha": 0, "threshold": "1/4", "kernel": "sqrt(w-1/4)"}
    report = ilt.check({"t": [1], "value": ["1.000000"]}, "finite-coefficients", **fit)
    (failure,) = report.failures()
    expected = math.gamma(1.5) * math.exp(-1 / 4) / (math.exp(-1 / 2) / 2)
    assert float(failure["certified"]) == pytest.approx(expected, rel=1e-5)
