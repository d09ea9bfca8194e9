"""The lattice with a first time, a weight, a sharp cut, and a tail."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import precise_ilt as ilt
from precise_ilt.arithmetic.balls import precision
from precise_ilt.arithmetic.legendre import plan
from precise_ilt.catalogue.quantity import find
from precise_ilt.lattice import cutoff
from precise_ilt.lattice.hilbert import Hilbert
from precise_ilt.lattice.vectors import Energies, Times
from tests.helpers import PI_60, SHARED, as_mpf, assert_encloses, reference_lines, rounded

pytestmark = pytest.mark.filterwarnings("ignore::precise_ilt.ReconstructionWarning")
SHAPES = {
    "gaussian": lambda x: np.exp(-x * x / 2) / np.sqrt(2 * np.pi) * 4,
    "cauchy": lambda x: 4 / np.pi / (1 + x * x),
    "step": lambda x: np.exp(-np.logaddexp(0, x)),
}


def without_eigenfunctions(ts, alpha, tmin, weight, kernel=None, omega=0.5):
    """For a = 1 and σ = 1/4, in binary64: A = BBᵀ by the trapezoid rule in log ω."""
    step = 1 / 16 if kernel else 1 / 5
    w = np.exp(np.arange(-52, 27 if kernel == "cauchy" else 5, step))
    root, damping = np.sqrt(step * w), tmin - weight / 2
    sources, amounts = (
        (w, step * w * SHAPES[kernel](4 * (w - omega))) if kernel else (np.array([omega]), 1)
    )
    amounts = amounts * np.exp(np.minimum(300, (weight - tmin) * sources))
    metric = np.outer(root, root) * np.exp(-damping * (w[:, None] + w)) / -np.expm1(-w[:, None] - w)
    overlap = root * np.exp(-damping * w) * (amounts / -np.expm1(-w[:, None] - sources)).sum(1)
    n = np.array(ts)[:, None] - tmin
    f = (amounts * np.exp(-n * sources)).sum(1)
    columns = root * np.exp(-(n + damping) * w)
    return (f - columns @ np.linalg.solve(metric + alpha * np.eye(len(w)), overlap)) / alpha


def integrand(s, n, x, shift, damping):
    mu, z = mpmath.mpc(0.5, s), 1 / mpmath.expm1(x)
    measure = (
        2
        * s
        * mpmath.tanh(mpmath.pi * s)
        * abs(mpmath.gamma(shift - 1 + mu) / mpmath.gamma(shift)) ** 2
    )
    both = mpmath.hyp3f2(-n, mu, 1 - mu, 1, shift, 1) * mpmath.hyp2f1(mu, 1 - mu, shift, -z)
    return measure * both.real * z * mpmath.exp((1 - damping) * x)


@pytest.mark.parametrize("line", reference_lines("domains.jsonl"))
def test_reference_values(line):
    value = find(line["quantity"]).function(**line["args"], digits=line["digits"])
    assert Decimal(str(value)) == rounded(line["value"], line["digits"])


@settings(max_examples=25)
@given(
    tmin=st.sampled_from([0, 1, 2, 7, 40]),
    excess=st.sampled_from(["0", "1/2", "1/3", "1", "5/2", "0.5000001", "6"]),
    alpha=st.sampled_from(["0.001", "3.1", "3.2", "1000"]),
    omega=st.sampled_from([0.03125, 0.5, 3]),
)
def test_against_a_solve_with_no_eigenfunction(tmin, excess, alpha, omega):
    weight, ts = 2 * tmin - 1 - Fraction(excess), [tmin, tmin + 1, tmin + 9]
    point = {"t": ts, "omega": omega, "alpha": alpha, "tmin": tmin, "weight": weight}
    ours = ilt.table("lattice-coefficients", **point, digits=12).to_numpy()
    truth = without_eigenfunctions(ts, float(alpha), tmin, float(weight), omega=omega)
    np.testing.assert_allclose(ours, truth, atol=1e-8 * abs(truth).max(), rtol=0)


@pytest.mark.parametrize(
    ("kernel", "tmin", "weight"),
    [
        ("gaussian", 3, 5),
        ("step", 2, 2.5),
        ("cauchy", 1, 1),
        ("gaussian", 0, -1.25),
        ("step", 9, 0),
    ],
)
def test_smeared_against_a_solve_with_no_eigenfunction(kernel, tmin, weight):
    ts, point = [tmin, tmin + 5], {"omega": 0.5, "tmin": tmin, "weight": weight, "sigma": 0.25}
    ours = ilt.table("lattice-coefficients", t=ts, alpha="0.01", kernel=kernel, **point, digits=9)
    np.testing.assert_allclose(ours, without_eigenfunctions(ts, 0.01, tmin, weight, kernel), 1e-7)


def test_a_loop_over_times_keeps_each_point_apart():
    for tmin, alpha in (1, 0.25), (1, 0.5), (2, 0.5):
        ts, point = [2, 64, 65, 66, 130], {"kernel": "gaussian", "sigma": 0.25, "tmin": tmin}
        ours = [float(ilt.lattice_coefficients(t, 0.5, alpha, **point, digits=9)) for t in ts]
        truth = without_eigenfunctions(ts, alpha, tmin, 0, "gaussian")
        np.testing.assert_allclose(ours, truth, 1e-7)


@pytest.mark.parametrize(
    ("tmin", "weight", "alpha"), [(1, 0, "1e-6"), (2, "2.5", "3"), (20, 0, "1e-30")]
)
def test_the_sharp_cut_against_quadrature(mp, tmin, weight, alpha):
    mp.dps = 18
    shift, damping = 2 * tmin - mp.mpf(weight), tmin - mp.mpf(weight)
    truth = mp.quad(
        lambda s: integrand(s, 2, 3, shift, damping) * mp.cosh(mp.pi * s) / mp.pi,
        mp.linspace(0, mp.acosh(mp.pi / mp.mpf(alpha)) / mp.pi, 5),
        method="gauss-legendre",
    )
    point = {"tmin": tmin, "weight": weight, "regulator": "cutoff", "digits": 12}
    assert ilt.lattice_coefficients(tmin + 2, 3, alpha, **point).as_decimal() == rounded(truth, 12)


def test_the_smeared_cut_is_the_integral_of_the_plain_one():
    point = {
        "t": 3,
        "alpha": "1e-3",
        "tmin": 2,
        "weight": "0.5",
        "regulator": "cutoff",
        "digits": 10,
    }
    omegas = np.exp(np.arange(-54, 3, 0.25))
    omegas = omegas[omegas > 1e-12]
    plain = ilt.table(
        "lattice-coefficients", omega=[f"{x:.16e}" for x in omegas], **point
    ).to_numpy()
    smeared = ilt.lattice_coefficients(omega=1, kernel="(1+w)*exp(-w^2)", **point)
    assert float(smeared) == pytest.approx(
        plain @ (omegas * (1 + omegas) * np.exp(-(omegas**2))) / 4, 1e-4
    )


def test_the_cut_ends_at_pi():
    below, above = PI_60[:32], PI_60[:30] + "8"
    assert ilt.lattice_delta("0.5", "0.7", above, regulator="cutoff").exact
    # As s₀ → 0 the integral is (2π²/3) s₀³ · (π/4) · G/π, with G the transform at s = 0.
    with mpmath.workdps(70):
        end = mpmath.acosh(mpmath.pi / mpmath.mpf(below)) / mpmath.pi
        truth = integrand(end, 0, 1, 2, 1) * end / 3 / mpmath.pi
        assert ilt.lattice_coefficients(
            1, 1, below, regulator="cutoff", digits=20
        ).as_decimal() == rounded(truth, 20)


def test_a_coarse_cut_still_encloses(mp):
    matrix = Hilbert(mpq(5, 2), mpq(1))
    sides, alpha = (Energies([mpq(3)], matrix), Times([2], matrix)), mpq(1, 1000)
    mp.dps = 20
    end = mp.acosh(1000 * mp.pi) / mp.pi
    truth = mp.quad(lambda s: integrand(s, 2, 3, 2.5, 1), [0, 1, end], method="gauss-legendre")
    with precision(100):
        rule = plan(cutoff._majorant(*sides, cutoff.last_mode(alpha), True), mpq(0), mpq(1), -6)
        value = cutoff.by_rule(alpha, *sides, rule, True, 200)[0, 0]
    assert abs(as_mpf(value) - truth) > 1e-17
    assert_encloses(value, truth, 0.01)


@given(
    st.sampled_from(["1", "1.25", "1.5", "7/3", "9", "60.1"]),
    st.floats(0.01, 300),
    st.integers(0, 6),
)
def test_lemma_7_for_any_shift(shift, sigma, half_depth):
    with precision(100), mpmath.workdps(30):
        e = Hilbert(mpq(Fraction(shift)), mpq(0)).weight_envelope(2 * half_depth)
        bound = as_mpf(e.size * (sigma + e.offset) ** e.degree * (-e.rate * sigma).exp())
        s, x = mpmath.mpc(sigma, 2 * half_depth), as_mpf(Fraction(shift)) - 0.5
        gammas = mpmath.gamma(x + 1j * s) * mpmath.gamma(x - 1j * s) / mpmath.gamma(x + 0.5) ** 2
        assert abs(2 * s * mpmath.tanh(mpmath.pi * s) * gammas) <= bound


def test_the_shifted_bases_are_a_laplace_pair():
    point = {"s": "0.8", "a": "0.5", "shift": "10/3"}
    vector = ilt.table("lattice-time-basis", t="0:60:0.5", **point).to_numpy()
    total = 0.5 * vector @ np.exp(-0.7 * 0.5 * (np.arange(121) + 5 / 3))
    energy = float(ilt.lattice_energy_basis(omega="0.7", **point))
    assert total == pytest.approx(energy * np.sqrt(np.pi / np.cosh(0.8 * np.pi)), 1e-12)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"weight": "1.5"}, "at most 2 tmin - a = 1"),
        ({"tmin": 4}, "at least tmin = 4"),
        ({"tmin": 0}, "at most 2 tmin - a = -1"),
        ({"weight": -1000}, "from 1 to 256"),
        ({"tmin": 2, "weight": 3, "kernel": "cauchy", "sigma": 1}, "lower the weight"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(ilt.InputError, match=message):
        ilt.lattice_coefficients(**{"t": 3, "omega": 1, "alpha": 1} | changes)


def one_state(**options):
    exact = np.exp(-0.5 * np.arange(9))
    samples = exact * (1 + np.random.default_rng(0).normal(0, 1e-4, (30, 9)))
    result = ilt.reconstruct(
        samples, omega="0.5", alpha="0.001", tmin=2, tmax=8, weight=1, **options
    )
    return samples.mean(0), result


def test_the_tail_is_the_sum_over_all_later_times():
    mean, result = one_state(tail="0.5", digits=6)
    t = np.arange(2, 90)
    g = without_eigenfunctions(t, 0.001, 2, 1)
    tails = [g[7:] @ np.exp(-mass * (t[7:] - 8)) * mean[8] for mass in (0.5, 0.505)]
    (row,) = result
    assert float(row.tail) == pytest.approx(tails[0], abs=1e-7)
    assert float(row.tail_shift) == pytest.approx(tails[1] - tails[0], abs=1e-7)
    assert float(row.value) == pytest.approx(g[:7] @ mean[2:] + tails[0], abs=1e-7)
    assert "tail" not in " ".join(result.warnings)


def test_a_cut_that_spoils_the_result_suggests_the_mass():
    for words, options in ("give --tail ", {}), ("falls at the rate ", {"tail": "0.4"}):
        suggested = " ".join(one_state(**options)[1].warnings).partition(words)[2].partition(",")[0]
        assert float(suggested) == pytest.approx(0.5, abs=1e-4)


@pytest.mark.skipif(not SHARED.exists(), reason="no real data")
def test_the_method_of_the_paper_on_real_data():
    point = {"omega": "0.4", "kernel": "gaussian", "sigma": "0.15", "alpha": "auto"}
    (row,) = ilt.reconstruct(
        SHARED / "data" / "etas.data", period=64, tmin=2, tmax=20, tail="0.4162", **point
    )
    assert abs(float(row.value) - 0.1262) < row.total_error < 0.02
