"""An identity passes only as it is printed. CI runs all of them in `python -m verification`."""

from dataclasses import replace

import pytest
from gmpy2 import mpq
from sympy import I, Integral, Rational, Symbol, cos, exp, gamma, loggamma, oo, sin, symbols

from precise_ilt import symbolic
from precise_ilt.finite.cauchy_matrix import cauchy_factors
from verification.identities.closed_forms import cauchy_factor
from verification.identities.tools.alterations import alterations
from verification.identities.tools.identity import Identity, load
from verification.identities.tools.operators import evaluated, integrand
from verification.identities.tools.rules import beta, by_antiderivative, euler
from verification.identities.tools.statement import DEFINITIONS, Claim, Definition, unfold
from verification.identities.tools.steps import NotShown, equal
from verification.identities.tools.theorems import Theorem

x, y = symbols("x y", positive=True)
DOUBLE_ANGLE = Claim(sin(2 * x), "=", 2 * sin(x) * cos(x))


def status(proof, claim=DOUBLE_ANGLE, thorough=False, **fields):
    return Identity("x", (claim,), proof, **fields).run(thorough)["status"]


def honest(claim):
    yield equal(claim.left, claim.right)


def test_only_steps_that_hold_and_read_the_whole_statement_prove_anything():
    assert status(honest) == status(honest, thorough=True) == "proved"
    assert status(lambda claim: [*honest(claim), False]) == "failed"
    assert status(lambda claim: [*honest(claim), None]) == "unknown"
    assert status(lambda claim: []) == "unknown"
    assert status(lambda claim: [True]) == "failed"
    assert status(lambda claim: honest(replace(claim, left=sin(2 * x)))) == "failed"


def test_a_proof_that_misses_a_constant_a_factor_or_a_function_fails():
    def by_derivative(claim):
        yield equal(claim.left.diff(x), claim.right.diff(x))

    def up_to_a_factor(claim):
        yield equal((claim.left / claim.right).diff(x), 0)

    def by_arguments(claim):
        yield len(claim.left.args) == 1 and claim.left.args == claim.right.args

    assert status(by_derivative) == status(up_to_a_factor) == "failed"
    assert status(by_arguments, Claim(gamma(x), "=", gamma(x))) == "failed"


def test_a_thorough_run_finds_a_proof_that_tries_one_size_or_ignores_an_end():
    def at_twelve(claim):
        yield from honest(claim.at({x: Rational(12)}))

    def from_zero(claim):
        value = evaluated(claim.left, lambda node: euler(Integral(node.function, (x, 0, oo))))
        yield equal(value, claim.right)

    assert status(at_twelve, Claim(x * (x + 1), "=", x**2 + x), thorough=True) == "failed"
    assert (
        status(from_zero, Claim(Integral(exp(-x), (x, 0, oo)), "=", 1), thorough=True) == "failed"
    )


def test_a_theorem_must_be_named_and_is_inherited():
    def proof(claim):
        yield equal(evaluated(claim.left, beta, y), claim.right)

    claim = Claim(
        Integral(x ** Rational(-1, 2) / (x + y), (x, 0, oo)),
        "=",
        symbolic.eigenvalue(0) / y ** Rational(1, 2),
    )
    assert status(proof, claim) == "failed"
    assert status(proof, claim, theorems=frozenset([Theorem.BETA])) == "cited"
    assert Theorem.WILSON in load()["energy-basis-is-complete"].theorems


@pytest.mark.parametrize(
    "formula",
    [
        Integral(exp(-x), (x, 0, oo)) + 1,
        Integral(exp(-x), (x, 0, oo)) ** 2,
        Integral(exp(-x), (x, 1, oo)),
        x * Integral(exp(-x), (x, 0, oo)),
    ],
    ids=str,
)
def test_no_part_of_a_formula_is_dropped(formula):
    with pytest.raises(NotShown):
        integrand(formula, x, 0, oo)


def test_an_antiderivative_may_not_cross_a_pole():
    real = Symbol("w", real=True)
    with pytest.raises(NotShown):
        by_antiderivative(Integral(real**-2, (real, -1, 1)), -1 / real)


def test_a_bound_is_altered_both_ways_and_a_sign_is_reversed():
    assert [claim for _, claim in alterations(Claim(x, "<", 2 * x), False)] == [
        Claim(2 * x, "<", x)
    ]
    altered = [claim for _, claim in alterations(Claim(x, "≤", y), False)]
    assert Claim(x + 1, "≤", y) in altered
    assert Claim(x, "≤", 2 * y) in altered


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("laplace-transform-of-the-gaussian", lambda right: right + 7 * Symbol("r", real=True)),
        ("laplace-transform-of-the-cauchy-kernel", lambda right: right + 7 * I),
    ],
)
def test_a_constant_added_to_a_laplace_transform_fails(name, change):
    identity = load()[name]
    first, *others = identity.claims
    assert identity.accepts(identity.formulas)
    false = replace(identity, claims=(replace(first, right=change(first.right)), *others))
    assert false.run()["status"] == "failed"


@pytest.mark.parametrize(
    ("name", "short_name", "change"),
    [
        ("inverse-of-the-cauchy-matrix", "U", lambda u, n, size, shift: u * (size - 11)),
        ("eigenvalue-is-the-squared-factor", "lambda", lambda value, s, p: loggamma(*value.args)),
    ],
)
def test_a_false_definition_fails(name, short_name, change, monkeypatch, request):
    identity = load()[name]
    assert identity.accepts(identity.formulas)
    (function,) = (function for function in DEFINITIONS if function.name == short_name)
    true = DEFINITIONS[function]
    false = Definition(lambda *point: change(true.body(*point), *point), true.parameters)
    monkeypatch.setitem(DEFINITIONS, function, false)
    unfold.cache_clear()
    request.addfinalizer(unfold.cache_clear)
    assert identity.run()["status"] == "failed"


@pytest.mark.parametrize("size", [1, 2, 7, 12])
def test_the_package_computes_the_cauchy_factors_of_the_identity(size):
    stated = [unfold(cauchy_factor(n, size, Rational(1, 3))) for n in range(1, size + 1)]
    for ours, theirs in zip(cauchy_factors(size, mpq(1, 3)), stated, strict=True):
        assert Rational(str(ours)) == theirs.expand(func=True)


@pytest.mark.parametrize(
    ("form", "where"),
    [
        *(
            (symbolic.continuum_coefficients, {end: getattr(symbolic, end)})
            for end in ("tmin", "tmax", "threshold", "period")
        ),
        (symbolic.continuum_coefficients, {"period": symbolic.period, "parity": "odd"}),
        (symbolic.lattice_coefficients, {"tmin": symbolic.tmin, "weight": Symbol("w", real=True)}),
        (symbolic.continuum_coefficients, {}),
        (symbolic.continuum_delta, {}),
        (symbolic.lattice_delta, {}),
    ],
)
def test_the_integrand_of_the_sharp_cut_is_the_unregulated_one(form, where):
    tikhonov = form(**where).function.xreplace({symbolic.alpha: 0})
    assert form(**where, regulator="cutoff").function == tikhonov
