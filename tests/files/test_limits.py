"""A bad or huge file gets its true cause from every reader. Quadratic work would not end here."""

import bz2
import gzip
import io
import json
import re
import subprocess
import sys

import h5py
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.files import json_text, lines, memory
from precise_ilt.files.arrays import read_arrays
from precise_ilt.files.delimited import split_lines
from precise_ilt.files.matrix import read_matrix
from precise_ilt.files.numbers import is_number
from precise_ilt.plots import documents
from tests.helpers import ROOT
from verification import fuzz

READERS = {
    "check": fuzz.TARGETS["answers"].read,
    "correlator": fuzz.TARGETS["correlators"].read,
    "covariance": read_matrix,
}
FLOATS = str([1 / n for n in range(3, 4003)])


def refusal(read, content, tmp_path):
    (path := tmp_path / "file").write_bytes(fuzz.as_bytes(content))
    with pytest.raises(ilt.InputError) as caught:
        read(path)
    return str(caught.value).removeprefix(str(path))


def npz(**arrays):
    np.savez_compressed(file := io.BytesIO(), **arrays)
    return file.getvalue()


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def hdf5(fill):
    with h5py.File(content := io.BytesIO(), "w") as file:
        fill(file)
    return content.getvalue()


def declared(shape, **options):
    return hdf5(lambda file: file.create_dataset("value", shape, "f8", **options))


def all_linked(file):
    groups = [file.create_group(f"g{i}") for i in range(11)]
    for group in groups:
        group.update({f"l{i}": other for i, other in enumerate(groups)})


BAD = {
    "a list cut short": (lambda: FLOATS[:-30], r"\[ in line 1 is never closed"),
    "a keyed one": (lambda: f"k {FLOATS}\nk {FLOATS[:-30]}", "line 2 is never closed"),
    "a wrapped one": (lambda: "[1.0 2.0 3.0 4.0\n 5.0 6.0 7.0 8.0\n", "line 1 is never closed"),
    "a long line": (lambda: "1 2\n" + "1" * 5_000_002, "line 2 has more than 5,000,000 char"),
    "a wide line": (lambda: "1 " * 250_001, "250,001 cells"),
    "empty lines": (lambda: gzip.compress(b"\n" * 10**6) * 500, "more than 20,000,000 lines"),
    "an endless line": (lambda: gzip.compress(b"1" * 10**6) * 500, "line 1 has more than"),
    "endless zeros": (lambda: bz2.compress(bytes(10**6)) * 900, "not a text file"),
    "nested lists": (lambda: "[" * 700 + "1" + "]" * 700, "nested more than 30 deep"),
    "declared values": (lambda: declared((200_000, 100)), "declares 20,000,000 values"),
    "unwritten values": (lambda: declared((9_000, 100)), "none was ever written"),
    "a huge chunk": (lambda: declared((4,), chunks=(10**8,), maxshape=(None,)), "a chunk of"),
    "packed values": (lambda: npz(value=np.zeros(20_000_000, "i1")), "declares 20,000,000"),
    "empty rows": (lambda: npy(np.zeros((10**12, 0))), r"shape \(1000000000000, 0\)"),
    "link cycles": (lambda: hdf5(all_linked), "12 groups link to each other"),
}


@pytest.mark.parametrize("name", BAD)
def test_every_reader_names_the_cause(name, tmp_path):
    make, cause = BAD[name]
    content = make()
    for read in READERS.values():
        assert re.search(cause, refusal(read, content, tmp_path))


@pytest.mark.parametrize(
    ("reader", "line", "cause"),
    [
        ("check", "1 2\n", "no header names its 2 columns"),
        ("check", "# remark\n", "no rows of numbers in its first 100,000 lines"),
        ("correlator", "1\n", "3,000,000 values in a single column"),
        ("correlator", "1 2\n", "rows are all the same"),
        ("covariance", "1 2\n", "more than 100,000 lines"),
    ],
)
def test_millions_of_short_lines(reader, line, cause, tmp_path):
    assert cause in refusal(READERS[reader], line * 3_000_000, tmp_path)


@pytest.mark.parametrize("depth", [31, 700, 100_000])
@pytest.mark.parametrize("kind", ["table", "certificate", "check"])
@pytest.mark.parametrize("target", ["answers", "correlators", "documents"])
def test_nested_json(depth, kind, target, tmp_path):
    tree = '{"a":' * (depth - 2) + "1" + "}" * (depth - 2)
    text = (
        f'{{"format": "precise-ilt-{kind}", "obsdata": [], "description": {{"OBSDICT": {tree}}}}}'
    )
    read = ilt.check if (target, kind) == ("answers", "certificate") else fuzz.TARGETS[target].read
    assert "nested more than 30 deep" in refusal(read, text, tmp_path)


def test_json_at_its_limits(monkeypatch, tmp_path):
    assert json_text.parse_json(text := "[" * 30 + "]" * 30) == json.loads(text)
    monkeypatch.setattr(json_text, "MAX_ITEMS", 100)
    content = gzip.compress(b'{"t": [' + b"1," * 101)
    assert "at most 100 values" in refusal(READERS["check"], content, tmp_path)


