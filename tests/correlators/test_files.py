"""One ensemble in every format, written by the libraries that own the formats."""

import gzip
import io

import gvar
import h5py
import numpy as np
import pandas as pd
import pyerrors
import pytest
from pyerrors.input.json import dump_dict_to_json, dump_to_json

import precise_ilt as ilt
from precise_ilt.files import text
from tests.reconstruction.test_reconstruct import FIT, ensemble

pytestmark = pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")
SAMPLES = ensemble(12)
MEAN, COVARIANCE = SAMPLES.mean(0), np.cov(SAMPLES.T) / 12
ERRORS = np.sqrt(np.diag(COVARIANCE))
G = np.array(
    [
        float(ilt.finite_coefficients(t, "0.5", "1e-4", 6, kernel="gaussian", sigma="0.3"))
        for t in range(1, 7)
    ]
)


def lines(rows, prefix="", separator=" "):
    return "".join(prefix + separator.join(map(str, row)) + "\n" for row in rows)


MATRIX, KEYED = lines(SAMPLES), lines(SAMPLES, "pion ")
BLOCKS = "".join(lines(enumerate(row)) for row in SAMPLES)
COLUMNS = lines(zip(range(16), MEAN, ERRORS, strict=True))


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return ilt.reconstruct(path, **FIT | options)

    return run


def assert_right(result, covariance=COVARIANCE, rel=1e-9):
    assert result.values[0] == pytest.approx(G @ MEAN[1:7], rel=rel)
    assert result.covariance[0, 0] == pytest.approx(G @ covariance[1:7, 1:7] @ G, rel=rel)


def saved(save, *arrays, **named):
    save(content := io.BytesIO(), *arrays, **named)
    return content.getvalue()


def hdf5(file, **arrays):
    with h5py.File(file, "w") as opened:
        opened.update(arrays)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (MATRIX, {}),
        ("My run\n# t = 0, 1, ...\n" + lines(SAMPLES, separator=";").replace(".", ","), {}),
        (pd.DataFrame(SAMPLES).to_csv(), {}),
        (pd.DataFrame(SAMPLES).to_csv(index=False), {}),
        (pd.DataFrame(SAMPLES[:, 1:], columns=range(1, 16)).to_csv(index=False), {}),
        (lines([100 + 10 * i, *row] for i, row in enumerate(SAMPLES)), {}),
        (lines([100 + i % 5, *row] for i, row in enumerate(SAMPLES)), {}),
        (lines([[f"C(t={t})" for t in range(1, 16)]]) + lines(SAMPLES[:, 1:]), {}),
        (lines([range(1, 16)], "# ") + lines(SAMPLES[:, 1:]), {}),
        (lines([[f"V{t}" for t in range(1, 17)]]) + MATRIX, {}),
        (lines([[f"t{15 - t}" for t in range(16)]]) + lines(SAMPLES[:, ::-1]), {}),
        (lines(SAMPLES.T), {"rows": "times"}),
        (lines([t, *row] for t, row in enumerate(SAMPLES.T)), {"rows": "times"}),
        (KEYED.replace("\n", "\r\n").encode("utf-16"), {}),
        (gzip.compress(KEYED.encode()), {}),
        (lines(([row.tolist()] for row in SAMPLES), "pion "), {}),
        (KEYED + lines(2 * SAMPLES[:, :5], "3pt.kaon "), {"key": "pion"}),
        ("12 16\n" + BLOCKS, {}),
        (BLOCKS, {}),
        (MATRIX.replace(str(SAMPLES[3, 9]), "nan"), {}),
        (saved(np.save, SAMPLES), {}),
        (saved(np.savez, a=SAMPLES, b=MEAN), {"key": "a"}),
        (saved(hdf5, **{"run/a": SAMPLES, "b": MEAN}), {"key": "run/a"}),
    ],
    ids=lambda _: "",
)
def test_configurations(read, content, options):
    result = read(content, **options)
    assert_right(result)
    assert "12 configurations" in result.summary


def test_pyerrors_files(tmp_path):
    slices = [pyerrors.Obs([x[:5], x[5:]], ["A|r1", "A|r2"]) for x in SAMPLES.T]
    holed = pyerrors.Corr([None, *slices[1:8], None, *slices[9:]])
    path = tmp_path / "c.json.gz"
    for content in slices, [slices], holed, np.array(slices)[None].tolist():
        dump_to_json(content, str(path))
        assert_right(ilt.reconstruct(path, **FIT))
    assert (
        "2 replicas (5 bins of 2, 2 dropped)"
        in (binned := ilt.reconstruct(path, bin=2, **FIT)).summary
    )
    assert binned.values[0] == pytest.approx(G @ np.delete(SAMPLES, [4, 11], 0).mean(0)[1:7])
    dump_dict_to_json({"pion": holed, "more": {"kaon": 2 * holed}}, str(path))
    assert_right(ilt.reconstruct(path, key="pion", **FIT))
    with pytest.raises(ilt.InputError, match="'pion', 'more/kaon'"):
        ilt.reconstruct(path, **FIT)
    with pytest.raises(ilt.InputError, match="t/a = 8"):
        ilt.reconstruct(path, key="pion", **FIT | {"tmax": 8})


