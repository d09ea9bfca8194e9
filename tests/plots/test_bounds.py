"""The band is drawn where the bounds are, from each of their files, and only for its own kernel."""

import json
import math
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.plots.bounds import Band, _frame

SAMPLES = np.exp(-0.5 * np.arange(5)) * (1 + 0.01 * np.random.default_rng(1).normal(size=(60, 5)))
KERNEL = {"kernel": "gaussian", "sigma": "0.3", "tmax": 4}
HEAD = (
    "# format: precise-ilt-bounds\n# version: 1\n# kernel: gaussian\n# sigma: 0.3\n# a: 1\n"
    "# chi2: 9\n# tmax: 4\nomega,lower,upper,gap\n"
)


def quietly(function, samples=SAMPLES, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ilt.ReconstructionWarning)
        return function(samples, **options)


def density(**changes):
    options = {"omega": "0.3:0.9:0.2", "alpha": "1e-3", "method": "least-squares"}
    return quietly(ilt.reconstruct, **options | KERNEL | changes)


@pytest.fixture(scope="module")
def found():
    return quietly(ilt.bound, omega="0.9,1/3,0.5,0.7", **KERNEL)


@pytest.fixture
def written(tmp_path):
    def write(rows, head=HEAD):
        (path := tmp_path / "band.csv").write_text(head + rows.replace(" ", ",0\n") + ",0\n")
        return path

    return write


def shaded(axes, x, y):
    return axes.collections[-1].get_paths()[0].contains_point((x, y))


def marks(axes):
    lines = [line for line in axes.lines if line.get_marker() in "^v"]
    return {(x.get_marker(), x.get_mfc() != "white"): list(x.get_xdata()) for x in lines}


def test_every_form_gives_the_same_band(found, tmp_path):
    found.save(tmp_path / "b.csv")
    found.save(tmp_path / "b.json")
    found.save_certificate(tmp_path / "proof.json")
    rows = sorted(found, key=lambda row: row.omega)
    for picture in found.plot(), *map(ilt.plot, list(tmp_path.iterdir())):
        (axes,) = picture.axes
        for name, line in zip(("lower", "upper"), axes.lines, strict=True):
            assert list(line.get_xdata()) == [1 / 3, 0.5, 0.7, 0.9]
            assert list(line.get_ydata()) == [float(row[name]) for row in rows]
        assert picture.get_suptitle() == r"gaussian, $\sigma$ = 0.3, $t_{\max}$ = 4"


def test_infinite_and_huge_ends_run_off_the_scale(written):
    (axes,) = ilt.plot(written("1,1,2 2,1,3 3,2,3 4,0,1e9 5,0,inf 6,-inf,inf")).axes
    bottom, top = axes.get_ylim()
    assert -1 < bottom < 0 and 3 < top < 4
    assert marks(axes) == {("^", True): [5, 6], ("v", True): [6], ("^", False): [4]}
    assert shaded(axes, 5.5, top) and shaded(axes, 5.5, bottom)
    assert shaded(axes, 2, 2.9) and not shaded(axes, 2, 3.1) and not shaded(axes, 4.5, -0.1)


def test_a_narrow_band_stays_in_view_however_high(written):
    (axes,) = ilt.plot(written("1,0,1e-9 2,0,1e-6 3,0,1e-3 4,9,10 5,0,1e-3")).axes
    assert axes.get_ylim()[1] > 10 and not marks(axes)


def test_a_column_of_remarks_does_no_harm(written):
    (axes,) = ilt.plot(written("1,2,3,good", HEAD.replace("upper,", "upper,remark,"))).axes
    assert [list(line.get_ydata()) for line in axes.lines] == [[2], [3]]


ENDS = st.floats(-1e100, 1e100) | st.sampled_from([-math.inf, 0.0, math.inf])


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.tuples(ENDS, ENDS).map(sorted), min_size=1, max_size=6))
def test_the_frame_is_finite_and_shows_each_bound_that_excludes_zero(rows):
    lower, upper = zip(*rows, strict=True)
    bottom, top = _frame(Band(range(len(rows)), lower, upper, ""))
    assert -math.inf < bottom <= 0 <= top < math.inf and bottom < top
    assert all(x <= top for x in lower if x < math.inf)
    assert all(x >= bottom for x in upper if x > -math.inf)


def test_under_a_reconstruction(found, written, cli, tmp_path):
    result, path = density(), written("0.3,5,6 0.5,5,7 0.7,5,6 0.9,0,inf")
    result.save(tmp_path / "d.csv")
    for picture in result.plot(bounds=path), ilt.plot(tmp_path / "d.csv", bounds=path):
        axes = picture.axes[0]
        assert shaded(axes, 0.5, 6.9) and axes.get_ylim()[1] > 7
        assert axes.collections[-1].zorder < axes.collections[0].zorder
    assert result.plot(bounds=found).axes[0].lines[-1].get_ydata()[-1] == float(found[0].upper)
    words = "plot", tmp_path / "d.csv", "--bounds", path, "-o", tmp_path / "p.svg"
    assert cli(*words) == (0, "", "")
    assert "bounds for" in (tmp_path / "p.svg").read_text()


@pytest.mark.parametrize(
    "change",
    [{"sigma": "0.31"}, {"kernel": "cauchy"}, {"kernel": None, "sigma": None}, {"a": 2}],
    ids=str,
)
def test_another_kernel_is_refused(found, change):
    with pytest.raises(ilt.InputError, match="not of the same quantity"):
        density(**change).plot(bounds=found)


def test_what_is_no_band_is_refused(found, written, tmp_path):
    for rows in "1,2,1", "1,nan,1", "1,low,2":
        with pytest.raises(ilt.InputError, match=r"band\.csv.*(row 1 is no|not a number)"):
            ilt.plot(written(rows))
    with pytest.raises(ilt.InputError, match="later release"):
        ilt.plot(written("1,1,2", HEAD.replace("version: 1", "version: 2")))
    for source in "spectrum", written("1,1,2"):
        with pytest.raises(ilt.InputError, match="only under a reconstruction"):
            ilt.plot(source, bounds=found)
    (result := density()).save(path := tmp_path / "d.json")
    for bounds, message in (path, "holds no bounds"), ([1, 2], "must be a result of bound"):
        with pytest.raises(ilt.InputError, match=message):
            result.plot(bounds=bounds)
    path.write_text(json.dumps(found.to_dict() | {"rows": [{"omega": "1"}]}))
    with pytest.raises(ilt.InputError, match=r"d\.json.*damaged"):
        result.plot(bounds=path)
    with pytest.raises(ilt.InputError, match="no positive density fits"):
        quietly(ilt.bound, SAMPLES[:, ::-1], omega=1, **KERNEL).plot()


def test_a_formula_stays_text(written):
    picture = ilt.plot(written("1,-inf,inf", HEAD.replace("gaussian", "$\\oops{$")))
    assert picture._repr_png_().startswith(b"\x89PNG")
