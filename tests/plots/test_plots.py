"""Pictures hold the right curves, and results convert for notebooks."""

import math
import sys

import mpmath
import numpy as np
import pytest
import sympy

import precise_ilt as ilt
from precise_ilt.plots.named import FIGURES
from tests.reconstruction.test_reconstruct import FIT, ensemble


@pytest.mark.parametrize("name", FIGURES)
def test_named_figures(name, tmp_path):
    picture = ilt.plot(name, tmp_path / "figure.png")
    assert (tmp_path / "figure.png").read_bytes().startswith(b"\x89PNG")
    assert all(axes.get_xlabel() and axes.lines for axes in picture.axes)
    if name == "bounds":
        for bound, error in (axes.lines for axes in picture.axes):
            assert (error.get_ydata() < bound.get_ydata()).all()


def test_a_table_is_drawn_against_its_longest_grid():
    (axes,) = ilt.table("continuum-metric", omega="1,2", omega2="log:0.01:1e6:9").plot().axes
    assert (axes.get_xlabel(), axes.get_xscale(), axes.get_yscale()) == ("$\\omega'$", "log", "log")
    for omega, line in zip((1, 2), axes.lines, strict=True):
        np.testing.assert_allclose(line.get_ydata(), 1 / (omega + line.get_xdata()))
    (axes,) = ilt.table("eigenvalue", s="1000").plot().axes
    assert axes.lines[0].get_ydata()[0] == pytest.approx(
        (math.log(2 * math.pi) - 1000 * math.pi) / math.log(10)
    )


@pytest.mark.parametrize(
    "line",
    [
        "table mellin-basis --s 0:1:0.1 --t 1:20 --format json",
        "table mellin-sin --s 0 --t 1",
        "table continuum-metric --omega 1/3 --omega2 1:9 --tmax 1:8,inf",
        "table model-correlator --model peaks --peaks 1@0.3,-2@0.5 --t 1:99",
        "check {folder}/mine --quantity eigenvalue --format json",
        "reconstruct {folder}/c.npy --omega 0.5 --alpha 0,1e-4 --tmax 4 --method hlt",
        "reconstruct {folder}/c.npy --omega 0.2:1:0.2 --alpha auto --tmax 7 --method hlt "
        "--kernel step --sigma 0.2 --format json",
        "reconstruct {folder}/c.npy --omega 0.5 --alpha auto --tmax 2 --method hlt --format json",
        "reconstruct {folder}/c.npy --omega 0.5 --alpha auto --tmax 2 --method hlt",
    ],
)
def test_every_file_of_ours_is_drawn(cli, tmp_path, line):
    np.save(tmp_path / "c.npy", ensemble())
    (tmp_path / "mine").write_text("s value\n0 3.14159\n1 nan\n2 0\n")
    assert cli(line.format(folder=tmp_path), "-o", tmp_path / "result")[0] < 2
    assert cli("plot", tmp_path / "result", "-o", tmp_path / "picture.svg") == (0, "", "")
    assert b"</svg>" in (tmp_path / "picture.svg").read_bytes()


@pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")
def test_text_stays_text(tmp_path):
    result = ilt.reconstruct({"<b>$\\oops{$": ensemble()}, **FIT)
    assert "<b>" not in result._repr_html_()
    assert len(result.plot().axes) == 2
    path = tmp_path / "result.csv"
    path.write_text(result.to_csv().replace("least-squares", "$\\oops{$"))
    assert ilt.plot(path)._repr_png_().startswith(b"\x89PNG")
    path.write_text("A title\n" + result.to_csv().replace("omega,", "Omega,"))
    assert ilt.plot(path).axes[0].lines[-1].get_xdata() == [0.5]
    path.write_text(result.to_csv().replace("\n0.5,", "\nabout 0.5,"))
    with pytest.raises(ilt.InputError, match="not a number"):
        ilt.plot(path)
    assert result.to_pandas()["value"][0] == pytest.approx(result.values[0], rel=1e-5)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plot figure1 -o {folder}/a.png", "Did you mean figure-1"),
        ("plot figure-1 -o {folder}/a.gif", ".png, .pdf or .svg"),
        ("plot {folder}/other -o {folder}/a.png", "no table"),
    ],
)
def test_mistakes(cli, tmp_path, line, message):
    (tmp_path / "other").write_text("1 2\n")
    status, _, messages = cli(line.format(folder=tmp_path))
    assert (status, message in messages) == (2, True)


def test_a_missing_extra_gets_its_install_command(cli, monkeypatch):
    monkeypatch.delitem(sys.modules, "precise_ilt.plots.style")
    monkeypatch.delattr("precise_ilt.plots.style")
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    status, _, message = cli("plot figure-1 -o a.png")
    assert (status, "pip install 'precise-ilt[plot]'" in message) == (2, True)


def test_conversions():
    table = ilt.table("continuum-metric", omega="1:3", omega2="1,4", digits=40)
    exact = [[sympy.Rational(1, x + y) for y in (1, 4)] for x in (1, 2, 3)]
    np.testing.assert_array_equal(table.to_numpy(), np.array(exact, dtype=float))
    assert table.to_sympy()[0, 0] is sympy.S.Half
    assert max(abs(table.to_sympy() - sympy.Matrix(exact))) < 1e-40
    matrix = table.to_mpmath()
    with mpmath.workdps(60):
        assert abs(3 * matrix[1, 0] - 1) < 1e-39
    assert table.to_pandas().iloc[3].to_dict() == {"omega": 2, "omega2": 4, "value": 1 / 6}
    assert table.to_pandas(exact=True)["value"][3] == table[3].value
    assert table._repr_html_().count("<tr>") == 7
    assert table[2].value._repr_latex_().endswith(r"3 \times 10^{-1}$")


def test_complex_conversions(mp):
    table, truth = ilt.table("mellin-factor", s=1), mp.gamma(0.5 + 1j)
    symbolic = mp.mpc(*sympy.S(table[0].value).as_real_imag())
    for number in table.to_mpmath()[0], mp.mpmathify(table[0].value), symbolic:
        assert abs(number - truth) < 1e-29
    assert table.to_numpy()[0] == complex(truth)


def test_floats_that_cannot_hold_a_value_are_reported():
    with pytest.warns(ilt.RangeWarning, match="1 values"):
        assert list(np.asarray(ilt.table("eigenvalue", s="0,1000"))) == [math.pi, 0]
