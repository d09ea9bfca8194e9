"""Reconstructions against mpmath and NumPy, and what they warn of."""

import json
import pickle
import warnings
from fractions import Fraction

import gvar
import numpy as np
import pandas as pd
import pyerrors
import pytest
import sympy

import precise_ilt as ilt
from precise_ilt.reconstruction.plateau import plateau
from tests.helpers import SHARED, reference_lines
from verification.benchmarks import coverage

pytestmark = pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")
SMEARED = {"omega": "0.5", "kernel": "gaussian", "sigma": "0.3", "method": "least-squares"}
FIT = SMEARED | {"alpha": "1e-4", "tmax": 6}


def ensemble(count=40, period=16, memory=0.0, noise=0.01, seed=0):
    t = np.arange(period)
    kicks = np.random.default_rng(seed).standard_normal((count, period))
    for i in range(1, count):
        kicks[i] += memory * kicks[i - 1]
    return (np.exp(-0.4 * t) + np.exp(-0.4 * (period - t))) * (1 + noise * kicks)


@pytest.mark.parametrize("line", reference_lines("reconstruct.jsonl"))
def test_reference_results(line):
    (row,) = ilt.reconstruct(SHARED / "data" / line["file"], digits=8, **line["args"])
    assert float(row.value) == pytest.approx(float(line["value"]), rel=1e-8)
    assert float(row.stat_error) == pytest.approx(float(line["stat_error"]), rel=1e-7)


@pytest.mark.parametrize(
    ("method", "kernel", "count"),
    [("least-squares", "step", 23), ("hlt", "cauchy", 23), ("hlt", "gaussian", 6)],
)
def test_every_option_against_mpmath(mp, method, kernel, count):
    """With 6 configurations the covariance is singular."""
    mp.dps = 30
    a, size, low, weight, alpha = mp.mpf(0.5), 4, mp.mpf(0.125), mp.mpf(-0.25), mp.mpf(2) ** -10
    shapes = {"step": lambda x: 1 / (1 + mp.exp(x)), "cauchy": lambda x: 2 / mp.pi / (1 + x * x)}

    def kappa(w):
        return shapes.get(kernel, lambda x: 2 * mp.npdf(x))(2 * (w - 1))

    def b(n, w):
        return mp.exp(-a * (n + 1) * w) + mp.exp(-a * (15 - n) * w)

    def integral(f):
        return mp.quad(f, [low, 1, 2, 4, 10, 30, mp.inf])

    samples, times = ensemble(count), range(size)
    bins = [
        [sum(mp.mpf(samples[i + j, t]) for j in (0, 1) for t in (n + 1, 15 - n)) / 4 for n in times]
        for i in range(0, count - 1, 2)
    ]
    mean = mp.matrix([mp.fsum(column) / len(bins) for column in zip(*bins, strict=True)])
    gaps = mp.matrix(bins) - mp.ones(len(bins), 1) * mean.T
    covariance = gaps.T * gaps / (len(bins) * (len(bins) - 1))
    gram, f = mp.matrix(size), mp.matrix(size, 1)
    for n in times:
        f[n] = integral(lambda w, n=n: mp.exp(weight * w) * b(n, w) * kappa(w))
        for m in times:
            gram[n, m] = integral(lambda w, n=n, m=m: mp.exp(weight * w) * b(n, w) * b(m, w))
    regulator = a * covariance / mean[0] ** 2 if method == "hlt" else mp.eye(size)
    g = a * mp.lu_solve(a * gram + alpha * regulator, f)

    def applied(w):
        return mp.fsum(g[n] * b(n, w) for n in times)

    options = {"a": a, "period": 8, "threshold": low, "weight": weight, "bin": 2, "digits": 12}
    result = ilt.reconstruct(
        samples, omega=1, alpha=alpha, tmax=2, method=method, kernel=kernel, sigma=0.5, **options
    )
    (row,) = pickle.loads(pickle.dumps(result))
    error = mp.sqrt((g.T * covariance * g)[0])
    assert abs(mp.mpf(str(row.stat_error)) / error - 1) < 5e-12
    assert abs(mp.mpf(str(row.value)) - (g.T * mean)[0]) < 5e-12 * error
    missed = integral(lambda w: (applied(w) - kappa(w)) ** 2) / integral(lambda w: kappa(w) ** 2)
    assert float(row.kernel_distance) == pytest.approx(float(mp.sqrt(missed)), rel=5e-4)
    assert result.applied_kernel("0.7")[0, 0] == pytest.approx(float(applied(mp.mpf("0.7"))))
    assert result.target_kernel("0.7")[0, 0] == pytest.approx(float(kappa(mp.mpf("0.7"))))


def test_mellin_stays_within_its_truncation_bound():
    exact = np.exp(-0.5 * np.arange(13))
    options = {"omega": "0.25,0.5", "alpha": "1e-3", "tmax": 12, "mass": "0.5"}
    for row in ilt.reconstruct(exact, covariance=np.diag(exact * 1e-6) ** 2, **options):
        miss = abs(float(row.value) - float(ilt.lattice_delta(row.omega, "0.5", "1e-3")))
        assert miss < row.truncation_bound < 3 * miss