@pytest.mark.parametrize("start", ["", "0x", "1(", "1`", "mpf(", "1/"])
def test_long_cells(start):
    for filler in "1", " ", "±", "+-", "1.", "0":
        assert not is_number(start + filler * (24_000 // len(filler)) + " x y")


@pytest.mark.parametrize(
    ("line", "cells"),
    [
        ("(1" + " " * 300_000 + "2", ["(1", "2"]),
        ("#" * 300_000 + " t", ["t"]),
        ("[1" + " " * 300_000 + ", 2]", ["1", "2"]),
    ],
    ids=["spaces", "marks", "list"],
)
def test_long_runs(line, cells):
    (found,) = split_lines(line)
    assert found.cells == cells


def test_long_field_of_a_result():
    with pytest.raises(ilt.InputError, match="no table or reconstruction"):
        documents.parse("# format: " + " ," * 300_000 + "x")


@given(st.text("1 \n", max_size=60), st.integers(1, 9))
def test_blocks_keep_the_numbers_of_lines(text, size):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lines, "_BLOCK", size)
        found = list(lines.numbered_lines(text))
    assert found == [(n, line) for n, line in enumerate(text.split("\n"), 1) if "1" in line]


def test_soft_links_that_multiply():
    def fill(file):
        file["s0"], file["data/c"] = h5py.SoftLink("/nowhere/.."), [1.0]
        file["data/s0"], file["self"] = h5py.SoftLink("."), h5py.SoftLink("/self")
        for i in range(1, 15):
            file[f"data/s{i}"] = h5py.SoftLink("/".join([f"s{i - 1}"] * 10))

    assert list(read_arrays(hdf5(fill))) == ["data/c"]


def test_only_the_array_that_is_used_counts():
    arrays = read_arrays(npz(huge=np.zeros(17_000_000, "i1"), small=[1, 2]))
    assert "huge" in arrays and arrays["small"].tolist() == [1, 2]


def test_one_observable_for_every_time(tmp_path):
    entry = {
        "type": "Obs",
        "value": [1],
        "data": [{"replica": [{"name": "A", "deltas": [[1, 0]]}]}],
    }
    saved = {"obsdata": [entry], "description": {"OBSDICT": {"c": ["DICTOBS0"] * 60}}}
    assert "for two times" in refusal(READERS["correlator"], json.dumps(saved), tmp_path)


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (lambda: "".join(f"{n} 0.5\n" for n in range(90_000)), "lines"),
        (lambda: npy(np.arange(300_000.0).reshape(-1, 10)), "an array of the shape"),
        (lambda: json.dumps({"obsdata": [0] * 400_000}), "its JSON"),
    ],
)
def test_memory_is_asked_for_first(content, what, monkeypatch, tmp_path):
    monkeypatch.setattr(memory, "free_memory", lambda: 20e6)
    found = refusal(READERS["correlator"], content(), tmp_path)
    assert what in found and "20 MB are left" in found


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_free_memory_heeds_ulimit():
    code = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9));"
        "from precise_ilt.files.memory import free_memory as free;"
        "before = free(); held = bytes(10**8); print(before, before - free())"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, cwd=ROOT).stdout
    before, taken = map(float, printed.split())
    assert 2e8 < before < 1e9 and taken == pytest.approx(1e8, rel=0.05)


@pytest.mark.parametrize("target", fuzz.TARGETS)
def test_seeds_of_the_fuzzer_are_read(target, tmp_path):
    """All but the arrays, which serve two targets: a seed that is refused explores little."""
    path, refused = tmp_path / "seed", []
    for seed in fuzz.TARGETS[target].seeds():
        path.write_bytes(fuzz.as_bytes(seed))
        try:
            fuzz.TARGETS[target].read(path)
        except ilt.InputError as error:
            refused += [str(error)] * isinstance(seed, str)
    assert refused == []


EXPORT = {"t": [1, 2], "value": [0.5, 0.2], "binary": "binary64", "quantity": "eigenvalue"}


@pytest.mark.parametrize(
    ("reader", "arrays", "cause"),
    [
        ("check", EXPORT | {"value_bits": [1.0, 2.0]}, "two unsigned words"),
        ("check", EXPORT | {"t_text": ["1", "2"], "binary": ["a", "b"]}, "binary"),
        ("correlator", {"c": np.zeros(3, [("re", "S2"), ("im", "f8")])}, "single configuration"),
    ],
)
def test_odd_arrays(reader, arrays, cause, tmp_path):
    assert cause in refusal(READERS[reader], npz(**arrays), tmp_path)


def test_half_a_surrogate_pair(tmp_path):
    texts = ["\ud800", "\\ud800", "\U0001d714"]
    assert json_text.parse_json(json.dumps(texts)) == ["\ufffd", *texts[1:]]
    table = json.loads(ilt.table("eigenvalue", s="1", digits=5).to_json())
    table["rows"][0]["value"] = "\ud800"
    assert "SHA-256" in refusal(ilt.read_table, json.dumps(table), tmp_path)
