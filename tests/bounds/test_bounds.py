import math
import pickle
from decimal import Decimal

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from precise_ilt import InputError, ReconstructionWarning, reconstruct
from precise_ilt.finite.positivity.quantile import chi2_at_level
from tests.bounds.made_up import (
    GAUSSIAN,
    PEAKS,
    bounds_of,
    bounds_of_means,
    configurations,
    correlator,
    gaussian,
    solved,
)
from tests.helpers import SHARED, reference_lines

ODD = {"period": 20, "parity": "odd"}
STAGGERED = {"staggered": "yes", "oscillating": 0.3}


def ends(result):
    return float(result[0].lower), float(result[0].upper)


@pytest.mark.parametrize("line", reference_lines("bounds.jsonl"))
def test_reference(line):
    if line["file"].endswith(".h5"):
        pytest.importorskip("h5py")
    result = bounds_of(SHARED / "data" / line["file"], **line["args"])
    assert float(result.chi2_min) == pytest.approx(float(line["chi2_min"]), rel=5e-3)
    if "lower" not in line:
        assert not result.fits
        assert result.warnings[-1].endswith("A density fits with --tmin 2")
        return
    lower, upper, row = Decimal(line["lower"]), Decimal(line["upper"]), result[0]
    assert 0 <= lower - row.lower <= (upper - lower) / 50
    assert 0 <= row.upper - upper <= (upper - lower) / 50


@pytest.mark.parametrize(
    ("options", "kappa"),
    [
        ({"error": 0.1}, gaussian),
        ({"error": 1e-10}, gaussian),
        ({"times": range(1, 3)}, gaussian),
        ({"times": range(6)}, gaussian),
        ({"times": range(2, 9), **STAGGERED}, gaussian),
        ({"period": 16, "threshold": "0.3", "ceiling": 2}, gaussian),
        ({"kernel": "step", "sigma": 1}, lambda w: 1 / (1 + math.exp(w - 0.7))),
        ({"kernel": "1/(1+exp(w-1))"}, lambda w: 1 / (1 + math.exp(w - 1))),
        ({"kernel": "1/cosh(w-1)"}, lambda w: 1 / math.cosh(w - 1)),
        ({"kernel": "1-tanh(5*(w-1))"}, lambda w: 1 - math.tanh(5 * (w - 1))),
        ({"kernel": "(w-1)*exp(-w**2)"}, lambda w: (w - 1) * math.exp(-w * w)),
        ({"kernel": "sqrt(2-w)", "ceiling": 2}, lambda w: math.sqrt(2 - w)),
        ({"kernel": "sin(w-1)/(w-1)", "ceiling": 3}, lambda w: math.sin(w - 1) / (w - 1)),
        ({"kernel": "w*exp(-2*w)", **ODD, **STAGGERED}, lambda w: w * math.exp(-2 * w)),
        ({"kernel": "w*sqrt(w)*exp(-2*w)", **ODD}, lambda w: w**1.5 * math.exp(-2 * w)),
    ],
)
def test_the_true_density_lies_inside_tight_bounds(options, kappa):
    result = solved(**options)
    lower, upper = ends(result)
    assert -math.inf < lower < sum(weight * kappa(w) for w, weight in PEAKS) < upper < math.inf
    assert result[0].gap < 0.01


@pytest.mark.parametrize(
    ("options", "kappa", "remedy"),
    [
        ({"kernel": "cauchy", "sigma": 1}, lambda w: 1 / math.pi / (1 + (w - 0.7) ** 2), "ceiling"),
        ({"kernel": "w**2"}, lambda w: w * w, "ceiling"),
        (ODD, gaussian, "threshold"),
        ({"kernel": "sqrt(w)*exp(-2*w)", **ODD}, lambda w: w**0.5 * math.exp(-2 * w), "threshold"),
    ],
)
def test_an_infinite_end_has_a_remedy_and_leaves_the_other_useful(options, kappa, remedy):
    result, truth = solved(error=1e-5, **options), sum(x * kappa(w) for w, x in PEAKS)
    lower, upper = ends(result)
    assert truth / 2 < lower < truth < upper == math.inf
    assert "no finite upper bound" in result.warnings[-1]
    assert f"--{remedy}" in result.warnings[-1]