def test_rounding_is_not_in_the_error_budget(mp):
    """The coefficients reach 1e25, and the correlator is one peak to 60 digits."""
    rows = [[t, mp.nstr(mp.exp(-mp.mpf(t) / 2), 60), "1e-58"] for t in range(41)]
    kernel = sympy.exp(-3 * sympy.Symbol("w"))
    (row,) = ilt.reconstruct(rows, **FIT | {"kernel": kernel + kernel**15, "alpha": 0, "tmax": 40})
    assert abs(float(row.value) - np.exp(-1.5) - np.exp(-22.5)) < 1e-12


def test_the_covariance_between_energies():
    samples, options = ensemble(), FIT | {"omega": "0.3,0.5,0.9"}
    g = ilt.table("finite-coefficients", t="1:6", **{k: options[k] for k in FIT if k != "method"})
    each = samples[:, 1:7] @ np.array([float(x) for x in g.values]).reshape(6, 3)
    result = ilt.reconstruct(samples, **options)
    np.testing.assert_allclose(result.values, each.mean(0), rtol=1e-12)
    np.testing.assert_allclose(result.covariance, np.cov(each.T) / 40, rtol=1e-10)
    np.testing.assert_allclose(result.stat_errors**2, np.diag(result.covariance), rtol=1e-3)


def test_gvar_numbers_come_back_correlated():
    samples = ensemble()
    correlator = gvar.gvar(samples.mean(0), np.cov(samples.T) / 40)
    (value,) = ilt.reconstruct({"pion": correlator}, period=16, **FIT).values
    plain = ilt.reconstruct(samples, period=16, **FIT)
    assert value.mean == pytest.approx(plain.values[0], rel=1e-12)
    assert value.sdev**2 == pytest.approx(plain.covariance[0, 0], rel=1e-9)
    g = ilt.finite_coefficients(2, "0.5", "1e-4", 6, kernel="gaussian", sigma="0.3", period=16)
    assert value.deriv(correlator[14]) == pytest.approx(float(g) / 2)


def test_pyerrors_numbers_keep_their_autocorrelation():
    samples = ensemble(400, memory=0.8)
    scale = pyerrors.cov_Obs(1.0, 1e-6, "Z")
    slices = [scale * pyerrors.Obs([x[:150], x[150:]], ["A|r1", "A|r2"]) for x in samples.T]
    result = ilt.reconstruct(pyerrors.Corr([None, *slices[1:]]), **FIT)
    (value,), plain = result.values, ilt.reconstruct(samples, **FIT)
    assert value.value == pytest.approx(plain.values[0], rel=1e-12)
    variance = plain.covariance[0, 0] + 1e-6 * value.value**2
    assert result.covariance[0, 0] == pytest.approx(variance, rel=1e-9)
    value.gamma_method()
    assert value.e_tauint["A"] > 2


