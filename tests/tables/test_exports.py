"""Exports hold the bits that MPFR gives, also after a compiler has read them."""

import re
import shutil
import subprocess
import sys

import gmpy2
import h5py
import numpy as np
import pytest

import precise_ilt as ilt

# At the last values of s the binary formats underflow, one after the other.
POINTS = "0", "0.1", "1", "30", "230", "3620", "4000"
WIDTHS = pytest.mark.parametrize("width", [32, 64, 128])


def expected(width):
    """π/cosh πs, rounded by MPFR."""
    with gmpy2.context(precision=500):
        pi = gmpy2.const_pi()
        values = [pi / gmpy2.cosh(pi * gmpy2.mpq(s)) for s in POINTS]
    return [gmpy2.mpq(gmpy2.ieee(width).plus(value)) for value in values]


def decoded(bits, width):
    fraction_bits, bias = {32: (23, 127), 64: (52, 1023), 128: (112, 16383)}[width]
    exponent, fraction = divmod(bits % 2 ** (width - 1), 2**fraction_bits)
    sign = -1 if bits >> (width - 1) else 1
    if exponent == 2 * bias + 1:
        return sign * float("inf")
    significand = fraction + (exponent > 0) * 2**fraction_bits
    return sign * significand * gmpy2.mpq(2) ** (max(exponent, 1) - bias - fraction_bits)


def export(cli, path, width, digits=30):
    line = f"table eigenvalue --s {','.join(POINTS)} --binary binary{width} --digits {digits} -o"
    status, _, messages = cli(line, path, "--name", "ref")
    assert status == 0
    assert f"warning: underflow in binary{width}" in messages


def overflowing(path, width):
    """S_n(s²) for these n is huge, of either sign."""
    table = ilt.table("dual-hahn", n="2000,2001", s=10000)
    with pytest.warns(ilt.RangeWarning, match="overflow.*2 of 2 rows"):
        table.save(path, binary=f"binary{width}", name="ref")


def run_compiled(folder, compiler, *words):
    if not shutil.which(compiler):
        pytest.skip(f"no {compiler}")
    subprocess.run([compiler, "-Wall", "-Werror", *words, "-o", "main"], cwd=folder, check=True)
    return subprocess.run([folder / "main"], capture_output=True, check=True).stdout


def from_memory(content, width):
    size = width // 8
    words = (content[i : i + size] for i in range(0, len(content), size))
    return [decoded(int.from_bytes(word, sys.byteorder), width) for word in words]


@WIDTHS
def test_c(cli, tmp_path, width):
    (tmp_path / "main.c").write_text(
        '#include <stdio.h>\n#include "ref.h"\n#include "ref.h"\n'
        "int main(void) { fwrite(ref_value, sizeof *ref_value, REF_ROWS, stdout); }\n"
    )
    export(cli, tmp_path / "ref.h", width)
    assert from_memory(run_compiled(tmp_path, "gcc", "main.c"), width) == expected(width)
    overflowing(tmp_path / "ref.h", width)
    assert from_memory(run_compiled(tmp_path, "gcc", "main.c"), width) == [np.inf, -np.inf]


@WIDTHS
def test_fortran(cli, tmp_path, width):
    (tmp_path / "main.f90").write_text(
        f"use ref\nprint '(z{width // 4}.{width // 4})', ref_value(1:ref_rows)\nend\n"
    )

    def values():
        words = "-std=f2008", "-Wno-underflow", "ref.f90", "main.f90"
        return [
            decoded(int(x, 16), width) for x in run_compiled(tmp_path, "gfortran", *words).split()
        ]

    export(cli, tmp_path / "ref.f90", width)
    assert values() == expected(width)
    overflowing(tmp_path / "ref.f90", width)
    assert values() == [np.inf, -np.inf]


def test_text_columns_compile(tmp_path):
    peaks = " ".join(f"1@0.{k}1" for k in range(40))
    table = ilt.table("model-correlator", model="peaks", peaks=peaks, t=1)
    table.save(tmp_path / "ref.f90", name="ref")
    (tmp_path / "main.f90").write_text("use ref\nprint '(a)', ref_peaks(1)\nend\n")
    printed = run_compiled(tmp_path, "gfortran", "-std=f2008", "ref.f90", "main.f90")
    assert sorted(printed.decode().split()) == sorted(peaks.split())


@WIDTHS
def test_julia(cli, tmp_path, width):
    export(cli, tmp_path / "ref.jl", width)
    literals = re.findall(r"0x[^\",]*", (tmp_path / "ref.jl").read_text().partition("value = ")[2])
    assert [gmpy2.mpq(gmpy2.mpfr(x, 200, 16)) for x in literals] == expected(width)


