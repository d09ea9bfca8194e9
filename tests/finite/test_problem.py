"""The finite problem with a first time, a ceiling, a parity, a constraint and a covariance."""

import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq_mat
from hypothesis import given, settings
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.catalogue.quantity import find
from precise_ilt.finite.covariance import is_semidefinite
from tests.helpers import SHARED, assert_correctly_rounded, reference_lines, rounded

POINT = {"t": 2, "omega": "0.5", "alpha": "1e-3", "tmax": 3}
MATRIX = [["2", "1", "0.5"], ["1", "2", "1"], ["0.5", "1", "2"]]


@pytest.mark.parametrize("line", reference_lines("fits.jsonl"))
def test_reference_values(line):
    arguments = dict(line["args"])
    if "covariance" in arguments:
        arguments["covariance"] = SHARED / "reference" / arguments["covariance"]
    value = find(line["quantity"]).function(**arguments, digits=line["digits"])
    assert Decimal(str(value)) == rounded(line["value"], line["digits"])


BASIS = {
    "alpha": st.sampled_from(["0", "1e-9", "2"]),
    "mirror": st.sampled_from([{}, {"period": 6}, {"period": "7.3", "parity": "odd"}]),
    "threshold": st.sampled_from(["0", "0.2"]),
    "ceiling": st.sampled_from([None, "3"]),
    "covariance": st.sampled_from([None, MATRIX]),
    "t": st.sampled_from(["1", "1.5", "2"]),
}


@settings(max_examples=40)
@given(
    smearing=st.sampled_from([{}, *({"kernel": k, "sigma": "0.3"} for k in ("gaussian", "step"))]),
    weight=st.sampled_from(["0", "-2.5", "1"]),
    staggered=st.sampled_from(["no", "yes"]),
    constraint=st.sampled_from([None, "area"]),
    **BASIS,
)
def test_least_squares_against_the_oracle(smearing, mirror, **others):
    point = {"omega": "0.7", "tmin": 1, "tmax": 2, "a": "0.5"}
    assert_correctly_rounded("finite-coefficients", 20, **point, **smearing, **mirror, **others)


@settings(max_examples=25)
@given(**BASIS)
def test_backus_gilbert_against_the_oracle(mirror, **others):
    point = {"omega": "0.7", "tmin": 1, "tmax": 2, "a": "0.5"}
    assert_correctly_rounded("backus-gilbert-coefficients", 20, **point, **mirror, **others)


@pytest.mark.parametrize("name", ["finite-coefficients", "backus-gilbert-coefficients"])
def test_time_zero_has_the_rate_zero(name):
    assert_correctly_rounded(name, 20, **POINT | {"t": 0, "tmin": 0, "ceiling": 2})