def warnings_of(source, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = ilt.reconstruct(source, **FIT | options)
    assert [str(x.message) for x in caught] == result.warnings
    return " ".join(result.warnings)


def test_warnings():
    assert "autocorrelated" in warnings_of(ensemble(300, memory=0.6), period=16)
    assert "autocorrelated" not in warnings_of(ensemble(300, memory=0.6), period=16, bin=15)
    assert "autocorrelated" not in warnings_of(ensemble(300), period=16)
    mellin = {"method": "mellin", "kernel": None, "sigma": None}
    assert "thermal" in warnings_of(ensemble(period=64), tmax=28, **mellin)
    assert "thermal" in warnings_of(ensemble(period=64), tmax=28, period=64, **mellin)
    assert "thermal" not in warnings_of(ensemble(period=64), tmax=12, **mellin)
    assert "thermal" not in warnings_of(ensemble(period=64), tmax=28, period=64)
    assert "independent" in warnings_of([[t, 0.5**t, 0.01] for t in range(8)])
    assert "folding spoils" in warnings_of(
        ensemble() * np.exp(-0.2 * np.arange(16) ** 1.5), period=16
    )
    assert "systematic error" in warnings_of(ensemble(noise=1e-4), period=16)
    assert not warnings_of(ensemble(noise=0.3), period=16, alpha="1e-8")


def test_warnings_of_options_that_do_not_fit_the_data():
    assert "far too small" in warnings_of(ensemble(5), method="hlt")
    assert "no plateau" in warnings_of(ensemble(5), method="hlt", alpha="auto")
    assert "freedom" not in warnings_of(ensemble(), method="hlt")
    mellin = {"method": "mellin", "kernel": None, "sigma": None, "tmax": 5}
    assert "does not hold" in warnings_of(ensemble(period=64), mass=1, **mellin)
    assert "does not hold" not in warnings_of(ensemble(period=64), mass="0.4", **mellin)


def test_the_choice_of_alpha_does_not_depend_on_the_digits():
    options = FIT | {"alpha": "auto", "tmax": 8, "period": 16, "a": None}
    rows = [ilt.reconstruct(ensemble(noise=0.1), digits=n, **options)[0] for n in (1, 4, 9)]
    assert rows[0].plateau and len({row.alpha for row in rows}) == 1


def test_the_plateau_rule():
    errors = [1, 1, 1, 1, 2, 3, 8, 20]
    assert plateau([0, 50, 20, 30, 31, 28, 40, 0], errors) == (4, 11)
    assert plateau([0, 50, 20, 30, 60, 0, 90, 200], errors) is None
    assert plateau([5] * 8, [1] * 8) is None  # α has stopped mattering, and the bias remains


def test_auto_covers_the_truth():
    pulls = [total for total, _ in coverage.pulls("least-squares", range(24))]
    assert len(pulls) > 20
    assert 0.55 < np.mean(np.array(pulls) <= 1) < 1
    assert np.median(pulls) > 0.25


@pytest.mark.skipif(not SHARED.exists(), reason="no real data")
@pytest.mark.parametrize("method", ["least-squares", "hlt"])
def test_auto_agrees_with_the_fitted_ground_state(method):
    options = SMEARED | {"omega": "0.42", "sigma": "0.15", "method": method, "tmax": 32}
    (row,) = ilt.reconstruct(SHARED / "data" / "etas.data", alpha="auto", period=64, **options)
    assert abs(float(row.value) - 0.127) < 1.5 * float(row.total_error)


def test_no_plateau_gives_no_value():
    result = ilt.reconstruct(ensemble(noise=1e-9), **FIT | {"alpha": "auto", "tmax": 3})
    assert (result[0].plateau, result[0].value.is_nan()) == (False, True)
    assert "no plateau" in result.to_csv()
    assert np.isnan(result.values).all()
    assert json.loads(result.to_json(), parse_constant=pytest.fail)["covariance"] == [[None]]


def test_the_command(cli, tmp_path):
    np.save(data := tmp_path / "c.npy", ensemble())
    line = "reconstruct --omega 0.4,0.6 --alpha 1e-2,1e-3 --tmax 5 --period 16 --mass 0.4"
    status, _, messages = cli(line, data, "-o", tmp_path / "a", "--save-covariance", tmp_path / "b")
    assert status == 0
    assert "40 configurations, t/a = 0 to 15, folded" in messages
    frame = pd.read_csv(tmp_path / "a", comment="#")
    assert list(frame) == ["omega", "alpha", "value", "stat_error", "truncation_bound"]
    np.testing.assert_allclose(np.diag(np.loadtxt(tmp_path / "b")), frame.stat_error**2, rtol=1e-3)
    assert (
        Fraction(json.loads(cli(line, data, "--format", "json")[1])["rows"][1]["alpha"]) * 1000 == 1
    )
    assert cli(line, data, "-o", data)[0] == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "mellin", "threshold": "0.1"}, "no threshold"),
        ({"method": "mellin", "alpha": 0}, "diverge"),
        ({"mass": 1}, "leave out mass"),
        ({"period": 16, "tmax": 9}, "period/2"),
        ({"period": 12}, "does not fit"),
        ({"period": 160}, "here 16"),
        ({"tmax": 16}, "lower tmax"),
        ({"tmax": "2.5"}, "multiple of a"),
        ({"bin": 21}, "fewer than 2 bins"),
        ({"omega": "1:1e7"}, "at most"),
        ({"sigma": None}, "needs sigma"),
        ({"weight": 2}, "converge"),
        ({"key": "pion"}, "no keys"),
    ],
)
def test_what_has_no_meaning_is_refused(options, message):
    with pytest.raises(ilt.InputError, match=message):
        ilt.reconstruct(ensemble(), **FIT | options)


@pytest.mark.parametrize("key", ["a,=1+1,b", "a;@SUM(1)", 'a,"-1+1"', "a, +1"])
def test_a_key_never_becomes_a_formula(key):
    text = ilt.reconstruct({key: ensemble()}, **FIT).to_csv()
    comments = "\n".join(line for line in text.splitlines() if line.startswith("# read"))
    cells = [cell.strip(' "') for cell in comments.replace(";", ",").split(",")]
    assert "key" in comments and not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_coefficients_with_a_tail_are_refused_before_the_data_are_read(cli, tmp_path):
    options = "--omega 0.5 --alpha 1e-4 --tmax 6 --tail 0.4 --save-coefficients"
    status, _, message = cli(f"reconstruct {options}", tmp_path / "g.csv", tmp_path / "absent.txt")
    assert status == 2 and "leave out tail" in message


def test_a_result_with_no_coefficients_to_save_is_still_written(cli, tmp_path):
    noise = np.random.default_rng(1).standard_normal((20, 4))
    np.savetxt(tmp_path / "c.txt", np.exp(-0.5 * np.arange(4)) * (1 + 1e-6 * noise))
    options = "--method least-squares --omega 0.5 --alpha auto --tmax 3 --kernel step --sigma 0.1"
    files = tmp_path / "c.txt", "--save-coefficients", tmp_path / "g.csv"
    status, output, message = cli(f"reconstruct {options}", *files)
    assert status == 2 and "no coefficients were applied" in message and "0.5,nan" in output
