"""The Mellin basis and the Laplace transform."""

from collections.abc import Iterator

from sympy import I, pi, sin

from precise_ilt.symbolic import eigenvalue, mellin_factor, s
from precise_ilt.symbolic.symbols import HALF
from verification.identity import Slip, Step, identity
from verification.steps import equal


@identity(
    "proved",
    "|λ_s|² = π/cosh πs",
    assumptions="s real",
    equation="after eq:Hdiagonal",
    method="Euler's reflection formula",
)
def eigenvalue_is_the_squared_factor(slip: Slip) -> Iterator[Step]:
    (one,), (other,) = mellin_factor().args, mellin_factor().conjugate().args
    yield equal(one + other, 1)
    yield equal(one, HALF + I * s)
    yield equal(pi / sin(pi * one), eigenvalue(slip(s, 2 * s)))
