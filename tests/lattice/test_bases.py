"""The closed forms and the bases, against the independent implementation and exact values."""

import math
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.catalogue.quantity import CATALOGUE
from precise_ilt.quantities import hilbert, metrics
from tests.helpers import rounded
from verification.independent import evaluate

FREQUENCIES = ["-1000.1", "-1e-6", "1.3"]


def assert_correctly_rounded(name, digits=20, **arguments):
    result = CATALOGUE[name].function(digits=digits, **arguments)
    truth = evaluate(name, digits=digits + 10, **arguments)
    parts = [result.real, result.imag] if CATALOGUE[name].is_complex else [result]
    for part, expected in zip(parts, (truth.real, truth.imag), strict=False):
        assert part.as_decimal() == rounded(expected, digits)


@pytest.mark.parametrize("s", FREQUENCIES)
@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("eigenvalue", {}),
        ("lattice-norm", {}),
        *(("mellin-factor", {"p": p}) for p in ("0", "3", "-1/2", "-2.3")),
        *(
            (f"mellin-{kind}", {"t": t})
            for kind in ("basis", "cos", "sin")
            for t in ("1e-40", "1.000001", "1e40")
        ),
        ("dual-hahn", {"n": 300}),
        ("dual-hahn", {"n": 9, "hahn_a": "-7/3", "hahn_b": "1/3", "hahn_c": "4.1"}),
        *(("hilbert-eigenvector", {"n": n}) for n in (0, 1, 300)),
        *(("lattice-time-basis", {"t": t, "a": "0.2"}) for t in (0, 30)),
        *(("lattice-energy-basis", {"omega": x, "a": "0.5"}) for x in ("2e-8", "4.7", "4.9", 200)),
    ],
)
def test_at_the_edges(name, arguments, s):
    assert_correctly_rounded(name, s=s, **arguments)


@pytest.mark.parametrize("omega", ["0", "1e-40", "0.7", "1e4"])
def test_metrics(omega):
    assert_correctly_rounded("lattice-metric", omega=omega, omega2="1e-8", a="0.3")
    for tmax in "1e-40", "4", "1e40", "inf":
        assert_correctly_rounded("continuum-metric", omega=omega, omega2="3e-8", tmax=tmax)


@settings(max_examples=25)
@given(st.fractions(-40, 40, max_denominator=999), st.integers(0, 60), st.integers(1, 40))
def test_lemma_21(s, n, digits):
    """The short forms of the two bases equal the printed ones."""
    assert_correctly_rounded("lattice-time-basis", digits, s=s, t=n)
    assert_correctly_rounded("lattice-energy-basis", digits, s=s, omega=Fraction(n + 1, 13))


@given(st.integers(0, 8), st.lists(st.integers(-12, 12), min_size=4, max_size=4))
def test_lemma_22(n, quarters):
    """The recurrence gives the defining sum exactly, also where (a + b)ₙ vanishes."""
    s, a, b, c = (Fraction(x, 4) for x in quarters)
    terms = (
        (-1) ** k
        * math.comb(n, k)
        * math.prod((a + j) ** 2 + s * s for j in range(k))
        * math.prod((a + b + j) * (a + c + j) for j in range(k, n))
        for k in range(n + 1)
    )
    result = hilbert.dual_hahn(n, s, hahn_a=a, hahn_b=b, hahn_c=c, digits=60)
    assert result.exact
    assert result.as_fraction() == sum(terms)


def test_lemma_20():
    """Every zero and every rational value is exact."""
    zeros = [
        ilt.mellin_sin(0, 7),
        ilt.mellin_sin(7, 1),
        ilt.mellin_basis(0, 7).imag,
        ilt.mellin_basis(7, 1).imag,
        ilt.mellin_factor(0, p="-1.2").imag,
        hilbert.lattice_time_basis(0, 5),
        hilbert.lattice_energy_basis(0, "0.5"),
        hilbert.dual_hahn(1, "0.1", hahn_a=0, hahn_b="0.1", hahn_c="0.1"),
    ]
    assert {(str(zero), zero.exact) for zero in zeros} == {("0", True)}
    factorial = ilt.mellin_factor(0, p="100.5", digits=140).real
    assert (factorial.as_fraction(), factorial.exact) == (math.factorial(100), True)
    assert metrics.continuum_metric(0, 0, tmax="0.3").radius == 0


