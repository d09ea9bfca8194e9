"""What some published codes compute in place of a quantity, where no parameter would give it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import arb
from gmpy2 import mpq

from precise_ilt.arithmetic.balls import ball, precision
from precise_ilt.arithmetic.exact import Rational
from precise_ilt.catalogue.evaluators import Row, batched
from precise_ilt.catalogue.quantity import Quantity
from precise_ilt.checking.measure import enclosures
from precise_ilt.checking.tolerance import as_ball
from precise_ilt.finite.basis import Basis
from precise_ilt.finite.coefficients import GUARD_BITS
from precise_ilt.finite.covariance import Covariance
from precise_ilt.finite.problem import Problem
from precise_ilt.kernels.choice import KernelChoice


def weight_at_threshold(row: Row) -> arb:
    return ball(row["weight"] * row["threshold"]).exp()


def with_weight_from_threshold(quantity: Quantity) -> Quantity:
    """A matrix whose weight is 1 at the threshold makes g larger by this, and rescales α."""

    def evaluate(rows: Sequence[Row], bits: int) -> list[arb]:
        values = zip(rows, enclosures(quantity, rows, bits), strict=True)
        return [weight_at_threshold(row) * as_ball(value) for row, (value,) in values]

    return replace(quantity, evaluate=evaluate)


def with_area_from_zero(quantity: Quantity) -> Quantity:
    """The least-squares coefficients, with both sides of the constraint integrated from 0."""
    return replace(quantity, evaluate=batched(_area_from_zero, "t"))


def _area_from_zero(
    ts: Sequence[Rational],
    *,
    omega: Rational,
    alpha: Rational,
    kernel: KernelChoice,
    sigma: Rational | None,
    constraint: str,
    covariance: Covariance | None,
    bits: int,
    **basis_parameters: Any,
) -> list[arb]:
    basis = Basis.of(**basis_parameters)
    whole, problem = replace(basis, threshold=mpq(0)), Problem(basis, covariance)
    with precision(bits + problem.lost_bits(alpha) + GUARD_BITS):
        area, areas = whole.area_of(whole.target(kernel, omega, sigma)), whole.areas()
        f, gram = basis.projections([basis.target(kernel, omega, sigma)]), basis.gram()
        free, along = problem.solve(gram, alpha, f), problem.solve(gram, alpha, areas)
        reached, slope = ((areas.transpose() * x)[0, 0] for x in (free, along))
        g = free + along * ((area / ball(basis.a) - reached) / slope)
    return [g[basis.position(t), 0] for t in ts]