def test_the_area_is_kept_by_direct_integration(mp):
    fit = {"tmax": 6, "period": 16, "parity": "odd", "threshold": "0.1", "ceiling": 3, "weight": 5}
    kernel = {"omega": "0.5", "kernel": "gaussian", "sigma": "0.2", "constraint": "area"}
    g = ilt.table("finite-coefficients", t="1:6", alpha="1e-3", **fit, **kernel).to_mpmath()

    def applied(w):
        return sum(g[t - 1] * (mp.exp(-t * w) - mp.exp((t - 16) * w)) for t in range(1, 7))

    area = mp.ncdf(mp.mpf("12.5")) - mp.ncdf(-2)
    assert abs(mp.quad(applied, [mp.mpf("0.1"), 1, 3]) - area) < 1e-24


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("finite", {"t": 3, "period": 6, "parity": "odd", "threshold": "0.1"}, "0"),
        ("backus-gilbert", {"t": 3, "period": 6, "parity": "odd", "ceiling": 2}, "0"),
        ("backus-gilbert", {"tmin": 2, "tmax": 2}, "2.00"),
        ("finite", {"tmin": 2, "tmax": 2, "constraint": "area"}, "2.00"),
        (
            "finite",
            {"alpha": 0, "kernel": "3*exp(-2*w)", "ceiling": 2, "constraint": "area"},
            "3.00",
        ),
        ("finite", {"alpha": 0, "kernel": "exp(-w)", "tmax": 300}, "0"),
        ("finite", {"alpha": 0, "kernel": "exp(-w)", "staggered": True, "t": 1}, "5.00e-1"),
    ],
)
def test_rational_values_are_exact(name, changes, expected):
    value = find(f"{name}-coefficients").function(**POINT | changes, digits=3)
    assert (str(value), value.exact) == (expected, True)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tmin": 4}, "tmin must be at most tmax"),
        ({"tmin": 3}, "t must be from tmin = 3"),
        ({"t": 0}, "not an index from 0"),
        ({"tmin": 0}, "With a ceiling any weight converges"),
        ({"tmin": 0, "weight": -1, "constraint": "area"}, "area of b_t is infinite"),
        ({"parity": "odd"}, "give period"),
        ({"parity": "odd", "period": 6, "alpha": 0}, "take tmax below 3"),
        ({"ceiling": "0.4"}, "below ceiling = 0.4"),
        ({"ceiling": "0.1", "threshold": "0.2"}, "ceiling must be above threshold"),
        ({"ceiling": 100, "weight": 100}, "lower the weight or the ceiling"),
        ({"kernel": "1/(1+w)", "constraint": "area"}, "give a ceiling"),
        ({"covariance": [[1, 0], [0, 1]]}, "2 x 2, but there are 3 times"),
        ({"covariance": [[1, 0, 0], [0, 1, 0]]}, "must be square"),
        ({"covariance": [[1, 0, 0], ["0.5", 1, 0], [0, 0, 1]]}, "not symmetric: row 2, column 1"),
        ({"covariance": [[1, 2, 0], [2, 1, 0], [0, 0, 1]]}, "indefinite"),
        ({"covariance": [[1, 0, 0], [0, "nan", 0], [0, 0, 1]]}, "row 2 of the covariance"),
        ({"covariance": [[1, 0, 1], [0, 1, 0], [1, 0, 1]], "period": 4}, "not unique"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(ilt.InputError, match=message):
        ilt.finite_coefficients(**POINT | changes)


def test_rounding_is_symmetrised_with_a_note():
    uneven = [["2", "1.0000001", "0.5"], ["0.9999999", "2", "1"], MATRIX[2]]
    with pytest.warns(UserWarning, match="symmetric but for rounding"):
        value = ilt.finite_coefficients(**POINT, covariance=uneven)
    assert value == ilt.finite_coefficients(**POINT, covariance=np.array(MATRIX, dtype=float))


@given(
    st.lists(st.lists(st.integers(-2, 2), min_size=4, max_size=4), min_size=1, max_size=5),
    st.sampled_from([0, 1, Fraction(1, 10**300)]),
)
def test_lemma_41(samples, dent):
    factor = sympy.Matrix(samples)
    matrix = factor.T * factor - sympy.diag(0, 0, 0, sympy.Rational(dent))
    subsets = [[n for n in range(4) if mask >> n & 1] for mask in range(1, 16)]
    truth = all(matrix.extract(rows, rows).det() >= 0 for rows in subsets)
    assert is_semidefinite(fmpq_mat(4, 4, [str(x) for x in matrix])) == truth


def test_check_asks_for_the_same_matrix(cli, tmp_path):
    np.savetxt(same := tmp_path / "same.txt", np.array(MATRIX, dtype=float))
    np.save(other := tmp_path / "other.npy", np.eye(3))
    table = ilt.table("finite-coefficients", **POINT, covariance=MATRIX)
    table.save(path := tmp_path / "g.csv")
    assert cli("check", path, "--covariance", same)[0] == 0
    for options in (), ("--covariance", other):
        status, _, message = cli("check", path, *options)
        assert status == 2 and table[0].covariance in message


def test_a_bare_staggered_means_yes(cli):
    words = "--t 2 --omega 0.5 --alpha 1e-3 --tmax 3"
    bare = cli(f"table --staggered finite-coefficients {words}")[1]
    assert bare == cli(f"table finite-coefficients {words} --staggered yes")[1]
    assert ",yes," in bare


@pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")
@pytest.mark.parametrize("method", ["least-squares", "hlt"])
def test_reconstruct_applies_the_coefficients_that_it_saves(cli, tmp_path, method):
    t = np.arange(16)
    noise = 1 + np.random.default_rng(1).normal(0, 0.01, (40, 16))
    samples = (np.exp(-0.5 * t) - np.exp(-0.5 * (16 - t)) + 1e-3 * (t == 8)) * noise
    np.save(data := tmp_path / "c.npy", samples)
    fit = "--omega 0.5 --alpha 0.25 --tmin 2 --tmax 6 --period 16 --parity odd --ceiling 4"
    fit += " --kernel gaussian --sigma 0.3 --staggered --constraint area"
    saved, matrix = tmp_path / "g.csv", tmp_path / "b.txt"
    hlt = method == "hlt"
    words = f"reconstruct {fit} --method {method} --format json --digits 9 --save-coefficients"
    status, output, _ = cli(words, saved, data, *["--save-matrix", matrix] * hlt)
    assert status == 0
    folded = (samples[:, 2:7] - samples[:, 14:9:-1]) / 2
    again = cli(f"table finite-coefficients --t 2:6 {fit}", *["--covariance", matrix] * hlt)[1]
    assert again == saved.read_text()
    results = folded @ ilt.read_table(saved).to_numpy()
    (row,) = json.loads(output)["rows"]
    assert float(row["value"]) == pytest.approx(results.mean(), rel=1e-8)
    assert float(row["stat_error"]) == pytest.approx(results.std(ddof=1) / 40**0.5, rel=1e-7)
    if hlt:
        exact = [
            [float(Fraction(x)) for x in line.split()] for line in matrix.read_text().splitlines()
        ]
        assert np.allclose(exact, np.cov(folded.T) / 40 / folded[:, 0].mean() ** 2, 1e-9, 0)
