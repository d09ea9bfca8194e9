"""The model problems, and the paper's claims on them."""

import mpmath
import pytest
import sympy

import precise_ilt as ilt
from tests.helpers import assert_correctly_rounded

PEAKS = {"model": "peaks", "peaks": "1@0.4 0.5@0.9"}
VECTOR = {"model": "power-law", "power": 2, "threshold": "0.3"}
FALLING = {"model": "power-law", "power": -1, "threshold": "0.3"}
RESONANCE = {"model": "resonance", "mass": "0.8", "width": "0.3", "threshold": "0.3"}
SMEARED = {"omega": "0.7", "kernel": "gaussian", "sigma": "0.3"}
W = sympy.Symbol("w")
MODELS = pytest.mark.parametrize("model", [PEAKS, VECTOR, RESONANCE], ids=lambda x: x["model"])


@MODELS
def test_exact_answers(model):
    for t in "1e-6", "3", "900":
        assert_correctly_rounded("model-correlator", 20, t=t, **model)
    assert_correctly_rounded("model-density", 15, q="1.5", **SMEARED, **model)
    assert_correctly_rounded(
        "model-density", 15, omega="0.1", kernel="step", sigma="0.001", **model
    )


@MODELS
def test_regulated_answers(model):
    point = {"omega": "0.7", "alpha": "1e-2", **model}
    assert_correctly_rounded("continuum-model-density", 7, 4, p=2, q=3, **point)
    assert_correctly_rounded(
        "lattice-model-density", 7, 4, a="0.5", kernel="step", sigma=1, **point
    )


def test_rational_densities_are_exact():
    table = ilt.table(ilt.model_density, omega="0.25,0.3,0.5", digits=1, **VECTOR)
    assert [(str(x), x.exact) for x in table.values] == [("0", True), ("0", True), ("2e-1", False)]
    assert ilt.model_density(omega="6.25", q="1.5", digits=2, **VECTOR).exact


@pytest.mark.parametrize(
    ("function", "model", "more"),
    [
        (ilt.continuum_model_density, PEAKS, {}),
        (ilt.continuum_model_density, VECTOR, {"p": 3, "q": 3}),
        (ilt.continuum_model_density, RESONANCE, {}),
        (ilt.lattice_model_density, PEAKS, {}),
        (ilt.lattice_model_density, RESONANCE, {"a": "0.25"}),
    ],
)
def test_the_smeared_density_is_the_limit(function, model, more):
    exact = float(ilt.model_density(q=more.get("q", 0), **SMEARED, **model))
    table = ilt.table(function, alpha="1e-2,1e-8,1e-16", digits=8, **SMEARED, **model, **more)
    first, second, third = (abs(float(value) / exact - 1) for value in table.values)
    assert third < second < first
    assert third < 3e-3


@pytest.mark.parametrize("function", [ilt.continuum_model_density, ilt.lattice_model_density])
def test_the_density_itself_is_the_limit(function):
    # The jump at the threshold rings, so the error falls only like 1/log α.
    model = RESONANCE | {"threshold": "0.01", "omega": "0.8", "digits": 6}
    exact = float(ilt.model_density(**model))
    rough, fine = (abs(float(function(alpha=x, **model)) / exact - 1) for x in ("1e-4", "1e-40"))
    assert fine < 0.01 < rough


@pytest.mark.parametrize("alpha", ["1e-1", "1e-6"])
def test_the_regulator_bound_holds(alpha):
    norm = (1 / 0.3) ** 0.5
    regulated = ilt.continuum_model_density(alpha=alpha, digits=10, **SMEARED, **FALLING)
    error = abs(float(regulated) - float(ilt.model_density(**SMEARED, **FALLING)))
    bound = norm * float(ilt.regulator_bound(alpha=alpha, digits=6, **SMEARED))
    assert bound / 100 < error < bound


def test_the_truncation_bounds_hold():
    point, peak = (
        {"omega": "0.5", "alpha": "1e-3", "digits": 14},
        {"model": "peaks", "peaks": "1@0.4"},
    )
    cut = {"tmax": 6, "mass": "0.4"}
    last = mpmath.exp(-2.4)

    def integrand(u):
        t = mpmath.exp(u)
        return t * float(ilt.continuum_coefficients(t=t, **point)) * mpmath.exp(-0.4 * t)

    head = mpmath.quad(
        integrand, [-14, -8, -4, -1, mpmath.log(6)], method="gauss-legendre", maxdegree=4
    )
    error = float(ilt.continuum_model_density(**point, **peak)) - head
    assert float(ilt.truncation_error(**point, **cut)) == pytest.approx(float(error), rel=1e-6)
    assert abs(error) < last * float(ilt.truncation_bound(**point, **cut))

    rows = ilt.table(ilt.lattice_coefficients, t="1:6", **point)
    head = sum(float(row.value) * mpmath.exp(-0.4 * int(row.t)) for row in rows)
    error = abs(float(ilt.lattice_model_density(**point, **peak)) - head)
    assert error < last * float(ilt.lattice_truncation_bound(**point, **cut)) < 5 * error


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (ilt.model_density, VECTOR | {"kernel": "cauchy", "sigma": 1}, "has no integral"),
        (
            ilt.lattice_model_density,
            VECTOR | {"alpha": 1, "kernel": "cauchy", "sigma": 1},
            "no integral",
        ),
        (ilt.continuum_model_density, VECTOR | {"alpha": 1, "q": "2.5"}, "take q = 3"),
        (ilt.model_density, PEAKS, "add a kernel"),
        (ilt.model_density, VECTOR | {"width": 1}, "does not take width"),
        (ilt.model_density, {"model": "resonance", "mass": 1}, "needs threshold"),
        (ilt.model_density, PEAKS | {"peaks": "1 0.4"}, "weight@energy"),
        (ilt.model_density, PEAKS | {"peaks": "1@2,-1@2"}, "not 0"),
        (ilt.model_density, PEAKS | {"peaks": [(1, -2)]}, "energy of a peak must be"),
    ],
)
def test_what_has_no_answer_is_refused(function, arguments, message):
    with pytest.raises(ilt.InputError, match=message):
        function(omega=1, **arguments)


@pytest.mark.parametrize(
    ("function", "more"), [(ilt.model_density, {}), (ilt.lattice_model_density, {"alpha": 1})]
)
@pytest.mark.parametrize(
    ("kernel", "power", "message"),
    [
        (1 / (1 + W**2), 2, "no integral"),
        (1 / (1 + W), 0, "no integral.* at most -0.1;"),
        (1 / (1 + W**4) + sympy.exp(-W), "2.95", "too slowly.* at most 2.9;"),
        ("cauchy", "0.901", "too slowly.* at most 0.9;"),
    ],
)
def test_a_kernel_must_outrun_the_power_law(function, more, kernel, power, message):
    with pytest.raises(ilt.InputError, match=message):
        function(omega=1, kernel=kernel, sigma=1, **VECTOR | {"power": power}, **more)


@pytest.mark.parametrize(
    ("kernel", "power", "q", "truth"),
    [
        ((1 + W) ** -2, "2.9", 2, lambda: mpmath.betainc(0.1, 1.9, 0, 0.5)),
        (sympy.exp(-W / 1000), 30, 0, lambda: mpmath.gammainc(31, 0.001) * 1e93),
    ],
)
def test_a_kernel_that_outruns_the_power_law(kernel, power, q, truth):
    value = ilt.model_density(
        "power-law", 1, power=power, q=q, threshold=1, kernel=kernel, digits=5
    )
    assert float(value) == pytest.approx(float(truth()), rel=1e-4)
