"""The eigenvalues and eigenvectors of the finite Hilbert matrix."""

from fractions import Fraction
from itertools import pairwise

import pytest
from flint import arb, fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.finite.spectrum import Tridiagonal
from precise_ilt.quantities.hilbert import finite_hilbert_eigenvector, hilbert_spectrum
from tests.helpers import assert_encloses, rounded
from verification.independent import evaluate


@pytest.mark.parametrize("size", [2, 3, 16])
@pytest.mark.parametrize("name", ["hilbert-spectrum", "finite-hilbert-eigenvector"])
def test_against_a_dense_solver(name, size):
    components = {"n": range(size)} if "vector" in name else {}
    for row in ilt.table(name, size=size, k=range(1, size + 1), digits=20, **components):
        arguments = {key: x for key, x in row.items() if key != "value"}
        assert row.value.as_decimal() == rounded(evaluate(name, digits=30, **arguments), 20)


def test_size_128_has_the_trace_and_determinant(mp):
    size = 128
    table = ilt.table(hilbert_spectrum, size=size, k=range(1, size + 1), digits=40)
    values = [mp.mpf(value) for value in table.values]
    assert all(one > other for one, other in pairwise(values))
    times = range(1, size + 1)
    cauchy = mp.fprod(mp.mpf(abs(i - j) or 1) / (i + j) for i in times for j in times)
    assert abs(mp.fprod(values) / cauchy - 1) < 1e-37
    assert abs(mp.fsum(values) - mp.harmonic(size) / 2) < 1e-38


@given(st.integers(2, 40), st.data())
def test_lemma_23(size, data):
    """The vectors that come from L are eigenvectors of H, with k − 1 changes of sign."""
    k = data.draw(st.integers(1, size))
    table = ilt.table(finite_hilbert_eigenvector, size=size, k=k, n=range(size), digits=90)
    vector = [value.as_fraction() for value in table.values]
    value = hilbert_spectrum(size, k, digits=90).as_fraction()
    assert vector[0] > 0
    assert sum(one * other < 0 for one, other in pairwise(vector)) == k - 1
    assert abs(sum(v * v for v in vector) - 1) < 1e-88
    for n in range(size):
        image = sum(v / (n + m + 2) for m, v in enumerate(vector))
        assert abs(image - value * vector[n]) < 1e-88


def test_lemma_24(mp):
    """Only a ball that holds the k-th eigenvalue alone is accepted. Here they are 2, 2 ± √2."""
    matrix = Tridiagonal([2, 2, 2], [1, 1])
    with precision(100):
        assert_encloses(matrix.isolate(1, arb(0.58), arb(0.01)), 2 - mp.sqrt(2), 0.011)
        assert_encloses(matrix.isolate(2, arb(2), arb(1e-20)), 2, 2e-20)
        for k, guess, radius in (2, 0.58, 0.01), (1, 0.5, 0.01), (1, 1.4, 0.9), (1, 1.25, 0.75):
            assert not matrix.isolate(k, arb(guess), arb(radius)).is_finite()


def test_many_digits_bracket_a_root_of_the_determinant():
    size = 6
    matrix = fmpq_mat([[fmpq(1, n + m + 2) for m in range(size)] for n in range(size)])
    ends = hilbert_spectrum(size, size, digits=10_000).bounds
    low, high = (matrix.charpoly()(fmpq(x.numerator, x.denominator)) for x in ends)
    assert low * high < 0


def test_size_one_is_exact():
    assert hilbert_spectrum(1, 1).bounds == (Fraction(1, 2), Fraction(1, 2))
    assert finite_hilbert_eigenvector(1, 1, 0).bounds == (1, 1)


@pytest.mark.parametrize(
    ("size", "k", "n", "reason"),
    [(4, 5, 0, "k must"), (4, 0, 0, "k must"), (4, 1, 4, "n must"), (1025, 1, 0, "size must")],
)
def test_out_of_domain(size, k, n, reason):
    with pytest.raises(ilt.InputError, match=reason):
        finite_hilbert_eigenvector(size, k, n)
