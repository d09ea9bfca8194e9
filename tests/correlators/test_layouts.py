"""Layouts of other programs, written by those programs where they can be."""

import bz2

import gvar
import h5py
import numpy as np
import pyerrors
import pytest
from pyerrors.input.json import dump_dict_to_json

import precise_ilt as ilt
from tests.correlators.test_files import ERRORS, MEAN, SAMPLES, G, assert_right, lines
from tests.reconstruction.test_reconstruct import FIT

pytestmark = pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")
NOISE = 0.01 * SAMPLES * np.random.default_rng(1).standard_normal(SAMPLES.shape)
OBSERVABLES = [pyerrors.Obs([x], ["A"]) for x in SAMPLES.T]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "c"


def read(source, **options):
    return ilt.reconstruct(source, **FIT | options)


@pytest.mark.parametrize("form", [list, tuple])
@pytest.mark.parametrize("key", ["pion", "100", "0.5", "1e3", "(1,0)"])
def test_gvar_text(path, form, key):
    text = "".join(f"{key} {form(x.tolist())}\n7 {form((2 * x[:9]).tolist())}\n" for x in SAMPLES)
    path.write_text(text)
    assert np.array_equal(gvar.dataset.Dataset(str(path))[key], SAMPLES)
    path.write_bytes(bz2.compress(text.encode()))
    assert_right(read(path, key=key))
    with pytest.raises(ilt.InputError, match="--key"):
        read(path)


def test_gvar_objects():
    dataset = gvar.dataset.Dataset()
    for row in SAMPLES:
        dataset.append({("pion", 0): row, ("pion", 1): 2 * row, 100: row})
    for key in ("pion", 0), 100, "100":
        assert_right(read(dataset, key=key))
        assert_right(read(gvar.dataset.avg_data(dataset), key=key), np.cov(SAMPLES.T, ddof=0) / 12)


@pytest.mark.parametrize("form", ["{}", "pion {}", "[{}]", "pion [{}]", "pion: [{}]", "array"])
def test_a_row_with_errors(path, form):
    numbers = gvar.gvar(MEAN, ERRORS)
    text = str(numbers) if form == "array" else form.format(" ".join(map(str, numbers)))
    path.write_text(text + "\n")
    printed = gvar.gvar(list(map(str, numbers)))
    result = read(path)
    assert result.values[0] == pytest.approx(G @ gvar.mean(printed)[1:7], rel=1e-9)
    assert result.covariance[0, 0] == pytest.approx(G**2 @ gvar.var(printed)[1:7], rel=1e-9)


@pytest.mark.parametrize("fields", [None, ("re", "im"), ("real", "imag"), ("Im", "Re")])
def test_complex_hdf5_with_a_user_block_and_links(path, fields):
    data = SAMPLES + 1j * NOISE
    if fields:
        parts = [SAMPLES if name[0] in "rR" else NOISE for name in fields]
        data = np.rec.fromarrays(parts, names=fields)
    with h5py.File(path, "w", userblock_size=1024) as file:
        file["run/c"] = data
        file.update(hard=file["run/c"], soft=h5py.SoftLink("/run/c"), group=h5py.SoftLink("/run"))
        file.update(outside=h5py.ExternalLink("other.h5", "/c"), broken=h5py.SoftLink("/none"))
    for key in "run/c", "/run/c", "hard", "soft", "group/c":
        assert_right(read(path, key=key))
    assert read(path, key="soft", part="imag").values == pytest.approx([G @ NOISE.mean(0)[1:7]])
    with pytest.raises(ilt.InputError, match="link to another file"):
        read(path, key="outside")


@pytest.mark.parametrize(
    "source",
    [SAMPLES + 1j * NOISE, (SAMPLES + 1j * NOISE).tolist(), list(SAMPLES + 1j * NOISE)],
    ids=["array", "lists", "rows"],
)
def test_complex_numbers(path, source):
    assert_right(read(source))
    np.savetxt(path, source)
    assert_right(read(path))


@pytest.mark.parametrize(
    ("content", "key"),
    [
        ({"a": [2 * x for x in OBSERVABLES], "b": OBSERVABLES}, "b"),
        ({"a": [pyerrors.Corr(OBSERVABLES) * 2, pyerrors.Corr(OBSERVABLES)]}, "a/1"),
        ({"m": OBSERVABLES[0], "n": [1, "x"], "c": np.array(OBSERVABLES)}, "c"),
        ({"a": {"b": OBSERVABLES}, "0": pyerrors.Corr(OBSERVABLES) * 2}, "a/b"),
        ({str(t): OBSERVABLES[t] for t in sorted(range(1, 16), key=str)}, None),
        ({t: OBSERVABLES[t] for t in range(15, 0, -1)}, None),
        ({f"t{t}": OBSERVABLES[t] for t in range(1, 16)}, None),
        ({"pi": {t: OBSERVABLES[t] for t in range(1, 16)}, "m": OBSERVABLES[0]}, "pi"),
    ],
    ids=lambda _: "",
)
def test_pyerrors_dicts(tmp_path, content, key):
    dump_dict_to_json(content, str(path := tmp_path / "c.json.gz"))
    assert_right(read(path, key=key))
    assert float(read(content, key=key)[0].value) == float(read(path, key=key)[0].value)


@pytest.mark.parametrize(
    "text",
    [
        lines([t, x, x, x] for t, x in enumerate(map(str, gvar.gvar(MEAN, ERRORS)))),
        lines(
            [t, x, dx, 2 * x, 2 * dx] for t, (x, dx) in enumerate(zip(MEAN, ERRORS, strict=True))
        ),
        lines([t, x, 1e-3 * x, dx] for t, x, dx in zip(range(16), MEAN, ERRORS, strict=True)),
        lines([i, t, x, 2 * x, 3 * x, 4 * x] for (i, t), x in np.ndenumerate(SAMPLES)),
        lines([t, x, 2 * x] for (_, t), x in np.ndenumerate(SAMPLES)),
        lines([x] for x in SAMPLES.ravel()),
        lines([SAMPLES.ravel()]),
        lines(["pion", x] for x in SAMPLES.ravel()),
        lines(["pion", [x[:2].tolist()] * 2] for x in SAMPLES),
        lines(zip(MEAN, ERRORS, strict=True)),
        lines([MEAN, ERRORS]),
        lines([range(16), MEAN, ERRORS]),
        lines([*SAMPLES, MEAN, ERRORS]),
        lines([MEAN, ERRORS, *SAMPLES]),
    ],
    ids=lambda _: "",
)
def test_other_layouts_are_refused_as_such(path, text):
    path.write_text(text)
    with pytest.raises(ilt.InputError) as caught:
        read(path)
    assert "lower tmax" not in str(caught.value)
