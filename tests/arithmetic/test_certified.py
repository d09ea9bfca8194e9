import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import gmpy2
import mpmath
import pytest

import precise_ilt as ilt
from tests.helpers import as_mpf, rounded


def one_slice(digits):
    """With one time slice, g = 2e^(−ω)."""
    return ilt.finite_coefficients(t=1, omega=1, alpha=0, tmax=1, digits=digits)


def test_conversions(mp):
    g, truth = one_slice(40), 2 / mpmath.e
    assert g.as_decimal() == rounded(truth, 40)
    assert float(g) == float(truth)
    assert mpmath.mpf(g) == mpmath.mpf(str(g)) == mpmath.mpmathify(g)
    assert g.radius == Fraction(5, 10**41)
    assert as_mpf(g.lower) < truth < as_mpf(g.upper)
    assert g.bounds == (g.as_fraction() - g.radius, g.as_fraction() + g.radius)
    assert (f"{g}", f"{g:.3f}") == (str(g), "0.736")
    assert pickle.loads(pickle.dumps(g)) == g
    assert repr(one_slice(3)) == "Certified('7.36e-1', digits=3)"


def test_complex_values(mp):
    z = ilt.CertifiedComplex(ilt.Certified("1.5", 2, exact=True), ilt.Certified("-2.5e+1", 2))
    assert str(z) == "(1.5 - 2.5e+1j)"
    assert complex(z) == mpmath.mpc(z) == 1.5 - 25j
    assert z.radius == Fraction(1, 2)


def test_the_callers_precision_neither_matters_nor_changes(monkeypatch):
    arguments = {"t": "1:3", "omega": "log:0.1:2:3", "alpha": "1e-5"}
    expected = ilt.table(ilt.lattice_coefficients, **arguments)
    monkeypatch.setattr(flint.ctx, "prec", 7)
    with mpmath.workprec(9), gmpy2.context(precision=5, round=gmpy2.RoundUp):
        assert ilt.table(ilt.lattice_coefficients, **arguments) == expected
        assert (flint.ctx.prec, mpmath.mp.prec, gmpy2.get_context().precision) == (7, 9, 5)


def test_threads_at_different_precisions():
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(one_slice, range(1, 400, 3)))
    with mpmath.workdps(450):
        assert all(g.as_decimal() == rounded(2 / mpmath.e, g.digits) for g in results)


@pytest.mark.parametrize("digits", [0, 10**10, "many", 2.5, None])
def test_bad_digits(digits):
    with pytest.raises(ilt.InputError, match="digits must be a whole number from 1 to 2000"):
        one_slice(digits)


def test_astronomically_small_values_do_not_exhaust_memory():
    peak = {"model": "peaks", "omega": 1, "kernel": "gaussian", "sigma": "1e-6", "digits": 20}
    value = ilt.model_density(peaks="1@2", **peak)
    with mpmath.workdps(40):
        assert abs(mpmath.mpf(value) / mpmath.npdf(2, 1, mpmath.mpf("1e-6")) - 1) < 1e-19
    with pytest.raises(OverflowError, match="too long as a fraction"):
        value.as_fraction()
    with pytest.raises(ilt.InputError, match="further from 1"):
        ilt.model_density(peaks="1@1e20", **peak)
