"""Files as programs and people save them."""

import json
import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.files.numbers import ordinary_ratio, read_number
from tests.helpers import command

CLEAN = "omega,omega2,value\n0.5,1.5,0.5\n1.5,2.5,0.25\n"


@pytest.fixture
def check(tmp_path):
    def run(content, **options):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return ilt.check(path, "continuum-metric", rtol=0, **options)

    return run


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.0D-03", "1e-3"),
        ("3.14-114", "3.14e-114"),
        ("-0.31+100", "-0.31e100"),
        ("1.2*^-5", "1.2e-5"),
        ("1.25`20.5*^3", "1250"),
        ("1.25``30", "1.25"),
        ("-0x1.8p-1", "-0.75"),
        ("np.float64(0.1)", "0.1"),
        ("mpf('-2.5e-3')", "-2.5e-3"),
        ("[1.5 +/- 3e-10]", "1.5"),
        ("[+/- 3e-10]", "0"),
        ("1.234(56)", "1.234"),
        ("2.5Q+00", "2.5"),
        ("−1//3", "-1/3"),
    ],
)
def test_numbers(text, value):
    assert read_number(text).value == Fraction(value)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_spellings_of_a_float(x):
    assert read_number(x.hex()).value == Fraction(x)
    assert Fraction(*ordinary_ratio(f"{x:.18e}")) == Fraction(f"{x:.18e}")
    for text in repr(np.float64(x)), f"{x:.16E}".replace("E", "D"), f"{x:.17g}":
        assert float(Fraction(*map(int, read_number(text).value.as_integer_ratio()))) == x


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " ").replace(".", ","),
        "# " + CLEAN.upper(),
        "Results of run 3\n\n" + CLEAN.replace("\n", "\r\n\r\n"),
        "# made with omega = 1\n# omega omega2 value\n# the numbers follow\n" + CLEAN[19:],
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN + CLEAN.partition("\n")[0],
        "omega [GeV] omega2 value\n0.5 1.5 [0.5 +/- 1e-9]\n1.5 2.5 [0.25 +/- 1e-9]",
        "omega,omega2,value\n{0.5, 1.5, 5.`16.*^-1}\n{1.5, 2.5, 0.25`}",
        pd.DataFrame({"omega": [0.5, 1.5], "omega2": [1.5, 2.5], "value": [0.5, 0.25]}).to_csv(),
        json.dumps([{"omega": x, "omega2": x + 1, "value": 1 / (2 * x + 1)} for x in (0.5, 1.5)]),
    ],
)
def test_forms_of_one_file(check, content):
    report = check(content)
    assert (report.passed, report.rows) == (True, 2)


def test_columns_name_a_file_without_a_header(check):
    assert check("7 0.5 0.5\n8 1.5 1/3\n", columns="_,omega,value", omega2="1.5").passed
    result = command(
        *["check", "-", "--quantity", "eigenvalue", "--columns", "s,value"],
        input=f"0 {math.pi}\n1 0.3\n",
    )
    assert (result.returncode, result.stderr) == (1, "")
    assert "1 of 2 rows miss" in result.stdout


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("omega,omega2,value\n", "no rows"),
        (CLEAN[19:], "--columns"),
        (CLEAN.replace("value", "val"), "no column value"),
        (CLEAN.replace("omega2", "x"), "needs omega2"),
        (CLEAN.replace("omega2", "omega"), "both be omega"),
        (CLEAN.replace("0.25", "0.2.5"), "line 3, column value: '0.2.5' is not a number"),
        (CLEAN.replace("0.25", "*****"), "line 3.*Fortran"),
        (CLEAN.replace("0.25", "__import__('os')"), "line 3"),
        (CLEAN.replace("1.5,2.5", "nan,2.5"), "line 3, column omega"),
        (CLEAN.replace("1.5,2.5", "-1,2.5"), "line 3, column omega: omega must be"),
        (CLEAN.replace("0.5,1.5,0.5", "x,y,0.5"), "line 2"),
        (CLEAN.replace("0.5,1.5,0.5", "0.5,1.5,"), "line 2"),
        (CLEAN + "####,####,####\n", "line 4"),
        (CLEAN + "-,-,-\n", "line 4"),
        ('[{"omega": 1, "value": 1}, {"omega": 1, "value": 1, "omega2": 1}]', "row 1"),
        (CLEAN + "1,2\n", "line 4 has 2 cells"),
        (CLEAN + "Segmentation fault\n", "line 4"),
        (CLEAN + "#N/A,1,1\n", "line 4"),
        (b"\x93NUMPY\x01\x00", "damaged"),
        (b"\x89HDF\r\n\x1a\n", "damaged"),
    ],
)
def test_faults_are_named(check, content, message):
    with pytest.raises(ilt.InputError, match=message):
        check(content)


def test_arrays(tmp_path):
    def check(path, **options):
        return ilt.check(tmp_path / path, "continuum-metric", ulps=1.5, **options)

    omega, omega2 = np.array([0.1, 0.2, 0.7]), np.array([0.3, 0.9])
    values = 1 / np.add.outer(omega, omega2)
    np.savez(tmp_path / "grid.npz", omega=omega, omega2=omega2, value=values)
    assert (check("grid.npz").passed, check("grid.npz").rows) == (True, 6)
    np.save(tmp_path / "plain.npy", np.c_[omega, values[:, 0]])
    assert check("plain.npy", columns=["omega", "value"], omega2=0.3).passed
    np.save(tmp_path / "named.npy", np.rec.fromarrays([omega, values[:, 1]], names="Omega,value"))
    assert not check("named.npy", omega2=0.3).passed
    np.savez(tmp_path / "square.npz", omega=omega[:2], omega2=omega2, value=values[:2])
    np.save(tmp_path / "pickled.npy", np.array([{}, 1], dtype=object))
    for path, message in (
        ("plain.npy", "--columns"),
        ("square.npz", "axes"),
        ("pickled.npy", "pickled"),
    ):
        with pytest.raises(ilt.InputError, match=message):
            check(path)
    frame = pd.DataFrame({"omega": omega, "value": values[:, 0].astype("f4")})
    assert ilt.check(frame, "continuum-metric", omega2=0.3, ulps=0.6, binary="binary32").passed


@pytest.mark.parametrize("first", ["**** ****", "2 9.9 overflow"])
def test_a_damaged_first_row_is_no_title(check, first):
    with pytest.raises(ilt.InputError, match="line 1"):
        check(f"{first}\n1 0.5\n3 0.25\n", columns="omega,value", omega2=1)


def test_long_doubles_keep_their_bits():
    omega = np.arange(1, 9, dtype=np.longdouble) / 3
    columns, eps = {"omega": omega, "value": 1 / (omega + 1)}, np.finfo(np.longdouble).eps
    assert ilt.check(columns, "continuum-metric", omega2=1, rtol=float(2 * eps)).passed


@pytest.mark.parametrize(
    ("binary", "name"), [("binary32", "value"), ("binary64", "s"), ("binary128", "value_bits")]
)
def test_the_numbers_of_an_export_are_what_is_judged(tmp_path, binary, name):
    ilt.table("eigenvalue", s="0.1:1:0.1").save(path := tmp_path / "a.npz", binary=binary)
    assert ilt.check(path).passed
    assert ilt.check(path, ulps=0.5, binary=binary).passed
    with np.load(path) as arrays:
        assert not ilt.check({**arrays, name: arrays[name] + 1}).passed