@WIDTHS
@pytest.mark.parametrize(("ending", "load"), [("npz", np.load), ("h5", h5py.File)])
@pytest.mark.parametrize("digits", [2, 45])
def test_arrays(cli, tmp_path, width, ending, load, digits):
    path = tmp_path / f"ref.{ending}"
    export(cli, path, width, digits)
    first = path.read_bytes()
    with load(path) as arrays:
        if width == 128:
            values = [decoded(int(a) << 64 | int(b), 128) for a, b in arrays["value_bits"][()]]
        else:
            values = [gmpy2.mpq(float(x)) for x in arrays["value"][()]]
    assert values == expected(width)
    export(cli, path, width, digits)
    assert path.read_bytes() == first
    assert cli(f"check --ulps 0.5 --binary binary{width}", path)[0] == 0


def test_no_rounding_through_the_decimal(tmp_path):
    """The value lies just above a tie of binary32, and its 30 digits are that tie."""
    value = 1 + gmpy2.mpq(1, 2**24) + gmpy2.mpq(1, 10**50)
    table = ilt.table("continuum-metric", omega=1 / value / 2, omega2=1 / value / 2)
    table.save(tmp_path / "ref.npz", binary="binary32")
    with np.load(tmp_path / "ref.npz") as arrays:
        assert float(arrays["value"][0]) == 1 + 2**-23


@pytest.mark.parametrize(
    "options",
    [
        "--name x;y --format c",
        "--binary binary16 --format c",
        "--binary binary32",
        "--name wp --format f90",
    ],
)
def test_bad_options_leave_the_file_alone(cli, tmp_path, options):
    (path := tmp_path / "old").write_text("old")
    assert cli(f"table eigenvalue --s 1 {options} -o", path)[0] == 2
    assert path.read_text() == "old"


@pytest.mark.parametrize(
    ("name", "ending"), [("double", "h"), ("size", "h"), ("float64", "jl"), ("wp", "f90")]
)
def test_a_name_that_the_language_needs_is_refused(cli, tmp_path, name, ending):
    status, _, message = cli(
        f"table mellin-cos --s 1 --t 2 --name {name} -o", tmp_path / f"a.{ending}"
    )
    assert status == 2 and "choose another name" in message
    assert cli(f"table eigenvalue --s 1 --name {name} -o", tmp_path / "a.h")[0] == 0


@pytest.mark.parametrize("name", ["merge", "transfer", "real"])
def test_fortran_takes_the_name_of_an_intrinsic(tmp_path, name):
    with pytest.warns(ilt.RangeWarning):
        ilt.table("dual-hahn", n=2000, s=10000).save(
            tmp_path / "a.f90", binary="binary128", name=name
        )
    (tmp_path / "main.f90").write_text(f"program p\nuse {name}\nprint *, {name}_value\nend\n")
    assert b"Inf" in run_compiled(
        tmp_path, "gfortran", "-Wno-intrinsic-shadow", "a.f90", "main.f90"
    )


def test_fortran_takes_a_long_cell(tmp_path):
    peaks = " ".join(f"1.{k:020}1@{k + 1}" for k in range(900))
    table = ilt.table("model-correlator", model="peaks", peaks=peaks, t=1)
    table.save(tmp_path / "a.f90", name="ref")
    (tmp_path / "main.f90").write_text("program p\nuse ref\nprint '(a)', ref_peaks(1)\nend\n")
    output = run_compiled(tmp_path, "gfortran", "-std=f2008", "a.f90", "main.f90")
    assert output.decode().strip() == table[0].peaks


def test_an_undecided_export_cannot_rebuild_its_covariance(tmp_path):
    table = ilt.table(
        "finite-coefficients", t=1, omega=1, alpha=1, tmax=1, covariance=[[2]], digits=5
    )
    with pytest.raises(ilt.InputError, match="make it with 26 digits"):
        table.save(tmp_path / "a.h")


def test_the_command_keeps_its_covariance_for_an_export(cli, tmp_path):
    (tmp_path / "b.txt").write_text("2\n")
    table = "table finite-coefficients --t 1 --omega 1 --alpha 1 --tmax 1 --digits 5 --covariance"
    assert cli(table, tmp_path / "b.txt", "-o", tmp_path / "g.npz")[0] == 0
    with gmpy2.context(precision=200):
        assert np.load(tmp_path / "g.npz")["value"].item() == float(gmpy2.exp(-1) / 2.5)