@pytest.mark.parametrize("ceiling", [None, 3])
def test_one_even_staggered_time_bounds_nothing(ceiling):
    assert ends(solved([2], ceiling=ceiling, **STAGGERED)) == (0, math.inf)


@pytest.mark.parametrize("scale", [1e-150, 1, 1e150])
def test_a_kernel_that_is_a_basis_function_has_the_error_bar_of_its_time(scale):
    mean = scale * correlator([1, 2, 3])
    result = bounds_of_means([1, 2, 3], mean, mean / 1000, omega=1, kernel="exp(-w)", chi2=4)
    lower, upper = (end / mean[0] for end in ends(result))
    assert 0.998 - 4e-5 < lower <= 0.998
    assert 1.002 <= upper < 1.002 + 4e-5


def test_one_time_puts_all_weight_where_the_kernel_is_largest_beside_it():
    best = 0.7 + 0.2**2
    truth = 1.2 * gaussian(best) * math.exp(best)
    lower, upper = ends(bounds_of_means([1], [1], [0.1], chi2=4, **GAUSSIAN))
    assert lower == 0
    assert truth <= upper < 1.01 * truth


def test_densities_on_a_grid_end_just_inside():
    optimize = pytest.importorskip("scipy.optimize")
    times, grid = np.arange(1, 6), np.linspace(0, 3, 601)
    mean = correlator(times)
    columns = np.exp(-np.outer(times, grid)) / (mean[:, None] / 1000)
    lower, upper = ends(solved(range(1, 6), ceiling=3, chi2=9))

    def least_chi2(value):
        matrix = np.vstack([columns, 1e5 * gaussian(grid)])
        return optimize.nnls(matrix, [*[1000] * 5, 1e5 * value], maxiter=10**5)[1] ** 2

    step = (upper - lower) / 100
    assert min(least_chi2(lower), least_chi2(upper)) > 9
    assert max(least_chi2(lower + step), least_chi2(upper - step)) < 9


@settings(max_examples=8)
@given(
    st.lists(st.tuples(st.floats(0.05, 3), st.floats(0.01, 10)), min_size=1, max_size=3),
    st.integers(1, 8),
    st.integers(1, 6),
)
def test_any_density_within_the_limit_lies_inside(peaks, digits, size):
    times = range(1, size + 1)
    exact = correlator(times, peaks)
    errors = exact / 10**digits
    mean = exact + errors * (-1.0) ** np.arange(size)
    result = bounds_of_means(times, mean, errors, chi2=size + 0.5, **GAUSSIAN)
    lower, upper = ends(result)
    assert lower <= sum(weight * gaussian(w) for w, weight in peaks) <= upper
    assert result[0].gap < 0.01


@pytest.mark.parametrize(("times", "bins"), [(1, None), (128, None), (1, 2), (31, 225), (9, 10)])
def test_the_quantile_is_scipys_rounded_up(times, bins):
    stats = pytest.importorskip("scipy.stats")
    truth = stats.chi2.ppf(0.95, times)
    if bins:
        truth = times * (bins - 1) / (bins - times) * stats.f.ppf(0.95, times, bins - times)
    assert truth <= chi2_at_level(mpq(95, 100), times, bins) < truth * (1 + 2e-5)