def test_ties_go_to_even():
    assert str(metrics.continuum_metric("0.5", "0.3", digits=2)) == "1.2"
    assert str(hilbert.dual_hahn(1, "0.1", digits=2)) == "1.7"  # 7/4 − s² = 1.74
    assert str(hilbert.dual_hahn(1, "0.1", hahn_c="1.11", digits=2)) == "1.4"  # 1.35


def test_metric_just_below_a_tie():
    """1/(ω + ω₂) = 0.35 rounds up, and anything less rounds down."""
    assert str(metrics.continuum_metric("10/7", "10/7", tmax=10_000, digits=1)) == "3e-1"
    assert str(metrics.continuum_metric("10/7", "10/7", tmax="1e40", digits=1)) == "3e-1"


@pytest.mark.parametrize("infinity", ["inf", None, math.inf, mpmath.inf])
def test_infinite_tmax(infinity):
    assert metrics.continuum_metric(1, 3, tmax=infinity).as_fraction() == Fraction(1, 4)


@pytest.mark.parametrize("grid", ["1:2,inf", [1, 2, math.inf]])
def test_infinite_tmax_in_a_table(grid, tmp_path):
    table = ilt.table("continuum-metric", omega=1, omega2=1, tmax=grid, digits=3)
    assert [str(value) for value in table.values] == ["4.32e-1", "4.91e-1", "5.00e-1"]
    table.save(tmp_path / "metric.csv")
    assert ilt.read_table(tmp_path / "metric.csv") == table


@pytest.mark.parametrize("s", ["1e-6", "1000"])
def test_last_index_by_two_recurrences(s, mp):
    n = 10_000
    polynomial = mp.mpf(hilbert.dual_hahn(n, s, digits=40))
    expected = polynomial * mp.pi / (mp.cosh(mp.pi * mp.mpf(s)) * mp.fac(n) * mp.fac(n + 1))
    assert hilbert.hilbert_eigenvector(n, s).as_decimal() == rounded(expected, 30)


def test_energy_basis_where_its_series_cancels_most(mp):
    """G = Σ q^(n+1) F_n, whose terms at aω = 3 have died out by n = 7,000."""
    s = 10_000
    vector = ilt.table("hilbert-eigenvector", n="0:7000", s=s, digits=2100).values
    with mp.workdps(2100):
        q = mp.exp(-3)
        total = q * mp.polyval([mp.mpf(x) for x in reversed(vector)], q)
        expected = total * mp.sqrt((s * s + 0.25) * s * mp.sinh(2 * mp.pi * s)) / mp.pi
    assert hilbert.lattice_energy_basis(s, 3).as_decimal() == rounded(expected, 30)


def test_ten_thousand_digits():
    assert_correctly_rounded("mellin-sin", 10_000, s=1000, t="1e-40")


@pytest.mark.parametrize(
    ("name", "axis", "grid"),
    [
        ("dual-hahn", "n", "40,0,7"),
        ("hilbert-eigenvector", "n", "40,0,7"),
        ("lattice-time-basis", "t", "40,0,7"),
        ("lattice-energy-basis", "omega", "3,1e-8,1,2,0.5,4,50"),
    ],
)
def test_tables_match_single_values(name, axis, grid):
    for row in ilt.table(name, s="-1000,0,1e-50,2", **{axis: grid}):
        assert row.value == CATALOGUE[name].function(s=row.s, **{axis: row[axis]})


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("lattice-norm --s 0", "pole"),
        ("lattice-norm --s 1e-2000", "at least 1e-1000"),
        ("mellin-factor --s 0 --p -1.5", "pole"),
        ("continuum-metric --omega 0 --omega2 0", "diverges"),
        ("continuum-metric --omega 1 --omega2 1 --tmax 0,inf", "tmax must be"),
        ("lattice-metric --omega 0 --omega2 0", "diverges"),
        ("lattice-metric --omega 1e50 --omega2 1", "at most 1e9"),
        ("lattice-time-basis --s 1 --t 0.5", "multiple of a"),
        ("dual-hahn --n 10000 --s 1e-500", "lower n"),
    ],
)
def test_out_of_domain(cli, line, reason):
    status, output, message = cli(f"table {line}")
    assert (status, output) == (2, "")
    assert reason in message