def test_means_with_errors(read, tmp_path):
    independent = np.diag(ERRORS**2)
    assert_right(read("t C error\n" + COLUMNS), independent)
    assert_right(read(COLUMNS.partition("\n")[2]), independent)
    shuffled = lines(zip(ERRORS, range(16), ["ok"] * 16, MEAN, strict=True))
    assert_right(read("# Error T remark C\n" + shuffled), independent)
    spelt = [gvar.gvar(*pair).fmt(ndecimal=10) for pair in zip(MEAN, ERRORS, strict=True)]
    assert_right(read(lines(enumerate(spelt))), independent, 1e-5)
    assert_right(read("\n".join(spelt)), independent, 1e-5)
    for matrix in COVARIANCE, np.corrcoef(SAMPLES.T):
        np.savetxt(tmp_path / "covariance", matrix)
        assert_right(read(COLUMNS, covariance=tmp_path / "covariance"))
    assert_right(read(lines(enumerate(MEAN)), covariance=COVARIANCE))
    with pytest.raises(ilt.InputError, match="12 times the squared error"):
        read(COLUMNS, covariance=12 * COVARIANCE)
    with pytest.raises(ilt.InputError, match="15 x 15"):
        read(COLUMNS, covariance=COVARIANCE[1:, 1:])


def test_times_in_physical_units(read):
    halved = lines(zip(np.arange(16) / 2, MEAN, ERRORS, strict=True))
    options = {"a": "0.5", "tmax": 3}
    assert read(halved, **options)[0] == read(COLUMNS, **options)[0]
    with pytest.raises(ilt.InputError, match=r"line 2: t = 0\.5 is no multiple of a = 1"):
        read(halved)


def test_folded_data_are_not_folded_again(read):
    folded = (SAMPLES + np.roll(SAMPLES[:, ::-1], 1, axis=1))[:, :9] / 2
    result = read(lines(folded), period=16)
    assert result.values == pytest.approx(read(MATRIX, period=16).values)
    assert "folded already" in result.summary


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        (MATRIX.replace(str(SAMPLES[3, 2]), "nan"), "line 4, t/a = 2: nan"),
        (KEYED.replace(str(SAMPLES[3, 2]), "1..2"), "line 4, t/a = 2: '1..2'"),
        (MATRIX.replace(f" {SAMPLES[3, 2]}", ""), "line 4 has 15"),
        (KEYED[:-100], "line 12 has"),
        (KEYED + "pi", "line 13"),
        (KEYED + lines(SAMPLES, "kaon "), "--key: 'pion', 'kaon'"),
        ("13 16\n" + BLOCKS, "cut short"),
        (BLOCKS.rsplit("\n", 3)[0], "cut short"),
        (lines(SAMPLES[:1]), "single configuration"),
        (lines(SAMPLES[:1], "pion "), "single configuration"),
        (lines([SAMPLES[0]] * 5), "error is zero"),
        (lines(SAMPLES * (np.arange(16) < 4)), "t/a = 4 all"),
        ("# t mean variance\n" + COLUMNS, "not variance"),
        (lines(SAMPLES.T), "--rows times"),
        (COLUMNS.replace(str(ERRORS[3]), "0"), "t/a = 3 is zero"),
        (COLUMNS.replace("\n3 ", "\n#3 "), "t/a = 3 is needed"),
        (gzip.compress(KEYED.encode())[:-20], "cut short"),
        ('{"obsdata": [{"type": "List"}]}', "damaged"),
        ('{"obsdata": [{"ty', "cut short"),
        (saved(np.save, SAMPLES)[:-8], "cut short"),
        (saved(np.save, SAMPLES + 1j), "--part real or --part imag"),
        (saved(hdf5, a=SAMPLES)[:-800], "cut short"),
    ],
    ids=lambda x: x if len(x) < 30 else "",
)
def test_faults_are_named(read, content, message):
    with pytest.raises(ilt.InputError, match=message):
        read(content)


def test_compressed_input_has_a_limit(read, monkeypatch):
    monkeypatch.setattr(text, "MAX_UNPACKED_BYTES", 1 << 20)
    with pytest.raises(ilt.InputError, match="at most 1 MiB"):
        read(gzip.compress(b" " * (2 << 20)))


def test_arrays_with_labels_masks_and_long_doubles():
    assert_right(ilt.reconstruct(SAMPLES.astype(np.longdouble), **FIT))
    assert_right(ilt.reconstruct(pd.DataFrame(SAMPLES[:, 1:], columns=range(1, 16)), **FIT))
    assert_right(ilt.reconstruct(pd.Series(gvar.gvar(MEAN, COVARIANCE)).iloc[1:], **FIT))
    frame = pd.DataFrame({"std": ERRORS, "mean": MEAN})
    assert_right(ilt.reconstruct(frame, **FIT), np.diag(ERRORS**2))
    with pytest.raises(ilt.InputError, match="row 4, t/a = 2: the value is missing"):
        ilt.reconstruct(np.ma.masked_equal(SAMPLES, SAMPLES[3, 2]), **FIT)
    with pytest.raises(ilt.InputError, match="flat list"):
        ilt.reconstruct(list(enumerate(gvar.gvar(MEAN, ERRORS))), **FIT)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("about 1.0013 0.5012 0.2508\n1.002 0.503 0.251\n0.998 0.499 0.248\n", "line 1 is not"),
        ("cfg,t,value\n1,0,\n1,1,\n2,0,\n2,1,\n", "names 3 columns, but line 2 has 2"),
    ],
)
def test_damage_at_the_top_is_no_title(text, cause, tmp_path):
    (path := tmp_path / "c.txt").write_text(text)
    with pytest.raises(ilt.InputError, match=cause):
        ilt.reconstruct(path, omega="0.5", alpha="1e-4", tmax=2)