def test_the_limit_just_above_and_just_below_the_least_chi2():
    """C(2) ≤ C(1) for every density, so the best fit to 1 ± 1 and 3 ± 1 has χ² = 2."""
    above, below = (
        bounds_of_means([1, 2], [1, 3], [1, 1], chi2=chi2, **GAUSSIAN)
        for chi2 in ("2.000001", "1.999999")
    )
    assert above.fits
    assert "narrow by accident" in above.warnings[-1]
    assert not below.fits
    delta = bounds_of_means([1, 2], [1, 3], [1, 1], delta_chi2=1, **GAUSSIAN)
    assert float(delta.chi2) == pytest.approx(3, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"oscillating": 0.3}, "--staggered"),
        ({"oscillating": 0.3, **ODD}, "--staggered"),
        ({"peaks": [(0.4, -1)]}, "change its sign"),
        ({"threshold": 2}, "a lower --threshold"),
    ],
)
def test_no_fit_comes_with_advice(options, advice):
    result = solved(**options)
    assert not result.fits
    assert advice in result.warnings[-1]


def test_the_advice_is_the_smallest_tmin_although_later_ones_fail_again():
    """The rise at the end costs χ² = 15, which is within the limit for 8 times but not for 7."""
    times, errors = range(1, 13), [0.01] * 12
    mean = [1.0] * 12
    mean[:4] = 0, 0, 0, 0
    mean[-1] += 0.01 * math.sqrt(15 * 8 / 7)
    fits = [bounds_of_means(times[n:], mean[n:], errors[n:], **GAUSSIAN).fits for n in (3, 4, 5)]
    assert fits == [False, True, False]
    assert "--tmin 5" in bounds_of_means(times, mean, errors, **GAUSSIAN).warnings[-1]


def test_reconstruct_names_the_first_good_time_and_raises_no_false_alarm(recwarn):
    options = {"tmax": 8, "alpha": "1e-4", **GAUSSIAN}
    samples = configurations(times=range(9))
    reconstruct(samples, **options)
    assert not any("positive density" in str(x.message) for x in recwarn)
    samples[:, 1:3] *= 0.3
    with pytest.warns(ReconstructionWarning) as caught:
        reconstruct(samples, **options)
    assert any("A density fits with --tmin 3" in str(x.message) for x in caught)


def test_every_form_of_the_same_data_gives_the_same_bounds():
    samples, options = configurations(), {"tmax": 6, "chi2": 12, **GAUSSIAN}
    mean, count = samples.mean(axis=0), len(samples)
    covariance = np.cov(samples.T) / count
    means = np.column_stack([range(7), mean, np.sqrt(covariance.diagonal())])
    expected = pytest.approx(ends(bounds_of(samples, **options)), abs=3e-3)
    for source, how in [
        ((count * mean - samples) / (count - 1), {"samples": "jackknife"}),
        (mean + (samples - mean) / count**0.5, {"samples": "bootstrap"}),
        (np.repeat(samples, 2, axis=0), {"bin": 2}),
        (means, {"covariance": covariance}),
    ]:
        assert ends(bounds_of(source, **how, **options)) == expected


def test_jobs_and_pickling_change_nothing():
    options = GAUSSIAN | {"omega": "0.5,0.9", "tmax": 4}
    one, two = (bounds_of(configurations(), jobs=jobs, **options) for jobs in (1, 2))
    assert one.to_json() == two.to_json() == pickle.loads(pickle.dumps(one)).to_json()


def test_no_fit_has_status_1_and_leaves_the_output_alone(cli, tmp_path):
    data, output, proof = tmp_path / "c.txt", tmp_path / "out.csv", tmp_path / "proof.json"
    np.savetxt(data, -configurations())
    output.write_text("old")
    line = "bound --omega 1 --kernel gaussian --sigma 0.2 --tmax 6"
    status, _, messages = cli(line, data, "-o", output, "--certificate", proof)
    assert (status, output.read_text()) == (1, "old")
    assert "no positive density" in messages
    assert cli("check", proof)[0] == 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"bin": 10}, "singular"),
        ({"tmax": 129}, "at most 128 times"),
        ({"chi2": 3, "level": "0.9"}, "only one of"),
        ({"level": 1}, "level"),
        ({"kernel": None}, "give a kernel"),
        ({"kernel": "1/(w-1)", "sigma": None}, "pole"),
        ({"parity": "odd"}, "give period"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        bounds_of(configurations(), **{"tmax": 6} | GAUSSIAN | options)
