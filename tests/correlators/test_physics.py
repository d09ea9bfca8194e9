"""What changes the answer is warned of or refused, and clean data are left in peace."""

import gvar
import numpy as np
import pyerrors
import pytest

import precise_ilt as ilt
from tests.reconstruction.test_reconstruct import FIT, SMEARED, ensemble

pytestmark = pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")
T = np.arange(32)
HLT = SMEARED | {"method": "hlt", "alpha": "auto", "tmax": 8}


@pytest.fixture(autouse=True)
def no_search_for_a_remedy(monkeypatch):
    """Where no density fits, that search takes seconds; tests/bounds covers it."""
    monkeypatch.setattr("precise_ilt.bounds.limit.advice", lambda *_: "")


def noisy(mean, count=60, noise=0.003, seed=0):
    return mean * (1 + noise * np.random.default_rng(seed).standard_normal((count, len(mean))))


def states(mass, sign=1, t=T):
    return np.exp(-mass * t) + sign * np.exp(-mass * (32 - t))


def jackknife(samples):
    return (samples.sum(0) - samples) / (len(samples) - 1)


def said(source, **options):
    """The warnings on the data, or the refusal."""
    try:
        found = ilt.reconstruct(source, **FIT | options).warnings
    except ilt.InputError as error:
        return f"refused: {error}"
    return " ".join(x for x in found if "systematic" not in x)


@pytest.mark.parametrize(("mass", "noise"), [(0.05, 1e-6), (0.3, 0.003), (1, 0.1)])
def test_clean_data_get_no_warning(mass, noise):
    periodic = noisy(states(mass) + states(3 * mass), noise=noise)
    assert said(periodic, period=32, tmax=16) == ""
    assert said(periodic[:, :17], period=32, tmax=16) == ""
    assert said(noisy(states(mass, -1), noise=noise), period=32, parity="odd", tmax=15) == ""
    assert said(noisy(states(mass, 0) + states(3 * mass, 0), noise=noise), tmax=31) == ""


@pytest.mark.parametrize(("mass", "noise"), [(0.1, 0.01), (0.4, 1e-5)])
def test_symmetry(mass, noise):
    both_ends = noisy(states(mass, t=np.arange(33)), noise=noise)
    assert "--period 32" in said(both_ends, tmax=15)
    assert "here 32" in said(both_ends, period=33)
    assert said(both_ends, period=32) == ""
    assert "--first-time 1" in said(both_ends[:, 1:], period=32)
    assert "--first-time 1" in said(both_ends[:, 1:])
    assert said(both_ends[:, 1:], period=32, first_time=1) == ""
    assert "--period 32" in said(both_ends[:, :17], tmax=15)
    odd = noisy(states(mass, -1), noise=noise)
    assert "--parity odd" in said(odd, period=32)
    assert "--period 32 --parity odd" in said(odd, tmax=15)
    assert "--parity even" in said(both_ends, period=32, parity="odd")
    assert "--period 32 --parity odd" in said(odd[:, :17], tmax=15)
    assert "--parity odd" in said(odd[:, :17], period=32, tmax=15)


@pytest.mark.parametrize("share", [0.05, 0.5, 3])
@pytest.mark.parametrize("tmax", [4, 12])
def test_oscillating_states(share, tmax):
    samples = noisy(states(0.4) - share * (-1) ** T * states(0.6))
    assert "--staggered" in said(samples, period=32, tmax=tmax)
    assert said(samples, period=32, tmax=tmax, staggered="yes") == ""


@pytest.mark.parametrize("method", ["hlt", "least-squares"])
def test_no_plateau_far_beyond_the_data(method):
    samples = noisy(states(0.4) - 0.8 * (-1) ** T * states(0.6), 200)
    result = ilt.reconstruct(samples, **HLT | {"method": method, "tmax": 16, "period": 32})
    assert result[0].plateau in ("no", False) or abs(result.values[0]) < 10


@pytest.mark.parametrize(("shift", "warned"), [(1, False), (1.005, True)])
def test_replicas(shift, warned):
    pairs = zip(noisy(states(0.4)).T, shift * noisy(states(0.4), seed=1).T, strict=True)
    slices = [pyerrors.Obs(list(pair), ["A|r1", "A|r2"]) for pair in pairs]
    assert ("replicas disagree" in said(slices)) == warned


FEW = noisy(states(0.4), 6)
RESAMPLED = FEW[np.random.default_rng(0).integers(6, size=(100, 6))].mean(1)


def printed(samples, digits):
    return [[f"{x:.{digits}e}" for x in row] for row in samples]


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (FEW, {}),
        (np.tile(FEW, (10, 1)), {}),
        (noisy(states(0.4)), {"bin": 10}),
        (gvar.dataset.avg_data(FEW), {}),
        (RESAMPLED, {"samples": "bootstrap"}),
        (RESAMPLED.astype(np.float32), {"samples": "bootstrap"}),
        (printed(RESAMPLED, 6), {"samples": "bootstrap"}),
        (printed(RESAMPLED, 6), {}),
        (printed(jackknife(np.tile(FEW, (10, 1))), 8), {"samples": "jackknife"}),
        (FEW.mean(0), {"covariance": np.cov(FEW.T) / 6}),
        (FEW.mean(0), {"covariance": (np.cov(FEW.T) / 6).astype(np.float32)}),
        (FEW.mean(0), {"covariance": printed(np.cov(FEW.T) / 6, 3)}),
    ],
    ids=lambda _: "",
)
def test_a_singular_covariance(source, options):
    result = ilt.reconstruct(source, **HLT | options)
    assert "singular" in " ".join(result.warnings) and np.isnan(result.values[0])


@pytest.mark.parametrize("size", [1, 3])
def test_jackknife_samples_give_the_results_of_their_configurations(size):
    samples = ensemble(20)
    plain = ilt.reconstruct(samples, bin=size, **FIT)
    for rows in jackknife(samples), np.vstack([samples.mean(0), jackknife(samples)]):
        result = ilt.reconstruct(rows, samples="jackknife", bin=size, **FIT)
        assert result.values == pytest.approx(plain.values, rel=1e-10)
        assert result.covariance == pytest.approx(plain.covariance, rel=1e-8)
